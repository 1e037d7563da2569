import threading
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from pandas.testing import assert_frame_equal

import wclique
from tests.experiments.support import GRAPHS, here, saved, steady
from wclique import InputError, InputWarning, experiments, generators
from wclique.experiments import instances
from wclique.experiments import settings as sweep_settings
from wclique.experiments.summary import costs, typical


def test_a_row_for_each_run_with_what_solve_gives():
    runs = here()
    assert len(runs) == 3 * (4 + 1) and runs.optimal.all() and set(runs.status) == {"finished"}
    assert (runs.groupby("instance").fingerprint.nunique() == 1).all() and runs.fingerprint.nunique() == 3
    (row,) = runs[(runs.graph_seed == 2) & (runs.l == 8) & (runs.alpha == 0.6)].itertuples()
    result = wclique.solve(generators.random(40, 0.7, seed=2), l=8, alpha=0.6)
    assert (row.weight, row.search_nodes, row.table_bytes) == (
        result.weight,
        result.search_nodes,
        result.plan.table_bytes,
    )
    assert runs[runs.method == "ostergard"].l.isna().all() and wclique.__version__ in row.versions and row.machine


def test_options_that_a_method_chose_are_filled_in_and_others_get_columns():
    methods = ["otclique", {"method": "bge", "l_b": [2, 3]}]
    runs = experiments.sweep(nx.petersen_graph(), method=methods, problem="cover", repeats=2, workers=0)
    assert runs.setting.tolist() == ["otclique", "bge l_b=2", "bge l_b=3"] * 2
    assert runs.alpha[0] == 1 and runs.l_b.dropna().tolist() == [2, 3, 2, 3] and runs.weight[0] == 6


def test_a_stopped_run_is_marked_and_never_averaged(monkeypatch):
    def solve(graph, time_limit, **arguments):  # on a busy machine even the small graph could meet the limit
        return wclique.solve(graph, time_limit=time_limit if graph.n > 10 else None, **arguments)

    monkeypatch.setattr(sweep_settings, "solve", solve)
    graphs = [generators.random(400, 0.9), generators.random(10, 0.5)]
    runs = experiments.sweep(graphs, l=4, time_limit=0.1, workers=0)
    assert runs.status.tolist() == ["time limit", "finished"] and runs.optimal.tolist() == [False, True]
    assert typical(costs(runs, "seconds")).tolist() == [float("inf")]


def test_a_failed_run_is_a_row_with_its_reason():
    with pytest.warns(InputWarning, match="tomita-seki failed"):
        runs = experiments.sweep(GRAPHS[:1], method=["tomita-seki", "otclique"], workers=0)
    assert runs.status.tolist() == ["failed", "finished"] and "without weights" in runs.reason[0]


def test_disagreement_stops_the_sweep_also_on_resuming(tmp_path, monkeypatch, cli):
    def wrong(graph, **arguments):
        result = wclique.solve(graph, **arguments)
        too_low = dict.fromkeys(result.exact, str(result.weight - 1))
        return replace(result, exact=too_low) if result.method == "ostergard" else result

    monkeypatch.setattr(sweep_settings, "solve", wrong)
    for _ in range(2):
        with pytest.raises(experiments.Disagreement, match=r"seed=0.*by ostergard at most"):
            here(out=tmp_path / "runs.csv")
        assert len(saved(tmp_path / "runs.csv")) == 5
    words = ["--generate", "random n=9 density=0.5", "--method", "vctable,ostergard", "--workers", 0]
    status, _, errors = cli("sweep", *words, "--out", tmp_path / "cli.csv")
    assert status == 1 and "disagree" in errors


def test_a_short_run_that_had_to_compile_is_measured_again(monkeypatch):
    calls = []
    monkeypatch.setattr(sweep_settings, "solve", lambda *a, **k: calls.append(1) or wclique.solve(*a, **k))
    monkeypatch.setattr(sweep_settings, "_SHORT", float("inf"))  # however slow this machine is
    monkeypatch.setattr(sweep_settings, "times_compiled", lambda: min(len(calls), 1))
    assert len(experiments.sweep(GRAPHS, l=4, workers=0)) == 3 and len(calls) == 4


def test_cancel_returns_the_rows_so_far_and_saves_no_half_run(tmp_path, monkeypatch):
    cancel, calls = threading.Event(), []

    def counting(*arguments, **options):
        calls.append(1)
        if options.get("l") == 8:
            cancel.set()
        return wclique.solve(*arguments, **options)

    monkeypatch.setattr(sweep_settings, "solve", counting)
    assert here(cancel=cancel, out=tmp_path / "runs.csv").l.tolist() == [4, 4]
    assert len(saved(tmp_path / "runs.csv")) == 2


