graph [
  node [
    id 0
    label "Zo&#235;"
  ]
  node [
    id 1
    label "S&#227;o_Paulo"
  ]
  node [
    id 2
    label "&#321;&#243;d&#378;"
  ]
  node [
    id 3
    label "Kim"
  ]
  node [
    id 4
    label "d"
  ]
  node [
    id 5
    label "007"
  ]
  node [
    id 6
    label "7"
  ]
  edge [
    source 0
    target 1
    weight NP.FLOAT64(-0.77)
  ]
  edge [
    source 0
    target 2
    weight NP.FLOAT64(-0.37)
  ]
  edge [
    source 0
    target 3
    weight NP.FLOAT64(-0.68)
  ]
  edge [
    source 0
    target 4
    weight NP.FLOAT64(0.65)
  ]
  edge [
    source 0
    target 5
    weight NP.FLOAT64(0.31)
  ]
  edge [
    source 0
    target 6
    weight NP.FLOAT64(-0.67)
  ]
  edge [
    source 1
    target 2
    weight NP.FLOAT64(-0.54)
  ]
  edge [
    source 1
    target 3
    weight NP.FLOAT64(0.82)
  ]
  edge [
    source 1
    target 4
    weight NP.FLOAT64(-0.94)
  ]
  edge [
    source 1
    target 5
    weight NP.FLOAT64(0.39)
  ]
  edge [
    source 1
    target 6
    weight NP.FLOAT64(-0.8)
  ]
  edge [
    source 2
    target 3
    weight NP.FLOAT64(-0.45)
  ]
  edge [
    source 2
    target 4
    weight NP.FLOAT64(-0.07)
  ]
  edge [
    source 2
    target 5
    weight NP.FLOAT64(-0.88)
  ]
  edge [
    source 2
    target 6
    weight NP.FLOAT64(-0.53)
  ]
  edge [
    source 3
    target 4
    weight NP.FLOAT64(-0.59)
  ]
  edge [
    source 3
    target 5
    weight NP.FLOAT64(-0.72)
  ]
  edge [
    source 3
    target 6
    weight NP.FLOAT64(-0.61)
  ]
  edge [
    source 4
    target 5
    weight NP.FLOAT64(0.75)
  ]
  edge [
    source 4
    target 6
    weight NP.FLOAT64(-0.49)
  ]
  edge [
    source 5
    target 6
    weight NP.FLOAT64(-0.91)
  ]
]
