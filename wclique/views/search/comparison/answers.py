"""Two runs of which one has no tree: what each found, and how long it took."""

from collections.abc import Sequence

from wclique.search.result import Result
from wclique.views.toolkit import layout, lettering, palette, words
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.ticks import RoundTicks

_BOXES = ((60, 70, 400, 160), (560, 70, 400, 160))
_COLORS = [palette.BLUE, palette.ORANGE]


def answers(results: Sequence[Result], names: Sequence[str]) -> Picture:
    weights = [words.number(each.weight) for each in results]
    times = [words.duration(each.seconds) for each in results]
    title = f"A finds the weight {weights[0]} in {times[0]}, and B {weights[1]} in {times[1]}"
    lines = [f"{letter}: {name}; {_standing(each)}" for letter, name, each in zip("AB", names, results, strict=True)]
    picture = layout.new_picture(title, f"{lines[0]}. {lines[1]}.")
    for row, line in enumerate(lines):
        lettering.write(picture, 12, 295 - 24 * row, line)
    _draw_bars(picture, _BOXES[0], "weight", [float(each.weight) for each in results], weights)
    _draw_bars(picture, _BOXES[1], "seconds", [each.seconds for each in results], times)
    lettering.footnote(picture, "Your own solver has no search tree, so only the answers are compared.")
    return picture


def _standing(result: Result) -> str:
    if result.optimal:
        return f"optimal {result.condition}".strip()
    return "verified, but not proved optimal" if result.stopped == "finished" else "stopped"


def _draw_bars(picture: Picture, box: Sequence[float], name: str, values: list[float], labels: list[str]) -> None:
    axes = layout.chart(picture, box, name, "")
    bars = axes.barh([0, 1], values, 0.6, color=_COLORS, linewidth=0)
    axes.bar_label(bars, labels, padding=4)
    axes.label_ticks("y", [0, 1], ["A", "B"])
    axes.xaxis.set_major_locator(RoundTicks(4))
    axes.set(xlim=(0, 1.35 * max(values) or 1), ylim=(1.6, -0.6))
