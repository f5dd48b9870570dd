name: Rey's tool 3 (flat end, no center cut) in Ti6Al4V
base: orbital-rey-2
tool:
  center_cutting_teeth: 0  # published
  inner_radius: 0.8        # assumed: below the offset of 1.05 mm, or a core would be left
