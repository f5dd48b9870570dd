tool: {type: twist_drill, diameter: 10, point_angle: 118, helix_angle: 30, web_thickness: 2.4, chisel_edge_angle: 127}
law: {type: merchant, tau0: 600, pressure_factor: 0.1, a1: 40, a2: 0.5, friction: 0.26, friction_speed: 100, friction_exponent: -0.37,
  friction_min: 0.2, friction_max: 0.6, chip_flow: 0.9}
process: {type: drilling, cutting_speed: 120, feed: 0.2}
workpiece: {pilot_diameter: 3.2}
