import csv
import os
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal

import wclique
from tests.experiments.support import GRAPHS, PATIENCE, SLOW, has_ended, here, saved, started, steady, until, whole_rows
from tests.support import ROOT
from wclique import InputError, InputWarning, experiments, generators
from wclique._base import cache
from wclique.experiments.rows import Journal
from wclique.experiments.summary import costs

FORMAT_1 = Path(__file__).with_name("format-1.csv")
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and locks")


@pytest.fixture
def out(tmp_path):
    return tmp_path / "runs.csv"


def test_the_file_gives_back_the_frame_and_a_second_call_runs_nothing(out):
    runs, before = here(out=out), out.read_bytes()
    assert_frame_equal(experiments.load(out), runs)
    assert_frame_equal(here(out=out), runs)
    assert out.read_bytes() == before


def test_resuming_from_a_cut_at_any_place(out):
    graph = wclique.Graph([(1, 2)], name='Größe, "α"')
    runs, full = here(graph, l=2, out=out), out.read_bytes()
    second_row = full.index(b"\n", full.index(b"\n") + 1) + 1
    for length in [0, 5, full.index(b"\n"), *range(second_row - 3, second_row + 30), len(full) - 2, len(full) - 1]:
        out.write_bytes(full[:length])
        assert_frame_equal(steady(here(graph, l=2, out=out)), steady(runs))
        assert len(saved(out)) == 3 and out.read_bytes().startswith(full[: full.rfind(b"\n", 0, length) + 1])
    out.write_bytes(full[:-9])
    with pytest.warns(InputWarning, match="half written"):
        assert len(experiments.load(out)) == 2


def test_a_larger_sweep_builds_on_a_smaller_one(out):
    here(GRAPHS[:2], l=4, out=out)
    before = out.read_bytes()
    assert_frame_equal(steady(here(out=out)), steady(here()))
    assert out.read_bytes().startswith(before) and len(saved(out)) == 15


@pytest.mark.parametrize(
    "change",
    [{"l": 5}, {"time_limit": 9}, {"problem": "cover"}],
    ids=lambda change: next(iter(change)),
)
def test_another_sweeps_file_is_left_alone(out, change):
    here(out=out)
    out.write_bytes(before := out.read_bytes()[:-9])
    with pytest.raises(InputError, match="another sweep's"):
        here(out=out, **change)
    assert out.read_bytes() == before


def test_a_changed_graph_or_a_foreign_file_is_refused(out, file):
    here(file("p edge 2 1\ne 1 2\n"), out=out)
    with pytest.raises(InputError, match="another sweep's"):
        here(file("p edge 2 1\nn 1 5\nn 2 1\ne 1 2\n"), out=out)
    for content in (b"my,notes", b"instance,method\na,b\n", b"\x89PNG\0"):
        out.write_bytes(content)
        with pytest.raises(InputError, match="left as it is"):
            here(out=out)
        assert out.read_bytes() == content


@posix
def test_two_sweeps_cannot_share_a_file(out):
    first = Journal(out, ())
    with pytest.raises(InputError, match="another sweep is writing"):
        here(out=out)
    first.close()


def test_text_stays_text_and_weights_stay_exact(out):
    names = ["=1+1", "+a", "-a", "@a", "'a", "007", "12-4-6", "1e5", "TRUE", "# note", "a;b", 'a" ,b', "é"]
    graphs = [wclique.Graph(weights={1: 2**60 + 1}, name=name) for name in [*names, "two\nlines"]]
    for _ in range(2):
        experiments.sweep(graphs, out=out, workers=0)
    assert [row["instance"] for row in saved(out)][:10] == ["'" + name for name in names[:10]]
    runs = experiments.load(out)
    assert runs.instance.tolist() == [*names, r"two\nlines"] and set(runs.weight) == {2**60 + 1}


