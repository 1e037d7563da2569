"""A traced search as one HTML file, made of the stepper's own pictures and sentences."""

import base64
import io
import json
from html import escape
from pathlib import Path
from string import Template
from typing import Any

from PIL import Image

from wclique._base.outputs import one_line
from wclique.errors import InputError
from wclique.search.plan import Plan
from wclique.search.progress import counting_bar
from wclique.search.registry import METHODS
from wclique.search.result import Result
from wclique.search.search import check_abandoned
from wclique.search.trace import Event, Trace
from wclique.views.families import presenter_of
from wclique.views.families.plain import PlainPresenter
from wclique.views.search.step import step
from wclique.views.toolkit import words
from wclique.views.toolkit.frame import POINTING_SCRIPT, POINTING_STYLE, frame_of
from wclique.views.toolkit.traces import JUMPS, PROBLEM_NAMES, is_of_own_solver, kind_of, remark, trace_of

MAX_STEPS = 300
MAX_BYTES = 10_000_000
MARK = '<meta name="generator" content="wclique">'
_SCALE = 1.25  # the page shows a picture larger than a notebook does
_COLORS = 64
_MAX_LISTED = 500  # vertices
_FRAME_BYTES = MAX_BYTES - 1_000_000  # the rest is for the names of the vertices


def page(result: Result) -> str:
    """An HTML page that steps through a traced search, and needs neither Python nor a network.

    It holds the first 300 events of the trace, or as many as fit in 10 MB, and says if there are more.
    """
    if is_of_own_solver(result) or not METHODS[result.method].traced:
        raise InputError(f"{result.method} has no search tree to step through; use a method such as otclique")
    trace = trace_of(result)
    presenter = presenter_of(result)
    frames, regions = _frames(presenter, trace)
    more = len(frames) < len(trace.events) or trace.cut or result.stopped != "finished"
    template = Path(__file__).with_suffix(".html").read_text(encoding="utf-8")
    return Template(template).substitute(
        mark=MARK,
        title=_text(f"{_setting(result)}: {result.plan.graph.name or 'a search'}", 200),
        limit=f"This page holds the first {len(frames):,} events; the search goes on after them." if more else "",
        remark=escape(remark(result)),
        weight=presenter.weight_name,
        outcome=_outcome(result),
        pseudocode="".join(f"<div>{escape(line.text)}</div>" for line in presenter.pseudocode()),
        vertices=_vertex_rows(result.plan),
        frames=_as_data(frames),
        regions=_as_data(regions),
        pointing_script=POINTING_SCRIPT,
        pointing_style=POINTING_STYLE,
    )


def _as_data(value: Any) -> str:
    """JSON in which no label can end the script element."""
    return json.dumps(value).replace("<", "\\u003c")


def _frames(presenter: PlainPresenter, trace: Trace) -> tuple[list[dict[str, Any]], list[Any]]:
    """And their regions. Most recur from frame to frame, so a frame holds only their places in that one list."""
    frames = []
    known: dict[str, int] = {}
    regions: list[Any] = []
    size = 0
    events = trace.events[:MAX_STEPS] or (None,)  # an empty graph has none, but it has a picture
    with counting_bar(iterable=range(len(events)), unit="picture") as numbers:
        for number in numbers:
            check_abandoned()
            frame = _frame(presenter, number, events[number], known)
            new_regions = [json.loads(region) for region in list(known)[len(regions) :]]
            size += len(_as_data(frame)) + len(_as_data(new_regions))
            if size > _FRAME_BYTES:
                break
            frames.append(frame)
            regions += new_regions
    return frames, regions


def _frame(presenter: PlainPresenter, number: int, event: Event | None, known: dict[str, int]) -> dict[str, Any]:
    frame = frame_of(step(presenter.result, number), _SCALE)
    return {
        "image": _packed(frame.png),
        "alt": frame.alt,
        "regions": [known.setdefault(json.dumps(region), len(known)) for region in json.loads(frame.regions)],
        "sentence": presenter.sentence(event) if event else frame.alt,
        "jumps": [name for name, kinds in JUMPS.items() if event and kind_of(event) in kinds],
        "lines": [at for at, line in enumerate(presenter.pseudocode()) if event and line.shows(event)],
    }


def _setting(result: Result) -> str:
    parts = [result.method]
    for option, name in (("l", "l"), ("alpha", "α")):
        if result.plan.options.get(option) is not None:
            parts.append(f"{name} = {result.plan.options[option]}")
    if (window := trace_of(result).window) is not None:
        parts.append("the final search" if window == "final" else f"the step of c[{window}]")
    return ", ".join(parts)


def _vertex_rows(plan: Plan) -> str:
    listed = list(zip(plan.order, plan.weights.tolist(), strict=True))[::-1][:_MAX_LISTED]
    return "".join(
        f"<tr><td>{words.named('v', plan.graph.n - at)}<td>{_text(label)}<td>{words.number(weight)}"
        for at, (label, weight) in enumerate(listed)
    )


def _outcome(result: Result) -> str:
    names = ", ".join(_text(label) for label in result.vertices[:_MAX_LISTED])
    if len(result.vertices) > _MAX_LISTED:
        names += ", …"
    proof = f"which is optimal {result.condition}".strip() if result.optimal else "the best found before stopping"
    return f"The {PROBLEM_NAMES[result.problem]} {{{names}}} weighs {result.exact['weight']}, {proof}."


def _text(value: object, length: int = 100) -> str:
    return escape(words.clipped(one_line(value), length))


def _packed(png: bytes) -> str:
    """With a palette a picture takes a third of the space."""
    stream = io.BytesIO()
    Image.open(io.BytesIO(png)).quantize(_COLORS, Image.Quantize.MAXCOVERAGE).save(stream, "png")
    return base64.b64encode(stream.getvalue()).decode()
