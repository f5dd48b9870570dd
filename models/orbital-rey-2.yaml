name: Rey's tool 2 (flat end, one center tooth) in Ti6Al4V
base: orbital-rey-1
tool:
  end_edge_angle: 90  # published
