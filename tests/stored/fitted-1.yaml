format: 1
tool:
  type: turning_tool
  rake: 6
  inclination: 0
  cutting_edge_angle: 90
  nose_radius: 0
  edge_length: 100
law:
  type: linear
  ktc: 1999.9999999999093
  kte: 50.000000000007596
  kfc: 0
  kfe: 0
  kac: 0
  kae: 0
process:
  type: turning
  cutting_speed: 100
  feed: 0.2
  depth: 1
workpiece:
  pilot_diameter: 0
  entry_angle: 0
resolution:
  elements: 100
source: 'Fitted to synthetic.csv: law.ktc, law.kte.'
calibration:
  tests: synthetic.csv
  loss: absolute
  method: direct
  parameters:
    law.ktc:
      value: 1999.9999999999093
      std_error: 11.547005384975975
      ci95:
      - 1963.2522753754015
      - 2036.747724624417
      start: 500.0
      unit: N/mm²
    law.kte:
      value: 50.000000000007596
      std_error: 3.8297084312260314
      ci95:
      - 37.81215855273846
      - 62.18784144727673
      start: 0.0
      unit: N/mm
  covariance:
  - - 133.33333336066417
    - -40.000000007162505
  - - -40.000000007162505
    - 14.66666666820375
  outputs:
    cutting_n:
      tests: 5
      r_squared: 0.9999000099990001
      rms_error: 2.8284271247467285
      leave_one_out_error: 4.802210375473163
  ranges:
    process.feed:
    - 0.1
    - 0.5
    uncut_chip_thickness_mm:
    - 0.1
    - 0.5
    process.cutting_speed_m_per_min:
    - 100.0
    - 100.0
  data:
  - test: 1
    process.feed: 0.1
    output: cutting_n
    measured: 252
    predicted: 249.99999999999903
  - test: 2
    process.feed: 0.2
    output: cutting_n
    measured: 446
    predicted: 449.99999999998903
  - test: 3
    process.feed: 0.3
    output: cutting_n
    measured: 650
    predicted: 649.999999999981
  - test: 4
    process.feed: 0.4
    output: cutting_n
    measured: 854
    predicted: 849.9999999999703
  - test: 5
    process.feed: 0.5
    output: cutting_n
    measured: 1048
    predicted: 1049.9999999999654