@given(name=st.text() | st.text(""" ,;|"'#%/=-{}\\\t\u0301\ufeffa1é"""))
@example(name="")
@example(name=" ")
@example(name="a;b")
@example(name="a|b")
@example(name="from;to")
@example(name="x" * 200_000)
def test_any_name_loads_and_resumes(tmp_path_factory, name):
    out = tmp_path_factory.mktemp("names") / "runs.csv"
    graphs = {name: wclique.Graph([(1, 2)])}
    runs = here(graphs, out=out)
    before = out.read_bytes()
    assert_frame_equal(experiments.load(out), runs)
    assert_frame_equal(here(graphs, out=out), runs)
    assert out.read_bytes() == before


@pytest.mark.parametrize("name", ["", "a;b"])
def test_an_existing_file_with_an_odd_name_opens_and_resumes(out, name):
    out.write_text(FORMAT_1.read_text().replace("OTClique example", name))
    assert experiments.load(out).instance.tolist() == [name, name]
    runs = experiments.sweep({name: wclique.examples.otclique_example()}, l=[2, 3, 4], out=out, workers=0)
    assert len(runs) == 3 and experiments.load(out).instance.tolist() == [name] * 5


def test_a_row_that_records_a_single_death_is_tried_again_and_no_line_is_lost(out):
    died = (
        "OTClique example,otclique,4,,failed,,False,,,,,,,,,its process died; it may have run out of memory,"
        "otclique l=4,{},clique,60.0,0,gafa0d81333a997a,,,8,14,0.5,,,wclique-sweep-1\n"
    )
    before = FORMAT_1.read_bytes() + died.encode()
    out.write_bytes(before)
    assert experiments.load(out).status.tolist() == ["finished", "finished", "failed"]
    for _ in range(2):
        runs = experiments.sweep(wclique.examples.otclique_example(), l=[2, 3, 4], out=out, workers=0)
        assert runs.status.tolist() == ["finished"] * 3
        assert out.read_bytes().startswith(before) and len(experiments.load(out)) == 6
        assert experiments.table(experiments.load(out)) == experiments.table(runs)


def test_a_spreadsheets_copy_loads(out, tmp_path):
    runs = here(out=out)
    with (copy := tmp_path / "copy.csv").open("w", encoding="utf-8-sig", newline="") as stream:
        rows = [
            row | {name: row[name].replace(".", ",") for name in ("alpha", "density")} | {"optimal": "TRUE"}
            for row in saved(out)
        ]
        writer = csv.DictWriter(stream, list(rows[0])[::-1], delimiter=";")
        writer.writeheader()
        writer.writerows(rows)
    assert_frame_equal(experiments.load(copy), runs)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("wclique-sweep-1", "wclique-sweep-2", "upgrade wclique"),
        (",finished,", ",done,", "line 2: status must be"),
        (",otclique,4,", ",otclique,four,", "line 2: l must be"),
        (",wclique-sweep-1", "", "line 2: this row is cut short"),
        ("search_nodes", "nodes", "column search_nodes is missing"),
        ("fingerprint", "x", "not a sweep's file"),
    ],
)
def test_damage_is_named(out, old, new, words):
    here(out=out)
    out.write_text(out.read_text().replace(old, new, 1))
    with pytest.raises(InputError, match=words):
        experiments.load(out)


def test_a_file_of_format_1_opens_and_resumes(out):
    """The file was written when the format was new, and must never be regenerated."""
    assert experiments.load(FORMAT_1).weight.tolist() == [15, 15]
    out.write_bytes(FORMAT_1.read_bytes())
    runs = experiments.sweep(wclique.examples.otclique_example(), l=[2, 3, 4], out=out, workers=0)
    assert len(runs) == 3 and not (runs.machine == "a machine").any()
    assert_frame_equal(experiments.load(out)[:2], experiments.load(FORMAT_1))
    assert_frame_equal(experiments.load(out)[2:].reset_index(drop=True), runs)


