"""What a sweep comes to: `ratio` compares two settings, and `table` lists them all."""

import re
from dataclasses import dataclass
from math import isfinite
from typing import TYPE_CHECKING, Any

from wclique._base.outputs import one_line
from wclique._base.parameters import Option
from wclique.errors import InputError, quoted
from wclique.experiments.rows import FINISHED, without_digests
from wclique.experiments.settings import settings_of
from wclique.experiments.summary import (
    MEASURES,
    Cost,
    checked,
    comparable,
    costs,
    floored,
    has_best_weight,
    informative,
    is_own_solver,
    pooled,
    ratio_of,
    typical,
    with_longest_limit,
)

if TYPE_CHECKING:
    import pandas as pd

_FORMAT = Option("format", str, "", choices=("markdown", "latex"))
_HEADER = ["setting", "finished", "stopped", "failed", "at the best", "seconds", "nodes"]
_NO_MEAN = "--"
_LATEX = str.maketrans(
    {char: "\\" + char for char in "#$%&_{}"}
    | {char: "{" + char + "}" for char in "[]*"}  # after \\ they would be read as its arguments
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"}
)
_MARKDOWN = re.compile(r"[\\`*_\[\]|~]")
# As entities: Jupyter reads mathematics before it reads backslashes, and some readers pass on HTML after one.
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "$": "&#36;"})


@dataclass(frozen=True, repr=False)
class Ratio:
    """What `ratio` found.

    Attributes
    ----------
    value : float
        The geometric mean over the graphs. If runs were stopped it is only a bound, or NaN.
    interval : (float, float)
        Its 95% interval. A stopped run leaves one side open.
    graphs : int
        How many graphs both settings were run on.
    message : str
    """

    value: float
    interval: tuple[float, float]
    graphs: int
    message: str

    def __repr__(self) -> str:
        return self.message


def ratio(runs: "pd.DataFrame", top: Any, bottom: Any, *, measure: str = "seconds") -> Ratio:
    """The cost of one setting over that of another, graph by graph, with a 95% interval.

    Parameters
    ----------
    runs : DataFrame
        From `sweep` or `load`.
    top, bottom : str or dict
        A text of the column `setting`, with or without its digests; or arguments for `solve`, such as
        `{"method": "ostergard", "bound": mine}`. Above 1, `bottom` is the cheaper one.
    measure : "seconds", "search_nodes", "children", "search_seconds" or "table_seconds"

    Examples
    --------
    >>> from wclique.experiments import generated, sweep
    >>> runs = sweep(generated("random", n=60, density=0.8, seeds=5), method="otclique", l=[4, 12], workers=0)
    >>> found = ratio(runs, "otclique l=4", "otclique l=12", measure="children")
    >>> found.graphs, found.interval[0] > 1
    (5, True)
    """
    runs = with_longest_limit(checked(runs, measure))
    top = _setting_in(runs, top)
    bottom = _setting_in(runs, bottom)
    tops = _costs(runs, top, measure)
    bottoms = _costs(runs, bottom, measure)
    shared = [graph for graph in tops if graph in bottoms]
    if not shared:
        raise InputError(f"no graph has runs of both {top} and {bottom}")
    found = ratio_of([tops[graph] for graph in shared], [bottoms[graph] for graph in shared])
    if found.relation == "?":
        message = f"Both {top} and {bottom} have unfinished runs, so their ratio is unknown; give a longer time limit."
    else:
        message = (
            f"{top} takes {found.in_words} times the {MEASURES[measure]} of {bottom} "
            f"(95% interval {found.low:.3g} to {found.high:.3g}), on {len(shared)} graph(s)."
        )
    worse = runs[runs.status.isin(FINISHED) & ~has_best_weight(runs)].setting
    for setting in dict.fromkeys((top, bottom)):
        if count := (worse == setting).sum():
            message += f" {count} run(s) of {setting} ended with a worse answer, and so count as unfinished."
    return Ratio(found.value, (found.low, found.high), len(shared), message)


def _setting_in(runs: "pd.DataFrame", asked: Any) -> str:
    present: list[str] = runs.setting.unique().tolist()
    if not present:
        raise InputError("the sweep has no rows")
    if not isinstance(asked, str):
        setting, *more = settings_of(asked, runs.problem.iloc[0], {})
        if more:
            raise InputError(f"each side of a ratio is one setting, not {quoted(asked)}")
        asked = str(setting)
    words = _words(asked)
    fitting = [each for each in present if words in (_words(each), _words(without_digests(each)))]
    if not fitting:
        raise InputError(f"the sweep has no setting {asked!r}; it has {', '.join(present)}")
    if len(fitting) > 1:
        raise InputError(f"the sweep has several versions of {asked}; name one of {', '.join(fitting)}")
    return fitting[0]


def _words(setting: str) -> set[str]:
    """Options may come in any order, and alpha=1 is alpha=1.0."""
    return {re.sub(r"(=\d+)\.0*$", r"\1", word) for word in setting.split()}


def _costs(runs: "pd.DataFrame", setting: str, measure: str) -> dict[Any, Cost]:
    """For each graph. Repeats are pooled, since they are no new evidence about other graphs."""
    rows = runs.assign(solved=runs.status.isin(FINISHED) & has_best_weight(runs))[runs.setting == setting]
    if measure != "seconds" and is_own_solver(rows).any():
        raise InputError(f"of your own solver only the seconds are known, not the {MEASURES[measure]}")
    repeats: dict[Any, list[Cost]] = {}
    for row in rows.itertuples():
        if row.status == "failed":
            raise InputError(f"{setting} failed on {row.instance}: {row.reason}")
        cost = floored(measure, float(getattr(row, measure)))
        repeats.setdefault((row.instance, row.fingerprint), []).append((cost, row.solved))
    return {graph: pooled(costs) for graph, costs in repeats.items()}


