import bz2
import gzip
import lzma

import pytest

from wclique import InputError, InputWarning, read

BODY = "n 1 5\nn 2 7\nn 3 2\nn 4 11\ne 1 2\ne 2 3\ne 1 3\ne 3 4\n"
PLAIN = "c a triangle with a tail\np edge 4 4\n" + BODY
WEIGHTS, EDGES = {1: 5, 2: 7, 3: 2, 4: 11}, [(1, 2), (1, 3), (2, 3), (3, 4)]


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        PLAIN.rstrip(),
        BODY,
        PLAIN.upper().replace("\n", " \r\n\r\n"),
        PLAIN.replace("\n", "\r").replace(" ", "\t"),
        PLAIN.replace("\n", "\n  ").replace("n ", "v "),
        PLAIN.replace("edge 4 4", "col 4 8"),
        PLAIN.replace("4 4", "4 8") + "e 2 1\ne 3 2\ne 3 1\ne 4 3\n",
        PLAIN.replace("n 2 7", "n 02 +7.0 # heavy") + "n 1 5\n",
        PLAIN.encode("utf-8-sig"),
        PLAIN.encode("utf-16"),
        PLAIN.encode("utf-16-le"),
        ("c Östergård\n" + PLAIN).encode("cp1252"),
        *(module.compress(PLAIN.encode()) for module in (gzip, bz2, lzma)),
    ],
    ids=range(16),
)
def test_forms_of_one_graph(file, content):
    graph = read(file(content))
    assert (graph.weights, graph.edges) == (WEIGHTS, EDGES)


@pytest.mark.parametrize(
    ("content", "words", "weights"),
    [
        (PLAIN.replace("4 4", "4 3"), "announces 3 edges", WEIGHTS),
        ("p edge 2 1\nn 0 3\nn 1 4\ne 0 1\n", "numbered from 0", {0: 3, 1: 4}),
        ("p edge 2 1\nn 2 0.5\ne 1 2\n", "weigh 1", {1: 1, 2: 0.5}),
    ],
)
def test_what_is_assumed_gets_one_warning(file, content, words, weights):
    with pytest.warns(InputWarning, match=words) as caught:
        assert read(file(content)).weights == weights
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (PLAIN + "e 4", "line 11: an edge line"),
        (PLAIN + "e 1 5", "line 11: vertex 5 is outside 1 to 4"),
        (PLAIN + "e 0 1", "line 11: vertex 0 is outside"),
        (PLAIN + "e 1 2.5", "line 11"),
        (PLAIN + "e 1 4 9", "line 11: some edges have a weight"),
        (PLAIN + "n 1 6", "line 11: vertex 1 has another weight in line 3"),
        (PLAIN.replace("n 2 7", "n 2 inf"), "line 4: the weight 'inf' is not a number"),
        (PLAIN.replace("n 2 7", "n 2 1,250"), "line 4: .* could be 1250 or 1.250"),
        (PLAIN.replace("n 2 7", f"n 2 {2**62}"), r"more than 2\^62"),
        (PLAIN + "q 1 2", "line 11: 'q 1 2' is not a DIMACS line"),
        (PLAIN + PLAIN, "line 12: a second `p` line"),
        ("p cnf 3 1\n1 -2 0\n", "another problem"),
        ("p edge 3000000000 0", "limit"),
        ("<!DOCTYPE html><html>", "HTML"),
        ("", "empty|no graph"),
        (gzip.compress(PLAIN.encode())[:-9], "damaged"),
    ],
    ids=range(16),
)
def test_errors_name_the_cause_and_the_line(file, content, words):
    with pytest.raises(InputError, match=words):
        read(file(content))
