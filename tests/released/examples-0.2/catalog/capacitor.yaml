bodies:
  source: Made up for this example
  columns: [body, dimensions, largest in µF]
  rows:
    - [155, 1.0 × 0.5 mm, 1]
    - [188, 1.6 × 0.8 mm, 10]
    - [21B, 2.0 × 1.25 mm, 47]

voltages:
  source: Made up for this example
  columns: [voltage in V, code]
  rows:
    - [6.3, 0J]
    - [10, 1A]
    - [16, 1C]
    - [25, 1E]
    - [50, 1H]
