"""Questions whose keys are read from the compiled search.

A question's function gets a random graph of a fixed size. It returns None unless the lesson's idea makes a difference
there, and the working has the usual length. So all sheets are about equally hard.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from html import escape
from itertools import combinations, pairwise
from random import Random
from typing import Any, NamedTuple

from wclique import colorings, views
from wclique.course.exercise import Feedback, as_html, heaviest_clique, renamed
from wclique.errors import InputError, quoted
from wclique.graphs.graph import Graph
from wclique.search.solve import solve

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_SEARCH = (
    "Branch and bound starts from the empty clique with best = 0, and tries candidates from the highest number down. "
    "The candidates S of a clique C are its common neighbors that are lower than all of C. "
    "C is pruned if w(C) + w(S) ≤ best. Otherwise it is entered, and if S is empty, best becomes w(C). "
    "A clique is written from its highest vertex down, as in 987."
)


@dataclass(frozen=True, repr=False)
class Question:
    """A question to solve on paper. It shows itself in a notebook.

    Attributes
    ----------
    graph : Graph
    text : str
    key : dict
        The entries to fill in, by name, in order.
    working : str
    """

    graph: Graph
    text: str
    key: dict[str, Any]
    working: str

    def answer(self, entries: Any) -> Feedback:
        """Check the entries, given in order as a list or as one text."""
        if entries is ...:
            return Feedback("practice", "not attempted", f"Give the entries in this order: {', '.join(self.key)}.")
        said = re.findall(r"[^\s,;]+", entries) if isinstance(entries, str) else entries
        if not isinstance(said, list | tuple) or len(said) != len(self.key):
            return Feedback("practice", "wrong", f"Give {len(self.key)} entries: {', '.join(self.key)}.")
        for (name, right), entry in zip(self.key.items(), said, strict=True):
            if str(entry).lower() != str(right).lower():
                return Feedback("practice", "wrong", f'The first wrong entry is "{name}", for which you say {entry}.')
        return Feedback("practice", "passed", self.working)

    def __repr__(self) -> str:
        return f"{self.text}\nEntries: {', '.join(self.key)}."

    def _repr_html_(self) -> str:
        picture = views.graph(self.graph, title="The graph of this question")
        return f'<p style="white-space: pre-wrap">{escape(repr(self))}</p>{as_html(picture)}'


def practice(lesson: int, seed: int | None = None) -> Question:
    """An exam question on lesson 1 to 5, 7 or 8. Without a seed it is a new one every time."""
    rng = Random(None if seed is None else f"practice {lesson} {seed}")
    return rng.choice(questions(lesson, rng))


def questions(lesson: int, rng: Random) -> list[Question]:
    if lesson not in KINDS:
        raise InputError(f"there are questions on lessons {', '.join(map(str, KINDS))}, but not on {quoted(lesson)}")
    return [_draw_until_good(ask, n, m, rng) for ask, n, m in KINDS[lesson]]


def _draw_until_good(ask: Callable[[Graph, Random], Question | None], n: int, m: int, rng: Random) -> Question:
    vertices = range(1, n + 1)
    while True:
        edges = rng.sample(list(combinations(vertices, 2)), m)
        weights = dict(zip(vertices, rng.sample(range(1, 13), n), strict=True))  # distinct, so that no sorting ties
        graph = Graph(edges, weights=weights)
        if graph.degrees.all() and (question := ask(graph, rng)):
            return question


def _run(graph: Graph, method: str, **options: Any) -> Any:
    return solve(graph, method=method, trace=True, **options)


def _digits(vertices: Iterable[int]) -> str:
    return "".join(map(str, sorted(vertices, reverse=True))) or "∅"


def _sum(terms: Iterable[Any]) -> str:
    terms = list(terms)
    return f"{' + '.join(map(str, terms))} = {sum(terms)}"


# Lessons 1 and 5: the decisions of a search.


class _Test(NamedTuple):
    """Whether the search goes on to `clique`."""

    clique: tuple[int, ...]
    weight: int
    candidates: list[int]
    bound: float
    best: int
    kind: str  # of the event

    def __str__(self) -> str:
        verdict = f"> {self.best}, entered" if self.kind == "branch" else f"≤ {self.best}, pruned"
        return f"{_digits(self.clique)} (candidates {_digits(self.candidates)}): {self.sum} {verdict}"

    @property
    def sum(self) -> str:
        return _sum([self.weight, self.bound])


def _tests(result: Any) -> Iterator[_Test]:
    """The kernel drops a node's remaining candidates at once. On paper, that is a prune of its next child."""
    graph = result.plan.graph
    for event in result.trace.events:
        if event.kind in ("branch", "reject", "bound-prune", "c-prune"):
            clique = (*event.clique, event.vertex) if event.kind.endswith("prune") else event.clique
            candidates = [v for v in range(1, event.vertex) if graph.neighbors(v).issuperset(clique)]
            weight = graph.weight(clique)
            yield _Test(clique, weight, candidates, sum(result.plan.lookups(candidates)), event.best, event.kind)


