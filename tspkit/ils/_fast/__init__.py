"""The compiled parts of the local searches: what `tspkit.solve` runs as "gils-rvnd" and "ils"."""
