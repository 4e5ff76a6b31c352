"""Measurements as curves."""

from collections.abc import Iterable, Mapping
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from tspkit._base.errors import InputError
from tspkit.plot import _style as style


def curves(
    x: Iterable[float],
    named: Mapping[str, Iterable[float]],
    *,
    xlabel: str,
    ylabel: str,
    log: bool = False,
    steps: bool = False,
    ax: Axes | None = None,
) -> Axes:
    """Draw each of `named` against `x`. Where every curve is infinite, shade "no route".

    With `steps`, a value holds until the next `x`.
    """
    xs = np.array(list(x))
    table = {name: np.array([float(y) for y in values]) for name, values in named.items()}
    if not table or not len(xs) or any(len(ys) != len(xs) for ys in table.values()):
        raise InputError("named must hold at least one curve, with one value for each x")
    ax = style.axes(ax, 7.5, 3.9)
    for (name, ys), look in zip(table.items(), cycle(style.SERIES)):
        shape: dict[str, Any] = {"drawstyle": "steps-post", "marker": ""} if steps else {}
        ax.plot(xs, ys, label=name, lw=2.2, markevery=1 + len(xs) // 40, **(look | shape))
    missing = np.isinf(np.min(list(table.values()), axis=0))
    if missing.any():
        until_next = missing | np.append(False, missing[:-1]) & steps
        ax.fill_between(
            xs, 0, 1, where=until_next, transform=ax.get_xaxis_transform(),
            fc="#fbe9dc", ec=style.TROUBLE, hatch="/", label="no route",
        )  # fmt: skip
    if log:
        ax.set_yscale("log")
    ax.xaxis.set_major_locator(MaxNLocator(integer=xs.dtype.kind == "i", steps=[1, 2, 5, 10]))
    ax.grid(color="#ececec")
    ax.set_axisbelow(True)
    style.frame(ax, xlabel, ylabel)
    style.legend(ax)
    return ax
