"""Each kind of file is read right or refused by name, and the reader says what it read."""

import io
import json
import random
import re
import shlex
import warnings
from decimal import Decimal

import pytest

from tests.files.test_reading import BANNER, PAW, WEIGHTS, mutated, pairs
from tests.support import ROOT, known_rows
from wclique import Graph, InputError, InputWarning, read, write
from wclique.files.formats import FORMATS

EDGES = sorted(PAW)
NAMES = {1: "ann", 2: "bo", 3: "cy", 4: "dee"}
MATRIX = "0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0\n"


def lines(form, start=1):
    """A line for each edge of the paw, with its number i, its ends u and v, and their names U and V."""
    return "".join(form.format(i=i, u=u, v=v, U=NAMES[u], V=NAMES[v]) + "\n" for i, (u, v) in enumerate(EDGES, start))


def each_vertex(form):
    return "".join(form.format(v=v, w=w) for v, w in WEIGHTS.items())


GEXF = (
    '<gexf xmlns="http://gexf.net/1.3"><graph><attributes class="node">'
    '<attribute id="a" title="Weight" type="float"/></attributes><nodes>'
    + each_vertex('<node id="v{v}" label="{v}"><attvalues><attvalue for="a" value="{w}"/></attvalues></node>')
    + "</nodes><edges>"
    + lines('<edge source="v{u}" target="v{v}" type="mutual"/>')
    + "</edges></graph></gexf>"
)
CYTOSCAPE = [{"data": {"id": f"s{v}", "name": v, "weight": w}} for v, w in WEIGHTS.items()]
CYTOSCAPE += [{"data": {"source": f"s{u}", "target": f"s{v}"}} for u, v in EDGES]
NESTED = {
    "nodes": [{"key": NAMES[v], "attributes": {"weight": w}} for v, w in WEIGHTS.items()],
    "edges": [{"source": NAMES[u], "target": NAMES[v]} for u, v in EDGES],
}
POSITIONS = {
    "nodes": [{"id": NAMES[v], "weight": w} for v, w in WEIGHTS.items()],
    "links": [{"source": u - 1, "target": v - 1} for u, v in EDGES],
}
WEIGHTED = {
    "gexf": ("gexf", GEXF),
    "cytoscape": ("json", json.dumps({"elements": CYTOSCAPE})),
    "nested weights": ("json", json.dumps(NESTED)),
    "positions": ("json", json.dumps(POSITIONS)),
    "count, weights, matrix": ("matrix", "4\n5 7 2 11\n" + MATRIX),
    "a weight on each line": ("matrix", "4\n" + each_vertex("{w}\n") + MATRIX),
    "weights last": ("matrix", "4\n" + MATRIX + "5 7 2 11\n"),
    "metis with decimals": ("metis", "4 4 10\n5.0 2 3\n7e0 1 3\n2.00 1 2 4\n11 3\n"),
    "gml with words": (
        "gml",
        f"graph [ {each_vertex('node [ id {v} _kind grüne weight {w} ]')} {lines('edge [ source {u} target {v} ]')} ]",
    ),
}
UNWEIGHTED = {
    "adjlist": ("adjlist", "1 2 3\n2 3\n3 4\n4\n"),
    "colons": ("adjlist", "ann: bo, cy\nbo: ann, cy\ncy: [ann, bo, dee]\ndee:  cy\n"),
    "pace": ("pace", "c a paw\np tww 4 4\n" + lines("{u} {v}")),
    "konect": ("konect", "% sym positive\n% 4 4 4\n" + lines("{u} {v} 1 99{i}")),
    "sif": ("sif", "ann knows bo cy\nbo knows cy\ncy knows dee\ndee\n"),
    "sif with numbers": ("sif", lines("{u}\tpp\t{v}")),
    "no banner": ("matrix-market", "4 4 4\n" + lines("{v} {u} 0.5")),
    "unsigned": ("matrix-market", BANNER + "coordinate unsigned-integer symmetric\n4 4 4\n" + lines("{v} {u} 1")),
    "project": ("pajek", "*Partition p\n*Vertices 2\n1\n2\n*Network n\n*Vertices 4\n*Edges\n" + lines("{u} {v}")),
    "coordinates": ("dimacs", "p edge 4 4\nd 2 L2\nv 1 5\nv 0.5 -3\nv 1 2 3\nv 9 9\n" + lines("e {u} {v}")),
    "pairs": ("pairs", lines("('{U}', '{V}')")),
    "a list of pairs": ("pairs", f"edges = {EDGES}"),
    "numpy pairs": ("pairs", lines("(np.int64({u}), np.int64({v}), np.float64(0.5)),")),
    "counts": ("edges", "4 4\n" + lines("{u} {v}")),
    "counts above names": ("edges", "4 4\n" + lines("{U} {V}")),
    "counts above weights": ("edges", "4 4\n" + lines("{u} {v} 0.5")),
    "write.csv": ("edges", '"","V1","V2"\n' + lines('"{i}",{u},{v}')),
    "write.table": ("edges", '"from" "to"\n' + lines('"{i}0" {u} {v}')),
    "write.table, no header": ("edges", lines('"{i}" {u} {v}')),
    "write.csv of a matrix": ("matrix", ",V1,V2,V3,V4\n1,0,1,1,0\n2,1,0,1,0\n3,1,1,0,1\n4,0,0,1,0\n"),
    "units": ("edges", "u,v\n-,-\n" + lines("{u},{v}")),
    "pandas": ("edges", "0,1\n" + lines("{U},{V}")),
    "pandas with an index": ("edges", ",0,1\n" + lines("{i},{u},{v}", start=0)),
    "an id first": ("edges", "edge_id,person,friend\n" + lines("9{i},{u},{v}")),
    "row numbers before names": ("edges", lines("{i},{U},{V}")),
    "a type last": ("edges", "from\tto\thow\n" + lines("{U}\t{V}\tlikes")),
    "stacked by pandas": ("edges", ",level_0,level_1,0\n" + lines("{i},{U},{V},0.{i}", start=0)),
    "comments without a blank": ("edges", "#4 4\n" + lines("{u} {v}\n%an edge")),
    "wide": ("edges", "gene1 gene2 a b score\n" + lines("{u} {v} 0 1 {i}")),
    "floats": ("edges", "from,to\n1,2.0\n1e+00,3\n2,3.0\n3.0,4\n"),
}
KINDS = WEIGHTED | UNWEIGHTED
REFUSED = {
    "TGF": each_vertex("{v} name{v}\n") + "#\n" + lines("{u} {v}"),
    "GDF": "nodedef>name VARCHAR\n1\n2\nedgedef>node1 VARCHAR,node2 VARCHAR\n1,2\n",
    "DOT": "/* a paw */\nstrict graph\n{\n" + lines("{u} -- {v}") + "}\n",
    "LAD": "4\n2 1 2\n2 0 2\n3 0 1 3\n1 2\n",
    r"\.lg": "t # 0\nv 0 1\nv 1 1\ne 0 1 2\n",
    "XML other than": '<?xml version="1.0"?>\n<gxl><graph id="g"/></gxl>',
    "2 graphs": "C~\nCr\n",
    "second Pajek network": "*Network a\n*Vertices 2\n*Network b\n*Vertices 3\n",
    "directed": GEXF.replace("mutual", "directed"),
    "row names": lines("{i},{u},{v}"),
    "may count the vertices and the edges": "4 3\n2 1\n3 1\n3 4\n",
    "rows of vertex weights": "4 4\n" + each_vertex("{v} {w}\n") + lines("{u} {v}"),
    "--vertex-weights": "name,weight\nann,3\nbo,4\n",
    "line 1: .* looks like weights": "0.25 1.5\n0.75 2.5\n",
    "line 1: 'title: paw' may be a header": "title: paw\nauthor: ann\n",
    "line 1: .* not clear which columns": "we came late\nthey left early\nnobody stayed long\n",
    "line 2: 4 fields": "a b\na is no edge\n",
    "an edge must be": "[(1, 2), (2, 3),\n..., (8, 9)]",
    "None is a missing value": "(1, 2)\n(2, None)\n",
    "may be weights or names": "5 7 2 11\n" + MATRIX,
    "may be names or entries": "0,1,2,3\n1,0,1,2\n2,1,0,1\n3,2,1,0\n",
    "write `% sym`": "% asym unweighted\n" + lines("{u} {v}"),
    "direction means nothing, pass": "# Directed graph\n" + lines("{u} {v}"),
    '"type": "undirected"': json.dumps(NESTED | {"options": {"type": "mixed"}}),
}


