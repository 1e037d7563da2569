import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import psutil
import pytest
from jupyter_client.manager import start_new_kernel
from pandas.testing import assert_frame_equal

import wclique
from tests.experiments.support import (
    GRAPHS,
    GRID,
    PATIENCE,
    SLOW,
    has_ended,
    here,
    saved,
    started,
    steady,
    until,
    waiting_at,
    whole_rows,
)
from tests.support import ROOT, free_port, package
from wclique import InputError, InputWarning, experiments, generators
from wclique._base import resources
from wclique.experiments import pools
from wclique.experiments.settings import Setting, Task, carry_out

pytestmark = pytest.mark.filterwarnings("ignore:2 workers share 1 core")


@contextmanager
def dask_cluster(folder):
    """A real scheduler and two worker processes on loopback, in a folder that holds no graph."""
    distributed = package("distributed")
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
        with distributed.Client(address, timeout=PATIENCE, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=PATIENCE)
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


@pytest.mark.parametrize("name", ["SIGKILL", "SIGTERM"])
def test_a_run_that_always_kills_its_process_costs_one_row(tmp_path, monkeypatch, name):
    def deadly(task):
        if task.graph.n == 10:
            os.kill(os.getpid(), getattr(signal, name, signal.SIGTERM))
        return carry_out(task)

    monkeypatch.setattr(pools, "carry_out", deadly)
    graphs = experiments.generated("random", n=[9, 10, 11], density=0.5, seeds=1)
    out = tmp_path / "runs.csv"
    with pytest.warns(InputWarning, match="process died"):
        experiments.sweep(graphs, l=4, workers=1, out=out)
    experiments.sweep(graphs, l=4, workers=1, out=out)
    assert [row["status"] for row in saved(out)] == ["finished", "failed", "finished"]


def test_a_run_whose_process_is_killed_once_is_started_again(tmp_path):
    out = tmp_path / "runs.csv"
    gate = tmp_path / "gate"
    with started(*SLOW, "--workers", 1, "--out", out, gate=gate) as sweep:
        until(lambda: waiting_at(gate))
        worker = psutil.Process(*waiting_at(gate))
        worker.kill()
        until(lambda: has_ended(worker))
        gate.unlink()
        sweep.communicate(timeout=PATIENCE)
    assert [row["status"] for row in saved(out)] == ["time limit"] * 10


def test_processes_that_die_as_they_start_blame_no_run(tmp_path, monkeypatch):
    monkeypatch.setattr(pools, "_become_worker", lambda parent: os._exit(1))
    with pytest.raises(InputError, match="die as they start"):
        here(workers=1, out=tmp_path / "runs.csv")
    assert saved(tmp_path / "runs.csv") == []


@pytest.mark.parametrize(
    "start",
    [
        "lab = wclique.widgets.tuning_lab(graphs); lab.controls['limit'].value = 3600; lab.controls['start'].click()",
        "wclique.experiments.sweep(graphs, l=4, time_limit=None, out='sweeps/runs.csv')",
    ],
    ids=["panel", "cell"],
)
def test_restarting_the_kernel_leaves_no_row_and_no_process(tmp_path, start):
    def is_searching(process):
        return not has_ended(process) and process.cpu_times().user > 3  # more than starting takes

    manager, client = start_new_kernel(startup_timeout=PATIENCE, cwd=tmp_path)
    try:
        kernel = psutil.Process(manager.provisioner.pid)
        client.execute(f"import wclique\ngraphs = wclique.experiments.generated(n=900, density=0.9)\n{start}")
        until(lambda: any(map(is_searching, kernel.children())))
        workers = kernel.children()
        manager.restart_kernel()
        until(lambda: all(map(has_ended, workers)))
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
    (out,) = (tmp_path / "sweeps").iterdir()
    assert saved(out) == []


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
    gate = tmp_path / "gate"
    with dask_cluster(tmp_path / "elsewhere") as (address, (scheduler, *workers)):
        assert_frame_equal(steady(experiments.sweep(graphs, scheduler=address, **GRID)), steady(here(graphs)))
        with started(*SLOW, "--scheduler", address, "--out", out, gate=gate) as sweep:
            until(lambda: whole_rows(out) >= 1 and waiting_at(gate))
            next(worker for worker in workers if worker.pid in waiting_at(gate)).kill()
            assert whole_rows(out) < 10
            gate.unlink()
            assert "10 rows" in sweep.communicate(timeout=PATIENCE)[0]
        rows = saved(out)
        assert len(rows) == len({(row["instance"], row["l"]) for row in rows if row["status"] == "time limit"}) == 10

        out.unlink()
        with started(*SLOW, "--scheduler", address, "--out", out, gate=gate) as sweep:
            until(lambda: whole_rows(out) >= 1)
            scheduler.kill()
            errors = sweep.communicate(timeout=PATIENCE)[1]
        assert sweep.returncode == 2 and "run the sweep again to resume" in errors and "Traceback" not in errors
        assert {row["status"] for row in saved(out)} == {"time limit"}


def test_a_scheduler_that_is_not_there(monkeypatch):
    package("distributed")
    monkeypatch.setattr(pools, "CONNECT_SECONDS", 0.2)
    with pytest.raises(InputError, match="no Dask scheduler answers"):
        experiments.sweep(GRAPHS, scheduler=f"tcp://127.0.0.1:{free_port()}")
