name: 42CrMo4 (AISI 4140) steel
source: >-
  42CrMo4: Tabellenbuch Zerspantechnik 2015, pages 208, 209 and 211. The figures are second-hand, from a public
  transcription; the book was not seen.
law:
  type: kienzle
  kc11: 2500         # published
  mc: 0.26           # published
  kf11: 340          # published
  mf: 0.67           # published
  kp11: 270          # published
  mp: 0.48           # published
  reference_rake: 6  # published
  kc_rake: 1         # published
  validity:
    chip_thickness: [0.03, 2]  # assumed
    rake: [-10, 20]  # assumed
    speed: [20, 600]  # assumed
    note: They are turning constants
