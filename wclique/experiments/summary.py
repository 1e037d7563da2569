"""A sweep's costs, graph by graph. A run that did not finish costs infinity, so no mean can hide it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from math import inf, nan
from typing import TYPE_CHECKING, Any

import numpy as np

from wclique._base.arrays import Array
from wclique._base.parameters import Option
from wclique.errors import InputError, quoted
from wclique.experiments.rows import FINISHED

if TYPE_CHECKING:
    import pandas as pd

MEASURES = {
    "seconds": "seconds",
    "search_nodes": "nodes",
    "children": "children tried",
    "search_seconds": "search seconds",
    "table_seconds": "table seconds",
}
MEASURE = Option("measure", str, "", choices=tuple(MEASURES))
CHOSEN = -1
GRAPH = ["instance", "fingerprint", "n", "density", "graph_seed"]
_RUN = ["instance", "fingerprint", "setting", "time_limit", "repeat"]
# A logarithm that stands for infinity, which pandas' compensated sums would turn into NaN.
_UNFINISHED = 1e200
_ANY_UNFINISHED = 1e100  # a mean is above this if one of its terms is
CONFIDENCE = 0.95
SMALLEST = {"seconds": 1e-6, "search_seconds": 1e-6, "table_seconds": 1e-6}  # for a logarithm; counts are at least 1
Cost = tuple[float, bool]  # what a run had spent when it ended, and whether it had finished
_LARGEST_EXPONENT = 700  # a little further, exp overflows


def checked(runs: Any, measure: str) -> "pd.DataFrame":
    for name in (
        *GRAPH,
        "setting",
        "method",
        "l",
        "alpha",
        "status",
        "problem",
        "weight",
        "time_limit",
        MEASURE.check(measure),
    ):
        if name not in getattr(runs, "columns", ()):
            raise InputError(f"expected the DataFrame of a sweep, with its column {name}, not {quoted(runs)}")
    if runs.problem.nunique() > 1:
        raise InputError(f"these rows mix the problems {', '.join(runs.problem.unique())}; keep the rows of one")
    return _newest(runs) if {"versions", "machine", "repeat"} <= set(runs.columns) else runs


def _newest(runs: "pd.DataFrame") -> "pd.DataFrame":
    """A file keeps the rows of earlier code and of other machines, and no mean may mix them with the new ones."""
    code = runs.versions.astype(str).str.extract(r"^(wclique [^,]+)", expand=False)
    runs = runs[code.isna() | (code == code.groupby(runs.setting).transform("last"))]
    origin = runs.machine.fillna("").astype(str) + runs.versions.fillna("").astype(str)
    return runs[origin == origin.groupby([runs[name] for name in _RUN], dropna=False).transform("last")]


def costs(runs: "pd.DataFrame", measure: str, by: Sequence[str] = ("setting",)) -> "pd.DataFrame":
    """A row for each graph and a column for each value of `by`, with NaN for what was not run.

    Repeats give their geometric mean. A run that was repeated with a longer time limit is left out.
    """
    runs = with_longest_limit(checked(runs, measure))
    solved = runs.status.isin(FINISHED) & has_best_weight(runs)
    if measure != "seconds":  # a user's solver counts no nodes, and must not win by that
        runs = runs[~is_own_solver(runs)]
        if len(solved) and runs.empty:
            raise InputError(f"of your own solver only the seconds are known, not the {MEASURES[measure]}")
    spent = runs[measure].astype(float).clip(lower=floored(measure, 0)).where(solved, np.inf)
    table = runs.assign(graph_seed=runs.graph_seed.fillna(-1), cost=np.log(spent).clip(upper=_UNFINISHED))
    logs = table.pivot_table("cost", GRAPH, list(by), "mean", sort=False)
    return np.exp(logs.mask(logs > _ANY_UNFINISHED, np.inf))


def with_longest_limit(runs: "pd.DataFrame") -> "pd.DataFrame":
    runs = runs.reset_index(drop=True)
    limit = runs.time_limit.fillna(np.inf)
    return runs[limit == limit.groupby([runs.instance, runs.fingerprint, runs.setting]).transform("max")]


def is_own_solver(runs: "pd.DataFrame") -> "pd.Series":
    return runs.setting.str.match(r"[^ ]+#").astype(bool)


def has_best_weight(runs: "pd.DataFrame") -> "pd.Series":
    """Whether no other run of the graph has a better answer. A heuristic must not win by being quick and wrong."""
    gains = runs.weight.where(runs.problem != "cover", -runs.weight)
    return (gains == gains.groupby(runs.fingerprint).transform("max")).fillna(False).astype(bool)


def over_l_and_alpha(runs: "pd.DataFrame") -> "pd.DataFrame":
    """Where the method chose l or α itself, and differently from graph to graph, that value becomes `CHOSEN`."""
    if len(kinds := {re.sub(r" (l|alpha)=\S+", "", setting) for setting in runs.setting.unique()}) > 1:
        raise InputError(f"apart from l and α there are several settings ({', '.join(sorted(kinds))}); keep one's rows")
    varies = runs.groupby("setting")[["l", "alpha"]].transform("nunique") > 1
    return runs.assign(**{name: runs[name].mask(varies[name], CHOSEN) for name in ("l", "alpha")})


def comparable(table: "pd.DataFrame") -> "pd.DataFrame":
    """The graphs that a sweep in progress has come furthest with, and the settings that they have."""
    filled = table.notna().sum(axis=1)
    return table[filled == filled.max()].dropna(axis=1, how="all")


def informative(table: "pd.DataFrame") -> "pd.DataFrame":
    """Also without the graphs that no setting finished, if there are others: they would blank every mean."""
    table = comparable(table)
    solved = np.isfinite(table.to_numpy(float)).any(axis=1)
    return table[solved] if solved.any() else table


def typical(table: "pd.DataFrame") -> "pd.Series":
    """The geometric mean of each column: NaN if a run is missing, and else infinite if one did not finish."""
    import pandas as pd

    return pd.Series(np.exp(np.log(table.to_numpy(float)).sum(axis=0) / (len(table) or np.nan)), table.columns)


def densities(table: "pd.DataFrame") -> Any:
    """Of the graphs of a table of costs: as generated, or else to the nearest 0.05, so that like graphs group."""
    density, seed = (table.index.get_level_values(name).to_numpy(float) for name in ("density", "graph_seed"))
    return np.where((seed >= 0) & (density == density.round(4)), density, (density * 20).round() / 20)


# Means and ratios with a 95% interval, in which a stopped run is a bound and not a value.


@dataclass(frozen=True)
class Estimate:
    """`relation` is "=", or "≥" or "≤" when runs were stopped, or "?" when those leave nothing to say."""

    value: float
    low: float
    high: float
    relation: str = "="

    @property
    def in_words(self) -> str:
        return {"≥": "at least ", "≤": "at most "}.get(self.relation, "") + f"{self.value:.3g}"


UNKNOWN = Estimate(nan, 0, inf, "?")


def mean_of(values: Sequence[float]) -> Estimate:
    """Student's interval."""
    from scipy.stats import t

    mean = float(np.mean(values))
    count = len(values)
    if count < 2:
        return Estimate(mean, -inf, inf)
    margin = float(t.ppf((1 + CONFIDENCE) / 2, count - 1) * np.std(values, ddof=1) / count**0.5)
    return Estimate(mean, mean - margin, mean + margin)


