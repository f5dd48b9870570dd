name: 63 mm face mill with a 45° edge, centered on a bar of 42CrMo4
material: 42CrMo4
tool:
  type: face_mill
  diameter: 63 mm        # assumed
  teeth: 5               # assumed
  cutting_edge_angle: 45 # assumed
  corner_radius: 0.8     # assumed
  axial_rake: 15         # assumed
  radial_rake: -5        # assumed
process:
  type: milling
  cutting_speed: 200     # assumed
  feed_per_tooth: 0.2    # assumed
  axial_depth: 3         # assumed
  radial_depth: 45       # assumed
  direction: centered
machine:
  power: 11 kW           # assumed
  efficiency: 0.85       # assumed
  torque: 70             # assumed
