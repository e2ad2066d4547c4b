// Papers, or their keys and solutions, from the data that booklets.py makes.

#import "nodes.typ": prose, ruled

#let data = json("data.json")
#let quiet = text.with(size: 9pt, fill: luma(70))
#let code = text.with(font: "DejaVu Sans Mono", weight: "bold")

#set text(font: ("Libertinus Serif", "New Computer Modern Math", "DejaVu Sans"), size: 11pt, ligatures: false)
#set par(spacing: 0.85em)
#set page(paper: data.size, margin: (x: 2cm, top: 2.3cm, bottom: 1.8cm))

#let exhibit(one) = if one.kind == "table" {
  set text(size: 9.5pt)
  block(breakable: one.rows.len() > 25, above: 1.2em, {
    block(sticky: true, below: 0.6em, strong(one.caption))
    ruled(one.rows)
  })
} else if one.kind == "derivation" {
  block(sticky: true, above: 1.2em, strong(one.caption))
  for (reason, equations) in one.arguments {
    block(sticky: equations.len() > 0, reason)
    prose(equations)
  }
} else if one.kind == "figure" {
  box(image(bytes(one.svg), format: "svg", width: one.width * 1pt))
} else {
  box(context {
    let natural = measure(image(one.file))
    image(one.file, width: natural.width * calc.min(1, 14cm / natural.width, 10cm / natural.height))
  })
}

// Figures stand side by side where they fit.
#let exhibits(all) = for one in all {
  if one.kind in ("table", "derivation") { exhibit(one) } else { h(0.4em); exhibit(one); h(0.4em) }
}

#let tick = box(width: 0.85em, height: 0.85em, stroke: 0.6pt, baseline: 0.1em)

#let part(one) = block(breakable: false, sticky: one.axes != none and one.axes.continued, above: 0.7em, {
  let ask = { prose(one.ask); if one.guide != none { linebreak(); quiet(prose(one.guide)) } }
  let space(width) = box(width: width, height: 1cm, stroke: 0.6pt, radius: 2pt)
  let cells = if one.axes != none {
    let score = if one.worth != none { quiet[For the marker: #box(width: 1cm, stroke: (bottom: 0.5pt)) of #one.worth] }
    (grid.cell(colspan: 3, { prose(one.ask); h(1fr); box(score); linebreak(); quiet(prose(one.guide)) }),)
  } else if one.options.len() > 0 {
    let options = one.options.map(((letter, words)) => (tick, strong(letter), prose(words))).flatten()
    (grid.cell(colspan: 3, { ask; block(above: 0.7em, grid(columns: 3, gutter: 0.6em, ..options)) }),)
  } else if one.wide {
    (grid.cell(colspan: 3, { ask; block(above: 0.6em, space(100%)) }),)
  } else {
    (ask, space(100%), one.unit)
  }
  let level = if cells.len() > 1 { horizon } else { top }
  grid(columns: (2.4em, 1fr, 4.4cm, 1.7cm), column-gutter: 0.5em, align: level, strong(one.label), ..cells)
  if one.axes != none {
    let padded = pad(left: one.axes.before * 1pt, right: one.axes.after * 1pt, exhibit(one.axes))
    block(above: 0.6em, width: 100%, align(center, padded))
  }
})

#let title(problem) = block(sticky: true, above: 1.7em, {
  text(size: 12.5pt, strong(problem.title))
  h(1fr)
  quiet(problem.points)
})

#let questions(paper) = {
  if paper.unnamed {
    let blank(share) = box(width: share, height: 1.6em, stroke: (bottom: 0.5pt))
    block[Name #blank(2fr) #h(1em) Student ID #blank(1fr)]
  }
  for paragraph in data.instructions { par(paragraph) }
  par(quiet({
    [Write each answer in its box. A number is read in the unit beside the box, unless you write another.]
    if paper.problems.any(problem => problem.parts.any(one => one.axes != none)) {
      [ Where you draw, choose your own scale and write the values on the drawing.]
    }
  }))
  for (index, problem) in paper.problems.enumerate() {
    // With one set of axes a problem takes most of a page. With two it takes more, so it may start anywhere.
    let axes = problem.parts.filter(one => one.axes != none).len()
    if (data.roomy or axes == 1) and index > 0 { pagebreak() }
    let body = {
      title(problem)
      block(sticky: true, prose(problem.statement))
      align(center, exhibits(problem.exhibits))
      for one in problem.parts { part(one) }
    }
    if axes > 0 { block(above: 1.7em, body); continue }
    // Any other stays on one page unless it is longer than that. The first shares its page with the heading.
    block(above: 1.7em, layout(room => {
      let height = measure(body, width: room.width).height + if index == 0 { 4.5cm } else { 1mm }
      block(breakable: height > room.height, body)
    }))
  }
}

#let solutions(paper) = {
  set text(size: 10pt)
  table(
    columns: (auto, 1fr, 1fr),
    inset: (x: 4pt, y: 4.5pt),
    align: horizon,
    stroke: (_, _) => (bottom: 0.3pt + luma(170)),
    ..paper.key.map(((label, ask, result)) => (strong(label), prose(ask), strong(prose(result)))).flatten(),
  )
  // Together and first, since the marker needs them for every paper.
  let drawing(one) = block(breakable: false, {
    [#strong(one.label) #prose(one.ask) #quiet(one.worth)]
    block(above: 0.5em, exhibit(one.figure + (width: calc.min(one.figure.width, 240))))
  })
  grid(columns: (1fr, 1fr), row-gutter: 1em, ..paper.drawings.map(drawing))
  for problem in paper.problems {
    title(problem)
    par(quiet(problem.givens))
    for step in problem.steps {
      prose(step.working)
      if step.label != none { block(fill: luma(235), inset: 4pt, [#strong(step.label) #prose(step.result)]) }
    }
    for one in problem.working { block(above: 1em, exhibit(one)) }
  }
}

#for (index, paper) in data.papers.enumerate() {
  let (end, count) = (label("end" + str(index)), counter("page of " + str(index)))
  set page(header: {
    count.step()
    set text(size: 9.5pt)
    let pages = context [Page #count.get().first() of #count.final().first()]
    grid(columns: (1fr, auto, 2.4cm), column-gutter: 1em, align: (bottom, bottom, bottom + right),
      paper.holder, [#if data.keys [Key to paper] else [Paper] #code(paper.code)], pages)
    v(-0.4em)
    line(length: 100%, stroke: 0.4pt)
  })
  block(text(size: 16pt, strong(data.title + if data.keys { ": key and solutions" })))
  par(data.course + " · " + paper.points)
  if data.keys { solutions(paper) } else { questions(paper) }
  // Printed on both sides, the next paper must not start on the back of this one.
  if data.two_sided {
    [#metadata(none)#end]
    context if calc.odd(count.at(end).first()) {
      pagebreak()
      align(center, quiet[This page is left blank.])
    }
  }
}
