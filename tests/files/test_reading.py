import gzip
import io
import json
import random
import shlex
import warnings
import zipfile
from pathlib import Path

import networkx as nx
import openpyxl
import pytest

from tests.support import SHARED, known_rows, missing, python
from wclique import InputError, InputWarning, read, solve
from wclique.files import source
from wclique.files.formats import FORMATS

PAW = {(1, 2), (1, 3), (2, 3), (3, 4)}
WEIGHTS = {1: 5, 2: 7, 3: 2, 4: 11}
PREAMBLE = b"p edge 4 4\nn 1 5\nn 2 7\nn 3 2\nn 4 11\n"
BANNER = "%%MatrixMarket matrix "
GRAPHML = (
    '<graphml><key id="w" for="node" attr.name="Weight" attr.type="double"><default>5</default></key>'
    '<graph edgedefault="undirected"><node id="1"/>'
    + "".join(f'<node id="{v}"><data key="w">{WEIGHTS[v]}</data></node>' for v in (2, 3, 4))
    + "".join(f'<edge source="{u}" target="{v}"/>' for u, v in sorted(PAW))
    + "</graph></graphml>"
)
GML = (
    "graph [\n"
    + "".join(f'node [ id {v + 10} label "{v}" weight {w}0e-1 ]\n' for v, w in WEIGHTS.items())
    + "".join(f"edge [ source {u + 10} target {v + 10} ]\n" for u, v in [*sorted(PAW), (2, 1)])
    + "]"
)
JSON = json.dumps(
    {
        "nodes": [{"id": v, "weight": w} for v, w in WEIGHTS.items()],
        "edges": [{"source": u, "target": v} for u, v in sorted(PAW)],
    }
)


