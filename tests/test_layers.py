"""The shape of the package: imports go one way, and no folder reaches into another."""

import ast
from collections import Counter

from tests.oracles import ROOT

PACKAGE = ROOT / "tspkit"
FILES = {
    file.relative_to(PACKAGE): ast.parse(file.read_text("utf-8")) for file in PACKAGE.rglob("*.py")
}
# Each part may use those on the lines above it.
LAYERS = [
    "_base",
    "problems",
    "formats generate routes",  # so `check` can share no code with a solver
    "_search",
    "balas approx stacks fleets",
    "ils",
    "mip",
    "_auto",
    "_methods",
    "solve",
    "compare",
    "_drawing exercises",
    "plot",
    "widgets _cli",
    "__init__ __main__",
]
LEVEL = {part: level for level, parts in enumerate(LAYERS) for part in parts.split()}
MAY_IMPORT = {
    "matplotlib": {"_drawing", "plot", "widgets", "_cli"},
    "ipywidgets": {"widgets"},
    "IPython": set(),
}
PLAIN = [
    *PACKAGE.glob("balas/*.py"),
    *PACKAGE.glob("ils/_descent.py"),
    PACKAGE / "ils/_iteration.py",
]


def imports(file):
    """Yield each dotted name that a file imports, anywhere in it, as a list of its parts."""
    for node in ast.walk(FILES[file]):
        if isinstance(node, ast.Import | ast.ImportFrom):
            assert not getattr(node, "level", 0), file
            prefix = [node.module] if isinstance(node, ast.ImportFrom) else []
            yield from (".".join([*prefix, name.name]).split(".") for name in node.names)


def part_of(file):
    return file.parts[0].removesuffix(".py")


def imports_across_parts():
    for file in FILES:
        for top, *rest in imports(file):
            if top == "tspkit" and rest[0] != part_of(file):
                yield file, rest


def test_imports_go_one_way():
    for file, (other, *_) in imports_across_parts():
        assert LEVEL[other] < LEVEL[part_of(file)], f"{file} imports {other}"


def test_no_folder_reaches_into_the_private_files_of_another():
    """A folder offers what its __init__.py has, and its files that have no underscore."""
    reaching = []
    for file, (other, *inside) in imports_across_parts():
        if other == "balas" and inside[:1] == ["_fast"]:  # an offer of its own: it loads numba
            inside = inside[1:]
        if any(name.startswith("_") for name in inside):
            reaching.append(f"{file} imports {'.'.join([other, *inside])}")
    assert not reaching, "\n".join(reaching)


def test_the_plain_algorithms_do_without_the_compiled_ones():
    for file in PLAIN:
        assert not any("_fast" in name for name in imports(file.relative_to(PACKAGE))), file


def test_only_pictures_import_the_libraries_for_pictures():
    for file in FILES:
        for top, *_ in imports(file):
            assert part_of(file) in MAY_IMPORT.get(top, LEVEL), f"{file} imports {top}"


def test_every_module_says_what_it_is_for():
    assert not [file for file, tree in FILES.items() if not ast.get_docstring(tree)]


def test_no_two_classes_share_a_name():
    names = Counter(
        node.name.lstrip("_")
        for tree in FILES.values()
        for node in tree.body
        if isinstance(node, ast.ClassDef)
    )
    assert not [name for name, count in names.items() if count > 1]
