"""How long a lecture takes, worked out from what it holds. docs/teaching.md explains the rates."""

import math
import re

from nbformat import NotebookNode

WORDS_A_MINUTE = 70
CODE_LINES_A_MINUTE = 4
MINUTES_FOR_A_PICTURE_OR_FORMULA = 1
MINUTES_FOR_A_WIDGET = 8
MINUTES_FOR_AN_EXERCISE = 8

STATED = re.compile(r"\*Length:\* [^.]*\.")


def minutes(cell: NotebookNode) -> float:
    if cell.cell_type == "markdown":
        formulas = cell.source.count("$$") // 2
        words = re.findall(r"\w\S*", re.sub(r"\$\$.*?\$\$|\$.*?\$", "x", cell.source, flags=re.S))
        return len(words) / WORDS_A_MINUTE + formulas * MINUTES_FOR_A_PICTURE_OR_FORMULA
    if cell.metadata.slideshow.slide_type == "skip":
        return 0
    if "widgets." in cell.source:
        return MINUTES_FOR_A_WIDGET
    is_shown = not cell.metadata.get("jupyter", {}).get("source_hidden")
    lines = len(re.findall(r".*\S", cell.source)) if is_shown else 0
    pictures = sum("image/png" in output.get("data", {}) for output in cell.outputs)
    return lines / CODE_LINES_A_MINUTE + pictures * MINUTES_FOR_A_PICTURE_OR_FORMULA


def sentence(notebook: NotebookNode) -> str:
    """Return what the first cell should say. Both times are rounded up to five minutes."""
    cells = notebook.cells[1:]
    end = next(at for at, cell in enumerate(cells) if cell.source.startswith("## Exercises"))
    exercises = sum(cell.source.count("**Exercise ") for cell in cells[end:])
    times = sum(map(minutes, cells[:end])), exercises * MINUTES_FOR_AN_EXERCISE
    in_class, at_home = (5 * math.ceil(each / 5) for each in times)
    return f"*Length:* {in_class} minutes, and {at_home} more for the exercises."
