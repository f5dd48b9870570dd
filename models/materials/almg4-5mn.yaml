name: AlMg4.5Mn0.4 aluminium (cutting force only)
source: >-
  AlMg4.5Mn0.4: Tabellenbuch Zerspantechnik 2015, page 210. The figures are second-hand, from a public
  transcription; the book was not seen. It gives no reference rake, so the rake has no effect.
law:
  type: kienzle
  kc11: 487          # published
  mc: 0.23           # published
  validity:
    chip_thickness: [0.03, 2]  # assumed
    rake: [-5, 15]  # assumed
    speed: [20, 3000]  # assumed
    note: They are turning constants
