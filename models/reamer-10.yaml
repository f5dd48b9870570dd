name: 10 mm machine reamer with an uneven pitch, in C45
material: C45
tool:
  type: reamer
  diameter: 10 mm        # assumed
  teeth: 6               # assumed
  chamfer_angle: 45      # assumed
  chamfer_length: 1      # assumed
  rake: 5                # assumed
  pitch_angles: [55, 60, 65, 55, 60, 65]  # assumed
process:
  type: drilling
  cutting_speed: 20      # assumed
  feed: 0.4              # assumed
workpiece:
  thickness: 15          # assumed
  pilot_diameter: 9.8    # assumed
