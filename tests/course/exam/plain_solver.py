"""Answers a question from its graph and its text, as a student would, with none of wclique's algorithms."""

import re
from fractions import Fraction
from itertools import combinations
from math import inf


def answers(question):
    w = dict(question.graph.weights)
    edges = {frozenset(edge) for edge in question.graph.edges}
    solver = next(solver for words, solver in SOLVERS.items() if words in question.text)
    return solver(question.text, w, lambda u, v: {u, v} in edges)


def vertices(digits):
    return [int(digit) for digit in digits if digit.isdigit()]


def optimum(among, w, adjacent):
    subsets = (subset for size in range(len(among) + 1) for subset in combinations(among, size))
    return max(sum(map(w.get, each)) for each in subsets if all(adjacent(*pair) for pair in combinations(each, 2)))


def candidates_of(clique, w, adjacent):
    return [v for v in sorted(w, reverse=True) if all(v < u and adjacent(u, v) for u in clique)]


def branch_and_bound(w, adjacent):
    """Every test: the clique's digits, its weight, its bound, the best, and whether it is entered."""
    tests = []
    best = 0

    def try_clique(clique):
        nonlocal best
        candidates = candidates_of(clique, w, adjacent)
        weight, bound = sum(map(w.get, clique)), sum(map(w.get, candidates))
        tests.append(("".join(map(str, clique)), weight, bound, best, weight + bound > best))
        if weight + bound > best:
            best = best if candidates else weight
            for v in candidates:
                try_clique([*clique, v])

    try_clique([])
    return tests[1:], best


def nodes(text, w, adjacent):
    tests, best = branch_and_bound(w, adjacent)
    return [*(clique for clique, *_, entered in tests if entered), best]


def error(text, w, adjacent):
    right = {clique: rest for clique, *rest in branch_and_bound(w, adjacent)[0]}
    wrong = []
    for line, clique, *numbers, verdict in re.findall(
        r"Line (\d)\.  (\d+): (\d+) \+ (\d+) = (\d+) . (\d+), (\w+)", text
    ):
        weight, bound, total, best = map(int, numbers)
        assert total == weight + bound and (total > best) == (verdict == "entered")
        assert [weight, right[clique][1], best, total > best] == right[clique]
        if bound != right[clique][1]:
            wrong += [int(line), right[clique][1]]
    return wrong


def dolls(text, w, adjacent):
    return [optimum(range(1, i + 1), w, adjacent) for i in sorted(w)]


def coloring(text, w, adjacent):
    assert len(set(w.values())) == len(w), "a tie"
    classes = [[] for _ in w]
    for v in sorted(w, key=w.get, reverse=True):
        next(members for members in classes if not any(adjacent(u, v) for u in members)).append(v)
    return [*(v for members in classes for v in members), sum(max(map(w.get, each)) for each in classes if each)]


def table(text, w, adjacent):
    candidates = vertices(re.search(r"candidates (\d+)", text)[1])
    entries = [optimum([v for v in range(1, 5) if bits >> (v - 1) & 1], w, adjacent) for bits in range(1, 16)]
    return [*entries, look_ups(candidates, ["1234", "5678"], w, adjacent)]


def look_ups(candidates, blocks, w, adjacent):
    return sum(optimum([v for v in vertices(block) if v in candidates], w, adjacent) for block in blocks)


def which_bound(text, w, adjacent):
    alpha, blocks = re.search(r"α = (\S+) and the blocks (.*?)\.", text).groups()
    cutoff = int(Fraction(alpha) * len(w))
    letters = []
    for clique, v, best in re.findall(r"K = (\S+),  v = (\d),  best = (\d+)", text):
        clique, v, best = vertices(clique), int(v), int(best)
        weight = sum(map(w.get, clique))
        c = optimum(range(1, v + 1), w, adjacent) if v <= cutoff else inf
        bound = look_ups(candidates_of([*clique, v], w, adjacent), blocks.split(), w, adjacent)
        letters.append("C" if weight + c <= best else "T" if weight + w[v] + bound <= best else "E")
    return [cutoff, *letters]


def longest_path(text, w, adjacent):
    p = {}
    for v in vertices(re.search(r"row (.*?)\.", text)[1]):
        p[v] = w[v] + max((p[u] for u in p if adjacent(u, v)), default=0)
    gap = int(re.search(r"(\d+) lighter", text)[1])
    return [*p.values(), sum(value > gap for value in p.values())]


def wich(text, w, adjacent):
    weights = []
    while w:
        assert len(set(w.values())) == len(w), "a tie"
        members = []
        for v in sorted(w, key=w.get, reverse=True):
            if not any(adjacent(u, v) for u in members):
                members.append(v)
        weights.append(min(map(w.get, members)))
        w = {v: left for v in w if (left := w[v] - weights[-1] * (v in members))}
    return [*weights, sum(weights)]


SOLVERS = {
    "List the cliques": nodes,
    "Which line": error,
    "Give all of c": dolls,
    "class by class": coloring,
    "Fill the optimal table": table,
    "In each case": which_bound,
    "in the row": longest_path,
    "WICH": wich,
}
