"""Branch and bound with the linear bound, for graphs whose cliques are large and whose conflicts come in groups."""

from typing import NamedTuple

import numpy as np

from wclique._base.arrays import Adjacency, Array
from wclique.auto.orders import cover_conflicts
from wclique.auto.portfolio import Incumbent
from wclique.auto.simplex import HEAVIEST, Basis, Packing, relax, round_off, slack_basis, tighten
from wclique.graphs.graph import Graph
from wclique.graphs.weights import MAX_TOTAL
from wclique.search.bitsets import bit_matrix
from wclique.search.search import Search, Slices

MOST_ROWS = 2500  # the inverse of a basis has a float for each pair
_SAVED_BYTES = 200 << 20  # for the bases of the nodes that wait
_SAMPLED_ROWS = 20
_MOST_WAITING = 5000
_NODES_PER_DIVE = 30
_WORK_PER_NODE = 50_000
_MOST_WORK_PER_ROW = 2_000_000  # in one node, in case the simplex method goes in circles
_NOISE = 1e-9  # on the profits, which breaks their ties
_FIRST_SHARE = 0.75
_LEAST_SHARE = 0.05
_HOPELESS_GAP = 0.25  # of the incumbent's weight
_BELOW_ROUNDING = 1e-7  # floats cannot close such a gap
_WHOLE = 1e-3  # an x this near to 0 or 1 is no fraction


class Node(NamedTuple):
    clique: list[int]
    weight: int
    bound: int
    free: Array
    supply: Array
    basis: Basis


def conflict_rows(graph: Graph, most: int) -> Array | None:
    """Independent sets that hold every pair of non-neighbors, as [set, vertex]; or None if that takes over `most`."""
    goods = np.zeros((1 + max((max(each, default=0) for each in graph.goods), default=0), graph.n), np.bool_)
    for v, own in enumerate(graph.goods):
        goods[own, v] = True
    goods = goods[goods.sum(axis=1) > 1][: most + 1]
    matrix = bit_matrix(graph, np.arange(graph.n))
    if not len(goods):  # a sample shows whether the sets are far too small
        sizes = cover_conflicts(matrix, goods, _SAMPLED_ROWS).sum(axis=1)
        if most * (sizes**2).sum() < len(sizes) * (graph.n * (graph.n - 1) // 2 - graph.m):
            return None
    rows = cover_conflicts(matrix, goods, most + 1)
    if len(rows) > most:
        return None
    return np.array(list({row.tobytes(): row for row in rows}.values()), np.bool_).reshape(-1, graph.n)


class LinearSearch:
    """Depth first, taking a vertex before leaving it out. Now and then it jumps to the node with the highest bound."""

    def __init__(self, graph: Graph, rows: Array, incumbent: Incumbent) -> None:
        self.nodes = 0
        self._w = graph.w.tolist()
        self._heaviest = max(self._w)
        self._unit = int(np.gcd.reduce(graph.w))  # a better clique is better by at least this
        self._incumbent = incumbent
        self._rows = rows
        columns = np.vstack((rows.T, np.eye(len(rows), dtype=np.bool_)))
        lists = Adjacency(np.append(0, columns.sum(axis=1).cumsum()), columns.nonzero()[1].astype(np.int32))
        w = np.array([self._scaled(each) for each in self._w])
        profit = w / HEAVIEST * (1 + _NOISE * np.random.default_rng(0).random(graph.n))
        self._packing = Packing(lists, w, np.append(profit, np.zeros(len(rows))))
        free = np.ones(len(columns), np.bool_)
        self._waiting = [Node([], 0, sum(self._w), free, free[graph.n :].copy(), slack_basis(graph.n, len(rows)))]

    def upper_bound(self) -> int:
        """On the cliques that beat the incumbent."""
        return max((node.bound for node in self._waiting), default=0)

    def share(self) -> float:
        """Of the time that it deserves: most until the root is solved, and then the more, the tighter its bound."""
        if not self.nodes:
            return _FIRST_SHARE
        gap = self.upper_bound() / max(1, self._incumbent.weight) - 1
        if 0 < gap < _BELOW_ROUNDING:
            return _LEAST_SHARE
        return min(max(1 - (max(0, gap) / _HOPELESS_GAP) ** 2, _LEAST_SHARE), 1 - _LEAST_SHARE)

    def slices(self, search: Search) -> Slices:
        waiting = self._waiting
        work = search.work
        while waiting:
            node = waiting[-1]
            patience = _MOST_WORK_PER_ROW * len(node.supply)
            while True:
                x, work = relax(self._packing, node.basis, node.free, node.supply, self._needed(node), work)
                if work > 0 or patience < 0:
                    break
                yield
                work = max(search.work, _WORK_PER_NODE)
                patience -= work
            waiting[-1:] = self._children(node, x)
            if not self.nodes:
                first_basis = _copy(node.basis)
            self.nodes += 1
            work -= _WORK_PER_NODE
            if self.nodes % _NODES_PER_DIVE == 0 and len(waiting) < _MOST_WAITING:
                shared = _copy(first_basis)  # which also sheds the rounding errors
                waiting[:] = sorted((each._replace(basis=shared) for each in waiting), key=lambda each: each.bound)

    def _children(self, node: Node, x: Array) -> list[Node]:
        clique, weight, bound, free, supply, basis = node
        more = round_off(self._packing, x, free, supply).tolist()
        self._incumbent.offer(weight + sum(self._w[v] for v in more), clique + more)
        most = tighten(self._packing, basis.prices, free, supply, self._needed(node))
        bound = min(bound, weight + most * self._heaviest // HEAVIEST // self._unit * self._unit)
        candidates = free[: len(self._w)].nonzero()[0]
        if not len(candidates):
            return []
        share = x[candidates]
        v = int(candidates[(share * (1 + _WHOLE - share) * self._packing.profit[candidates]).argmax()])
        free[v] = False
        used = self._rows[:, v]
        fitting = free.copy()
        fitting[: len(self._w)] &= ~self._rows[used].any(axis=0)
        own_basis = _copy(basis) if len(clique) * basis.inverse.nbytes < _SAVED_BYTES else basis
        with_v = Node([*clique, v], weight + self._w[v], bound, fitting, supply & ~used, own_basis)
        return [node._replace(bound=bound), with_v]

    def _needed(self, node: Node) -> int:
        """What the free vertices must add to beat the incumbent, scaled."""
        best = self._incumbent.weight
        return min(MAX_TOTAL, self._scaled(max(0, best - best % self._unit + self._unit - node.weight)))

    def _scaled(self, weight: int) -> int:
        return -(-weight * HEAVIEST // self._heaviest)


def _copy(basis: Basis) -> Basis:
    return Basis(*(each.copy() for each in basis))