def _nodes(graph: Graph, _: Random) -> Question | None:
    result = _run(graph, "carraghan-pardalos", ordering="input")
    tests = list(_tests(result))
    nodes = [_digits(test.clique) for test in tests if test.kind == "branch"]
    improvements = sum(event.kind == "best" for event in result.trace.events)
    if len(nodes) != 6 or improvements != 2 or not 10 <= len(tests) <= 12:
        return None
    key = {f"node {number}": node for number, node in enumerate(nodes, 1)} | {"optimum": result.weight}
    return Question(
        graph,
        f"{_SEARCH}\nList the cliques that are entered, in order and without the empty one. Then give the optimum.",
        key,
        "\n".join([*map(str, tests), "Every other child is pruned too."]),
    )


def _error(graph: Graph, rng: Random) -> Question | None:
    """One line counts a vertex that is no candidate. That changes no decision, so the rest of the run is right."""
    tests = list(_tests(_run(graph, "carraghan-pardalos", ordering="input")))[:7]
    line = rng.randrange(7)
    if len(tests) < 7 or sum(test.kind == "branch" for test in tests) != 4:
        return None
    right = tests[line]
    outsiders = [v for v in range(1, right.clique[-1]) if v not in right.candidates]
    if not outsiders or not right.candidates:
        return None
    v = rng.choice(outsiders)
    tests[line] = wrong = right._replace(bound=right.bound + graph.weights[v])
    if right.kind != "branch" and wrong.weight + wrong.bound > wrong.best:
        return None
    run = [re.sub(r" \(.*\)", "", f"Line {number}.  {test}") for number, test in enumerate(tests, 1)]
    ask = "These tests of a run show C, w(C) + w(S) and best. Which line has a wrong w(S), and what is the right one?"
    return Question(
        graph,
        "\n".join([_SEARCH, ask, *run]),
        {"line": line + 1, "right w(S)": right.bound},
        f"Line {line + 1} counts vertex {v}, which is not adjacent to all of C. It should be\n{right}",
    )


