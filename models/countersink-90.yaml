name: 90° countersink for an M6 screw, in 6061-T6
material: 6061-T6
tool:
  type: countersink
  diameter: 16.5 mm      # assumed
  tip_diameter: 3.2      # assumed
  angle: 90              # assumed
  teeth: 3               # assumed
  rake: 10               # assumed
process:
  type: drilling
  cutting_speed: 40      # assumed
  feed: 0.18             # assumed
  depth: 4.7             # assumed: 12.6 mm wide at the face
workpiece:
  thickness: 10          # assumed
  pilot_diameter: 6.6    # assumed
