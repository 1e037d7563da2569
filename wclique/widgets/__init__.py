"""Panels for notebooks. They connect controls to `solve` and to the views, and compute nothing themselves."""

from wclique.widgets.base import Panel
from wclique.widgets.explorer import Explorer

__all__ = ["Explorer", "Panel"]
