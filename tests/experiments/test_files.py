"""Folders, patterns and rules for the weights."""

from pathlib import Path

import pytest

import wclique
from tests.experiments.support import saved
from wclique import InputError, InputWarning, experiments, generators


def swept(graphs, **arguments):
    return experiments.sweep(graphs, **{"method": "ostergard", "workers": 0} | arguments)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("graphs/more").mkdir(parents=True)
    for seed, name in enumerate(["g10.clq", "g2.clq", "more/h.clq.gz"]):
        wclique.write(generators.random(12, 0.5, seed=seed), f"graphs/{name}")
    Path("graphs/README").write_text("my graphs\n")  # which would read as one edge
    Path("graphs/more/photo.raw").write_bytes(b"\x89\0\1\2")


@pytest.mark.parametrize("place", ["graphs", Path("graphs"), "graphs/**", ["graphs/**/*"]], ids=str)
def test_what_is_no_graph_is_left_out_and_named(place):
    with pytest.warns(InputWarning, match=r"left out 2 file.*README, .*photo.raw \(this is a binary file"):
        assert swept(place).instance.tolist() == ["g2.clq", "g10.clq", "h.clq.gz"]


def test_patterns_and_names_that_look_like_them():
    assert swept("**/*.clq").instance.tolist() == ["g2.clq", "g10.clq"]
    assert swept({"mine": "graphs/g?.clq"}).instance.tolist() == ["mine/g2.clq"]
    Path("graphs/g2.clq").rename("g[2].clq")
    assert swept("g[2].clq").instance.tolist() == ["g[2].clq"]


def test_a_damaged_graph_or_no_graph_at_all_is_an_error():
    Path("empty").mkdir()
    Path("graphs/bad.clq").write_text("p edge 2 1\ne 1 x\n")
    for place, words in {
        "graphs": "bad.clq",
        "*.clq": "no file matches",
        "empty": "no files",
        "*/R*": "none of",
    }.items():
        with pytest.raises(InputError, match=words):
            swept(place)


@pytest.mark.parametrize("words", [["graphs"], ["graphs/README", "graphs/g2.clq", "graphs/g10.clq", "graphs/more"]])
def test_the_command_takes_a_folder_that_also_gets_its_rows(cli, words):
    for _ in range(2):
        status, out, err = cli("sweep", *words, "--workers", 0, "-l", 3, "--out", "graphs/more/runs.csv")
        assert status == 0 and "3 rows" in out and "README" in err and err.count("\n") == 1
    assert "runs.csv" in err


@pytest.mark.parametrize("problem", ["clique", "edge-clique"])
@pytest.mark.parametrize("weights", ["unit", "mod200", "file"])
@pytest.mark.filterwarnings("ignore:the graph has no edge weights", "ignore:.*edge weighs 1")
def test_weights_are_those_of_the_command(cli, weights, problem):
    method = "ostergard" if problem == "clique" else "ewclique"
    flags = ["--method", method, "--problem", problem, "--weights", weights, "--workers", 0]
    assert cli("sweep", "graphs/g2.clq", *flags, "--out", "runs.csv")[0] == 0
    (theirs,) = saved(Path("runs.csv"))
    for graph in ("graphs/g2.clq", wclique.read("graphs/g2.clq")):
        (ours,) = swept(graph, method=method, problem=problem, weights=weights).itertuples()
        assert (ours.fingerprint, str(ours.weight)) == (theirs["fingerprint"], theirs["weight"])


def test_an_unknown_rule():
    for function in (experiments.sweep, experiments.tune):
        with pytest.raises(InputError, match="weights must be one of file, unit, mod200"):
            function("graphs/*.clq", weights="mod100")


def test_added_graphs_keep_the_finished_runs_even_if_they_share_a_name():
    out = Path("runs.csv")
    swept("**/*.clq", out=out)
    before = out.read_bytes()
    wclique.write(generators.random(13, 0.5), "graphs/more/g2.clq")
    for _ in range(2):
        runs = swept("**/*.clq", method=["ostergard", "kumlander"], out=out)
        assert out.read_bytes().startswith(before) and len(saved(out)) == len(runs) == 6
    assert runs.instance.nunique() == 3


def test_the_flags_for_reading_reach_a_sweep_and_loops_count_in_its_covers(cli, file, tmp_path):
    table = file("家,人,相手,他\nx,甲,乙,y\nx,丙,丙,y\n".encode("shift_jis"), "pairs.csv")

    def row(*words):
        out = tmp_path / f"{'_'.join(words)}.csv"
        status, _, errors = cli("sweep", table, "--columns=人,相手", "--encoding=shift_jis", *words, *quickly, out)
        assert status == 0, errors
        return experiments.load(out).iloc[0]

    quickly = ["--workers=0", "--out"]
    kept, dropped, clique = row("--problem=cover"), row("--problem=cover", "--loops=drop"), row("--problem=clique")
    assert (kept.n, kept.weight, dropped.weight) == (3, 2, 1)
    assert kept.fingerprint != dropped.fingerprint == clique.fingerprint
    assert "--loops is for files" in cli("sweep", "--generate=random n=5 density=1", "--loops=drop", *quickly, "x")[2]
