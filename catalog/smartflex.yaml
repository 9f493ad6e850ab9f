# Figures from the mayr smartflex catalogue. A dash stands where the catalogue prints no figure.

# The nominal torque of size 0 is from the catalogue's overview, the outer diameter from its dimensions.
technical_data:
  source: smartflex catalogue, Technical Data
  columns: [size, nominal_torque in Nm, min in mm, max in mm, tapered_bore in mm, max_speed in rpm,
            screw_torque in Nm, wrench_size in mm, outer_diameter in mm]
  rows:
    - [0,  16,  8, 19,  -, 10000,  10,  4,  46]
    - [1,  40, 11, 25, 16,  8000,  14,  5,  57]
    - [2, 100, 16, 36, 16,  6000,  17,  5,  72]
    - [3, 200, 18, 50,  -,  4000,  41,  6,  94]
    - [4, 400, 30, 62,  -,  3000,  77,  8, 118]
    - [5, 700, 40, 85,  -,  2500, 133, 10, 146]

# Long is type 932.3_3, short is type 932.433.
# The source text cuts the torsional stiffness of size 5 short by one zero, which is restored here.
bellows_data:
  source: smartflex catalogue, Technical Data
  keys: [bellows, size]
  columns: [bellows, size, axial in mm, radial in mm, angular in °, axial_stiffness in N/mm,
            torsional_stiffness in Nm/rad]
  rows:
    - [long,  0, 0.4, 0.3,   3,  50,   4000]
    - [long,  1, 0.6, 0.4,   3,  70,   9000]
    - [long,  2, 0.8, 0.5,   3,  90,  22000]
    - [long,  3, 0.8, 0.5,   3, 120,  50000]
    - [long,  4, 0.8, 0.5, 1.5, 172, 125000]
    - [long,  5, 0.6, 0.5, 1.0, 156, 305000]
    - [short, 1, 0.3, 0.1, 1.5, 140,  18000]
    - [short, 2, 0.4, 0.1, 1.5, 180,  44000]
    - [short, 3, 0.4, 0.1, 1.5, 240, 100000]
    - [short, 4, 0.6, 0.1, 1.2, 175, 168000]
    - [short, 5, 0.6, 0.1, 1.0, 187, 380000]

builds:
  source: smartflex catalogue, Dimensions, Mass moment of inertia and Weight
  keys: [type, size]
  columns: [type, size, length in mm, inertia in 10^-6 kgm², weight in kg]
  rows:
    - [333, 0, 49.5,   36, 0.132]
    - [333, 1, 59.3,  104, 0.245]
    - [333, 2,   72,  330, 0.467]
    - [333, 3, 90.3, 1210,  1.00]
    - [333, 4,  115, 3420,  1.80]
    - [333, 5,  124, 8450,  2.80]
    - [343, 1, 71.5,  107, 0.265]
    - [343, 2,   82,  340, 0.521]
    - [433, 1, 43.7,   94, 0.217]
    - [433, 2, 52.5,  290, 0.400]
    - [433, 3, 65.6, 1060, 0.876]
    - [433, 4,   87, 3290,  1.70]
    - [433, 5,   98, 8400,  2.73]

clamping_torques:
  source: smartflex catalogue, Table 1
  across: bore in mm
  cells: Nm
  columns:
      [size,   8,  9, 11, 12, 14, 16,  18,  19,  20,  22,  25,  28,  30,  32,  35,  36,  38,  40,  42,  45,  48,  50,  55,  60,  62,  65,  70,  75,  80,  85]
  rows:
    - [   0, 9.6, 11, 14, 16, 16, 16,  16,  16,   -,   -,   -,   -,   -,   -,   -,   -,   -,   -,   -,   -,   -,   -,   -,   -,   -,   -,   -,   -,   -,   -]
    - [   1,   -,  -, 24, 26, 31, 35,  39,  40,  40,  40,  40,   -,   -,   -,   -,   -,   -,   -,   -,   -,   -,   -,   -,   -,   -,   -,   -,   -,   -,   -]
    - [   2,   -,  -,  -,  -,  -, 60,  68,  72,  75,  84, 100, 100, 100, 100, 100, 100,   -,   -,   -,   -,   -,   -,   -,   -,   -,   -,   -,   -,   -,   -]
    - [   3,   -,  -,  -,  -,  -,  -, 120, 127, 133, 147, 167, 187, 200, 200, 200, 200, 200, 200, 200, 200, 200, 200,   -,   -,   -,   -,   -,   -,   -,   -]
    - [   4,   -,  -,  -,  -,  -,  -,   -,   -,   -,   -,   -,   -, 240, 256, 280, 290, 305, 320, 340, 360, 390, 400, 400, 400, 400,   -,   -,   -,   -,   -]
    - [   5,   -,  -,  -,  -,  -,  -,   -,   -,   -,   -,   -,   -,   -,   -,   -,   -,   -, 420, 440, 475, 510, 530, 580, 640, 660, 690, 700, 700, 700, 700]

preferred_bores:
  source: smartflex catalogue, Table 2
  keys: [size, bore]
  columns: [size, bore in mm]
  rows:
    - [0, [8, 9, 10, 11, 12, 14, 15, 16, 18, 19]]
    - [1, [11, 12, 13, 14, 15, 16, 18, 19, 20, 22, 24, 25]]
    - [2, [16, 17, 18, 19, 20, 22, 24, 25, 26, 27, 28, 30, 32, 35, 36]]
    - [3, [18, 19, 20, 22, 24, 25, 26, 27, 28, 30, 32, 35, 36, 38, 40, 42, 45, 48, 50]]
    - [4, [30, 32, 35, 36, 38, 40, 42, 45, 48, 50, 55, 60, 62]]
    - [5, [40, 42, 45, 48, 50, 55, 60, 62, 65, 70, 75, 80, 85]]

temperature_factors:
  source: smartflex catalogue, Table 3
  columns: [temperature in °C, factor in number]
  rows:
    - [ 50,   1]
    - [ 80, 1.1]
    - [100, 1.2]
    - [120, 1.3]

service_factors:
  source: smartflex catalogue, Table 4
  columns: [load, min in number, max in number]
  rows:
    - [even,   1.5, 1.5]
    - [uneven, 2.0, 2.0]
    - [impact, 2.5, 4.0]
