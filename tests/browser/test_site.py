"""The site in a room without a network."""

import re
import shutil
import subprocess
import sys

import nbformat

from tests.course.test_lessons import LESSONS
from tests.support import ROOT


def test_formulas_are_drawn_without_a_network(browser, tmp_path):
    lesson = LESSONS[8]
    source = tmp_path / "source"
    source.mkdir()
    shutil.copy(lesson, source / "index.ipynb")
    command = [sys.executable, "-m", "sphinx", "-q", "-c", ROOT / "docs" / "site", source, tmp_path / "site"]
    subprocess.run(command, check=True)
    requests = []
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.on("request", lambda request: requests.append(request.url))
        page.goto((tmp_path / "site" / "index.html").as_uri())
        assert [url for url in requests if not url.startswith(("file:", "data:"))] == []
        text = "\n".join(cell.source for cell in nbformat.read(lesson, as_version=4).cells)
        assert page.locator("math").count() == len(re.findall(r"\$\$.+?\$\$|\$.+?\$", text, re.S))
        assert not re.search(r"[$\\]", page.locator("article").inner_text())
        under_the_sum = page.locator("munder").first.locator("> *")
        assert under_the_sum.nth(1).bounding_box()["y"] > under_the_sum.nth(0).bounding_box()["y"]
