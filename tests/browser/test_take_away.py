"""The exported page, from disk and without a network; and the app."""

from playwright.sync_api import expect

import wclique
from tests.browser import lab
from wclique.views.families import presenter_of

MARKUP = ["<img src=x onerror=alert(1)>", "</script><b>b</b>", "$x$ & ${title}", "<!--"]


def test_stepping_through_an_exported_page(offline, cli, tmp_path):
    wclique.write(graph := wclique.examples.by_hand(), tmp_path / "g.clq")
    assert cli("export", tmp_path / "g.clq", "-l", 3, "--out", tmp_path / "page.html")[0] == 0
    result = wclique.solve(graph, l=3, trace=True)
    said = [presenter_of(result).sentence(event) for event in result.trace.events]
    page = offline(tmp_path / "page.html")
    words, picture = page.locator("#sentence"), page.locator("img")
    expect(words).to_have_text(said[0])
    first = picture.get_attribute("src")
    page.get_by_role("button", name="Next →").click()
    page.keyboard.press("ArrowRight")
    expect(words).to_have_text(said[2])
    expect(picture).to_have_js_property("naturalWidth", 1050)
    assert picture.get_attribute("src") != first
    page.keyboard.press("p")
    expect(words).to_have_text(next(each for each in said[3:] if each.endswith(": prune.")))
    page.get_by_role("button", name="Next best").click()
    expect(page.locator(".now")).to_contain_text("new best")
    page.keyboard.press("End")
    page.keyboard.press("ArrowLeft")
    expect(words).to_have_text(said[-2])
    picture.click()
    page.keyboard.press(" ")
    expect(words).to_have_text(said[-1])
    assert page.evaluate("document.documentElement.scrollHeight <= innerHeight")


def test_markup_in_labels_stays_text(offline, cli, file, tmp_path):
    rows = [f"{u},{v}" for at, u in enumerate(MARKUP) for v in MARKUP[:at]]
    graph = file("\n".join(["source,target", *rows]), "a&amp;b.csv")
    assert cli("export", graph, "--out", tmp_path / "page.html")[0] == 0
    page = offline(tmp_path / "page.html")
    page.locator("summary").press("Enter")
    assert sorted(page.locator("td:nth-child(2)").all_inner_texts()) == sorted(MARKUP)
    assert "a&amp;b.csv" in page.title() and page.locator("img").count() == 1 and not page.locator("details b").count()
    page.keyboard.press("b")
    expect(page.locator("#sentence")).to_contain_text("a new best")


def test_the_app(browser, tmp_path):
    (tmp_path / "mine.clq").write_text("p edge 3 1\nn 1 400\nn 2 21\nn 3 7\ne 1 2\n")
    with lab.serving(tmp_path, "app", "mine.clq") as server, browser.new_page() as page:
        page.set_default_timeout(lab.PATIENCE_MS)
        address = server.address
        assert "/login" in page.request.get(address).url
        outside = []
        page.route(
            lambda url: not url.startswith(address), lambda route: (outside.append(route.request), route.abort())
        )
        page.goto(server.link)
        panel = page.locator(".wclique")
        numbers = panel.locator(".wclique-numbers")
        expect(numbers).to_contain_text("weight 421")
        lab.unfold(panel).get_by_role("button", name="By hand").click()
        expect(numbers).to_contain_text("nodes 12")
        with lab.redrawn(panel):
            lab.slider(panel, "block size l").press("Home")
        panel.get_by_role("button", name="Tree", exact=True).click()
        expect(panel.locator("img[alt*='nodes']")).to_be_attached()
        assert b"<svg" in lab.download(panel, "SVG", "picture.svg").read_bytes()
        assert "wclique." not in page.locator("body").inner_text() and "import" not in page.locator("body").inner_text()
        expect(page.locator(".wclique-error")).to_have_count(0)
        assert not outside
