"""A user's bounds, orderings and solvers in sweeps and in the tuner."""

import importlib
import multiprocessing
import os
import site
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor

import numba
import psutil
import pytest
from jupyter_client.manager import start_new_kernel
from pandas.testing import assert_frame_equal

from tests.experiments.support import GRAPHS, PATIENCE, has_ended, saved, steady, until, whole_rows
from tests.experiments.test_pools import dask_cluster
from wclique import InputError, InputWarning, Program, experiments, solve
from wclique._base import clock
from wclique.experiments import settings as sweep_settings
from wclique.experiments import sweep, tune
from wclique.experiments.summary import costs

SMALL = experiments.generated("random", n=14, density=0.6, seeds=6)
CELL = """
import numba

SLACK = 0

@numba.njit
def weight_of(weights, v):
    return weights[v]

@numba.njit
def total(weights, adjacent, candidates):
    found = SLACK
    for v in candidates:
        found += weight_of(weights, v)
    return found

def backward(graph):
    return graph.labels[::-1]

def by_otclique(graph):
    import wclique
    return wclique.solve(graph, method="otclique").vertices
"""


def defined(source=CELL):
    """As in a notebook: no file has these functions, and no worker can import them."""
    exec(source, scope := {"__name__": "__main__"})
    return scope


def setting_of(function):
    return sweep([[(0, 1)]], method=function, workers=0).setting[0]


def greedy_weight(graph, candidates):
    clique = []
    for v in sorted(candidates, key=graph.weights.get, reverse=True):
        if all(graph.has_edge(u, v) for u in clique):
            clique.append(v)
    return graph.weight(clique)


def plain_total(graph, candidates):
    return graph.weight(candidates)


def race(scope, **where):
    methods = ["ostergard", scope["by_otclique"]]
    return sweep(GRAPHS[:2], method=methods, bound=[None, scope["total"]], ordering=[None, scope["backward"]], **where)


def test_rows_name_the_functions_and_are_what_solve_gives(tmp_path):
    scope = defined()
    runs = race(scope, workers=0, out=tmp_path / "runs.csv")
    assert runs.setting[:5].str.replace(r"#[0-9a-f]{10}", "#", regex=True).tolist() == [
        "ostergard",
        "ostergard ordering=backward#",
        "ostergard bound=total#",
        "ostergard ordering=backward# bound=total#",
        "by_otclique#",
    ]
    assert runs.bound[2] in runs.setting[2] and runs.ordering[1] in runs.setting[1] and not runs.reason.any()
    assert runs.optimal[:5].tolist() == [True] * 4 + [False] and runs.weight[:5].nunique() == 1
    direct = solve(GRAPHS[0].make(), method="ostergard", bound=scope["total"], ordering=scope["backward"])
    assert runs.search_nodes[3] == direct.search_nodes != runs.search_nodes[0] == runs.search_nodes[2]
    assert_frame_equal(experiments.load(tmp_path / "runs.csv"), runs)
    assert costs(runs, "seconds").shape == (2, 5) and costs(runs, "search_nodes").shape == (2, 4)


def test_workers_executors_and_dask_give_the_same_rows(tmp_path):
    scope = defined()
    expected = steady(race(scope, workers=0))
    assert_frame_equal(steady(race(scope, workers=1)), expected)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor:
        assert_frame_equal(steady(race(scope, executor=executor)), expected)
    with dask_cluster(tmp_path / "elsewhere") as (address, _):
        assert_frame_equal(steady(race(scope, scheduler=address)), expected)


def test_a_program_and_numbas_options_and_recursion_reach_a_worker():
    scope = defined("""
import numba

@numba.njit("int64(int64)")
def same(weight):
    return weight

@numba.njit
def rest(weights, candidates):
    return same(weights[candidates[0]]) + rest(weights, candidates[1:]) if len(candidates) else 0

@numba.njit(inline="always")
def total(weights, adjacent, candidates):
    return rest(weights, candidates)
""")
    program = Program([sys.executable, "-S", "-c", "print('v=1')"], parse=lambda output: [int(output[2:])])
    runs = sweep(GRAPHS[:1], method=["ostergard", program], bound=[None, scope["total"]], workers=1)
    assert runs.status.tolist() == ["finished"] * 3 and runs.search_nodes[0] == runs.search_nodes[1]
    assert runs.weight[2] == next(iter(GRAPHS[0].make().weights.values()))


def test_an_edited_constant_is_compiled_in_and_run_again(tmp_path):
    scope = defined()
    out = tmp_path / "runs.csv"

    def run():
        return sweep(GRAPHS[:1], method="ostergard", bound=[None, scope["total"]], out=out, workers=0)

    before = run()
    scope["SLACK"] = 5  # the bound itself is not defined again
    after = run()
    assert after.setting[1] != before.setting[1] and after.search_nodes[1] > before.search_nodes[1]
    scope["SLACK"] = 0
    assert_frame_equal(run(), before)
    assert len(experiments.load(out)) == 3