def workbook(**sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


WEIGHTED = [
    ("dimacs", PREAMBLE + b"e 1 2\ne 1 3\ne 2 3\ne 3 4\n"),
    ("dimacs-binary", b"%d\n" % len(PREAMBLE) + PREAMBLE + b"\x00\x80\xc0\x20"),
    ("metis", "% paw\n4 4 10\n5 2 3\n7 1 3\n2 1 2 4\n11 3\n"),
    ("metis", "4 4 111\n0 5 2 8 3 8\n0 7 1 8 3 8\n0 2 1 8 2 8 4 6\n0 11 3 6"),
    ("graphml", GRAPHML),
    ("gml", GML),
    ("json", JSON),
]
UNWEIGHTED = [
    ("metis", "4 4\n2 3\n1 3\n1 2 4\n3\n"),
    ("matrix-market", BANNER + "coordinate pattern symmetric\n% paw\n4 4 4\n2 1\n3 1\n3 2\n4 3\n"),
    ("matrix-market", BANNER + "coordinate real symmetric\n4 4 4\n2 1 -1\n3 1 2e0\n3 2 .5\n4 3 1.25\n"),
    ("matrix-market", BANNER + "array integer symmetric\n4 4\n" + "\n".join("0110010010")),
    ("pajek", "*Network paw\n*Vertices 4\n*Arcs\n*Edges\n1 2\n1 3\n*Edgeslist\n3 2 4\n"),
    ("edges", "# paw\n1 2\n1\t3\n\n2  3\n3 4"),
    ("edges", "1 2 {}\n1 3 {}\n2 3 {'weight': 2, 'color': 'red'}\n3 4 {}\n"),
    ("edges", "1 2 0,5\n1 3 1,5\n2 3 2\n3 4 ２,２５\n"),
    ("edges", 'sep=|\nA paw\n\nTO|Weight|From\n"2" |1|1\n3|1|1\n3|1|2\n4|1|3\n'),
    ("edges", ",source,target\n0,1,2\n1,1,3\n2,2,3\n3,3,4\n"),
    ("edges", "node1,node2\n1,2\n1,3\n2,3\n3,4\n"),
    ("edges", workbook(Sheet1=[["A paw"], [], [None, "From", "To"], *([None, u, float(v)] for u, v in PAW)])),
    ("matrix", "0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0\n"),
    ("matrix", "A paw;;;;\n;1;2;3;4\n2;1;;1;\n1;;1;1;\n3;1;1;;0,5\n4;;;0,5;\n"),
    ("matrix", "id,1,2,3,4\n1,0,1,1,0\n2,1,0,1,0\n3,1,1,0,1\n4,0,0,1,0\n"),
    ("matrix", "0,1,2,3,4\n1,0,1,1,0\n2,1,0,1,0\n3,1,1,0,1\n4,0,0,1,0\n"),
    ("edges", "```csv\n1,2\n1,3\n2,3\n3,4\n```\n"),
    ("matrix", "1,2,3,4\n0,1,1,0\n1,0,1,0\n1,1,0,1\n0,0,1,0\n"),
]
BIDS = "% three bids\ngoods 3\nbids 3\ndummy 1\n\n0 0.1 0 3 #\n1 0.2 1 #\n2 0.25 1 2 3 #\n"
PEOPLE = 'source,target\nÅsa,007\n007,"Lee, B."\n'


def pairs(graph):
    return {tuple(sorted(edge)) for edge in graph.edges}


def one_warning(words, *arguments, **options):
    with pytest.warns(InputWarning, match=words) as caught:
        graph = read(*arguments, **options)
    assert len(caught) == 1
    return graph


@pytest.mark.parametrize("index", range(len(WEIGHTED + UNWEIGHTED)))
def test_forms_of_one_graph(file, index):
    format, content = (WEIGHTED + UNWEIGHTED)[index]
    path = file(content, "graph")
    for graph in read(path), read(path, format=format), read(io.BytesIO(gzip.compress(path.read_bytes()))):
        assert pairs(graph) == PAW
        assert graph.weights == (WEIGHTS if index < len(WEIGHTED) else dict.fromkeys(WEIGHTS, 1))


@pytest.mark.parametrize("writer", [nx.write_graphml, nx.write_gml, nx.write_pajek])
def test_files_of_networkx(tmp_path, writer):
    G = nx.Graph([("São Paulo", "007", {"weight": 0.25})])
    nx.set_node_attributes(G, {"São Paulo": "0.1", "007": "3"}, "weight")
    writer(G, tmp_path / "graph")
    graph = read(tmp_path / "graph")
    assert (graph.weights, graph.edge_weights) == ({"São Paulo": 0.1, "007": 3}, {("São Paulo", "007"): 0.25})


def test_bids_that_share_a_dummy_good_conflict(file):
    graph = read(file(BIDS, "bids.txt"))
    assert (pairs(graph), graph.weight([0, 1])) == ({(0, 1)}, 0.3)


def test_a_blank_metis_line_is_a_lone_vertex(file):
    graph = read(file("3 1\n3\n\n1\n", "g.graph"))
    assert (graph.n, graph.edges) == (3, [(1, 3)])


@pytest.mark.parametrize("content", ["0 1\n1 2\n", "0 1 2\n1 2 3\n2 3 4\n", "1 2 3\n2 3 1\n3 4 5\n", "3 2\n1 2\n3 4\n"])
def test_small_edge_lists_that_resemble_other_formats(file, content):
    assert pairs(read(file(content, "g.txt"))) == {
        tuple(sorted(map(int, line.split()[:2]))) for line in content.splitlines()
    }


def test_one_padded_label_keeps_all_as_text(file):
    assert read(file("1,2\n2,007\n", "g.csv")).labels == ("1", "2", "007")


@pytest.mark.parametrize("form", ["{} {}", "{},{},{}.5", "{}\t{}\t{}", "{}000000000;{}000000000"])
def test_the_scanner_agrees_with_the_table_reader(file, form, monkeypatch):
    text = "# generated\n" + "\n".join(form.format(v // 2, v * 7 % 9001 + 9001, v % 5) for v in range(2, 9001))
    with monkeypatch.context() as patch:
        patch.setattr("wclique.files.edge_list.read_table", None)
        fast = read(file(text, "g.txt"))
    monkeypatch.setattr("wclique.files.edge_list._scan", lambda source: None)
    slow = read(file(text, "g.txt"))
    assert (fast.m, fast.labels, fast.edge_weights) == (8999, slow.labels, slow.edge_weights)


@pytest.mark.parametrize(
    ("content", "words", "m"),
    [
        ("a,b\nb,c\nTotal,2\n", "footer", 2),
        ("from,to\n", "empty", 0),
        ('a,"b\nc"\n', "line break", 1),
        ("Ann,Bo\nann,Bo\n", "different vertices", 2),
        ("p edge 3 1\ne 1 2\ne 2 3\n", "announces 1 edges", 2),
    ],
)
def test_what_is_assumed_gets_one_warning(file, content, words, m):
    assert one_warning(words, file(content, "g.txt")).m == m


@pytest.mark.parametrize(
    ("content", "name", "words"),
    [
        ("a,b\nb,c\nc", "g.csv", "line 3: an edge needs two names"),
        ("source,target\na,Lee, B.\n", "g.csv", "line 2: 3 fields"),
        ('a,b\nb,"c\nc,d\n', "g.csv", "line 2: a quotation mark"),
        ("1 2 3\n2 3\n3 1 2 4\n", "g.txt", "line 2: 2 fields"),
        ("Source,Target,Type\na,b,Directed\n", "g.csv", "directed"),
        ("0 1 1\n0 0 1\n0 0 0\n", "g.txt", "not symmetric"),
        ("0 1 1 0\n1 0 1 0\n1 1 0 1\n", "g.txt", "square"),
        (",a,b\na,0,1\nc,1,0\n", "g.csv", "line 3: .* no such column"),
        ("3 2\n2\n1 3\n1\n", "g.graph", "symmetric"),
        ("3 1\n2\n9\n\n", "g.graph", "line 3: vertex 9 is outside"),
        ("3000000000 1\n2\n1\n", "g.graph", "limit"),
        (BANNER + "coordinate pattern general\n2 2 1\n1 2\n", "g", "not symmetric"),
        (BANNER + "coordinate pattern symmetric\n3 3 2\n2 1\n", "g", "announces 2 entries"),
        (BANNER + "coordinate pattern general\n2 3 0\n", "g", "square"),
        (BANNER + "array real general\n900000 900000\n", "g", "limit"),
        (WEIGHTED[1][1][:-1], "g.b", "bytes of edges"),
        (BIDS[:-3], "g", "line 8: a bid is"),
        (GRAPHML.replace("undirected", "directed"), "g", "directed"),
        (GRAPHML.replace('target="4"', 'target="9"'), "g", "'9', which is not among the vertices"),
        ('<?xml version="1.0"?><!DOCTYPE g [<!ENTITY a "b">]>' + GRAPHML, "g", "entities"),
        (GML.replace("graph [", "graph [ directed 1"), "g", "directed"),
        (JSON.replace('"weight": 7', '"weight": NaN'), "g", "not a number"),
        ("[" * 100_000, "g", "expected pairs"),
        ("*Vertices 2\n*Arcs\n1 2\n", "g", "directed"),
        ("*Vertices 9000000000\n", "g", "limit"),
        (b"\xd0\xcf\x11\xe0", "g.xls", "xlsx"),
    ],
    ids=range(26),
)
def test_errors_name_the_cause(file, content, name, words):
    with pytest.raises(InputError, match=words):
        read(file(content, name))


def test_a_workbook_is_measured_before_it_is_unpacked(file, monkeypatch):
    path = file(workbook(edges=[[1, 2]]), "g.xlsx")
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding.xml", " " * 2_000_000)
    monkeypatch.setattr(source, "MAX_BYTES", 1_000_000)
    with pytest.raises(InputError, match="limit"):
        read(path)


@pytest.mark.parametrize(
    "table",
    [
        'Åsa,1.5\n007,2\n"Lee, B.",3\n',
        "Staff;\n\nWho;Score\n A\u030asa ;1,5\n007;2\nLee, B.;3\n",
        "WEIGHT\tage\tname\n1.5\t30\tÅsa\n2\t31\t007\n3\t32\tLee, B.\n",
        workbook(edges=[["a", "b"]], weights=[["id", "weight"], ["Åsa", 1.5], ["007", 2], ["Lee, B.", 3]]),
    ],
    ids=range(4),
)
def test_tables_of_weights(file, table):
    graph = read(file(PEOPLE, "g.csv"), vertex_weights=file(table, "w"))
    assert graph.weights == {"Åsa": 1.5, "007": 2, "Lee, B.": 3}


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("Asa;1\n007;2\nLee, B.;3\n", "line 1: 'Asa' .* did you mean 'Åsa'"),
        ("Åsa;1\n7;2\nLee, B.;3\n", "did you mean '007'"),
        ("Åsa;1\n007;2\nLi;3\n", "'Lee, B.' has no weight"),
        ("Åsa;1\n007;2\nÅsa;3\n", "another weight in line 1"),
        ("Åsa;1.250\n007;2\n", "could be"),
        ("Åsa;high\n007;2\n", "line 1: .* not a number"),
        ("id,weight\nÅsa,1,5\n", "line 2: 3 fields"),
        ("id,age,score\nÅsa,1,5\n", "which column"),
    ],
)
def test_faulty_tables_of_weights(file, table, words):
    with pytest.raises(InputError, match=words):
        read(file(PEOPLE, "g.csv"), vertex_weights=file(table, "w.csv"))


def test_only_an_edge_list_gains_vertices_from_its_weights(file):
    table = file("1,3\n2,4\n9,20\n", "w.csv")
    assert one_warning("lone", file("1,2", "g.csv"), vertex_weights=table).weights == {1: 3, 2: 4, 9: 20}
    with pytest.raises(InputError, match="'9' is not a vertex"):
        read(file("p edge 2 1\ne 1 2"), vertex_weights=table)


def test_vertices_that_the_table_omits(file):
    graph = one_warning("weigh 1", file("1,2", "g.csv"), vertex_weights=file("2,0.5", "w.csv"))
    assert graph.weights == {1: 1, 2: 0.5}


def test_dimacs_loads_no_other_readers_library(file):
    code = f"import sys, wclique; wclique.read({str(file(WEIGHTED[0][1]))!r}); print(*sys.modules)"
    loaded = python(code).stdout.split()
    assert "wclique.files.dimacs" in loaded
    assert not {"networkx", "openpyxl", "scipy.sparse", "scipy.io"} & set(loaded)


@pytest.mark.filterwarnings("ignore:.*weigh 1")
@pytest.mark.parametrize(("name", "weight"), [("testcase-large-w.b", 66), ("testcase-large.b", 9)])
def test_binary_examples_of_cliquer(name, weight):
    path = Path("/usr/share/doc/cliquer/examples") / name
    if not path.exists():
        missing("Debian's cliquer package")
    assert solve(read(path)).weight == weight


@pytest.mark.filterwarnings("default::wclique.errors.InputWarning")
@pytest.mark.parametrize("row", known_rows("inputs"))
def test_known_inputs(cli, monkeypatch, row):
    monkeypatch.chdir(SHARED / "inputs")
    status, output, errors = cli("solve", row["file"], *shlex.split(row["args"]), "--json")
    assert row["stderr_mentions"] in errors
    if row["weight"] == "error":
        assert status == 2
    else:
        assert (status, json.loads(output)["weight"]) == (0, json.loads(row["weight"]))


def mutated(data, rng):
    pieces = [
        b"",
        b"",
        b"\n",
        b" ",
        b",",
        b";",
        b'"',
        b"0",
        b"9",
        b"-",
        b".",
        b"#",
        b"\xff",
        b"\0",
        b"9" * 25,
        b"\xc2\xb2",
    ]
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(data) + 1)
        end = start + rng.choice([0, 1, 1, 2, 9, len(data)])
        data = data[:start] + rng.choice([*pieces, data[rng.randrange(len(data) + 1) :][:12]]) + data[end:]
    return data


