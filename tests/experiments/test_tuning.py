import numpy as np
import pytest

from wclique import InputError, experiments
from wclique.experiments import tuning
from wclique.experiments.summary import ratio_of

GRAPHS = experiments.generated("random", n=12, density=0.5, seeds=12)


@pytest.fixture
def simulate(monkeypatch):
    """Replaces the runs and the clock, so that the true gain is known and no test depends on the machine."""

    def install(seconds_for, seed=0):
        rng, now = np.random.default_rng(seed), [0.0]

        def carry_out(task):
            needed = seconds_for(dict(task.setting.options).get("l")) * rng.lognormal(0, 0.1)
            now[0] += (spent := min(needed, task.time_limit))
            status = "finished" if needed <= task.time_limit else "time limit"
            return {"status": status, "seconds": spent, "lower_bound": 1, "upper_bound": 1, "options": "{}"}

        monkeypatch.setattr(tuning, "carry_out", carry_out)
        monkeypatch.setattr(tuning, "clock", lambda: now[0])
        return now

    return install


@pytest.mark.parametrize("count", [2, 12])
def test_a_real_gain_is_found_within_the_budget(simulate, count):
    now = simulate(lambda l: {None: 0.2, 12: 0.1}.get(l, 0.3))
    tuned = experiments.tune(GRAPHS[:count], budget=20, l=[4, 8, 12, 16])
    assert tuned.significant and tuned.setting == {"method": "otclique", "l": 12} and now[0] <= 20
    assert 1.7 < tuned.interval[0] < tuned.gain < tuned.interval[1] < 2.3
    chosen_on, checked_on = (set(tuned.runs[tuned.runs.phase == phase].instance) for phase in ("choose", "check"))
    assert chosen_on == checked_on if count == 2 else not chosen_on & checked_on


def test_the_luckiest_of_equal_settings_is_called_noise(simulate):
    verdicts = []
    for seed in range(20):
        simulate(lambda l: 0.1, seed)
        verdicts.append(experiments.tune(GRAPHS, budget=10, l=range(1, 11)))
    assert sum(each.significant for each in verdicts) <= 2
    calm = next(each for each in verdicts if each.interval[0] < 1 < each.interval[1])
    assert calm.setting == {"method": "otclique"} and "the difference is within the noise" in calm.message


def test_stopped_runs_give_bounds_and_never_a_win(simulate):
    now = simulate(lambda l: 0.05 if l == 8 else 1000)
    tuned = experiments.tune(GRAPHS, budget=20, l=[4, 8])
    assert tuned.significant and "at least" in tuned.message and tuned.interval[1] == np.inf and now[0] <= 20.01
    simulate(lambda l: 1000)
    with pytest.raises(InputError, match="larger budget"):
        experiments.tune(GRAPHS, budget=20, l=[4, 8])
    assert ratio_of([(9, True)] * 3, [(1, True), (1, False), (1, True)]).low == 0
    assert ratio_of([(9, False)] * 3, [(1, False)] * 3).relation == "?"


def test_on_the_real_search():
    graphs = experiments.generated("random", n=70, density=0.85, seeds=12)
    tuned = experiments.tune(graphs, budget=600, measure="children", l=[2, 14], against={"method": "otclique", "l": 1})
    checks = tuned.runs[tuned.runs.phase == "check"].pivot(index="instance", columns="l", values="children")
    assert "the default, otclique l=1 (alpha=0.8)" in tuned.message
    assert tuned.setting["l"] == 14 and tuned.gain == pytest.approx(np.exp(np.log(checks[1] / checks[14]).mean()))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"method": ["pls", "mnts"]}, "is a heuristic"),
        ({"method": "ostergard"}, "nothing to compare"),
        ({"measure": "children", "graphs": GRAPHS[:2]}, "needs 6 graphs"),
        ({"budget": 0}, "budget must be"),
        ({"against": "tomita-seki"}, "the default, tomita-seki, fails"),
    ],
)
def test_bad_input(arguments, words):
    with pytest.raises(InputError, match=words):
        experiments.tune(**{"graphs": GRAPHS} | arguments)


@pytest.mark.parametrize(("count", "seed"), [(3, 0), (3, 1), *((8, seed) for seed in range(8))])
def test_a_hopeless_graph_is_left_out_and_named(simulate, monkeypatch, count, seed):
    now = simulate(lambda l: {None: 0.2, 12: 0.1}.get(l, 0.3))
    usual = tuning.carry_out

    def carry_out(task):
        if task.graph.n == 12:
            return usual(task)
        now[0] += task.time_limit
        return {"status": "time limit", "seconds": task.time_limit, "lower_bound": 1, "upper_bound": 2, "options": "{}"}

    monkeypatch.setattr(tuning, "carry_out", carry_out)
    graphs = GRAPHS[: count - 1] + experiments.generated("random", n=13, density=0.5, seeds=1)
    tuned = experiments.tune(graphs, budget=20, l=[4, 8, 12, 16], seed=seed)
    assert tuned.setting["l"] == 12 and tuned.message.endswith("time: random n=13 density=0.5 seed=0.")


def test_the_default_wins_over_far_slower_candidates(simulate):
    simulate(lambda l: 1 if l else 0.1)
    tuned = experiments.tune(GRAPHS, budget=60, l=[4, 8])
    assert tuned.setting == {"method": "otclique"} and "it is worse" in tuned.message
