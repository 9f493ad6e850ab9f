shade_prices:
  source: Made up
  keys: [diameter, finish]
  columns: [diameter in mm, finish, price in EUR, from (date), until (date)]
  rows:
    - [200, white,  19.90,          -, 2026-12-31]
    - [200, white,  21.50, 2027-01-01,          -]
    - [300, white,  27.50,          -,          -]
    - [400, white,  41.00,          -,          -]
    - [200, brass,  48.00,          -,          -]
    - [300, brass,  72.50,          -,          -]
    - [200, copper, 52.00,          -,          -]
    - [300, copper, 78.00,          -,          -]
