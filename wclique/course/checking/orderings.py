"""The judge of every exercise that asks for an order of the vertices."""

from typing import Any

from wclique import generators
from wclique.course.checking.answers import vertices_from
from wclique.course.checking.cases import small_graphs
from wclique.course.checking.exercise import Exercise, Function, Wrong
from wclique.course.checking.race import race
from wclique.graphs.graph import Graph
from wclique.search.solve import solve
from wclique.views.toolkit.picture import Picture

_NODE_LIMIT = 2_000_000  # so that a very bad order still gets its answer


def ordering_exercise(method: str, slack: float) -> Exercise:
    """`ordering(graph)` must list v_1..v_n, and make `method` try at most `slack` times its usual children."""

    def order_of(ordering: Function, graph: Graph) -> list[Any]:
        order = vertices_from(ordering(graph), graph)
        if missing := [v for v in graph.labels if v not in order]:
            raise Wrong(f"Your order {order} leaves out the marked vertices.", missing)
        return order

    def children(ordering: Function, graph: Graph) -> tuple[int, int]:
        yours = solve(graph, method=method, ordering=order_of(ordering, graph), node_limit=_NODE_LIMIT)
        return yours.children, solve(graph, method=method).children

    def judge(ordering: Function, graph: Graph) -> None:
        order_of(ordering, graph)

    def finish(ordering: Function) -> tuple[str, Picture]:
        counts = [children(ordering, generators.random(70, 0.7, seed=seed)) for seed in range(10)]
        ratio = sum(yours for yours, _ in counts) / sum(usual for _, usual in counts)
        if ratio > slack:
            message = f"On ten graphs {method} tries {ratio:.3g} times its usual children, and the goal is {slack}."
            for graph in small_graphs():
                yours, usual = children(ordering, graph)
                if yours > slack * usual:
                    order = order_of(ordering, graph)
                    here = f" Here {order} branches first on the marked vertex, and tries {yours} against {usual}."
                    raise Wrong(message + here, order[-1:], graph)
            raise Wrong(message)
        praise, picture = race(method, "order", ordering=lambda graph: order_of(ordering, graph))
        return f"On ten graphs it tries {ratio:.3g} times the children of the usual order. {praise}", picture

    return Exercise(judge, finish)
