"""The whole search, its parts, two searches merged, the α cutoff and the entries of c[]: all as the trace has them."""

import io
import re
import threading
from functools import cache
from itertools import product

import pytest
from matplotlib.colors import to_hex
from PIL import Image

import wclique
from tests.views.looking import assert_presentable
from wclique import examples, generators, views
from wclique.search.merging import cuts_of, merge
from wclique.search.replay import measure_savings
from wclique.views.toolkit import icicle

DENSE = generators.random(40, 0.8, weights=(1, 9), seed=44)
LARGE = generators.random(110, 0.85, seed=2)


@cache
def traced(graph, **options):
    return wclique.solve(graph, trace=True, **options)


def numbers(text):
    return [int(each.replace(",", "")) for each in re.findall(r"\d[\d,]*", text)]


def texts(picture, start=""):
    return [region.text for region in picture.regions if region.text.startswith(start)]


def regions_in_row(picture, depth):
    return [each for each in picture.regions if (each.box[1], each.box[3]) == (depth - 0.5, depth + 0.5)]


@pytest.mark.parametrize("method", ["otclique", "ostergard", "yamaguchi-masuda", "balas-xue"])
@pytest.mark.parametrize("node_limit", [None, 700])
def test_the_widths_of_the_steps_add_up_to_the_search(method, node_limit):
    result = traced(LARGE.subgraph(LARGE.labels[:80]), method=method, node_limit=node_limit)
    axes = views.search_tree(result).axes[0]
    widths = [path.get_extents().width for path in axes.collections[0].get_paths()]
    assert sum(widths) == result.search_nodes == axes.get_xlim()[1]


def test_each_box_tells_the_decision_that_the_trace_has():
    result = traced(DENSE, l=6)
    nodes = [event for event in result.trace.events if event.kind in ("branch", "root")]
    told = [text for text in texts(views.search_tree(result), "Node ") if "adds" in text]
    assert len(told) > 100
    for text in told:
        number, label, depth, weight, bound, best, _ = numbers(text)
        event = nodes[number]
        assert (label, depth) == (result.plan.order[event.vertex - 1], len(event.clique))
        assert (weight, bound, best) == (event.weight, event.bound, event.best)


def test_clicks_zoom_down_to_labeled_nodes_and_then_to_the_stepper():
    result = traced(LARGE, l=8, max_events=0)
    whole = wclique.solve(LARGE, l=8, trace=True, max_events=10**7)
    kinds = whole.trace.entries["kind"]
    assert not whole.trace.cut and len(kinds) > 50_000
    picture = views.search_tree(result)
    for depth in range(1, 12):
        widest = max(regions_in_row(picture, depth), key=lambda region: region.box[2] - region.box[0])
        kind, start, stop = widest.action
        picture = views.search_tree(result, nodes=range(start, stop))
        assert kind == "nodes" and f"takes {stop - start:,} nodes" in picture.alt
        assert_presentable(picture)
        if "icicle" not in picture.alt:
            break
    while zooms := [each.action for each in picture.regions if each.action[:1] == ("nodes",)]:
        _, start, stop = max(zooms, key=lambda action: action[2] - action[1])
        picture = views.search_tree(result, nodes=range(start, stop))
    nodes = [event for event in whole.trace.events if event.kind in ("branch", "root")]
    opened = {each.action[1]: each.text for each in picture.regions if each.action and "Add" in each.text}
    assert set(range(start, stop)) <= set(opened)
    for number, text in opened.items():
        event = nodes[number]
        assert numbers(text)[:4] == [whole.plan.order[event.vertex - 1], event.weight, event.bound, event.best]


def test_a_window_is_the_same_picture_as_its_nodes():
    result = traced(LARGE, l=8)
    final = range(result.search_nodes - result.trace.in_final_search("nodes"), result.search_nodes)
    assert views.search_tree(traced(LARGE, l=8, window="final")).png() == views.search_tree(result, nodes=final).png()


