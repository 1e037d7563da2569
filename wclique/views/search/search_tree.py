"""The search tree: node by node when it is small and as an icicle when it is large, growing, and by depth and time."""

import io
from collections.abc import Sequence
from functools import partial
from itertools import chain, count
from typing import Any

import numpy as np
from PIL import Image

from wclique.errors import InputError
from wclique.search.replay import nodes_of_step, part_of, step_of
from wclique.search.result import Result
from wclique.views.families import presenter_of
from wclique.views.toolkit import layout, palette, vertex_names, words
from wclique.views.toolkit.axes import bars, chart, pixel, plain_ticks
from wclique.views.toolkit.icicle import BEST_KEY, Icicle, icicle_chart
from wclique.views.toolkit.layout import Size, key, new_picture
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.traces import PROBLEM_NAMES, remark, tree_of
from wclique.views.toolkit.trees import KEYS, TreeMark, draw_tree, grow, meaning, tree_keys, tree_width

MAX_LEAVES = 90
_MOST_LABELED = 40  # leaves; in a wider tree a click zooms
_MOST_FOLDED = 20_000  # nodes, in a tree that `collapse` may make small enough
_EVENTS_PER_NODE = 60  # room for its rejected children and its ranked candidates
MARK = b"wclique animation"  # in the file's comment, by which `wclique export` knows that it may replace the file
_FRAMES = 40
_FRAME_MILLISECONDS = 150
_LAST_MILLISECONDS = 3000
_COLORS = 128


def search_tree(
    result: Result, *, collapse: bool = False, nodes: range | None = None, against: int = 0, size: Size = None
) -> Picture:
    """The whole search at any size, or the trace's window, or some `nodes`, numbered from 0 in the order visited.

    A small tree is drawn node by node with its prunes, and a larger one as an icicle. `collapse` folds the subtrees
    that found no new best. To draw some `nodes`, just those are searched again. An icicle marks `against`, the node
    count of another search, with a line.
    """
    trace = tree_of(result)
    if nodes is None and trace.window is not None:
        nodes = nodes_of_step(trace, trace.window)
        has_events = True
    else:
        has_events = nodes is None
    count = len(nodes) if isinstance(nodes, range) else result.search_nodes
    may_fit = count <= (_MOST_FOLDED if collapse else 2 * MAX_LEAVES)
    if nodes is None and not collapse:  # each prune is a leaf, so counting them spares us reading the events
        may_fit &= trace.total("bound_pruned") + trace.total("c_pruned") <= MAX_LEAVES or not count
    shown = result
    if nodes is not None and not has_events:
        shown = part_of(result, nodes, max_events=_EVENTS_PER_NODE * (count + MAX_LEAVES) if may_fit else 0)
    if may_fit and (not tree_of(shown).cut or not count):
        marks = grow(shown, collapse=collapse)
        if not marks:
            return layout.message("No tree", "The search did not reach this step.", size)
        if tree_width(marks) <= MAX_LEAVES or not count:
            return _node_by_node(shown, marks, nodes, size)
    if nodes and has_events:
        shown = part_of(result, nodes)
    return _icicle(shown, size, against=against)


def _icicle(result: Result, size: Size, until: int | None = None, against: int = 0) -> Picture:
    """Of the trace's shape. `until` shows it as it was after so many nodes, on the scale of the whole."""
    nodes = tree_of(result).shape.nodes
    icicle = Icicle(result, until)
    title = _title(result, nodes)
    sentence = "A box is a node: it adds one vertex to the clique above it, and is as wide as its subtree."
    if until is not None and until < nodes.stop:
        title = f"After {words.counted(len(icicle.nodes), 'node')}"
    elif against:
        title += f", {words.change(len(nodes), against)} before"
    if (
        len(nodes) == result.search_nodes
        and result.optimal
        and not result.condition
        and len(icicle.bests)
        and not until
    ):
        after_last = result.search_nodes - 1 - int(icicle.bests["number"][-1])
        sentence += f" The {words.share(after_last, len(nodes))} after the last star only prove it optimal." * bool(
            after_last
        )
    whole = icicle if until is None else Icicle(result)  # so that all frames of an animation have one legend
    keys = [*whole.legend_keys(), BEST_KEY]
    details = f"An icicle, {icicle.deepest} vertices deep, with {words.counted(len(icicle.bests), 'new best')}."
    picture = new_picture(title, sentence, size, keys=keys, details=details, remark=remark(result))
    scale = range(nodes.start, max(nodes.stop, against))
    axes = icicle_chart(picture, picture.boxes[0], scale, icicle.deepest, "nodes, in the order visited")
    icicle.draw(picture, axes)
    if against:
        x, y = pixel(axes, against, icicle.deepest)
        picture.sheet.line([(x, axes.bbox.y0), (x, axes.bbox.y1)], width=2, dashed=True)
        side = "right" if x > axes.bbox.x0 + 150 else "left"
        picture.sheet.text(x + (5 if side == "left" else -5), y + 24, f"before: {against:,}", ha=side, backing="white")
    return picture