def test_ctrl_c_inside_a_compiled_call_is_no_failure(tmp_path, monkeypatch):
    def solve(*arguments, **options):
        try:
            raise KeyboardInterrupt
        except KeyboardInterrupt as interrupt:
            raise SystemError("CPUDispatcher returned a result with an exception set") from interrupt

    monkeypatch.setattr(sweep_settings, "solve", solve)
    with pytest.raises(KeyboardInterrupt):
        here(out=tmp_path / "runs.csv")
    assert saved(tmp_path / "runs.csv") == []


def test_graphs_that_share_a_name_stay_apart(tmp_path):
    paths = [tmp_path / folder / "g.clq" for folder in "ab"]
    for seed, path in enumerate(paths):
        path.parent.mkdir()
        wclique.write(generators.random(9, 0.5, seed=seed), path)
    graphs = [*paths, paths[0], *(generators.random(9, 0.5, seed=seed) for seed in (0, 1))]
    with pytest.warns(InputWarning, match="listed twice"):
        runs = experiments.sweep(graphs, workers=0)
    assert runs.instance.nunique() == 4 and runs.fingerprint.tolist()[:2] == runs.fingerprint.tolist()[2:]


def test_graphs_too_large_to_keep_are_read_again_and_must_not_change(monkeypatch):
    kept = here()
    monkeypatch.setattr(instances, "_KEPT_BYTES", 0)
    assert_frame_equal(steady(here()), steady(kept))
    seeds = iter(range(9))
    with pytest.raises(InputError, match="changed while the sweep ran"):
        here([instances.Instance("shifty", lambda: generators.random(9, 0.5, seed=next(seeds)))])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"l": [8, 40]}, "l must be"),
        ({"l": []}, "at least one value"),
        ({"method": "ostergard"}, "'l' is not an option of ostergard"),
        ({"ordering": [[1, 2]]}, "stores its settings as text"),
        ({"scheduler": "x"}, "only one of"),
        ({"workers": -1}, "workers must be"),
        ({"workers": None, "executor": 3}, "concurrent.futures executor"),
        ({"time_limit": -1}, "time_limit must be"),
        ({"graphs": ["missing.clq"]}, "cannot read missing.clq"),
        ({"graphs": []}, "at least one value"),
    ],
)
def test_bad_input_is_named_before_anything_is_written(arguments, words, tmp_path):
    with pytest.raises(InputError, match=words):
        here(out=tmp_path / "runs.csv", **arguments)
    assert not list(tmp_path.iterdir())


def test_the_command(cli, file, tmp_path):
    graph, out = file("p edge 3 1\ne 1 2\n"), tmp_path / "runs.csv"
    words = ["--method", "otclique,kumlander-improved", "-l", "2,3", "--alpha", "0.6,0.8", "--set", "tables=on,off"]
    spec = "random n=8,9 density=0.5 weights=1..100"
    status, output, _ = cli(
        "sweep", graph, "--generate", spec, "--seeds", 2, *words, "--weights", "mod200", "--workers", 0, "--out", out
    )
    rows = saved(out)
    assert status == 0 and "30 rows" in output and len(rows) == 30
    assert [rows[0][name] for name in ("instance", "l", "alpha", "weight")] == ["graph.clq", "2", "0.6", "5"]
    for bad, complaint in [
        ([], "needs graphs"),
        ([graph, "--set", "l_b=2"], "no option 'l_b'"),
        ([graph, "-l", "8,x"], "l must be"),
        (["--generate", "random n=9"], "needs the parameter density"),
        (["--generate", "random n=9 density=0.5 size=2"], "no parameter 'size'"),
        (["--generate", "random n=9 density=0.5", "--complement"], "is for files"),
    ]:
        status, _, errors = cli("sweep", *bad, "--out", tmp_path / "other.csv")
        assert status == 2 and complaint in errors and errors.count("\n") == 1


def test_other_natural_ways_to_ask(cli, file, tmp_path):
    runs = experiments.sweep({"mine": nx.path_graph(3)}, alpha=np.arange(0.6, 0.85, 0.1), workers=0)
    assert set(runs.instance) == {"mine"} and runs.alpha.tolist() == [0.6, 0.7, 0.8]
    runs.to_csv(tmp_path / "frame.csv")
    assert_frame_equal(experiments.load(tmp_path / "frame.csv"), runs, check_dtype=False)
    words = ["-l", 2, "-l", 3, "--method", "otclique", "--method", "vctable", "--workers", 0]
    assert "4 rows" in cli("sweep", file("p edge 2 1\ne 1 2\n"), *words, "--out", tmp_path / "runs.csv")[1]
