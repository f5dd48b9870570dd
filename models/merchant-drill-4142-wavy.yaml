name: 10 mm drill with wavy lips in AISI 4142, by Merchant's model
source: >-
  The drill `merchant-drill-4142` with a wavy edge like that of Naisson's tool 1. The edge is assumed: its
  inclination swings about the straight lip's, which is 25° at radius 2.4 and 12° at the corner.
base: merchant-drill-4142
tool:
  type: edge_table
  flutes: 2                        # published
  angles:
    # radius, kappa, rake, inclination, zone
    - [0.0, 90, -53, 0, chisel]    # assumed
    - [1.5, 90, -53, 0, lip]       # assumed
    - [1.5, 45, -24, 35]           # assumed
    - [2.0, 53, -8, 38]            # assumed
    - [2.6, 56, 4, 30]             # assumed
    - [3.2, 57, 12, 14]            # assumed
    - [3.8, 58, 20, 0]             # assumed
    - [4.4, 58, 26, 4]             # assumed
    - [5.0, 58, 29, 20]            # assumed
