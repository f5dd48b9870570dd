tool: {type: end_mill, diameter: 9, teeth: 3, center_cutting_teeth: 3, inner_radius: 2.0, corner_radius: 0.5, end_edge_angle: 90}
law: {type: linear, ktc: 3500}
process: {type: orbital, hole_diameter: 11.1, cutting_speed: 30, axial_feed: 0.013, tangential_feed: 0.12, direction: climb}
