import csv
import os
import subprocess
import sys
import time
from pathlib import Path

import psutil

from tests.support import ROOT
from wclique import experiments
from wclique.experiments import pools
from wclique.experiments.settings import carry_out

GRAPHS = experiments.generated("random", n=40, density=0.7, seeds=3)
GRID = {"method": ["otclique", "ostergard"], "l": [4, 8], "alpha": [0.6, 1]}
VARYING = ["seconds", "table_seconds", "search_seconds", "machine"]
# Ten runs that no machine finishes within their limit. The last five can be held up, to interfere at leisure.
SLOW = ["--generate", "random n=400,401 density=0.9", "--seeds", "5", "-l", "4", "--time-limit", "0.05"]
PATIENCE = 600  # seconds; it only keeps a test that hangs from hanging for ever


def here(graphs=GRAPHS, **arguments):
    return experiments.sweep(graphs, **GRID | {"workers": 0} | arguments)


def steady(runs):
    return runs.drop(columns=VARYING).sort_values(["instance", "setting", "repeat"], ignore_index=True)


def saved(path):
    with path.open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def whole_rows(path):
    return max(0, path.read_bytes().count(b"\n") - 1) if path.exists() else 0


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def has_ended(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def hold_runs(gate, is_held):
    """From now on, the runs that `is_held` picks wait while the file `gate` exists, wherever they are carried out."""

    def after_waiting(task):
        if is_held(task):
            Path(f"{gate}.{os.getpid()}").touch()
            while Path(gate).exists():
                time.sleep(0.02)
        return carry_out(task)

    pools.carry_out = after_waiting


def waiting_at(gate):
    """The ids of the processes that have come to the gate."""
    return {int(path.suffix[1:]) for path in gate.parent.glob(f"{gate.name}.*")}


def started(*words, gate=None, **settings):
    """`wclique sweep`. With a gate, the runs on graphs of 401 vertices wait until that file is deleted."""
    program = ["-m", "wclique"]
    if gate:
        gate.touch()
        code = f"""
import sys, wclique.cli
from tests.experiments.support import hold_runs
hold_runs({str(gate)!r}, lambda task: task.graph.n == 401)
sys.exit(wclique.cli.main())
"""
        program = ["-c", code]
    command = [sys.executable, *program, "sweep", *map(str, words)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, cwd=ROOT, **settings)
