leaves:
  source: Door catalogue, Table 1
  columns: [leaf, widest in mm, mass in kg/m²]
  rows:
    - [oak,   1000, 22]
    - [glass,  800, 25]
