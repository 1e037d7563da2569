"""A block's subgraph beside its table, one entry explained, and a bound as a sum of look-ups."""

from collections.abc import Iterable
from functools import partial

import numpy as np

from wclique._base.arrays import Array
from wclique._base.parameters import whole
from wclique._base.resources import format_bytes
from wclique.algorithms.kernels.blocks import FixedPlan
from wclique.search.result import Result
from wclique.views.families import presenter_of
from wclique.views.search.tables.entry import draw_entry, recurrence, verdict
from wclique.views.search.tables.entry_map import draw_map, map_width, zoom_levels
from wclique.views.search.tables.rows import Rows
from wclique.views.toolkit import layout, legends, palette, vertex_names, words
from wclique.views.toolkit.block_table import BlockTable, look_ups
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.plan_graph import OUT, PlanGraph, class_look
from wclique.views.toolkit.regions import Region
from wclique.views.toolkit.remarks import remark
from wclique.views.toolkit.sheet import Sheet
from wclique.views.toolkit.terms import Term, TermRow

_HEIGHT = 436  # pixels
_TABLE_LEFT = 292
_ENTRY_LEFT = 712
_MOST_COMPARED = 1 << 13  # entries; of more, a sample is taken
_BLOCKS_COMPARED = 40
_BRANCHES_COMPARED = 4


def tables(
    result: Result,
    *,
    block: int | None = None,
    entry: int | None = None,
    candidates: Iterable[int] | None = None,
    filled: int | None = None,
) -> Picture:
    """A block's subgraph beside its table, why an entry beats the coloring bound, and a bound as a sum of look-ups.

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
    """
    presenter = presenter_of(result)
    plan = presenter.table_plan
    if plan is None:
        return presenter.stand_in("tables")
    if plan.tables is None and result.stopped != "finished":
        memory = format_bytes(plan.table_bytes)
        return layout.message("The tables are not ready", f"They take {memory} with l = {plan.l}.")
    block = _most_telling_block(plan) if block is None else whole("block", block, 1, len(plan.blocks))
    table = BlockTable(plan, block)
    compared = _compared_entries(table)
    gains = table.gains(compared)
    if filled is None:
        filled = table.size
        usual_entry = int(compared[gains.argmax()]) if gains.any() else table.size - 1
    else:
        filled = whole("filled", filled, 0, table.size)
        usual_entry = max(0, filled - 1)
    entry = usual_entry if entry is None else whole("entry", entry, 0, table.size - 1)
    whose = ""
    if candidates is None:
        branch = _most_telling_branch(plan)
        candidates = _left_beside(plan, branch)
        whose = f" left beside {vertex_names.called(plan, branch)}"
    candidates = list(candidates)
    terms = look_ups(plan, candidates)  # it checks them, before a panel's last picture is wiped

    picture = _draw_table(result, table, _title(table, gains, filled), entry, filled)
    _draw_look_ups(picture, result, table, set(candidates), terms, whose)
    return picture


def _compared_entries(table: BlockTable) -> Array:
    if table.size <= _MOST_COMPARED:
        return np.arange(table.size)
    return np.sort(np.random.default_rng(0).integers(table.size, size=_MOST_COMPARED))


def _most_telling_block(plan: FixedPlan) -> int:
    def gain(block: int) -> tuple[float, int]:
        table = BlockTable(plan, block)
        everything = table.size - 1
        return table.coloring(everything) - table.value(everything), table.size

    return max(range(1, min(len(plan.blocks), _BLOCKS_COMPARED) + 1), key=gain)


def _most_telling_branch(plan: FixedPlan) -> int:
    def gain(i: int) -> tuple[float, int]:
        candidates = _left_beside(plan, i)
        return _coloring_bound(plan, set(candidates)) - sum(plan.lookups(candidates)), len(candidates)

    return max(range(plan.graph.n, 0, -1)[:_BRANCHES_COMPARED], key=gain)


def _left_beside(plan: FixedPlan, i: int) -> list[int]:
    return [j for j in plan.neighbors(i).tolist() if j < i]


def _title(table: BlockTable, gains: Array, filled: int) -> str:
    start = f"The table of block {table.name}"
    if filled < table.size:
        return f"{start}, with {filled:,} of {table.size:,} entries filled: each comes from two earlier ones"
    if table.plan.bound != "optimal":
        return f"{start}: each of its {table.size:,} entries is the coloring bound of a subset"
    tighter = f"{np.count_nonzero(gains):,}" if len(gains) == table.size else f"about {(gains > 0).mean():.0%}"
    return f"{start}: the best clique of each subset; {tighter} of {table.size:,} beat the coloring"


