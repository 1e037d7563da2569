"""Graphs and weights as people hold them."""

import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from wclique import Graph, InputError, InputWarning, estimate, solve, solve_all

pytestmark = pytest.mark.filterwarnings("error")
PATH = np.array([[0, 1, 0], [1, 0, 1], [0, 1, 0]])
EDGES = pd.DataFrame({"source": [0, 1], "target": [1, 2]})


@pytest.mark.parametrize(
    "thing",
    [
        EDGES,
        EDGES.to_numpy().tolist(),
        PATH,
        PATH.tolist(),
        sparse.csr_array(PATH),
        pd.DataFrame(PATH),
        nx.path_graph(3),
    ],
)
@pytest.mark.parametrize(
    "weights",
    [[1, 2.5, 4], np.array([1, 2.5, 4]), {2: 4, 1: 2.5}, pd.Series([4, 1, 2.5], index=[2, 0, 1], dtype="float32")],
)
def test_each_graph_with_each_kind_of_weights(thing, weights):
    graph = Graph(thing, weights=weights)
    assert graph.weights == {0: 1, 1: 2.5, 2: 4}
    assert set(map(frozenset, graph.edges)) == {frozenset((0, 1)), frozenset((1, 2))}
    assert solve(thing, weights=weights).weight == solve_all(thing, weights=weights)[0].weight == 6.5


def test_a_table_of_edges_keeps_whole_labels():
    table = pd.DataFrame({"Weight": [0.5, 2.0], "kind": ["x", "y"], "To": [2, 3], "From": [1, 2], "cost": [7, 8]})
    graph = Graph(table)
    assert graph.edge_weights == {(1, 2): 0.5, (2, 3): 2} and {type(label) for label in graph.labels} == {int}
    assert solve(table, weight="cost", problem="edge-clique").weight == 8
    with pytest.warns(InputWarning, match="'r' for weights"):
        assert Graph(pd.DataFrame({"a": ["x"], "b": ["y"], "r": [0.5]})).edge_weights == {("x", "y"): 0.5}


def test_a_matrix_from_read_csv_with_its_rows_in_another_order():
    table = pd.read_csv(io.StringIO(",1,2,3\n3,0,1,0\n1,0,1,0\n2,1,0,1\n"), index_col=0)
    assert Graph(table).edges == [(1, 2), (2, 3)]


def test_networkx_graphs_and_their_edges():
    G = nx.Graph([("NY", "LA"), ("LA", "SF")])
    assert Graph(G).edges == [("NY", "LA"), ("LA", "SF")]
    assert Graph(nx.grid_2d_graph(2, 2)).labels == ((0, 0), (0, 1), (1, 0), (1, 1))
    nx.set_node_attributes(G, {"NY": 5, "LA": 1, "SF": 2}, "score")
    assert solve(G, weight="score").weight == 6 and estimate(G, weight="score").exact
    multi = nx.MultiGraph([(1, 2), (1, 2), (2, 3)])
    for edges in (multi.edges, multi.edges(), multi.edges(keys=True, data=True), multi.edges(data=True)):
        assert Graph(edges).edge_weights == {(1, 2): 1, (2, 3): 1} and solve(edges).weight == 2


@pytest.mark.parametrize("name", ["Weight", "WEIGHT", "wieght", "weights"])
def test_a_misspelled_attribute_is_noticed(name):
    G = nx.path_graph(2)
    nx.set_node_attributes(G, 5, name)
    with pytest.warns(InputWarning, match=f"weight='{name}'"):
        solve(G)
    with pytest.warns(InputWarning, match="no node has the attribute 'score'"):
        Graph.from_networkx(G, "score")
    with pytest.raises(InputError, match=f"no node or edge has the attribute 'scor'.*{name}"):
        solve(G, weight="scor")


