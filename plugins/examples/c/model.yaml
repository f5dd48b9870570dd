name: Rey's tool 2 with a 15 µm edge
base: orbital-rey-2
law:
  type: rounded_edge
  pressure: 2500 N/mm²  # assumed
  friction: 0.4         # assumed
  edge_radius: 15 µm    # assumed
  stagnation_angle: 35  # assumed
