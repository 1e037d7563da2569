import pytest
from playwright.sync_api import expect

from tests.browser import lab

pytestmark = pytest.mark.xdist_group("stepper")
LESSON = "01-branch-and-bound.ipynb"


def test_stepping_by_mouse_and_keyboard_and_editing_by_clicks(page):
    lab.run_up_to(page, LESSON, "widgets.editor")
    panel = lab.bring_up(page, lab.cell_with(LESSON, "widgets.stepper"))
    words = panel.locator(".wclique-sentence")
    with lab.redrawn(panel):
        panel.get_by_role("button", name="Next prune").click()
    expect(words).to_contain_text(": prune.")
    panel.locator(".wclique-picture").focus()
    with lab.redrawn(panel):
        page.keyboard.press("ArrowLeft")
    expect(words).to_contain_text("a new best")
    expect(panel.locator("mark")).to_contain_text("new best")
    panel.get_by_label("mode").select_option("quiz")
    panel.get_by_role("button", name="Next →").click()
    panel.get_by_role("button", name="Prune", exact=True).press("Enter")
    expect(words).to_contain_text("Right.")
    expect(panel.locator(".wclique-picture")).to_be_focused()
    page.keyboard.press("Enter")
    expect(words).to_contain_text("Branch or prune?")
    panel.get_by_role("button", name="Restart").click()
    expect(panel).to_contain_text("0 of 0 right")

    editor = lab.bring_up(page, lab.cell_with(LESSON, "widgets.editor"))
    picture = editor.locator("img")
    scale = picture.bounding_box()["width"] / 840
    for x, y in ((169, 103), (101, 128)):  # vertices 1 and 9
        with lab.redrawn(editor):
            picture.click(position={"x": x * scale, "y": y * scale})
    expect(editor.locator("img[alt*='weighs 15']")).to_be_attached()
    expect(page.locator(".wclique-error")).to_have_count(0)


def test_the_buttons_save_the_page_and_the_picture(page, offline, tmp_path):
    panel = lab.run_up_to(page, LESSON, "widgets.stepper")
    assert lab.download(panel, "PDF", "picture.pdf").read_bytes().startswith(b"%PDF")
    (saved := tmp_path / "search.html").write_bytes(lab.download(panel, "Page", "search.html").read_bytes())
    expect(offline(saved).locator("#sentence")).to_contain_text("Search the whole graph")


def test_drive_mode_names_the_order_that_it_ran(browser, server):
    lesson = "03-colorings-and-order.ipynb"
    with lab.notebook(browser, server, lesson) as page:
        panel = lab.run_up_to(page, lesson, 'method="kumlander", ordering="input"')
        panel.get_by_label("mode").select_option("drive")
        expect(panel.locator("img[alt*='B is the input order']")).to_be_attached()
        lab.unfold(panel).get_by_label("ordering").select_option("kumlander")
        expect(panel.locator("img[alt*='B is the kumlander order']")).to_be_attached()
