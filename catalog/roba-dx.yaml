# Figures from the mayr catalogue K.931.V06.GB. A dash stands where the catalogue prints no figure.

technical_data:
  source: ROBA-DX catalogue, Technical data
  columns: [size, nominal_torque in Nm, max_speed in rpm, torsional_stiffness in Nm/rad, axial_stiffness in N/mm]
  rows:
    - [0,  30, 13000,  11000, 125]
    - [1,  60, 11000,  17000, 110]
    - [2, 100,  9500,  31000, 135]
    - [3, 200,  9000,  53000, 200]
    - [4, 350,  7500,  90000, 175]
    - [5, 600,  6300, 140000, 135]

# min is the column "from 2)", full_torque_from the column "from 3)".
bores:
  source: ROBA-DX catalogue, Table of dimensions
  keys: [hub, size]
  columns: [hub, size, min in mm, full_torque_from in mm, max in mm]
  rows:
    - [taper bushing,     0,  9, 13, 16]
    - [taper bushing,     1, 12, 15, 20]
    - [taper bushing,     2, 15, 19, 25]
    - [taper bushing,     3, 24, 28, 35]
    - [taper bushing,     4, 30, 35, 42]
    - [taper bushing,     5, 35, 41, 50]
    - [clamping hub,      0,  9, 13, 20]
    - [clamping hub,      1, 12, 16, 25]
    - [clamping hub,      2, 15, 19, 32]
    - [clamping hub,      3, 25, 37, 42]
    - [clamping hub,      4, 30, 35, 45]
    - [clamping hub,      5, 35, 38, 55]
    - [tapered-shaft hub, 3, 16,  -, 16]

# The columns D, L (untensioned), L1, and the thread in s. The count in s is that of the extraction holes, so it is left out.
dimensions:
  source: ROBA-DX catalogue, Table of dimensions
  columns: [size, outer_diameter in mm, length in mm, clamping_length in mm, thread]
  rows:
    - [0, 41, 46,  61, M4]
    - [1, 50, 54,  69, M4]
    - [2, 60, 63,  83, M5]
    - [3, 71, 72,  87, M6]
    - [4, 82, 81, 105, M8]
    - [5, 98, 98, 125, M8]

screws:
  source: ROBA-DX catalogue, Technical data and Table of dimensions
  keys: [hub, size]
  columns: [hub, size, torque in Nm, wrench_size in mm]
  rows:
    - [taper bushing, 0, 2.9,  7]
    - [taper bushing, 1, 2.9,  7]
    - [taper bushing, 2, 5.5,  8]
    - [taper bushing, 3, 9.5, 10]
    - [taper bushing, 4,  17, 13]
    - [taper bushing, 5,  15, 13]
    - [clamping hub,  0,   5,  3]
    - [clamping hub,  1,  10,  4]
    - [clamping hub,  2,  18,  5]
    - [clamping hub,  3,  18,  5]
    - [clamping hub,  4,  43,  6]
    - [clamping hub,  5,  87,  8]

masses:
  source: ROBA-DX catalogue, Technical data
  keys: [type, size]
  columns: [type, size, inertia in kgm², weight in kg]
  rows:
    - [311, 0, 0.000048, 0.26]
    - [311, 1, 0.000129, 0.44]
    - [311, 2, 0.000362, 0.78]
    - [311, 3, 0.000752, 1.12]
    - [311, 4, 0.001460, 1.62]
    - [311, 5, 0.003750, 2.90]
    - [333, 0, 0.000082, 0.35]
    - [333, 1,  0.00020, 0.57]
    - [333, 2,  0.00049, 0.92]
    - [333, 3,  0.00094, 1.19]
    - [333, 4,  0.00217, 2.07]
    - [333, 5,  0.00505, 3.38]
    - [343, 3,  0.00107, 1.51]

misalignments:
  source: ROBA-DX catalogue, Table 1
  columns: [size, axial in mm, radial in mm, angular in °]
  rows:
    - [0, 0.4,  0.1, 1.5]
    - [1, 0.5,  0.1,   2]
    - [2, 0.6, 0.15,   2]
    - [3, 0.8,  0.2,   2]
    - [4, 1.0, 0.25,   2]
    - [5, 1.2,  0.3,   2]

# In the left half of our copy, some numbers have slipped to the next row. Where the two readings differ, they are min
# and max, and a dash stands for a reading without a number.
load_numbers:
  source: ROBA-DX catalogue, Table 2
  columns: [machine, min in number, max in number]
  rows:
    # The left half. The second and third are construction machines by ROBA-DS's Table 1.
    - [construction_machine,           2,   2]
    - [concrete_blender,               2,   2]
    - [chain_carriage,                 2,   2]
    - [thick_fluid_mixer,            1.5, 1.5]
    - [thin_fluid_mixer,             1.5, 1.5]
    - [centrifuge,                   1.5,   2]
    - [pipeline_pump,                  2,   2]
    - [goods_elevator,                 2,   -]
    - [passenger_elevator,             2,   2]
    - [conveyor_belt,                1.5,   2]
    - [chain_conveyor,               1.5,   2]
    - [fan,                          1.5,   2]
    - [generator,                    1.5,   2]
    - [extruder,                     2.5,   -]
    - [plastics_blender,               2, 2.5]
    - [woodworking_machine,            2,   2]
    - [planing_machine,                2,   2]
    - [reciprocating_saw,              2,   2]
    - [crane,                          2,   -]
    - [machine_tool,                   2,   2]
    - [press,                          2,   3]
    - [food_mill,                      3,   -]
    - [kneading_machine,               2,   3]
    - [packaging_machine,            1.5,   2]
    # The right half. A compressor may be of either kind.
    - [paper_machine,                  2,   2]
    - [thick_fluid_centrifugal_pump, 1.8, 1.8]
    - [thin_fluid_centrifugal_pump,  1.8, 1.8]
    - [piston_pump,                    2,   2]
    - [positive_displacement_pump,     2,   2]
    - [compressor,                   1.5, 2.5]
    - [reciprocating_compressor,     2.5, 2.5]
    - [turbo_compressor,             1.5, 1.5]
    - [rolling_mill_shears,            3,   3]
    - [cold_rolling_mill,              3,   3]
    - [wire_drawing_machine,         2.5, 2.5]
    - [continuous_casting_plant,       3,   3]
    - [washing_machine,                2,   2]
    - [mineral_mill,                 3.5, 3.5]
    - [crusher,                      3.5, 3.5]
    - [rotary_furnace,                 2,   2]
