name: 24 mm indexable drill on a long body, in SS 2244 steel
source: >-
  The coefficients are table 3 of Parsian, Magnevall, Beno and Eynian 2014. The inserts' geometry and the
  modes are assumed: two of bending, which turn with the drill, and one in which it lengthens as it untwists.
base: indexable-drill-24
dynamics:
  frame: tool
  modes:
    - {direction: x, frequency: 620, damping: 0.03, stiffness: 5}     # assumed
    - {direction: y, frequency: 780, damping: 0.03, stiffness: 8}     # assumed
    - {direction: z, frequency: 3100, damping: 0.015, stiffness: 4000, twist: -40}  # assumed
