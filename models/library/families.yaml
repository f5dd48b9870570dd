# What the `metal` law needs beyond a maker's kc11 and mc. docs/validation.md gives the comparisons.
source: >-
  The angle of the resultant and the exponents are Cutforce's own, one set for each family of metals: fitted to
  Machinery's Handbook's drilling formulas and to public orthogonal tests where those cover it, and else assumed.
materials:
  - name: the steel family
    group: P
    hardness_range: [80, 800]      # assumed
    hardness_exponent: 0.5         # fitted: roughly, to the makers' classes that differ only in hardness
    hardens: true
    expected_error:
      cutting: 30 %                # fitted
      feed: 50 %                   # fitted
      basis: From a handbook's drilling formulas and public turning tests; no drilling was measured
    laws:
      metal:
        resultant_angle: 34        # fitted
        thin_chip_exponent: 0.03   # fitted
        speed_softening: 0.07      # fitted
  - name: the hardened family
    base: the steel family
    group: H
    hardness_range: [350, 800]     # assumed
    hardness_exponent: 1.12        # fitted to Sandvik Coromant's classes from 50 to 63 HRC
    expected_error: &uncompared
      cutting: 50 %                # assumed: publishers differ by up to half
      feed: 60 %                   # assumed
      basis: Assumed, since no comparison covers this family and publishers differ by up to half
    laws:
      metal: {resultant_angle: 40}  # assumed: as in the toughest family that was compared
  - name: the austenitic family
    group: M
    hardness_range: [120, 450]     # assumed
    hardness_exponent: 0.45        # fitted, as for steel
    expected_error: &handbook
      cutting: 30 %                # fitted
      feed: 50 %                   # assumed: as for steel, where turning tests widen it
      basis: From a handbook's drilling formulas alone; nothing was measured
    laws:
      metal: {resultant_angle: 40, thin_chip_exponent: 0.1, speed_softening: 0.08}  # fitted
  - name: the iron family
    group: K
    hardness_range: [100, 450]     # assumed
    hardness_exponent: 0.75        # fitted, as for steel
    expected_error: *handbook
    laws:
      metal: {resultant_angle: 34, thin_chip_exponent: 0.1, speed_softening: 0.08}  # fitted
  - name: the aluminium family
    group: N
    hardness_range: [15, 200]      # assumed
    hardness_exponent: 0.5         # fitted, as for steel
    expected_error: *handbook
    laws:
      metal: {resultant_angle: 30, thin_chip_exponent: 0.1, speed_softening: 0.04}  # fitted
  - name: the magnesium family
    base: the aluminium family
    expected_error: *uncompared
  - name: the brass family
    group: N
    hardness_range: [35, 420]      # assumed
    hardness_exponent: 0.5         # assumed: as for steel
    expected_error: *handbook
    laws:
      metal: {resultant_angle: 33, thin_chip_exponent: 0.1, speed_softening: 0.04}  # fitted
  - name: the copper family
    base: the brass family
    expected_error: *uncompared
  - name: the superalloy family
    group: S
    hardness_range: [120, 520]     # assumed
    hardness_exponent: 0.27        # fitted, as for steel
    expected_error: *uncompared
    laws:
      metal: {resultant_angle: 40, thin_chip_exponent: 0.1, speed_softening: 0.08}  # assumed: as for austenitic steel
  - name: the titanium family
    group: S
    hardness_range: [100, 480]     # assumed
    hardness_exponent: 0.15        # fitted: pure titanium against its alloys
    expected_error:
      cutting: 30 %                # fitted
      feed: 50 %                   # fitted
      basis: From a handbook's drilling formulas and public turning tests; no drilling was measured
    laws:
      metal: {resultant_angle: 38.5, thin_chip_exponent: 0.33, speed_softening: 0.07}  # fitted
