"""New pyplot figures, for a picture that is given no axes."""

from collections.abc import Sequence
from typing import Literal

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from tspkit._drawing import style


def figure(
    width: float, height: float, layout: Literal["constrained"] | None = "constrained"
) -> Figure:
    """Open a figure of the given size in inches."""
    from matplotlib import pyplot  # widgets import this file, and do without pyplot

    return pyplot.figure(figsize=(width, height), layout=layout)


def axes(ax: Axes | None, width: float, height: float) -> Axes:
    """Return `ax`, or the axes of a new figure of the given size in inches."""
    if ax is not None:
        return ax
    return figure(width, height).add_subplot()


def panels(count: int, width: float, height: float) -> list[Axes]:
    """Return a row of axes whose size is final, for drawings that are laid out in points."""
    grid = {"left": 0, "right": 1, "bottom": 0.45 / height, "top": 1 - 0.35 / height, "wspace": 0.1}
    row = figure(width, height, layout=None).subplots(1, count, squeeze=False, gridspec_kw=grid)
    return list(row[0])


def legend_under(row: Sequence[Axes], keys: Sequence[Line2D], columns: int) -> None:
    """Give a row of panels one legend."""
    row[0].figure.legend(
        handles=keys, loc="lower center", ncols=columns, frameon=False, fontsize=style.NORMAL
    )