def test_a_running_search_is_drawn_as_far_as_it_has_come():
    pictures = []

    def draw(result):
        if result.stopped == "running" and result.search_nodes:
            pictures.append((result.search_nodes, views.search_tree(result)))
            stop.set()

    stop = threading.Event()
    stopped = wclique.solve(generators.random(400, 0.9), l=8, trace=True, progress=draw, cancel=stop)
    pictures.append((stopped.search_nodes, views.search_tree(stopped)))
    for nodes, picture in pictures:
        assert f"{nodes:,} nodes so far" in picture.alt and picture.axes[0].get_xlim() == (0, nodes)


@pytest.mark.parametrize("nodes", [range(0), range(5, 10**9), range(0, 9, 2), (1, 2), "all"])
def test_nodes_that_the_search_does_not_have_are_refused(nodes):
    with pytest.raises(wclique.InputError, match=r"within range\(295\)"):
        views.search_tree(traced(DENSE, l=6), nodes=nodes)


@pytest.mark.parametrize("change", [{"l": 1}, {"l": 8}, {"alpha": 0}, {"alpha": 1}, {"method": "vctable"}])
def test_the_merged_tree_accounts_for_the_difference(change):
    first = traced(DENSE, l=6)
    second = traced(DENSE, **{"l": 6, "ordering": first.plan.order} | change)
    picture = views.comparison(first, second)
    assert_presentable(picture)
    only_first, only_second = numbers(picture.alt)[-2:]
    assert only_first - only_second == first.search_nodes - second.search_nodes != 0
    comparisons = re.findall(r"clique (\d+) \+ \S+ \(?(\d+)\)? (.) best (\d+): (\w+)", "\n".join(texts(picture)))
    assert {outcome for *_, outcome in comparisons} == {"branches", "prunes"}
    for weight, bound, sign, best, outcome in comparisons:
        assert (int(weight) + int(bound) > int(best)) == (sign == ">") == (outcome == "branches")


@pytest.mark.parametrize("methods", list(product(["carraghan-pardalos", "ostergard", "otclique"], repeat=2)), ids=str)
def test_the_merged_trees_boxes_are_what_its_title_and_legend_count(methods):
    first, second = (traced(examples.by_hand(), method=method, ordering="input") for method in methods)
    picture = views.comparison(first, second)
    assert_presentable(picture)
    drawn = [to_hex(color) for color in picture.axes[0].collections[0].get_facecolor()]
    keys = [to_hex(handle.get_color()) for handle in picture.legends[0].legend_handles]
    both, only_a, only_b = ([color for color in drawn if color == key] for key in keys)
    assert (len(both) + len(only_a), len(both) + len(only_b)) == (first.search_nodes, second.search_nodes)
    assert numbers(picture.alt)[-2:] == [len(only_a), len(only_b)]
    subtrees = [cut for cut in cuts_of(merge(first, second)) if cut.node.clique]
    assert sum(map(int, re.findall(r"prunes (\d+)", picture.alt))) == len(subtrees)


def test_many_entries_of_c_are_still_a_staircase():
    result = traced(generators.hamming(8, 4), l=12)
    boxes = views.pruning(result, picture="staircase").axes[0].collections[0]
    corners = {tuple(path.vertices.max(axis=0)) for path in boxes.get_paths()}
    starts = sorted(path.vertices[:, 0].min() for path in boxes.get_paths())
    last_with = {c: i for i, c in enumerate(result.c) if i}
    assert len(result.c) > 200 and len(last_with) > 5
    assert corners == {(i + 0.5, c) for c, i in last_with.items()}
    assert starts == [0.5, *sorted(x for x, _ in corners)[:-1]]


def test_without_steps_the_final_search_keeps_its_color_and_an_earlier_count_is_marked():
    result = traced(LARGE, l=8, alpha=0)
    picture = views.search_tree(result, against=2 * result.search_nodes)
    assert to_hex(picture.axes[0].collections[0].get_facecolor()[0]).upper() == icicle.FINAL.step
    assert "50% fewer" in picture.alt and picture.axes[0].get_xlim() == (0, 2 * result.search_nodes)


