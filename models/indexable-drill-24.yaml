name: 24 mm indexable drill in SS 2244 steel
source: >-
  The coefficients are table 3 of Parsian, Magnevall, Beno and Eynian 2014, for a CoroDrill 880. Their text
  does not give the inserts' geometry, so that is assumed, and the side force depends much on it.
tool:
  type: indexable_drill
  inserts:
    - zone: peripheral
      angle: 0              # assumed
      rake: 8               # assumed
      profile: [[5.5, 0.65], [11.4, 0.1], [12, 0.7]]  # assumed, but for the published diameter
    - zone: central
      angle: 175            # assumed
      rake: 8               # assumed
      profile: [[0, 1.0], [4.5, 0], [7.5, 0.8]]  # assumed
law:
  type: rake_face
  validity:
    rake: [3, 13]                 # assumed: near the inserts' own, with which they were identified
    chip_thickness: [0.03, 0.45]  # assumed: a third of the tests' least feed, to three times their greatest
    note: They were identified on one drill
  zones:
    central: {kuc: 174.8, kvc: 1898.4, kue: 241.4, kve: 40.1}     # published
    peripheral: {kuc: 681.5, kvc: 1845.4, kue: 187.0, kve: 81.8}  # published
process:
  type: drilling
  cutting_speed: 200 m/min  # published
  feed: 0.15 mm/rev         # published
workpiece:
  thickness: 30 mm          # assumed
