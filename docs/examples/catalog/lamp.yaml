shade_prices:
  source: Made up
  keys: [diameter, finish]
  columns: [diameter in mm, finish, price in EUR]
  rows:
    - [200, white, 19.90]
    - [300, white, 27.50]
    - [400, white, 41.00]
    - [200, brass, 48.00]
    - [300, brass, 72.50]
