"""The optimal tables: one block's table, one entry, a bound as a sum of look-ups, and a map of all entries."""

from collections.abc import Iterable

import numpy as np
from matplotlib.colors import to_rgb

from wclique._base.arrays import Array
from wclique._base.parameters import whole
from wclique._base.resources import format_bytes
from wclique.algorithms.kernels.blocks import FixedPlan
from wclique.search.result import Result
from wclique.views.families import presenter_of
from wclique.views.toolkit import layout, palette, vertex_names, words
from wclique.views.toolkit.axes import add_image, chart, label_ticks, pixel
from wclique.views.toolkit.block_table import BlockTable, look_ups
from wclique.views.toolkit.graph_drawing import OUT, WEIGHT_KEY, class_look, draw_plan
from wclique.views.toolkit.layout import Size, key, new_picture
from wclique.views.toolkit.lettering import width_of
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.sheet import Box, Region
from wclique.views.toolkit.terms import CELL_KEYS, draw_bars, draw_terms, heights_of_rows
from wclique.views.toolkit.traces import remark
from wclique.views.toolkit.words import brief, number

_MOST_COMPARED = 512  # entries; of more, a sample is taken
_BLOCKS_COMPARED = 40
_BRANCHES_COMPARED = 6
_PAGE = 8  # rows
_MOST_NUMBERED = 64  # cells of a map
_MAP_COLUMNS = 32
_RAISE_L = "A block must hold several classes for a table to gain. Try a larger l."


def tables(
    result: Result,
    *,
    block: int | None = None,
    entry: int | None = None,
    candidates: Iterable[int] | None = None,
    filled: int | None = None,
    picture: str | None = None,
    size: Size = None,
) -> Picture:
    """What a table holds, and why it is tighter than the coloring.

    Parameters
    ----------
    block : int, optional
        Counting from 1. By default the block where the table gains most on the coloring.
    entry : int, optional
        A subset of the block, as bits. By default one where the table gains most, or the last one `filled`.
    candidates : iterable of int, optional
        Indices i. By default those of a branch at the root on which the tables gain much.
    filled : int, optional
        Show the table when only this many entries are filled.
    picture : "block", "entry", "bound" or "map"
        By default "bound" if `candidates` are given, "entry" for an `entry` of a full table, and otherwise "block".
    """
    implied = "bound" if candidates is not None else "entry" if entry is not None and filled is None else None
    picture = layout.chosen(picture or implied, "block", "entry", "bound", "map")
    presenter = presenter_of(result)
    plan = presenter.table_plan
    if plan is None:
        return presenter.stand_in("tables", 0, size)
    if plan.tables is None and result.stopped != "finished":
        memory = format_bytes(plan.table_bytes)
        return layout.message("The tables are not ready", f"They take {memory} with l = {plan.l}.", size)
    table = BlockTable(plan, most_telling_block(plan) if block is None else whole("block", block, 1, len(plan.blocks)))
    filled = table.size if filled is None else whole("filled", filled, 0, table.size)
    if entry is None:
        entry = _most_telling_entry(table) if filled == table.size else max(0, filled - 1)
    entry = whole("entry", entry, 0, table.size - 1)
    if picture == "bound":
        return _bound(result, plan, candidates, size)
    if picture == "map":
        return _map(result, table, size)
    return _block(result, table, entry, filled, size) if picture == "block" else _entry(result, table, entry, size)


# Where the effect is


