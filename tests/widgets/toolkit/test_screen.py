"""A panel draws for the screen that it has, and leaves alone a picture that a user holds."""

import io

import pytest
from PIL import Image

import wclique
from tests.views.looking import assert_simple
from tests.widgets.support import move, send
from wclique import examples, views, widgets

PANELS = {
    "explorer": (lambda: wclique.explore(examples.by_hand(), l=3), "l", [2, 1, 4]),
    "stepper": (widgets.stepper, "event", [1, 2, 9]),
    "comparison": (widgets.compare, "B l", [1, 2, 4]),
    "editor": (widgets.editor, "weight", [20, 30, 40]),
}


@pytest.mark.parametrize("name", PANELS)
def test_a_picture_that_was_taken_is_the_one_on_screen_and_stays_so(name):
    make, control, (first, second, third) = PANELS[name]
    panel = move(make().wait(), **{control: first})
    taken = panel.picture
    png = bytes(panel._screen.value)
    assert taken is panel.picture and taken.png() == png
    move(move(panel, **{control: second}), **{control: third})
    assert taken.png() == png
    on_screen = bytes(panel._screen.value)
    panel.close()
    assert panel.picture is not taken and panel.picture.png() == on_screen


def test_what_a_user_does_to_a_picture_stays_out_of_the_panel():
    panel = wclique.explore(examples.by_hand(), l=3, view="pruning").wait()
    before = bytes(panel._screen.value)
    panel.picture.axes[0].grid(True, color="red")
    assert move(move(panel, l=2), l=3)._screen.value == before


def test_interact_leaves_the_pictures_of_a_users_function_alone():
    made = []

    def draw(x=1):
        made.append(views.ranking({"a": x}, x="x", title=f"x is {x}"))
        return made[-1]

    panel = widgets.interact(draw, x=(1, 3)).wait()
    png = made[0].png()
    assert move(panel, x=2).picture is made[1] and made[0].png() == png


@pytest.mark.parametrize("name", PANELS)
def test_a_narrow_screen_gets_a_picture_drawn_for_it(name):
    panel = send(PANELS[name][0]().wait(), kind="room", width=340, scale=1)
    assert Image.open(io.BytesIO(panel._screen.value)).width == 340
    assert_simple(panel.picture)


@pytest.mark.parametrize("name", PANELS)
def test_a_dense_screen_gets_a_quick_picture_and_then_a_sharp_one(name):
    make, control, (first, *_) = PANELS[name]
    panel = send(make().wait(), kind="room", width=1200, scale=2)
    assert panel._screen.value == panel.picture.png(2)
    widths = []
    panel._screen.observe(lambda change: widths.append(Image.open(io.BytesIO(change.new)).width), "value")
    move(panel, **{control: first})
    assert widths[0] == 840 and widths[-1] == 1680
    assert panel._screen.value == panel.picture.png(2)
