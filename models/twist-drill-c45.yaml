name: 10 mm carbide twist drill in C45
source: >-
  The drill and the speeds are those of Boeira and others, who give no coefficients. The feed force's
  corrections were chosen to meet the shares of thrust that they quote and a catalogue's thrust; that is
  calibration, not validation.
tool:
  type: twist_drill
  diameter: 10 mm           # published
  point_angle: 118          # published
  helix_angle: 30           # published
  web_thickness: 24 %       # assumed: gives the paper's chisel of about 3 mm
  chisel_edge_angle: 127    # assumed
  margin:
    cutting_factor: 0.03    # assumed
    thrust_factor: 0.08     # assumed
law:
  base: c45
  kf_rake: 2.5              # assumed
  kf_inclination: -2        # fitted: chosen to meet the lips' share of thrust
  validity:
    rake: [-65, 40]         # assumed: the corrections were chosen on a drill
    speed: [0, 400]         # assumed, likewise
    note: They were tuned on one drill
  zones:
    chisel:
      kf_rake: 4            # fitted: chosen to meet the chisel's share of thrust
process:
  type: drilling
  cutting_speed: 120 m/min  # published
  feed: 0.2 mm/rev          # published: within the paper's 0.1 to 0.25
workpiece:
  thickness: 20 mm          # assumed