def _compared_entries(table: BlockTable) -> Array:
    """All of a small table. Of a large one, one from each of some equal stretches."""
    stretch = max(1, table.size // _MOST_COMPARED)
    starts = np.arange(0, table.size, stretch)
    return starts + np.random.default_rng(0).integers(stretch, size=len(starts))


def most_telling_block(plan: FixedPlan) -> int:
    def gain(block: int) -> tuple[float, int]:
        table = BlockTable(plan, block)
        return table.gains(_compared_entries(table)).mean(), table.size

    return max(range(1, min(len(plan.blocks), _BLOCKS_COMPARED) + 1), key=gain)


def _most_telling_entry(table: BlockTable) -> int:
    """Of those that gain most, one with about four vertices: enough for the recurrence to have work."""
    entries = _compared_entries(table)
    gains = table.gains(entries)
    return (
        int(entries[np.lexsort((abs(np.bitwise_count(entries) - 3.6), -gains))[0]]) if gains.any() else table.size - 1
    )


def _most_telling_branch(plan: FixedPlan) -> int:
    def gain(i: int) -> tuple[float, int]:
        candidates = _lower_neighbors(plan, i)
        return _coloring_bound(plan, candidates) - sum(plan.lookups(candidates)), len(candidates)

    return max(range(plan.graph.n, 0, -1)[:_BRANCHES_COMPARED], key=gain)


def _lower_neighbors(plan: FixedPlan, i: int) -> list[int]:
    return [j for j in plan.neighbors(i).tolist() if j < i]


def _coloring_bound(plan: FixedPlan, candidates: list[int]) -> float:
    inside = np.isin(np.arange(1, plan.graph.n + 1), candidates)
    maxima = np.maximum.reduceat(np.where(inside, plan.w, 0), plan.class_starts[:-1])
    return plan.scale.value(maxima.sum())


# The pictures


def _block(result: Result, table: BlockTable, entry: int, filled: int, size: Size) -> Picture:
    title = f"The table of block {table.name} holds the best clique of each subset"
    sentence = _verdict(table, entry)
    marks = {entry: "S"}
    if table.plan.bound != "optimal":
        title = f"The table of block {table.name} holds the coloring bound of each subset"
    if filled < table.size:
        title = f"The table of block {table.name}, with {filled:,} of {table.size:,} entries filled"
        sentence = _recurrence(table, entry) if entry < filled else "This entry is not filled yet."
        if 0 < entry < filled:
            without, beside = table.sources(entry)
            marks |= {without: "A,B"} if without == beside else {without: "A", beside: "B"}
    picture = _beside_subgraph(result, table, entry, entry < filled, title, sentence, size)
    _draw_rows(picture, picture.boxes[1], table, entry, filled, marks)
    return picture


def _beside_subgraph(
    result: Result, table: BlockTable, entry: int, known: bool, title: str, sentence: str, size: Size
) -> Picture:
    """A picture whose first drawing is the block, with the subset of this entry."""
    plan = table.plan
    is_optimal = known and plan.bound == "optimal"
    missing = table.missing_edges(entry) if is_optimal and table.coloring(entry) > table.value(entry) else []
    keys = [
        key("in S, by class", "o", palette.SKY, fillstyle="left", mfcalt=palette.ORANGE, mec=palette.INK),
        *[key("best clique in S", "s", "white", mec=palette.INK)] * is_optimal,
        *[key("no edge", "", palette.RED, linestyle=":", lw=2)] * bool(missing),
        WEIGHT_KEY,
    ]
    picture = new_picture(title, sentence, size, keys=keys, split=0.42, remark=remark(result))
    classes = palette.class_numbers(plan)
    clique = table.counted(entry) if is_optimal else []
    looks = dict.fromkeys(table.members, OUT)
    looks |= {i: class_look(classes[i - 1])._replace(in_clique=i in clique) for i in table.subset(entry)}
    draw_plan(picture, picture.boxes[0], plan, looks, links=missing, dashed=True)
    return picture


def _draw_rows(picture: Picture, box: Box, table: BlockTable, entry: int, filled: int, marks: dict[int, str]) -> None:
    """The marked entries, and as many of those around S as there is room for."""
    sheet = picture.sheet
    most = len(heights_of_rows(box, _PAGE + 3)) - 1
    page = range(entry - entry % _PAGE, min(table.size, entry - entry % _PAGE + _PAGE))
    listed = sorted([*marks, *sorted(set(page) - set(marks), key=lambda each: abs(each - entry))][:most])
    top, *heights = heights_of_rows(box, len(listed) + 1)
    bits = box.left + 42
    subsets = bits + width_of("0" * len(table.members)) + 14
    values = box.right - 84
    headings = {"table": values, "coloring": box.right - 4}
    has_bits = subsets < values - 40
    sheet.text(
        bits, top, f"{len(listed)} of {table.size:,} entries", ha="left", color=palette.GRAY, room=values - bits - 50
    )
    for heading, x in headings.items():
        sheet.text(x, top, heading, ha="right")
    sheet.line([(box.left, top - 13), (box.right, top - 13)])
    for each, y in zip(listed, heights, strict=True):
        row = Box(box.left, y - 12, box.right, y + 12)
        if each in marks:
            sheet.box(row, palette.LIGHT_YELLOW if each == entry else palette.LIGHT_BLUE)
            sheet.text(box.left + 3, y, marks[each], ha="left", weight="bold")
        if each < filled:
            is_tighter = table.value(each) < table.coloring(each)
            color, weight = (palette.RED_INK, "bold") if is_tighter else (palette.INK, "normal")
            sheet.text(values, y, brief(table.value(each)), ha="right", color=color, weight=weight)
        sheet.text(box.right - 4, y, brief(table.coloring(each)), ha="right")
        sheet.text(bits, y, table.bits(each) if has_bits else f"entry {each:,}", ha="left")
        subset = vertex_names.tag_set(table.plan, table.subset(each))
        sheet.text(subsets, y, subset, ha="left", color=palette.GRAY, room=values - subsets - 26)
        picture.regions.append(_region(table, each, row, each < filled))


def _entry(result: Result, table: BlockTable, entry: int, size: Size) -> Picture:
    title = f"An entry of block {table.name} comes from two earlier entries"
    picture = _beside_subgraph(result, table, entry, True, title, _recurrence(table, entry), size)
    picture.alt += f" {_verdict(table, entry)}"
    cards = [("S", entry, brief(table.value(entry)))]
    if entry:
        i = table.subset(entry)[0]
        name = vertex_names.tag(table.plan, i)
        a, b = table.sources(entry)
        sums = brief(table.value(a)), f"{brief(table.weight(i))} + {brief(table.value(b))}"
        cards = [(f"without {name}: A", a, sums[0]), (f"with {name}: B", b, sums[1]), ("the larger: S", *cards[0][1:])]
    for row, (caption, each, value) in zip(layout.rows(picture.boxes[1], 3), cards, strict=False):
        card = row._replace(bottom=max(row.bottom, row.top - 72))
        x, y = card.middle
        picture.sheet.box(card, palette.LIGHT_YELLOW if each == entry else palette.LIGHT_BLUE)
        picture.sheet.text(card.right - 10, y, value, ha="right", weight="bold")
        room = card.width - width_of(value, weight="bold") - 30
        text = f"{caption} = {vertex_names.tag_set(table.plan, table.subset(each), 6)}"
        picture.sheet.text(card.left + 10, y, text, ha="left", room=room)
        if caption.startswith("with "):
            picture.sheet.mark((x, card.bottom - 9), -7, palette.TRIANGLE, palette.INK)
        picture.regions.append(_region(table, each, card, True))
    return picture


def _bound(result: Result, plan: FixedPlan, given: Iterable[int] | None, size: Size) -> Picture:
    whose = ""
    if given is None:
        branch = _most_telling_branch(plan)
        given = _lower_neighbors(plan, branch)
        whose = f" of {vertex_names.called(plan, branch)}"
    candidates = list(given)
    terms = look_ups(plan, candidates)
    bound = sum(term.value for term in terms)
    coloring = _coloring_bound(plan, candidates)
    title = f"One look-up for each block bounds {words.counted(len(candidates), 'candidate')} by {brief(bound)}"
    sentence = (
        f"In each block, the candidates{whose} form a subset, which has one entry. "
        f"These entries add up to {brief(bound)}."
    )
    if plan.bound == "optimal":
        sentence += f" The coloring gives {brief(coloring)}{' too. Try a larger l' if coloring == bound else ''}."
    picture = new_picture(title, sentence, size, keys=CELL_KEYS, split=0.68, remark=remark(result))
    draw_terms(picture, picture.boxes[0], plan, terms, f"bound {brief(bound)}")
    total = sum(plan.weights[i - 1].item() for i in set(candidates))
    sums = {"all weights": (total, palette.PALE), "coloring": (coloring, palette.GRAY), "tables": (bound, palette.BLUE)}
    draw_bars(picture, picture.boxes[1], {f"{name}: {brief(bar[0])}": [bar] for name, bar in sums.items()})
    return picture


def _map(result: Result, table: BlockTable, size: Size) -> Picture:
    entries = _compared_entries(table)
    gains = table.gains(entries)
    is_sample = len(entries) < table.size
    count = f"About {words.share((gains > 0).sum(), len(gains))}" if is_sample else f"{np.count_nonzero(gains):,}"
    title = f"{count} of the {table.size:,} entries of block {table.name} beat the coloring"
    cell = f"one entry out of {table.size // len(entries):,}" if is_sample else "an entry"
    most = brief(table.plan.scale.value(gains.max()))
    sentence = (
        f"A cell is {cell}: the weight of the heaviest clique in one subset of the block. "
        f"The darkest is {most} below its coloring bound, and a gray one equals it."
    )
    if not gains.any():
        title = f"No entry of block {table.name} beats the coloring"
        sentence = _RAISE_L if table.plan.bound == "optimal" else _verdict(table, 0)
    picture = new_picture(title, sentence, size, remark=remark(result))
    columns = min(_MAP_COLUMNS, 1 << (len(entries).bit_length() // 2))
    count_of_rows = len(entries) // columns
    starts = [f"{row * table.size // count_of_rows:,}" for row in range(count_of_rows)]
    axes = chart(picture, picture.boxes[0], "entries, in the order filled", "", tick_room=width_of(starts[-1]))
    axes.set(xlim=(0, columns), ylim=(count_of_rows, 0))
    label_ticks(axes.xaxis, [], [])
    label_ticks(axes.yaxis, np.arange(count_of_rows) + 0.5, starts)
    shares = (gains / max(1, gains.max())).reshape(count_of_rows, columns, 1)
    colors = np.where(shares > 0, 1 + (0.2 + 0.8 * shares) * (np.array(to_rgb(palette.RED)) - 1), 0.93)
    add_image(axes, colors, (0, columns, count_of_rows, 0))
    for across in range(1, columns):
        picture.sheet.line([pixel(axes, across, 0), pixel(axes, across, count_of_rows)], "white")
    for down in range(1, count_of_rows):
        picture.sheet.line([pixel(axes, 0, down), pixel(axes, columns, down)], "white")
    for place, (entry, gain) in enumerate(zip(entries.tolist(), gains.tolist(), strict=True)):
        row, column = divmod(place, columns)
        text = f"{table.name}[{table.bits(entry)}] is {number(table.plan.scale.value(gain))} below the coloring"
        box = (column, row, column + 1, row + 1)
        if gain and len(entries) <= _MOST_NUMBERED:
            middle = pixel(axes, column + 0.5, row + 0.5)
            picture.sheet.text(*middle, f"−{brief(table.plan.scale.value(gain))}", room=0.9 * axes.bbox.width / columns)
        picture.regions.append(Region(box, text, action=("entry", table.block, entry), axes=axes))
    return picture


# What is said of an entry


def _recurrence(table: BlockTable, entry: int) -> str:
    if entry == 0:
        return "The empty set weighs 0."
    i = table.subset(entry)[0]
    weight = brief(table.weight(i))
    a, b = (brief(table.value(source)) for source in table.sources(entry))
    kept = "its neighbors" if table.plan.bound == "optimal" else "the other classes"
    return (
        f"A is S without {vertex_names.called(table.plan, i)}, which weighs {weight}, and B keeps only {kept}. "
        f"So table[S] = max(table[A], {weight} + table[B]) = max({a}, {weight} + {b}) = {brief(table.value(entry))}."
    )


def _verdict(table: BlockTable, entry: int) -> str:
    """Why the entry is below the coloring bound, or why not."""
    plan = table.plan
    if plan.bound != "optimal":
        return "This table stores the coloring bound itself, so it saves time but no nodes."
    subset = vertex_names.tag_set(plan, table.subset(entry), 6)
    facts = f"The best clique in S = {subset} weighs {brief(table.value(entry))}."
    if table.coloring(entry) > table.value(entry):
        first, second = (vertex_names.called(plan, i) for i in table.missing_edges(entry)[0])
        coloring = brief(table.coloring(entry))
        return f"{facts} The coloring gives {coloring}: it counts both {first} and {second}, but no edge joins them."
    advice = (
        "" if table.gains(_compared_entries(table)).any() else " No entry of this block does better. Try a larger l."
    )
    return f"{facts} The coloring gives the same.{advice}"


def _region(table: BlockTable, entry: int, box: Box, known: bool) -> Region:
    subset = table.subset(entry)
    lines = [f"{table.name}[{table.bits(entry)}]: S = {vertex_names.name_set(table.plan, subset)}"]
    lines.append(_recurrence(table, entry) if known else "not filled yet")
    lit = [*map(words.vertex_key, subset), *(map(table.key, table.sources(entry)) if known and entry else ())]
    return Region(box, "\n".join(lines), table.key(entry), tuple(lit), ("entry", table.block, entry))
