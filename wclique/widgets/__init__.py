"""Panels for notebooks. They connect controls to `solve` and to the views, and compute nothing themselves."""

from wclique.widgets.base import Panel
from wclique.widgets.comparing import compare
from wclique.widgets.editing import Editor, editor
from wclique.widgets.explorer import Explorer
from wclique.widgets.interactive import interact
from wclique.widgets.stepping import Stepper, stepper

__all__ = ["Editor", "Explorer", "Panel", "Stepper", "compare", "editor", "interact", "stepper"]
