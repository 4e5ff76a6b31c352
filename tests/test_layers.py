"""Imports go one way: problem → solver → plot → widget. Each part may use those on lines above."""

import ast

from tests.oracles import ROOT

PACKAGE = ROOT / "tspkit"
LAYERS = [
    "_validate _stops _background _kernel_cache _console",
    "problems _saving _arguments _scip",
    "formats generate _charging _fleet_check _packing _schedule_table",
    "_stack_check",
    "routes",  # so `check` can share no code with a solver
    "_search",
    "_compile _simple_bound _shortest _starts _tidy",
    "balas approx stacks",
    "ils",
    "mip",
    "_auto",
    "solve",
    "compare _study _warm_up",
    "plot exercises _course",
    "widgets _cli",
    "__init__ __main__",
]
LEVEL = {part: level for level, parts in enumerate(LAYERS) for part in parts.split()}
MAY_IMPORT = {
    "matplotlib": {"plot", "widgets", "_cli"},
    "ipywidgets": {"widgets"},
    "IPython": set(),
}


def imports():
    """Yield each part of the package with each dotted name that it imports, anywhere in it."""
    for file in PACKAGE.rglob("*.py"):
        part = file.relative_to(PACKAGE).parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                assert not getattr(node, "level", 0), file
                prefix = [node.module] if isinstance(node, ast.ImportFrom) else []
                yield from (
                    (part, ".".join([*prefix, name.name]).split(".")) for name in node.names
                )


def test_imports_go_one_way():
    for part, (top, *rest) in imports():
        if top == "tspkit" and rest[0] != part:
            assert LEVEL[rest[0]] < LEVEL[part], f"{part} imports {rest[0]}"


def test_only_pictures_import_the_libraries_for_pictures():
    for part, (top, *_) in imports():
        assert part in MAY_IMPORT.get(top, LEVEL), f"{part} imports {top}"
