"""Sphinx's settings. `build.py` gathers the sources, and the tests have already run the lessons."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parent))  # for formulas.py

project = html_title = "wclique"
extensions = ["formulas", "myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
nb_execution_mode = "off"
myst_enable_extensions = ["dollarmath"]
html_math_renderer = "mathml"
myst_heading_anchors = 3
default_role = "literal"
autodoc_typehints = "none"
autodoc_inherit_docstrings = False
autodoc_default_options = {"exclude-members": "set"}  # matplotlib adds it to every Figure
autodoc_member_order = "bysource"
napoleon_custom_sections = [("Attributes", "params_style")]  # which allows several names on a line
html_theme = "furo"
html_show_copyright = html_show_sourcelink = html_copy_source = False
html_static_path = ["static", *(f"../../wclique/views/toolkit/pointing.{ending}" for ending in ("css", "js"))]
html_css_files = ["lessons.css", "pointing.css"]
html_js_files = ["pointing.js", "stills.js"]
