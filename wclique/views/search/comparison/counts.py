"""The counts of two searches, side by side."""

from collections.abc import Sequence

from wclique.search.result import Result
from wclique.views.toolkit import lettering, looks, palette, words
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.traces import tree_of

_COUNTS = {
    "children tried": "children",
    "nodes": "nodes",
    "bound prunes": "bound_pruned",
    "c[ ] prunes": "c_pruned",
    "early stops": "early_stops",
}
_LEFT = 762
_ROW = 28


def write_counts(picture: Picture, results: Sequence[Result], top: int) -> None:
    for line, label in enumerate(_COUNTS, start=1):
        lettering.write(picture, _LEFT, top - _ROW * line, label, size=looks.SMALL)
    for column, result in enumerate(results):
        right = 928 + 62 * column
        lettering.write(picture, right, top, "AB"[column], weight="bold", ha="right")
        for line, counter in enumerate(_COUNTS.values(), start=1):
            count = words.short(tree_of(result).total(counter))
            lettering.write(picture, right, top - _ROW * line, count, size=looks.SMALL, ha="right")
    advice = "Papers count nodes differently;\ncompare the children tried.\nFewer prunes may be earlier ones."
    lettering.write(picture, _LEFT, top - _ROW * (len(_COUNTS) + 1), advice, size=9.5, color=palette.GRAY, va="top")
