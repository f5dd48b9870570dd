source: Which class stands for the whole group or kind is assumed.
materials:
  - {names: [P, ISO P, group P, steel, carbon steel], base: sandvik P1.2.Z.AN}  # assumed
  - {names: [mild steel, low-carbon steel, structural steel], base: sandvik P1.1.Z.AN}  # assumed
  - {names: [alloy steel, low-alloy steel], base: sandvik P2.2.Z.AN}  # assumed
  - {names: [tool steel], base: sandvik P3.0.Z.AN}  # assumed
  - {names: [M, ISO M, group M, stainless, stainless steel, inox], base: sandvik M1.0.Z.AQ}  # assumed
  - {names: [duplex], base: sandvik M3.2.Z.AQ}  # assumed
  - {names: [K, ISO K, group K, cast iron, grey iron, gray iron, grey cast iron, gray cast iron], base: sandvik K2.2.C.UT}  # assumed
  - {names: [ductile iron, nodular iron], base: sandvik K3.2.C.UT}  # assumed
  - {names: [N, ISO N, group N, aluminium, aluminum], base: sandvik N1.2.Z.AG}  # assumed
  - {names: [cast aluminium, cast aluminum], base: sandvik N1.3.C.UT}  # assumed
  - {names: [brass], base: sandvik N3.3.U.UT}  # assumed
  - {names: [bronze], base: sandvik N3.1.U.UT}  # assumed
  - {names: [S, ISO S, group S, superalloy, nickel alloy], base: sandvik S2.0.Z.AG}  # assumed
  - {names: [titanium, titanium alloy], base: sandvik S4.3.Z.AN}  # assumed
  - {names: [H, ISO H, group H, hardened, hardened steel], base: sandvik H1.2.Z.HA}  # assumed