@pytest.mark.parametrize("index", range(len(WEIGHTED + UNWEIGHTED) + 2))
def test_mutated_files_give_a_graph_or_one_line(index, rounds=150):
    content = [*WEIGHTED, *UNWEIGHTED, ("cats", BIDS), ("edges", PEOPLE)][index][1]
    rng = random.Random(index)
    for _ in range(rounds):
        data = mutated(content.encode() if isinstance(content, str) else content, rng)
        for options in (
            {"file": io.BytesIO(data)},
            {"file": io.BytesIO(data), "format": rng.choice(list(FORMATS))},
            {"file": io.StringIO("1,2\n2,3"), "vertex_weights": io.BytesIO(data)},
        ):
            try:
                with warnings.catch_warnings():
                    warnings.simplefilter("ignore", InputWarning)
                    graph = read(**options)
            except InputError as error:
                assert "\n" not in str(error)
            else:
                assert (graph.adjacency.neighbors < graph.n).all() and (graph.adjacency.neighbors >= 0).all()
                assert len(graph.w) == graph.n


def test_the_arrows_of_an_adjacency_list_are_no_vertices(file):
    graph = read(file("1 -> 2 3\n2 -> 1\n3 -> 1\n", "lists.txt"), format="adjlist")
    assert (sorted(graph.labels), graph.m) == ([1, 2, 3], 2)
