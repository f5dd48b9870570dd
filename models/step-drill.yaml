name: Step drill for an M10 thread's core hole and chamfer, in C45
material: C45
tool:
  type: twist_drill
  diameter: 8.5 mm       # published: the usual drill for M10
  point: carbide
  steps:
    - {length: 25, diameter: 12, angle: 90}  # assumed
process:
  type: drilling
  cutting_speed: 80      # assumed
  feed: 0.2              # assumed
  depth: 26              # assumed: a chamfer 1 mm deep
