"""Hover, click, zoom and keys: in JupyterLab, in the app, on an exported page and on the site."""

import json
import runpy

from playwright.sync_api import expect

import wclique
from tests.browser import lab
from tests.support import ROOT
from wclique import views
from wclique.views.toolkit.frame import frame_of
from wclique.views.toolkit.sheet import Region

MARKUP = "<img src=x onerror=alert(1)>\nsecond line"


def opening_search():
    return wclique.solve(
        wclique.generators.random(100, 0.8, weights=(1, 9), seed=49), method="otclique", l=8, alpha=0.8, trace=True
    )


def regions_of(picture):
    return json.loads(frame_of(picture).regions)


def middle(image, region):
    left, top, width, height = region["box"]
    size = image.bounding_box()
    return {"x": (left + width / 2) * size["width"], "y": (top + height / 2) * size["height"]}


def roomiest(picture, kind, fits=lambda action: True):
    """The largest region with such an action that no other covers in its middle."""
    regions = regions_of(picture)

    def is_covered(place):
        left, top, width, height = regions[place]["box"]
        x, y = left + width / 2, top + height / 2
        later = (each["box"] for each in regions[place + 1 :])
        return any(-0.002 <= x - a <= w + 0.002 and -0.004 <= y - b <= h + 0.004 for a, b, w, h in later)

    fitting = [at for at, each in enumerate(regions) if each["action"][:1] == [kind] and fits(each["action"])]
    return max((regions[at] for at in fitting if not is_covered(at)), key=lambda each: each["box"][2] * each["box"][3])


def zoom_into_the_stepper_and_back(panel):
    page = panel.page
    result = opening_search()
    whole = views.search_tree(result)
    image = panel.locator("img").first
    expect(image).to_have_attribute("alt", whole.alt)
    part = whole
    for most in (400, 25):
        box = roomiest(part, "nodes", lambda action, most=most: action[2] - action[1] < most)
        image.hover(position=middle(image, box))
        expect(panel.get_by_role("tooltip")).to_have_text(box["text"])
        image.click(position=middle(image, box))
        part = views.search_tree(result, nodes=range(*box["action"][1:]))
        expect(image).to_have_attribute("alt", part.alt)
    page.mouse.move(0, 0)
    regions = regions_of(part)
    place = next(at for at, each in enumerate(regions) if each["action"][:1] == ["node"])
    page.keyboard.press("Home")
    for _ in range(place):
        page.keyboard.press("ArrowRight")
    expect(panel.locator(".wclique-spoken")).to_contain_text(regions[place]["text"])
    page.keyboard.press("Enter")
    stepper = panel.locator(".wclique")
    expect(stepper.locator(lab.DRAWN)).to_be_visible()
    expect(image).to_be_hidden()
    expect(stepper.locator(".wclique-picture")).to_be_focused()
    with lab.redrawn(stepper):
        page.keyboard.press("ArrowRight")

    page.keyboard.press("Escape")
    expect(panel.locator(".wclique-picture")).to_have_count(1)
    expect(panel.locator(".wclique-picture")).to_be_focused()
    with lab.redrawn(panel):
        page.keyboard.press("Backspace")
    page.keyboard.press("Backspace")
    expect(image).to_have_attribute("alt", whole.alt)
    expect(panel.get_by_role("button", name="← Back")).to_be_hidden()
    expect(page.locator(".wclique-error")).to_have_count(0)


def test_in_jupyterlab(browser, server):
    lab.write_notebook(server.log.parent / "lessons" / "own.ipynb", ["import wclique\nwclique.explore()", "1", "2"])
    active = "() => jupyterapp.shell.currentWidget.content.activeCellIndex"
    with lab.notebook(browser, server, "own.ipynb") as page:
        lab.run_all(page)
        panel = lab.bring_up(page, 0)
        zoom_into_the_stepper_and_back(panel)

        page.keyboard.press("ArrowDown")
        expect(panel.get_by_role("tooltip")).to_be_visible()
        assert page.evaluate(active) == 0
        page.keyboard.press("Shift+Enter")
        page.wait_for_function(f"({active})() === 1")
        expect(page.locator(".jp-InputPrompt").first).to_have_text("[4]:")

        lab.bring_up(page, 0).locator("img").first.hover()  # without focus, the keys are the notebook's
        page.keyboard.press("ArrowDown")
        page.wait_for_function(f"({active})() === 2")


def test_in_the_app_on_a_dense_screen(browser, app):
    screen = {"viewport": {"width": 1280, "height": 720}, "device_scale_factor": 2}
    with browser.new_page(**screen) as page:
        page.set_default_timeout(lab.PATIENCE_MS)
        page.goto(app.link)
        panel = page.locator(".wclique").first
        zoom_into_the_stepper_and_back(panel)
        image = panel.locator("img")
        page.wait_for_function("image => image.naturalWidth >= 2 * image.width", arg=image.element_handle())
        box = image.bounding_box()
        assert box["width"] * box["height"] > 1280 * 720 / 2 and box["y"] + box["height"] <= 720


def test_on_an_exported_page(browser, tmp_path):
    result = wclique.solve(wclique.examples.by_hand(), l=3, trace=True, max_events=6)
    (path := tmp_path / "page.html").write_text(views.page(result), encoding="utf-8")
    with browser.new_page(offline=True) as page:
        page.goto(path.as_uri())
        page.keyboard.press("End")
        regions = regions_of(views.step(result, len(result.trace.events) - 1))
        image = page.locator("img")
        image.hover(position=middle(image, regions[-1]))
        expect(page.get_by_role("tooltip")).to_have_text(regions[-1]["text"])
        page.mouse.move(0, 0)
        page.locator(".wclique-picture").focus()
        for region in regions[:3]:
            page.keyboard.press("ArrowDown")
            expect(page.get_by_role("tooltip")).to_have_text(region["text"])
        page.keyboard.press("ArrowLeft")
        expect(page.locator("#count")).to_contain_text(f"{len(result.trace.events) - 2} of")


def test_twins_and_text_on_a_still_of_the_site(browser):
    picture = views.ranking({"a": 1}, x="x", title="three boxes")
    picture.regions[:] = [
        Region((0, 0, 840, 100), "below the others"),
        Region((100, 20, 200, 80), MARKUP, stands_for="a", lights=("b",)),
        Region((300, 20, 400, 80), "twin", stands_for="a"),
        Region((510, 10, 590, 90), "lit", stands_for="b", round=True),
    ]
    site = ROOT / "docs" / "site"
    settings = runpy.run_path(site / "conf.py")
    files = {(site / each).name: site / each for each in settings["html_static_path"]}
    with browser.new_page(offline=True) as page:
        page.set_content(runpy.run_path(site / "stills.py")["image"](picture))
        page.add_style_tag(path=files["pointing.css"])
        for name in settings["html_js_files"]:
            page.add_script_tag(path=files.get(name, site / "static" / name))
        image = page.locator("img")
        _, marked, twin, lit = regions_of(picture)
        for region, twins in ((marked, 2), (twin, 1), (lit, 0)):
            image.hover(position=middle(image, region))
            assert page.get_by_role("tooltip").inner_text() == region["text"]
            expect(page.locator(".wclique-twin")).to_have_count(twins)
            expect(image).to_have_count(1)
        image.hover(position=middle(image, lit | {"box": [*lit["box"][:2], 0.01, 0.05]}))  # outside the circle
        expect(page.get_by_role("tooltip")).to_have_text("below the others")
