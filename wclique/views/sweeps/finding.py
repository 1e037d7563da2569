"""A published claim beside our measurements."""

from math import isfinite, isnan
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from wclique.experiments.findings import Finding
from wclique.experiments.published import FAILS, HOLDS, UNDECIDED
from wclique.views.sweeps.charts import set_range
from wclique.views.toolkit import palette
from wclique.views.toolkit.axes import chart, label_ticks, pixel, plain_ticks
from wclique.views.toolkit.layout import Size, key, new_picture
from wclique.views.toolkit.lettering import width_of
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.sheet import Region

_VERDICTS = {HOLDS: ("✓", "#00704F"), FAILS: ("✗", "#B34700"), UNDECIDED: ("?", "#555555")}
_MARKERS = {"=": "o", "≥": ">", "≤": "<"}
_ROW = 56  # pixels
_EXPECTED = "#DDF0E8"


def finding(finding: Finding, *, size: Size = None) -> Picture:
    """For each case of a claim: the published figure, ours with its interval, and the verdict."""
    cases = list(finding.cases.itertuples())
    count = sum(case.verdict == finding.verdict for case in cases)
    among = f"in {count} of {len(cases)} cases" if count < len(cases) else "in every case"
    sentence = f"Verdict: {finding.verdict} {among}."
    if any(case.graphs != case.their_graphs for case in cases):
        sentence += " Our graphs differ from the paper's, which hover names."
    if any(case.relation in "≥≤" for case in cases):
        sentence += " A triangle is only a bound, because runs were stopped."
    keys = [
        key("published", "D", palette.ORANGE, mec=palette.INK, markersize=5),
        key("ours, with its 95% interval", "o", palette.BLUE, linestyle="-", markersize=5),
        key("where the claim holds", "s", _EXPECTED),
    ]
    details = "; ".join(f"{_name(case)}: {_figures(case)}, {case.verdict}" for case in cases)
    picture = new_picture(finding.claim, sentence, size, keys=keys, body=60 + _ROW * len(cases), details=details)
    axes = chart(picture, picture.boxes[0], finding.scale, "", tick_room=12)
    axes.spines["left"].set_visible(False)
    label_ticks(axes.yaxis, [], [])
    shown = finding.cases[["published", "ours", "low", "high", "expected_low", "expected_high"]].to_numpy().ravel()
    shown = shown[np.isfinite(shown) & (shown > 0)]
    set_range(axes, "x", shown, log=shown.max() > 4 * shown.min())
    if axes.get_xscale() == "linear":
        plain_ticks(axes.xaxis, whole=False)
    axes.set_ylim(len(cases) - 0.6, -0.6)
    for row, case in enumerate(cases):
        _draw_case(picture, axes, row, case)
    return picture


def _draw_case(picture: Picture, axes: Axes, row: int, case: Any) -> None:
    low, high = axes.get_xlim()
    expected = max(low, case.expected_low), min(high, case.expected_high)
    axes.fill_betweenx((row - 0.2, row + 0.25), *expected, color=_EXPECTED, linewidth=0)
    axes.plot(case.published, row - 0.08, "D", color=palette.ORANGE, mec=palette.INK, ms=5)
    if case.relation in _MARKERS:
        y = row + 0.12
        axes.plot((max(low, case.low), min(high, case.high)), (y, y), color=palette.BLUE, linewidth=1.6)
        axes.plot(case.ours, y, _MARKERS[case.relation], color=palette.BLUE, ms=5)
    sign, color = _VERDICTS[case.verdict]
    verdict = f"{sign} {case.verdict}"
    left, y = pixel(axes, low, row - 0.4)
    picture.sheet.text(axes.bbox.x1, y, verdict, ha="right", color=color, weight="bold")
    room = axes.bbox.width - width_of(verdict, weight="bold") - 10
    text = f"{_name(case)}: {_figures(case)}"
    picture.sheet.text(left, y, text, ha="left", room=room)
    other = [each for each in case.their_graphs.split(", ") if each not in case.graphs.split(", ")]
    text += f"\nIn the paper: {', '.join(other)}" * bool(other)
    picture.regions.append(Region((low, row - 0.6, high, row + 0.4), text, axes=axes))


def _name(case: Any) -> str:
    return ", ".join(filter(None, (case.what, case.graphs)))


def _number(value: float) -> str:
    if 0.98 < value < 1.02:  # a ratio near 1 differs only in its later digits
        return f"{value:.4f}"
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def _figures(case: Any) -> str:
    theirs = "no published figure" if isnan(case.published) else f"paper {_number(case.published)}"
    if case.relation == "?" or not isfinite(case.ours):
        return f"runs did not finish; {theirs}"
    return f"ours {case.relation.strip('=')}{_number(case.ours)}; {theirs}"
