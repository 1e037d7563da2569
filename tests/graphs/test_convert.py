import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from wclique import InputError
from wclique.graphs.objects import as_graph

PATH = np.array([[0, 1, 0], [1, 0, 1], [0, 1, 0]])


@pytest.mark.parametrize("kind", [np.array, sparse.csr_array, sparse.coo_matrix, sparse.lil_array, sparse.dia_array])
@pytest.mark.parametrize("factor", [1, 3, 0.1, np.float32(0.1)])
def test_matrices(kind, factor):
    graph = as_graph(kind(PATH.astype(type(factor)) * factor))
    assert graph.edge_weights == dict.fromkeys([(0, 1), (1, 2)], float(str(factor)))
    assert (graph.exact_edge_weights is None) == (factor == 1)


def test_a_sparse_matrix_stays_sparse_and_unchanged():
    matrix = sparse.coo_array(([1, 1, 2, 0], ([5, 5, 9, 1], [9, 9, 5, 2])), shape=(10**6, 10**6))
    assert as_graph(matrix).edge_weights == {(5, 9): 2}
    assert matrix.data.tolist() == [1, 1, 2, 0]


@pytest.mark.parametrize("kind", [np.array, sparse.csr_array, pd.DataFrame, np.ndarray.tolist])
@pytest.mark.parametrize("diagonal", [1, np.nan, np.inf])
def test_the_diagonal_is_no_edge_whatever_it_holds(kind, diagonal):
    graph = as_graph(kind(np.where(np.eye(3), diagonal, PATH)))
    assert (graph.edges, graph.loops, graph.exact_edge_weights) == ([(0, 1), (1, 2)], [], None)


def test_edges_in_any_collection():
    G = nx.path_graph(3)
    for edges in [(0, 1), (1, 2)], [[0, 1], [1, 2]], iter(G.edges), G.edges, G.edges(data=True):
        assert as_graph(edges).edges == [(0, 1), (1, 2)]


def test_a_multigraph_with_numpy_weights():
    G = nx.MultiGraph([((0, 0), "b"), ("b", (0, 0))])
    nx.set_node_attributes(G, {(0, 0): np.float32(0.1), "b": np.int8(2)}, "weight")
    graph = as_graph(G)
    assert (graph.m, graph.weight(G), G.number_of_edges()) == (1, 2.1, 2)


@pytest.mark.parametrize(
    ("thing", "words"),
    [
        (np.triu(PATH), "np.maximum"),
        (sparse.csr_array([[0, 1], [2, 0]]), "not symmetric"),
        (nx.DiGraph([(1, 2)]), "to_undirected"),
        (np.zeros((5, 2)), r"wclique.Graph\(A\)"),
        (PATH * np.nan, "nan"),
        (PATH * 1j, "real numbers"),
        (np.triu(PATH).tolist(), "not symmetric"),
        ({1: [2]}, "dict"),
        (7, "not int"),
    ],
)
def test_refusals_say_what_to_do(thing, words):
    with pytest.raises(InputError, match=words):
        as_graph(thing)
