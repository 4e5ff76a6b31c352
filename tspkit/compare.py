"""Run several methods on several problems with several seeds, and put the results in one table."""

import math
from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from contextlib import closing, suppress
from contextvars import copy_context
from dataclasses import dataclass, replace
from functools import partial
from html import escape
from numbers import Integral
from statistics import fmean
from threading import Event
from typing import Any, NamedTuple

from tspkit._base import validate
from tspkit._base.background import POLL_SECONDS
from tspkit._base.errors import InputError
from tspkit._search.budget import INTERRUPTED, Budget, interrupt
from tspkit.problems import Problem, require_problem
from tspkit.routes import Result
from tspkit.solve import solve

__all__ = ["compare"]


class Row(NamedTuple):
    """One method on one problem. `mean` and the reference `gap` cover the runs with a route."""

    problem: str
    method: str
    best: float
    mean: float
    gap: float  # the reference gap of the mean, in per cent
    seconds: float  # the mean of all runs
    found: int
    results: list[Result]  # one for each seed
    reference: float  # what the reference gap is measured from


@dataclass(frozen=True, repr=False)
class Comparison:
    """The answer of `compare`. After an Interrupt it holds the runs that had finished."""

    rows: list[Row]
    interrupted: bool

    def _cells(self) -> list[list[str]]:
        table = [["problem", "method", "best", "mean", "reference gap", "found", "time"]]
        for row in self.rows:
            costs = ["–", "–", "–"]
            if row.found:
                costs = [f"{row.best:.7g}", f"{row.mean:.7g}", f"{row.gap:z.2f}%"]
            runs = [f"{row.found} of {len(row.results)}", f"{row.seconds:.3f} s"]
            table.append([row.problem, row.method, *costs, *runs])
        return table

    def _remark(self) -> str:
        return "Interrupted: some runs are missing." if self.interrupted else ""

    def __repr__(self) -> str:
        table = self._cells()
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        lines = ["  ".join(map(str.ljust, cells, widths)).rstrip() for cells in table]
        return "\n".join([*lines, self._remark()]).rstrip()

    def _repr_html_(self) -> str:
        lines = ""
        for index, cells in enumerate(self._cells()):
            tag = "td" if index else "th"
            lines += f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"
        look = 'class="tex2jax_ignore mathjax_ignore" style="font-size: 1.1em"'
        return f"<table {look}>{lines}</table>{self._remark()}"


def compare(
    problems: Problem | Iterable[Problem] | Mapping[str, Problem],
    methods: str | Iterable[str] | Mapping[str, Mapping[str, Any]],
    seeds: int | Iterable[int],
    executor: Executor | None = None,
    *,
    known: Mapping[str, float] | None = None,
    progress: bool = True,
    **options: Any,
) -> Comparison:
    """Solve each problem by each method with each seed. Interrupt returns the finished runs.

    Parameters
    ----------
    problems
        One, a list, or a dictionary that names them.
    methods
        Names of methods, or a dictionary from a label to the arguments of `solve`.
    seeds
        A list, or how many to count from 0.
    executor
        Any `concurrent.futures` executor, such as Dask's `client.get_executor()`.
    known
        The best known cost for some of the problems, by name. The reference gap is
        100 × (mean − known) / known. Without one, the best cost of any run stands in.
    **options
        Passed to every call of `solve`, such as `time_limit`.

    Examples
    --------
    >>> from tspkit import load
    >>> methods = {"exact": {"method": "balas"}, "k = 1": {"method": "balas", "k": 1}}
    >>> table = compare(load("twelve-towns"), methods, seeds=1)
    >>> [(row.method, row.best, round(row.gap)) for row in table.rows]
    [('exact', 345.0, 0), ('k = 1', 656.0, 90)]
    """
    named, settings, seeds = _named(problems), _settings(methods, options), _seeds(seeds)
    known = _checked_known(known, named)
    if known and len({each.get("objective", "distance") for each in settings.values()}) > 1:
        raise InputError("known holds one cost for a problem, so the methods need one objective")
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError(f"executor must be an Executor, not a {type(executor).__name__}")
    keys = [(name, label, seed) for name in named for label in settings for seed in seeds]
    calls = [
        partial(solve, named[name], **settings[label], seed=seed) for name, label, seed in keys
    ]
    done: dict[int, Result] = {}
    budget = Budget(progress=progress)
    with suppress(KeyboardInterrupt), closing(budget), closing(_run(calls, executor)) as results:
        for number, result in results:
            if result.message == INTERRUPTED:
                break
            done[number] = result
            budget.advance("run", len(done), len(calls))
    finished: dict[tuple[str, str], list[Result]] = {}
    for number in sorted(done):
        name, label, _ = keys[number]
        # A result from another process comes with its own copy of the problem.
        finished.setdefault((name, label), []).append(replace(done[number], problem=named[name]))
    return Comparison(tabulate(finished, known), interrupted=len(done) < len(calls))


