# Figures from the SERVOPLUS bellows coupling catalogue. A dash stands where the catalogue prints no figure.

# For a complete coupling. The weight holds at the largest bore.
technical_data:
  source: SERVOPLUS catalogue, Standard execution
  columns: [size, nominal_torque in Nm, peak_torque in Nm, max_speed in rpm, inertia in 10^-6 kgm²,
            torsional_stiffness in Nm/rad, axial_stiffness in N/mm, radial_stiffness in N/mm, axial in mm,
            radial in mm, angular in °, weight in kg]
  rows:
    - [16,   5,  10, 14000,   14,  3050, 29,  92, 0.5,  0.2, 1.5, 0.082]
    - [20,  15,  30, 11900,   34,  6600, 42, 126, 0.6,  0.2, 1.5, 0.135]
    - [30,  35,  70,  8700,  140, 14800, 65, 155, 0.8, 0.25,   2, 0.289]
    - [38,  65, 130,  7300,  310, 24900, 72, 212, 0.8, 0.25,   2, 0.438]
    - [45, 150, 300,  5800, 1056, 64000, 88, 492, 1.0,  0.3,   2, 0.924]

# min and max are the finished bore F; then come the columns M, Sv, LM, S and L.
dimensions:
  source: SERVOPLUS catalogue, Standard execution
  columns: [size, pilot_bore in mm, min in mm, max in mm, hub_diameter in mm, outer_diameter in mm, hub_length in mm,
            hub_distance in mm, length in mm, screw, screw_torque in Nm, set_screw, set_screw_torque in Nm]
  rows:
    - [16,  4.5,  5, 16, 34, 36,   17, 16.5, 50.5, M4,  2.9, M3, 0.8]
    - [20,  7.5,  8, 20, 40, 44, 20.5,   21,   62, M5,    6, M3, 0.8]
    - [30,  9.5, 10, 30, 55, 58, 22.5,   27,   72, M6,   10, M4,   2]
    - [38, 13.5, 14, 38, 65, 73,   26,   32,   84, M8,   25, M4,   2]
    - [45, 13.5, 14, 45, 83, 89,   31,   41,  103, M10,  49, M5, 3.8]

clamping_torques:
  source: SERVOPLUS catalogue, Bore range and hub transmissible torque
  across: bore in mm
  cells: Nm
  columns:
      [size,   5,   6,   7,    8,    9,  10,   11,   12,   14,   15,   16,   18,   19,   20,   24,   25,   28,   30,  32,  35,  38,  40,  42,  45]
  rows:
    - [  16, 4.9, 5.9, 6.9,  7.8,  8.8, 9.8, 10.8, 11.8, 13.7, 14.7, 15.7,    -,    -,    -,    -,    -,    -,    -,   -,   -,   -,   -,   -,   -]
    - [  20,   -,   -,   -, 12.8, 14.4,  16, 17.6, 19.2, 22.3, 23.9, 25.5, 28.7, 30.3, 31.9,    -,    -,    -,    -,   -,   -,   -,   -,   -,   -]
    - [  30,   -,   -,   -,    -,    -,   -, 24.9, 27.1, 31.7, 33.9, 36.2, 40.7,   43, 45.2, 54.3, 56.5, 63.3, 67.9,   -,   -,   -,   -,   -,   -]
    - [  38,   -,   -,   -,    -,    -,   -,    -,    -,    -,    -,    -, 74.6, 78.8, 82.9, 99.5,  104,  116,  124, 133, 145, 158,   -,   -,   -]
    - [  45,   -,   -,   -,    -,    -,   -,    -,    -,    -,    -,    -,    -,    -,  132,  158,  165,  184,  198, 211, 231, 250, 263, 277, 296]

service_factors:
  source: SERVOPLUS catalogue, Coupling selection
  columns: [load, min in number, max in number]
  rows:
    - [even,   1.5, 1.5]
    - [uneven, 2.0, 2.0]
    - [impact, 2.5, 4.0]
