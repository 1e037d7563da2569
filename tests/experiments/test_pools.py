import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import psutil
import pytest
from pandas.testing import assert_frame_equal

import wclique
from tests.experiments.support import GRAPHS, GRID, SLOW, here, saved, started, steady, whole_rows
from tests.support import ROOT, free_port
from tests.widgets.support import until
from wclique import InputError, InputWarning, experiments, generators, resources
from wclique.experiments import pools
from wclique.experiments.grid import Setting
from wclique.experiments.running import Task

pytestmark = pytest.mark.filterwarnings("ignore:2 workers share 1 core")


@contextmanager
def dask_cluster(folder):
    """A real scheduler and two worker processes on loopback, in a folder that holds no graph."""
    distributed = pytest.importorskip("distributed") if not os.environ.get("CI") else __import__("distributed")
    port = free_port()
    address, local = f"tcp://127.0.0.1:{port}", ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0"]
    commands = [["dask_scheduler", "--port", str(port)], *[["dask_worker", address, "--nthreads=1", "--no-nanny"]] * 2]
    folder.mkdir()
    processes = [
        subprocess.Popen(
            [sys.executable, "-m", f"distributed.cli.{name}", *words, *local, "--no-dashboard"],
            cwd=folder,
            stderr=subprocess.DEVNULL,
        )
        for name, *words in commands
    ]
    try:
        with distributed.Client(address, timeout=120, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, processes
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_processes_and_executors_give_the_same_rows():
    expected, before = steady(here()), set(psutil.Process().children())
    for workers in (None, 1, 2):
        assert_frame_equal(steady(here(workers=workers)), expected)
    assert not [each for each in set(psutil.Process().children()) - before if "popen_loky" in " ".join(each.cmdline())]
    with ThreadPoolExecutor(2) as executor:
        assert_frame_equal(steady(experiments.sweep(GRAPHS, executor=executor, **GRID)), expected)
        assert executor.submit(int).result() == 0


def test_a_script_needs_no_main_guard(file):
    code = "from wclique import experiments as e\nprint(len(e.sweep(e.generated(n=9, density=0.5), workers=1)))"
    done = subprocess.run([sys.executable, file(code, "script.py")], capture_output=True, text=True, cwd=ROOT)
    assert (done.stdout, done.stderr) == ("5\n", "")


def test_a_dead_process_costs_one_run(tmp_path):
    out = tmp_path / "runs.csv"
    words = [
        "--generate",
        "random n=9,400 density=0.9",
        "--seeds",
        1,
        "-l",
        4,
        "--generate",
        "hamming length=3 distance=2",
    ]
    with started(*words, "--workers", 1, "--out", out) as sweep:
        until(lambda: whole_rows(out) == 1)
        (worker,) = [each for each in psutil.Process(sweep.pid).children() if "popen_loky" in " ".join(each.cmdline())]
        spent = worker.cpu_times().user
        until(lambda: worker.cpu_times().user > spent + 0.2)
        worker.kill()
        sweep.communicate(timeout=120)
    assert [row["status"] for row in saved(out)] == ["finished", "failed", "finished"]
    assert "process died" in saved(out)[1]["reason"]


def test_runs_share_the_memory_and_the_cores(monkeypatch):
    def task(method="otclique", **options):
        return Task(generators.random(200, 0.8), Setting(method, tuple(options.items())), "clique", 1)

    monkeypatch.setattr(pools.loky, "cpu_count", lambda: 8)
    monkeypatch.setattr(resources, "usable_memory", lambda: 1000 << 20)
    pool = pools.open_pool(None, None, None, None)
    assert pool.has_room(task(l=8), [task(l=8)]) and not pool.has_room(task(l=8), [task(l=8)] * 2)
    assert not pool.has_room(task(l=26), [task(l=8)]) and not pool.has_room(task("auto", threads=2), [task(l=8)])
    with pytest.warns(InputWarning, match="only 2 of the 4 workers"):
        pools.open_pool(4, None, None, None)
    for l in (10, 20):
        assert pools.expected_bytes(task(l=l)) >= wclique.solve(task().graph, l=l, node_limit=0).plan.table_bytes


def test_dask_gives_the_same_rows_and_survives_the_loss_of_a_worker(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    wclique.write(generators.random(30, 0.7), "only-here.clq")
    graphs, out = ["only-here.clq", *GRAPHS], tmp_path / "runs.csv"
    with dask_cluster(tmp_path / "elsewhere") as (address, (scheduler, worker, _)):
        assert_frame_equal(steady(experiments.sweep(graphs, scheduler=address, **GRID)), steady(here(graphs)))
        with started(*SLOW, "--scheduler", address, "--out", out) as sweep:
            until(lambda: whole_rows(out) >= 2)
            worker.kill()
            assert whole_rows(out) < 10
            assert "10 rows" in sweep.communicate(timeout=120)[0]
        rows = saved(out)
        assert len(rows) == len({(row["instance"], row["l"]) for row in rows if row["status"] == "time limit"}) == 10

        out.unlink()
        with started(*SLOW, "--scheduler", address, "--out", out) as sweep:
            until(lambda: whole_rows(out) >= 1)
            scheduler.kill()
            errors = sweep.communicate(timeout=120)[1]
        assert sweep.returncode == 2 and "run the sweep again to resume" in errors and "Traceback" not in errors
        assert {row["status"] for row in saved(out)} == {"time limit"}


def test_a_scheduler_that_is_not_there(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(pools, "CONNECT_SECONDS", 0.2)
    with pytest.raises(InputError, match="no Dask scheduler answers"):
        experiments.sweep(GRAPHS, scheduler=f"tcp://127.0.0.1:{free_port()}")
