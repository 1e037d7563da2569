"""A file gives its graph or a refusal, and the advice in a refusal leads to that graph."""

import io
import random
import zipfile
from itertools import combinations

import pytest

from tests.files.test_kinds import GEXF, MATRIX, lines, quietly
from tests.files.test_reading import BANNER, BIDS, PAW, pairs, workbook
from wclique import InputError, read

NAMED_PAW = {("ann", "bo"), ("ann", "cy"), ("bo", "cy"), ("cy", "dee")}
GENETICS = "FID1 IID1 FID2 IID2 PI_HAT\n" + lines("F{u} {U} F{v} {V} 0.{i}")


@pytest.mark.parametrize(
    ("content", "seen", "columns"),
    [
        (GENETICS, "'FID1', 'IID1', 'FID2', 'IID2', 'PI_HAT'", ("IID1", "iid2")),
        (GENETICS, "no single pair", (2, 4, 5)),
        ("who,whom,age1,age2\n" + lines("{U},{V},3{u},3{v}"), "'who', 'whom'", ("who", "whom")),
        (lines("likes\t{U}\t{V}"), "'bo' is not a number", (2, 3)),
        (lines("{U}\t{V}\tlikes"), "'likes' is not a number", (1, 2)),
        ("from,to,weight\n" + lines("{U},{V},high"), "'high' is not a number", ("from", "to")),
        ("A title\nperson,friend\n" + lines("{U},{V}"), "--columns person,friend", ("person", "friend")),
        (lines("{U} {V} 1 2"), "no single pair", (1, 2)),
    ],
)
def test_the_columns_are_asked_for(cli, file, content, seen, columns):
    path = file(content, "graph.txt")
    for format in None, "edges":
        with pytest.raises(InputError, match=seen) as refusal:
            read(path, format=format)
        assert "--columns" in str(refusal.value)
    assert pairs(read(path, columns=columns)) == NAMED_PAW
    status, output, _ = cli("solve", path, "--columns", ",".join(map(str, columns)))
    assert status == 0 and "4 vertices and 4 edges" in output


@pytest.mark.parametrize("content", ["0,1\n1,2\n1,3\n", "node1,node2\nnode2,node3\n", "ann,bo\ncy,dee\n"])
def test_a_first_row_in_doubt_is_an_edge_when_positions_are_given(content):
    with pytest.raises(InputError, match="may be a header or an edge; if it is an edge, pass --columns 1,2"):
        quietly(content)
    assert quietly(content, columns=(1, 2)).m == content.count("\n")


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ((0, 1), "count from 1"),
        ("ab", "two or three"),
        ((1, 9), "no column 9"),
        (("to", "x"), "'x'"),
        ((1, 1), "twice"),
    ],
)
def test_bad_columns(columns, words):
    with pytest.raises(InputError, match=words):
        quietly("from,to\na,b\n", columns=columns)


@pytest.mark.parametrize("header", ["", "source,target", "node1,node2", "u,v", "person,friend", "V1,V2"])
@pytest.mark.parametrize("name", ["{}", "node{}", "P10{}", "v{}x"])
def test_small_lists_are_never_another_graph(header, name):
    rng = random.Random(header + name)
    read_rightly = 0
    for _ in range(100):
        n = rng.randint(4, 8)
        edges = rng.sample(list(combinations(range(1, n + 1), 2)), rng.randint(3, 6))
        edges = [(name.format(u), name.format(v)) for u, v in edges]
        rows = [[*edge] for edge in edges]
        top = header.split(",") if header else None
        if rng.random() < 0.5:
            rows = [[*row, str(rng.randint(1, 9))] for row in rows]
            top = top and [*top, "weight"]
        if rng.random() < 0.5:
            rows = [[str(number), *row] for number, row in enumerate(rows)]
            top = top and ["", *top]
        separator = rng.choice(",;\t")
        text = "".join(separator.join(row) + "\n" for row in [top, *rows] if row)
        try:
            graph = quietly(text)
        except InputError:
            continue
        assert {frozenset(map(str, edge)) for edge in graph.edges} == set(map(frozenset, edges)), text
        read_rightly += 1
    assert read_rightly >= 40


@pytest.mark.parametrize("first", ["NaN,2,5", "#REF!,2,5", "about 1,2,5", "１,2,5", "1,2,n/a", ",2,5"])
def test_an_odd_first_row_is_not_dropped_as_a_header(first):
    content = f"{first}\n2,3,5\n2,4,5\n3,4,5\n4,5,5\n4,6,1\n5,6,1\n"
    if first in ("1,2,n/a", ",2,5"):
        with pytest.raises(InputError, match="line 1"):
            quietly(content)
    else:
        assert quietly(content).m == 7


def test_a_header_that_lacks_its_last_name_has_no_row_names():
    with pytest.raises(InputError, match="line 2: 3 fields"):
        quietly("source,target\nann,bo,3\nbo,cy,4\n")


def test_row_numbers_from_0_are_no_header():
    with pytest.raises(InputError, match="may hold vertices or row names"):
        quietly(lines("{i},{u},{v}", start=0))


def test_people_of_different_families_are_not_merged():
    with pytest.raises(InputError, match="line 3: the id '1' is in two families"):
        quietly("FID ID1 ID2 Kinship\nA 1 2 0.25\nB 1 3 0.25\n")


def test_the_command_names_a_code_page_that_it_guessed(cli, file):
    assert "text taken to be Windows-1252" in cli("solve", file("from,to\nZürich,Köln\n".encode("cp1252"), "g.csv"))[1]


