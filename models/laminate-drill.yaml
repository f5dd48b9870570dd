name: 6.35 mm drill through carbon laminate, slowed before the exit
source: >-
  kc11 and mc are Walter's for fibre-reinforced plastics at large. The feed force, stiffness and toughness are
  assumed: measure your own.
tool:
  type: twist_drill
  diameter: 6.35 mm        # assumed
  point: carbide
law:
  type: kienzle
  kc11: 300                # published
  mc: 0.3                  # published
  kf11: 150                # assumed
  mf: 0.3                  # assumed
process:
  type: drilling
  cutting_speed: 100       # assumed
  feed: 0.12               # assumed
  stages:
    - {depth: 7.5, feed: 0.02}  # assumed
workpiece:
  thickness: 8             # assumed
  laminate:
    plies: [0, 45, -45, 90]  # assumed
    ply_thickness: 0.125     # assumed
    modulus: 138 GPa         # assumed
    toughness: 260 J/m²      # assumed
