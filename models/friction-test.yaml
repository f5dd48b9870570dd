name: A friction test, for fitting Merchant's friction law
source: >-
  Stands in for a tribometer: with a fixed shear angle and this sliding ratio, the sliding speed is
  `process.cutting_speed`, and the output `edge.friction` is the friction coefficient.
tool: {type: turning_tool}
law:
  type: merchant
  tau0: 100                   # assumed: it has no effect on friction
  a1: 10                      # assumed
  a2: 0                       # assumed
  sliding_ratio: 5.671281820  # assumed: cot 10°
  friction: 0.3               # assumed: a value to start from
  friction_exponent: -0.3     # assumed: a value to start from
  friction_speed: 100 m/min   # assumed
process: {type: turning, cutting_speed: 100, feed: 0.1, depth: 1}  # assumed
