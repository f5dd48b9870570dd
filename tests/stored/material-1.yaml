format: 1
name: material-1
base: 42CrMo4
hardness: 240
source: 'Fitted to tests.csv: law.kc11, law.resultant_angle. The other values: The grade''s class and usual hardness are assumed, and its names are near equivalents; both were compiled by a language model, the names of steels partly from public cross-reference tables. For `oxley`, second-hand: Ming and Pantalé 2018, doi 10.1051/meca/2018021, whose yield stress is that of the tempered steel. kc11, mc and hardness of the class: published by Sandvik Coromant; second-hand, from a public transcription. The angle of the resultant and the exponents are Cutforce''s own, one set for each family of metals: fitted to Machinery''s Handbook''s drilling formulas and to public orthogonal tests where those cover it, and else assumed.'
laws:
  metal:
    kc11: 2057.1846587858154
    mc: 0.25
    resultant_angle: 29.42746918080552
    thin_chip_exponent: 0.03
    speed_softening: 0.07
    validity:
      chip_thickness:
      - 0.0308
      - 0.3
      diameter:
      - 10
      - 40
      note: They were fitted to tests.csv
