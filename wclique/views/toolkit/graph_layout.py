"""Where the vertices of a graph go."""

from weakref import WeakKeyDictionary

import numpy as np

from wclique._base.arrays import Array
from wclique.graphs.graph import Graph

MAX_DRAWN = 40  # vertices, each with its name
MAX_LABELED = 16  # and with its weight too
_MOST_DENSITY_FOR_FORCES = 0.2
_SPREADING_ROUNDS = 150
_force_layouts: WeakKeyDictionary[Graph, Array] = WeakKeyDictionary()


def is_circular(graph: Graph) -> bool:
    """A force layout piles up the vertices of a dense graph, and hides edges behind vertices."""
    return graph.n <= MAX_LABELED or graph.density > _MOST_DENSITY_FOR_FORCES


def unit_positions(graph: Graph) -> Array:
    """Positions in [-1, 1]², which depend on the graph alone."""
    if is_circular(graph):
        angles = np.pi / 2 - 2 * np.pi * np.arange(graph.n) / max(1, graph.n)
        return np.column_stack((np.cos(angles), np.sin(angles)))
    if graph not in _force_layouts:
        _force_layouts[graph] = _spread_out(_by_forces(graph))
    return _force_layouts[graph]


def _by_forces(graph: Graph) -> Array:
    import networkx as nx

    tails, heads, _ = graph.edge_arrays()
    plain = nx.empty_graph(graph.n)
    plain.add_edges_from(zip(tails, heads, strict=True))
    points = np.array(list(nx.spring_layout(plain, seed=1).values()))
    return 2 * (points - points.min(axis=0)) / np.ptp(points, axis=0) - 1


def _spread_out(points: Array) -> Array:
    """Push apart whatever overlaps."""
    wanted_distance = 1.6 / len(points) ** 0.5
    for _ in range(_SPREADING_ROUNDS):
        offsets = points[:, None] - points
        distances = np.hypot(offsets[..., 0], offsets[..., 1]) + 1e-9
        overlap = np.maximum(0, wanted_distance - distances) / distances
        points = np.clip(points + 0.3 * (offsets * overlap[..., None]).sum(axis=1), -1, 1)
    return points
