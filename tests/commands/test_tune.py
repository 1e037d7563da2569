"""`wclique tune`."""

import json

import pytest

import wclique
from tests.experiments.support import saved
from wclique import experiments, generators


@pytest.fixture
def folder(tmp_path):
    (folder := tmp_path / "graphs").mkdir()
    for seed in range(6):
        wclique.write(generators.random(40, 0.8, seed=seed), folder / f"={seed}.clq")
    return folder


def test_it_says_what_the_function_says_and_saves_the_runs(cli, folder, tmp_path):
    out = tmp_path / "runs.csv"
    words = ["tune", folder, "--budget", 600, "--measure", "children", "-l", "2,14", "--alpha", 1]
    words += ["--against", "carraghan-pardalos", "--weights", "mod200"]
    status, printed, errors = cli(*words, "--out", out, "--json")
    tuned = experiments.tune(
        folder, budget=600, measure="children", l=[2, 14], alpha=1, against="carraghan-pardalos", weights="mod200"
    )
    found = json.loads(printed)
    assert (status, errors) == (0, "") and found["setting"] == tuned.setting and found["significant"] is True
    assert (found["gain"], *found["interval"]) == (tuned.gain, *tuned.interval)
    assert cli(*words)[1] == tuned.message + "\n"
    columns = ["instance", "setting", "weight", "children", "phase"]
    assert experiments.load(out)[columns].equals(tuned.runs[columns])
    assert all(row["instance"].startswith("'=") for row in saved(out))


@pytest.mark.parametrize("problem", ["clique", "cover"])
def test_the_usual_grid(cli, file, tmp_path, monkeypatch, problem):
    monkeypatch.setattr(experiments.tuning, "_MOST_ROUNDS", 3)
    out = tmp_path / "runs.csv"
    graph = file("p edge 3 2\ne 1 2\ne 2 3\n")
    status, printed, _ = cli("tune", graph, "--budget", 600, "--problem", problem, "--out", out, "--json")
    assert status == 0 and json.loads(printed)["default"] == {"method": "otclique"}
    assert experiments.load(out).setting.nunique() == 26


def test_an_unknown_gain_is_valid_json(cli, folder, monkeypatch):
    monkeypatch.setattr(experiments.tuning, "ratio_of", lambda *_: experiments.summary.UNKNOWN)
    found = json.loads(cli("tune", folder, "--budget", 600, "--measure", "children", "-l", 4, "--json")[1])
    assert (found["gain"], found["interval"], found["significant"]) == (None, [0, None], False)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--budget", "0"], "budget must be"),
        (["--budget", "nan"], "budget must be"),
        (["--measure", "joy"], "measure must be one of"),
        (["--method", "pls,mnts"], "is a heuristic"),
        (["--against", "nobody"], "there is no method"),
        (["-l", "99"], "l must be"),
        (["missing.clq"], "cannot read missing.clq"),
        (["--out", "mine.csv"], "exists, and was left as it is"),
        (["--out", "mine.csv/runs.csv"], "cannot write"),
    ],
)
def test_bad_input_gives_one_line_and_no_file(cli, folder, tmp_path, monkeypatch, words, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.csv").write_text("mine")
    status, printed, errors = cli("tune", "--out", "runs.csv", folder, *words)
    assert (status, printed, errors.count("\n")) == (2, "", 1) and cause in errors
    assert (tmp_path / "mine.csv").read_text() == "mine" and not (tmp_path / "runs.csv").exists()
