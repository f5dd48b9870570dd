name: Ti6Al4V titanium, one coefficient for thin chips (cutting force only)
source: >-
  Ti6Al4V: Rey, Moussaoui, Senatore and Landon 2014, hal-01997698, from the peak force of a slot at
  0.04 mm per tooth. Their law has no feed force.
law:
  type: linear
  ktc: 3500  # published
  validity:
    chip_thickness: [0, 0.1]  # assumed: it ignores that thicker chips take less for their area
    rake: [-10, 20]           # assumed
    note: They are from one slot test
