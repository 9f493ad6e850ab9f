# Figures from the mayr operating manual B.9.6.EN: the elements and service factors of ROBA-ES.
# A dash stands where the catalogue prints no figure.

nominal_torques:
  source: ROBA-ES manual, Table 9
  across: element
  cells: Nm
  columns:
      [   size, shore_80a, shore_92a, shore_98a, shore_64d, shore_72d]
  rows:
    - [     14,         4,         8,        13,        16,         -]
    - [     19,         5,        10,        17,        21,        27]
    - [     24,        17,        35,        60,        75,        95]
    - [     28,        46,        95,       160,       200,       260]
    - [     38,        95,       190,       325,       405,       525]
    - [     42,       125,       265,       450,       560,       725]
    - [     48,       150,       310,       525,       655,       850]
    - [     55,       200,       410,       685,       825,         -]
    - [     65,       450,       900,      1040,      1250,         -]
    - [  14-32,         4,         8,        13,        16,         -]
    - [19-37.5,         4,         8,        14,        17,         -]
    - [  24-50,        12,        25,        43,        54,         -]

peak_torques:
  source: ROBA-ES manual, Table 9
  across: element
  cells: Nm
  columns:
      [   size, shore_80a, shore_92a, shore_98a, shore_64d, shore_72d]
  rows:
    - [     14,         8,        16,        26,        32,         -]
    - [     19,        10,        20,        34,        42,        54]
    - [     24,        34,        70,       120,       150,       190]
    - [     28,        92,       190,       320,       400,       520]
    - [     38,       190,       380,       650,       810,      1050]
    - [     42,       250,       530,       900,      1120,      1450]
    - [     48,       300,       620,      1050,      1310,      1700]
    - [     55,       400,       820,      1370,      1650,         -]
    - [     65,       900,      1800,      2080,      2500,         -]
    - [  14-32,         8,        16,        26,        32,         -]
    - [19-37.5,         8,        16,        28,        34,         -]
    - [  24-50,        24,        50,        86,       108,         -]

axial_misalignments:
  source: ROBA-ES manual, Table 10
  across: build
  cells: mm
  columns:
      [   size, single, double, sleeve]
  rows:
    - [     14,    1.0,    2.0,    2.0]
    - [     19,    1.2,    2.4,    2.4]
    - [     24,    1.4,    2.8,    2.8]
    - [     28,    1.5,    3.0,    3.0]
    - [     38,    1.8,    3.6,    3.6]
    - [     42,    2.0,    4.0,    4.0]
    - [     48,    2.1,    4.2,    4.2]
    - [     55,    2.2,    4.4,    4.4]
    - [     65,    2.6,    5.2,    5.2]
    - [  14-32,    1.0,      -,      -]
    - [19-37.5,    1.2,      -,      -]
    - [  24-50,    1.4,      -,      -]

radial_misalignments:
  source: ROBA-ES manual, Table 10
  keys: [build, size]
  across: element
  cells: mm
  columns:
      [ build,    size, shore_80a, shore_92a, shore_98a, shore_64d, shore_72d]
  rows:
    - [single,      14,      0.21,      0.15,      0.09,      0.06,         -]
    - [single,      19,      0.15,      0.10,      0.06,      0.04,      0.03]
    - [single,      24,      0.18,      0.14,      0.10,      0.07,      0.04]
    - [single,      28,      0.20,      0.15,      0.11,      0.08,      0.05]
    - [single,      38,      0.22,      0.17,      0.12,      0.09,      0.06]
    - [single,      42,      0.24,      0.19,      0.14,      0.10,      0.07]
    - [single,      48,      0.26,      0.21,      0.16,      0.11,      0.08]
    - [single,      55,      0.28,      0.24,      0.17,      0.12,         -]
    - [single,      65,       0.3,      0.25,      0.18,      0.13,         -]
    - [single,   14-32,      0.21,      0.15,      0.09,      0.06,         -]
    - [single, 19-37.5,      0.15,      0.10,      0.06,      0.04,         -]
    - [single,   24-50,      0.18,      0.14,      0.10,      0.07,         -]
    - [double,      14,      0.42,      0.30,      0.18,      0.12,         -]
    - [double,      19,      0.30,      0.20,      0.12,      0.08,      0.06]
    - [double,      24,      0.36,      0.28,      0.20,      0.14,      0.08]
    - [double,      28,      0.40,      0.30,      0.22,      0.16,      0.10]
    - [double,      38,      0.44,      0.34,      0.24,      0.18,      0.12]
    - [double,      42,      0.48,      0.38,      0.28,      0.20,      0.14]
    - [double,      48,      0.52,      0.42,      0.32,      0.22,      0.16]
    - [double,      55,      0.56,      0.48,      0.34,      0.24,         -]
    - [double,      65,      0.60,      0.50,      0.36,      0.26,         -]

