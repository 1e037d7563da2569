import gzip

import pytest
from jupyter_server.services.kernels.kernelmanager import MappingKernelManager
from playwright.sync_api import expect

from tests.browser import lab
from tests.experiments.support import until
from wclique._base.lessons import START
from wclique.widgets.toolkit.upload import MOST_MEGABYTES

pytestmark = pytest.mark.xdist_group("explorer")
LESSON = START


def test_the_tour(page, file):
    lab.run_all(page)
    panel = lab.bring_up(page, lab.cell_with(START, "wclique.explore"))
    nodes = panel.locator(".wclique-numbers b").nth(1)
    box, window = panel.bounding_box(), page.locator(".jp-WindowedPanel-outer").bounding_box()
    assert box["height"] <= window["height"] and box["x"] + box["width"] <= 1280
    lab.unfold(panel, "Graph")

    for change in (
        lambda: lab.slider(panel, "block size l").press("Home"),
        lambda: lab.slider(panel, "cutoff α").press("End"),
        lambda: panel.get_by_label("graph", exact=True).select_option("Johnson"),
    ):
        before = nodes.inner_text()
        with lab.redrawn(panel):
            change()
        expect(nodes).not_to_have_text(before)

    upload = file(gzip.compress(b"p edge 3 1\nn 1 400\nn 2 21\nn 3 7\ne 1 2\n"), "mine.clq.gz")
    with lab.redrawn(panel):
        lab.upload(panel, upload)
    expect(panel.locator(".wclique-numbers")).to_contain_text("weight 421")
    expect(panel.locator(".wclique-code")).to_contain_text("mine.clq.gz')")

    panel.get_by_role("button", name="By hand").click()
    for tab, words in [
        ("Order", "color classes"),
        ("Tables", "The table of block"),
        ("α cutoff", "best is"),
        ("Tree", "12 nodes"),
    ]:
        panel.get_by_role("button", name=tab, exact=True).click()
        expect(panel.locator(f"img[alt*='{words}']")).to_be_attached()
    expect(page.locator(".wclique-error, [data-mime-type='application/vnd.jupyter.stderr']")).to_have_count(0)


def opacity_of(picture):
    """As it is seen, which depends on all that the picture is inside of."""
    return picture.evaluate(
        "function seen(each) { return each ? getComputedStyle(each).opacity * seen(each.parentElement) : 1 }"
    )


def test_a_picture_is_dimmed_only_while_it_is_out_of_date(page, file):
    lab.run_all(page)
    for cell in lab.cells_with(START, "wclique.explore"):
        panel = lab.bring_up(page, cell)
        picture = panel.locator("img").first
        expect(panel.locator(".wclique-status").first).to_contain_text("The optimal")
        expect(picture).to_have_css("pointer-events", "auto")
        assert opacity_of(picture) == 1
    lab.upload(lab.unfold(panel, "Graph"), file("p edge 2 1\ne 1 x\n", "bad.clq"))
    expect(panel.get_by_role("alert")).to_contain_text("bad.clq")
    until(lambda: opacity_of(picture) == 0.25)
    expect(picture).to_have_css("pointer-events", "none")
    lab.upload(panel, file("p edge 2 1\nn 1 400\nn 2 21\ne 1 2\n"))
    expect(panel.locator(".wclique-numbers")).to_contain_text("weight 421")
    until(lambda: opacity_of(picture) == 1)
    expect(picture).to_have_css("pointer-events", "auto")


def test_a_refused_table_is_read_with_the_controls_that_its_error_names(page, file):
    table = file("家,人,他家,相手\nx,甲,y,乙\nx,乙,y,丙\nx,丙,y,甲\n".encode("shift_jis"), "pairs.csv")
    panel = lab.unfold(lab.run_up_to(page, START, "wclique.explore"), "Graph")
    lab.upload(panel, table)
    expect(panel.get_by_role("alert")).to_contain_text('set "columns" to A,B with the names')
    for control, text in (("encoding", "shift_jis"), ("columns", "人, 相手")):
        panel.get_by_label(control).fill(text)
        panel.get_by_label(control).press("Enter")
    expect(panel.locator(".wclique-status").first).to_contain_text("has 3 vertices: 甲, 乙, 丙")
    expect(panel.locator(".wclique-code")).to_contain_text("columns=('人', '相手'), encoding='shift_jis')")


def test_the_keyboard_reaches_the_controls_and_not_the_notebook(page):
    panel = lab.run_up_to(page, START, "wclique.explore")
    count_cells = "() => jupyterapp.shell.currentWidget.content.widgets.length"
    cells = page.evaluate(count_cells)
    lab.unfold(panel, "Graph").get_by_label("graph", exact=True).press("ArrowDown")
    expect(panel.locator(".wclique-code")).to_contain_text("generators.planted")
    page.keyboard.press("Tab")
    expect(panel.get_by_role("slider", name="n", exact=True)).to_be_focused()
    page.keyboard.press("b")
    panel.get_by_role("button", name="By hand").press("Enter")
    expect(panel.locator(".wclique-numbers")).to_contain_text("nodes 12")
    assert page.evaluate(count_cells) == cells


def test_uploads_that_are_large_too_large_or_of_the_same_name(browser, app, tmp_path):
    path = tmp_path / "mine.clq"
    with browser.new_page() as page:
        page.set_default_timeout(lab.PATIENCE_MS)
        page.goto(app.link)
        panel = lab.unfold(page.locator(".wclique"), "Graph")
        with path.open("wb") as stream:
            stream.truncate(MOST_MEGABYTES * 10**6 + 1)
        lab.upload(panel, path)
        expect(panel.get_by_role("alert")).to_contain_text(f"is over {MOST_MEGABYTES} MB")
        for weight, comments in ((400, 12_000), (500, 0), (600, 0)):  # the first has 12 MB
            path.write_text("p edge 2 1\n" + f"c {'x' * 1000}\n" * comments + f"n 1 {weight}\nn 2 21\ne 1 2\n")
            lab.upload(panel, path)
            expect(panel.locator(".wclique-numbers")).to_contain_text(f"weight {weight + 21}")


@pytest.mark.skipif(not hasattr(MappingKernelManager, "transport_encryption"), reason="needs a newer Jupyter")
def test_kernels_start_without_warnings(browser, server, page, app):
    lab.run_in_kernel(page, "assert get_ipython().kernel.parent.curve_secretkey")
    with browser.new_page() as visitor:
        visitor.goto(app.link, timeout=lab.PATIENCE_MS)
        expect(visitor.locator(".wclique-numbers").first).to_be_visible()
    for log in (server.log.read_text(), app.log.read_text()):
        assert "without encryption" not in log and "websocket_ping_timeout" not in log