SOLVER = """
import functools
from random import shuffle
import numpy as np

WORDS = {"a", "b", "c", "d"}
TABLE = np.arange(2000)
n = 1

class Picker:
    def pick(self, graph):
        return graph.labels[:1]

@functools.cache
def helper(k, step=1):
    return helper(k - step) if k > 0 else "x" in {"x", "y", "z"}

def make(size):
    def mine(graph):
        shuffle([helper(graph.n), WORDS, TABLE, size])
        return Picker().pick(graph)
    return mine

mine = make(1)
"""


@pytest.mark.parametrize(
    ("old", "new", "matters"),
    [
        ('"d"', '"e"', True),
        ("n = 1\n", "TABLE[1000] = 0\n", True),
        ("[:1]", "[:2]", True),
        ("step=1", "step=2", True),
        ("k > 0", "k > 1", True),
        ("make(1)", "make(2)", True),
        ("n = 1\n", "n = 2\n\n# a comment\n", False),
    ],
)
def test_the_digest_follows_what_a_function_uses(old, new, matters):
    edited = SOLVER.replace(old, new)
    assert edited != SOLVER
    assert (setting_of(defined(edited)["mine"]) != setting_of(defined(SOLVER)["mine"])) == matters


def test_the_digest_is_the_same_in_every_process_and_after_use():
    code = SOLVER + "from wclique.experiments import sweep\n"
    code += "for _ in range(2): print(sweep([[(0, 1)]], method=mine, workers=0).setting[0])"
    printed = []
    for seed in "12":
        environment = os.environ | {"PYTHONHASHSEED": seed}
        printed += subprocess.check_output([sys.executable, "-c", code], env=environment, text=True).split()
    assert len(printed) == 4 and len(set(printed)) == 1


@pytest.mark.parametrize("lock", ["None", "threading.Lock()"])
def test_a_file_edited_after_its_import_is_not_run_under_the_old_name(tmp_path, monkeypatch, recwarn, lock):
    source = f"import threading\nLOCK = {lock}\ndef first(graph):\n    LOCK\n    return graph.labels[:1]\n"
    (tmp_path / "my_solvers.py").write_text(source)
    monkeypatch.syspath_prepend(tmp_path)
    module = importlib.import_module("my_solvers")
    try:
        assert sweep([[(0, 1)]], method=module.first, workers=1).weight[0] == 1
        (tmp_path / "my_solvers.py").write_text(source.replace("[:1]", ""))
        runs = sweep([[(0, 1)]], method=module.first, workers=1)
    finally:
        del sys.modules["my_solvers"]
    assert runs.weight[0] == 1 if lock == "None" else "import it again" in runs.reason[0]


@pytest.mark.parametrize(
    "use",
    [
        "from {name} import first as mine",
        "import {name}\ndef mine(graph):\n    return {name}.first(graph)",
        "def mine(graph):\n    import {name}\n    return {name}.first(graph)",
    ],
    ids=["itself", "attribute", "import inside"],
)
def test_a_changed_installed_package_is_run_again(tmp_path, monkeypatch, use):
    folder = tmp_path / "site-packages"
    name = f"package_{tmp_path.name}"
    (folder / name).mkdir(parents=True)
    (folder / name / "__init__.py").write_text("from . import sizes\ndef first(graph): return graph.labels[:sizes.K]")
    monkeypatch.setattr(site, "getusersitepackages", lambda: str(folder))
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.syspath_prepend(folder)
    out = tmp_path / "runs.csv"
    for size in (1, 2):
        (folder / name / "sizes.py").write_text(f"K = {size}")
        os.utime(folder / name / "sizes.py", (size, size))  # installed long before this process began
        for _ in range(2):
            runs = sweep([[(0, 1)]], method=defined(use.format(name=name))["mine"], workers=0, out=out)
            assert (runs.weight[0], whole_rows(out)) == (size, size)
        del sys.modules[name], sys.modules[f"{name}.sizes"]


def test_what_cannot_be_sent_is_named_and_still_runs_here(tmp_path):
    lock = threading.Lock()

    def locked(graph):
        with lock:
            return graph.labels[:1]

    with pytest.raises(InputError, match=r"locked cannot be sent.*lock.*workers=0"):
        sweep(SMALL, method=locked, workers=1, out=tmp_path / "runs.csv")
    assert not (tmp_path / "runs.csv").exists()
    assert set(sweep(SMALL, method=locked, workers=0).status) == {"finished"}


def test_an_edited_program_is_run_again_and_a_wrong_answer_is_a_failure(tmp_path):
    script = tmp_path / "solver.py"
    program = Program([sys.executable, "-S", script], name="=my solver")
    out = tmp_path / "runs.csv"
    script.write_text("print(1, 2)")
    assert sweep([[(0, 1), (1, 2)]], method=program, workers=0, out=out).weight[0] == 2
    script.write_text("print(1, 3)")
    with pytest.warns(InputWarning, match="not a clique"):
        sweep([[(0, 1), (1, 2)]], method=program, workers=0, out=out)
    assert [(row["method"], row["status"]) for row in saved(out)] == [
        ("my-solver", "finished"),
        ("my-solver", "failed"),
    ]