def _node_by_node(result: Result, marks: list[TreeMark], nodes: range | None, size: Size) -> Picture:
    """The marks are those of the trace's events, which cover `nodes`, or else the whole search."""
    numbers = _node_numbers(result, nodes)
    above = sum(number < nodes.start for number in numbers.values()) if nodes else 0
    sentence = "A circle is a node: it adds its vertex to the clique above it. The search runs from left to right."
    if above:
        sentence += f" The top {'node only leads' if above == 1 else f'{above} nodes only lead'} to this part."
    if any(mark.shape == "collapsed" for mark in marks):
        sentence += " A triangle stands for so many nodes."
    best = [words.number(event.weight) for event in tree_of(result).events if event.kind == "best"]
    details = f"New best weights: {', '.join(best) or 'none'}."
    picture = new_picture(
        _title(result, nodes), sentence, size, keys=tree_keys(marks), details=details, remark=remark(result)
    )
    describe = partial(
        _describe, result, numbers, nodes or range(result.search_nodes), tree_width(marks) < _MOST_LABELED
    )
    draw_tree(picture, picture.boxes[0], marks, describe)
    return picture


def _node_numbers(result: Result, nodes: range | None) -> dict[int, int]:
    """By the place of the event that opens the node. The events of a part begin with the way to it."""
    trace = tree_of(result)
    first = nodes.start if nodes else 0
    on_the_way: Sequence[int] = []
    if trace.shape is not trace.whole_shape:
        on_the_way = trace.shape.path_to(first)["number"][:-1].tolist()
    places = [place for place, event in enumerate(trace.events) if event.kind in ("branch", "root")]
    return dict(zip(places, chain(on_the_way, count(first)), strict=False))


def _describe(result: Result, numbers: dict[int, int], nodes: range, labeled: bool, mark: TreeMark) -> dict[str, Any]:
    described = meaning(result, mark)
    number = numbers.get(mark.event if mark.parent else mark.event + 1)  # a root follows the start of its step
    if number is None or mark.shape == "step":
        return described
    subtree = range(number, number + mark.nodes)
    zooms = (mark.shape == "collapsed" or not labeled) and number in nodes and subtree != nodes
    return described | {"action": ("nodes", subtree.start, subtree.stop) if zooms else ("node", number)}


def _title(result: Result, nodes: range | None) -> str:
    trace = tree_of(result)
    if nodes is None or (len(nodes) == result.search_nodes and tree_of(result).window is None):
        return f"The whole search takes {words.counted(result.search_nodes, 'node')}{words.so_far(result)}"
    takes = f"takes {words.counted(len(nodes), 'node')}"
    if nodes.stop == result.search_nodes:
        takes += words.so_far(result)
    step = _step_with(result, nodes)
    if nodes == nodes_of_step(trace, step):
        return f"{presenter_of(result).step_name(step)} {takes}"
    if _is_subtree(result, nodes):
        return f"The search from the clique {vertex_names.name_set(result.plan, trace.path, 5)} {takes}"
    return f"{words.node_span(nodes.start, nodes.stop)} of {result.search_nodes:,}"


def _step_with(result: Result, nodes: range) -> int | str:
    trace = tree_of(result)
    ends = trace.step_ends.tolist()
    if trace.window is not None and nodes == nodes_of_step(trace, trace.window):
        return "final" if trace.window == "final" else next(end for end in ends if end >= int(trace.window))
    step = step_of(trace, nodes.start)
    return int(ends[step]) if step < len(ends) else "final"


