"""The numbers that stay in sight, beside those of a pinned run."""

from collections.abc import Callable
from dataclasses import dataclass
from html import escape
from typing import Any

from wclique._base.resources import format_bytes
from wclique.search.registry import name_of
from wclique.search.result import Result
from wclique.views.families import presenter_of
from wclique.views.toolkit.words import duration, number

_FORMATS: dict[str, Callable[[Any], str]] = {
    "weight": number,
    "nodes": "{:,}".format,
    "table time": duration,
    "search time": duration,
    "table memory": format_bytes,
}


@dataclass(frozen=True)
class Headline:
    """Holds no result, so that a pinned run keeps no tables alive."""

    setting: str
    values: tuple[float, ...]

    @classmethod
    def of(cls, result: Result) -> "Headline":
        options = result.plan.options
        setting = [
            f"{name} = {options[key]:g}" for key, name in (("l", "l"), ("alpha", "α")) if options.get(key) is not None
        ]
        setting += [f"{key} = {name_of(value)}" for key, value in options.items() if callable(value)]
        memory = presenter_of(result).table_bytes
        values = result.weight, result.search_nodes, result.table_seconds, result.search_seconds, memory
        unfinished = [] if result.stopped == "finished" else ["unfinished"]
        return cls(", ".join([result.method, *setting, *unfinished]), values)

    def html(self, pinned: "Headline | None") -> str:
        cells = []
        for place, ((name, spell), value) in enumerate(zip(_FORMATS.items(), self.values, strict=True)):
            cell = f"{name} <b>{spell(value)}</b>"
            if pinned:
                before = pinned.values[place]
                ratio = f", now ×{value / before:.3g}" if before and value != before else ""
                cell += f"<br><small>pinned {spell(before)}{ratio}</small>"
            cells.append(f'<span title="{escape(pinned.setting) if pinned else ""}">{cell}</span>')
        return f'<div class="wclique-numbers">{"".join(cells)}</div>'
