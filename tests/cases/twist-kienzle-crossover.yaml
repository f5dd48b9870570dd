tool: {type: twist_drill, diameter: 10, point_angle: 118, helix_angle: 30, web_thickness: 2.4, chisel_edge_angle: 127}
law: {type: kienzle, kc11: 1900, mc: 0.2, kf11: 750, mf: 0.45, reference_rake: 6, kc_rake: 1, kf_rake: 2.5, kc_inclination: 0.5,
  kf_inclination: -1, mc_rake: -0.2, mc_inclination: 0.1, inclination: crossover, feed_direction: axial}
process: {type: drilling, cutting_speed: 120, feed: 0.2}
workpiece: {pilot_diameter: 3.2}