def quietly(content, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)
        return read(io.BytesIO(content.encode() if isinstance(content, str) else content), **options)


def input_of(cli, *words):
    status, output, _ = cli("solve", *words, "--json")
    assert status == 0
    return json.loads(output)["input"]


@pytest.mark.parametrize("kind", KINDS)
def test_kinds_are_known_by_their_content(cli, file, kind):
    format, content = KINDS[kind]
    graph = quietly(content)
    number = {name: v for v, name in NAMES.items()} | {v: v for v in NAMES}
    assert {tuple(sorted((number[u], number[v]))) for u, v in graph.edges} == PAW
    weights = {number[label]: weight for label, weight in graph.weights.items()}
    assert weights == (WEIGHTS if kind in WEIGHTED else dict.fromkeys(WEIGHTS, 1))
    assert input_of(cli, file(content, "graph"))["format"] == format


@pytest.mark.parametrize("words", REFUSED)
def test_refusals_name_the_kind(words):
    with pytest.raises(InputError, match=words):
        quietly(REFUSED[words])


@pytest.mark.parametrize(
    "content",
    [
        "1 2 5\n2 3 7\n3 4 1\n4 1 2\n",
        "0,1\n0,2\n1,2\n",
        "ann 1 5\nann 2 3\nbo 1 2\ncy 3 1\n",
        "v1 v2\nv2 v3\n",
        "P101,P102\nP103,P104\n",
        "#art,#cats\n#cats,#dogs\n",
        "GO:7 GO:2\nGO:2 GO:3\n",
        "1.1,1.10\n1.10,2.0\n2.0,2\n",
        "(a),(b)\n(b),(c)\n",
    ],
)
def test_edge_lists_that_only_resemble_other_kinds(content):
    expected = {frozenset(re.split("[ ,]", line)[:2]) for line in content.splitlines()}
    assert {frozenset(map(str, edge)) for edge in quietly(content).edges} == expected


