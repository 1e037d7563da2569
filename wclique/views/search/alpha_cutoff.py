"""The α cutoff: total nodes against α, and the search at this α above the search at α = 1."""

import time
from collections.abc import Iterable
from typing import Any

from wclique._base.parameters import REPLAY_SECONDS
from wclique.search.result import Result
from wclique.search.solve import solve
from wclique.views.families import presenter_of
from wclique.views.toolkit import layout, palette, words
from wclique.views.toolkit.axes import chart, label_ticks, pixel
from wclique.views.toolkit.icicle import Icicle, draw_on_one_scale
from wclique.views.toolkit.layout import Size, key, new_picture
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.sheet import Region, around
from wclique.views.toolkit.traces import remark, tree_of

# Far apart at first, so that a half-measured curve already has its shape.
ALPHAS = [step / 20 for step in (20, 16, 0, 12, 8, 4, 18, 14, 10, 6, 2, 19, 17, 15, 13, 11, 9, 7, 5, 3, 1)]


def alpha_cutoff(
    result: Result, curve: Iterable[Result] = (), *, seconds: float = 5, picture: str | None = None, size: Size = None
) -> Picture:
    """What the cutoff saves. `picture` is "curve" or "searches".

    `curve` holds runs of the same graph with other values of α. What a picture needs besides is run now, for at
    most `seconds` in all: 21 values if there is no `curve`, and for "searches" a traced run at α = 1.
    """
    picture = layout.chosen(picture, "curve", "searches")
    seconds = REPLAY_SECONDS.check(seconds) * (result.stopped != "running")
    presenter = presenter_of(result)
    if presenter.lacks("alpha"):
        return presenter.stand_in("alpha", 0, size)
    runs = list(curve)
    if picture == "curve":
        return _curve(result, runs or _again(result, ALPHAS, seconds), size)
    uncut = [run for run in (result, *runs) if _alpha(run) == 1 and run.trace is not None]
    return _searches(result, uncut[:1] or _again(result, [1], seconds, trace=True, max_events=0), size)


def _alpha(run: Result) -> float:
    return float(run.plan.options["alpha"])


def _again(result: Result, alphas: list[float], seconds: float, **tracing: Any) -> list[Result]:
    plan = result.plan
    options: dict[str, Any] = plan.options | tracing
    if not isinstance(options["ordering"], str):  # the user's list may name vertices that were left out
        options["ordering"] = plan.order
    deadline = time.monotonic() + seconds
    runs = []
    for alpha in alphas:
        if (left := deadline - time.monotonic()) > 0:
            options["alpha"] = alpha
            runs.append(solve(plan.graph, method=result.method, time_limit=left, **options))
            presenter_of(runs[-1]).forget_tables()
    return runs


def _curve(result: Result, curve: list[Result], size: Size) -> Picture:
    alpha = _alpha(result)
    runs = dict(sorted({_alpha(run): run for run in (*curve, result)}.items()))
    finished = {each: run.search_nodes for each, run in runs.items() if run.stopped == "finished"}
    stopped = {each: run.search_nodes for each, run in runs.items() if each not in finished}
    best = min(finished, key=lambda each: finished[each]) if len(finished) > 1 else None
    title = _takes(result, finished.get(1))
    keys = [key("stopped: at least", "^", palette.GRAY)] * bool(stopped)
    picture = new_picture(title, _reading(result, finished, best), size, keys=keys, remark=remark(result))
    axes = chart(picture, picture.boxes[0], "α: the share of c[ ] that is computed", "nodes in all")
    axes.set(xlim=(-0.03, 1.03), ylim=(0, 1.2 * max(1, *finished.values(), *stopped.values())))
    label_ticks(axes.xaxis, [k / 5 for k in range(6)], [f"{k / 5:g}" for k in range(6)])
    axes.plot(list(finished), list(finished.values()), "o-", color=palette.BLUE, markersize=3)
    axes.plot(list(stopped), list(stopped.values()), "^", color=palette.GRAY)
    x, y = pixel(axes, alpha, result.search_nodes)
    picture.sheet.mark((x, y), 10, palette.CIRCLE, None, palette.RED, 3.5)
    picture.sheet.text(
        min(max(x, axes.bbox.x0 + 50), axes.bbox.x1 - 30),
        y + (38 if alpha == best else 24),  # clear of the curve, which rises on both sides of its lowest point
        f"α = {alpha:g}",
        color=palette.RED_INK,
        weight="bold",
    )
    if best is not None:
        x, y = pixel(axes, best, finished[best])
        picture.sheet.mark((x, y), 8, palette.STAR, palette.YELLOW)
        picture.sheet.text(max(x, axes.bbox.x0 + 30), y - 22, "fewest")
    for each, run in runs.items():
        text = f"α = {each:g} takes {words.counted(run.search_nodes, 'node')}{words.so_far(run)}"
        spot = around(*pixel(axes, each, run.search_nodes), 12)
        picture.regions.append(Region(spot, text, action=("alpha", each), round=True))
    return picture


def _takes(result: Result, uncut: int | None) -> str:
    title = f"α = {_alpha(result):g} takes {words.counted(result.search_nodes, 'node')}{words.so_far(result)}"
    if not uncut or _alpha(result) == 1 or result.stopped != "finished":
        return title
    return f"{title}, {words.change(result.search_nodes, uncut)} α = 1"


def _reading(result: Result, finished: dict[float, int], best: float | None) -> str:
    if best is None:
        return "No other value of α has finished."
    fewest = f"the best is α = {best:g}, with {words.counted(finished[best], 'node')}"
    if finished.get(0) == finished[best]:
        advice = " Try 100 vertices." * (result.plan.graph.n < 100)
        return f"On this graph, computing c[i] takes more nodes than it prunes, so {fewest}.{advice}"
    if best == 1:
        return f"On this graph even the last entries of c[ ] save more nodes than they cost, so {fewest}."
    return f"The earlier entries of c[ ] together save more nodes than they cost, and the last do not. So {fewest}."


def _searches(result: Result, uncut: list[Result], size: Size) -> Picture:
    cutoff = presenter_of(result).cutoff or 0
    icicles = [Icicle(result, opens=False), *(Icicle(run, dropped_after=cutoff, opens=False) for run in uncut)]
    finished = [run.search_nodes for run in uncut if run.stopped == "finished"]
    before = int(tree_of(result).per_step("nodes")[: cutoff + 1].sum())
    if not uncut:
        sentence = "The search at α = 1 has not been run."
    elif cutoff == result.plan.graph.n:
        sentence = "Every entry of c[ ] is computed, so the two searches are the same. Lower α."
    elif len(result.c) <= cutoff:
        sentence = f"The search has not reached the cutoff at c[{cutoff}]."
    else:
        shared = f"Both take {words.counted(before, 'node')} up to c[{cutoff}]. Then one" if cutoff else "One"
        sentence = (
            f"{shared} final search of {result.search_nodes - before:,}{words.so_far(result)} replaces the "
            f"{uncut[0].search_nodes - before:,}{words.so_far(uncut[0])} of all the later entries."
        )
    keys = {each.label: each for icicle in icicles for each in icicle.legend_keys()}
    title = _takes(result, finished[0] if finished else None)
    picture = new_picture(title, sentence, size, keys=list(keys.values()), remark=remark(result))
    draw_on_one_scale(picture, icicles, [f"α = {_alpha(icicle.result):g}" for icicle in icicles])
    return picture
