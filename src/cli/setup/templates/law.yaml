name: 10 mm twist drill with the law my_law
source: The coefficients are assumed, and near those of C45 steel. Fit them to your own tests.
base: twist-drill-c45
law:
  type: my_law
  kc11: 2000 N/mm²
  mc: 0.19
  kf11: 870 N/mm²
  mf: 0.41
