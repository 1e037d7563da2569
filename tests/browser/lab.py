"""A real JupyterLab in a real Chromium, for the browser tests and the benchmarks."""

import json
import os
import re
import secrets
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

import nbformat
from playwright.sync_api import sync_playwright

from tests.support import free_port
from wclique._base.lessons import lessons_folder

QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
PICTURE = "panel => panel.querySelector('img').src"
DRAWN = "img[alt]:not([alt^='Working'])"  # any picture but the one that a panel starts with
PATIENCE_MS = 600_000  # it only keeps a test that hangs from hanging for ever


class Server(NamedTuple):
    link: str  # as the command printed it
    process: subprocess.Popen
    log: Path

    @property
    def address(self):
        return f"http://{urlsplit(self.link).netloc}"


def find_browser():
    names = [os.environ.get("WCLIQUE_BROWSER", "chromium"), "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_browser(), args=QUIET)
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def serving(folder, *words, port=None, opens_browser=False):
    """Runs a `wclique` command that starts a server, and waits for the link that it prints."""
    config = folder / "config"
    config.mkdir(exist_ok=True)
    (config / "jupyter_lab_config.py").write_text(
        "c.LabApp.news_url = None\n"
        "c.LabApp.check_for_updates_class = 'jupyterlab.NeverCheckForUpdate'\n"
        "c.LabApp.extension_manager = 'readonly'\n"
        "c.LabApp.expose_app_in_browser = True\n"
    )
    news = config / "lab/user-settings/@jupyterlab/apputils-extension/notification.jupyterlab-settings"
    news.parent.mkdir(parents=True, exist_ok=True)
    news.write_text('{"fetchNews": "false"}')
    environment = os.environ | {"JUPYTER_CONFIG_DIR": str(config), "JUPYTER_RUNTIME_DIR": str(config)}
    environment.pop("JUPYTER_TOKEN", None)
    environment.pop("PYTHONUNBUFFERED", None)
    command = [sys.executable, "-m", "wclique", *map(str, words), f"--port={port or free_port()}"]
    if not opens_browser:
        command.append("--no-browser")
    log = folder / "server.log"
    with log.open("w") as stream:
        process = subprocess.Popen(command, env=environment, stdout=stream, stderr=stream, cwd=folder)
    try:
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while not (link := re.search(r"(http://\S+)\n", log.read_text())):
            assert process.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.1)
        yield Server(link[1], process, log)
    finally:
        process.terminate()
        process.wait(PATIENCE_MS / 1000)


@contextmanager
def notebook(browser, server, name):
    """A page at a projector's size with the notebook open and its kernel ready."""
    page = browser.new_page(viewport={"width": 1280, "height": 720})
    page.set_default_timeout(PATIENCE_MS)
    page.request.get(server.link)  # the link logs this browser in
    page.goto(f"{server.address}/lab/workspaces/{secrets.token_hex(4)}/tree/{name}")
    page.wait_for_function(
        "() => window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'"
    )
    try:
        yield page
    finally:
        page.evaluate("() => jupyterapp.shell.currentWidget.sessionContext.shutdown()")
        page.close()


def write_notebook(path, sources):
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources)), metadata=kernel), path)


def command(page, name, **arguments):
    page.evaluate("([name, given]) => { jupyterapp.commands.execute(name, given) }", [name, arguments])


def bring_up(page, cell, number=0):
    """Scroll to the panel under a cell, and return it. JupyterLab renders only the cells near the screen."""
    page.evaluate("cell => jupyterapp.shell.currentWidget.content.scrollToItem(cell, 'start')", cell)
    panel = page.locator(f".jp-Cell[data-windowed-list-index='{cell}'] .wclique:not(.wclique .wclique)").nth(number)
    panel.locator(DRAWN).first.wait_for(state="attached")
    panel.evaluate("panel => panel.scrollIntoView({block: 'center'})")
    return panel


def cells_with(lesson, code):
    cells = json.loads((lessons_folder() / lesson).read_text(encoding="utf-8"))["cells"]
    return [number for number, cell in enumerate(cells) if code in "".join(cell["source"])]


def cell_with(lesson, code):
    return cells_with(lesson, code)[0]


def run_all(page):
    page.evaluate("() => jupyterapp.commands.execute('notebook:run-all-cells')")


def run_up_to(page, lesson, code):
    """Clears the outputs, runs the lesson as far as the first cell with this code, and gives that cell's panel."""
    cell = cell_with(lesson, code)
    errors = page.evaluate(
        """async cell => {
            await jupyterapp.commands.execute('notebook:clear-all-cell-outputs');
            jupyterapp.shell.currentWidget.content.activeCellIndex = cell + 1;
            await jupyterapp.commands.execute('notebook:run-all-above');
            const outputs = jupyterapp.shell.currentWidget.content.model.toJSON().cells.flatMap(c => c.outputs ?? []);
            return outputs.filter(each => each.output_type === 'error');
        }""",
        cell,
    )
    assert not errors
    return bring_up(page, cell)


def unfold(panel):
    panel.get_by_role("button", name="Settings").click()
    return panel


def upload(panel, path):
    with panel.page.expect_file_chooser() as chooser:
        panel.get_by_role("button", name="Upload").click()
    chooser.value.set_files(path)


def slider(panel, label):
    return panel.locator(f".widget-slider:has(label:text-is('{label}')) .noUi-handle")


@contextmanager
def redrawn(panel):
    """Waits, on leaving, until the panel shows another picture."""
    before = panel.evaluate(PICTURE)
    yield
    panel.page.wait_for_function(f"([panel, old]) => ({PICTURE})(panel) !== old", arg=[panel.element_handle(), before])


def download(panel, button, name):
    """Presses one of a panel's save buttons, follows the link that appears, and gives the file."""
    panel.get_by_role("button", name=button, exact=True).click()
    with panel.page.expect_download() as arrival:
        panel.get_by_role("link", name=f"Download {name}").click()
    assert arrival.value.suggested_filename == name
    return arrival.value.path()


def run_in_kernel(page, code):
    reply = page.evaluate(
        """async code => {
            const kernel = jupyterapp.shell.currentWidget.sessionContext.session.kernel;
            return (await kernel.requestExecute({code}).done).content;
        }""",
        code,
    )
    assert reply["status"] == "ok", reply
