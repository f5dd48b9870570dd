name: NiCr20TiAl nickel alloy
source: >-
  NiCr20TiAl: Tabellenbuch Zerspantechnik 2015, pages 210 and 211. The figures are second-hand, from a public
  transcription; the book was not seen. It gives no reference rake, so the rake has no effect.
law:
  type: kienzle
  kc11: 2088         # published
  mc: 0.29           # published
  kf11: 340          # published
  mf: 0.7            # published
  kp11: 560          # published
  mp: 0.4            # published
  validity:
    chip_thickness: [0.03, 2]  # assumed
    rake: [-5, 15]  # assumed
    speed: [20, 600]  # assumed
    note: They are turning constants
