"""Slow and obviously right: what the compiled code is checked against."""

from itertools import combinations


def cliques(graph, vertices=None):
    """Every clique among some vertices, the empty one included."""
    found = [()]
    for v in graph.labels if vertices is None else vertices:
        neighbors = graph.neighbors(v)
        found += [(*clique, v) for clique in found if neighbors.issuperset(clique)]
    return found


def optimum(graph, vertices=None):
    weights = graph.weights
    return max(sum(weights[v] for v in clique) for clique in cliques(graph, vertices))


def is_clique(graph, vertices):
    return len(set(vertices)) == len(vertices) and all(graph.has_edge(u, v) for u, v in combinations(vertices, 2))


def is_independent(graph, vertices):
    return not any(graph.has_edge(u, v) for u, v in combinations(vertices, 2))
