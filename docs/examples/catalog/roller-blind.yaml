fabrics:
  source: Made up
  columns: [fabric, largest in m², surcharge in %]
  rows:
    - [voile,    8,   0]
    - [screen,   6.5, 10]
    - [blackout, 5,   25]
