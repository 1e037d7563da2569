import base64
import re
import time


def move(panel, **values):
    for name, value in values.items():
        panel.controls[name].value = value
    return panel.wait()


def press(panel, name):
    panel.controls[name].click()
    return panel.wait()


def until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def downloaded(panel, kind):
    assert not press(panel, f"save {kind}").error, panel.error
    return linked(panel)


def linked(panel):
    return base64.b64decode(re.search('base64,(.*?)"', panel._saves.link.value)[1])


def send(panel, **message):
    """As the picture in the browser does."""
    panel._screen._handle_custom_msg(message, [])
    return panel.wait()