# `table`: a sweep's summary, for a paper or a report.


def table(runs: "pd.DataFrame", format: str = "markdown", *, by: str | None = None, measure: str = "seconds") -> str:
    """A line for each setting, with its runs counted and the geometric means of their seconds and nodes.

    The means are over the graphs that all settings were run on. A setting has none if one of those runs did not
    finish with the best weight that was found.

    Parameters
    ----------
    runs : DataFrame
        From `sweep` or `load`.
    format : "markdown" or "latex"
        LaTeX is a `tabular` that needs no package.
    by : str, optional
        A column, such as "family" or "instance". The table then has a line for each of its values and a column for
        each setting, with the best mean in bold. Graphs that no setting finished are left out, and counted.
    measure : "seconds", "search_nodes", "children", "search_seconds" or "table_seconds"
        What a table with `by` shows.

    Examples
    --------
    >>> from wclique.experiments import generated, sweep
    >>> runs = sweep(generated("random", n=60, density=0.8, seeds=3), method="otclique", l=[4, 12], workers=0)
    >>> print(table(runs, "latex").splitlines()[2])
    setting & finished & stopped & failed & at the best & seconds & nodes \\\\
    """
    write = _as_latex if _FORMAT.check(format) == "latex" else _as_markdown
    runs = checked(checked(runs, measure), "search_nodes").reset_index(drop=True)
    if runs.empty:
        raise InputError("the sweep has no rows")
    return write(_cells(runs) if by is None else _cells_by(runs, by, measure))


class _Heading(str):
    """A setting, above its column."""


class _Best(str):
    """A cell in bold."""


def _cells_by(runs: "pd.DataFrame", by: str, measure: str) -> list[list[str]]:
    if by not in list(runs.columns):
        raise InputError(f'by must be a column of the runs, such as "family" or "instance", not {quoted(by)}')
    settings = runs.setting.unique().tolist()
    # A heading has only what tells its setting from the others.
    shared = set.intersection(*(set(setting.split()) for setting in settings))
    headings = [" ".join(word for word in each.split() if word not in shared) or each for each in settings]
    unit, factor = MEASURES[measure], 1
    if measure.endswith("seconds") and runs[measure].median() < 1:
        unit, factor = unit.replace("seconds", "ms"), 1000
    digits = 3 if measure.endswith("seconds") else 0
    lines = [[f"{by} ({unit})", "graphs", *map(_Heading, map(one_line, headings))]]
    for value, rows in runs.groupby(by, sort=False, dropna=False):
        every = costs(rows, measure)
        counted = informative(every)
        means = typical(counted) * factor
        cells = [_spelled(means.get(setting), digits) for setting in settings]
        best = _spelled(means.min(), digits)
        count = str(len(every)) if len(counted) == len(every) else f"{len(counted)} of {len(every)}"
        lines.append([one_line(value), count, *(_Best(cell) if cell == best != _NO_MEAN else cell for cell in cells)])
    if all(line[1] == lines[1][1] and line[1].isdigit() for line in lines[1:]):
        return [[line[0], *line[2:]] for line in lines]
    return lines


def _cells(runs: "pd.DataFrame") -> list[list[str]]:
    seconds = comparable(costs(runs, "seconds"))
    mean_seconds = typical(seconds)
    mean_nodes = {}
    if not is_own_solver(runs).all():
        mean_nodes = dict(typical(costs(runs, "search_nodes").reindex(seconds.index)))
    at_best = has_best_weight(runs).groupby(runs.setting).sum()
    lines = [_HEADER]
    for setting, status in runs.groupby("setting", sort=False).status:
        finished = status.isin(FINISHED).sum()
        failed = (status == "failed").sum()
        counts = [finished, len(status) - finished - failed, failed, at_best[setting]]
        means = [_spelled(mean_seconds.get(setting), 3), _spelled(mean_nodes.get(setting), 0)]
        lines.append([one_line(setting), *map(str, counts), *means])
    return lines


def _spelled(mean: float | None, digits: int) -> str:
    """To so many significant digits, but never with an exponent, and whole numbers in full."""
    if mean is None or not isfinite(mean):
        return _NO_MEAN
    exponent = int(f"{mean:.{max(digits, 1) - 1}e}".partition("e")[2])
    return f"{mean:,.{max(0, digits - 1 - exponent)}f}"


def _as_latex(lines: list[list[str]]) -> str:
    def row(cells: list[str]) -> str:
        return " & ".join(map(_latex_cell, cells)) + r" \\"

    header, *body = map(row, lines)
    opening = r"\begin{tabular}{l" + "r" * (len(lines[0]) - 1) + "}"
    return "\n".join([opening, r"\hline", header, r"\hline", *body, r"\hline", r"\end{tabular}", ""])


def _latex_cell(cell: str) -> str:
    text = cell.translate(_LATEX)
    if isinstance(cell, _Heading):  # an option to a line, so that the table fits on a page
        return r"\shortstack[r]{" + r"\\{}".join(re.sub("^alpha=", r"$\\alpha$=", each) for each in text.split()) + "}"
    return rf"\textbf{{{text}}}" if isinstance(cell, _Best) else text


def _as_markdown(lines: list[list[str]]) -> str:
    def text(cell: str) -> str:
        return f"**{cell}**" if isinstance(cell, _Best) else _MARKDOWN.sub(r"\\\g<0>", cell).translate(_ENTITIES)

    header, *body = ("| " + " | ".join(map(text, cells)) + " |" for cells in lines)
    rule = "|---|" + "---:|" * (len(lines[0]) - 1)
    return "\n".join([header, rule, *body, ""])
