name: 16 mm end mill with four teeth, at half immersion in 7075
source: The modes are assumed. Put a hammer test in their place.
material: 7075
tool:
  type: end_mill
  diameter: 16           # assumed
  teeth: 4               # assumed
  helix_angle: 30        # assumed
  rake: 10               # assumed
  flute_length: 32       # assumed
process:
  type: milling
  spindle_speed: 9000    # assumed
  feed_per_tooth: 0.08   # assumed
  axial_depth: 0.5       # assumed
  radial_depth: 8        # assumed
dynamics:
  modes:
    - {direction: x, frequency: 950, damping: 0.03, stiffness: 15}  # assumed
    - {direction: y, frequency: 970, damping: 0.03, stiffness: 16}  # assumed
