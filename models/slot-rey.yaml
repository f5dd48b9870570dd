name: Rey's slot test in Ti6Al4V
source: >-
  The slot from which Rey, Moussaoui, Senatore and Landon 2014 take their coefficient: a peak force of
  105 N on a chip of 0.03 mm². The corner is taken as sharp, as their arithmetic has it.
tool:
  type: end_mill
  diameter: 9 mm           # published
  teeth: 3                 # published
law: ti6al4v-rey
process:
  type: milling
  cutting_speed: 30 m/min  # published
  feed_per_tooth: 0.04     # published
  axial_depth: 0.75 mm     # published
