name: C45E steel, from the handbook
source: >-
  C45E: Tabellenbuch Zerspantechnik 2015, page 211. The figures are second-hand, from a public
  transcription; the book was not seen.
law:
  type: kienzle
  kc11: 2200         # published
  mc: 0.14           # published
  kf11: 370          # published
  mf: 0.73           # published
  kp11: 310          # published
  mp: 0.43           # published
  reference_rake: 6  # published
  kc_rake: 1         # published
  validity:
    chip_thickness: [0.03, 2]  # assumed
    rake: [-10, 20]  # assumed
    speed: [20, 600]  # assumed
    note: They are turning constants