# The same for every build; with two joints it holds for each side.
angular_misalignments:
  source: ROBA-ES manual, Table 10
  across: element
  cells: °
  columns:
      [   size, shore_80a, shore_92a, shore_98a, shore_64d, shore_72d]
  rows:
    - [     14,       1.1,       1.0,       0.9,       0.8,         -]
    - [     19,       1.1,       1.0,       0.9,       0.8,       0.7]
    - [     24,       1.1,       1.0,       0.9,       0.8,       0.7]
    - [     28,       1.3,       1.0,       0.9,       0.8,       0.7]
    - [     38,       1.3,       1.0,       0.9,       0.8,       0.7]
    - [     42,       1.3,       1.0,       0.9,       0.8,       0.7]
    - [     48,       1.3,       1.0,       0.9,       0.8,       0.7]
    - [     55,       1.3,       1.0,       0.9,       0.8,         -]
    - [     65,       1.3,       1.0,       0.9,       0.8,         -]
    - [  14-32,       1.1,       1.0,       0.9,       0.8,         -]
    - [19-37.5,       1.1,       1.0,       0.9,       0.8,         -]
    - [  24-50,       1.1,       1.0,       0.9,       0.8,         -]

static_stiffnesses:
  source: ROBA-ES manual, Table 11
  across: element
  cells: Nm/rad
  columns:
      [   size, shore_80a, shore_92a, shore_98a, shore_64d, shore_72d]
  rows:
    - [     14,        50,        80,       120,       230,         -]
    - [     19,       350,       820,       900,      1400,      2100]
    - [     24,       820,      2300,      3700,      4500,      7200]
    - [     28,      1300,      3800,      4200,      7000,     12500]
    - [     38,      2000,      5600,      7400,      9000,     25000]
    - [     42,      3500,      9800,     13800,     15000,     45000]
    - [     48,      4300,     12000,     15100,     28500,     62000]
    - [     55,      5100,     14200,     20500,     56300,         -]
    - [     65,      6800,     19100,     32800,     90200,         -]
    - [  14-32,        50,        80,       120,       230,         -]
    - [19-37.5,       280,       660,       720,      1120,         -]
    - [  24-50,       600,      1700,      2700,      3300,         -]

dynamic_stiffnesses:
  source: ROBA-ES manual, Table 11
  across: element
  cells: Nm/rad
  columns:
      [   size, shore_80a, shore_92a, shore_98a, shore_64d, shore_72d]
  rows:
    - [     14,       120,       240,       300,       730,         -]
    - [     19,      1050,      1800,      2200,      4200,      3200]
    - [     24,      1300,      4800,      7600,     10800,     10500]
    - [     28,      2200,      6800,     10100,     17200,     23000]
    - [     38,      3400,     11900,     19900,     30500,     45000]
    - [     42,      5950,     20500,     31100,     64900,     80000]
    - [     48,      7300,     22800,     44900,    102800,    110000]
    - [     55,      8300,     25800,     48200,    117400,         -]
    - [     65,     11500,     36200,     67400,    164000,         -]
    - [  14-32,       120,       240,       300,       730,         -]
    - [19-37.5,       840,      1440,      1760,      3360,         -]
    - [  24-50,      1000,      3600,      5700,      8100,         -]