def test_tuples_as_names():
    assert quietly("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n").labels == ("(0, 0)", "(0, 1)", "(1, 1)")
    with pytest.raises(InputError, match="separator"):
        quietly("(0, 0),(0, 1)\n(0, 1),(1, 1)\n", columns=(1, 2))


@pytest.mark.parametrize(
    ("encoding", "names", "is_detected"),
    [
        ("shift_jis", ["東京", "大阪", "京都", "名古屋"], True),
        ("cp1251", ["Москва", "Казань", "Омск", "Самара"], True),
        ("cp1252", ["Zürich", "São Paulo", "Malmö", "Besançon"], True),
        ("cp1250", ["Łódź", "Łódż", "Kraków", "Plzeň"], False),
    ],
)
def test_different_names_stay_different_in_any_encoding(encoding, names, is_detected):
    data = ("from,to\n" + "".join(f"{u},{v}\n" for u, v in combinations(names, 2))).encode(encoding)
    assert quietly(data, encoding=encoding).labels == tuple(names)
    detected = quietly(data)
    assert (detected.n, detected.m) == (4, 6) and (detected.labels == tuple(names)) == is_detected


@pytest.mark.parametrize("encoding", ["ascii", "klingon"])
def test_a_wrong_encoding_is_named(encoding):
    with pytest.raises(InputError, match=f"as {encoding} text"):
        quietly("from,to\nÅsa,Bo\n", encoding=encoding)


def test_zero_is_zero(cli, file):
    path = file("p edge 2 1\nn 1 0\nn 2 0\ne 1 2 7\n")
    assert read(path).weights == {1: 0, 2: 0}
    _, output, _ = cli("solve", path)
    assert output.startswith("weight    0,") and "they are all 0" in output
    assert quietly("0,1e18,1e-9\n1e18,0,0\n1e-9,0,0\n").edge_weights == {(1, 2): 10**18, (1, 3): 0}


@pytest.mark.parametrize("diagonal", ["1", "NA", "inf", "1e30", "self", ""])
def test_the_diagonal_of_a_table_is_no_edge(diagonal):
    rows = [row.split() for row in MATRIX.splitlines()]
    text = "".join(",".join([*row[:v], diagonal, *row[v + 1 :]]) + "\n" for v, row in enumerate(rows))
    graph = read(io.StringIO(text))
    assert (pairs(graph), graph.loops, graph.exact_edge_weights) == (PAW, [], None)


@pytest.mark.parametrize(
    "content",
    [
        "p edge 2 2\ne 1 2\ne 2 2\n",
        "1 2\n2 2\n",
        "[(1, 2), (2, 2)]",
        "1: 2\n2: 1 2\n",
        "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] edge [ source 2 target 2 ] ]",
    ],
)
def test_a_listed_loop_is_kept_unless_it_is_dropped(content):
    assert read(io.StringIO(content)).loops == [2]
    assert read(io.StringIO(content), loops="drop").loops == []


@pytest.mark.parametrize(
    "content",
    [
        "p edge 4 5\n" + lines("e {u} {v}"),
        "p edge 4 8\ne 1 2\ne 2 1\ne 1 3\ne 3 1\n",
        "p td 4 5\n" + lines("{u} {v}"),
        "4 5\n" + lines("{u} {v}"),
        "4 5\n" + lines("{U} {V}"),
        "4 5\n" + lines("{u} {v} 0.5"),
        "4 4 5\n" + lines("{v} {u} 0.5"),
        "# Nodes: 4 Edges: 5\n" + lines("{u} {v}"),
        "% sym unweighted\n% 5 4 4\n" + lines("{u} {v}"),
        "% bip unweighted\n% 5 4 4\n" + lines("{u} {v}"),
        BANNER + "coordinate pattern symmetric\n4 4 5\n" + lines("{v} {u}"),
        BIDS.replace("bids 3", "bids 5"),
    ],
)
def test_a_file_that_is_cut_short_is_refused(content):
    with pytest.raises(InputError, match=r"announces? [58] "):
        quietly(content)


def test_gexf_keeps_every_digit():
    graph = quietly(GEXF.replace('type="mutual"', 'weight="9007199254740993"'))
    assert set(graph.edge_weights.values()) == {9007199254740993}


@pytest.mark.parametrize("title", ["weights", "Nodes"])
def test_a_workbook_holds_its_own_weights(title):
    content = workbook(**{title: [["name", "score"], ["a", 2], ["b", 3]], "edges": [["from", "to"], ["a", "b"]]})
    assert read(io.BytesIO(content)).weights == {"a": 2, "b": 3}
    assert read(io.BytesIO(content), weights="unit").weights == {"a": 1, "b": 1}


def test_a_sheet_of_nodes_needs_no_weights():
    content = workbook(nodes=[["id", "label"], ["a", "Ann"]], edges=[["from", "to"], ["a", "b"]])
    assert read(io.BytesIO(content)).weights == {"a": 1, "b": 1}


@pytest.mark.parametrize("stored", [b"<v />", b"<v>0</v>", b"<v>1</v>"])
def test_a_formula_needs_its_stored_value(stored):
    content = io.BytesIO()
    written = workbook(matrix=[[None, "a", "b"], ["a", 0, "=1"], ["b", "=C2", 0]])
    with zipfile.ZipFile(io.BytesIO(written)) as old, zipfile.ZipFile(content, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"<v />", stored).replace(b"<v></v>", stored))
    if stored == b"<v>1</v>":
        assert quietly(content.getvalue()).edges == [("a", "b")]
    else:
        with pytest.raises(InputError, match="formula in cell C2 of the sheet 'matrix' has no stored value"):
            quietly(content.getvalue())
