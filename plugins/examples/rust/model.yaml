name: A worn 10 mm twist drill
base: twist-drill-c45
law:
  type: flank_wear
  ktc: 2900            # assumed
  kfc: 2200            # assumed
  land_pressure: 1000  # assumed
  land_friction: 0.4   # assumed
  wear: 0.2 mm         # assumed
  wear_speed: 120      # the speed at the drill's corner
  wear_exponent: 1     # assumed
