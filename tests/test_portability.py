"""The tests run on Linux, so read the sources for what would fail on Windows or macOS.

pytest imports every file, the benchmark scripts too, and one failed import stops the whole run.
"""

import ast
import re

import nbformat
import pytest
from IPython.core.inputtransformer2 import TransformerManager

from tests.oracles import ROOT

NOT_EVERYWHERE = re.compile(
    r"""( _?curses | _posixsubprocess | crypt | fcntl | grp | posix | pty | pwd | readline
        | resource | syslog | termios | tty | _winapi | msvcrt | winreg | winsound
        | pyscipopt  # missing on Windows on ARM: import from tspkit._base.scip
        | os\.( [fl]?chown | chroot | fork\w* | get(e?[ug]id|groups|loadavg|pg\w+|priority|sid)
              | killpg | mkfifo | nice | openpty | pread | pwrite | register_at_fork | sched_\w+
              | set(e?[ug]id|pg\w+|priority|sid) | startfile | statvfs | sync | sysconf | uname
              | wait[34]? | O_NOFOLLOW | O_NONBLOCK | WNOHANG )
        | signal\.( alarm | [gs]etitimer | pause | pthread_\w+ | siginterrupt | sigwait\w*
                  | SIG(?!(ABRT|FPE|ILL|INT|SEGV|TERM)\b)[A-Z0-9]+ | CTRL_\w+ )
        | select\.(e?poll|kqueue) | socket\.AF_UNIX | time\.(clock_gettime\w*|tzset)
        | ctypes\.(windll|WinDLL)
        )(\..*)?""",
    re.VERBOSE,
)
PARTLY_PORTABLE = {"ctypes", "os", "select", "signal", "socket", "time"}
GUARD = re.compile(r"sys\.platform|os\.name|hasattr\(|ImportError|ModuleNotFound|AttributeError")


def sources():
    folders = [(ROOT / name).rglob("*.py") for name in ("tspkit", "tests", "tools", "benchmarks")]
    for files in ROOT.glob("*.py"), *folders:
        for file in files:
            yield file.relative_to(ROOT), file.read_text("utf-8")
    for file in ROOT.glob("notebooks/**/*.ipynb"):
        for number, cell in enumerate(nbformat.read(file, 4).cells):
            if cell.cell_type == "code":
                yield f"{file.name}[{number}]", TransformerManager().transform_cell(cell.source)


def is_guard(node):
    """Whether it asks about the platform, or is ready for a name to be missing."""
    match node:
        case ast.If(test=test) | ast.IfExp(test=test):
            conditions = [test]
        case ast.Try(handlers=handlers):
            conditions = [handler.type for handler in handlers if handler.type]
        case ast.With(items=items):
            conditions = items
        case _:
            conditions = []
    return any(GUARD.search(ast.unparse(condition)) for condition in conditions)


def names(node):
    match node:
        case ast.Import():
            return [alias.name for alias in node.names]
        case ast.ImportFrom(level=0):
            return [f"{node.module}.{alias.name}" for alias in node.names]
        case ast.Attribute(value=ast.Name(id=module)) if module in PARTLY_PORTABLE:
            return [ast.unparse(node)]
    return []


def fault_of_call(node):
    """Without an encoding, Windows reads and writes text in its code page, not in UTF-8."""
    if not isinstance(node, ast.Call):
        return None
    keywords = {keyword.arg for keyword in node.keywords}
    if "preexec_fn" in keywords:
        return "preexec_fn"
    match node.func, node.args:
        case ast.Name(id="get_context") | ast.Attribute(attr="get_context"), [ast.Constant() as to]:
            return None if to.value == "spawn" else to.value
        case ast.Attribute(attr="write_text"), [ast.Constant(value=str(text))] if text.isascii():
            return None
        case ast.Name(id="open"), [_, ast.Constant(value=str(mode))] if "b" in mode:
            return None
        case (
            (ast.Attribute(attr="read_text"), [])
            | (ast.Attribute(attr="write_text"), [_])
            | (ast.Name(id="open"), [_] | [_, _])
        ) if "encoding" not in keywords:
            return "text without an encoding"
    return None


def faults(node, guarded=False):
    guarded = guarded or is_guard(node)
    if not guarded:
        yield from ((node.lineno, name) for name in names(node) if NOT_EVERYWHERE.fullmatch(name))
    if fault := fault_of_call(node):
        yield node.lineno, fault
    for child in ast.iter_child_nodes(node):
        yield from faults(child, guarded)


def test_nothing_relies_on_one_platform():
    found = [
        f"{where}:{line}: {fault}"
        for where, text in sources()
        for line, fault in faults(ast.parse(text))
        if not (".ipynb" in str(where) and fault.startswith("pyscipopt"))  # lectures teach it
    ]
    assert not found, "\n".join(found)


@pytest.mark.parametrize(
    ("source", "is_portable"),
    [
        ("import resource", False),
        ("def f():\n from fcntl import flock", False),
        ("from os import getuid", False),
        ("from pyscipopt import Model", False),
        ("if big:\n os.kill(pid, signal.SIGKILL)", False),
        ("try:\n import pwd\nexcept ValueError:\n pass", False),
        ("get_context('fork')", False),
        ("run(command, preexec_fn=limit)", False),
        ("path.read_text()", False),
        ("path.write_text('São José')", False),
        ("open(path, 'w')", False),
        ("from importlib import resources", True),
        ("signal.signal(signal.SIGINT, signal.SIG_IGN)", True),
        ("os.getuid() if hasattr(os, 'getuid') else 0", True),
        ("if sys.platform != 'win32':\n import resource", True),
        ("try:\n import pwd\nexcept ImportError:\n pass", True),
        ("path.read_text('utf-8'), path.write_text('plain'), open(path, 'rb')", True),
    ],
)
def test_what_counts_as_portable(source, is_portable):
    assert any(faults(ast.parse(source))) != is_portable
