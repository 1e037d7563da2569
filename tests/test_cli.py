import json
import os
import signal
import subprocess
import sys

import pytest

import wclique
from tests.support import python
from wclique.lessons import START

TRIANGLE = "p edge 4 4\nn 1 5\nn 2 7\nn 3 2\nn 4 11\ne 1 2\ne 2 3\ne 1 3\ne 3 4\n"


def test_solve(cli, file):
    status, out, err = cli("solve", file(TRIANGLE), "-l", 2, "--alpha", 0.5, "--json")
    answer = json.loads(out)
    assert (status, err, answer["method"], answer["options"]["l"]) == (0, "", "otclique", 2)
    assert [answer[key] for key in ("weight", "vertices", "optimal", "lower_bound", "upper_bound")] == [
        14,
        [1, 2, 3],
        True,
        14,
        14,
    ]
    assert type(answer["weight"]) is int and answer["search_nodes"] > 0 and answer["seconds"] > 0
    assert "weight    9, optimal" in cli("solve", file(TRIANGLE), "--weights", "mod200")[1]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["-l", "31"], "1 to 30"),
        (["--alpha", "x"], "alpha"),
        (["--set", "l"], "NAME=VALUE"),
        (["--nope"], "--nope"),
        (["--method", "x"], "no method"),
    ],
)
def test_a_bad_parameter_gets_one_line(cli, file, words, cause):
    status, out, err = cli("solve", file(TRIANGLE), *words)
    assert (status, out, err.count("\n")) == (2, "", 1) and cause in err


def test_a_bad_file_gets_the_words_of_the_python_error(cli, file, tmp_path):
    for path in (file(TRIANGLE + "e 9 1"), tmp_path / "absent", tmp_path):
        with pytest.raises(ValueError) as raised:
            wclique.read(path)
        assert cli("solve", path) == (2, "", f"wclique: error: {raised.value}\n")


def test_highs_cannot_spoil_the_json(tmp_path):
    """HiGHS prints a line of its own while it solves this graph."""
    graph = wclique.generators.with_random_edge_weights(wclique.generators.random(30, 0.9))
    wclique.write(graph, path := tmp_path / "graph.clq")
    words = ["solve", str(path), "--problem=edge-clique", "--method=mip", "--json"]
    done = python(f"import wclique.cli; wclique.cli.main({words})")
    assert json.loads(done.stdout)["weight"] == wclique.solve(graph, problem="edge-clique").weight


def test_methods(cli):
    listed = json.loads(cli("methods", "--json")[1])
    assert [each["name"] for each in listed] == [method.name for method in wclique.methods()]
    assert all({"problems", "exact", "weighted"} <= each.keys() for each in listed)
    assert "otclique (exact" in cli("methods")[1]


def test_lab_never_overwrites(cli, tmp_path):
    assert cli("lab", tmp_path / "mine", "--copy-only")[0] == 0
    (tmp_path / "mine" / START).write_text("my edits")
    assert "0 lessons copied" in cli("lab", tmp_path / "mine", "--copy-only")[1]
    assert (tmp_path / "mine" / START).read_text() == "my edits"


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_terminal_gets_a_bar_and_ctrl_c_the_best_so_far(file):
    import pty
    import termios

    graph = wclique.generators.random(400, 0.9)
    path = file("".join(f"e {u} {v}\n" for u, v in graph.edges))
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 120))
    command = [sys.executable, "-m", "wclique", "solve", path, "-l", "8", "--time-limit", "60"]
    with subprocess.Popen(command, stdout=theirs, stderr=theirs) as process:
        os.close(theirs)
        shown = b""
        while b"searching, best" not in shown:
            shown += os.read(ours, 1000)
        process.send_signal(signal.SIGINT)
        while b"not proved optimal (canceled)" not in shown:
            shown += os.read(ours, 1000)
    assert process.returncode == 130


def test_only_what_is_used_is_imported():
    code = """
import sys, wclique.cli
wclique.cli.main(["methods"])
assert not {"numba", "numpy"} & set(sys.modules)
wclique.solve(wclique.examples.by_hand())
assert not {"matplotlib", "ipywidgets", "pandas", "networkx", "scipy.optimize", "scipy.sparse"} & set(sys.modules)
"""
    done = python(code)
    assert done.returncode == 0, done.stderr
