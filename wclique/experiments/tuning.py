"""`tune`: choose a setting on some runs, and measure its gain on others."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count
from math import log
from typing import TYPE_CHECKING, Any

import numpy as np

from wclique._base.clock import clock
from wclique._base.parameters import Option, real, whole
from wclique.errors import InputError, warn
from wclique.experiments.instances import Known, look_at
from wclique.experiments.rows import FINISHED, Row, frame_of, new_row
from wclique.experiments.settings import Setting, Task, carry_out, is_better, settings_of
from wclique.experiments.summary import MEASURES, UNKNOWN, Cost, Estimate, floored, pooled, ratio_of
from wclique.experiments.sweeping import check_agreement, run_columns
from wclique.search.method import takes
from wclique.search.progress import counting_bar

if TYPE_CHECKING:
    import pandas as pd

GRID = {"l": (8, 12, 16, 20, 22), "alpha": (0.6, 0.7, 0.8, 0.9, 1.0)}
GRAPHS_TO_SPLIT = 6
_CHOOSING = 0.6  # of the budget
_PATIENCE = 4  # a candidate may take this many times the default's time
_MOST_ROUNDS = 30  # past this, the machine's drift outweighs what an interval accounts for
_MEASURE = Option("measure", str, "", choices=("seconds", "search_nodes", "children"))


@dataclass(frozen=True, repr=False, eq=False)
class Tuning:
    """What `tune` found.

    Attributes
    ----------
    setting : dict
        The recommendation, for `solve(graph, **setting)`: the challenger if it is significantly better, and
        otherwise the default.
    challenger, default : dict
        The best of the grid while choosing, and what it was then measured against.
    gain : float
        The default's cost over the challenger's, as a geometric mean over runs that played no part in choosing.
        If some of those were stopped it is only a bound, or NaN.
    interval : (float, float)
        The gain's 95% interval. A stopped run leaves one side open.
    significant : bool
        Whether the interval lies above 1.
    message : str
    runs : DataFrame
        Every run, as from `sweep`, with a column `phase` that is "choose" or "check".
    """

    setting: dict[str, Any]
    challenger: dict[str, Any]
    default: dict[str, Any]
    gain: float
    interval: tuple[float, float]
    significant: bool
    message: str
    runs: "pd.DataFrame"

    def __repr__(self) -> str:
        return self.message


def tune(
    graphs: Any,
    *,
    budget: float = 60,
    method: Any = "otclique",
    against: Any = None,
    problem: str = "clique",
    weights: str = "file",
    measure: str = "seconds",
    seed: int = 0,
    progress: bool | None = None,
    **grid: Any,
) -> Tuning:
    """Recommend a setting for graphs like these, within a time budget.

    With six graphs or more it chooses on one half and checks on the other. With fewer it checks on fresh
    repeats, which speaks for these graphs only. The runs take turns in this process, so none disturbs another.

    Parameters
    ----------
    graphs, method, problem, weights, **grid
        As for `sweep`. Without a grid it tries l from 8 to 22 and α from 0.6 to 1. A bound or solver of your
        own is never recommended if it failed, or gave a worse answer than another setting, on any graph.
    budget : number
        Seconds, without reading and compiling.
    against : str, function, Program or dict, optional
        The default to beat: a method, or a dict with options too. Left out, the first method with its defaults.
    measure : "seconds", "search_nodes" or "children"
    seed : int
        For splitting the graphs.
    progress : bool, optional
    """
    budget = real("budget", budget, 0.1, 10**7)
    measure = _MEASURE.check(measure)
    candidates, default = _contenders(method, against, problem, grid)
    if measure != "seconds" and any(each.solver for each in (default, *candidates)):
        raise InputError(f"of your own solver only the seconds are known, not the {MEASURES[measure]}")
    known = list(look_at(graphs, weights, problem))
    if measure != "seconds" and len(known) < GRAPHS_TO_SPLIT:
        raise InputError(f"a repeat gives the same {measure}, so tuning that needs {GRAPHS_TO_SPLIT} graphs or more")
    shuffled = [known[at] for at in np.random.default_rng(whole("seed", seed)).permutation(len(known))]
    split = len(known) >= GRAPHS_TO_SPLIT
    seen, unseen = (shuffled[: len(known) // 2], shuffled[len(known) // 2 :]) if split else (shuffled, shuffled)
    with counting_bar(progress, total=budget, bar_format="{percentage:3.0f}% {bar}") as bar:
        trials = _Trials(problem, measure, bar)
        challenger = _choose(trials, seen, candidates, default, _CHOOSING * budget)
        pairs = _check(trials, unseen, default, challenger, budget, split)
    gain = ratio_of([theirs for theirs, _ in pairs], [ours for _, ours in pairs])
    if default.own_parts:
        _check_default(trials, default)
    basis = f"{len(pairs)} {'graph(s) that it was not chosen on' if split else 'fresh repeat(s) on the same graphs'}"
    message = _message(challenger, trials.as_run(default), gain, MEASURES[measure], basis)
    if fault := trials.fault_of(challenger):
        gain = UNKNOWN
        message = f"Keep the default, {default}. The best challenger was {challenger}, but it {fault}."
    elif challenger.solver and gain.low > 1:
        message += " No run found a better answer than it did, but it proves none optimal."
    if trials.hopeless:
        message += f"\nLeft out, since no run on them finished in its time: {', '.join(trials.hopeless)}."
    return Tuning(
        setting=(challenger if gain.low > 1 else default).arguments,
        challenger=challenger.arguments,
        default=default.arguments,
        gain=gain.value,
        interval=(gain.low, gain.high),
        significant=gain.low > 1,
        message=message,
        runs=frame_of(trials.rows),
    )


def _contenders(method: Any, against: Any, problem: str, grid: dict[str, Any]) -> tuple[list[Setting], Setting]:
    candidates = settings_of(method, problem, grid)
    if not grid:
        usual = {name: GRID[name] for name in GRID if any(takes(each.registered, name) for each in candidates)}
        candidates = settings_of(method, problem, usual)
    default, *more = settings_of(against, problem, {}) if against else [replace(candidates[0], options=())]
    if more:
        raise InputError("against must be one setting, not several")
    for setting in (default, *candidates):
        if not setting.registered.exact and not setting.solver:
            raise InputError(f"{setting.method} is a heuristic, whose speed says nothing of its answer; use sweep")
    if not (candidates := [each for each in candidates if each != default]):
        raise InputError(f"there is nothing to compare {default} with; give more methods, or values of its options")
    return candidates, default


class _Trials:
    def __init__(self, problem: str, measure: str, bar: Any) -> None:
        self.measure = measure
        self.phase = "choose"
        self.rows = list[Row]()
        self.hopeless = list[str]()  # the graphs that were left out
        self._problem = problem
        self._bar = bar
        self._began = clock()
        self._tightest: dict[str, tuple[Row, Row]] = {}
        self._repeats: dict[tuple[str, Setting], Iterator[int]] = {}

    @property
    def spent(self) -> float:
        return clock() - self._began

    def run(self, known: Known, settings: Sequence[Setting], limit: float) -> Iterator[Row]:
        graph = known.graph()
        for setting in settings:
            repeat = next(self._repeats.setdefault((known.columns["instance"], setting), count()))
            columns = known.columns | run_columns(setting, self._problem, round(limit, 4), repeat)
            row = new_row(columns | carry_out(Task(graph, setting, self._problem, limit))) | {"phase": self.phase}
            self.rows.append(row)
            check_agreement(self._tightest, row)
            self._bar.update(min(self.spent, self._bar.total) - self._bar.n)
            yield row

    def leaves_out(self, known: Known) -> bool:
        """A graph on which no run has finished says nothing of the settings, and would use up the budget."""
        name = known.columns["instance"]
        statuses = {row["status"] for row in self.rows if row["instance"] == name}
        if statuses == {"time limit"} and name not in self.hopeless:
            self.hopeless.append(name)
        return name in self.hopeless

    def as_run(self, setting: Setting) -> str:
        """With the l and α that the method chose for itself."""
        rows = [row for row in self.rows if row["setting"] == str(setting) and row["instance"] not in self.hopeless]
        chosen = []
        for name in ("l", "alpha"):
            values = sorted({float(row[name]) for row in rows if row[name]})
            if values and name not in setting.arguments:
                chosen.append(f"{name}=" + " or ".join(f"{value:g}" for value in values))
        return f"{setting} ({', '.join(chosen)})" if chosen else str(setting)

    def fault_of(self, setting: Setting) -> str | None:
        """What rules it out, however fast it is."""
        for row in self.rows:
            if row["setting"] != str(setting):
                continue
            if row["status"] == "failed":
                return f"fails on {row['instance']}: {row['reason']}"
            if setting.solver and row["status"] in FINISHED:
                low, high = self._tightest[row["fingerprint"]]
                best = high["upper_bound"] if self._problem == "cover" else low["lower_bound"]
                if is_better(best, row["weight"], self._problem):
                    return f"misses the optimum on {row['instance']}: its answer weighs {row['weight']}, not {best}"
        return None

    def cost(self, row: Row) -> Cost:
        return floored(self.measure, float(row[self.measure] or 0)), row["status"] in FINISHED


def _choose(trials: _Trials, graphs: list[Known], candidates: list[Setting], default: Setting, until: float) -> Setting:
    """A race, graph by graph: from the second graph on, the worst quarter drops out after each."""
    scores = dict.fromkeys(candidates, (0, 0.0))  # unfinished runs, and the sum of the logarithms of the costs
    rounds = len(graphs) if trials.measure != "seconds" else max(len(graphs), _MOST_ROUNDS)
    raced = False
    for number in range(rounds):
        known = graphs[number % len(graphs)]
        if trials.leaves_out(known):
            continue
        if len(scores) == 1 and raced:
            break
        share = (until - trials.spent) / (len(scores) + 1)
        if share <= 0:
            break
        (usual,) = trials.run(known, [default], share)
        _check_default(trials, default)
        if raced and usual["status"] not in FINISHED and share < until / (4 * (len(candidates) + 1)):
            break  # what is left of the budget is too little for a fair round
        limit = min(share, _PATIENCE * float(usual["seconds"]) + 0.01) if trials.measure == "seconds" else share
        if usual["status"] not in FINISHED:
            limit /= _PATIENCE  # the graph may be hopeless, so most of the time is kept for the others
        rows = list(trials.run(known, list(scores), limit))
        if trials.leaves_out(known):
            continue
        for setting, row in zip(list(scores), rows, strict=True):
            cost, finished = trials.cost(row)
            unfinished, logs = scores[setting]
            if not finished:
                unfinished += 1
            scores[setting] = (unfinished, logs + log(cost))
        faults = {setting: fault for setting in scores if (fault := trials.fault_of(setting))}
        if len(faults) == len(scores):
            setting, fault = next(iter(faults.items()))
            raise InputError(f"no candidate is left: {setting} {fault}")
        for setting, fault in faults.items():
            if setting.own_parts:
                warn(f"{setting} is out of the race: it {fault}")
        ranked = sorted((setting for setting in scores if setting not in faults), key=scores.__getitem__)
        kept = max(min(2, len(ranked)), len(ranked) * 3 // 4) if raced else len(ranked)
        raced = True
        scores = {setting: scores[setting] for setting in ranked[:kept]}
    if not raced:
        raise InputError("no run finished; give a larger budget, or a smaller grid")
    return min(scores, key=scores.__getitem__)


def _check_default(trials: _Trials, default: Setting) -> None:
    if fault := trials.fault_of(default):
        raise InputError(f"the default, {default}, {fault}")


def _check(
    trials: _Trials, graphs: list[Known], default: Setting, challenger: Setting, until: float, split: bool
) -> list[tuple[Cost, Cost]]:
    """The costs of both, for each unseen graph, or else for each round over the graphs."""
    trials.phase = "check"
    graphs = [known for known in graphs if not trials.leaves_out(known)]
    pair = [default, challenger]
    least = 1 if split else 3  # rounds
    limit = max(1e-3, until - trials.spent) / (2 * least * len(graphs))
    if split and len(graphs) > 10:  # rather a sample of the graphs than all of them cut short
        limit *= len(graphs) / 10
    rounds: list[list[list[Cost]]] = []
    for number in range(_MOST_ROUNDS if trials.measure == "seconds" else 1):
        began = trials.spent
        costs = []
        for at, known in enumerate(graphs):
            if split and not rounds and at >= 10 and trials.spent + 2 * limit > until:
                graphs = graphs[:at]
                break
            turn = -1 if (number + at) % 2 else 1  # who goes first meets colder caches
            rows = list(trials.run(known, pair[::turn], limit))[::turn]
            if not trials.leaves_out(known):
                costs.append([trials.cost(row) for row in rows])
        graphs = [known for known in graphs if not trials.leaves_out(known)]
        rounds.append(costs)
        if len(rounds) >= least and 2 * trials.spent - began > until:
            break
    groups = list(zip(*rounds, strict=True)) if split else rounds
    return [(pooled([each[0] for each in group]), pooled([each[1] for each in group])) for group in groups if group]


def _message(challenger: Setting, default: str, gain: Estimate, measure: str, basis: str) -> str:
    if gain.relation == "?":
        return f"Keep {default}: neither it nor {challenger} finished every check, so give a larger budget."
    measured = (
        f"The default takes {gain.in_words} times its {measure} (95% interval {gain.low:.3g} to "
        f"{gain.high:.3g}), on {basis}."
    )
    if gain.low > 1:
        return f"Use {challenger} instead of the default, {default}.\n{measured}"
    if gain.high < 1:
        why = "it is worse"
    elif gain.relation != "=":
        why = "runs were cut short"
    else:
        why = "the difference is within the noise"
    return f"Keep the default, {default}. The best challenger was {challenger}, but {why}.\n{measured}"
