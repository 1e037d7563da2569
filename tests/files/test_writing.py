import io
from decimal import Decimal
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wclique import Graph, InputError, read
from wclique.files.writing import write

NUMBERS = st.integers(-(2**55), 2**55) | st.decimals(-1000, 1000, places=9)
XML_TEXT = st.text(st.characters(exclude_categories=["Cc", "Cs", "Cn"]) | st.sampled_from('\n\r\t"<&')).map(
    "x{}".format
)


@st.composite
def labeled_graphs(draw, labels):
    vertices = draw(st.lists(labels, unique=True, max_size=6))
    edges = [pair for pair in combinations(vertices, 2) if draw(st.booleans())]
    if draw(st.booleans()):
        edges = [(u, v, draw(NUMBERS)) for u, v in edges]
    return Graph(edges, weights={v: draw(st.just(0) | NUMBERS) for v in vertices})


def contents(graph):
    weights = dict(zip(graph.labels, map(graph.exact_weights.exact, graph.w), strict=True))
    return weights, {frozenset(edge): weight for edge, weight in graph.edge_weights.items()}


def round_trip(graph, format):
    stream = io.BytesIO()
    write(graph, stream, format=format)
    return read(io.BytesIO(stream.getvalue()))


@given(labeled_graphs(st.integers(1, 4)) | labeled_graphs(st.integers() | st.text()))
def test_dimacs_round_trip(graph):
    assert contents(round_trip(graph, "dimacs")) == contents(graph)


@given(labeled_graphs(st.integers(0, 9)) | labeled_graphs(XML_TEXT))
def test_graphml_round_trip(graph):
    assert contents(round_trip(graph, "graphml")) == contents(graph)


@pytest.mark.parametrize("name", ["g.clq", "g.clq.gz", "g.graphml.bz2", "g.GraphML.xz"])
def test_the_name_chooses_format_and_compression(tmp_path, name):
    graph = Graph([("a", "b", 0.5)], weights={"a": Decimal("0.123456789012345678"), "c": 2})
    write(graph, tmp_path / name)
    assert contents(read(tmp_path / name)) == contents(graph)
    assert (tmp_path / name).read_bytes().startswith((b"p edge", b"<?xml")) == name.endswith(".clq")


@pytest.mark.parametrize("format", ["dimacs", "graphml"])
def test_written_zeros_are_not_placeholders(format):
    assert round_trip(Graph([(1, 2, 5)], weights={1: 0, 2: 0}), format).weights == {1: 0, 2: 0}


def test_networkx_reads_the_graphml(tmp_path):
    write(Graph([("a", "b", 0.5)], weights={"a": 3}), tmp_path / "g.graphml")
    G = nx.read_graphml(tmp_path / "g.graphml")
    assert (G.nodes["a"]["weight"], G.edges["a", "b"]["weight"]) == (3, 0.5)


@pytest.mark.parametrize(
    ("edge", "name", "words"),
    [(("a", "\0"), "g.graphml", "XML"), ((1, "1"), "g.graphml", "both"), ((1, 2), "g.csv", "format")],
)
def test_a_failed_write_leaves_the_old_file(file, edge, name, words):
    path = file("", name)
    write([(1, 2)], path, format="graphml")
    old = path.read_text()
    with pytest.raises(InputError, match=words):
        write([edge], path)
    assert (path.read_text(), list(path.parent.iterdir())) == (old, [path])


@pytest.mark.parametrize("name", ["g.txt", "g.clq.gz", "g.graphml", "g.xml.xz"])
def test_only_our_own_files_are_replaced(file, name):
    path = file("p edge 1 0\nc my notes\n", name)
    with pytest.raises(InputError, match="not written by wclique"):
        write([(1, 2)], path)
    assert path.read_text() == "p edge 1 0\nc my notes\n"
    path.unlink()
    write([(1, 2)], path)
    write([(1, 2), (2, 3)], path)
    assert read(path).m == 2


@pytest.mark.parametrize("format", ["dimacs", "graphml"])
@pytest.mark.parametrize("edges", [[("a", "b"), ("b", "b")], [("a", "b", 2), ("b", "b", 3)]])
def test_loops_are_written(format, edges):
    assert round_trip(Graph(edges), format).loops == ["b"]
