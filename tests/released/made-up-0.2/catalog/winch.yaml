# Made up.

frames:
  source: Made up
  columns: [size, price in EUR, from (date), until (date)]
  rows:
    - [S, 100,          -, 2020-12-31]
    - [S, 110, 2021-01-01,          -]
    - [M, 150,          -,          -]
    - [L, 240,          -,          -]
