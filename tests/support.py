"""Strategies and helpers that several test files share."""

import csv
import importlib
import os
import socket
import subprocess
import sys
import warnings
from itertools import combinations
from pathlib import Path

import pytest
from hypothesis import strategies as st

import wclique

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"


@st.composite
def graphs(draw, max_n=11, weights=None):
    n, density = draw(st.integers(0, max_n)), draw(st.integers(0, 10))
    rng = draw(st.randoms(use_true_random=False))
    if weights is None:
        weights = st.integers(1, draw(st.sampled_from([1, 3, 10, 1000, 10**6, 2**55])))
    edges = [pair for pair in combinations(range(n), 2) if rng.random() < density / 10]
    return wclique.Graph(edges, weights={v: draw(weights) for v in range(n)})


def missing(what):
    """Skip a test that lacks its data, a package or a program. In CI nothing may be missing."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is missing")


def package(name):
    """The module, for a test that needs an optional package."""
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError:
        missing(f"the package {name}")


def known_rows(folder, keep=lambda row: True):
    """The rows of a table of known answers, which lies beside the checkout."""
    table = SHARED / folder / "expected.csv"
    if not table.exists():
        return [pytest.param(None, marks=pytest.mark.lacks(f"the folder {folder} beside the checkout"))]
    with table.open(encoding="utf-8") as stream:
        rows = [row | {"path": table.parent / row["file"]} for row in csv.DictReader(stream) if keep(row)]
    return [pytest.param(row, id=f"{row['file']}-{row.get('weights', row.get('args'))}") for row in rows]


def instance(row):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the files are as found, quirks included
        graph = wclique.read(row["path"], weights=row["weights"])
    # Where a file gives every vertex the weight 0, its known optimum counts the vertices.
    return graph if graph.w.any() else graph.with_weights("unit")


def edge_instance(row):
    graph = instance(row).with_weights("unit")
    return graph.with_edge_weights("mod200") if row["weights"] == "mod200" else graph


def sample_for(method):
    """A small graph of the kind that a method takes."""
    graph = wclique.generators.random(14, 0.6, weights=(1, 9 if method.weighted else 1))
    return graph if "clique" in method.problems else wclique.generators.with_random_edge_weights(graph)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def python(code, **settings):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=ROOT, **settings)