def test_searches_that_cannot_be_merged_are_drawn_whole_and_say_why():
    first = traced(DENSE, l=6)
    for second, reason in (
        (traced(DENSE, method="ostergard"), "orders differ"),
        (traced(DENSE, method="yamaguchi-masuda"), "fixed order"),
        (traced(DENSE, l=6, node_limit=50), "finished"),
    ):
        picture = views.comparison(first, second)
        assert_presentable(picture)
        assert reason in picture.alt
        assert {axes.get_xlim() for axes in picture.axes} == {(0, max(first.search_nodes, second.search_nodes))}


def test_the_cutoff_is_shown_above_the_search_without_it_on_one_scale():
    graph = generators.random(100, 0.8, seed=1)
    result = traced(graph, l=8)
    uncut = traced(graph, l=8, alpha=1)
    picture = views.alpha_cutoff(result, picture="searches", seconds=600)
    assert [axes.get_xlim() for axes in picture.axes] == [(0, uncut.search_nodes)] * 2
    before = uncut.trace.per_step("nodes")[:81].sum()
    assert numbers(picture.alt)[-4:] == [before, 80, result.trace.in_final_search("nodes"), uncut.search_nodes - before]
    assert "has not been run" in views.alpha_cutoff(result, picture="searches", seconds=0).alt


@pytest.mark.parametrize("problem", ["clique", "cover"])
def test_the_search_without_a_cutoff_is_of_the_users_graph_and_order(problem):
    graph = DENSE.with_weights({v: v % 7 - 1 for v in DENSE.labels})
    options = {"l": 4, "ordering": tuple(reversed(graph.labels)), "problem": problem}
    picture = views.alpha_cutoff(traced(graph, alpha=0.5, **options), seconds=60)
    assert f"α = 1 takes {traced(graph, alpha=1, **options).search_nodes:,} nodes" in texts(picture)


def test_every_single_entry_tells_its_cost_its_prunes_and_its_saving():
    result = traced(generators.random(100, 0.8, seed=1), l=8)
    picture = views.pruning(result, picture="cost", seconds=600)
    trace = result.trace
    saved = measure_savings(trace, 0)
    assert len(picture.regions) == len(saved) == 80
    for i, region in enumerate(picture.regions, start=1):
        counts = [trace.per_step("nodes")[i], trace.per_vertex("c_consulted")[i], trace.per_vertex("c_pruned")[i]]
        assert numbers(region.text) == [i, result.c[i], result.plan.order[i - 1], *counts, saved[i]]
        assert region.action == (("step", i) if counts[0] else ())
    assert numbers(picture.alt)[0] == sum(saved[i] > trace.per_step("nodes")[i] for i in saved)


def test_savings_that_were_not_measured_are_not_shown_as_none():
    picture = views.pruning(wclique.solve(DENSE, l=6, trace=True), picture="cost", seconds=0)
    (unknown,) = map(int, re.findall(r"Not measured, and not shown: (\d+)", picture.alt))
    assert 0 < unknown == 32 - len(picture.regions) and all("Without it" in text for text in texts(picture))


def test_an_animation_grows_to_the_whole_search(cli, tmp_path):
    wclique.write(DENSE, tmp_path / "dense.clq")
    for _ in range(2):  # it replaces its own file
        assert cli("export", str(tmp_path / "dense.clq"), "-l", "6", "--out", str(tmp_path / "grows.gif"))[0] == 0
    gif = Image.open(io.BytesIO((tmp_path / "grows.gif").read_bytes()))
    painted = []
    for frame in (0, gif.n_frames // 2, gif.n_frames - 1):
        gif.seek(frame)
        painted.append(sum(gif.convert("L").crop((70, 100, 800, 290)).histogram()[:240]))
    assert gif.n_frames == 40 and painted[0] < painted[1] / 10 < painted[2] / 10


def test_export_leaves_another_gif_alone(cli, tmp_path):
    wclique.write(examples.by_hand(), tmp_path / "hand.clq")
    Image.new("P", (2, 2)).save(tmp_path / "cat.gif")
    before = (tmp_path / "cat.gif").read_bytes()
    assert cli("export", str(tmp_path / "hand.clq"), "--out", str(tmp_path / "cat.gif"))[0] != 0
    assert (tmp_path / "cat.gif").read_bytes() == before
