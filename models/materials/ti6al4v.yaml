name: Ti6Al4V titanium (cutting force only)
source: >-
  TiAl6V4: Tabellenbuch Zerspantechnik 2015, page 210. The figures are second-hand, from a public
  transcription; the book was not seen. It gives no reference rake, so the rake has no effect.
law:
  type: kienzle
  kc11: 1370         # published
  mc: 0.21           # published
  validity:
    chip_thickness: [0.03, 2]  # assumed
    rake: [-5, 15]  # assumed
    speed: [20, 600]  # assumed
    note: They are turning constants
