"""Each worker has one browser, one JupyterLab and one app. The tests of a file that share a page are one group."""

import pytest
from playwright.sync_api import expect

from tests.browser import lab
from tests.support import missing

expect.set_options(timeout=lab.PATIENCE_MS)


@pytest.fixture(scope="package")
def browser():
    if lab.find_browser() is None:
        missing("Chromium, on PATH or in WCLIQUE_BROWSER,")
    with lab.chromium() as running:
        yield running


@pytest.fixture(scope="package")
def server(browser, tmp_path_factory):
    with lab.serving(tmp_path_factory.mktemp("lab"), "lab", "lessons") as running:
        yield running


@pytest.fixture(scope="package")
def app(browser, tmp_path_factory):
    with lab.serving(tmp_path_factory.mktemp("app"), "app") as running:
        yield running


@pytest.fixture(scope="module")
def page(browser, server, request):
    """The file's LESSON, open in JupyterLab. A test gets new panels by running their cells again."""
    with lab.notebook(browser, server, request.module.LESSON) as opened:
        yield opened


@pytest.fixture
def offline(browser):
    """Opens a file, and fails the test at any request, dialog or script error."""
    context, trouble = browser.new_context(offline=True, viewport={"width": 1280, "height": 720}), []

    context.set_default_timeout(lab.PATIENCE_MS)

    def open_page(path):
        page = context.new_page()
        page.on("request", lambda each: each.url == path.as_uri() or each.url[:5] == "data:" or trouble.append(each))
        page.on("dialog", lambda each: (trouble.append(each), each.dismiss()))
        page.on("pageerror", lambda each: trouble.append(each))
        page.goto(path.as_uri())
        return page

    yield open_page
    context.close()
    assert not trouble
