# Figures from the mayr catalogue K.950.V11.GB: sizes 16 to 160 with disk pack HF and key hubs.

technical_data:
  source: ROBA-DS catalogue, Technical Data and Main Dimensions
  columns: [size, nominal_torque in Nm, peak_torque in Nm, outer_diameter in mm, max_speed in rpm,
            pack_stiffness in 10^3 Nm/rad, tube_stiffness in 10^6 Nm mm/rad, angular_stiffness in Nm/rad]
  rows:
    - [ 16,  190,  285,  77, 13600,  145,  19,  229]
    - [ 25,  290,  435,  89, 11800,  280,  34,  248]
    - [ 40,  450,  675, 104, 10100,  301,  71,  298]
    - [ 64,  720, 1080, 123,  8500,  748, 108,  876]
    - [100, 1000, 1500, 143,  7300, 1135, 217, 1089]
    - [160, 1600, 2400, 167,  6200, 1920, 415, 1990]

# Inertia and weight are those of one hub at its largest bore.
hub_data:
  source: ROBA-DS catalogue, Technical Data and Main Dimensions, key hubs and large key hubs
  keys: [hubs, size]
  columns: [hubs, size, min in mm, max in mm, inertia in 10^-3 kgm², weight in kg]
  rows:
    - [key,        16, 16,  32,  0.27, 0.46]
    - [key,        25, 20,  40,  0.55, 0.69]
    - [key,        40, 25,  50,  1.16, 1.02]
    - [key,        64, 30,  55,  2.58, 1.72]
    - [key,       100, 35,  70,  6.18, 2.83]
    - [key,       160, 40,  80, 12.51, 4.25]
    - [large_key,  16, 30,  45,  0.86, 0.87]
    - [large_key,  25, 35,  55,  1.71, 1.26]
    - [large_key,  40, 45,  65,  3.89, 2.08]
    - [large_key,  64, 55,  75,  8.98, 3.47]
    - [large_key, 100, 65,  95, 18.12, 4.94]
    - [large_key, 160, 75, 110, 36.00, 7.23]

# For two disk packs.
misalignments:
  source: ROBA-DS catalogue, Technical Data and Main Dimensions, large key hubs
  columns: [size, axial in mm, radial_with_plate in mm, radial_with_sleeve in mm]
  rows:
    - [ 16, 1.1,  0.3, 1.0]
    - [ 25, 1.3,  0.3, 1.2]
    - [ 40, 1.5,  0.4, 1.5]
    - [ 64, 1.8, 0.45, 1.8]
    - [100, 2.1, 0.45, 2.1]
    - [160, 2.5, 0.55, 2.2]

# The rows L, L2, L4, U1, H1, l and S.
dimensions:
  source: ROBA-DS catalogue, Dimensions
  columns: [size, single_length in mm, plate_length in mm, sleeve_length in mm, plate_distance in mm,
            sleeve_distance in mm, hub_length in mm, pack_width in mm]
  rows:
    - [ 16,  87.1, 106.2, 150, 26.2,  70, 40,  7.1]
    - [ 25,  97.2, 116.4, 170, 26.4,  80, 45,  7.2]
    - [ 40, 118.4, 140.8, 206, 30.8,  96, 55,  8.4]
    - [ 64, 139.6, 167.2, 246, 37.2, 116, 65,  9.6]
    - [100,   160,   188, 286,   38, 136, 75,   10]
    - [160, 181.6, 215.2, 310, 45.2, 140, 85, 11.6]

part_inertias:
  source: ROBA-DS catalogue, Mass moments of Inertia
  across: size
  cells: 10^-3 kgm²
  columns:
      [               part,   16,   25,   40,    64,   100,   160]
  rows:
    - [          disk pack, 0.08, 0.12, 0.26,  0.74,  1.19,  3.27]
    - [   connecting plate, 0.23, 0.44, 0.95,  2.30,  4.60,  9.72]
    - [           sleeve 1, 0.32, 0.61, 1.38,  3.02,  6.10, 12.96]
    - [sleeve S of 1000 mm, 2.11, 3.77, 7.81, 12.62, 24.98, 49.43]
    - [    1000 mm of tube, 1.93, 3.43, 7.12, 10.86, 21.86, 41.61]

part_weights:
  source: ROBA-DS catalogue, Weight
  across: size
  cells: kg
  columns:
      [               part,   16,   25,   40,   64,   100,   160]
  rows:
    - [          disk pack, 0.08, 0.09, 0.15, 0.29,  0.35,  0.67]
    - [   connecting plate, 0.31, 0.43, 0.68, 1.19,  1.96,  2.96]
    - [           sleeve 1, 0.39, 0.54, 0.93, 1.46,  2.04,  3.38]
    - [sleeve S of 1000 mm, 3.63, 4.42, 6.82, 8.09, 10.22, 16.83]
    - [    1000 mm of tube, 3.48, 4.22, 6.51, 7.50,  9.47, 15.34]

# The one point of the diagram that the text gives for these sizes.
critical_speeds:
  source: ROBA-DS catalogue, example to Fig. 88
  keys: [size, middle]
  columns: [size, middle, length in mm, speed in rpm]
  rows:
    - [40, sleeve_s, 1800, 2000]

load_classes:
  source: ROBA-DS catalogue, Table 1
  columns: [machine, load_class]
  rows:
    - [concrete_blender,             II]
    - [chain_conveyor,               III]
    - [chain_carriage,               III]
    - [crusher,                      III]
    - [thick_fluid_mixer,            II]
    - [thin_fluid_mixer,             I]
    - [centrifuge,                   II]
    - [chemical_blender,             II]
    - [fan,                          II]
    - [frequency_converter,          I]
    - [generator,                    II]
    - [kneading_machine,             II]
    - [food_mill,                    III]
    - [packaging_machine,            II]
    - [paper_machine,                III]
    - [compressor,                   II]
    - [reciprocating_compressor,     II]
    - [turbo_compressor,             II]
    - [conveyor_belt,                II]
    - [sloping_elevator,             III]
    - [goods_elevator,               II]
    - [passenger_elevator,           II]
    - [planing_machine,              II]
    - [reciprocating_saw,            III]
    - [extruder,                     III]
    - [plastics_blender,             II]
    - [crane,                        II]
    - [press,                        III]
    - [machine_tool,                 II]
    - [thin_fluid_centrifugal_pump,  I]
    - [thick_fluid_centrifugal_pump, II]
    - [piston_pump,                  III]
    - [textile_machine,              II]
    - [washing_machine,              II]
    # The table has no one class for these.
    - [cold_rolling_mill,            -]
    - [construction_machine,         -]
    - [continuous_casting_plant,     -]
    - [mineral_mill,                 -]
    - [pipeline_pump,                -]
    - [positive_displacement_pump,   -]
    - [rolling_mill_shears,          -]
    - [rotary_furnace,               -]
    - [wire_drawing_machine,         -]
    - [woodworking_machine,          -]

service_factors:
  source: ROBA-DS catalogue, Table 2
  across: load_class
  cells: number
  columns:
      [              driver,   I,  II, III]
  rows:
    - [      electric_motor, 1.1, 1.4, 1.9]
    - [       water_turbine, 1.1, 1.4, 1.9]
    - [  piston_engine_4_up, 1.4, 1.7, 2.2]
    - [piston_engine_1_to_3, 1.7, 2.0, 2.5]