def _run(
    calls: Sequence[Callable[[], Result]], executor: Executor | None
) -> Generator[tuple[int, Result], None, None]:
    """Yield the number and the result of each call, as it ends."""
    if executor is None:
        yield from enumerate(call() for call in calls)
        return
    waiting: dict[Future[Result], int] = {}
    is_over = Event()
    try:
        for number, call in enumerate(calls):
            if isinstance(executor, ThreadPoolExecutor):  # another process is out of reach
                context = copy_context()
                context.run(interrupt.set, is_over)
                call = partial(context.run, call)
            waiting[executor.submit(call)] = number
        while waiting:  # in short waits, because on Windows Interrupt wakes no sleeping thread
            for future in wait(waiting, POLL_SECONDS).done:
                yield waiting.pop(future), future.result()
    finally:
        for future in waiting:
            future.cancel()
        is_over.set()


def tabulate(finished: dict[tuple[str, str], list[Result]], known: dict[str, float]) -> list[Row]:
    least: dict[tuple[str, str], float] = {}
    for (name, _), results in finished.items():
        key = name, results[0].objective
        least[key] = min(least.get(key, math.inf), *(result.cost for result in results))
    rows = []
    for (name, label), results in finished.items():
        costs = [result.cost for result in results if result.route]
        best, mean = (min(costs), fmean(costs)) if costs else (math.inf, math.inf)
        reference = known.get(name, least[name, results[0].objective])
        seconds = fmean(result.seconds for result in results)
        excess = gap(mean, reference)
        rows.append(Row(name, label, best, mean, excess, seconds, len(costs), results, reference))
    return rows


def gap(cost: float, reference: float) -> float:
    """Return the reference gap, in per cent. `Result.gap` is the proof gap."""
    if cost == math.inf or (reference == 0 and cost > 0):
        return math.inf
    return 100 * (cost - reference) / reference if reference else 0.0


def _named(problems: object) -> dict[str, Problem]:
    if isinstance(problems, Mapping):
        pairs = [(str(name), problem) for name, problem in problems.items()]
    else:
        listed = (
            [problems] if isinstance(problems, Problem) else validate.items("problems", problems)
        )
        pairs = [(getattr(problem, "name", None) or "problem", problem) for problem in listed]
    if not pairs:
        raise InputError("problems is empty")
    names, named = [name for name, _ in pairs], {}
    for number, (name, problem) in enumerate(pairs, 1):
        require_problem(problem)
        label = name if names.count(name) == 1 else f"{name} {number}"
        while label in named:
            label += "'"
        named[label] = problem
    return named


def _settings(methods: object, options: dict[str, Any]) -> dict[str, dict[str, Any]]:
    if not isinstance(methods, Mapping):
        names = [methods] if isinstance(methods, str) else validate.items("methods", methods)
        if not all(isinstance(name, str) for name in names):
            raise InputError("methods must list names; to give arguments, use {label: arguments}")
        methods = {name: {"method": name} for name in names}
    if not methods:
        raise InputError("methods is empty")
    settings = {}
    for label, arguments in methods.items():
        if not isinstance(arguments, Mapping):
            raise InputError(f"methods[{label!r}] must be a dictionary of arguments for solve")
        settings[str(label)] = {**options, **arguments, "progress": False}
        if "seed" in settings[str(label)]:
            raise InputError("give the seeds in seeds, not as seed")
    return settings


def _seeds(seeds: object) -> list[int]:
    if isinstance(seeds, Integral):
        return list(range(validate.integer("seeds", seeds, least=1)))
    if not (listed := validate.integers("seeds", seeds)):
        raise InputError("seeds is empty")
    return listed


def _checked_known(known: object, named: dict[str, Problem]) -> dict[str, float]:
    if known is not None and not isinstance(known, Mapping):
        raise InputError("known must be a dictionary from a problem's name to its cost")
    return {
        validate.one_of("problem", name, named): validate.number(f"known[{name!r}]", cost)
        for name, cost in (known or {}).items()
    }
