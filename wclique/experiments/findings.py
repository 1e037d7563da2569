"""`rerun`: a published claim, its figures beside ours, and a verdict computed from ours."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wclique._base.parameters import Option, whole
from wclique.experiments.instances import Instance
from wclique.experiments.published import CLAIMS, FAILS, HOLDS, UNDECIDED, verdict_on
from wclique.experiments.sweeping import sweep

if TYPE_CHECKING:
    import pandas as pd

# The thesis's own.
PAPER_SEEDS = 10
PAPER_LIMIT = 1000


@dataclass(frozen=True, repr=False, eq=False)
class Finding:
    """A claim after its test.

    Attributes
    ----------
    name, claim, source : str
    verdict : "holds", "does not hold" or "undecided"
        It holds if all its cases do, and does not if any one fails.
    scale : str
        What the figures are.
    cases : DataFrame
        For each case: `what`, `graphs` and `their_graphs`; the `published` figure, if there is one; `ours`, with
        its 95% interval from `low` to `high`; `relation`, which is "≥" or "≤" if stopped runs make ours a bound;
        the range from `expected_low` to `expected_high` that the claim calls for; and the `verdict`.
    """

    name: str
    claim: str
    source: str
    verdict: str
    scale: str
    cases: "pd.DataFrame"

    def __repr__(self) -> str:
        counts = ", ".join(f"{verdict}: {count}" for verdict, count in self.cases.verdict.value_counts().items())
        return f"<Finding: {self.claim}. Verdict: {self.verdict} ({counts})>"


def claims() -> dict[str, str]:
    """The claims that `rerun` can test, by name."""
    return {name: claim.statement for name, claim in CLAIMS.items()}


def rerun(
    name: str, *, paper_size: bool = False, seed: int = 0, folder: str | os.PathLike[str] | None = None
) -> Finding:
    """Test a published claim on fresh graphs. The runs take turns in this process.

    Parameters
    ----------
    name : str
        One of `claims()`.
    paper_size : bool
        Use the paper's sizes, ten graphs and a limit of 1,000 s a run. That takes up to hours for a claim.
    seed : int
        Other seeds give other graphs.
    folder : path, optional
        Keeps the sweeps, so that a long rerun can be stopped and resumed.
    """
    import pandas as pd

    claim = CLAIMS[Option("name", str, "", choices=tuple(CLAIMS)).check(name)]
    first = whole("seed", seed) * max(each.seeds for each in CLAIMS.values())
    seeds = range(first, first + (PAPER_SEEDS if paper_size else claim.seeds))
    limit, size = (PAPER_LIMIT, "paper") if paper_size else (claim.class_limit, "class")
    rows = []
    for number, case in enumerate(claim.cases, 1):
        out = None if folder is None else Path(folder, f"{name}-{number}-{size}-seed{seed}.csv")

        def run(instances: list[Instance], settings: list[dict[str, Any]], out: Path | None = out) -> Any:
            watched = None if paper_size else False
            where: dict[str, Any] = {"out": out, "workers": 0, "progress": watched}
            return sweep(instances, method=settings, problem=claim.problem, time_limit=limit, **where)

        ours = case.measure(case.graphs.made(paper_size, seeds), run)
        rows.append(
            {
                "what": case.what,
                "graphs": case.graphs.label(paper_size),
                "their_graphs": case.graphs.label(True),
                "published": float("nan") if case.published is None else case.published,
                "relation": ours.relation,
                "ours": ours.value,
                "low": ours.low,
                "high": ours.high,
                "expected_low": case.expected[0],
                "expected_high": case.expected[1],
                "verdict": verdict_on(ours, case.expected),
            }
        )
    verdict = next(each for each in (FAILS, UNDECIDED, HOLDS) if any(row["verdict"] == each for row in rows))
    return Finding(name, claim.statement, claim.source, verdict, claim.scale, pd.DataFrame(rows))
