source: >-
  The grade's class and usual hardness are assumed, and its names are near equivalents; both were compiled by a
  language model, the names of steels partly from public cross-reference tables.
materials:
  # P: steels
  - {names: [S235JR, S235, S235J2, S235J0, St37, St37-2, 1.0038, 1.0037, A36, SS400, Q235, Q235A, Q235B, Ст3, Ст3сп, Ст3пс, St3, HRS, hot-rolled steel], kind: structural steel, base: sandvik P1.1.Z.AN}  # assumed
  - {names: [S275JR, S275, St44-2, 1.0044, 43A], kind: structural steel, base: sandvik P1.1.Z.AN, hardness: 140}  # assumed
  - {names: [S355J2, S355, S355JR, S355J0, S355J2G3, St52, St52-3, 1.0570, 1.0577, 1.0045, A572, SM490, Q345, Q355, A572-50, A572 grade 50, A992, A516, A516-70, Q345B, Q355B, 16Mn, 09Г2С, 09G2S], kind: structural steel, base: sandvik P1.1.Z.AN, hardness: 165}  # assumed
  - {names: [S690QL, S690, S700MC, A514, Weldox 700, Strenx 700], kind: quenched and tempered structural steel, base: sandvik P2.2.Z.AN, hardness: 260}  # assumed
  - {names: [E295, St50-2, 1.0050], kind: engineering steel, base: sandvik P1.2.Z.AN, hardness: 160}  # assumed
  - {names: [E335, St60-2, 1.0060], kind: engineering steel, base: sandvik P1.2.Z.AN}  # assumed
  - {names: [C10, C10E, Ck10, 1010, 1008, 1.0301, 1.1121, G10100, S10C, 10 steel, DC01, SPCC], kind: mild steel, base: sandvik P1.1.Z.AN, hardness: 110}  # assumed
  - {names: [C15, C15E, Ck15, 1015, 1.0401, 1.1141, G10150, S15C, 15 steel, EN32, EN32B, 080M15], kind: mild steel, base: sandvik P1.1.Z.AN}  # assumed
  - {names: [1018, G10180, EN3B, C1018, CRS, cold-rolled steel, bright mild steel], kind: mild steel, base: sandvik P1.1.Z.AN, hardness: 130}  # assumed
  - {names: [C22, C22E, Ck22, C20, 1020, 1.0402, 1.1151, G10200, S20C, S22C, C1020, 1022, 1026, 20 steel, EN3, 070M20, A105], kind: mild steel, base: sandvik P1.1.Z.AN, hardness: 135}  # assumed
  - {names: [C35, C35E, Ck35, 1035, 1.0501, 1.1181, G10350, S35C, 35 steel], kind: carbon steel, base: sandvik P1.2.Z.AN, hardness: 170}  # assumed
  - {names: [C40, C40E, Ck40, 1040, 1.0511, 1.1186, G10400, S40C, EN8, 080M40, 40 steel, EN8D], kind: carbon steel, base: sandvik P1.2.Z.AN, hardness: 180}  # assumed
  - names: [C45, C45E, Ck45, 1045, 1.0503, 1.1191, G10450, S45C, C45U, C45W, 1.1730, C1045, 45 steel]  # assumed
    kind: carbon steel
    base: sandvik P1.2.Z.AN  # assumed
    source: "For `oxley`, second-hand: Jaspers and Dautzenberg 2002, with the thermal values of Lalwani et al. 2009."  # published
    laws:
      oxley: {
        a: 553.1, b: 600.8, n: 0.234, c: 0.0134, m: 1, reference_temperature: 0, melting_temperature: 1460,  # published
        density: 8000, conductivity: 52.61, heat_capacity: 420, conductivity_slope: -0.0281, heat_capacity_slope: 0.504,  # published
        kte: 39.3, kfe: 67.6}  # fitted to public tests up to 150 m/min
  - {names: [C45+QT, 1.0503+QT], kind: quenched and tempered carbon steel, base: sandvik P1.2.Z.HT, hardness: 230}  # assumed
  - {names: [C50, C50E, 1050, 1.0540, 1.1206, G10500, S50C, 50 steel], kind: carbon steel, base: sandvik P1.2.Z.AN, hardness: 200}  # assumed
  - {names: [C55, C55E, Ck55, 1055, 1.0535, 1.1203, G10550, S55C, EN9, 55 steel], kind: carbon steel, base: sandvik P1.2.Z.AN, hardness: 210}  # assumed
  - {names: [C60, C60E, Ck60, 1060, 1.0601, 1.1221, G10600, S58C], kind: high-carbon steel, base: sandvik P1.3.Z.AN, hardness: 220}  # assumed
  - {names: [1095, 1080, 1075, 1070, C75, C100S, W1, T8A, T10A, У8, У10, silver steel, 115CrV3, 1.2210], kind: annealed high-carbon tool steel, base: sandvik P1.3.Z.AN, hardness: 200}  # assumed
  - {names: [65Mn, 65Г, 60Si2Mn, 60Si7, 5160, 9260, EN45], kind: annealed spring steel, base: sandvik P2.2.Z.AN}  # assumed
  # The class's kc11 holds for these, but its hardness is above what their standards allow.
  - {names: [11SMn30, 9SMn28, 1213, 1.0715, G12130, SUM22, EN1A, 230M07, Y15], kind: free-cutting steel, base: sandvik P1.4.Z.AN, hardness: 165, laws: {metal: {kc11: 1180}}}  # assumed
  - {names: [11SMn37, 9SMn36, 1215, 1.0736, G12150], kind: free-cutting steel, base: sandvik P1.4.Z.AN, hardness: 165, laws: {metal: {kc11: 1180}}}  # assumed
  - {names: [11SMnPb30, 11SMnPb37, 9SMnPb28, 9SMnPb36, 12L14, 1.0718, 1.0737, G12144, SUM24L, EN1A Pb, EN1A leaded, leadloy], kind: leaded free-cutting steel, base: sandvik P1.4.Z.AN, hardness: 165, laws: {metal: {kc11: 1180}}}  # assumed
  - {names: [1117, 11L17, G11170], kind: free-cutting mild steel, base: sandvik P1.1.Z.AN, hardness: 140}  # assumed
  - {names: [1144, 1141, 1137, 44SMn28, G11440, EN8M, 212M36], kind: free-cutting carbon steel, base: sandvik P1.2.Z.AN, hardness: 210}  # assumed
  - {names: [Stressproof, 1144 Stressproof], kind: drawn free-cutting carbon steel, base: sandvik P1.2.Z.AN, hardness: 255}  # assumed
  - {names: [16MnCr5, 16MnCrS5, 5115, 1.7131, 1.7139, G51150], kind: case-hardening steel, base: sandvik P2.1.Z.AN}  # assumed
  - {names: [20MnCr5, 20MnCrS5, 5120, 1.7147, G51200, SMnC420, 20CrMnTi, 20Cr, 20Х, 18ХГТ], kind: case-hardening steel, base: sandvik P2.1.Z.AN, hardness: 190}  # assumed
  - {names: [20NiCrMo2-2, 21NiCrMo2, 8620, 1.6523, G86200, SNCM220], kind: case-hardening steel, base: sandvik P2.1.Z.AN}  # assumed
  - {names: [18CrNiMo7-6, 17CrNiMo6, 1.6587], kind: case-hardening steel, base: sandvik P2.1.Z.AN, hardness: 210}  # assumed
  - {names: [14NiCr14, 15NiCr13, 3310, 1.5752, SNC815, EN36, EN36B, EN36C, 655M13, 9310, 12ХН3А], kind: case-hardening steel, base: sandvik P2.1.Z.AN, hardness: 210}  # assumed
  - {names: [25CrMo4, 4130, 1.7218, G41300, SCM430, SCM420, 30CrMo, 30ХМА], kind: annealed low-alloy steel, base: sandvik P2.2.Z.AN, hardness: 200}  # assumed
  - {names: [25CrMo4+QT], kind: quenched and tempered low-alloy steel, base: sandvik P2.2.Z.AN, hardness: 260}  # assumed
  - {names: [30CrMnSi, 30CrMnSiA, 30ХГСА, 30KhGSA], kind: annealed low-alloy steel, base: sandvik P2.2.Z.AN, hardness: 220}  # assumed
  - {names: [34CrMo4, 4135, 4137, 1.7220, G41350, SCM435, 35CrMo, 35ХМ], kind: annealed low-alloy steel, base: sandvik P2.2.Z.AN, hardness: 220}  # assumed
  - names: [42CrMo4, 42CrMoS4, 42CrMo, 4140, 4142, 1.7225, 1.7227, G41400, SCM440, EN19, 708M40, SS 2244, 4145, 4150, 41L40, 709M40, 40ХМ]  # assumed
    kind: annealed low-alloy steel
    base: sandvik P2.2.Z.AN  # assumed
    source: "For `oxley`, second-hand: Ming and Pantalé 2018, doi 10.1051/meca/2018021, whose yield stress is that of the tempered steel."  # published
    laws:
      oxley: {
        a: 806, b: 614, n: 0.168, c: 0.0089, m: 1.1, reference_temperature: 20, melting_temperature: 1540,  # published
        density: 7830, conductivity: 34, heat_capacity: 460,  # published
        kte: 39.3, kfe: 67.6}  # assumed: as in C45
  - names: [42CrMo4+QT, 42CrMo4V, 4140 HT, 4140 PH, 4140 QT, 4140 prehard, 1.7225+QT, EN19T, 4142 HT, 708M40T, 709M40T, B7, ETD 150]  # assumed
    kind: quenched and tempered low-alloy steel
    base: sandvik P2.2.Z.AN  # assumed
    hardness: 300  # assumed
    source: "For `oxley`, second-hand: Ming and Pantalé 2018, doi 10.1051/meca/2018021, whose yield stress is that of the tempered steel."  # published
    laws:
      oxley: {
        a: 806, b: 614, n: 0.168, c: 0.0089, m: 1.1, reference_temperature: 20, melting_temperature: 1540,  # published
        density: 7830, conductivity: 34, heat_capacity: 460,  # published
        kte: 39.3, kfe: 67.6}  # assumed: as in C45
  - {names: [41Cr4, 40Cr, 5140, 1.7035, G51400, SCr440, 40Х, 40Kh, EN18], kind: annealed low-alloy steel, base: sandvik P2.2.Z.AN, hardness: 220}  # assumed
  - {names: [41Cr4+QT, EN16T, 605M36T], kind: quenched and tempered low-alloy steel, base: sandvik P2.2.Z.AN, hardness: 275}  # assumed
  - {names: [40CrNi, 40ХН, 3140, EN16, 605M36], kind: annealed low-alloy steel, base: sandvik P2.2.Z.AN, hardness: 220}  # assumed
  - names: [34CrNiMo6, 4340, 1.6582, G43400, SNCM439, EN24, 817M40, 40CrNiMo, 40CrNiMoA, 40ХН2МА]  # assumed
    kind: annealed low-alloy steel
    base: sandvik P2.2.Z.AN  # assumed
    source: "For `oxley`, second-hand: Johnson and Cook 1983, at 30 HRC."  # published
    laws:
      oxley: {
        a: 792, b: 510, n: 0.26, c: 0.014, m: 1.03, reference_temperature: 25, melting_temperature: 1520,  # published
        density: 7830, conductivity: 50, heat_capacity: 477,  # published
        kte: 39.3, kfe: 67.6}  # assumed: as in C45
  - {names: [EN24T, 817M40T, EN40B, 722M24T], kind: quenched and tempered low-alloy steel, base: sandvik P2.2.Z.AN, hardness: 275}  # assumed
  - {names: [34CrNiMo6+QT, 4340 HT, 1.6582+QT, EN24V], kind: quenched and tempered low-alloy steel, base: sandvik P2.2.Z.AN, hardness: 320}  # assumed
  - {names: [30CrNiMo8, 1.6580, SNCM431], kind: annealed low-alloy steel, base: sandvik P2.2.Z.AN, hardness: 250}  # assumed
  - {names: [51CrV4, 50CrV4, 6150, 1.8159, G61500, SUP10], kind: annealed spring steel, base: sandvik P2.2.Z.AN}  # assumed
  - {names: [41CrAlMo7, 1.8509, SACM645, 38CrMoAl, 38Х2МЮА, EN41B, Nitralloy 135], kind: annealed nitriding steel, base: sandvik P2.2.Z.AN}  # assumed
  - {names: [100Cr6, 52100, 1.3505, G52986, SUJ2, EN31, GCr15, ШХ15, ShKh15], kind: annealed bearing steel, base: sandvik P2.3.Z.AN, hardness: 210}  # assumed
  - {names: [40CrMnMo7, 40CrMnMoS8-6, P20, 1.2311, 1.2312, 1.2738, T51620, 3Cr2Mo, Toolox 33], kind: prehardened mould steel, base: sandvik P2.2.Z.AN, hardness: 310}  # assumed
  - {names: [NAK80, P21], kind: prehardened mould steel, base: sandvik P2.2.Z.AN, hardness: 40 HRC}  # assumed
  - {names: [100MnCrW4, O1, 1.2510, T31501, SKS3, CrWMn, ХВГ, gauge plate], kind: annealed tool steel, base: sandvik P2.3.Z.AN, hardness: 220}  # assumed
  - {names: [90MnCrV8, O2, 1.2842, T31502], kind: annealed tool steel, base: sandvik P2.3.Z.AN, hardness: 220}  # assumed
  - {names: [X100CrMoV5, A2, 1.2363, T30102, SKD12], kind: annealed tool steel, base: sandvik P3.0.Z.AN, hardness: 230}  # assumed
  - {names: [S7, 1.2357, T41907], kind: annealed shock-resisting tool steel, base: sandvik P3.0.Z.AN, hardness: 210}  # assumed
  - {names: [X153CrMoV12, X155CrVMo12-1, D2, 1.2379, T30402, SKD11, Cr12MoV, Cr12Mo1V1, Х12МФ, DC53], kind: annealed tool steel, base: sandvik P3.0.Z.AN, hardness: 240}  # assumed
  - {names: [X210Cr12, D3, 1.2080, T30403, SKD1, Cr12], kind: annealed tool steel, base: sandvik P3.0.Z.AN, hardness: 240}  # assumed
  - {names: [X40CrMoV5-1, H13, 1.2344, T20813, SKD61, 4Cr5MoSiV1, 4Х5МФ1С], kind: annealed hot-work steel, base: sandvik P3.0.Z.AN, hardness: 215}  # assumed
  - {names: [X37CrMoV5-1, X38CrMoV5-1, H11, 1.2343, T20811, SKD6], kind: annealed hot-work steel, base: sandvik P3.0.Z.AN, hardness: 215}  # assumed
  - {names: [HS6-5-2, M2, 1.3343, T11302, SKH51, Р6М5, W6Mo5Cr4V2], kind: annealed high-speed steel, base: sandvik P3.1.Z.AN}  # assumed
  - {names: [HS2-9-1-8, M42, M35, 1.3247, 1.3243], kind: annealed high-speed steel, base: sandvik P3.1.Z.AN, hardness: 260}  # assumed
  - {names: [X120Mn12, 1.3401, Mn13, Hadfield, manganese steel], kind: manganese steel, base: sandvik P3.2.C.AQ}  # assumed
  # P: stainless steels without austenite, which makers count among the steels
  - {names: [X6Cr13, 410S, 1.4000, S41008], kind: ferritic stainless steel, base: sandvik P5.0.Z.AN, hardness: 170}  # assumed
  - {names: [X2CrTi12, 409, 1.4512, S40900, SUH409], kind: ferritic stainless steel, base: sandvik P5.0.Z.AN, hardness: 160}  # assumed
  - {names: [X6Cr17, 430, 1.4016, S43000, SUS430], kind: ferritic stainless steel, base: sandvik P5.0.Z.AN, hardness: 170}  # assumed
  - {names: [X12Cr13, 410, 1.4006, S41000, SUS410, 1Cr13, 12Cr13, 12Х13], kind: annealed martensitic stainless steel, base: sandvik P5.0.Z.AN}  # assumed
  - {names: [X12CrS13, 416, 1.4005, S41600, SUS416], kind: free-cutting martensitic stainless steel, base: sandvik P5.1.Z.AN}  # assumed
  - {names: [X14CrMoS17, 430F, 1.4104], kind: free-cutting chromium stainless steel, base: sandvik P5.1.Z.AN}  # assumed
  - {names: [X20Cr13, 420, 1.4021, S42000, SUS420J1, 2Cr13, 20Cr13, 20Х13], kind: annealed martensitic stainless steel, base: sandvik P5.0.Z.AN, hardness: 220}  # assumed
  - {names: [X30Cr13, 1.4028, SUS420J2, 3Cr13, 30Cr13, 30Х13], kind: annealed martensitic stainless steel, base: sandvik P5.0.Z.AN, hardness: 230}  # assumed
  - {names: [X46Cr13, 1.4034, 4Cr13, 40Cr13, 40Х13, 1.2083, S136], kind: annealed martensitic stainless steel, base: sandvik P5.0.Z.AN, hardness: 240}  # assumed
  - {names: [X17CrNi16-2, 431, 1.4057, S43100, SUS431, EN57, 14Х17Н2], kind: martensitic stainless steel, base: sandvik P5.0.Z.AN, hardness: 270}  # assumed
  - {names: [X105CrMo17, 440C, 1.4125, S44004, SUS440C, 9Cr18Mo, 95Х18], kind: annealed martensitic stainless steel, base: sandvik P5.0.Z.AN, hardness: 260}  # assumed
  - {names: [X5CrNiCuNb16-4, 17-4 PH, 17-4, 630, 1.4542, S17400, SUS630], kind: aged martensitic stainless steel, base: sandvik P5.0.Z.PH}  # assumed
  - {names: [15-5 PH, 15-5, 1.4545, S15500], kind: aged martensitic stainless steel, base: sandvik P5.0.Z.PH}  # assumed
  - {names: [17-4 PH annealed, 15-5 PH annealed], kind: solution-annealed martensitic stainless steel, base: sandvik P5.0.Z.PH}  # assumed
  - {names: [17-4 PH H900, 15-5 PH H900, 17-4 PH H925, 15-5 PH H925], kind: aged martensitic stainless steel, base: sandvik P5.0.Z.PH, hardness: 420}  # assumed
  - {names: [17-4 PH H1025, 15-5 PH H1025, 17-4 PH H1075, 15-5 PH H1075], kind: aged martensitic stainless steel, base: sandvik P5.0.Z.PH, hardness: 350}  # assumed
  - {names: [17-4 PH H1150, 15-5 PH H1150, 17-4 PH H1100, 15-5 PH H1100], kind: aged martensitic stainless steel, base: sandvik P5.0.Z.PH, hardness: 305}  # assumed
  - {names: [13-8 PH, 13-8, 13-8 Mo, 1.4534, S13800], kind: aged martensitic stainless steel, base: sandvik P5.0.Z.PH, hardness: 400}  # assumed
  # M
  - {names: [X10CrNi18-8, 301, 1.4310, S30100, SUS301], kind: austenitic stainless steel, base: sandvik M1.0.Z.AQ}  # assumed
  - {names: [X12CrMnNiN17-7-5, 201, 202, 302, 1.4372], kind: austenitic stainless steel, base: sandvik M1.0.Z.AQ, hardness: 220}  # assumed
  - {names: [X8CrNiS18-9, 303, 1.4305, S30300, SUS303], kind: free-cutting austenitic stainless steel, base: sandvik M1.2.Z.AQ}  # assumed
  - names: [X5CrNi18-10, 304, 1.4301, S30400, SUS304, V2A, 18-8, A2 stainless, A2-70, 06Cr19Ni10, 0Cr18Ni9, 08Х18Н10]  # assumed
    kind: austenitic stainless steel
    base: sandvik M1.0.Z.AQ  # assumed
    source: "For `oxley`, second-hand: a set that is loosely attributed to Umbrello."  # published
    laws:
      oxley: {
        a: 310, b: 1000, n: 0.65, c: 0.07, m: 1, reference_temperature: 20, melting_temperature: 1400,  # published
        density: 7900, conductivity: 16.2, heat_capacity: 500,  # published
        kte: 39.3, kfe: 67.6}  # assumed: as in C45
  - {names: [X2CrNi18-9, X2CrNi19-11, 304L, 1.4307, 1.4306, S30403, SUS304L, 304/304L, 022Cr19Ni10], kind: austenitic stainless steel, base: sandvik M1.0.Z.AQ}  # assumed
  - {names: [X5CrNiMo17-12-2, 316, 1.4401, S31600, SUS316, V4A, A4 stainless, A4-70, A4-80, 06Cr17Ni12Mo2], kind: austenitic stainless steel, base: sandvik M1.0.Z.AQ}  # assumed
  - {names: [X2CrNiMo17-12-2, 316L, 1.4404, 1.4435, S31603, SUS316L, 316/316L, 022Cr17Ni12Mo2, 03Х17Н14М3], kind: austenitic stainless steel, base: sandvik M1.0.Z.AQ}  # assumed
  - {names: [X6CrNiMoTi17-12-2, 316Ti, 1.4571, S31635, SUS316Ti], kind: stabilised austenitic stainless steel, base: sandvik M1.3.Z.AQ}  # assumed
  - {names: [X6CrNiTi18-10, 321, 1.4541, S32100, SUS321, 1Cr18Ni9Ti, 12Х18Н10Т, 08Х18Н10Т, 12Kh18N10T], kind: stabilised austenitic stainless steel, base: sandvik M1.3.Z.AQ}  # assumed
  - {names: [X6CrNiNb18-10, 347, 1.4550, S34700, SUS347], kind: stabilised austenitic stainless steel, base: sandvik M1.0.Z.AQ}  # assumed
  - {names: [X8CrNi25-21, X12CrNi25-21, 310S, 310, 1.4845, S31008, SUS310S], kind: heat-resisting stainless steel, base: sandvik M2.0.Z.AQ}  # assumed
  - {names: [X1NiCrMoCu25-20-5, 904L, 1.4539, N08904], kind: super-austenitic stainless steel, base: sandvik M2.0.Z.AQ}  # assumed
  - {names: [Alloy 20, Carpenter 20, N08020, 254 SMO, AL-6XN, Nitronic 50, Nitronic 60, 309], kind: super-austenitic stainless steel, base: sandvik M2.0.Z.AQ}  # assumed
  - {names: [Invar 36, Invar, FeNi36, 1.3912, K93600, 4J36, alloy 36, Kovar, alloy 42], kind: annealed iron-nickel alloy, base: sandvik M1.0.Z.AQ, hardness: 150}  # assumed
  - {names: [X2CrNiN23-4, 2304, 1.4362, S32304], kind: lean duplex stainless steel, base: sandvik M3.1.Z.AQ}  # assumed
  - {names: [X2CrNiMoN22-5-3, 2205, duplex 2205, 1.4462, S32205, S31803], kind: duplex stainless steel, base: sandvik M3.2.Z.AQ}  # assumed
  - {names: [X2CrNiMoN25-7-4, 2507, super duplex, 1.4410, S32750], kind: super-duplex stainless steel, base: sandvik M3.2.Z.AQ, hardness: 290}  # assumed
  # K
  - {names: [EN-GJL-150, GG15, 0.6015, EN-JL1020, FC150, HT150, A48 class 20, СЧ15, class 20 iron], kind: grey iron, base: sandvik K2.1.C.UT, hardness: 160}  # assumed
  - {names: [EN-GJL-200, GG20, 0.6020, EN-JL1030, FC200, HT200, A48 class 30, СЧ20, class 30 iron], kind: grey iron, base: sandvik K2.1.C.UT}  # assumed
  - {names: [EN-GJL-250, GG25, 0.6025, EN-JL1040, 5.1301, FC250, HT250, A48 class 35, СЧ25, class 35 iron], kind: grey iron, base: sandvik K2.2.C.UT, hardness: 215}  # assumed
  - {names: [EN-GJL-300, GG30, 0.6030, EN-JL1050, FC300, HT300, A48 class 40, A48 class 45, СЧ30, class 40 iron], kind: grey iron, base: sandvik K2.2.C.UT}  # assumed
  - {names: [EN-GJS-400-15, EN-GJS-400-18, EN-GJS-400, GGG40, 0.7040, FCD400, 60-40-18, QT400-15, QT400-18, ВЧ40], kind: ferritic ductile iron, base: sandvik K3.1.C.UT}  # assumed
  - {names: [EN-GJS-450-10, EN-GJS-450, FCD450, 65-45-12, QT450-10, ВЧ45], kind: ferritic ductile iron, base: sandvik K3.1.C.UT, hardness: 180}  # assumed
  - {names: [EN-GJS-500-7, EN-GJS-500, GGG50, 0.7050, FCD500, QT500-7, ВЧ50], kind: ductile iron, base: sandvik K3.2.C.UT, hardness: 200}  # assumed
  - {names: [EN-GJS-600-3, EN-GJS-600, GGG60, 0.7060, FCD600, 80-55-06, QT600-3, ВЧ60], kind: ductile iron, base: sandvik K3.2.C.UT, hardness: 230}  # assumed
  - {names: [EN-GJS-700-2, EN-GJS-700, GGG70, 0.7070, FCD700, 100-70-03, QT700-2], kind: pearlitic ductile iron, base: sandvik K3.3.C.UT}  # assumed
  - {names: [EN-GJMB-350-10, EN-GJMB-350, GTS-35], kind: malleable iron, base: sandvik K1.1.C.NS, hardness: 140, laws: {metal: {kc11: 780}}}  # assumed, as for free-cutting steel
  - {names: [EN-GJMB-650-2, EN-GJMB-650, GTS-65], kind: malleable iron, base: sandvik K1.2.C.NS}  # assumed
  - {names: [EN-GJV-300, GGV30], kind: compacted graphite iron, base: sandvik K4.1.C.UT}  # assumed
  - {names: [EN-GJV-450, GGV45, CGI], kind: compacted graphite iron, base: sandvik K4.2.C.UT}  # assumed
  # N
  - {names: [1050A, EN AW-1050, EN AW-1050A, AA 1050, Al 1050, Al99.5, 1100, 3.0255, A91100, 1050 aluminium, 1060 aluminium, 1070 aluminium, 1080 aluminium, 1200, 1350, A1050, A1060, A1100, АД1], kind: pure aluminium, base: sandvik N1.1.Z.UT}  # assumed
  - {names: [2011-T3, 2011, 2007, AlCu6BiPb, AlCuMgPb, 3.1655, 3.1645, A92011], kind: free-cutting aluminium, base: sandvik N1.2.Z.AG, hardness: 95}  # assumed
  - {names: [2017A-T4, 2017, 2017A, AlCu4MgSi, AlCuMg1, 3.1325, A92017, A2017, Д1], kind: aged wrought aluminium, base: sandvik N1.2.Z.AG, hardness: 105}  # assumed
  - names: [2024-T3, 2024, 2024-T351, 2024-T4, AlCu4Mg1, AlCuMg2, 3.1355, A92024, A2024, 2A12, LY12, Д16, Д16Т, D16T]  # assumed
    kind: aged wrought aluminium
    base: sandvik N1.2.Z.AG  # assumed
    hardness: 120  # assumed
    source: "For `oxley`, second-hand: Lesuer 2000, table 8."  # published
    laws:
      oxley: {
        a: 369, b: 684, n: 0.73, c: 0.0083, m: 1.7, reference_temperature: 25, melting_temperature: 502,  # published
        density: 2780, conductivity: 121, heat_capacity: 875,  # published
        kte: 2.5, kfe: 4.6}  # assumed: a third of those in C45, as kc11 is
  - {names: [2014-T6, 2014, 2014A, 2219, 2618], kind: aged wrought aluminium, base: sandvik N1.2.Z.AG, hardness: 130}  # assumed
  - {names: [2024-O, 2024 annealed, 2014-O], kind: annealed wrought aluminium, base: sandvik N1.2.Z.UT, hardness: 47}  # assumed
  - {names: [3003, 3003-H14, AlMn1Cu, 3.0517, A93003, 3A21, АМц], kind: soft wrought aluminium, base: sandvik N1.2.Z.UT, hardness: 40}  # assumed
  - {names: [5052, 5052-H32, AlMg2.5, 3.3523, A95052, A5052, 5251, 5005, 5A02, АМг2], kind: soft wrought aluminium, base: sandvik N1.2.Z.UT}  # assumed
  - {names: [5754, 5754-H111, AlMg3, 3.3535, АМг3], kind: soft wrought aluminium, base: sandvik N1.2.Z.UT, hardness: 55}  # assumed
  - {names: [5083, 5083-H111, AlMg4.5Mn, AlMg4.5Mn0.7, AlMg4.5Mn0.4, 3.3547, A95083, A5083, 5086, 5A06, АМг5, АМг6], kind: soft wrought aluminium, base: sandvik N1.2.Z.UT, hardness: 75}  # assumed
  - {names: [6060-T6, 6060, 6063, 6063-T5, 6063-T6, AlMgSi0.5, 3.3206, A96063, A6063, АД31], kind: aged wrought aluminium, base: sandvik N1.2.Z.AG, hardness: 70}  # assumed
  - names: [6061-T6, 6061, 6061-T651, 6061-T6511, AlMg1SiCu, 3.3211, A96061, A6061, 6262, 6005, 6005A, АД33]  # assumed
    kind: aged wrought aluminium
    base: sandvik N1.2.Z.AG  # assumed
    hardness: 95  # assumed
    source: "For `oxley`, second-hand: Lesuer, Kay and LeBlanc, UCRL-JC-134118."  # published
    laws:
      oxley: {
        a: 324, b: 114, n: 0.42, c: 0.002, m: 1.34, reference_temperature: 20, melting_temperature: 583,  # published
        density: 2700, conductivity: 167, heat_capacity: 896,  # published
        kte: 2.5, kfe: 4.6}  # assumed: a third of those in C45, as kc11 is
  - {names: [6082-T6, 6082, 6082-T651, AlSi1MgMn, AlMgSi1, 3.2315, A96082, HE30, АД35], kind: aged wrought aluminium, base: sandvik N1.2.Z.AG, hardness: 95}  # assumed
  - {names: [6061-T4, 6061-T451, 6082-T4], kind: naturally aged wrought aluminium, base: sandvik N1.2.Z.AG, hardness: 65}  # assumed
  - {names: [6063-T4], kind: naturally aged wrought aluminium, base: sandvik N1.2.Z.AG, hardness: 50}  # assumed
  - {names: [6061-O, 6061 annealed, 6063-O, 6063 annealed, 6082-O, 6082 annealed], kind: annealed wrought aluminium, base: sandvik N1.2.Z.UT, hardness: 30}  # assumed
  - names: [7075-T6, 7075, 7075-T651, 7075-T73, 7075-T7351, AlZn5.5MgCu, AlZnMgCu1.5, 3.4365, A97075, A7075, 7A04, 7A09, В95, В95Т]  # assumed
    kind: aged wrought aluminium
    base: sandvik N1.2.Z.AG  # assumed
    hardness: 150  # assumed
    source: "For `oxley`, second-hand: Brar et al. 2009, of whose sets another has over twice this c."  # published
    laws:
      oxley: {
        a: 546, b: 678, n: 0.71, c: 0.024, m: 1.56, reference_temperature: 20, melting_temperature: 635,  # published
        density: 2810, conductivity: 130, heat_capacity: 960,  # published
        kte: 2.5, kfe: 4.6}  # assumed: a third of those in C45, as kc11 is
  - {names: [7050-T7451, 7050, AlZn6CuMgZr, 3.4144, A97050], kind: aged wrought aluminium, base: sandvik N1.2.Z.AG, hardness: 140}  # assumed
  - {names: [7075-O, 7075 annealed], kind: annealed wrought aluminium, base: sandvik N1.2.Z.UT}  # assumed
  - {names: [MIC-6, ATP-5, Alca 5, Alca Plus, K100-S, ACP 5080, cast tooling plate, tooling plate, jig plate], kind: cast aluminium tooling plate, base: sandvik N1.2.C.NS, hardness: 70}  # assumed
  - {names: [AlSi7Mg, AlSi7Mg0.3, A356, A356-T6, 356, EN AC-42100, 3.2371, AC4C, LM25, ZL101, АК7], kind: aged cast aluminium, base: sandvik N1.3.C.AG}  # assumed
  - {names: [AlSi10Mg, EN AC-43000, 3.2381, A360, 360 aluminium, ZL104], kind: cast aluminium, base: sandvik N1.3.C.UT}  # assumed
  - {names: [AlSi9Cu3, A380, 380, EN AC-46000, 3.2163, ADC10, ADC12], kind: die-cast aluminium, base: sandvik N1.3.C.UT, hardness: 85}  # assumed
  - {names: [AlSi12, EN AC-44200, 3.2581, A413, LM6, ZL102, АК12], kind: cast aluminium, base: sandvik N1.3.C.UT, hardness: 60}  # assumed
  - {names: [AlSi17Cu4Mg, AlSi17Cu4FeMg, A390, 390], kind: hypereutectic cast aluminium, base: sandvik N1.4.C.NS}  # assumed
  - {names: [CuZn39Pb3, CW614N, 2.0401, C38500, Ms58, CZ121, C3604], kind: free-cutting brass, base: sandvik N3.3.U.UT}  # assumed
  - {names: [CuZn36Pb3, CW603N, 2.0375, C36000, C360, 360 brass], kind: free-cutting brass, base: sandvik N3.3.U.UT}  # assumed
  - {names: [CuZn39Pb2, CuZn40Pb2, CW612N, CW617N, 2.0380, 2.0402, C37700, HPb59-1, ЛС59-1], kind: free-cutting brass, base: sandvik N3.3.U.UT}  # assumed
  - names: [CuZn37, CW508L, 2.0321, C27200, Ms63, CuZn30, CW505L, C26000, C260, 260 brass, cartridge brass, H62, H65, H68, Л63]  # assumed
    kind: unleaded brass
    base: sandvik N3.1.U.UT  # assumed
    source: "For `oxley`, second-hand: Johnson and Cook 1983, for annealed cartridge brass."  # published
    laws:
      oxley: {
        a: 112, b: 505, n: 0.42, c: 0.009, m: 1.68, reference_temperature: 25, melting_temperature: 916,  # published
        density: 8530, conductivity: 120, heat_capacity: 380,  # assumed
        kte: 2.5, kfe: 4.6}  # assumed: a third of those in C45, as kc11 is
  - {names: [CuZn39Sn1, C46400, C464, 464 brass, naval brass], kind: unleaded brass, base: sandvik N3.1.U.UT, hardness: 120}  # assumed
  - names: [Cu-ETP, E-Cu, copper, CW004A, 2.0060, C11000, C110, Cu-OF, OFHC, C10100, C101, C1100, 110 copper, 101 copper, T2 copper, C12200]  # assumed
    kind: pure copper
    base: sandvik N3.1.U.UT  # assumed
    hardness: 70  # assumed
    source: "For `oxley`, second-hand: Johnson and Cook 1983, for annealed OFHC copper."  # published
    laws:
      oxley: {
        a: 90, b: 292, n: 0.31, c: 0.025, m: 1.09, reference_temperature: 25, melting_temperature: 1083,  # published
        density: 8960, conductivity: 390, heat_capacity: 383,  # published, but the conductivity is assumed
        kte: 2.5, kfe: 4.6}  # assumed: a third of those in C45, as kc11 is
  - {names: [CuSn8, CW453K, 2.1030, C52100, phosphor bronze], kind: tin bronze, base: sandvik N3.1.U.UT}  # assumed
  - {names: [CuBe2, C17200, C172, beryllium copper, 2.1247], kind: aged beryllium copper, base: sandvik N3.1.U.UT, hardness: 360}  # assumed
  - {names: [CuSn7Zn4Pb7, CC493K, Rg7, 2.1090, C93200, SAE 660, C932, 932 bronze, 660 bronze, bearing bronze], kind: leaded bearing bronze, base: sandvik N3.3.U.UT, hardness: 75}  # assumed
  - {names: [CuAl10Ni5Fe4, CW307G, 2.0966, C63000, aluminium bronze, aluminum bronze, C630, C954, C95400, 954 bronze, БрАЖ9-4], kind: aluminium bronze, base: sandvik N3.1.U.UT, hardness: 200}  # assumed
  - names: [AZ91, AZ91D, AZ31, AZ31B, MgAl9Zn1, MgAl7Mn, magnesium]
    kind: magnesium alloy
    base: the magnesium family
    source: "kc11 and mc: published for MgAl7Mn, and assumed to hold at no rake, in Tabellenbuch Zerspantechnik 2015, page 210; second-hand, from a public transcription."  # published
    hardness: 65                          # assumed
    laws: {metal: {kc11: 280, mc: 0.19}}  # published
  # S
  - {names: [Ti grade 2, titanium grade 2, Ti Gr2, Ti2, CP titanium, CP Ti, 3.7035, R50400, grade 2 titanium, TA2, ВТ1-0], kind: pure titanium, base: sandvik S4.1.Z.UT}  # assumed
  - names: [Ti-6Al-4V, TiAl6V4, Ti64, Ti grade 5, titanium grade 5, grade 5, Ti Gr5, TC4, 3.7165, 3.7164, R56400, Ti-6Al-4V ELI, Ti grade 23, 6Al-4V, TA6V, ВТ6, VT6]  # assumed
    kind: annealed alpha-beta titanium alloy
    base: the titanium family
    source: "kc11 and mc: published, and assumed to hold at no rake, in Tabellenbuch Zerspantechnik 2015, page 210; second-hand, from a public transcription. For `oxley`, second-hand: Seo et al. 2005, with thermal values at 20 °C, and the edge forces of Budak, Altintas and Armarego."  # published
    hardness: 330                          # assumed
    laws:
      metal: {kc11: 1370, mc: 0.21}        # published
      oxley: {
        a: 997.9, b: 653.1, n: 0.45, c: 0.0198, m: 0.7, reference_temperature: 20, melting_temperature: 1600,  # published
        density: 4430, conductivity: 6.3, heat_capacity: 531,  # published
        kte: 24, kfe: 43}  # published
  - {names: [Ti-6Al-2Sn-4Zr-2Mo, Ti-6242, R54620], kind: near-alpha titanium alloy, base: sandvik S4.2.Z.AN}  # assumed
  - {names: [Ti-5Al-5V-5Mo-3Cr, Ti-5553], kind: aged beta titanium alloy, base: sandvik S4.4.Z.AG}  # assumed
  - names: [Inconel 718, alloy 718, IN718, 718, NiCr19Fe19Nb5Mo3, 2.4668, N07718, GH4169]  # assumed
    kind: aged nickel superalloy
    base: sandvik S2.0.Z.AG  # assumed
    source: "For `oxley`, second-hand: a set that is loosely attributed to Pereira and DeMange."  # published
    laws:
      oxley: {
        a: 1241, b: 622, n: 0.6522, c: 0.0134, m: 1.3, reference_temperature: 20, melting_temperature: 1297,  # published
        density: 8190, conductivity: 11.4, heat_capacity: 435,  # published
        kte: 39.3, kfe: 67.6}  # assumed: as in C45
  - {names: [Inconel 718 annealed], kind: annealed nickel superalloy, base: sandvik S2.0.Z.AN}  # assumed
  - {names: [Inconel X-750, X-750, Rene 41, Nimonic 90], kind: aged nickel superalloy, base: sandvik S2.0.Z.AG}  # assumed
  - {names: [Inconel 625, alloy 625, IN625, 625, NiCr22Mo9Nb, 2.4856, N06625], kind: annealed nickel superalloy, base: sandvik S2.0.Z.AN}  # assumed
  - {names: [Inconel 600, alloy 600, NiCr15Fe, 2.4816, N06600], kind: annealed nickel alloy, base: sandvik S2.0.Z.AN, hardness: 180}  # assumed
  - {names: [Hastelloy C-276, C-276, NiMo16Cr15W, 2.4819, N10276], kind: annealed nickel alloy, base: sandvik S2.0.Z.AN, hardness: 210}  # assumed
  - {names: [Hastelloy X, Hastelloy C-22, Incoloy 825, alloy 825, Inconel 601], kind: annealed nickel alloy, base: sandvik S2.0.Z.AN, hardness: 200}  # assumed
  - {names: [Monel 400, Monel, alloy 400, NiCu30Fe, 2.4360, N04400], kind: annealed nickel-copper alloy, base: sandvik S2.0.Z.AN, hardness: 150}  # assumed
  - {names: [Monel K-500, K-500, 2.4375, N05500], kind: aged nickel-copper alloy, base: sandvik S2.0.Z.AN, hardness: 290}  # assumed
  - {names: [Nickel 200, Nickel 201, N02200], kind: annealed pure nickel, base: sandvik S2.0.Z.AN, hardness: 120}  # assumed
  - {names: [Waspaloy, 2.4654, N07001], kind: aged nickel superalloy, base: sandvik S2.0.Z.AG}  # assumed
  - {names: [Nimonic 80A, NiCr20TiAl, 2.4952, N07080], kind: aged nickel superalloy, base: sandvik S2.0.Z.AG, hardness: 320}  # assumed
  - {names: [Incoloy 800, alloy 800, 1.4876, N08800], kind: annealed iron superalloy, base: sandvik S1.0.U.AN}  # assumed
  - {names: [A-286, X6NiCrTiMoVB25-15-2, 1.4980, S66286], kind: aged iron superalloy, base: sandvik S1.0.U.AG}  # assumed
  - {names: [CoCr28Mo6, CoCrMo, F75, R30075], kind: cast cobalt alloy, base: sandvik S3.0.C.NS}  # assumed
  - {names: [Stellite 6, Stellite, R30006], kind: cast cobalt alloy, base: sandvik S3.0.C.NS, hardness: 390}  # assumed
  - {names: [Haynes 25, L-605, Haynes 188, R30605, R30188], kind: annealed cobalt superalloy, base: sandvik S3.0.Z.AN, hardness: 250}  # assumed
  # H
  - {names: [H13 hardened, hardened H13, 1.2344 hardened, SKD61 hardened], kind: hardened hot-work steel, base: sandvik H1.1.Z.HA}  # assumed
  - {names: [4340 hardened, hardened 4340, 300M], kind: hardened low-alloy steel, base: sandvik H1.1.Z.HA, hardness: 53 HRC}  # assumed
  - {names: [D2 hardened, hardened D2, 1.2379 hardened, SKD11 hardened], kind: hardened tool steel, base: sandvik H1.3.Z.HA}  # assumed
  - {names: [A2 hardened, O1 hardened, 440C hardened], kind: hardened tool or stainless steel, base: sandvik H1.3.Z.HA}  # assumed
  - {names: [S7 hardened], kind: hardened shock-resisting tool steel, base: sandvik H1.2.Z.HA}  # assumed
  - {names: [M2 hardened], kind: hardened high-speed steel, base: sandvik H1.4.Z.HA}  # assumed
  - {names: [100Cr6 hardened, 52100 hardened, hardened 52100, 1.3505 hardened], kind: hardened bearing steel, base: sandvik H1.3.Z.HA, hardness: 62 HRC}  # assumed
  - {names: [Hardox 400, AR400, AR400F, NM400, XAR 400, wear plate, AR plate], kind: steel wear plate, base: sandvik H1.1.Z.HA, hardness: 400}  # assumed
  - {names: [Hardox 450, AR450, NM450], kind: steel wear plate, base: sandvik H1.1.Z.HA, hardness: 450}  # assumed
  - {names: [Hardox 500, AR500, NM500], kind: steel wear plate, base: sandvik H1.1.Z.HA, hardness: 500}  # assumed
  - {names: [Ni-Hard, chilled iron, white iron], kind: chilled cast iron, base: sandvik H2.0.C.UT}  # assumed