def _is_subtree(result: Result, nodes: range) -> bool:
    """Only a record that goes on past the nodes can tell that their subtree does not."""
    trace = tree_of(result)
    for shape in (trace.whole_shape, *trace.parts):
        first = shape.visits[shape.visits["number"] == nodes.start]
        is_closed = nodes.start not in shape.open_numbers or shape.nodes.stop == result.search_nodes
        if len(first) and is_closed:
            return bool(first["size"][0] == len(nodes) and first["depth"][0])
    return False


def animation(result: Result, *, size: Size = None) -> bytes:
    """The icicle of a traced search, or of its window, growing from left to right, as the bytes of a GIF file."""
    trace = tree_of(result)
    if trace.window is not None and (step := nodes_of_step(trace, trace.window)):
        result = part_of(result, step)
    nodes = tree_of(result).shape.nodes
    if not nodes:
        raise InputError("this search has no nodes, so there is nothing to animate")
    stops = np.unique(np.linspace(nodes.start + 1, nodes.stop, _FRAMES).round().astype(int)).tolist()
    frames = [Image.open(io.BytesIO(_icicle(result, size, stop).png())).convert("RGB") for stop in stops]
    colors = frames[-1].quantize(_COLORS, Image.Quantize.FASTOCTREE)  # the same in all frames, or they would flicker
    first, *others = (frame.quantize(palette=colors, dither=Image.Dither.NONE) for frame in frames)
    durations = [_FRAME_MILLISECONDS] * len(others) + [_LAST_MILLISECONDS]
    stream = io.BytesIO()
    first.save(stream, "GIF", save_all=True, append_images=others, duration=durations, loop=0, comment=MARK)
    return stream.getvalue()


def search_profile(result: Result, *, picture: str | None = None, size: Size = None) -> Picture:
    """From the exact counters: nodes and prunes by "depth", or the best weight against "time"."""
    return _by_depth(result, size) if layout.chosen(picture, "depth", "time") == "depth" else _over_time(result, size)


def _by_depth(result: Result, size: Size) -> Picture:
    trace = tree_of(result)
    nodes = trace.per_depth("nodes")
    title = f"The tree is widest at depth {nodes.argmax()}{words.so_far(result)}"
    found = f"the best {PROBLEM_NAMES[result.problem]} has {len(result.vertices)} vertices"
    if result.problem == "cover":
        found += f" and leaves out {len(presenter_of(result).found())}"
    sentence = f"That depth has {nodes.max():,} of the {words.counted(result.search_nodes, 'node')}, while {found}."
    prunes = {shape: counts for shape in ("bound", "c") if (counts := trace.per_depth(f"{shape}_pruned")).any()}
    keys = [key("nodes", "s", palette.SKY), *(KEYS[shape] for shape in prunes)]
    details = f"Nodes per depth: {', '.join(map(str, nodes[:30]))}."
    picture = new_picture(title, sentence, size, keys=keys, details=details, remark=remark(result))
    axes = chart(picture, picture.boxes[0], "depth: vertices in the clique", "count (log scale)", log=True)
    highest = max(counts.max() for counts in (nodes, *prunes.values()))
    axes.set(xlim=(-0.6, len(nodes) - 0.4), ylim=(0.5, max(12, 2 * highest)))
    bars(axes, np.arange(len(nodes)), nodes, 0.8, color=palette.SKY, bottom=0.5)
    for shape, counts in prunes.items():
        axes.plot(np.flatnonzero(counts), counts[counts > 0], **KEYS[shape].look)
    return picture


def _over_time(result: Result, size: Size) -> Picture:
    seconds, _, best = tree_of(result).history
    unit, times = ("milliseconds", seconds * 1000) if seconds[-1] < 1 else ("seconds", seconds)
    title = f"The best weight reaches {words.brief(best[-1].item())} within {words.duration(seconds[best.argmax()])}"
    sentence = (
        f"The search takes {words.duration(seconds[-1])}{words.so_far(result)}, and finds nothing heavier after that."
    )
    picture = new_picture(title, sentence, size, remark=remark(result))
    axes = chart(picture, picture.boxes[0], unit, "best weight")
    axes.set(xlim=(0, times[-1] or 1), ylim=(0, 1.08 * best[-1] or 1))
    plain_ticks(axes.xaxis, whole=False)
    axes.plot(times, best, color=palette.GREEN, lw=1.5, drawstyle="steps-post")
    return picture
