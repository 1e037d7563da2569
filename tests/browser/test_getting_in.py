"""From the command to a page that works, and from a page that is left to a kernel that ends."""

import os
import signal
import socket
import sys
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote, urlsplit

import nbformat
import psutil
import pytest
from nbclient import NotebookClient
from playwright.sync_api import expect

from tests.browser import lab
from tests.experiments.support import has_ended, until
from wclique._base.lessons import START


def children_named(server, words):
    found = []
    for child in psutil.Process(server.process.pid).children():
        with suppress(psutil.NoSuchProcess):  # the kernel of a page that was left may be ending
            if words in " ".join(child.cmdline()):
                found.append(child)
    return found


def test_the_apps_kernel_ends_when_its_page_is_reloaded_closed_or_lost(browser, app):
    def searching_kernel(page):
        size = lab.slider(lab.unfold(page.locator(".wclique")), "n")
        size.press("End")  # a search that would go on for ages
        expect(page.get_by_role("button", name="Stop")).to_be_enabled()
        (kernel,) = [each for each in children_named(app, "ipykernel") if each not in seen]
        seen.append(kernel)
        return kernel

    seen = children_named(app, "ipykernel")  # of pages that other tests have just left
    with browser.new_context() as context:
        context.set_default_timeout(lab.PATIENCE_MS)
        page = context.new_page()
        page.goto(app.link)
        kernel = searching_kernel(page)
        page.reload()
        until(lambda: has_ended(kernel))
        kernel = searching_kernel(page)
        page.close(run_before_unload=True)
        until(lambda: has_ended(kernel))
        assert "403 POST" not in app.log.read_text()  # so it was the page's own request that ended them

        page = context.new_page()
        page.goto(app.link)
        kernel = searching_kernel(page)
        page.close()  # without a word to the server, as when a browser crashes
        until(lambda: has_ended(kernel))


@pytest.mark.skipif(os.name != "posix", reason="needs SIGINT")
def test_the_apps_page_says_when_its_server_is_gone(browser, tmp_path):
    with lab.serving(tmp_path, "app") as server, browser.new_page() as page:
        page.set_default_timeout(lab.PATIENCE_MS)
        page.goto(server.link)
        lab.slider(lab.unfold(page.locator(".wclique")), "n").press("End")
        expect(page.get_by_role("button", name="Stop")).to_be_enabled()
        notice = page.get_by_text("The connection is lost")
        expect(notice).to_be_attached()
        expect(notice).to_be_hidden()
        server.process.send_signal(signal.SIGINT)
        expect(notice).to_be_in_viewport()
        expect(page.locator(".wclique-app")).to_have_attribute("inert", "")


@pytest.mark.skipif(os.name != "posix", reason="needs a script in place of the browser")
@pytest.mark.parametrize(("command", "sight"), [("app", ".wclique-numbers"), ("lab", ".jp-Notebook .jp-Cell")])
def test_the_link_and_the_private_file_both_log_in_though_the_port_is_taken(
    browser, tmp_path, monkeypatch, command, sight
):
    asked = tmp_path / "asked"
    script = tmp_path / "browser"
    script.write_text(f"#!{sys.executable}\nimport sys\nopen({str(asked)!r}, 'w').write(sys.argv[1])\n")
    script.chmod(0o700)
    monkeypatch.setenv("BROWSER", str(script))
    with (
        socket.create_server(("127.0.0.1", 0)) as other,
        lab.serving(tmp_path, command, port=(taken := other.getsockname()[1]), opens_browser=True) as server,
    ):
        assert urlsplit(server.link).port != taken and f"Port {taken} is not free" in server.log.read_text()
        assert "warning" not in server.log.read_text()
        until(lambda: asked.exists() and asked.read_text())
        token = server.link.partition("token=")[2]
        redirect = Path(unquote(urlsplit(asked.read_text()).path))
        assert token not in asked.read_text()
        assert command == "lab" or redirect.stat().st_mode & 0o077 == 0  # Jupyter relies on the rights of its folder
        for way_in in (server.link, asked.read_text()):
            with browser.new_page() as page:  # which has no cookies yet
                page.goto(way_in, timeout=lab.PATIENCE_MS)
                expect(page.locator(sight).first).to_be_visible()
    assert not redirect.exists()


@pytest.mark.skipif(os.name != "posix", reason="needs priorities")
def test_the_link_comes_when_the_first_lesson_is_compiled_and_the_rest_ends_with_the_server(tmp_path, monkeypatch):
    cache = tmp_path / "cache"
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(cache))
    monkeypatch.setenv("XDG_CACHE_HOME", str(cache))
    with lab.serving(tmp_path, "lab", "lessons") as server:
        assert "compiling 1 of" in server.log.read_text().partition(server.link)[0]
        until(lambda: "compiling 1 of" in server.log.read_text().partition(server.link)[2])
        (compiler,) = children_named(server, "wclique.commands.compile")
        assert compiler.nice() == 19
        server.process.kill()
        until(lambda: has_ended(compiler))
    compiled = set(cache.rglob("*"))
    lesson = nbformat.read(tmp_path / "lessons" / START, as_version=4)
    NotebookClient(lesson, timeout=None, startup_timeout=600, resources={"metadata": {"path": tmp_path}}).execute()
    assert compiled and set(cache.rglob("*")) == compiled
