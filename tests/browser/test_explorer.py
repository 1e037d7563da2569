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
    assert panel.locator("img").first.bounding_box()["width"] >= 840  # so its type has 16 pixels
    lab.unfold(panel)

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
    lab.upload(lab.unfold(panel), file("p edge 2 1\ne 1 x\n", "bad.clq"))
    expect(panel.get_by_role("alert")).to_contain_text("bad.clq")
    panel.get_by_role("button", name="SVG").scroll_into_view_if_needed()
    expect(panel.get_by_role("alert")).to_be_in_viewport(ratio=1)
    expect(panel.get_by_role("button", name="SVG")).to_be_disabled()
    until(lambda: opacity_of(picture) == 0.25)
    expect(picture).to_have_css("pointer-events", "none")
    lab.upload(panel, file("p edge 2 1\nn 1 400\nn 2 21\ne 1 2\n"))
    expect(panel.locator(".wclique-numbers")).to_contain_text("weight 421")
    until(lambda: opacity_of(picture) == 1)
    expect(picture).to_have_css("pointer-events", "auto")


def test_a_refused_table_is_read_with_the_controls_that_its_error_names(page, file):
    table = file("家,人,他家,相手\nx,甲,y,乙\nx,乙,y,丙\nx,丙,y,甲\n".encode("shift_jis"), "pairs.csv")
    panel = lab.unfold(lab.run_up_to(page, START, "wclique.explore"))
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
    lab.unfold(panel).get_by_label("graph", exact=True).press("ArrowDown")
    expect(panel.locator(".wclique-code")).to_contain_text("generators.planted")
    page.keyboard.press("Tab")
    expect(panel.get_by_role("slider", name="n", exact=True)).to_be_focused()
    page.keyboard.press("b")
    panel.get_by_role("button", name="By hand").press("Enter")
    expect(panel.locator(".wclique-numbers")).to_contain_text("nodes 12")
    assert page.evaluate(count_cells) == cells


def test_the_walkthrough_fills_the_screen_and_a_phone_gets_a_picture_of_its_width(browser, app):
    with browser.new_page(viewport={"width": 1280, "height": 720}) as page:
        page.set_default_timeout(lab.PATIENCE_MS)
        page.goto(app.link)
        image = page.locator(".wclique img")
        page.get_by_role("button", name="Walkthrough").click()
        expect(page.locator(":fullscreen img[alt*='color classes']")).to_be_visible()
        assert image.bounding_box()["width"] > 1200
        for key in ("ArrowRight", "PageDown", "PageDown", "ArrowLeft"):
            page.keyboard.press(key)
        expect(page.locator(":fullscreen[data-slide^='3 of'] img[alt*='packed into']")).to_be_visible()
        page.keyboard.press("Escape")
        expect(page.locator(":fullscreen")).to_have_count(0)

        page.set_viewport_size({"width": 390, "height": 720})
        page.wait_for_function("image => image.width <= 390 && image.naturalWidth < 500", arg=image.element_handle())
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_notebook_that_is_opened_without_its_kernel_shows_a_still(browser, server):
    code = "import wclique\nfrom wclique.search.progress import new_bar\nnew_bar(total=3).close()\nwclique.explore()"
    saved = server.log.parent / "lessons" / "still.ipynb"
    lab.write_notebook(saved, [code])
    with lab.notebook(browser, server, saved.name) as page:
        lab.run_all(page)
        lab.bring_up(page, 0)
        expect(page.locator(".wclique-still img[alt^='The whole search']")).to_be_attached()
        expect(page.locator(".wclique-still")).to_be_hidden()
        page.evaluate("() => jupyterapp.commands.execute('docmanager:save')")
    with lab.notebook(browser, server, saved.name) as page:
        expect(page.locator(".wclique-still img[alt^='The whole search']")).to_be_visible()
        expect(page.get_by_text("model not found")).to_have_count(1)
        expect(page.get_by_text("model not found")).to_be_hidden()


def test_uploads_that_are_large_too_large_or_of_the_same_name(browser, app, tmp_path):
    path = tmp_path / "mine.clq"
    with browser.new_page() as page:
        page.set_default_timeout(lab.PATIENCE_MS)
        page.goto(app.link)
        panel = lab.unfold(page.locator(".wclique"))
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
