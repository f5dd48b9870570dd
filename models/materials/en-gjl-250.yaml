name: EN-GJL-250 grey cast iron
source: >-
  EN-GJL-250: Tabellenbuch Zerspantechnik 2015, pages 210 and 211. The figures are second-hand, from a public
  transcription; the book was not seen.
law:
  type: kienzle
  kc11: 1160         # published
  mc: 0.26           # published
  kf11: 250          # published
  mf: 0.7            # published
  kp11: 190          # published
  mp: 0.46           # published
  reference_rake: 2  # published
  kc_rake: 1         # published
  validity:
    chip_thickness: [0.03, 2]  # assumed
    rake: [-10, 20]  # assumed
    speed: [20, 600]  # assumed
    note: They are turning constants
