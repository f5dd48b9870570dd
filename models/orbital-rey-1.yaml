name: Rey's tool 1 (dished end, one center tooth) in Ti6Al4V
source: >-
  Orbital drilling as in Rey, Moussaoui, Senatore and Landon 2014, hal-01997698. They give no corner radius,
  inner radius or flute length.
tool:
  type: end_mill
  diameter: 9 mm           # published
  teeth: 3                 # published
  center_cutting_teeth: 1  # published
  end_edge_angle: 93       # published
  corner_radius: 0.5       # assumed
  inner_radius: 2          # fitted: chosen to meet the paper's peak radial forces
law: ti6al4v-rey
process:
  type: orbital
  hole_diameter: 11.1 mm   # published
  cutting_speed: 30 m/min  # published
  axial_feed: 0.013        # published
  tangential_feed: 0.12    # published
  direction: climb
workpiece:
  thickness: 19 mm         # published
