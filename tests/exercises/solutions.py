"""The solutions, as the lectures and the labs have them."""

import ast
import re
from functools import cache
from typing import NamedTuple

import nbformat

from tests.oracles import ROOT
from tspkit._cli.handout import student_source

LABS = sorted(ROOT.glob("notebooks/labs/*.ipynb"))


class Solution(NamedTuple):
    source: str
    stub: object  # the function as the student finds it
    names: dict  # all that its notebook defines
    path: object

    def variant(self, source):
        """Return the function that this source defines, among the notebook's other names."""
        names = dict(self.names)
        exec(source, names)
        return names[re.match(r"def (\w+)", self.source)[1]]


def _is_definition(node):
    if isinstance(node, ast.Assign):
        return ast.unparse(node.targets[0]) in ("Label", "Van", "EPSILON")
    return isinstance(node, ast.FunctionDef | ast.Import | ast.ImportFrom)


@cache
def solutions():
    found = {}
    for path in [*sorted(ROOT.glob("notebooks/*.ipynb")), *LABS]:
        names = {}
        for cell in nbformat.read(path, 4).cells:
            sources = re.findall(r"Solution</summary>\s*```python\n(.*?)```", cell.source, re.S)
            if cell.cell_type == "code":
                tree = ast.parse(student_source(cell.source))
                tree.body = list(filter(_is_definition, tree.body))
                exec(compile(tree, path.name, "exec"), names)
                sources = [cell.source] if "BEGIN SOLUTION" in cell.source else []
            for source in sources:
                name = re.match(r"def (\w+)", source)[1]
                found[name] = Solution(source, names[name], names, path)
                exec(source, names)
    return found
