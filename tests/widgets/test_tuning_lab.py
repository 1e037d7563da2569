import io
import os

import pytest

import wclique
from tests.widgets.support import downloaded, linked, move, press, until
from wclique import experiments, widgets
from wclique.widgets.tuning import panel as tuning


@pytest.fixture
def lab(tmp_path, monkeypatch):
    monkeypatch.setenv("LOKY_MAX_CPU_COUNT", "1")  # each worker takes seconds to start; the browser's tests use several
    panel = widgets.tuning_lab(folder=tmp_path)
    yield move(panel, n=30, seeds=3, l="4, 8", alpha="0.8 1", limit=3600)
    panel.close()


def test_start_open_a_cell_and_save(lab, tmp_path):
    assert "nothing run yet" in lab.picture.alt and not list(tmp_path.iterdir())
    assert len(press(lab, "start").runs) == 12 and "over 3 graphs" in lab.picture.alt
    lab._click(lab.picture.regions[1].action)
    explorer = press(move(lab, **{"graph number": 2}), "open").explorer.wait()
    (row,) = lab.runs.query("l == 4 and alpha == 1 and graph_seed == 1").itertuples()
    assert explorer.result.search_nodes == row.search_nodes
    assert "Table time" in move(lab, show=None).picture.alt
    assert experiments.load(io.BytesIO(downloaded(lab, "csv"))).equals(lab.runs)


def test_stop_and_resume_in_another_panel(lab, tmp_path, monkeypatch):
    slow = {"n": 400, "density": 0.9, "seeds": 3, "l": "4", "alpha": "1", "limit": 1}
    monkeypatch.setattr(tuning, "_REDRAW_EVERY", -1)
    move(lab, **slow)

    def stop_at_the_first_row(change):
        if len(lab.runs):  # this runs on the sweep's own thread, which cannot get ahead of it
            lab.controls["stop"].click()

    lab._status.observe(stop_at_the_first_row, "value")
    first = press(lab, "start").runs
    again = move(widgets.tuning_lab(folder=tmp_path), **slow)
    assert 0 < len(first) < 3 and again.runs.equals(first) and again.controls["start"].description == "Resume"
    assert len(press(again, "start").runs) == 3 and again.runs[: len(first)].equals(first)
    assert "no cell has finished" in again.picture.alt


def test_files_and_bad_input(lab, tmp_path):
    assert "l must be" in move(lab, l="4, x").error
    assert not press(move(lab, l="4", graphs="your files"), "start").error
    assert "no file matches" in move(lab, files=str(tmp_path / "*.clq")).error
    wclique.write(wclique.examples.by_hand(), tmp_path / "mine.clq")
    assert press(lab, "start").runs.instance.tolist() == ["mine.clq"] * 2 and not lab.error


def folder_of_graphs(folder, seeds):
    folder.mkdir(exist_ok=True)
    (folder / "README").write_text("my graphs")
    for seed in seeds:
        wclique.write(wclique.generators.random(45, 0.85, seed=seed), folder / f"g{seed}.clq")
    return str(folder)


def linked_rows(lab):
    return experiments.load(io.BytesIO(linked(lab)))


def test_a_folder_a_pattern_and_several_places(lab, tmp_path, monkeypatch):
    def graphs():
        return sorted(set(press(lab, "start").runs.instance))

    (home := tmp_path / "home").mkdir()
    monkeypatch.chdir(home)
    folder_of_graphs(home / "a", [0, 1])
    folder_of_graphs(home / "<b>", [2])
    move(lab, l="4", alpha="1", graphs="your files", add="a" + os.sep)
    assert graphs() == ["g0.clq", "g1.clq"] and "README" in lab._status.value
    move(lab, add="<b>" + os.sep)
    assert graphs() == ["g0.clq", "g1.clq", "g2.clq"] and "<b>/" not in lab._status.value
    move(lab, files="**/g2.clq; a/g0.clq", weights="mod200")
    assert graphs() == ["g0.clq", "g2.clq"]
    assert lab.runs.weight[0] == wclique.solve(wclique.read("<b>/g2.clq", weights="mod200")).weight


def test_more_values_and_graphs_keep_the_finished_runs(lab, tmp_path):
    first = press(lab, "start").runs
    assert move(lab, l="4, 8, 12", seeds=4).runs.equals(first) and lab.controls["start"].description == "Resume"
    more = press(lab, "start").runs
    assert len(more) == 24 and more.query("l < 12 and graph_seed < 3").reset_index(drop=True).equals(first)
    assert sum(len(experiments.load(file)) for file in tmp_path.iterdir()) == 24  # nothing ran twice
    (tmp_path / "sweep-damaged.csv").write_text("a,b\n1,2\n")
    assert len(move(lab, l="8").runs) == 8 and "its runs are not used" in lab._status.value


def test_a_link_to_the_rows_is_never_stale(lab, monkeypatch):
    monkeypatch.setattr(tuning, "_REDRAW_EVERY", -1)

    def save_at_the_first_row(change):
        if len(lab.runs) and not lab._saves.link.value and lab._activity:
            lab.controls["save csv"].click()
            lab._saver.idle.wait()

    lab._status.observe(save_at_the_first_row, "value")
    assert linked_rows(press(lab, "start")).equals(lab.runs) and len(lab.runs) == 12
    assert not move(lab, l="4")._saves.link.value
    assert linked_rows(press(lab, "save csv")).l.tolist() == [4] * 6


def test_the_recommendation_is_the_tuners(lab, tmp_path):
    folder = folder_of_graphs(tmp_path / "graphs", range(8))
    assert "choose your files" in press(move(lab, graphs="your files"), "recommend").error
    press(move(lab, files=folder, measure="search_nodes", budget=3600), "recommend")
    with pytest.warns(wclique.InputWarning, match="README"):
        expected = experiments.tune(folder, l=[4, 8], alpha=[0.8, 1], measure="search_nodes", budget=3600)
    assert (lab.tuning.setting, lab.tuning.interval) == (expected.setting, expected.interval)
    assert "95% interval" in lab._advice.value and "wclique.solve(graph, method=" in lab._advice.value
    assert press(lab, "start").tuning
    folder_of_graphs(tmp_path / "graphs", [8])
    assert press(lab, "start").tuning is None and not lab._advice.value


def test_stop_ends_the_tuner(lab):
    move(lab, n=600, density=0.9, budget=36_000).controls["recommend"].click()
    until(lambda: "Tuning" in lab._status.value)
    assert press(lab, "stop").tuning is None and not lab.error and not lab.controls["recommend"].disabled


def test_the_summary_is_saved_as_a_table_and_the_figure_at_a_papers_size(lab):
    assert "no rows" in press(lab, "save latex").error and not lab._saves.link.value
    press(move(lab, size=3.4, title=False), "start")
    for format in ("latex", "markdown"):
        assert downloaded(lab, format).decode() == experiments.table(lab.runs, format)
    pdf = downloaded(lab, "pdf")
    assert b"/MediaBox [ 0 0 244.8 " in pdf and b"/Type3" not in pdf
    svg = downloaded(lab, "svg").decode()
    assert "block size l" in svg and "takes the fewest" not in svg and "chosen" not in svg