def fooled_graph():
    """One on which the search itself does not notice that `greedy_weight` is no bound."""
    for each in experiments.generated("random", n=12, density=0.6, seeds=100):
        try:
            if solve(each.make(), method="carraghan-pardalos", bound=greedy_weight).weight < solve(each.make()).weight:
                return each
        except InputError:
            pass
    raise AssertionError("there is none")


def test_a_false_optimum_is_reported_even_without_another_method(monkeypatch):
    graph = fooled_graph()
    arguments = {"method": "carraghan-pardalos", "workers": 0}
    with pytest.warns(InputWarning, match="bound is not valid.*disagrees"):
        runs = sweep([graph], bound=greedy_weight, **arguments)
    assert (runs.status[0], runs.optimal[0]) == ("failed", False)
    monkeypatch.setattr(sweep_settings, "_check_optimum", lambda *_: None)  # as when the check runs out of time
    with pytest.raises(experiments.Disagreement, match=r"greedy_weight#.*your bound may not be valid"):
        sweep([graph], bound=[None, greedy_weight], **arguments)


def test_compiling_is_not_counted(monkeypatch):
    """The clock jumps by an hour while numba compiles the user's code."""
    hours = [0]
    timer = clock._this_thread.counted.timer
    monkeypatch.setattr(clock._this_thread.counted, "timer", lambda: timer() + 3600 * hours[0])
    monkeypatch.setattr(sweep_settings, "_SHORT", 0)  # no second run hides it

    class Jump(numba.core.event.Listener):
        def on_start(self, event):
            hours[0] += event.data["dispatcher"].py_func.__name__ == "weight_of"

        def on_end(self, event):
            pass

    with numba.core.event.install_listener("numba:compile", Jump()):
        runs = sweep(GRAPHS[:1], method="ostergard", bound=defined(CELL.replace("= 0", "= 7"))["total"], workers=0)
    assert hours[0] and runs.status[0] == "finished" and runs.seconds[0] < 3600


def test_a_sweep_in_a_notebook_survives_a_kill_and_resumes(tmp_path):
    gate = tmp_path / "gate"
    out = tmp_path / "runs.csv"
    cell = """
import os, time
from wclique import experiments

def held(graph):
    while graph.n == 31 and os.path.exists("gate"):
        time.sleep(0.02)
    return backward(graph)

@numba.njit
def broken(weights, adjacent, candidates):
    return weights[len(weights)]

graphs = experiments.generated(n=[30, 31], density=0.7, seeds=2)
experiments.sweep(graphs, method="ostergard", bound=[total, broken], ordering=[held], out="runs.csv", workers=1)
"""
    gate.touch()
    for is_killed in (True, False):
        manager, client = start_new_kernel(startup_timeout=PATIENCE, cwd=tmp_path)
        try:
            client.execute_interactive(CELL, timeout=PATIENCE)
            if is_killed:
                client.execute(cell)
                until(lambda: whole_rows(out) == 4)
                kernel = psutil.Process(manager.provisioner.pid)
                workers = kernel.children()
                kernel.kill()
                until(lambda workers=workers: all(map(has_ended, workers)))
                before = out.read_bytes()
                gate.unlink()
            else:
                assert client.execute_interactive(cell, timeout=PATIENCE)["content"]["status"] == "ok"
        finally:
            client.stop_channels()
            manager.shutdown_kernel(now=True)
    runs = experiments.load(out)
    assert out.read_bytes().startswith(before) and runs.setting.nunique() == 2
    assert runs.status.tolist() == ["finished", "failed"] * 4
    assert "in the line `return weights[len(weights)]`" in runs.reason[1]


def test_the_tuner_recommends_the_function_itself():
    def exact(graph, candidates):
        return solve(graph.subgraph(candidates), method="ostergard").weight

    tuned = tune(SMALL, budget=600, method="carraghan-pardalos", bound=[plain_total, exact], measure="search_nodes")
    assert tuned.challenger == {"method": "carraghan-pardalos", "bound": exact} and tuned.gain > 1
    assert tuned.default == {"method": "carraghan-pardalos"} and "bound=exact#" in tuned.message


def test_the_tuner_never_recommends_what_is_quick_and_wrong():
    def one_vertex(graph):
        return graph.labels[:1]

    def zero(graph, candidates):
        return 0

    right = defined()["by_otclique"]
    with pytest.warns(InputWarning, match="one_vertex#.* misses the optimum"):
        assert tune(SMALL, budget=600, method=["ostergard", one_vertex, right]).challenger == {"method": right}
    for arguments, words in [
        ({"bound": [zero]}, "no candidate is left.*not valid"),
        ({"method": [one_vertex, "otclique"]}, "the default, one_vertex#.*misses the optimum"),
        ({"method": ["otclique", right], "measure": "search_nodes"}, "only the seconds"),
    ]:
        with pytest.raises(InputError, match=words):
            tune(SMALL, budget=600, **arguments)
