name: 16MnCr5 case-hardening steel
source: >-
  16MnCr5: Tabellenbuch Zerspantechnik 2015, pages 209 and 211. The figures are second-hand, from a public
  transcription; the book was not seen.
law:
  type: kienzle
  kc11: 2100         # published
  mc: 0.26           # published
  kf11: 390          # published
  mf: 0.7            # published
  kp11: 325          # published
  mp: 0.46           # published
  reference_rake: 6  # published
  kc_rake: 1         # published
  validity:
    chip_thickness: [0.03, 2]  # assumed
    rake: [-10, 20]  # assumed
    speed: [20, 600]  # assumed
    note: They are turning constants
