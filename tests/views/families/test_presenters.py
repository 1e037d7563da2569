"""A new family is one registry entry and, if it likes, one presenter file."""

import sys
from dataclasses import replace

import pytest

import wclique
from tests.widgets.support import move, press
from wclique import examples, views, widgets
from wclique.search.registry import METHODS
from wclique.views import families
from wclique.widgets.explorer import tabs

PRESENTER = """
from wclique.views.families.plain import PlainPresenter

class Presenter(PlainPresenter):
    bound_name = "oracle"
"""


@pytest.fixture
def new_family(tmp_path, monkeypatch):
    def add_folder(package, name):
        folder = tmp_path / name
        folder.mkdir()
        monkeypatch.setattr(package, "__path__", [*package.__path__, str(folder)])
        return folder

    def install(name, presenter):
        if presenter:
            (add_folder(families, "families") / f"{name}.py").write_text(presenter)
        method = replace(METHODS["tomita-seki"], name=name, family=name)
        monkeypatch.setitem(METHODS, name, method)

    yield install
    for module in [each for each in sys.modules if ".novel_" in each]:
        del sys.modules[module]


@pytest.mark.parametrize(("name", "presenter", "bound"), [("novel_a", PRESENTER, "oracle"), ("novel_b", "", "bound")])
def test_a_new_family_works_in_the_explorer_and_the_stepper(new_family, name, presenter, bound):
    new_family(name, presenter)
    graph = examples.by_hand().with_weights("unit")
    explorer = wclique.explore(graph, method=name)
    for view in tabs.LABELS:
        assert not move(explorer, view=view).error and explorer.result.family == name
    for show in tabs.PICTURES["tree"]:
        assert not move(explorer, picture=show).error
    stepper = widgets.stepper(graph, method=name).wait()
    assert f"{bound} (" in press(stepper, "next").sentence
    for event in stepper.result.trace.events:
        assert any(line.shows(event) for line in families.presenter_of(stepper.result).pseudocode())
    assert press(move(stepper, mode="quiz"), "next prune").sentence.endswith("Branch or prune?")
    assert not move(stepper, mode="drive").error
    assert f"{bound} (" in views.page(stepper.result)


def test_a_run_that_is_kept_for_its_events_can_let_go_of_its_tables():
    result = wclique.solve(examples.by_hand(), l=3, trace=True)
    assert result.plan.tables is not None
    families.presenter_of(result).forget_tables()
    assert result.plan.tables is None and views.search_tree(result).png()
