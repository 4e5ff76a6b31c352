"""`tspkit solve` and `tspkit check`."""

import io
import json
import math
import sys
from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from tspkit._base.console import printable
from tspkit._base.errors import InputError
from tspkit._base.saving import as_path, write_whole
from tspkit._cli import _arguments
from tspkit._cli._messages import harmless, in_one_line
from tspkit.formats import read_quietly
from tspkit.problems import CVRP, DARP, Problem, Reading
from tspkit.routes import Result, check
from tspkit.solve import solve

_PICTURES = (".png", ".svg", ".pdf")


def _given(arguments: Namespace, names: Iterable[str]) -> dict[str, Any]:
    typed = vars(arguments)
    return {name: typed[name] for name in names if typed[name] is not None}


def _read(arguments: Namespace) -> Problem:
    columns = {title: field for each in arguments.columns for title, field in each.items()}
    options = _given(arguments, _arguments.READING)
    problem = read_quietly(arguments.file, Reading(), columns=columns, **options)
    for warning in problem.reading.warnings:
        print(f"tspkit: warning: {in_one_line(f'{arguments.file}: {warning}')}", file=sys.stderr)
    return problem


def run_solve(arguments: Namespace) -> int:
    problem = _read(arguments)
    _require_usable_outputs(arguments)
    if arguments.tour and isinstance(problem, CVRP | DARP):
        raise InputError("a TSPLIB tour holds one trip: use --solution for a fleet")
    result = solve(problem, progress=sys.stderr.isatty(), **_given(arguments, _arguments.SOLVING))
    if arguments.json:
        fields = ["status", "message", "objective", "cost", "bound", "seconds", "route", "loading"]
        answer = {field: getattr(result, field) for field in fields}
        _print_json(
            answer
            | {"names": list(map(problem.name_of, result.route))}
            | _about_the_reading(problem)
        )
    else:
        print(harmless(repr(result)))
        if result.route:  # whole, and as `check` takes it
            print(f"{'vertices:':10}{','.join(map(str, result.route))}")
        _print_reading(problem)
    for file, save in [
        (arguments.schedule, result.to_csv),
        (arguments.tour, result.to_tour),
        (arguments.solution, result.to_solution),
    ]:
        if file and result.route:
            save(file)
    if arguments.plot:
        _save_plot(result, as_path(arguments.plot))
    return 0 if result.route else 1


def _require_usable_outputs(arguments: Namespace) -> None:
    """Refuse before the search, and not after it."""
    inputs = arguments.file, arguments.dist, arguments.times, arguments.pairs
    outputs = arguments.plot, arguments.schedule, arguments.tour, arguments.solution
    taken = [as_path(file).resolve() for file in inputs if file]
    for file in map(as_path, filter(None, outputs)):
        if file.resolve() in taken:
            raise InputError(f"{file}: writing it would overwrite the input, or the other output")
        if not file.parent.is_dir():
            raise InputError(f"{file}: cannot be written: its folder does not exist")
        taken.append(file.resolve())
    if arguments.plot and Path(arguments.plot).suffix.lower() not in _PICTURES:
        raise InputError(f"{arguments.plot}: a plot's name must end in {', '.join(_PICTURES)}")


def _save_plot(result: Result, file: Path) -> None:
    import matplotlib  # slow to import

    matplotlib.use("agg")
    from matplotlib.figure import Figure

    from tspkit import plot

    figure = plot.route(result.problem, result).figure
    assert isinstance(figure, Figure)  # and no subfigure
    picture = io.BytesIO()
    figure.savefig(picture, format=file.suffix[1:].lower(), dpi=150)
    write_whole(file, picture.getvalue())


def run_check(arguments: Namespace) -> int:
    problem = _read(arguments)
    route = ("\n" if any(" " in word for word in arguments.route) else " ").join(arguments.route)
    report = check(problem, route, **_given(arguments, _arguments.CHECKING))
    if arguments.json:
        fields = ["feasible", "distance", "makespan", "violations", "loading"]
        _print_json(
            {field: getattr(report, field) for field in fields} | _about_the_reading(problem)
        )
    else:
        print(harmless(repr(report)))
        _print_reading(problem)
    return 0 if report.feasible else 1


def _print_reading(problem: Problem) -> None:
    for number, line in enumerate(problem.reading.lines):
        print(harmless(printable(f"{'' if number else 'read:':10}{line}")))


def _about_the_reading(problem: Problem) -> dict[str, object]:
    return {"reading": problem.reading.lines, "warnings": problem.reading.warnings}


def _print_json(answer: dict[str, object]) -> None:
    print(json.dumps({key: None if value == math.inf else value for key, value in answer.items()}))
