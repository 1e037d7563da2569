// What the book and the slides have in common.

#let accent = rgb("#1f4e79")
#let sect = sym.inter  // pandoc writes ∩ by a name that Typst has dropped

#let styled(body) = {
  set text(font: ("Libertinus Serif", "New Computer Modern Math", "DejaVu Sans"), lang: "en")
  show raw: set text(font: ("DejaVu Sans Mono", "DejaVu Sans"))
  // Definitions, claims and algorithms.
  show quote.where(block: true): set block(above: 1em, below: 1em)
  show quote.where(block: true): it => block(
    width: 100%, inset: 0.7em, fill: rgb("#f1f6fb"), stroke: (left: 2pt + accent), breakable: false, it.body,
  )
  set table(
    inset: (x: 0.5em, y: 0.3em),
    stroke: (_, row) => (bottom: if row == 0 { 0.7pt } else { 0.3pt + luma(200) }),
  )
  show table.cell: set align(left)
  show table.cell: set par(justify: false)
  show table.cell.where(y: 0): set text(weight: "bold")
  show "★": set text(0.9em, font: "DejaVu Sans", fill: accent)
  show link: set text(fill: accent)
  body
}
