"""How branch-and-cut closes the proof gap."""

from collections.abc import Mapping
from itertools import cycle

from matplotlib.axes import Axes

from tspkit._base.errors import InputError
from tspkit.plot import _style as style
from tspkit.routes import Result


def bounds(results: Mapping[str, Result], *, ax: Axes | None = None) -> Axes:
    """Draw each search's lower bound over time, and the best route that any of them found."""
    if (
        not isinstance(results, Mapping)
        or not results
        or not all(
            hasattr(getattr(result, "trace", None), "progress") for result in results.values()
        )
    ):
        raise InputError("results must map names to results of the method 'mip'")
    ax = style.axes(ax, 7.5, 3.9)
    for (name, result), look in zip(results.items(), cycle(style.SERIES)):
        known = [(each.seconds, each.bound) for each in result.trace.progress if each.bound > 0]
        seconds, values = zip(*known, (result.seconds, result.bound), strict=True)
        label = f"bound: {name}"
        ax.step(seconds, values, where="post", label=label, lw=2.4, markevery=[-1], **look)
    if (best := min(result.cost for result in results.values())) < float("inf"):
        ax.axhline(best, color=style.GREY, ls=":", lw=2, label="best route")
    ax.set_xlim(left=0)
    style.frame(ax, "seconds", "distance")
    style.legend(ax, loc="best")
    return ax
