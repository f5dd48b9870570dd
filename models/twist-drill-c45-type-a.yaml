name: 10 mm carbide twist drill in C45, thinned to type A
source: >-
  The drill `twist-drill-c45` with a shortened chisel. Boeira and others test such a point, but their text
  does not give its shape.
base: twist-drill-c45
tool:
  thinning:
    chisel_length: 1 mm  # assumed: a tenth of the diameter
    rake: -15            # assumed
