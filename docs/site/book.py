"""Build the book, build/wclique.pdf, and the decks in build/slides, from the executed lessons.

This file chooses what goes where. pandoc turns the Markdown into Typst, and book.typ and slides.typ lay it out.
"""

import base64
import html
import json
import re
import shutil
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import matplotlib
import pypandoc
import typst
from executed import ROOT, executed, lesson_paths

HERE = Path(__file__).resolve().parent
BUILD = ROOT / "build"
SOURCE = BUILD / "book-source"
FONTS = Path(matplotlib.get_data_path()) / "fonts" / "ttf"  # for the few signs that Typst's own fonts lack
WITH_A_DECK = slice(1, 9)

FOLDED = re.compile(r"<details><summary>(.*?)</summary>\s*(.*?)\s*</details>", re.S)
EXERCISE = re.compile(r"\*\*Exercise (\d+\.\d+)")
QUESTION = re.compile(r"\*\*Question (\d+\.\d+)")
LABEL = re.compile(r"\d+\.\d+")
BOLD = re.compile(r"\*\*(.+?)\*\*")
IMAGE = re.compile(r'<img [^>]*?alt="(.*?)"[^>]*?src="data:image/png;base64,(.*?)"', re.S)
LINK_TO_A_LESSON = re.compile(r"\[([^\]]*)\]\(\d\d-[a-z-]+\.ipynb\)")
FOOTER = re.compile(r"^\[Back to the map\].*", re.M)
PRACTICE = ("## Practice", "question = ", "question.answer(")  # it needs a kernel to mark the answer
APPENDIX = ("## Notation", "## Glossary")
STANDS_OUT = re.compile(r"\*\*|\$\$|^(## |\*Cost|\||- )", re.M)
ALONE = re.compile(r"#picture|\*\*Question")
FULL_SLIDE = 560  # characters
NOT_ON_SLIDES = ("Your ", "Exercises", "References")


def raw(code: str) -> str:
    """Typst code inside Markdown."""
    return f"\n\n```{{=typst}}\n{code}\n```\n\n"


def inside(function: str, markdown: str) -> str:
    return raw(f"#{function}[") + markdown + raw("]")


def quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def outputs(cell: Any, lesson: str) -> list[str]:
    """The pictures and the text that a cell showed. A panel gives the picture of its first state."""
    if "course.check(" in cell.source:  # it only says that the exercise is not solved yet
        return []
    shown = []
    for output in cell.outputs:
        data = output.get("data", {})
        page = data.get("text/html", "")
        is_panel = page.startswith('<figure class="still"')
        text = output.get("text") or data.get("text/plain")
        if text and not is_panel and not page.startswith("<img"):  # there the text is only a repr
            shown.append(raw(f"#printed({quoted(text.rstrip())})"))
        for alt, png in IMAGE.findall(page):
            name = f"{lesson}-{cell.id}-{len(shown)}.png"
            (SOURCE / name).write_bytes(base64.b64decode(png))
            shown.append(raw(f"#picture({quoted(name)}, {quoted(html.unescape(alt))}, {json.dumps(is_panel)})"))
    return shown


def compile_pdf(markdown: str, layout: str, pdf: Path) -> None:
    body = pypandoc.convert_text(markdown, "typst", "gfm+raw_attribute-gfm_auto_identifiers", ["--fail-if-warnings"])
    source = SOURCE / f"{pdf.stem}.typ"
    source.write_text(f'#import "{layout}": *\n#show: whole\n{body}', encoding="utf-8")
    typst.compile(str(source), output=str(pdf), font_paths=[str(FONTS)], ignore_system_fonts=True)


# The book


def indexed(bold: re.Match[str]) -> str:
    """Bold text is a term where it is defined, unless it is a label such as "Claim 1.2."."""
    return bold[0] if LABEL.search(bold[1]) else f"{bold[0]}`#term({quoted(bold[1])});`{{=typst}}"


