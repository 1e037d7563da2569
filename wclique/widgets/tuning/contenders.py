"""The methods that the lab races, each with all its options but l and α."""

from dataclasses import dataclass
from typing import Any

from wclique.experiments.settings import Setting, settings_of
from wclique.search.method import takes

_MAPPED = ("l", "alpha")


@dataclass(frozen=True)
class Contender:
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