def _which_bound(graph: Graph, rng: Random) -> Question | None:
    alpha = rng.choice([0.8, 0.9])
    result = _run(graph, "otclique", ordering="input", l=3, alpha=alpha)
    blocks = ["".join(map(str, block)) for block in result.plan.blocks]
    cutoff = result.plan.cutoff
    tests = [test for test in _tests(result) if len(test.clique) > 1 or test.clique[0] > cutoff]
    rng.shuffle(tests)
    wanted = [
        [test for test in tests if test.kind == "c-prune" and test.weight + test.bound > test.best],  # by c[v] alone
        [test for test in tests if test.kind == "reject" and test.candidates],
        [test for test in tests if test.kind == "branch" and test.best],
        [test for test in tests if test.clique[-1] > cutoff],
    ]
    if not all(wanted) or len(tests) < 5:
        return None
    chosen = [of_a_kind[0] for of_a_kind in wanted]
    chosen += [test for test in tests if test not in chosen]
    tests = rng.sample(list({test.clique: test for test in chosen}.values())[:5], 5)
    letters = [{"c-prune": "C", "branch": "E"}.get(test.kind, "T") for test in tests]
    text = [
        f"OTClique runs with α = {alpha} and the blocks {', '.join(blocks)}. "
        "It computes c[i], the weight of the heaviest clique among vertices 1 to i, up to the cutoff; above that, "
        "c[i] = ∞. First give the cutoff, which is αn rounded down. "
        "In each case below, the search is about to add vertex v to the clique K. Write C if c[v] prunes: "
        "w(K) + c[v] ≤ best. Otherwise write T if the optimal tables prune the child K + v, whose candidates are its "
        "common neighbors below v. Otherwise write E, for entered. A bound prunes also when it only equals best."
    ]
    working = [f"The cutoff is {cutoff}, and c[1] to c[{cutoff}] are {', '.join(map(str, result.c[1 : cutoff + 1]))}."]
    for number, test in enumerate(tests, 1):
        *parent, v = test.clique
        text.append(f"Case {number}.  K = {_digits(parent)},  v = {v},  best = {test.best}")
        by_c = _sum([graph.weight(parent), result.c[v]]) if v <= cutoff else "∞"
        by_tables = _sum([test.weight, *result.plan.lookups(test.candidates)])
        working.append(
            f"Case {number}, best {test.best}: c[{v}] gives {by_c}. "
            f"The tables, on {_digits(test.candidates)}, give {by_tables}."
        )
    key = {"cutoff": cutoff} | {f"case {number}": letter for number, letter in enumerate(letters, 1)}
    return Question(graph, "\n".join(text), key, "\n".join(working))


# Lessons 2 to 4: c[i], the coloring and the tables.


def _dolls(graph: Graph, _: Random) -> Question | None:
    result = _run(graph, "ostergard", ordering="input")
    rises = sum(before < after for before, after in pairwise(result.c))
    if rises != 5 or len(result.vertices) != 3 or not result.trace.total("c_pruned"):
        return None
    found = {event.step: event.clique for event in result.trace.events if event.kind == "best"}
    working = [
        f"c[{i}]: the clique {_digits(found[i])} weighs {result.c[i]}."
        if i in found
        else f"c[{i}]: no clique with {i} as its highest vertex weighs more than {result.c[i]}."
        for i in graph.labels
    ]
    text = "In Östergård's method, c[i] is the weight of the heaviest clique among vertices 1 to i. Give all of c[ ]."
    return Question(graph, text, {f"c[{i}]": result.c[i] for i in graph.labels}, "\n".join(working))


def _color_classes(graph: Graph) -> list[list[Any]]:
    """In the order that they were made, each with its heaviest vertex first."""
    plan = _run(graph, "vctable", l=graph.n).plan
    return [[plan.order[i - 1] for i in reversed(members)] for members in reversed(plan.classes)]


def _class_maxima(graph: Graph) -> list[Any]:
    return [graph.weights[members[0]] for members in _color_classes(graph)]


def _coloring(graph: Graph, _: Random) -> Question | None:
    graph = renamed(graph, "ABCDEFGH")
    classes = _color_classes(graph)
    order = [v for members in classes for v in members]
    returns = sum(graph.weights[u] < graph.weights[v] for u, v in pairwise(order))
    if len(classes) != 4 or returns < 2:  # else the order would be almost that by weight
        return None
    maxima = _class_maxima(graph)
    key = {f"v{graph.n - place}".translate(_SUBSCRIPTS): v for place, v in enumerate(order)}
    return Question(
        graph,
        "Take the vertices from the heaviest down, and put each in the first class that holds none of its neighbors. "
        "Number them from v₈ down: class by class, and within a class in the order that they joined it. "
        "Give this order, and the bound on the whole graph from the class maxima.",
        key | {"bound": sum(maxima)},
        f"The classes are {', '.join(map(''.join, classes))}.\nTheir maxima are {_sum(maxima)}.",
    )