def _draw_table(result: Result, table: BlockTable, title: str, entry: int, filled: int) -> Picture:
    known = entry < filled
    details = f"S = {vertex_names.name_set(table.plan, table.subset(entry))}"
    if known:
        details += f"; {'; '.join(recurrence(table, entry)).rstrip('.')}. {verdict(table, entry)}"
    picture = layout.new_picture(title, details, height=_HEIGHT, remark=remark(result))
    sheet = Sheet(picture)
    _draw_subgraph(picture, table, entry, known)
    levels = zoom_levels(table, entry)
    page = Rows(picture, sheet, table, filled, _TABLE_LEFT + map_width(levels)).draw(entry)
    draw_map(picture, sheet, table, entry, filled, _TABLE_LEFT, page)
    draw_entry(picture, sheet, table, entry, _ENTRY_LEFT, known)
    keys = [
        legends.key("in S, by class", "o", palette.SKY, fillstyle="left", mfcalt=palette.ORANGE, mec=palette.INK),
        legends.key("not in S", "o", "white", mec=palette.FADED),
    ]
    if table.plan.bound == "optimal":
        keys.append(legends.key("best clique", "s", palette.RED, mfc="white", mec=palette.INK, linestyle="-", lw=3))
        keys.append(legends.key("missing edge", "", palette.BLUE, linestyle=":", lw=2.5))
        keys.append(legends.key("tighter than the coloring", "v", palette.RED))
    if levels and table.plan.bound == "optimal":
        keys.append(legends.key("map: darker is tighter", "s", "#EAAE80"))
    legends.legend(picture, keys)
    return picture


def _draw_subgraph(picture: Picture, table: BlockTable, entry: int, known: bool) -> None:
    plan = table.plan
    classes = palette.class_numbers(plan)
    clique = table.counted(entry) if known and plan.bound == "optimal" else []
    looks = dict.fromkeys(table.members, OUT)
    for i in table.subset(entry):
        looks[i] = class_look(classes[i - 1])._replace(in_clique=i in clique)
    axes = layout.canvas(picture, (0, 96, 286, 284))
    graph = PlanGraph(axes, plan, looks, partial(vertex_names.meaning, plan), only=table.members[::-1])
    if known and table.coloring(entry) > table.value(entry):
        for i, j in table.missing_edges(entry):
            graph.join(i, j, palette.BLUE, dashed=True)


def _draw_look_ups(
    picture: Picture, result: Result, table: BlockTable, candidates: set[int], terms: list[Term], whose: str
) -> None:
    plan = table.plan
    sheet = Sheet(picture)
    sheet.line([(12, 91), (992, 91)], palette.PALE)
    chosen = vertex_names.tag_set(plan, candidates, 7)
    heading = f"In the search: the candidates {chosen}{whose} make one word of bits for each block, and one look-up"
    sheet.text(12, 78, heading, size=9.5, room=980)
    total = f"= bound {words.number(sum(term.value for term in terms))}"
    if plan.bound == "optimal":
        total += f" (coloring: {words.number(_coloring_bound(plan, candidates))})"
    TermRow(picture, sheet, plan, top=64).draw(terms, total, 12, 992)
    memory = format_bytes(plan.table_bytes)
    cost = f"{words.counted(len(plan.blocks), 'table')}: {memory}, built in {words.duration(result.table_seconds)}"
    sheet.text(992, 10, cost, size=9, color=palette.GRAY, ha="right")
    _draw_block_tabs(picture, sheet, table)


def _draw_block_tabs(picture: Picture, sheet: Sheet, table: BlockTable) -> None:
    """The blocks around this one, to click on."""
    blocks = table.plan.blocks
    first = max(1, min(table.block - 7, len(blocks) - 14))
    shown = range(first, min(len(blocks), first + 14) + 1)
    sheet.text(12, 10, "blocks", size=9, color=palette.GRAY)
    for place, block in enumerate(reversed(shown)):
        box = (60 + 42 * place, 2, 99 + 42 * place, 18)
        sheet.box(box, palette.LIGHT_YELLOW if block == table.block else "white", palette.FADED, 0.6)
        sheet.text(box[0] + 19.5, 11, words.named("P", block), size=9, ha="center", room=37)
        text = f"{words.named('P', block)} = {vertex_names.name_set(table.plan, blocks[block - 1])}"
        picture.parts.regions.append(Region(None, box, text, action=("block", block)))


def _coloring_bound(plan: FixedPlan, candidates: set[int]) -> float:
    inside = np.isin(np.arange(1, plan.graph.n + 1), list(candidates))
    maxima = np.maximum.reduceat(np.where(inside, plan.w, 0), plan.class_starts[:-1])
    return plan.scale.value(maxima.sum())
