# yaml-language-server: $schema=cutforce.schema.json
name: My drill
source: All values are assumed, and near those of a carbide drill in C45. Put in your own.
tool:
  type: twist_drill
  diameter: 10 mm
  point_angle: 118
  helix_angle: 30
  web_thickness: 24 %
  chisel_edge_angle: 127
law:
  type: project_law  # plugins/project_law.rhai; or try `law: c45`
  kc11: 2000 N/mm²
  mc: 0.19
  kf11: 870 N/mm²
  mf: 0.41
process:
  type: drilling
  cutting_speed: 120 m/min
  feed: 0.2 mm/rev
workpiece:
  thickness: 20 mm
