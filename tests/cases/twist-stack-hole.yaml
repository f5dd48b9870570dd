tool: {type: twist_drill, diameter: 10, point_angle: 118, helix_angle: 30, web_thickness: 2.4, chisel_edge_angle: 127}
law: {type: linear, ktc: 1900}
process: {type: drilling, cutting_speed: 120, feed: 0.2}
workpiece:
  pilot_diameter: 3.2
  layers:
  - thickness: 4
    law: {type: linear, ktc: 700}
  - {thickness: 6}
