// The layout of the book. book.py calls these functions.

#import "style.typ": *

#let title = "Maximum Weight Cliques"

#let running-head = context {
  let chapters = query(heading.where(level: 1)).filter(it => it.location().page() <= here().page())
  if chapters.len() > 0 and chapters.last().location().page() < here().page() {
    align(right, text(9pt, style: "italic", chapters.last().body))
  }
}

#let whole(body) = {
  set document(title: title)
  set page(paper: "a4", margin: (x: 2.3cm, y: 2.4cm), numbering: "1", header: running-head)
  set text(11pt)
  set par(justify: true)
  show: styled
  show heading: set text(fill: accent)
  show heading: set par(justify: false)
  show heading: set block(above: 1.5em, below: 0.9em)
  show heading.where(level: 1): set text(20pt)
  show heading.where(level: 1): it => pagebreak(weak: true) + it
  show figure: set block(breakable: true)
  show raw.where(block: true): set par(justify: false)
  show raw.where(lang: "python"): set text(7.3pt)
  show raw.where(lang: "python"): it => block(
    width: 100%, inset: 5pt, fill: luma(247), breakable: it.lines.len() > 25, it,
  )
  body
}

#let front() = {
  page(numbering: none, align(horizon)[
    #text(32pt, fill: accent, weight: "bold", title)

    #text(16pt)[A course in branch and bound, with the wclique library]

    #v(3cm)
    Each chapter is a Jupyter notebook, which the command `wclique lab` opens. There the code runs, the exercises check
    your answers, and the panels have live controls. This book prints each panel in its first state.

    The notation, a glossary, hints, and the answers to all questions and exercises are at the back.
  ])
  show outline.entry.where(level: 1): set text(weight: "bold")
  show outline.entry.where(level: 1): set block(above: 1em, sticky: true)
  heading(outlined: false)[Contents]
  set par(justify: false, leading: 0.5em)
  set text(9.5pt)
  columns(2, outline(title: none, depth: 2))
}

#let printed(lines) = block(inset: (left: 5pt), stroke: (left: 0.5pt + luma(160)), {
  show raw: set text(7.3pt)
  raw(lines, block: true)
})

#let picture(file, alt, is-panel) = block(width: 100%, breakable: false, {
  set align(center)
  image(file, alt: alt, width: 88%)
  if is-panel { block(above: 0.4em, text(9pt, style: "italic")[A panel in its first state. In the notebook it has controls.]) }
})

// A hint, an answer or a solution.
#let entry(body) = block(breakable: false, text(10pt, body))

#let term(name) = [#metadata(name)<term>]

#let index() = context {
  set par(justify: false, spacing: 0.6em, hanging-indent: 1em)
  set text(10pt)
  let terms = query(<term>).sorted(key: it => lower(it.value))
  columns(3, for it in terms [#it.value, #link(it.location(), str(it.location().page())) #parbreak()])
}
