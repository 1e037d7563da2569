"""Random graphs as networkx, pandas, NumPy and SciPy write them come back the same, or are refused."""

import csv
import json
import random
from functools import partial

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io

from wclique import InputError, read

pytestmark = pytest.mark.filterwarnings("ignore::wclique.errors.InputWarning", "ignore::UserWarning")
NAMES = ["ash", "birch", "cedar", "elm", "fir", "oak", "pine", "yew", "lärk", "Teak", "palm", "fig", "box", "bay"]
NUMBERED = {"from 0": range(14), "from 1": range(1, 15), "far apart": range(100, 1500, 100)}
LABELS = NUMBERED | {"words": NAMES, "with blanks": [f"{name} {name[::-1]}" for name in NAMES]}
WEIGHTS = {
    "none": None,
    "whole": lambda rng: rng.randint(1, 9),
    "float": lambda rng: rng.uniform(-1, 1) * 10 ** rng.randint(-5, 2),
}


def random_graph(rng, labels, weight):
    n = rng.randint(3, 14)
    names = list(labels[:n])
    if rng.random() < 0.5:
        rng.shuffle(names)
    G = nx.gnm_random_graph(n, rng.randint(n, n * (n - 1) // 2), seed=rng.randrange(10**6))
    G = nx.relabel_nodes(G, dict(enumerate(names)))
    if weight:
        nx.set_edge_attributes(G, {edge: weight(rng) for edge in G.edges}, "weight")
    return G


def as_json(convert):
    return lambda G, path: path.write_text(json.dumps(convert(G)))


def printed(convert):
    return lambda G, path: path.write_text(convert(G), encoding="utf-8")


def edge_rows(G):
    return [(u, v, *data.values()) for u, v, data in G.edges(data=True)]


def frame(make, **options):
    return lambda G, path: make(G).to_csv(path, **options)


def unnamed(G):
    return pd.DataFrame(edge_rows(G))


def named(*names):
    return lambda G: unnamed(G).rename(columns=dict(enumerate([*names, "weight"])))


def market(convert, **options):
    def write(G, path):
        with path.open("wb") as stream:
            scipy.io.mmwrite(stream, convert(G), **options)

    return write


def saved(**options):
    return lambda G, path: np.savetxt(path, nx.to_numpy_array(G), **options)


# For each writer: its suffix, and what its file keeps of the labels, the lone vertices and the edge weights.
ALL = {"labels", "lone", "weights"}
EDGES = {"labels", "weights"}
ENTRIES = {"lone", "weights"}
WRITERS = {
    "graphml": (nx.write_graphml, ".graphml", ALL),
    "graphml, named keys": (partial(nx.write_graphml, named_key_ids=True, prettyprint=False), ".xml", ALL),
    "gexf": (nx.write_gexf, ".gexf", ALL),
    "gexf 1.1": (partial(nx.write_gexf, version="1.1draft"), ".gexf", ALL),
    "gml": (nx.write_gml, ".gml", ALL),
    "pajek": (nx.write_pajek, ".net", ALL),
    "node-link": (as_json(partial(nx.node_link_data, edges="edges")), ".json", ALL),
    "node-link, links": (as_json(partial(nx.node_link_data, edges="links")), ".json", ALL),
    "cytoscape": (as_json(nx.cytoscape_data), ".cyjs", ALL),
    "graph6": (lambda G, path: path.write_bytes(nx.to_graph6_bytes(in_order(G))), ".g6", {"lone"}),
    "graph6, bare": (lambda G, path: path.write_bytes(nx.to_graph6_bytes(in_order(G), header=False)), ".g6", {"lone"}),
    "sparse6": (lambda G, path: nx.write_sparse6(in_order(G), path), ".s6", {"lone"}),
    "sparse6, bare": (lambda G, path: nx.write_sparse6(in_order(G), path, header=False), ".s6", {"lone"}),
    "adjlist": (nx.write_adjlist, ".adjlist", {"labels", "lone"}),
    "adjlist, commas": (partial(nx.write_adjlist, delimiter=","), ".adjlist", {"labels", "lone"}),
    "adjlist, tabs": (partial(nx.write_adjlist, delimiter="\t"), ".adjlist", {"labels", "lone"}),
    "adjlist, bare": (printed(lambda G: "\n".join(nx.generate_adjlist(G))), ".txt", {"labels", "lone"}),
    "multiline adjlist": (nx.write_multiline_adjlist, ".adjlist", ALL),
    "edgelist": (nx.write_edgelist, ".edgelist", EDGES),
    "edgelist, no data": (partial(nx.write_edgelist, data=False), ".edgelist", {"labels"}),
    "edgelist, commas": (partial(nx.write_edgelist, delimiter=","), ".csv", EDGES),
    "weighted edgelist": (nx.write_weighted_edgelist, ".edgelist", EDGES),
    "weighted edgelist, tabs": (partial(nx.write_weighted_edgelist, delimiter="\t"), ".tsv", EDGES),
    "printed view": (printed(lambda G: str(G.edges(data=True))), ".txt", EDGES),
    "printed rows": (printed(lambda G: "\n".join(map(str, edge_rows(G)))), ".txt", EDGES),
    "pandas": (frame(nx.to_pandas_edgelist), ".csv", EDGES),
    "pandas, no index": (frame(nx.to_pandas_edgelist, index=False), ".csv", EDGES),
    "pandas, no header": (frame(nx.to_pandas_edgelist, header=False), ".csv", EDGES),
    "pandas, for R": (frame(nx.to_pandas_edgelist, index_label=False), ".csv", EDGES),
    "pandas, European": (frame(nx.to_pandas_edgelist, sep=";", decimal=","), ".csv", EDGES),
    "pandas, quoted": (frame(nx.to_pandas_edgelist, sep=" ", quoting=csv.QUOTE_NONNUMERIC), ".txt", EDGES),
    "pandas, unnamed": (frame(unnamed), ".csv", EDGES),
    "pandas, u and v": (frame(named("u", "v"), sep="\t"), ".tsv", EDGES),
    "pandas, other names": (frame(named("person", "friend")), ".csv", EDGES),
    "pandas, id": (frame(named("person", "friend"), index_label="id"), ".csv", EDGES),
    "pandas matrix": (frame(nx.to_pandas_adjacency), ".csv", ALL),
    "pandas matrix, no index": (frame(nx.to_pandas_adjacency, index=False), ".csv", ALL),
    "pandas matrix, no header": (frame(nx.to_pandas_adjacency, header=False), ".csv", ALL),
    "pandas matrix, for R": (frame(nx.to_pandas_adjacency, index_label=False, sep="\t"), ".tsv", ALL),
    "savetxt": (saved(), ".txt", ENTRIES),
    "savetxt, commas": (saved(fmt="%.17g", delimiter=","), ".csv", ENTRIES),
    "mmwrite": (market(nx.to_scipy_sparse_array), ".mtx", ENTRIES),
    "mmwrite, general": (market(nx.to_scipy_sparse_array, symmetry="general"), ".mtx", ENTRIES),
    "mmwrite, pattern": (market(nx.to_scipy_sparse_array, field="pattern"), ".mtx", {"lone"}),
    "mmwrite, dense": (market(nx.to_numpy_array), ".mtx", ENTRIES),
}
# With numbered vertices, their row numbers may be vertices too.
AMBIGUOUS = ("pandas, no header", "pandas, id")


def in_order(G):
    return nx.convert_node_labels_to_integers(G)


def is_same(graph, G, kept):
    if "lone" not in kept:
        G = G.edge_subgraph(G.edges)
    if graph.n != len(G):
        return False
    names = dict(zip(graph.labels, map(str, graph.labels if "labels" in kept else G), strict=True))
    found = {frozenset((names[u], names[v])): weight for (u, v), weight in graph.edge_weights.items()}
    expected = {
        frozenset((str(u), str(v))): weight if "weights" in kept else 1
        for u, v, weight in G.edges(data="weight", default=1)
    }
    return set(names.values()) == set(map(str, G)) and found == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize("name", WRITERS)
def test_the_same_graph_or_a_refusal(tmp_path, name, rounds=2):
    write, suffix, kept = WRITERS[name]
    rng = random.Random(name)
    refused = 0
    cases = [(labels, weight) for labels in LABELS for weight in WEIGHTS] * rounds
    for labels, weight in cases:
        G = random_graph(rng, LABELS[labels], WEIGHTS[weight])
        path = tmp_path / f"graph{rng.choice([suffix, ''])}"
        write(G, path)
        try:
            graph = read(path)
        except InputError as error:
            if name not in AMBIGUOUS:
                refused += labels != "with blanks"
                continue
            assert "--columns" in str(error)
            graph = read(path, columns=(2, 3) if weight == "none" else (2, 3, 4))
        assert is_same(graph, G, kept), path.read_text(encoding="utf-8")
    assert refused <= len(cases) * 0.1
