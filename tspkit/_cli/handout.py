"""A lab as the student gets it: no solutions, no hidden tests and no outputs."""

import json
import re

# nbgrader's marks and its placeholder, so that it can grade this copy like one of its own.
_SOLUTION = re.compile(r"^( *)### BEGIN SOLUTION$.*?### END SOLUTION$", re.MULTILINE | re.DOTALL)
_HIDDEN = re.compile(
    r"\n *### BEGIN HIDDEN TESTS$.*?### END HIDDEN TESTS$", re.MULTILINE | re.DOTALL
)
_PLACEHOLDER = r"\1# YOUR CODE HERE\n\1raise NotImplementedError()"


def student_source(source: str) -> str:
    return _HIDDEN.sub("", _SOLUTION.sub(_PLACEHOLDER, source))


def student_copy(lab: bytes) -> bytes:
    notebook = json.loads(lab)
    cells = [cell for cell in notebook["cells"] if "check" not in cell["metadata"].get("tags", [])]
    for cell in cells:
        if cell["cell_type"] == "code":
            source = student_source("".join(cell["source"])).splitlines(keepends=True)
            cell |= {"source": source, "outputs": [], "execution_count": None}
    return (json.dumps(notebook | {"cells": cells}, indent=1, ensure_ascii=False) + "\n").encode()
