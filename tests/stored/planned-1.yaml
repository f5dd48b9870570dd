format: 1
source: 'The grade''s class and usual hardness are assumed, and its names are near equivalents; both were compiled by a language model, the names of steels partly from public cross-reference tables. For `oxley`, second-hand: Brar et al. 2009, of whose sets another has over twice this c. kc11, mc and hardness of the class: published by Sandvik Coromant; second-hand, from a public transcription. The angle of the resultant and the exponents are Cutforce''s own, one set for each family of metals: fitted to Machinery''s Handbook''s drilling formulas and to public orthogonal tests where those cover it, and else assumed. For `oxley`, second-hand: Jaspers and Dautzenberg 2002, with the thermal values of Lalwani et al. 2009.'
tool:
  type: twist_drill
  diameter: 8
  point_angle: 118
  helix_angle: 30
  web_thickness: 15.5 %
  chisel_edge_angle: 120.56
  flutes: 2
  lip_height_error: 0
  thinning:
    chisel_length: 3 %
    rake: 0
  margin:
    cutting_factor: 0.05
    thrust_factor: 0.1
process:
  type: drilling
  cutting_speed: 20
  feed: 0.2
  stages:
  - depth: 0
    feed: 0.2
    cutting_speed: 20
  - depth: 5.89
    feed: 0.103
    cutting_speed: 20
  - depth: 6.79
    feed: 0.0782
    cutting_speed: 20
  - depth: 11.52
    feed: 0.2
    cutting_speed: 20
workpiece:
  pilot_diameter: 0
  entry_angle: 0
  layers:
  - thickness: 6
    material: 7075-T6
    law:
      type: metal
  - thickness: 5
    material: C45
    law:
      type: metal
resolution:
  elements: 100