@pytest.mark.parametrize("kind", [np.array, sparse.coo_array])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_a_matrix_may_be_symmetric_up_to_rounding(kind, dtype):
    matrix = (PATH * 0.3).astype(dtype)
    matrix[0, 1] = np.nextafter(matrix[0, 1], dtype(1))
    assert Graph(kind(matrix)).edge_weights == {(0, 1): 0.3, (1, 2): 0.3}
    matrix[0, 1] = 0.3001
    with pytest.raises(InputError, match="not symmetric"):
        solve(kind(matrix))


def test_a_large_entry_excuses_no_missing_mirror():
    with pytest.raises(InputError, match="row 0, column 2"):
        Graph(np.array([[0, 1e7, 3], [1e7, 0, 0], [0, 0, 0]], np.float32))


def test_the_keys_of_a_multigraph_are_no_weights():
    multi = nx.MultiGraph([(1, 2), (1, 2), (2, 3)])
    table = nx.to_pandas_edgelist(multi, edge_key="key")
    for edges in list(multi.edges), list(multi.edges(keys=True, data=True)), table:
        assert Graph(edges).edge_weights == {(1, 2): 1, (2, 3): 1}
    assert Graph([(1, 2, 0), (2, 3, 0)]).edge_weights == {(1, 2): 0, (2, 3): 0}


def test_few_rows_are_edges_unless_they_look_like_a_matrix():
    assert Graph([[0, 1], [2, 0]]).m == Graph(np.array([[0, 1], [1, 2]])).m == 2
    assert Graph([[1, 2], [2, 1]]).labels == (1, 2)
    assert Graph([[1, 2, 5], [2, 3, 6], [1, 3, 7]]).edge_weights[1, 3] == 7
    assert Graph([[0, 0], [0, 0]]).n == 2
    assert Graph((1 - np.eye(5)).tolist()).m == 10


@pytest.mark.parametrize(
    ("thing", "settings", "words"),
    [
        ([(1, float("nan"))], {}, "missing value"),
        ([(1, None)], {}, "missing value"),
        ([(1, pd.NA)], {}, "missing value"),
        (nx.Graph([(1, np.nan)]), {}, "missing value"),
        (pd.DataFrame({"u": [1, 2, 3], "v": [2, None, 1]}), {}, "row 1 has no vertex in the column 'v'"),
        (pd.DataFrame(np.ones((4, 4)), columns=list("abcd")), {}, "same labels"),
        (EDGES, {"weight": "score"}, "no column 'score'"),
        (EDGES, {"weights": [1, 2]}, "vertices 0 to 1, and the edges have 2"),
        (EDGES, {"weights": pd.Series([1, 2], index=[0, 0])}, "0 twice"),
        (EDGES, {"weights": pd.Series([1, None, 2])}, "vertex 1 is nan"),
        ([("a", "b")], {"weights": pd.Series([1, 2])}, "set_index"),
        (PATH, {"weights": [1, 2]}, "2 weights for 3 vertices"),
        (PATH, {"weights": {"a": 1}}, "'a' is not a vertex"),
        (PATH, {"weights": PATH}, "one dimension"),
        (PATH, {"weight": "score"}, "this is neither"),
        (PATH, {"weight": [1, 2, 3]}, "use weights"),
    ],
)
def test_refusals_name_the_cause(thing, settings, words):
    with pytest.raises(InputError, match=words):
        solve(thing, **settings)


def test_what_may_be_meant_as_a_weight_is_not_passed_over_in_silence():
    edges = pd.DataFrame({"source": list("abc"), "target": list("bcd")})
    with pytest.warns(InputWarning, match="'d ', and the edges 'd'"):
        Graph(edges, weights={"a": 3, "b": 3, "c": 5, "d ": 9})
    with pytest.warns(InputWarning, match="took the column 'score'"):
        assert solve(edges.assign(score=[9, 1, 1]), problem="edge-clique").weight == 9
    scored = nx.path_graph(3)
    nx.set_node_attributes(scored, 7, "score")
    with pytest.warns(InputWarning, match="pass weight='score'"):
        solve(scored)
