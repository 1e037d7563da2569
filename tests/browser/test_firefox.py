"""An exported page in Firefox. Playwright drives only its own build, so this speaks WebDriver BiDi to the system's."""

import json
import re
import shutil
import subprocess
from contextlib import closing
from itertools import count

import pytest
import websocket

import wclique
from tests.experiments.support import until
from tests.support import missing
from wclique import views
from wclique.views.families import presenter_of
from wclique.views.toolkit.frame import frame_of

RIGHT = "\ue014"  # WebDriver's code for that arrow


@pytest.fixture
def firefox(tmp_path):
    """Sends a command, and gives its result."""
    if not (program := shutil.which("firefox") or shutil.which("firefox-esr")):
        missing("Firefox")
    (profile := tmp_path / "profile").mkdir()
    log = tmp_path / "log"
    with log.open("w") as stream:
        command = [program, "--headless", "--offline", "--profile", profile, "--remote-debugging-port=0"]
        process = subprocess.Popen(command, stdout=stream, stderr=stream)
    numbers = count()

    def send(method, **parameters):
        number = next(numbers)
        connection.send(json.dumps({"id": number, "method": method, "params": parameters}))
        reply = json.loads(connection.recv())
        assert reply["type"] == "success" and reply["id"] == number, reply
        return reply["result"]

    try:
        until(lambda: re.search(r"ws://\S+\n", log.read_text()) or process.poll() is not None)
        address = re.search(r"ws://\S+", log.read_text())[0]
        with closing(
            websocket.create_connection(f"{address}/session", timeout=600, suppress_origin=True)
        ) as connection:
            send("session.new", capabilities={})
            yield send
    finally:
        process.terminate()
        process.wait()


def test_an_exported_page_steps_and_answers_the_pointer(firefox, tmp_path):
    result = wclique.solve(wclique.examples.by_hand(), l=3, trace=True, max_events=4)
    (path := tmp_path / "page.html").write_text(views.page(result), encoding="utf-8")
    tab = firefox("browsingContext.create", type="tab")["context"]
    firefox("browsingContext.navigate", context=tab, url=path.as_uri(), wait="complete")

    def evaluate(script):
        return firefox("script.evaluate", expression=script, target={"context": tab}, awaitPromise=True)["result"][
            "value"
        ]

    def perform(kind, *actions):
        firefox("input.performActions", context=tab, actions=[{"type": kind, "id": kind, "actions": actions}])

    perform("key", *[{"type": "keyDown", "value": RIGHT}, {"type": "keyUp", "value": RIGHT}] * 2)
    assert evaluate("part('sentence').textContent") == presenter_of(result).sentence(result.trace.events[2])
    assert "new best" in evaluate("part('code').innerText")
    box = json.loads(
        evaluate("part('picture').decode().then(() => JSON.stringify(part('picture').getBoundingClientRect()))")
    )
    region = json.loads(frame_of(views.step(result, 2)).regions)[0]
    left, top, width, height = region["box"]
    x = box["x"] + (left + width / 2) * box["width"]
    y = box["y"] + (top + height / 2) * box["height"]
    perform("pointer", {"type": "pointerMove", "x": round(x), "y": round(y)})
    assert evaluate("document.querySelector('[role=tooltip]').innerText") == region["text"]