def _table(graph: Graph, rng: Random) -> Question | None:
    if graph.subgraph(range(1, 5)).m != 4:
        return None
    plan = _run(graph, "otclique", ordering="input", l=4).plan
    if plan.blocks != (range(1, 5), range(5, 9)) or (plan.table(1) < plan.table(1, "coloring")).sum() < 2:
        return None
    table = plan.table(1).tolist()
    candidates = [*rng.sample(range(1, 5), 3), *rng.sample(range(5, 9), 3)]
    working = []
    for entry in range(1, 16):
        without, beside = plan.earlier_entries(1, entry)
        weight = graph.weights[entry.bit_length()]
        working.append(f"T[{entry:04b}] = max(T[{without:04b}], {weight} + T[{beside:04b}]) = {table[entry]}")
    terms = plan.lookups(candidates)
    return Question(
        graph,
        "The blocks are 1234 and 5678. Fill the optimal table of the first block: for each subset, the weight of its "
        "heaviest clique. A subset is written as bits, with vertex 1 on the right. Then give the bound that the "
        f"optimal tables of both blocks put on the candidates {_digits(candidates)}.",
        {f"{entry:04b}": table[entry] for entry in range(1, 16)} | {"bound": sum(terms)},
        "\n".join([*working, f"The look-ups in the two blocks are {_sum(terms)}."]),
    )


# Lessons 7 and 8: bounds that beat the class maxima.


def _longest_path(graph: Graph, rng: Random) -> Question | None:
    result = _run(graph, "yamaguchi-masuda")
    path = {result.plan.order[i - 1]: value for i, value in result.trace.events[0].ranks}
    values = list(path.values())
    if values[-1] >= sum(_class_maxima(graph)) or len(heaviest_clique(graph).vertices) != 3:
        return None
    gap = rng.choice(values[2:-1])  # one candidate is exactly at the gap
    row = list(path)
    working = [f"p({v}) = {_sum([graph.weights[v], p - graph.weights[v]])}" for v, p in zip(row, values, strict=True)]
    branches = [v for v, p in zip(row, values, strict=True) if p > gap]
    return Question(
        graph,
        f"A node's candidates stand in the row {', '.join(map(str, row))}. Let p(v) be w(v) plus the largest p(u) of a "
        "neighbor u to the left of v, or plus 0 if there is none. Give every p(v). The node's clique is "
        f"{gap} lighter than the best. How many candidates may need a branch, by this bound?",
        {f"p({v})": p for v, p in zip(row, values, strict=True)} | {"branches": len(branches)},
        "\n".join([*working, f"p(v) is above the gap of {gap} for v = {', '.join(map(str, branches))}."]),
    )


def _split_weights(graph: Graph, _: Random) -> Question | None:
    coloring = colorings.wich(graph)
    by_maxima = sum(_class_maxima(graph))
    if coloring.value >= by_maxima:
        return None
    weights = list(map(int, coloring.weights))
    left = dict(graph.weights)
    working = []
    for members, y in zip(coloring.classes, weights, strict=True):
        if len(set(left.values())) < len(left):  # a tie, which the question does not settle
            return None
        turns = ", ".join(f"{v} ({left[v]})" for v in sorted(left, key=left.__getitem__, reverse=True))
        working.append(f"Uncovered: {turns}. The class {_digits(members)} gets {y}.")
        left = {v: rest for v in left if (rest := left[v] - y * (v in members))}
    return Question(
        graph,
        "Color the graph by WICH. At first each vertex has its whole weight uncovered. Open a class, go through the "
        "vertices from the largest uncovered weight down, and add each unless the class holds a neighbor of it. The "
        "class's weight is the smallest uncovered weight in it; subtract that from each member. Repeat with the "
        "vertices that are not yet fully covered. Give the classes' weights in order, and the bound.",
        {f"class {number}": y for number, y in enumerate(weights, 1)} | {"bound": sum(weights)},
        "\n".join([*working, f"The bound is {_sum(weights)}; the class maxima give {by_maxima}."]),
    )


# By lesson: the function, and its graph's numbers of vertices and edges.
KINDS: dict[int, list[Any]] = {
    1: [(_nodes, 6, 8), (_error, 7, 11)],
    2: [(_dolls, 8, 14)],
    3: [(_coloring, 8, 14)],
    4: [(_table, 8, 16)],
    5: [(_which_bound, 8, 17)],
    7: [(_longest_path, 7, 11)],
    8: [(_split_weights, 6, 8)],
}
