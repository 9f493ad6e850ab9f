small_bores:
  source: Made up for this example
  columns: [bore in mm, code in number]
  rows:
    - [10, 0]
    - [12, 1]
    - [15, 2]
    - [17, 3]
