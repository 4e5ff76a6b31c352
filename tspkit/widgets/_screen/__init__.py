"""How a widget's drawing reaches the reader. Nothing here knows of routing.

A `canvas` turns artists into SVG, with an `overlay` of marks to point at, or into `images`. The
SVG for one setting of the `dials` is one of the `frames`, and a `view` shows it with the scripts
in `scripts/`. While the kernel is idle, it works `ahead` on the frames that may come next.
"""
