"""A sweep's costs, graph by graph. A run that did not finish costs infinity, so no mean can hide it."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from wclique.errors import InputError, quoted
from wclique.experiments.estimates import floored
from wclique.experiments.rows import FINISHED
from wclique.parameters import Option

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
GRAPH = ["instance", "fingerprint", "n", "density", "graph_seed"]


def checked(runs: Any, measure: str) -> "pd.DataFrame":
    for name in (*GRAPH, "setting", "method", "l", "alpha", "status", MEASURE.check(measure)):
        if name not in getattr(runs, "columns", ()):
            raise InputError(f"expected the DataFrame of a sweep, with its column {name}, not {quoted(runs)}")
    return runs


def require_one_kind(runs: "pd.DataFrame") -> None:
    """For the views over l and α, which would otherwise average different methods or orderings."""
    if len(kinds := {re.sub(r" (l|alpha)=\S+", "", setting) for setting in runs.setting.unique()}) > 1:
        raise InputError(f"apart from l and α there are several settings ({', '.join(sorted(kinds))}); keep one's rows")


def costs(runs: "pd.DataFrame", measure: str, by: Sequence[str] = ("setting",)) -> "pd.DataFrame":
    """A row for each graph and a column for each value of `by`, with NaN for what was not run.

    Repeats give their geometric mean.
    """
    runs = checked(runs, measure)
    spent = runs[measure].astype(float).clip(lower=floored(measure, 0)).where(runs.status.isin(FINISHED), np.inf)
    table = runs.assign(graph_seed=runs.graph_seed.fillna(-1), cost=np.log(spent).clip(upper=1e200))
    # Large instead of infinite, because pandas' compensated sums turn infinities into NaN.
    logs = table.pivot_table("cost", GRAPH, list(by), "mean", sort=False)
    return np.exp(logs.mask(logs > 1e100, np.inf))


def comparable(table: "pd.DataFrame") -> "pd.DataFrame":
    """The graphs that a sweep in progress has come furthest with."""
    filled = table.notna().sum(axis=1)
    return table[filled == filled.max()]


def typical(table: "pd.DataFrame") -> "pd.Series":
    """The geometric mean of each column: NaN if a run is missing, and else infinite if one did not finish."""
    import pandas as pd

    return pd.Series(np.exp(np.log(table.to_numpy(float)).sum(axis=0) / (len(table) or np.nan)), table.columns)


def densities(table: "pd.DataFrame") -> Any:
    """Of the graphs of a table of costs: as generated, or else to the nearest 0.05, so that like graphs group."""
    density, seed = (table.index.get_level_values(name).to_numpy(float) for name in ("density", "graph_seed"))
    return np.where((seed >= 0) & (density == density.round(4)), density, (density * 20).round() / 20)
