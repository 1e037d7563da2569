import csv
import subprocess
import sys

from wclique import experiments

GRAPHS = experiments.generated("random", n=40, density=0.7, seeds=3)
GRID = {"method": ["otclique", "ostergard"], "l": [4, 8], "alpha": [0.6, 1]}
VARYING = ["seconds", "table_seconds", "search_seconds", "machine"]
# Ten runs that each last until their limit, so that there is time to interfere.
SLOW = ["--generate", "random n=400 density=0.9", "--seeds", "5", "-l", "4,8", "--time-limit", "0.3"]


def here(graphs=GRAPHS, **arguments):
    return experiments.sweep(graphs, **GRID | {"workers": 0} | arguments)


def steady(runs):
    return runs.drop(columns=VARYING).sort_values(["instance", "setting", "repeat"], ignore_index=True)


def saved(path):
    with path.open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def whole_rows(path):
    return max(0, path.read_bytes().count(b"\n") - 1) if path.exists() else 0


def started(*words, **settings):
    command = [sys.executable, "-m", "wclique", "sweep", *map(str, words)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **settings)
