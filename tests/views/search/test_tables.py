from itertools import combinations

import numpy as np
import pytest

import wclique
from tests.views.looking import assert_presentable, texts_of
from wclique import examples, generators, views
from wclique.views.toolkit.block_table import BlockTable, look_ups


def rows_of(picture):
    return {region.action[2]: region for region in picture.regions if ": S = " in region.text}


def test_the_recurrence_the_reason_and_the_sum_are_spelled_out():
    result = wclique.solve(examples.otclique_example(), l=3)
    picture = views.tables(result, block=1, entry=0b101)
    assert "max(table[A], 3 + table[B]) = max(2, 3 + 2) = 5" in picture.alt
    shown = texts_of(views.tables(result, candidates=[2, 3, 5, 6, 7]))
    assert {"P₃[01]", "P₂[110]", "+ 6", "P₁[110]", "+ 3", "bound 14"} <= set(shown)
    assert set(rows_of(picture)[0b101].lights) == {"v3", "v1", "entry 1 1"}
    reason = "weighs 6. The coloring gives 10: it counts both vertex 6 and vertex 4, but no edge joins them."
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
    assert {"bound 0", "coloring: 0"} <= set(texts_of(picture))


def test_a_table_is_filled_entry_by_entry():
    result = wclique.solve(examples.otclique_example(), l=3)
    for filled in (0, 1, 5, 8):
        picture = views.tables(result, block=2, filled=filled)
        assert_presentable(picture)
        assert [entry for entry, row in rows_of(picture).items() if "not filled" in row.text] == [*range(filled, 8)]
    with pytest.raises(wclique.InputError, match="filled"):
        views.tables(result, block=2, filled=9)


@pytest.mark.parametrize("l", [6, 16])
def test_a_cell_of_the_map_tells_its_gain_and_opens_its_entry(l):
    result = wclique.solve(generators.random(60, 0.7), l=l)
    picture = views.tables(result, picture="map")
    table = BlockTable(result.plan, picture.regions[0].action[1])
    assert len(picture.regions) == min(512, table.size) and picture.alt.startswith("About") == (table.size > 512)
    for region in picture.regions:
        entry = region.action[2]
        assert f"is {table.coloring(entry) - table.value(entry)} below" in region.text
    assert {entry, *table.sources(entry)} == set(rows_of(views.tables(result, block=table.block, entry=entry)))
