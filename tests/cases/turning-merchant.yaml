tool: {type: turning_tool, rake: 10, inclination: -15, cutting_edge_angle: 75}
law: {type: merchant, tau0: 400, pressure_factor: 0.15, friction: 0.5}
process: {type: turning, cutting_speed: 100, feed: 0.2, depth: 2}