def ratio_of(tops: Sequence[Cost], bottoms: Sequence[Cost]) -> Estimate:
    """The geometric mean of the ratios, pair by pair. A stopped run leaves its side of the interval open."""
    top_stopped, bottom_stopped = (not all(finished for _, finished in side) for side in (tops, bottoms))
    if not tops or (top_stopped and bottom_stopped):
        return UNKNOWN
    logs = mean_of([np.log(top / bottom) for (top, _), (bottom, _) in zip(tops, bottoms, strict=True)])
    value, low, high = np.exp(np.minimum([logs.value, logs.low, logs.high], _LARGEST_EXPONENT)).tolist()
    if logs.high == inf:
        high = inf
    if top_stopped:
        return Estimate(value, low, inf, "≥")
    if bottom_stopped:
        return Estimate(value, 0, high, "≤")
    return Estimate(value, low, high)


def pooled(costs: Sequence[Cost]) -> Cost:
    """Their geometric mean, which counts as finished only if they all are."""
    return float(np.exp(np.mean([np.log(cost) for cost, _ in costs]))), all(finished for _, finished in costs)


def slope_of(x: Array, y: Array) -> tuple[Estimate, float]:
    """The slope and the intercept of the least-squares line."""
    from scipy.stats import linregress, t

    line = linregress(x, y)
    margin = t.ppf((1 + CONFIDENCE) / 2, len(x) - 2) * line.stderr if len(x) > 2 else inf
    return Estimate(line.slope, line.slope - margin, line.slope + margin), line.intercept


def floored(measure: str, value: float) -> float:
    return max(value, SMALLEST.get(measure, 1))
