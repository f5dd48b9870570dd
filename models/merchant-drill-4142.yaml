name: 10 mm drill with straight lips in AISI 4142, by Merchant's model
source: >-
  The steel and the span of friction are Naisson's, who quotes that span for cutting speeds; here it is
  applied to sliding speeds, which are a third of the chip's since much of the contact sticks.
  The paper's coefficients and dimensions were not available, so those are
  assumed. The chisel is a wedge indentation, which the paper leaves as future work.
tool:
  type: twist_drill
  diameter: 10 mm           # assumed
  point_angle: 118          # assumed
  helix_angle: 30           # assumed
  web_thickness: 24 %       # assumed
  chisel_edge_angle: 127    # assumed
law:
  type: merchant
  tau0: 600 N/mm²           # assumed
  pressure_factor: 0.1      # assumed
  a1: 40                    # assumed
  a2: 0.5                   # assumed: Merchant's own slope
  friction: 0.26            # fitted to the published 0.6 at 10 m/min and 0.2 at 200 m/min
  friction_speed: 100       # assumed: any speed would serve
  friction_exponent: -0.37  # fitted to the same two points
  friction_min: 0.2         # published
  friction_max: 0.6         # published
  sliding_ratio: 0.33       # fitted: chosen so that forces fall slightly with speed, as the paper has them
  chip_flow: 0.9            # assumed
  kte: 30 N/mm              # assumed ploughing
  kfe: 70 N/mm              # fitted: chosen to meet the center's share of thrust
  zones:
    chisel:
      type: indentation
      shear_strength: 600   # assumed: the same as tau0
process:
  type: drilling
  cutting_speed: 80 m/min   # assumed
  feed: 0.2 mm/rev          # assumed
workpiece:
  thickness: 20 mm          # assumed
