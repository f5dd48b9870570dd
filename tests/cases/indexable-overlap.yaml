tool:
  type: indexable_drill
  inserts:
  - zone: peripheral
    angle: 0
    rake: 8
    profile:
    - [5.5, 0.65]
    - [11.4, 0.1]
    - [12, 0.7]
  - zone: central
    angle: 175
    rake: 8
    profile:
    - [0, 1.0]
    - [4.5, 0]
    - [7.5, 0.8]
law:
  type: rake_face
  zones:
    central: {kuc: 174.8, kvc: 1898.4, kue: 241.4, kve: 40.1}
    peripheral: {kuc: 681.5, kvc: 1845.4, kue: 187.0, kve: 81.8}
process: {type: drilling, cutting_speed: 200, feed: 0.15}
