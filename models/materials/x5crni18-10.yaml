name: X5CrNi18-10 (AISI 304) stainless steel (cutting force only)
source: >-
  X5CrNi18-10: Tabellenbuch Zerspantechnik 2015, page 210. The figures are second-hand, from a public
  transcription; the book was not seen.
law:
  type: kienzle
  kc11: 2350         # published
  mc: 0.21           # published
  reference_rake: 6  # published
  kc_rake: 1         # published
  validity:
    chip_thickness: [0.03, 2]  # assumed
    rake: [-10, 20]  # assumed
    speed: [20, 600]  # assumed
    note: They are turning constants
