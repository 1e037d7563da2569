// The layout of a deck. book.py calls these functions.

#import "style.typ": *

#let whole(body) = {
  set page(
    paper: "presentation-16-9",
    margin: (x: 1.5cm, top: 2.2cm, bottom: 1cm),
    footer: context align(right, text(11pt, fill: luma(100), counter(page).display())),
  )
  show: styled
  // Code is set smaller, down to 13 pt, before it is wrapped. A letter of its font is 0.602 em wide.
  show raw.where(block: true): it => layout(room => {
    let longest = calc.max(..it.text.split("\n").map(line => line.clusters().len()))
    text(calc.min(text.size, calc.max(13pt, room.width / (0.61 * longest))), it)
  })
  body
}

#let cover(title) = page(footer: none, align(horizon)[
  #text(40pt, fill: accent, weight: "bold", title)

  #text(22pt)[Maximum Weight Cliques]
])

// In the largest type that fits. A slide that does not fit in the smallest fails the build.
#let slide(title, body) = page(
  header: text(24pt, fill: accent, weight: "bold", title),
  layout(room => {
    let fits(size) = measure(text(size, body), width: room.width).height <= room.height
    let size = (26pt, 24pt, 22pt, 20pt, 18pt).find(fits)
    assert(size != none, message: "a slide of \"" + title + "\" is too full")
    block(width: 100%, height: 100%, align(horizon, text(size, body)))
  }),
)

#let faint(body) = text(0.85em, fill: luma(90), body)

#let printed(lines) = raw(lines, block: true)

#let picture(file, alt, is-panel) = image(file, alt: alt, width: 100%, height: 13.4cm, fit: "contain")
