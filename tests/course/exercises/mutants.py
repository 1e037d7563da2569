"""Small mechanical changes to a model solution."""

import ast
from copy import deepcopy

OPERATORS = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Add,
    ast.Div: ast.Mult,
    ast.Pow: ast.Mult,
    ast.BitAnd: ast.BitOr,
    ast.BitOr: ast.BitAnd,
    ast.BitXor: ast.BitAnd,
    ast.LShift: ast.RShift,
    ast.RShift: ast.LShift,
    ast.And: ast.Or,
    ast.Or: ast.And,
    ast.Lt: ast.LtE,
    ast.LtE: ast.Lt,
    ast.Gt: ast.GtE,
    ast.GtE: ast.Gt,
    ast.Eq: ast.NotEq,
    ast.In: ast.NotIn,
    ast.NotIn: ast.In,
}
NAMES = {"max": "min", "min": "max", "all": "any", "any": "all", "sum": "max"}
_HAS_NO_LOOP = "the set then holds v_i too, which is not its own neighbor"
_MEETS_THE_GOAL = "another choice, which is within the factor that the exercise allows"
# By exercise, a part of each mutant that passes, and why it should.
ALSO_RIGHT = {
    "brute-force": {"len(w) + 2": "there is no subset of that size"},
    "bit-dolls": {"(2 << i - 1) - 1": _HAS_NO_LOOP},
    "otclique": {"(2 << i - 1) - 1": _HAS_NO_LOOP},
    "last-tenth": {"len(spent) + 1": "n is a multiple of ten, so n + 2 has the same tenth"},
    "pick-method": dict.fromkeys(["n > 60", "density > 0.6", "n >= 61"], _MEETS_THE_GOAL),
    "first-bound": {"default=1": "still a bound on no candidates"},
    "longest-path": {
        "in path), default=1": "a looser bound, but within the goal",
        "values(), default=1": "still a bound on no candidates",
    },
    "split-bound": {"reverse=False": "the classes may be filled in any order"},
    "climb": {
        "< 1]": "a vertex that misses one member was a candidate when that member was added, and so is no heavier",
        "<= 2]": "it tries the adds and the swaps among its moves",
    },
    "eliminate": {"< cover": "the cover still holds v, which is not its own neighbor"},
    "fool-greedy": dict.fromkeys(["range(2, 8)", "range(1, 9)", "{0: 11}"], "another star that fools it"),
    "project-bound": dict.fromkeys(["heaviest = 1", "est = 1"], "either of the two can only loosen the bound"),
    "project-ordering": dict.fromkeys(["* 3)", "** 4", "(2 +"], _MEETS_THE_GOAL),
    "choose-l": dict.fromkeys(["return max((", "range(2, 20, 2)", "* 10", "/ 11"], _MEETS_THE_GOAL),
}


def changed(node):
    """A changed copy, or None."""
    node = deepcopy(node)
    if isinstance(node, ast.BinOp | ast.BoolOp | ast.AugAssign) and type(node.op) in OPERATORS:
        node.op = OPERATORS[type(node.op)]()
    elif isinstance(node, ast.Compare) and type(node.ops[0]) in OPERATORS:
        node.ops[0] = OPERATORS[type(node.ops[0])]()
    elif isinstance(node, ast.UnaryOp):
        return node.operand
    elif isinstance(node, ast.Call) and getattr(node.func, "id", "") in NAMES:
        node.func.id = NAMES[node.func.id]
    elif isinstance(node, ast.Constant) and isinstance(node.value, bool):
        node.value = not node.value
    elif isinstance(node, ast.Constant) and isinstance(node.value, int):
        node.value += 1
    else:
        return None
    return node


def mutants(source):
    """Pairs of the changed line and the whole source."""
    lines = ast.unparse(ast.parse(source)).splitlines()
    for place, node in enumerate(ast.walk(ast.parse(source))):
        if (replacement := changed(node)) is None:
            continue
        tree = ast.parse(source)
        target = list(ast.walk(tree))[place]
        target.__class__ = type(replacement)
        target.__dict__ = vars(replacement)
        mutant = ast.unparse(tree)
        yield next(new.strip() for old, new in zip(lines, mutant.splitlines(), strict=True) if old != new), mutant
