name: 4 mm end mill on a helix, through carbon laminate on titanium
base: stack-drill
tool:
  type: end_mill
  diameter: 4 mm           # assumed
  teeth: 3                 # assumed
  corner_radius: 0.3       # assumed
  rake: 8                  # assumed
process:
  type: orbital
  hole_diameter: 6.35 mm   # assumed
  cutting_speed: 100       # assumed
  feed_per_tooth: 0.05     # assumed
  ramp_angle: 8            # assumed
