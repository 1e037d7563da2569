import json
import os
import shlex
import signal
import subprocess
import sys

import pytest

import wclique
from tests.support import python
from wclique._base.lessons import START
from wclique.commands.compile import _STEPS

TRIANGLE = "p edge 4 4\nn 1 5\nn 2 7\nn 3 2\nn 4 11\ne 1 2\ne 2 3\ne 1 3\ne 3 4\n"
needs_dev_full = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")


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


def test_renumbering_is_named_for_edge_weights_only(cli, file):
    words = ("solve", file(TRIANGLE), "--method", "mip")
    assert "renumber" not in cli(*words)[1]
    assert "renumber = True" in cli(*words, "--problem", "edge-clique", "--weights", "unit")[1]


def test_methods(cli):
    listed = json.loads(cli("methods", "--json")[1])
    assert [each["name"] for each in listed] == [method.name for method in wclique.methods()]
    assert all({"problems", "exact", "weighted"} <= each.keys() for each in listed)
    assert "otclique (exact" in cli("methods")[1]


def test_compile_shows_its_progress(tmp_path):
    lines = run_in(tmp_path, "compile").stdout.splitlines()
    steps = [f"  compiling {number} of {len(_STEPS)}: {title}" for number, title in enumerate(_STEPS, 1)]
    assert len(steps) > 1 and lines[1:] == [*steps, "Everything is compiled."]


def test_the_app_refuses_a_malformed_host(tmp_path):
    done = run_in(tmp_path, "app --no-browser --host no..such")
    assert done.returncode == 2 and done.stderr.splitlines()[-1].startswith("wclique: error: cannot serve on no..such")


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
    command = [sys.executable, "-m", "wclique", "solve", path, "-l", "8"]
    with subprocess.Popen(command, stdout=theirs, stderr=theirs) as process:
        try:
            os.close(theirs)
            shown = b""
            while b"searching, best" not in shown:
                shown += os.read(ours, 1000)
            process.send_signal(signal.SIGINT)
            while b"not proved optimal (canceled)" not in shown:
                shown += os.read(ours, 1000)
        except BaseException:
            process.kill()  # it has no time limit
            raise
    assert process.returncode == 130


def run_in(folder, line, **settings):
    """A line for the shell, with output buffered as it is by default."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}
    command = f"{shlex.quote(sys.executable)} -m wclique {line}"
    return subprocess.run(command, shell=True, cwd=folder, env=environment, capture_output=True, text=True, **settings)


@pytest.fixture
def desk(tmp_path, file):
    """A folder with a graph, and with handed-in files whose marks take some room."""
    file(TRIANGLE)
    (tmp_path / "in").mkdir()
    for number in range(9):
        file("damaged", f"in/{number}.ipynb")
    return tmp_path


@needs_dev_full
@pytest.mark.parametrize(
    "line",
    [
        "solve graph.clq",
        "sweep graph.clq -l 2 --workers 0 --out runs.csv",
        "methods --json",
        "export graph.clq --out page.html",
        "handout 5 --out new.ipynb",
        "grade in --out new.csv",
        "lab --no-browser",
        "app --no-browser",
        "compile",
        "--help",
        "--version",
    ],
)
def test_output_that_cannot_be_written_gets_one_line(desk, line):
    done = run_in(desk, f"{line} > /dev/full")
    complaints = [each for each in done.stderr.splitlines() if "running the students' code" not in each]
    assert done.returncode == 2 and len(complaints) == 1, done.stderr
    assert complaints[0].startswith("wclique: error: cannot write to standard output")
    assert not list(desk.glob("new.*"))


@needs_dev_full
def test_the_status_is_2_even_if_the_complaint_cannot_be_written(desk):
    assert run_in(desk, "methods > /dev/full 2>&1").returncode == 2
    assert (
        run_in(desk, "solve graph.clq >&-").stderr == "wclique: error: cannot write to standard output: it is closed\n"
    )


@pytest.mark.skipif(os.name != "posix", reason="needs a limit on the size of files")
@pytest.mark.parametrize(
    "line",
    [
        "handout 5 --out out/a.ipynb",
        "grade in --out out/a.csv",
        "export graph.clq --out out/a.html",
        "lab out --copy-only",
    ],
)
def test_a_disk_that_fills_up_leaves_no_half_file(desk, line):
    import resource

    (desk / "out").mkdir()
    assert run_in(desk, line.replace(" out", " .")).returncode == 0  # so that the caches are written
    done = run_in(desk, line, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200)))
    assert done.returncode == 2 and "Traceback" not in done.stderr
    assert done.stderr.splitlines()[-1].startswith("wclique: error: cannot")
    assert not list((desk / "out").iterdir())
    assert run_in(desk, line).returncode == 0


@pytest.mark.skipif(os.name != "posix", reason="needs a shell")
def test_a_reader_that_leaves_early_costs_no_marks(desk):
    assert "error" not in run_in(desk, "grade in --out marks.csv | true").stderr
    assert (desk / "marks.csv").read_text(encoding="utf-8").count("unreadable") == 9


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
