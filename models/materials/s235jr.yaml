name: S235JR structural steel (cutting force only)
source: >-
  S235JR: Tabellenbuch Zerspantechnik 2015, page 209. The figures are second-hand, from a public
  transcription; the book was not seen.
law:
  type: kienzle
  kc11: 1780         # published
  mc: 0.17           # published
  reference_rake: 6  # published
  kc_rake: 1         # published
  validity:
    chip_thickness: [0.03, 2]  # assumed
    rake: [-10, 20]  # assumed
    speed: [20, 600]  # assumed
    note: They are turning constants