def book(lessons: dict[str, Any]) -> str:
    text = []
    appendix = []
    hints = ["# Hints"]
    answers = ["# Answers and solutions"]
    for name, lesson in lessons.items():
        title = lesson.cells[0].source.splitlines()[0].removeprefix("# ")
        answers.append(f"### {title}")
        exercise = ""
        for cell in lesson.cells:
            if cell.cell_type == "code":
                code = f"```python\n{cell.source}\n```"
                shown = outputs(cell, name)
                text += [inside("block(sticky: true)", code) if shown and code.count("\n") < 10 else code, *shown]
                continue
            if cell.source.startswith(APPENDIX):
                appendix.append(cell.source.removeprefix("#"))
                continue
            exercise = [exercise, *EXERCISE.findall(cell.source)][-1]
            for label, folded in FOLDED.findall(cell.source):
                number = "" if label.startswith("Answer") else f" for exercise {exercise}"
                gap = "\n\n" if folded.startswith("```") else " "
                entry = f"**{label}{number}.**{gap}{folded}"
                (hints if label == "Hint" else answers).append(inside("entry", entry))
            prose = LINK_TO_A_LESSON.sub(r"\1", FOOTER.sub("", FOLDED.sub("", cell.source)))
            text.append(BOLD.sub(indexed, prose))
    return "\n\n".join([raw("#front()"), *text, *appendix, *hints, *answers, "# Index", raw("#index()")])


# The decks


def passages(markdown: str) -> list[str]:
    """The paragraphs of a cell, joined where they belong on one slide."""
    joined: list[str] = []
    for paragraph in markdown.split("\n\n"):
        before = joined[-1] if joined else "#"
        in_a_proof = "*Proof.*" in before and "∎" not in before
        continues = paragraph.startswith(("*Proof.*", "$$", "|", "- ")) or before.endswith(":")
        is_asked = QUESTION.match(paragraph) and not before.startswith(">") and "∎" not in before
        if not before.startswith("#") and (in_a_proof or continues or is_asked):
            joined[-1] += "\n\n" + paragraph
        else:
            joined.append(paragraph)
    return joined


def shown_on_slides(name: str, lesson: Any) -> Iterator[str]:
    """Headings, whatever is defined, claimed, displayed or asked, the outputs with their lead-ins, and the answers."""
    questions: dict[str, str] = {}
    for cell, following in pairwise(lesson.cells[1:]):
        if cell.cell_type == "code":
            yield from outputs(cell, name)
        elif cell.source.startswith("<details>"):
            for label, folded in FOLDED.findall(cell.source):
                if question := questions.get(label.removeprefix("Answer ")):
                    yield f"{inside('faint', question)}**{label}.** {folded}"
        else:
            questions |= {asked[1]: each for each in cell.source.split("\n\n") if (asked := QUESTION.match(each))}
            parts = passages(cell.source)
            for before, passage in pairwise(["", *parts]):
                leads_in = before.startswith("## ") or (passage == parts[-1] and following.cell_type == "code")
                if leads_in or STANDS_OUT.search(passage):
                    yield passage


def deck(name: str, lesson: Any) -> str:
    """Short passages share a slide. A picture, a question and an answer each have their own."""
    title, opening = lesson.cells[0].source.removeprefix("# ").split("\n\n", 1)
    slides = [("The question", opening.rsplit("\n\n", 1)[0])]  # without the lesson's goals
    section = ""
    for part in shown_on_slides(name, lesson):
        last_section, last = slides[-1]
        if part.startswith("## "):
            section = part.removeprefix("## ")
        elif section == last_section and len(last + part) < FULL_SLIDE and not ALONE.search(last + part):
            slides[-1] = (section, f"{last}\n\n{part}")
        elif not section.startswith(NOT_ON_SLIDES):
            slides.append((section, part))
    return raw(f"#cover({quoted(title)})") + "".join(inside(f"slide({quoted(head)})", body) for head, body in slides)


if __name__ == "__main__":
    for folder in (SOURCE, BUILD / "slides"):
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
    for layout in HERE.glob("*.typ"):
        shutil.copy(layout, SOURCE)
    lessons = {path.stem: executed(path) for path in lesson_paths()}
    for lesson in lessons.values():
        lesson.cells = [cell for cell in lesson.cells if not cell.source.startswith(PRACTICE)]
    compile_pdf(book(lessons), "book.typ", BUILD / "wclique.pdf")
    for name in list(lessons)[WITH_A_DECK]:
        compile_pdf(deck(name, lessons[name]), "slides.typ", BUILD / "slides" / f"{name}.pdf")
