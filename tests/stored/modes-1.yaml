format: 1
source: The modes are fitted to response-5.mat.
dynamics:
  modes:
  - direction: y
    frequency: 600.0
    damping: 0.04
    stiffness: 20.0
  - direction: y
    frequency: 1500.0
    damping: 0.02
    stiffness: 8.0
