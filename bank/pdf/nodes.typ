// Sets the nodes of nodes.py. Strings are only ever shown, never evaluated.

// Shrinks what is too wide for the page.
#let fitted(body) = context {
  let (room, width) = (page.width - 5.2cm, measure(body).width)
  if width > room { box(scale(room / width * 100%, reflow: true, box(width: width + 1pt, body))) } else { body }
}

#let maths(row) = {
  if row == none { return none }
  []
  for node in row {
    if type(node) == str { text(node); continue }
    let kind = node.at(0)
    let first = node.at(1)
    if kind == "sign" { [#symbol(first)] }
    else if kind == "attach" {
      let base = if node.at(4) { math.limits(maths(first)) } else { maths(first) }
      math.attach(base, t: maths(node.at(2)), b: maths(node.at(3)))
    }
    else if kind == "frac" { math.frac(maths(first), maths(node.at(2))) }
    else if kind == "space" { h(first * 1em) }
    else if kind == "fenced" { math.lr(maths(first)) }
    else if kind == "op" { math.op(first) }
    else if kind == "msqrt" { math.sqrt(maths(first)) }
    else if kind == "root" { math.root(maths(node.at(2)), maths(first)) }
    else if kind == "accent" { math.accent(maths(first), node.at(2)) }
    else if kind == "mover" { math.overline(maths(first)) }
    else if kind == "munder" { math.underline(maths(first)) }
    else if kind == "brace" { if node.at(2) { math.overbrace(maths(first)) } else { math.underbrace(maths(first)) } }
    else if kind == "not" { math.class("relation", math.cancel(maths(first), angle: 25deg)) }
    else if kind == "mphantom" { hide(maths(first)) }
    else if kind == "stack" { math.vec(delim: none, maths(first), maths(node.at(2))) }
    else if kind == "matrix" { math.mat(delim: none, align: left, ..first.map(cells => cells.map(maths))) }
  }
}

#let ruled(rows) = table(
  columns: rows.at(0).len(),
  inset: (x: 6pt, y: 3.5pt),
  align: left,
  stroke: (_, y) => (bottom: if y == 0 { 0.7pt } else { 0.3pt + luma(170) }),
  table.header(..rows.at(0).map(strong)),
  ..rows.slice(1).flatten(),
)

#let prose(nodes) = {
  []
  for node in nodes {
    if type(node) == str { text(node); continue }
    let kind = node.at(0)
    let first = node.at(1, default: none)
    if kind == "math" {
      let body = if node.at(2) {
        set text(top-edge: "bounds", bottom-edge: "bounds")  // or a tall fraction runs into the next line
        math.equation(math.display(maths(first)))
      } else { math.equation(maths(first)) }
      if node.at(3) { fitted(body) } else { body }
    }
    else if kind == "par" { parbreak(); prose(first); parbreak() }
    else if kind == "together" { box(prose(first)) }
    else if kind == "display" { block(inset: (left: 1.2em), prose(first)) }
    else if kind == "emph" { emph(prose(first)) }
    else if kind == "strong" { strong(prose(first)) }
    else if kind == "head" { block(sticky: true, strong(prose(first))) }
    else if kind == "quote" { pad(left: 1.2em, prose(first)) }
    else if kind == "code" { raw(first, block: node.at(2)) }
    else if kind == "br" { linebreak() }
    else if kind == "hr" { line(length: 100%, stroke: 0.4pt) }
    else if kind == "table" { ruled(first.map(cells => cells.map(prose))) }
    else if node.at(2) == none { list(..first.map(prose)) }
    else { enum(start: node.at(2), ..first.map(prose)) }
  }
}
