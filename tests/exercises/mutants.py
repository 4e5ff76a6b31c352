"""Every small mechanical change to a function's source."""

import ast
import copy

OPERATORS = {
    ast.Add: [ast.Sub, ast.Mult],
    ast.Sub: [ast.Add, ast.BitOr],
    ast.Mult: [ast.Add, ast.Div],
    ast.Div: [ast.Mult, ast.FloorDiv],
    ast.FloorDiv: [ast.Mult],
    ast.Mod: [ast.FloorDiv],
    ast.BitOr: [ast.BitAnd, ast.Sub],
    ast.BitAnd: [ast.BitOr, ast.Sub],
    ast.And: [ast.Or],
    ast.Or: [ast.And],
    ast.Lt: [ast.LtE, ast.Gt, ast.NotEq],
    ast.LtE: [ast.Lt, ast.GtE, ast.Eq],
    ast.Gt: [ast.GtE, ast.Lt, ast.NotEq],
    ast.GtE: [ast.Gt, ast.LtE, ast.Eq],
    ast.Eq: [ast.NotEq, ast.LtE, ast.GtE],
    ast.NotEq: [ast.Eq, ast.Lt, ast.Gt],
    ast.In: [ast.NotIn],
    ast.NotIn: [ast.In],
    ast.Is: [ast.IsNot],
}
LOOK_ALIKES = [
    {"min", "max", "sum"},
    {"any", "all"},
    {"ceil", "floor"},
    {"cos", "sin"},
    {"round", "int"},
    {"mean", "median", "geometric_mean"},
    {"cost", "time", "charge"},
    {"i", "j"},
]


def _look_alikes(name):
    return [other for group in LOOK_ALIKES if name in group for other in sorted(group - {name})]


def _with(node, **fields):
    changed = copy.copy(node)
    vars(changed).update(fields)
    return changed


def _replacements(node, neighbours):
    """Yield what might stand in a node's place. `neighbours` are the names on its line."""
    if isinstance(node, ast.BinOp | ast.BoolOp | ast.AugAssign):
        yield from (_with(node, op=other()) for other in OPERATORS.get(type(node.op), []))
    if isinstance(node, ast.BinOp):
        yield from (node.left, node.right)
    if isinstance(node, ast.BoolOp):
        for at in range(len(node.values)):
            yield _with(node, values=node.values[:at] + node.values[at + 1 :])
    if isinstance(node, ast.Compare):
        for at, operator in enumerate(node.ops):
            for other in OPERATORS.get(type(operator), []):
                yield _with(node, ops=[*node.ops[:at], other(), *node.ops[at + 1 :]])
        yield from map(ast.Constant, (True, False))
    if isinstance(node, ast.UnaryOp):
        yield node.operand
    if isinstance(node, ast.Constant) and isinstance(node.value, int | float):
        yield from (ast.Constant(node.value + step) for step in (1, -1))
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield ast.Constant("?")
    if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
        others = {*neighbours, *_look_alikes(node.id)} - {node.id}
        yield from (_with(node, id=other) for other in sorted(others))
    if isinstance(node, ast.Attribute):
        yield from (_with(node, attr=other) for other in _look_alikes(node.attr))
    if isinstance(node, ast.Call):
        yield from (each for each in node.args if not isinstance(each, ast.Starred))
        yield _with(node, keywords=[])
    if isinstance(node, ast.Slice):
        yield from (_with(node, **{end: None}) for end in ("lower", "upper", "step"))
    if isinstance(node, ast.IfExp):
        yield from (node.body, node.orelse)
    if isinstance(node, ast.stmt) and not isinstance(node, ast.FunctionDef):
        yield ast.Pass()


class _Replace(ast.NodeTransformer):
    def __init__(self, number, new):
        self.number, self.new = number, new

    def visit(self, node):
        is_it = getattr(node, "number", None) == self.number
        return self.new if is_it else self.generic_visit(node)


def mutants(source):
    tree = ast.parse(source)
    nodes = [node for node in ast.walk(tree) if isinstance(node, ast.expr | ast.stmt)]
    names = [node for node in nodes if isinstance(node, ast.Name)]
    own = {node.id for node in names if isinstance(node.ctx, ast.Store)}
    own |= {node.arg for node in ast.walk(tree) if isinstance(node, ast.arg)}
    for number, node in enumerate(nodes):
        node.number = number
    found = {}
    for node in nodes:
        neighbours = own & {each.id for each in names if each.lineno == node.lineno}
        is_own = isinstance(node, ast.Name) and node.id in own
        for new in _replacements(node, neighbours if is_own else ()):
            found[ast.unparse(_Replace(node.number, new).visit(copy.deepcopy(tree)))] = None
    return [each for each in found if each != ast.unparse(tree)]
