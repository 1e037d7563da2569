"""Names on a graph: they cover no vertex, and are never drawn as boxes."""

import networkx as nx
import pytest
from matplotlib.transforms import Bbox

import wclique
from tests.views.looking import assert_presentable, drawn_texts
from wclique import generators, views
from wclique.views.toolkit import fonts

pytestmark = pytest.mark.filterwarnings("error:Glyph")
NO_FONT_HAS = "\U0003fffd"  # not assigned to any character
FORTY = wclique.Graph([(f"person {u}", f"person {v}") for u, v in generators.random(40, 0.5).edges])


@pytest.mark.parametrize(
    "graph", [wclique.Graph(nx.les_miserables_graph().edges()), FORTY], ids=["Les Misérables", "forty"]
)
def test_the_marked_names_are_all_there_and_cover_no_vertex(graph):
    clique = wclique.solve(graph).vertices
    picture = views.graph(graph, clique)
    assert_presentable(picture)
    texts = drawn_texts(picture)
    assert set(clique) <= {text for text, *_ in texts}
    for region in picture.regions:
        vertex = Bbox.from_extents(*region.box).expanded(0.6, 0.6)
        assert not [text for text, box, *_ in texts if box.overlaps(vertex)]


def test_forty_names_do_not_overprint_in_a_search():
    result = wclique.solve(FORTY, l=6, trace=True)
    for picture in (views.ordering(result), views.tables(result), views.step(result, 200)):
        assert_presentable(picture)


def test_a_name_that_no_font_has_gives_way_to_its_index_and_stays_on_hover(tmp_path):
    graph = wclique.Graph([(f"{NO_FONT_HAS}{u}", f"{NO_FONT_HAS}{v}") for u, v in generators.random(6, 0.7).edges])
    result = wclique.solve(graph, l=3, trace=True)
    for picture in (views.ordering(result), views.tables(result), views.step(result, 5), views.graph(graph)):
        texts = [text for text, *_ in drawn_texts(picture)]
        assert not [text for text in texts if NO_FONT_HAS in text] and {"v₁", "v₃", "v₆", "#1"} & set(texts)
        assert any(NO_FONT_HAS in region.text for region in picture.regions)
    views.graph(graph, title=NO_FONT_HAS).savefig(tmp_path / "graph.pdf")


def test_any_installed_font_fills_in_what_ours_lacks(tmp_path):
    script_g = "ℊ"  # matplotlib's STIX fonts have it, and DejaVu Sans does not
    assert len(fonts.families_for(script_g)) == 2
    picture = views.graph(wclique.Graph([(script_g, "b")]), title=script_g)
    assert [text for text, *_ in drawn_texts(picture)].count(script_g) == 2
    picture.savefig(tmp_path / "graph.pdf")
