// What the text takes from the results. No result may be typed into the other files.

#let values = json("values.json")
#let parts = json("parts.json")

#let has(..names) = names.pos().all(name => values.at(name, default: "") != "")
#let v(name) = values.at(name)
#let full(name) = values.at(name + ".full")
#let yes(name) = values.at(name, default: "no") == "yes"
#let holds(id) = values.at(id + ".status", default: "") == "reproduced"

// A reference to a figure or a table, which may have been left out for want of data.
#let shown(name) = name in parts.figures or name in parts.tables
#let see(name) = if shown(name) [ (#ref(label(name)))]

#let unanswered(study) = [
  This build cannot say, because the runs of the study #raw(study) are neither stored nor simulated, or do not suit the question.
]

#let caveats(study) = {
  if v(study + ".reduced") != "0" [
    Of this study's #v(study + ".runs") runs, #v(study + ".reduced") are reduced in size or length.
  ]
  if has(study + ".warnings") [Its runs carry these warnings: #v(study + ".warnings")]
}

#let figure-if-any(rule, wide: true, width: 100%, caption) = if rule in parts.figures [
  #figure(
    image(rule + ".pdf", width: width),
    caption: [#caption Rule: #raw(rule).],
    placement: auto,
    scope: if wide { "parent" } else { "column" },
  ) #label(rule)
]

#let cell(body) = {
  show regex("[A-Za-z]_(moon|Hill|min|max|x|y)"): found => {
    let (symbol, index) = found.text.split("_")
    [#emph(symbol)#sub(index)]
  }
  show regex("(^|[ (])-\d"): found => found.text.replace("-", "−")
  body
}

#let table-if-any(name, wide: true, columns: auto, align: left, caption) = if name in parts.tables {
  let found = parts.tables.at(name)
  let body = table(
    columns: if columns == auto { found.header.len() } else { columns },
    align: align,
    table.hline(),
    table.header(..found.header.map(each => strong(cell(each.replace(" (", "\n("))))),
    table.hline(stroke: 0.4pt),
    ..found.rows.flatten().map(cell),
    table.hline(),
  )
  [#figure(
    body,
    caption: caption,
    placement: auto,
    scope: if wide { "parent" } else { "column" },
  ) #label(name)]
}

#let rmax = $r_"max"$
#let rmoon = $R_"moon"$
#let rhill = $R_"Hill"$
#let set-up-name = (
  "default": [our default model],
  "original": [the set-up that we infer for the authors],
  "changed": [the physics of this build's config],
).at(v("setup"))
