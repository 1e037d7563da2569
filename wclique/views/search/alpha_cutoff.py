"""View 4: the α cutoff, as the search at this α above the search at α = 1."""

from collections.abc import Iterable
from typing import Any

from wclique._base.parameters import REPLAY_SECONDS
from wclique.search.result import Result
from wclique.search.solve import solve
from wclique.views.families import presenter_of
from wclique.views.toolkit import layout, legends, lettering, looks, palette, words
from wclique.views.toolkit.axes import PictureAxes, mark_x
from wclique.views.toolkit.icicle import BEST_KEY, Icicle
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.regions import Region, circle
from wclique.views.toolkit.remarks import remark
from wclique.views.toolkit.traces import tree_of

_HEIGHT = 460
_ROW = 160  # pixels from one search down to the other
_WHY = (
    "Past the dashed line both cover the same cliques. The final search starts at vₙ, and can meet a heavy one "
    "sooner, which prunes the rest.\n"
    "The dropped steps start at the other end, but have more entries of c[ ] to prune with."
)


def alpha_cutoff(result: Result, curve: Iterable[Result] = (), *, seconds: float = 5) -> Picture:
    """This search above the one at α = 1, on one scale, and total nodes against α.

    `curve` holds runs of the same graph with other values of α. Unless one of them is a traced run at α = 1, that
    search is run, for at most `seconds`.
    """
    presenter = presenter_of(result)
    if presenter.lacks("alpha"):
        return presenter.stand_in("alpha")
    curve = list(curve)
    uncut = _uncut(result, curve, REPLAY_SECONDS.check(seconds))
    runs = {run.plan.options["alpha"]: run for run in (*filter(None, [uncut]), result, *curve)}
    finished = {alpha: run.search_nodes for alpha, run in sorted(runs.items()) if run.stopped == "finished"}
    unfinished = {alpha: run.search_nodes for alpha, run in runs.items() if alpha not in finished}
    best = min(finished, key=lambda alpha: finished[alpha]) if curve and finished else None
    final = tree_of(result).in_final_search("nodes")
    details = f"The cutoff is at i = {presenter.cutoff}; the final search takes {final:,} nodes."
    picture = layout.new_picture(_title(result, finished, best), details, height=_HEIGHT, remark=remark(result))
    keys = _draw_searches(picture, result, uncut)
    axes = layout.chart(picture, (825, 88, 160, 288), "α", "", "All nodes, by α")
    keys += _draw_curve(axes, result, finished, unfinished, best)
    picture.parts.regions += [_point(axes, alpha, run) for alpha, run in runs.items()]
    legends.legend(picture, keys)
    return picture


def _uncut(result: Result, curve: list[Result], seconds: float) -> Result | None:
    for run in (result, *curve):
        if run.plan.options["alpha"] == 1 and run.trace is not None:
            return run
    if not seconds or result.stopped == "running":
        return None
    plan = result.plan
    options: dict[str, Any] = plan.options | {"alpha": 1}
    if not isinstance(options["ordering"], str):  # the user's list may name vertices that were left out
        options["ordering"] = plan.order
    return solve(plan.graph, method=result.method, trace=True, max_events=0, time_limit=seconds, **options)


def _draw_searches(picture: Picture, result: Result, uncut: Result | None) -> list[legends.Key]:
    cutoff = presenter_of(result).cutoff or 0
    icicles = [Icicle(result, opens=False)]
    if uncut is not None:
        icicles.append(Icicle(uncut, dropped_after=cutoff, opens=False))
    right = max(icicle.nodes.stop for icicle in icicles)
    deepest = max(icicle.deepest for icicle in icicles)
    for row, icicle in enumerate(icicles):
        bottom = 248 - _ROW * row
        axes = layout.chart(picture, (52, bottom, 705, 128), "nodes, in the order visited" if row else "", "depth")
        picture.parts.regions += icicle.draw(axes, right=right, deepest=deepest)
        before = int(tree_of(icicle.result).per_step("nodes")[: cutoff + 1].sum())
        lettering.write(picture, 56, bottom + 133, _caption(icicle.result, cutoff, before), size=looks.SMALL, room=700)
        if len(icicle.result.c) > cutoff:
            mark_x(axes, before, color=palette.INK, linestyle="--", lw=1.3, zorder=1.8)
        if row < len(icicles) - 1:
            axes.label_ticks("x", [])
    if uncut is None:
        lettering.write(picture, 404, 150, "The search at α = 1 has not been run.", ha="center", color=palette.GRAY)
    elif cutoff < result.plan.graph.n:
        lettering.footnote(picture, _WHY)
    keys = {key.label: key for icicle in icicles for key in icicle.legend_keys()}
    return [*keys.values(), legends.key(f"⌊αn⌋ = {cutoff}", "", palette.INK, linestyle="--"), BEST_KEY]


def _caption(run: Result, cutoff: int, before: int) -> str:
    alpha = run.plan.options["alpha"]
    n = run.plan.graph.n
    after = run.search_nodes - before
    parts = [f"{words.counted(before, 'node')} up to c[{cutoff}]"] if cutoff else []
    if len(run.c) <= cutoff:
        parts = [words.counted(before, "node")]
    elif presenter_of(run).cutoff == cutoff:
        parts.append(f"{after:,} in the final search")
    else:
        parts.append(f"{after:,} for c[{cutoff + 1}]" + (f"..c[{n}]" if n > cutoff + 1 else ""))
    return f"α = {alpha:g}: {', then '.join(parts)}{words.so_far(run)}"


def _point(axes: PictureAxes, alpha: float, run: Result) -> Region:
    text = f"α = {alpha:g} takes {words.counted(run.search_nodes, 'node')}{words.so_far(run)}"
    return circle(axes, alpha, run.search_nodes, 6, text, action=("alpha", alpha))


def _title(result: Result, finished: dict[float, int], best: float | None) -> str:
    alpha = result.plan.options["alpha"]
    title = f"α = {alpha:g} takes {words.counted(result.search_nodes, 'node')}{words.so_far(result)}"
    if finished.get(1) and alpha != 1 and result.stopped == "finished":
        change = result.search_nodes / finished[1] - 1
        title += f", {abs(change):.0%} {'more' if change > 0 else 'fewer'} than α = 1"
    if best is not None:
        title += f"; the best is α = {best:g}, with {finished[best]:,}"
    return title


def _draw_curve(
    axes: PictureAxes, result: Result, finished: dict[float, int], unfinished: dict[float, int], best: float | None
) -> list[legends.Key]:
    axes.label_ticks("x", [0, 0.5, 1])
    axes.plot(list(finished), list(finished.values()), "o-", color=palette.INK, markersize=3)
    alpha = result.plan.options["alpha"]
    axes.plot(alpha, result.search_nodes, "s", color=palette.BLUE, markersize=13, mfc="none", mew=2, clip_on=False)
    keys = [legends.key("this run", "s", palette.BLUE, mfc="none", mew=2)]
    if best is not None:
        axes.plot(best, finished[best], "D", color=palette.GREEN, markersize=7, clip_on=False)
        keys.append(legends.key("best α", "D", palette.GREEN, markersize=7))
    if unfinished:
        axes.plot(list(unfinished), list(unfinished.values()), "^", color=palette.GRAY)
        keys.append(legends.key("stopped: at least", "^", palette.GRAY))
    highest = max(result.search_nodes, *finished.values(), *unfinished.values(), 1)
    axes.set(xlim=(-0.03, 1.03), ylim=(0, 1.1 * highest))
    return keys
