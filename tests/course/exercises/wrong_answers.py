"""The mistakes to expect: the exercise, an answer, and words of the reply."""

from itertools import accumulate, pairwise
from math import inf
from statistics import geometric_mean

import wclique
from tests.course.exercises.other_answers import bit_dolls, eliminate, heaviest_among, otclique, search


def without_the_last_group(graph, candidates):
    groups = [candidates[start : start + 4] for start in range(0, len(candidates) - 3, 4)]
    return sum(wclique.solve(graph.subgraph(group)).weight for group in groups)


def ignoring_edges(weights, adjacent):
    return [sum(weight for k, weight in enumerate(weights) if bits >> k & 1) for bits in range(2 ** len(weights))]


def ignoring_the_order(graph, order):
    return [0, *(wclique.solve(graph.subgraph(graph.labels[: i + 1])).weight for i in range(graph.n))]


def eliminating_by_label(graph, order):
    return eliminate(graph, graph.labels)


def covering_only(graph, classes, weights):
    covered = {v: sum(y for each, y in zip(classes, weights, strict=True) if v in each) for v in graph.labels}
    return sum(weights) if all(covered[v] >= weight for v, weight in graph.weights.items()) else inf


def without_c(w, neighbors, bound, visit):
    return search(w, neighbors, bound, visit, cutoff=0)


def without_the_early_stop(w, neighbors, bound, visit):
    return search(w, neighbors, bound, visit, len(w))


def total_of(w):
    return lambda candidates: sum(map(w.get, candidates))