def test_the_sides_of_a_two_mode_file_stay_apart():
    graph = read(io.StringIO("% bip posweighted\n% 2 2 3\n1 1 0.5\n2 1 2\n"))
    assert graph.labels == ("L1", "L2", "R1", "R2", "R3")
    assert graph.edge_weights == {("L1", "R1"): 0.5, ("L2", "R1"): 2}


@pytest.mark.parametrize(
    "content", ["node1,node2,weight\nnode1,node3,5\n", "u,v\na,b\n", "from,to\n-,-\na,b\n", "city,twin\n1,2\n"]
)
def test_headers_that_resemble_edges(content):
    assert quietly(content).m == 1


def test_a_pair_is_never_a_header():
    assert read(io.StringIO("[('source', 'target'), ('source', 'a')]")).m == 2


@pytest.mark.parametrize(("name", "words"), [("g.sif", "SIF has no weights"), ("g.tgf", "this is TGF")])
def test_refusals_by_the_suffix(file, name, words):
    with pytest.raises(InputError, match=words):
        read(file("a pp b 5\nb pp c 7\n", name))


def test_counts_add_the_vertices_without_edges():
    assert quietly("6 4\n" + lines("{u} {v} 0.5")).n == 6
    with pytest.raises(InputError, match="`6` stands above"):  # it may as well count the edges of a file cut short
        quietly("6\n" + lines("{u} {v}"))


def test_a_table_of_weights_may_spell_numbers_as_floats():
    assert quietly("1,2", vertex_weights=io.StringIO("id,weight\n1.0,3\n2.0,4\n")).weights == {1: 3, 2: 4}


@pytest.mark.parametrize(
    "content",
    [
        "1e30,0.25,1e-30\n0.25,1e30,0\n1e-30,0,1e30\n",
        BANNER + "coordinate real symmetric\n3 3 3\n1 1 1e30\n2 1 0.25\n3 1 1e-30\n",
    ],
)
def test_the_size_of_an_entry_does_not_decide_what_is_an_edge(content):
    assert quietly(content).edge_weights == pytest.approx({(1, 2): 0.25, (1, 3): 0})
    assert pairs(quietly(content.replace("0.25", "1e25"))) == {(1, 2), (1, 3)}


def test_graphml_defaults_for_all_and_undirected_edges():
    graph = quietly(
        '<graphml><key id="weight" for="all"><default>3</default></key><graph edgedefault="directed">'
        '<node id="a"/><node id="b"/><edge source="a" target="b" directed="false"/></graph></graphml>'
    )
    assert (graph.weights, graph.edge_weights) == ({"a": 3, "b": 3}, {("a", "b"): 3})


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("from,to\n1,2.0\n2,NULL\n", "'NULL' as a vertex"),
        ("graph [ node [ id 1 ] ]", "no edges"),
        ("graph [ node [ id 1 score 3 ] node [ id 2 ] edge [ source 1 target 2 ] ]", "attribute 'score'"),
        ("1 2 3\n2 1 4\n", "given twice"),
        ("*Vertices 2\n*Edges\n1 2\n*Vector v\n*Vertices 2\n0.5\n3\n", "ignored the vector"),
        ("1 2\n2 3\n3 4\n4 5\n5 6\n6 inf\n", "plain numbers"),
        ("from;to\n100.000;2\n100000;3\n", "took '100.000' as a name"),
    ],
)
def test_what_is_missing_or_unused_gets_a_warning(content, words):
    with pytest.warns(InputWarning, match=words):
        read(io.StringIO(content))


