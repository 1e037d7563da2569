from dataclasses import replace
from math import inf

import pytest

from tests.views.looking import assert_presentable
from wclique import experiments, views
from wclique.experiments.published import CLAIMS, Claim, Count, Graphs, Race, verdict_on
from wclique.experiments.settings import settings_of
from wclique.experiments.summary import UNKNOWN, Estimate, mean_of

SMALL = Graphs({"n": 60, "density": 0.8}, {"n": 40})
TRUE = Race("", SMALL, 3, {"method": "carraghan-pardalos"}, {"method": "otclique", "l": 8}, "children")


@pytest.fixture
def rerun(monkeypatch):
    def run(*cases, **arguments):
        claim = Claim("made up", "A claim", "a source", "a ratio", cases, seeds=6, class_limit=inf)
        monkeypatch.setitem(CLAIMS, "made up", claim)
        return experiments.rerun("made up", **arguments)

    return run


def test_the_verdict_follows_the_data(rerun):
    assert rerun(TRUE).verdict == "holds"
    finding = rerun(TRUE, replace(TRUE, published=1 / 3), Count("", SMALL, 5.0, {"method": "otclique"}))
    assert finding.verdict == "does not hold" and finding.cases.verdict.tolist() == ["holds", *["does not hold"] * 2]
    assert "Verdict: does not hold" in views.finding(finding).alt
    assert_presentable(views.finding(finding))


@pytest.mark.filterwarnings("ignore:tomita-seki failed")
def test_a_failed_run_decides_nothing(rerun):
    finding = rerun(TRUE, replace(TRUE, top={"method": "tomita-seki"}))
    assert finding.verdict == "undecided"
    assert_presentable(views.finding(finding))


def test_the_papers_size_has_its_graphs_and_can_be_kept(rerun, tmp_path):
    finding = rerun(TRUE, paper_size=True, folder=tmp_path)
    runs = experiments.load(next(tmp_path.iterdir()))
    assert finding.cases.graphs[0] == "n = 60, d = 0.8" and set(runs.n) == {60} and runs.instance.nunique() == 10


def test_intervals_and_bands():
    assert mean_of([1, 2, 3]).high == pytest.approx(2 + 4.3027 / 3**0.5, abs=1e-3)  # Student's table
    assert verdict_on(Estimate(1, 1, 1), (1, inf)) == "does not hold"
    assert verdict_on(Estimate(5, 2, inf, "≥"), (1, inf)) == verdict_on(Estimate(0.2, 0, 0.5, "≤"), (0, 1)) == "holds"
    assert verdict_on(Estimate(5, 0, 6, "≤"), (1, inf)) == verdict_on(UNKNOWN, (0, 1)) == "undecided"


@pytest.mark.parametrize("name", experiments.claims())
def test_every_race_is_between_two_valid_settings(name):
    claim = CLAIMS[name]
    for case in claim.cases:
        assert len(case.graphs.made(True, range(2))) == 2
        assert not isinstance(case, Race) or len(settings_of([case.top, case.bottom], claim.problem, {})) == 2
