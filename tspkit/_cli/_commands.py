"""`tspkit solve` and `tspkit check`."""

import io
import json
import math
import os
import re
import sys
from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from tspkit._base.errors import InputError
from tspkit._base.saving import as_path, write_whole
from tspkit._cli import _arguments
from tspkit._cli._messages import harmless, in_one_line
from tspkit.formats import read_with_notices, text_of
from tspkit.problems import Problem
from tspkit.routes import Result, check
from tspkit.solve import solve

_PICTURES = (".png", ".svg", ".pdf")


def _given(arguments: Namespace, names: Iterable[str]) -> dict[str, Any]:
    typed = vars(arguments)
    return {name: typed[name] for name in names if typed[name] is not None}


def _read(arguments: Namespace) -> Problem:
    problem, notices = read_with_notices(arguments.file, **_given(arguments, _arguments.READING))
    for notice in notices:
        print(f"tspkit: warning: {in_one_line(notice)}", file=sys.stderr)
    return problem


def run_solve(arguments: Namespace) -> int:
    problem = _read(arguments)
    _require_usable_outputs(arguments)
    result = solve(problem, progress=sys.stderr.isatty(), **_given(arguments, _arguments.SOLVING))
    if arguments.json:
        fields = ["status", "message", "objective", "cost", "bound", "seconds", "route", "loading"]
        answer = {field: getattr(result, field) for field in fields}
        _print_json(answer | {"names": list(map(problem.name_of, result.route))})
    else:
        print(harmless(repr(result)))
        if result.route:  # whole, and as `check` takes it
            print(f"{'vertices:':10}{','.join(map(str, result.route))}")
    if arguments.schedule and result.route:
        result.to_csv(arguments.schedule)
    if arguments.plot:
        _save_plot(result, as_path(arguments.plot))
    return 0 if result.route else 1


def _require_usable_outputs(arguments: Namespace) -> None:
    """Refuse before the search, and not after it."""
    taken = [as_path(arguments.file).resolve()]
    for file in map(as_path, filter(None, [arguments.plot, arguments.schedule])):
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
    route, loading = _route_and_loading(" ".join(arguments.route))
    report = check(problem, route, loading, **_given(arguments, _arguments.CHECKING))
    if arguments.json:
        fields = ["feasible", "distance", "makespan", "violations", "loading"]
        _print_json({field: getattr(report, field) for field in fields})
    else:
        print(harmless(repr(report)))
    return 0 if report.feasible else 1


def _route_and_loading(typed: str) -> tuple[list[int], dict[int, int] | None]:
    text = text_of(typed) if os.path.isfile(typed) else typed
    try:
        if not text.lstrip().startswith("{"):
            words = re.findall(r"[^\s,;\[\]→]+", text.replace("->", " "))
            return [int(word) for word in words], None
        answer = json.loads(text)
        loading = {int(item): stack for item, stack in (answer.get("loading") or {}).items()}
        return answer["route"], loading or None
    except (ValueError, KeyError, AttributeError, RecursionError):
        wanted = "vertex numbers such as 0,2,1,0, or a file that holds them"
        raise InputError(f"the route {typed[:60]!r} must be {wanted}") from None


def _print_json(answer: dict[str, object]) -> None:
    print(json.dumps({key: None if value == math.inf else value for key, value in answer.items()}))
