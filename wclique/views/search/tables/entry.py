"""One entry explained: the two entries that it came from, and its best clique against the class maxima."""

from wclique.views.toolkit import lettering, palette, vertex_names, words
from wclique.views.toolkit.block_table import BlockTable
from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.regions import Region
from wclique.views.toolkit.sheet import Sheet
from wclique.views.toolkit.words import number

_TYPE = 9.5  # points
_BAR = 20  # pixels


def recurrence(table: BlockTable, entry: int) -> list[str]:
    """Three lines: A, B and the larger of them."""
    if entry == 0:
        return ["The empty set weighs 0."]
    i = table.subset(entry)[0]
    name = vertex_names.called(table.plan, i)
    weight = table.weight(i)
    a, b = map(table.value, table.sources(entry))
    return [
        f"without {name}: A = {number(a)}",
        f"with {name}: {number(weight)} + B = {number(weight)} + {number(b)} = {number(weight + b)}",
        f"table[S] = max({number(a)}, {number(weight + b)}) = {number(table.value(entry))}",
    ]


def verdict(table: BlockTable, entry: int) -> str:
    """Why the entry is below the coloring bound, or why not."""
    plan = table.plan
    gain = table.coloring(entry) - table.value(entry)
    if plan.bound != "optimal":
        return "This table stores the coloring bound itself, so it saves time but no nodes."
    if gain > 0:
        first, second = (vertex_names.called(plan, i) for i in table.missing_edges(entry)[0])
        return f"Tighter by {number(gain)}: the coloring counts both {first} and {second}, but no edge joins them."
    if len(table.class_maxima(entry)) < 2:
        return "Not tighter: within one class, the coloring is exact."
    return "Not tighter: a clique has a heaviest vertex of every class."


def draw_entry(picture: Picture, sheet: Sheet, table: BlockTable, entry: int, left: float, filled: bool) -> None:
    room = 992 - left
    subset = vertex_names.tag_set(table.plan, table.subset(entry))
    sheet.text(left, 366, f"S = {subset}", weight="bold", room=room)
    if not filled:
        sheet.text(left, 345, "This entry is not filled yet.", size=_TYPE)
        return
    lines = recurrence(table, entry)
    for place, line in enumerate(lines):
        sheet.text(left, 345 - 18 * place, line, size=_TYPE, room=room)
    if entry == 0:
        return
    for place, source in enumerate(table.sources(entry)):
        box = (left, 336 - 18 * place, left + room, 354 - 18 * place)
        text = f"{'AB'[place]} = table[{table.bits(source)}] = {number(table.value(source))}"
        picture.parts.regions.append(Region(None, box, text, table.key(source), action=("entry", table.block, source)))
    beside = "its neighbors" if table.plan.bound == "optimal" else "the other classes"
    name = vertex_names.tag(table.plan, table.subset(entry)[0])
    sheet.text(left, 290, f"A is S without {name}; B keeps only {beside}.", size=8.5, color=palette.GRAY, room=room)
    own = "table: the best clique" if table.plan.bound == "optimal" else "table: the class maxima"
    longest = max(
        lettering.width_of(number(total), weight="bold") for total in (table.coloring(entry), table.value(entry))
    )
    scale = (room - min(longest, 90) - 10) / table.coloring(entry)
    sheet.text(left, 263, "coloring: the heaviest of each class", size=_TYPE)
    _draw_stack(picture, sheet, table, table.class_maxima(entry), (left, 233), scale)
    sheet.text(left, 219, own, size=_TYPE)
    _draw_stack(picture, sheet, table, table.counted(entry), (left, 189), scale)
    color = palette.RED if table.coloring(entry) > table.value(entry) else palette.INK
    sheet.paragraph(left, 170, verdict(table, entry), room, 3, size=_TYPE, color=color)


def _draw_stack(
    picture: Picture, sheet: Sheet, table: BlockTable, vertices: list[int], corner: tuple[float, float], scale: float
) -> None:
    """Their weights end to end, and the total."""
    x, bottom = corner
    classes = palette.class_numbers(table.plan)
    for i in vertices:
        width = scale * table.weight(i)
        box = (x, bottom, x + width, bottom + _BAR)
        sheet.box(box, palette.class_color(classes[i - 1]), palette.INK, 0.8)
        tag = vertex_names.tag(table.plan, i)
        for text in (f"w({tag}) = {words.short(table.weight(i))}", tag):
            if lettering.width_of(text, 9) + 4 <= width:
                sheet.text(x + width / 2, bottom + _BAR / 2, text, size=9, ha="center")
                break
        picture.parts.regions.append(Region(None, box, **vertex_names.meaning(table.plan, i)))
        x += width
    total = number(sum(map(table.weight, vertices)))
    sheet.text(x + 5, bottom + _BAR / 2, total, weight="bold", room=995 - x - 5)
