"""Graphs that an earlier release wrote. Never write these files again."""

from pathlib import Path

import pytest

import wclique


@pytest.mark.parametrize("name", ["released.clq", "released.graphml"])
def test_a_written_graph_opens_whole(name):
    graph = wclique.read(Path(__file__).with_name(name))
    assert graph.weights == {"Åsa": 0.1, "007": 0, "a b": -2, "lone": 3}
    assert graph.edge_weights == {("Åsa", "007"): 2.5, ("007", "a b"): 1}
