"""A Sphinx extension that writes formulas as MathML, which a browser draws without a script or a network."""

import re
from typing import Any

import pypandoc
from docutils import nodes
from sphinx.application import Sphinx

_MARKS = {nodes.math: "$", nodes.math_block: "$$"}


def convert(app: Sphinx, page: nodes.document, name: str) -> None:
    """All formulas of a page in one run of pandoc. One that pandoc cannot read fails the build."""
    formulas = list(page.findall(lambda node: type(node) in _MARKS))
    if not formulas:
        return
    tex = "\n\n".join(f"{_MARKS[type(each)]}{each.astext().strip()}{_MARKS[type(each)]}" for each in formulas)
    html = pypandoc.convert_text(tex, "html", "markdown", ["--mathml", "--fail-if-warnings"])
    for formula, mathml in zip(formulas, re.findall(r"<math.*?</math>", html, re.S), strict=True):
        formula["mathml"] = mathml


def write(translator: Any, formula: nodes.Element) -> None:
    translator.body.append(formula["mathml"])
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.connect("doctree-resolved", convert)
    app.add_html_math_renderer("mathml", (write, None), (write, None))
