source: >-
  kc11 and mc of the class: published by Walter; second-hand, from a public transcription. Its hardness is assumed,
  for steels from the middle of the published span of strength.
materials:
  - {names: [walter P1, walter P6], kind: soft steel, base: the steel family, hardness: 550 MPa, laws: {metal: {kc11: 1500, mc: 0.21}}}  # published; the hardness is assumed
  - {names: [walter P2, walter P3, walter P4, walter P7, walter P14], kind: carbon or low-alloy steel, base: the steel family, hardness: 650 MPa, laws: {metal: {kc11: 1700, mc: 0.25}}}  # published; the hardness is assumed
  - {names: [walter P5, walter P8, walter P11, walter P12], kind: lightly tempered alloy steel, base: the steel family, hardness: 925 MPa, laws: {metal: {kc11: 2000, mc: 0.25}}}  # published; the hardness is assumed
  - {names: [walter P15], kind: tempered chromium stainless steel, base: the steel family, hardness: 1100 MPa, laws: {metal: {kc11: 2200, mc: 0.25}}}  # published; the hardness is assumed
  - {names: [walter P9], kind: tempered alloy steel, base: the steel family, hardness: 1250 MPa, laws: {metal: {kc11: 2500, mc: 0.25}}}  # published; the hardness is assumed
  - {names: [walter P10, walter P13], kind: high-strength alloy steel, base: the steel family, hardness: 1400 MPa, laws: {metal: {kc11: 3000, mc: 0.25}}}  # published; the hardness is assumed
  - {names: [walter M1], kind: austenitic stainless steel, base: the austenitic family, hardness: 200, laws: {metal: {kc11: 1800, mc: 0.21}}}  # published; the hardness is assumed
  - {names: [walter M2], kind: aged austenitic stainless steel, base: the austenitic family, hardness: 300, laws: {metal: {kc11: 2400, mc: 0.21}}}  # published; the hardness is assumed
  - {names: [walter M3], kind: duplex stainless steel, base: the austenitic family, hardness: 230, laws: {metal: {kc11: 2000, mc: 0.21}}}  # published; the hardness is assumed
  - {names: [walter K1, walter K3, walter K7], kind: soft cast iron, base: the iron family, hardness: 180, laws: {metal: {kc11: 800, mc: 0.28}}}  # published; the hardness is assumed
  - {names: [walter K2, walter K5], kind: soft ductile or strong malleable iron, base: the iron family, hardness: 200, laws: {metal: {kc11: 950, mc: 0.28}}}  # published; the hardness is assumed
  - {names: [walter K4], kind: strong grey iron, base: the iron family, hardness: 245, laws: {metal: {kc11: 1200, mc: 0.28}}}  # published; the hardness is assumed
  - {names: [walter K6], kind: strong ductile iron, base: the iron family, hardness: 265, laws: {metal: {kc11: 1400, mc: 0.28}}}  # published; the hardness is assumed
  - {names: [walter N1], kind: soft wrought aluminium, base: the aluminium family, hardness: 45, laws: {metal: {kc11: 350, mc: 0.25}}}  # published; the hardness is assumed
  - {names: [walter N2], kind: aged wrought aluminium, base: the aluminium family, hardness: 100, laws: {metal: {kc11: 600, mc: 0.25}}}  # published; the hardness is assumed
  - {names: [walter N3], kind: cast aluminium, base: the aluminium family, hardness: 75, laws: {metal: {kc11: 600, mc: 0.25}}}  # published; the hardness is assumed
  - {names: [walter N4, walter N5], kind: aged or hypereutectic cast aluminium, base: the aluminium family, hardness: 110, laws: {metal: {kc11: 700, mc: 0.25}}}  # published; the hardness is assumed
  - {names: [walter N7, walter N8, walter N9], kind: copper or soft copper alloy, base: the copper family, hardness: 100, laws: {metal: {kc11: 550, mc: 0.25}}}  # published; the hardness is assumed
  - {names: [walter N10], kind: strong copper alloy, base: the copper family, hardness: 300, laws: {metal: {kc11: 1000, mc: 0.25}}}  # published; the hardness is assumed
  - {names: [walter S1], kind: annealed iron superalloy, base: the superalloy family, hardness: 200, laws: {metal: {kc11: 2400, mc: 0.25}}}  # published; the hardness is assumed
  - {names: [walter S2], kind: aged iron superalloy, base: the superalloy family, hardness: 280, laws: {metal: {kc11: 2500, mc: 0.25}}}  # published; the hardness is assumed
  - {names: [walter S3], kind: annealed nickel or cobalt superalloy, base: the superalloy family, hardness: 250, laws: {metal: {kc11: 2800, mc: 0.25}}}  # published; the hardness is assumed
  - {names: [walter S4], kind: aged nickel or cobalt superalloy, base: the superalloy family, hardness: 350, laws: {metal: {kc11: 2900, mc: 0.25}}}  # published; the hardness is assumed
  - {names: [walter S5], kind: cast nickel or cobalt superalloy, base: the superalloy family, hardness: 320, laws: {metal: {kc11: 3000, mc: 0.25}}}  # published; the hardness is assumed
  - {names: [walter S6], kind: pure titanium, base: the titanium family, hardness: 200, laws: {metal: {kc11: 1300, mc: 0.25}}}  # published; the hardness is assumed
  - {names: [walter S7, walter S8], kind: titanium alloy, base: the titanium family, hardness: 350, laws: {metal: {kc11: 1500, mc: 0.25}}}  # published; the hardness is assumed
  - {names: [walter H1], kind: hardened steel, base: the hardened family, hardness: 49 HRC, laws: {metal: {kc11: 3000, mc: 0.25}}}  # published; the hardness is assumed
  - {names: [walter H2], kind: hardened steel, base: the hardened family, hardness: 55 HRC, laws: {metal: {kc11: 3700, mc: 0.25}}}  # published; the hardness is assumed
  - {names: [walter H3], kind: hardened steel, base: the hardened family, hardness: 60 HRC, laws: {metal: {kc11: 4300, mc: 0.25}}}  # published; the hardness is assumed
  - {names: [walter H4], kind: hardened iron, base: the hardened family, hardness: 55 HRC, laws: {metal: {kc11: 3500, mc: 0.25}}}  # published; the hardness is assumed
