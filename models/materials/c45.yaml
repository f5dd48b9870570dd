name: C45 (AISI 1045) steel, fitted to turning tests
source: >-
  C45: fitted by least squares to the 27 turning tests in table 3 of Borsos et al. 2017,
  doi 10.3311/PPme.9283 (CC BY), without the tool's 0.8 mm nose. They span h = 0.09 to 0.355 mm and
  50 to 201 m/min.
law:
  type: kienzle
  kc11: 1900.6       # fitted
  mc: 0.1884         # fitted
  kf11: 872.5        # fitted
  mf: 0.4139         # fitted
  reference_rake: 6  # published: the rake of the tests
  kc_rake: 1         # published: Tabellenbuch Zerspantechnik 2015, second-hand
  validity:
    chip_thickness: [0.03, 0.7]  # assumed
    rake: [-10, 20]  # assumed
    speed: [20, 600]  # assumed
    note: They are turning constants
