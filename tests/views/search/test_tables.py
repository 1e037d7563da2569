from itertools import combinations

import numpy as np
import pytest

import wclique
from tests.views.search.test_views import assert_presentable, drawn_texts
from wclique import examples, generators, views
from wclique.views.search.tables.entry_map import zoom_levels
from wclique.views.toolkit.block_table import BlockTable, look_ups


def texts_of(picture):
    return [text for text, *_ in drawn_texts(picture)]


def rows_of(picture):
    return {region.action[2]: region for region in picture.parts.regions if ": S = " in region.text}


def test_the_recurrence_the_reason_and_the_sum_are_spelled_out():
    result = wclique.solve(examples.otclique_example(), l=3)
    picture = views.tables(result, block=1, entry=0b101, candidates=[2, 3, 5, 6, 7])
    assert "with vertex 3: 3 + B = 3 + 2 = 5; table[S] = max(2, 5) = 5" in picture.alt
    assert {"P₃[01]: 5", "P₂[110]: 6", "P₁[110]: 3"} <= set(texts_of(picture))
    assert any(text.startswith("= bound 14") for text in texts_of(picture))
    assert set(rows_of(picture)[0b101].lights) == {"v3", "v1", "entry 1 1"}
    reason = "Tighter by 4: the coloring counts both vertex 6 and vertex 4, but no edge joins them."
    assert reason in views.tables(result, block=2, entry=0b101).alt


@pytest.mark.parametrize("seed", range(4))
def test_what_is_said_of_each_entry_is_true(seed):
    plan = wclique.solve(generators.random(18, 0.6, seed=seed), l=6).plan

    def adjacent(i, j):
        return plan.graph.has_edge(plan.order[i - 1], plan.order[j - 1])

    for block in range(1, len(plan.blocks) + 1):
        table = BlockTable(plan, block)
        coloring = plan.table(block, "coloring")
        assert table.gains(np.arange(table.size)).tolist() == (coloring - plan.table(block)).tolist()
        for entry in range(table.size):
            clique = table.counted(entry)
            assert set(clique) <= set(table.subset(entry)) and all(adjacent(*two) for two in combinations(clique, 2))
            assert sum(map(table.weight, clique)) == table.value(entry) and table.coloring(entry) == coloring[entry]
            missing = table.missing_edges(entry)
            assert not any(adjacent(*two) for two in missing) and (missing or table.value(entry) == coloring[entry])


def test_the_look_ups_add_up_to_the_bound_of_the_search():
    result = wclique.solve(generators.random(40, 0.6), l=3, trace=True, max_events=200)
    children = [event for event in result.trace.events if event.kind in ("branch", "reject")]
    assert children
    for event in children:
        assert sum(term.value for term in look_ups(result.plan, event.candidates)) == event.bound


def test_no_candidates_make_a_bound_of_zero():
    picture = views.tables(wclique.solve(generators.random(70, 0.5), l=4), candidates=[])
    assert_presentable(picture)
    assert "= bound 0 (coloring: 0)" in texts_of(picture)


def test_a_table_is_filled_entry_by_entry():
    result = wclique.solve(examples.otclique_example(), l=3)
    for filled in (0, 1, 5, 8):
        picture = views.tables(result, block=2, filled=filled)
        assert_presentable(picture)
        assert [entry for entry, row in rows_of(picture).items() if "not filled" in row.text] == [*range(filled, 8)]
    with pytest.raises(wclique.InputError, match="filled"):
        views.tables(result, block=2, filled=9)


def test_the_map_of_a_large_table_zooms_to_rows():
    result = wclique.solve(generators.random(60, 0.7), l=16, trace=True)
    table = max((BlockTable(result.plan, b + 1) for b in range(len(result.plan.blocks))), key=lambda each: each.size)
    picture = views.tables(result, block=table.block)
    assert len(picture.parts.regions) < 400
    cells = [region for region in picture.parts.regions if region.text.startswith("entries")]
    _, block, entry = cells[5].action
    levels = zoom_levels(table, entry)
    assert (levels[0].start, levels[0].stop) == (0, table.size) and entry // levels[0].step == 5
    assert {entry, *table.sources(entry)} <= set(rows_of(views.tables(result, block=block, entry=entry)))
