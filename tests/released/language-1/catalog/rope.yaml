pairs:
  source: Rope catalogue, Table 1
  keys: [fibre, diameter]
  columns: [fibre, diameter in mm]
  rows:
    - [hemp, [8, 10]]  # a list stands for a row with each value
    - [nylon, [6, 8, 10]]

safety_factors:
  source: Rope catalogue, Table 2
  columns: [diameter in mm, factor in number]
  rows:
    - [0 to 7, 10]  # a band, with both ends included
    - [8 to 20, 8]