sleeve_stiffnesses:
  source: ROBA-ES manual, Table 11
  columns: [size, stiffness in 10^6 Nm mm/rad]
  rows:
    - [14,   0.65]
    - [19,   2.18]
    - [24,   6.26]
    - [28,  11.15]
    - [38,  18.11]
    - [42, 109.66]
    - [48, 254.50]
    - [55, 421.75]
    - [65, 555.18]

radial_stiffnesses:
  source: ROBA-ES manual, Table 12
  across: element
  cells: N/mm
  columns:
      [   size, shore_80a, shore_92a, shore_98a, shore_64d, shore_72d]
  rows:
    - [     14,       180,       300,       470,       960,         -]
    - [     19,       700,      1200,      2100,      2700,      4100]
    - [     24,       800,      1900,      2800,      4200,      7100]
    - [     28,       950,      2100,      3500,      4900,      9200]
    - [     38,      1300,      2900,      4800,      5600,     12000]
    - [     42,      3400,      4100,      5400,      6900,     16000]
    - [     48,      3750,      4500,      6200,      8200,     18000]
    - [     55,      4730,      5680,      8200,     22500,         -]
    - [     65,      6360,      7640,     13120,     36000,         -]
    - [  14-32,       180,       300,       470,       960,         -]
    - [19-37.5,       560,       960,      1680,      2160,         -]
    - [  24-50,       600,      1500,      2100,      3200,         -]

# min and max are the permanent temperatures.
temperatures:
  source: ROBA-ES manual, Table 13
  columns: [element, min in °C, max in °C, brief_min in °C, brief_max in °C]
  rows:
    - [shore_80a, -50,  80, -60, 120]
    - [shore_92a, -40,  90, -50, 120]
    - [shore_98a, -30,  90, -40, 120]
    - [shore_64d, -30, 100, -40, 140]
    - [shore_72d, -20, 110, -20, 150]

distances:
  source: ROBA-ES manual, Table 14
  columns: [size, distance in mm]
  rows:
    # Table 14 does not list these three sizes of the steel design.
    - [14-32, -]
    - [19-37.5, -]
    - [24-50, -]
    - [14, 13]
    - [19, 16]
    - [24, 18]
    - [28, 20]
    - [38, 24]
    - [42, 26]
    - [48, 28]
    - [55, 30]
    - [65, 35]

# The two points of the diagram that the text gives.
critical_speeds:
  source: ROBA-ES manual, examples to Fig. 18
  columns: [size, length in mm, speed in rpm]
  rows:
    - [24, 1500, 2000]
    - [48, 2375, 1500]

# A factor holds up to its number of starts an hour.
start_factors:
  source: ROBA-ES manual, service factor Sz
  columns: [starts in number, factor in number]
  rows:
    - [   0,   1]
    - [ 100,   1]
    - [ 200, 1.2]
    - [ 400, 1.4]
    - [ 800, 1.6]
    - [1000, 1.8]

temperature_factors:
  source: ROBA-ES manual, service factor Sδ
  columns: [temperature in °C, factor in number]
  rows:
    - [-30,   1]
    - [ 30,   1]
    - [ 60, 1.5]
    - [ 90,   2]
    - [110, 2.5]

impact_factors:
  source: ROBA-ES manual, service factors SA and SL
  columns: [impacts, factor in number]
  rows:
    - [light,  1.2]
    - [medium, 1.6]
    - [heavy,  2.0]

atex_ambient:
  source: ROBA-ES manual, Classification of Areas Where There is a Danger of Explosion
  columns: [temperature_class, min in °C, max in °C]
  rows:
    - [T4, -30, 80]
    - [T5, -30, 60]
    - [T6, -30, 45]