WRONG = [
    ("brute-force", lambda w, neighbors: sum(w.values()), "which is marked, weighs 1"),
    ("branch-and-bound", lambda w, neighbors, visit: heaviest_among(w, neighbors, set(w)), "Do you call `visit`"),
    ("branch-and-bound", lambda w, neighbors, visit: visit(3), "as a list of vertices from 1 to n, not 3"),
    (
        "branch-and-bound",
        lambda w, neighbors, visit: search(w, neighbors, lambda s: 2 * total_of(w)(s), visit, 0),
        r"your search visits .* does not: it prunes, because .* by the total weight, is",
    ),
    (
        "branch-and-bound",
        lambda w, neighbors, visit: search(w, neighbors, lambda s: total_of(w)(s) / 2, visit, 0),
        r"The compiled search goes on to .* prune",
    ),
    ("branch-and-bound", lambda w, neighbors, visit: search(w, neighbors, total_of(w), visit, 0) + 1, "right nodes"),
    (
        "branch-and-bound",
        lambda w, _, visit: search(w, {v: set(w) - {v} for v in w}, total_of(w), visit, 0),
        "not a clique",
    ),
    ("branch-and-bound", lambda w, _, visit: [visit([max(w)]) for _ in "12"], "visited that clique before"),
    ("branch-and-bound", lambda w, _, visit: visit([1, 1]), "a vertex twice"),
    (
        "branch-and-bound",
        lambda w, neighbors, visit: search(w, neighbors, lambda s: total_of(w)(s) + 0.001, visit, 0),
        "Prune also when the two are equal",
    ),
    (
        "russian-dolls",
        lambda w, neighbors, _, visit: search(w, neighbors, total_of(w), visit, len(w), True),
        "^(?!.*table).*by `bound`",
    ),
    ("russian-dolls", without_c, r"At the start your search visits \[2\]. .* goes on to \[1\].* step for c\[1\]"),
    ("russian-dolls", without_the_early_stop, "stop early"),
    ("colored-dolls", lambda w, neighbors, _, visit: search(w, neighbors, total_of(w), visit, len(w), True), "maxima"),
    ("bit-dolls", lambda w, adjacent, bound, visit: bit_dolls(w, adjacent, lambda _: inf, visit), "prune"),
    ("table-dolls", lambda w, adjacent, _, visit: otclique(w, adjacent, [[v] for v in w], len(w), visit), "tables"),
    ("otclique", lambda w, adjacent, blocks, _, visit: otclique(w, adjacent, blocks, len(w), visit), "compiled"),
    ("first-bound", lambda graph, vs: sum(sorted(map(graph.weights.get, vs))[-7:]), "could miss the optimum"),
    ("first-bound", lambda graph, vs: min(60, wclique.solve(graph.subgraph(vs)).weight), "says 60, but"),
    ("dolls", ignoring_the_order, "You say c"),
    ("eliminate", eliminating_by_label, "In the order"),
    ("cover-value", covering_only, "holds an edge"),
    ("verdict", lambda low, high: "holds" if low >= 1 else "undecided" if high > 1 else "does not hold", "1.0 to"),
    ("verdict", lambda low, high: "holds" if low > 1 else "undecided" if high >= 1 else "does not hold", "to 1.0"),
    ("is-clique", lambda graph, vs: all(graph.has_edge(u, v) for u, v in pairwise(vs)), "not adjacent"),
    (
        "first-bound",
        lambda graph, vs: max(map(graph.weights.get, vs)),
        "your bound says 1, but the marked clique weighs 2",
    ),
    ("first-bound", lambda graph, vs: 10**9, "valid but loose"),
    ("first-bound", lambda graph, vs: graph.weight(vs), "valid but loose"),
    ("dolls", lambda graph, order: [0, *accumulate(map(graph.weights.get, order))], r"You say c\[2\] = 2"),
    ("doll-order", lambda graph: sorted(graph.labels, key=graph.weights.get, reverse=True), "times its usual"),
    ("doll-order", lambda graph: list(graph.labels)[1:], "leaves out"),
    ("coloring-bound", lambda graph, vs: len(vs), "could miss the optimum"),
    ("color-order", lambda graph: sorted(graph.labels, key=graph.weights.get), "times its usual"),
    ("optimal-table", ignoring_edges, r"Your entry 3 \(binary 11\)"),
    ("look-ups", lambda blocks, tables, indices: sum(table[-1] for table in tables), "the look-ups are"),
    ("block-bound", without_the_last_group, "your bound says 0"),
    ("last-tenth", lambda spent: spent[-1] / sum(spent), "Entry 0 is not a step"),
    ("best-alpha", lambda graph: 0.8, "You chose α = 0.8"),
    ("mean-ratio", lambda ours, theirs: sum(map(lambda a, b: a / b, ours, theirs)) / len(ours), "you say 1.25"),
    ("pick-method", lambda n, density: "otclique", "times as much as"),
    ("timetable", lambda talks: [(a, b) for a in talks for b in talks if talks[a][1] < talks[b][0]], "no edge"),
    ("timetable", lambda talks: [(a, b) for a in talks for b in talks if a < b], "overlap"),
    ("cover-from-clique", lambda graph: wclique.solve(graph.complement()).vertices, "not a cover|lightest"),
    (
        "pseudo-weight",
        lambda graph, clique, v: sum(graph.edge_weights.get((u, v), 0) for u in clique),
        "its edges to them",
    ),
    ("edge-bound", lambda graph: max(graph.edge_weights.values(), default=0), "the marked clique weigh"),
    ("edge-bound", lambda graph: sum(graph.edge_weights.values()), "valid but loose"),
    (
        "swap-set",
        lambda graph, clique: [v for v in graph.labels if len(set(clique) - graph.neighbors(v)) == 1],
        "a member already",
    ),
    ("climb", lambda graph: [max(graph.labels, key=graph.weights.get)], "adding"),
    ("eliminate", lambda graph, order: [v for v in order if graph.neighbors(v)], "all its neighbors were in the cover"),
    ("fool-greedy", lambda: wclique.Graph([(0, 1), (0, 2)], weights={0: 3, 1: 2, 2: 2}), "only 1.33 times"),
    ("longest-path", lambda graph, vs: max(graph.weight([u, v]) for u in vs for v in vs), "could miss the optimum"),
    (
        "branch-on",
        lambda graph, classes, gap: [v for each in classes[gap + 1 :] for v in each],
        "contains none of your vertices",
    ),
    ("branch-on", lambda graph, classes, gap: list(graph.labels), "are enough"),
    ("cover-value", lambda graph, classes, weights: sum(weights), "not a coloring"),
    ("split-bound", lambda graph, vs: graph.weight(vs) / 2, "could miss the optimum"),
    ("fair-mean", lambda seconds, finished: geometric_mean(seconds), "might have needed a year"),
    ("fair-mean", lambda seconds, finished: sum(seconds) / len(seconds), "the geometric mean is 2"),
    ("choose-l", lambda graphs: 12, "On unseen graphs"),
    ("verdict", lambda low, high: "holds" if low + high > 2 else "does not hold", "only part is above 1"),
    ("project-bound", lambda weights, adjacent, candidates: weights[candidates].max(), "could miss the optimum"),
    ("project-bound", lambda weights, adjacent, candidates: weights[candidates].sum(), "The goal is 0.8"),
    ("project-ordering", lambda graph: list(graph.labels), "times its usual children"),
    ("own-claim", lambda graph: 1.0, "the input order tries"),
]
