coarse_pitches:
  source: Made up for this example
  columns: [thread in mm, pitch in mm]
  rows:
    - [6, 1]
    - [8, 1.25]
    - [10, 1.5]

fine_pitches:
  source: Made up for this example
  keys: [thread, pitch]
  columns: [thread in mm, pitch in mm]
  rows:
    - [6, 0.75]
    - [8, 1]
    - [10, [1, 1.25]]
