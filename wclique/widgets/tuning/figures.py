"""The lab's pictures, for the screen and for a paper."""

from typing import TYPE_CHECKING, NamedTuple

from wclique import views
from wclique.views.sweeps.charts import Drawn, Place
from wclique.views.sweeps.grids import filling_heat_map
from wclique.widgets.tuning.experiment import Contender, Experiment

if TYPE_CHECKING:
    import pandas as pd

MAPS = {"seconds": "seconds", "nodes": "search_nodes"}
_TIME_SPLIT = {"tables against search": None}
_RACES = {"race in seconds": "race in seconds", "race in nodes": "race in nodes"}
SIZES = {"as on screen": 0, "one column, 3.4 in": 3.4, "two columns, 7 in": 7}


def shows_for(contenders: list[Contender]) -> dict[str, str | None]:
    """The menu of pictures."""
    shows: dict[str, str | None] = {}
    if any(each.has_map for each in contenders):
        shows |= MAPS | _TIME_SPLIT
    if len(contenders) > 1 or not shows:
        shows |= _RACES
    return shows


class Subject(NamedTuple):
    """What to draw. A map is of one contender, and a race is between all of them at the chosen l and α."""

    experiment: Experiment
    contenders: list[Contender]
    contender: Contender
    show: str | None
    l: int
    alpha: float

    def draw(self, size: float | None = None, title: bool = True, marks_cell: bool = True) -> Drawn:
        ls = self.experiment.chosen.ls
        alphas = self.experiment.chosen.alphas
        place = Place(size, title)
        if self.show in _RACES:
            runs = self._runs(self.contenders, l=self.l, alpha=self.alpha)
            if runs.empty:
                return place.message("No race", "Nothing has run yet.")
            return views.cactus(runs, measure=MAPS[self.show.removeprefix("race in ")], size=size, title=title)
        if not self.contender.has_map:
            return place.message(
                "No map", f"{self.contender.setting.method} has no l and α to vary. Show a race instead."
            )
        if self.show is None:
            return views.time_split(self._runs([self.contender], alpha=self.alpha), size=size, title=title)
        cell = (self.l, self.alpha) if marks_cell else None
        return filling_heat_map(self._runs([self.contender]), self.show, ls, alphas, cell, place)

    def _runs(self, contenders: list[Contender], **fixed: float) -> "pd.DataFrame":
        settings = [name for each in contenders for name in self.experiment.names(each, **fixed)]
        runs = self.experiment.sweep.frame()
        return runs[runs.setting.isin(settings)]
