"""The sweep that the lab's controls describe, and its files."""

import hashlib
import threading
from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any

from wclique.errors import InputError, collected_warnings, warn
from wclique.experiments.instances import look_at
from wclique.experiments.pools import open_pool
from wclique.experiments.rows import FINISHED, HEADER, Row, line_of, saved_rows
from wclique.experiments.settings import Setting, settings_of
from wclique.experiments.sweeping import Sweep
from wclique.experiments.tuning import Tuning, tune
from wclique.search.method import takes
from wclique.widgets.tuning.choices import Chosen

_MAPPED = ("l", "alpha")


@dataclass(frozen=True)
class Contender:
    """A method that the lab races, with all its options but l and α."""

    setting: Setting

    @property
    def has_map(self) -> bool:
        """Whether it runs at every l and α. Any other runs once on each graph."""
        return all(takes(self.setting.registered, name) and name not in self.setting.arguments for name in _MAPPED)

    def at(self, l: int | list[int], alpha: float | list[float]) -> dict[str, Any]:
        """For `solve`, or with lists for `sweep` and `tune`."""
        arguments = self.setting.arguments
        return arguments | {"l": l, "alpha": alpha} if self.has_map else arguments

    def settings(self, ls: list[int], alphas: list[float]) -> list[Setting]:
        return settings_of([self.at(ls, alphas)], "clique", {})


def contenders_of(method: Any, options: dict[str, Any]) -> list[Contender]:
    return [Contender(setting) for setting in settings_of(method, "clique", options)]


class Experiment:
    """It adds to a file of its own, so that two labs can share a folder, and it takes finished runs from all."""

    def __init__(self, chosen: Chosen, contenders: list[Contender], folder: Path) -> None:
        self.chosen = chosen
        self.warnings: list[str] = []
        collected_warnings.set(self.warnings)
        self._folder = folder
        self._methods = [each.at(chosen.ls, chosen.alphas) for each in contenders]
        graphs = [] if chosen.graphs is None else list(look_at(chosen.graphs, chosen.weights))
        self._settings = {each: each.settings(chosen.ls, chosen.alphas) for each in contenders}
        settings = list(dict.fromkeys(chain.from_iterable(self._settings.values())))
        self.sweep = Sweep(graphs, settings, "clique", chosen.limit, 1, shares_file=True)
        self.digest = hashlib.sha256(repr(list(self.sweep.runs)).encode()).hexdigest()[:8]
        self.sweep.take_in(self._earlier_rows(), open_pool(None, None, None, None))

    def _earlier_rows(self) -> list[Row]:
        rows = []
        for file in sorted(self._folder.expanduser().glob("sweep-*.csv")):
            try:
                rows += saved_rows(file)
            except InputError as error:
                warn(f"{error}; its runs are not used")
        return rows

    def names(self, contender: Contender, **fixed: float) -> list[str]:
        """Its settings as the rows spell them; on a map, only those with this l or α."""
        settings = self._settings[contender]
        if contender.has_map:
            settings = [each for each in settings if all(each.arguments[name] == fixed[name] for name in fixed)]
        return [str(each) for each in settings]

    def run(self, report: Callable[[], None], stopping: threading.Event) -> None:
        if len(self.sweep.rows) < len(self.sweep.runs):
            file = self._folder / f"sweep-{self.digest}.csv"
            self.sweep.run(file, open_pool(None, None, None, None), report, stopping)

    def tune(self, budget: float, measure: str) -> Tuning:
        """On runs of its own: the sweep's have all been looked at, so none of them could check a choice."""
        chosen = self.chosen
        if chosen.graphs is None:
            raise InputError("choose your files first")
        return tune(
            chosen.graphs, weights=chosen.weights, method=self._methods, budget=budget, measure=measure, progress=False
        )

    def csv(self) -> bytes:
        return HEADER + b"".join(map(line_of, self.sweep.rows_so_far()))

    def state(self, running: bool) -> str:
        rows = self.sweep.rows_so_far()
        total = len(self.sweep.runs)
        if not total:
            return "Type or add a folder, files or a pattern."
        if not rows and not running:
            return f"{total:,} runs to do on {len(self.sweep.graphs):,} graph(s): press Start."
        resting = "Done" if len(rows) == total else "Paused"
        counts = f"{len(rows):,} of {total:,} runs"
        if unfinished := sum(row["status"] not in FINISHED for row in rows):
            counts += f", {unfinished:,} stopped or failed"
        return f"{'Running' if running else resting}: {counts}, kept in the folder {self._folder}."
