tool: {type: end_mill, diameter: 18.1, teeth: 4, helix_angle: 30}
law: {type: linear, ktc: 447.88, kfc: 374.21, kac: 97, kte: 70.298, kfe: 12.603}
process: {type: milling, cutting_speed: 100, feed_per_tooth: 0.05, axial_depth: 5.08, radial_depth: 9.05, direction: conventional}
