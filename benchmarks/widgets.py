"""How fast the panels answer, measured inside a real browser."""

import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks.common import verdict
from tests.browser import lab
from wclique._base.lessons import START

# From the key going down until the new picture has loaded.
WATCH = """panel => {
    window.latency = new Promise(resolve => document.addEventListener("keydown", () => {
        const began = performance.now();
        panel.querySelector("img").addEventListener(
            "load", () => resolve(performance.now() - began), {once: true});
    }, {once: true, capture: true}));
}"""


def latency(panel, control, keys):
    times = []
    for key in keys:
        panel.evaluate(WATCH)
        control.press(key)
        times.append(panel.page.evaluate("window.latency"))
        time.sleep(0.2)
    return median(times)


def explorer(browser, server):
    with lab.notebook(browser, server, START) as page:
        began = time.perf_counter()
        lab.command(page, "notebook:run-all-cells")
        panel = lab.bring_up(page, lab.cell_with(START, "wclique.explore"))
        verdict('seconds from "Run all" to the first picture', time.perf_counter() - began, at_most=5)
        time.sleep(4)
        for label in ("block size l", "cutoff α"):
            milliseconds = latency(panel, lab.slider(panel, label), (["ArrowLeft"] * 5 + ["ArrowRight"] * 5) * 2)
            verdict(f"median ms from the slider for {label} to the picture", milliseconds, at_most=150)


def stepper(browser, server):
    lesson = "04-optimal-tables.ipynb"
    with lab.notebook(browser, server, lesson) as page:
        lab.run_all(page)
        time.sleep(5)
        panel = lab.bring_up(page, lab.cell_with(lesson, "widgets.stepper"))
        milliseconds = latency(panel, lab.slider(panel, "event"), ["ArrowRight"] * 35)
        verdict("median ms from a key to the stepper's next picture", milliseconds, at_most=150)


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as folder,
        lab.chromium() as browser,
        lab.serving(Path(folder), "lab", "lessons") as server,
    ):
        while "All lessons are compiled" not in server.log.read_text():  # which would disturb the times
            assert "failed" not in server.log.read_text()
            time.sleep(0.5)
        explorer(browser, server)
        stepper(browser, server)
