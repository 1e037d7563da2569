"""Small graphs by name."""

from wclique.graphs.graph import Graph

__all__ = ["by_hand", "karate_club", "les_miserables", "otclique_example", "vctable_example"]


def otclique_example() -> Graph:
    """A graph that gives the numbers in Figure 2.7 of Shimizu's thesis (2018), with l = 3."""
    return _numbered([2, 1, 3, 4, 4, 6, 5, 7], "13 14 15 17 24 25 27 34 36 37 45 47 57 68", "OTClique example")


def vctable_example() -> Graph:
    """The graph that gives the numbers in Figures 2.1 to 2.4 of Shimizu's thesis (2018)."""
    edges = [tuple(pair) for pair in ["ab", "ae", "bc", "be", "bg", "cd", "ch", "df", "dg", "ef", "eh", "fg", "gh"]]
    weights = dict(zip("abcdefgh", [2, 7, 1, 4, 8, 8, 6, 4], strict=True))
    return Graph(edges, weights=weights, name="VCTable example")


def by_hand() -> Graph:
    """Nine vertices on which OTClique, with l = 3 and α = 0.8, has three blocks and both kinds of prune.

    Vertex i is v_i in that run.
    """
    edges = "12 16 17 19 24 25 27 29 34 37 38 39 47 48 57 58 67 69"
    return _numbered([1, 2, 2, 5, 5, 6, 7, 8, 9], edges, "small enough to check by hand")


def karate_club() -> Graph:
    """Friendships in a karate club (Zachary, 1977), from networkx. Every member weighs 1."""
    import networkx as nx

    return Graph.from_networkx(nx.karate_club_graph(), edge_weight=None)._with(_name="karate club")


def les_miserables() -> Graph:
    """Characters who meet in Les Misérables (Knuth, 1993), from networkx. Every character weighs 1."""
    import networkx as nx

    return Graph.from_networkx(nx.les_miserables_graph(), edge_weight=None)._with(_name="Les Misérables")


def _numbered(weights: list[int], edges: str, name: str) -> Graph:
    pairs = [(int(pair[0]), int(pair[1])) for pair in edges.split()]
    return Graph(pairs, weights=dict(enumerate(weights, start=1)), name=name)
