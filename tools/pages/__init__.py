"""The parts of the exported site: its pages, and the recordings that make their sliders work."""
