# A row a line. The first column is the key, a heading gives the unit, and - means no figure.

limits:
  source: Sample figures, to be replaced
  columns: [size, min in mm, max in mm, load in kg]
  rows:
    - [S, 100, 250, 10]
    - [M, 150, 400, 20]
    - [L, 250, 500, 40]
