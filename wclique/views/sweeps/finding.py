"""A published claim beside our measurements."""

from math import isfinite, isnan
from typing import Any

import numpy as np

from wclique.experiments.findings import Finding
from wclique.experiments.published import FAILS, HOLDS, UNDECIDED
from wclique.views.toolkit import layout, legends, lettering, looks, palette
from wclique.views.toolkit.axes import PictureAxes
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.ticks import LogTicks, RoundTicks

_VERDICTS = {HOLDS: ("✓", "#00704F"), FAILS: ("✗", "#B34700"), UNDECIDED: ("?", "#555555")}
_MARKERS = {"=": "o", "≥": ">", "≤": "<"}
_ROW = 42  # pixels
_EXPECTED = "#DDF0E8"


def finding(finding: Finding) -> Picture:
    """For each case of a claim: the published figure, ours with its interval, and the verdict."""
    cases = list(finding.cases.itertuples())
    height = 140 + _ROW * len(cases)
    details = [f"{case.what} {case.graphs}: {_figures(case)}, {case.verdict}".strip() for case in cases]
    picture = layout.new_picture(finding.claim, f"Verdict: {finding.verdict}. " + "; ".join(details), height=height)
    _write_verdict(picture, height - 74, finding.verdict, cases)
    axes = layout.chart(picture, (315, 48, 355, _ROW * len(cases)), finding.scale, "")
    axes.spines["left"].set_visible(False)
    axes.label_ticks("y", [])
    low, high = _set_scale(axes, finding.cases)
    for row, case in enumerate(cases):
        _draw_case(axes, row, case, low, high)
        _write_case(picture, 48 + _ROW * (len(cases) - row - 0.5), case)
    axes.set(xlim=(low, high), ylim=(len(cases) - 0.5, -0.5))
    legends.legend(picture, _keys(cases))
    return picture


def _write_verdict(picture: Picture, y: float, verdict: str, cases: list[Any]) -> None:
    sign, color = _VERDICTS[verdict]
    count = sum(case.verdict == verdict for case in cases)
    among = f"in {count} of {len(cases)} cases" if count < len(cases) else "in every case"
    lettering.write(picture, 12, y, f"{sign} Here: {verdict} {among}", color=color, weight="bold")


def _draw_case(axes: PictureAxes, row: int, case: Any, low: float, high: float) -> None:
    expected = max(low, case.expected_low), min(high, case.expected_high)
    axes.fill_betweenx((row - 0.45, row + 0.45), *expected, color=_EXPECTED, linewidth=0)
    axes.plot(case.published, row - 0.2, "D", color=palette.ORANGE, mec=palette.INK, ms=8)
    if case.relation in _MARKERS:
        y = row + 0.16
        axes.plot((max(low, case.low), min(high, case.high)), (y, y), color=palette.BLUE, linewidth=2.5)
        axes.plot(case.ours, y, _MARKERS[case.relation], color=palette.BLUE, ms=8)


def _write_case(picture: Picture, y: float, case: Any) -> None:
    other = [each for each in case.their_graphs.split(", ") if each not in case.graphs.split(", ")]
    graphs = f"{case.graphs} (paper: {', '.join(other)})" if other else case.graphs
    lettering.write(picture, 12, y + 9, case.what, size=looks.SMALL, weight="bold", va="center")
    lettering.write(picture, 12, y - 9 if case.what else y, graphs, size=looks.SMALL, va="center")
    sign, color = _VERDICTS[case.verdict]
    lettering.write(picture, 685, y + 9, f"{sign} {case.verdict}", color=color, weight="bold", va="center")
    lettering.write(picture, 685, y - 9, _figures(case), size=looks.SMALL, va="center")


def _keys(cases: list[Any]) -> list[legends.Key]:
    keys = [
        legends.key("published", "D", palette.ORANGE, mec=palette.INK),
        legends.key("ours, with its 95% interval", "o", palette.BLUE, linestyle="-"),
        legends.patch_key("where the claim holds", facecolor=_EXPECTED),
    ]
    if any(case.relation in "≥≤" for case in cases):
        keys.append(legends.key("a bound: runs were stopped", ">", palette.BLUE))
    return keys


def _number(value: float) -> str:
    if 0.98 < value < 1.02:  # a ratio near 1 differs only in its later digits
        return f"{value:.4f}"
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def _set_scale(axes: Any, cases: Any) -> tuple[float, float]:
    shown = cases[["published", "ours", "low", "high", "expected_low", "expected_high"]].to_numpy().ravel()
    shown = shown[np.isfinite(shown) & (shown > 0)]
    margin = max((shown.max() / shown.min()) ** 0.08, 1.001)
    low = shown.min() / margin
    high = shown.max() * margin
    axes.set_xscale("log")
    if high < 4 * low:
        axes.xaxis.set_major_locator(RoundTicks(4))
    elif high < 100 * low:
        axes.xaxis.set_major_locator(LogTicks((1, 2, 5)))
    return low, high


def _figures(case: Any) -> str:
    theirs = "no published figure" if isnan(case.published) else f"paper {_number(case.published)}"
    if case.relation == "?" or not isfinite(case.ours):
        return f"runs did not finish; {theirs}"
    return f"ours {case.relation.strip('=')}{_number(case.ours)}; {theirs}"