def test_our_own_file_without_edges_needs_no_warning(tmp_path):
    write(Graph(weights={"a": 2}), tmp_path / "lone.graphml")
    assert read(tmp_path / "lone.graphml").weights == {"a": 2}


def test_the_command_says_what_it_read(cli, file):
    words = file("to,weight,from\na,2,b\n", "g.csv"), "--vertex-weights", file("a,1\nb,2\n", "w.csv")
    assert input_of(cli, *words, "--complement") == {
        "format": "edges",
        "vertices": 2,
        "edges": 1,
        "ends": ["from", "to"],
        "vertex_weights": "w.csv",
        "edge_weights": "column 'weight'",
    }
    assert cli("solve", *words)[1].splitlines()[-1] == (
        "input     2 vertices and 1 edge in the format edges; ends from columns 'from' and 'to'; "
        "vertex weights from w.csv; edge weights from column 'weight'"
    )


@pytest.mark.parametrize("scale", [1e-30, 1e-5, 1, 1e9])
def test_the_scanner_reads_floats_as_python_prints_them(scale, monkeypatch):
    rng = random.Random(scale)
    values = [rng.uniform(-1, 1) * scale * 10 ** rng.randint(-6, 2) for _ in range(3000)]
    text = "".join(f"{v} {v + 1} {value!r}\n" for v, value in enumerate(values))
    monkeypatch.setattr("wclique.files.edge_list.read_table", None)
    monkeypatch.setattr("wclique.files.scanner.parse_weights", None)
    expected = Graph([(v, v + 1, Decimal(repr(value))) for v, value in enumerate(values)])
    assert read(io.StringIO(text)).edge_weights == expected.edge_weights


def test_each_format_has_a_reader_and_a_row_in_the_manual():
    rows = re.findall(r"(?m)^\| `([a-z0-9-]+)`", (ROOT / "docs/files.md").read_text(encoding="utf-8"))
    assert sorted(FORMATS) == sorted(rows)


@pytest.mark.parametrize("kind", KINDS)
def test_cut_and_corrupted_files_give_a_graph_or_one_line(kind, rounds=60):
    rng = random.Random(kind)
    format, content = KINDS[kind]
    for _ in range(rounds):
        data = mutated(content.encode(), rng)
        for chosen in None, format, rng.choice(list(FORMATS)):
            try:
                graph = quietly(data, format=chosen)
            except InputError as error:
                assert "\n" not in str(error)
            else:
                assert all(u in graph.weights and v in graph.weights for u, v in graph.edges)


WILD = known_rows("inputs/wild", lambda row: "--method mip" not in row["args"]) + known_rows("inputs/reports")


@pytest.mark.parametrize("row", WILD)
def test_known_wild_inputs(cli, row):
    status, output, errors = cli("solve", row["path"], *shlex.split(row["args"]), "--json")
    if status == 2 and row["or_refused_naming"]:
        assert row["or_refused_naming"] in errors.partition(f"{row['file']}: ")[2]
        return
    answer = json.loads(output)
    assert row["stderr_mentions"] in errors
    assert answer["weight"] == json.loads(row["weight"])
    assert (answer["input"]["vertices"], answer["input"]["edges"]) == (int(row["vertices"]), int(row["edges"]))


@pytest.mark.parametrize("row", WILD)
def test_known_wild_inputs_saved_in_other_ways(file, row):
    text = row["path"].read_text(encoding="utf-8")
    size = int(row["vertices"]), int(row["edges"])
    separator = next((mark for mark in "\t," if mark in text), " ")
    for other in separator, " ", "\t", ",", ";", "|":
        for line_end, encoding in ("\r\n", "utf-16"), ("\r", "utf-8-sig"), ("\n", "cp1252"):
            for name in row["file"], "graph.txt":
                content = text.replace(separator, other).replace("\n", line_end).encode(encoding)
                try:
                    with warnings.catch_warnings():
                        warnings.simplefilter("ignore", InputWarning)
                        graph = read(file(content, name))
                except InputError:
                    assert other != separator or row["or_refused_naming"]
                else:
                    assert (graph.n, graph.m) == size, (other, name)
