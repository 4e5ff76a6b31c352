"""Jobs on machines."""

from collections.abc import Iterable, Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from tspkit._base import validate
from tspkit._base.errors import InputError
from tspkit.plot import _style as style
from tspkit.plot._lettering import stamp


def jobs(titled: Mapping[str, Iterable[Iterable[float]]]) -> list[Axes]:
    """Draw schedules side by side, given as {title: the durations of each machine's jobs}."""
    from matplotlib import pyplot

    if not isinstance(titled, Mapping) or not titled:
        raise InputError("titled must map at least one title to a schedule")
    schedules = [_checked(schedule) for schedule in titled.values()]
    figure = pyplot.figure(figsize=(9.6, 2.6), layout="constrained")
    row = list(figure.subplots(1, len(titled), sharex=True, squeeze=False)[0])
    for ax, title, machines in zip(row, titled, schedules, strict=True):
        for machine, durations in enumerate(machines, 1):
            ends = np.cumsum(durations)
            spans = list(zip(ends - durations, ends, strict=True))
            style.bars(ax, [(*span, machine) for span in spans], 0.4, fc=style.ROUTE, ec="w", lw=2)
            middles = [((start + end) / 2, machine) for start, end in spans]
            stamp(ax, middles, [f"{each:g}" for each in durations], color="white")
        ax.axvline(finish := max(map(sum, machines)), color=style.INK, ls="--", lw=2)
        ax.set(ylim=(len(machines) + 0.6, 0.4), yticks=range(1, len(machines) + 1))
        ax.xaxis.set_major_locator(MaxNLocator(7, steps=[1, 2, 5, 10]))
        style.frame(ax, "time", "printer")
        style.title(ax, f"{title}: {finish:g}")
    row[0].set_xlim(0, 1.04 * max(sum(each) for machines in schedules for each in machines) or 1)
    return row


def _checked(schedule: Iterable[Iterable[float]]) -> list[list[float]]:
    machines = [validate.items("a machine", each) for each in validate.items("schedule", schedule)]
    if not machines:
        raise InputError("a schedule needs at least one machine")
    return [[validate.number("a job's duration", job) for job in each] for each in machines]
