"""Panels for notebooks. They connect controls to `solve` and to the views, and compute nothing themselves."""

from wclique.widgets.base import Panel
from wclique.widgets.comparing import compare
from wclique.widgets.editing import Editor, editor
from wclique.widgets.explorer import Explorer
from wclique.widgets.interactive import interact
from wclique.widgets.stepping import Stepper, stepper
from wclique.widgets.tuning import TuningLab, tuning_lab

__all__ = [
    "Editor",
    "Explorer",
    "Panel",
    "Stepper",
    "TuningLab",
    "compare",
    "editor",
    "interact",
    "stepper",
    "tuning_lab",
]
