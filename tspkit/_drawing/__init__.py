"""The parts of pictures, from which `plot` and `widgets` are both built.

A picture comes in up to three parts. `frame_…` sets up the axes, `…_keys` returns the entries of
the legend, and `draw_…` adds what depends on the data. A plot calls each once. A widget frames once
and draws again whenever a control moves. Nothing here opens a figure.

For a widget, a `draw_…` also says what can be pointed at (`marks`) and what moves (`motion`).
"""
