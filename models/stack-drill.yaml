name: 6.35 mm drill through carbon laminate on titanium
source: >-
  The laminate's kc11 and mc are Walter's for fibre-reinforced plastics at large. Its feed force is assumed:
  measure your own.
tool:
  type: twist_drill
  diameter: 6.35 mm        # assumed
  point: carbide
process:
  type: drilling
  cutting_speed: 100       # assumed
  feed: 0.12               # assumed
workpiece:
  layers:
    - name: carbon
      thickness: 8         # assumed
      law:
        type: kienzle
        kc11: 300          # published
        mc: 0.3            # published
        kf11: 150          # assumed
        mf: 0.3            # assumed
    - name: titanium
      thickness: 4         # assumed
      material: Ti6Al4V
      cutting_speed: 25    # assumed
