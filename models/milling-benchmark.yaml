name: The milling benchmark, with one mode, at 5 % immersion
source: >-
  The mode, the coefficients and the two straight teeth are those of Insperger and Stépán's benchmark.
  With a linear law, stability depends on neither diameter nor feed.
tool:
  type: end_mill
  diameter: 12.7         # assumed
  teeth: 2               # published
law:
  type: linear
  ktc: 600               # published
  kfc: 200               # published
process:
  type: milling
  spindle_speed: 12500   # assumed
  feed_per_tooth: 0.1    # assumed
  axial_depth: 1         # assumed
  radial_depth: 0.635    # published, as 5 % of the diameter
dynamics:
  modes:
    - direction: x
      frequency: 922     # published
      damping: 0.011     # published
      mass: 0.03993      # published
