Creator "igraph version 1.0.0 Mon Dec 21 05:33:20 2026"
Version 1
graph
[
  directed 0
  node
  [
    id 0
    name "Zoë"
  ]
  node
  [
    id 1
    name "São_Paulo"
  ]
  node
  [
    id 2
    name "Łódź"
  ]
  node
  [
    id 3
    name "Kim"
  ]
  node
  [
    id 4
    name "d"
  ]
  node
  [
    id 5
    name "007"
  ]
  node
  [
    id 6
    name "7"
  ]
  edge
  [
    source 1
    target 0
    weight -0.77
  ]
  edge
  [
    source 2
    target 0
    weight -0.37
  ]
  edge
  [
    source 3
    target 0
    weight -0.68
  ]
  edge
  [
    source 4
    target 0
    weight 0.65
  ]
  edge
  [
    source 5
    target 0
    weight 0.31
  ]
  edge
  [
    source 6
    target 0
    weight -0.67
  ]
  edge
  [
    source 2
    target 1
    weight -0.54
  ]
  edge
  [
    source 3
    target 1
    weight 0.82
  ]
  edge
  [
    source 4
    target 1
    weight -0.94
  ]
  edge
  [
    source 5
    target 1
    weight 0.39
  ]
  edge
  [
    source 6
    target 1
    weight -0.8
  ]
  edge
  [
    source 3
    target 2
    weight -0.45
  ]
  edge
  [
    source 4
    target 2
    weight -0.07
  ]
  edge
  [
    source 5
    target 2
    weight -0.88
  ]
  edge
  [
    source 6
    target 2
    weight -0.53
  ]
  edge
  [
    source 4
    target 3
    weight -0.59
  ]
  edge
  [
    source 5
    target 3
    weight -0.72
  ]
  edge
  [
    source 6
    target 3
    weight -0.61
  ]
  edge
  [
    source 5
    target 4
    weight 0.75
  ]
  edge
  [
    source 6
    target 4
    weight -0.49
  ]
  edge
  [
    source 6
    target 5
    weight -0.91
  ]
]