@pytest.mark.parametrize(
    ("old", "new", "again_here", "again_on_an_executor"),
    [
        ("{machine}", "another-{machine}", True, False),
        ("{machine}", "{machine} with another processor", True, True),
        ("Python 3", "Python 2", True, True),
    ],
)
def test_rows_from_elsewhere_are_kept_and_never_mixed_in(out, old, new, again_here, again_on_an_executor):
    machine = here(out=out).machine[0]
    before = out.read_text().replace(old.format(machine=machine), new.format(machine=machine))
    with ThreadPoolExecutor(1) as executor:
        for where, again in [({}, again_here), ({"workers": None, "executor": executor}, again_on_an_executor)]:
            out.write_text(before)
            runs = here(out=out, **where)
            assert out.read_text().startswith(before) and whole_rows(out) == (30 if again else 15)
            assert_frame_equal(costs(experiments.load(out), "seconds"), costs(runs, "seconds"), check_like=True)


def test_an_edit_to_a_search_is_run_again_and_an_edit_to_a_view_is_not(out, tmp_path):
    package = shutil.copytree(ROOT / "wclique", tmp_path / "wclique", ignore=shutil.ignore_patterns("__pycache__"))
    environment = os.environ | {"NUMBA_CACHE_DIR": str(cache.folders()[0])}

    def sweep_after(file, added, workers):
        with (package / file).open("a") as stream:
            stream.write(added)
        words = ["--generate", "random n=40 density=0.7", "--seeds=1", "--method=otclique", "-l4", f"--out={out}"]
        command = [sys.executable, "-m", "wclique", "sweep", *words, f"--workers={workers}"]
        subprocess.run(command, cwd=tmp_path, env=environment, check=True, capture_output=True)
        return experiments.load(out)

    (before,) = sweep_after("views/__init__.py", "", workers=0).search_nodes
    assert len(sweep_after("views/__init__.py", "EDITED = True\n", workers=1)) == 1
    runs = sweep_after("algorithms/otclique.py", "USUAL_ALPHA = 0.0\n", workers=0)
    after = wclique.solve(generators.random(40, 0.7, seed=0), l=4, alpha=0).search_nodes
    assert runs.search_nodes.tolist() == [before, after] and before != after
    assert costs(runs, "search_nodes").to_numpy().tolist() == [[pytest.approx(after)]]


@posix
@pytest.mark.parametrize("stop", ["SIGINT", "SIGKILL"])
def test_kill_and_resume(out, stop):
    words = [*SLOW, "--workers", 2, "--out", out]
    # A test run in the background of a shell would hand down an ignored SIGINT.
    with started(
        *words,
        gate=out.with_name("gate"),
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as sweep:
        until(lambda: whole_rows(out) >= 2)
        workers = psutil.Process(sweep.pid).children(recursive=True)
        (os.killpg if stop == "SIGINT" else os.kill)(sweep.pid, getattr(signal, stop))
        errors = sweep.communicate(timeout=PATIENCE)[1]
    before = out.read_bytes()
    assert workers and 2 <= whole_rows(out) < 10
    if stop == "SIGINT":
        assert sweep.returncode == 130 and "resumes" in errors and "Traceback" not in errors
    until(lambda: all(map(has_ended, workers)))
    with started(*words) as again:
        assert "10 rows" in again.communicate(timeout=PATIENCE)[0]
    rows = saved(out)
    assert out.read_bytes().startswith(before) and {row["status"] for row in rows} == {"time limit"}
    assert len(rows) == len({(row["instance"], row["l"]) for row in rows}) == 10


def test_fingerprints_tell_graphs_apart():
    graph = generators.random(9, 0.5)
    others = [graph.complement(), graph.with_weights({1: 99}), graph.with_edge_weights("mod200")]
    marks = [experiments.instances.fingerprint(each) for each in (graph, *others, generators.random(9, 0.5))]
    assert len(set(marks)) == 4 and marks[0] == marks[-1]
