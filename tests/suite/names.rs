//! Materials and sizes as shops write them.

use crate::harness::*;

fn drill(material: &str) -> cutforce::Model {
    model("{tool: {type: twist_drill, diameter: 10, point: split}, process: {type: drilling, cutting_speed: 20, feed: 0.2}}")
        .set("material", material)
}

fn refusal(material: &str) -> String {
    drill(material).simulate().map(drop).unwrap_err().brief()
}

#[test]
fn a_word_in_a_name_narrows_the_search() {
    for (written, grade) in [
        ("1060", "C60"),
        ("1060 aluminum", "1050A"),
        ("EN AW-1060", "1050A"),
        ("AA1050", "1050A"),
        ("1050 steel", "C50"),
        ("A2", "X100CrMoV5"),
        ("A2 tool steel", "X100CrMoV5"),
        ("A2 stainless", "304"),
        ("Stainless steel A4", "316"),
        ("360 brass", "CuZn36Pb3"),
        ("aluminum 360", "AlSi10Mg"),
        ("4140 alloy steel", "4140"),
        ("AISI 1045 carbon steel", "C45"),
        ("alloy 2205", "2205"),
        ("45#", "C45"),
        ("45号钢", "C45"),
        ("Сталь 45", "C45"),
        ("ст. 20", "C22"),
        ("сталь 40Х", "41Cr4"),
        ("40X", "41Cr4"),
        ("12Х18Н10Т", "321"),
    ] {
        assert_eq!(
            drill(written).steady("torque_nm"),
            drill(grade).steady("torque_nm"),
            "{written}"
        );
    }
    for written in
        ["1045 aluminum", "6061 steel", "D2 stainless", "304 tool steel", "1018 brass", "AISI 1100"]
    {
        assert_holds(&refusal(written), &["unknown material", "the library's"]);
    }
    for written in ["alloy 188", "alloy 45", "45"] {
        assert_holds(&refusal(written), &["unknown material"]);
    }
}

/// The hardnesses are rough, from memory of data sheets.
#[test]
fn a_temper_or_condition_sets_the_hardness_or_is_refused() {
    for (written, hardness) in [
        ("EN24T", 275.0),
        ("17-4 H900", 420.0),
        ("17-4PH H1150 stainless", 300.0),
        ("15-5 PH cond. A", 330.0),
        ("1018 CRS", 130.0),
        ("CRS", 130.0),
        ("A36 hot rolled plate", 130.0),
        ("annealed 4140", 220.0),
        ("SCM440 Q&T", 300.0),
        ("4140 pre-hard", 300.0),
        ("4140 HT 28-32 HRC", 286.0),
        ("C45E+N", 190.0),
        ("hardened A2 tool steel", 650.0),
        ("O1, HRC 58", 615.0),
        ("H13 annealed", 215.0),
        ("AISI H13", 215.0),
        ("6061-O", 30.0),
        ("6061-T4 aluminum", 65.0),
        ("EN AW-6082 T6511", 95.0),
        ("5052H34", 65.0),
        ("2024-T851", 125.0),
        ("Ti-6Al-4V annealed", 330.0),
        ("12L14", 165.0),
        ("1144", 210.0),
        ("S7", 210.0),
        ("Monel", 150.0),
        ("Invar", 150.0),
    ] {
        let found = drill(written).steady("material.hardness_hb");
        assert!((found / hardness - 1.0).abs() < 0.1, "{written} has {found} HB");
    }
    for written in
        ["4140 hardened", "7075-T4", "P20 annealed", "8620 case hardened", "304 H900", "1018 QT"]
    {
        assert_holds(&refusal(written), &["does not know its hardness"]);
    }
    assert_holds(&refusal("6061 60 HRC"), &["unlikely"]);
}

#[test]
fn a_hardness_in_a_name_is_saved_with_it() {
    let folder = Folder::new();
    let args = [
        "drill",
        "10",
        "4140 QT 36 HRC",
        "--feed",
        "0.2",
        "--speed",
        "20",
        "--json",
        "--save",
        "m.yaml",
    ];
    let first = folder.run(&args).json();
    assert_eq!(folder.run(&["simulate", "m.yaml", "--json"]).json()["mean"], first["mean"]);
}

#[test]
fn plastics_and_composites_are_called_so() {
    for (written, kind) in [
        ("Delrin", "a plastic"),
        ("PEEK GF30", "a plastic"),
        ("carbon fiber", "a composite"),
        ("G-10", "a composite"),
    ] {
        assert_holds(&refusal(written), &[kind]);
    }
}

#[test]
fn a_harder_low_alloy_steel_takes_more_torque() {
    let torques = ["4130", "4140", "EN24T", "4140 QT", "P20", "4340 QT", "NAK80"]
        .map(|name| drill(name).steady("torque_nm"));
    assert!(torques.is_sorted(), "{torques:?}");
}

#[test]
fn a_fraction_without_a_unit_does_not_pass_for_millimetres() {
    let steel = drill("C45");
    assert_holds(
        &steel.set("tool.diameter", "3/8").simulate().map(drop).unwrap_err().brief(),
        &["`3/8 in`"],
    );
    assert_holds(&said(&steel.set("workpiece.thickness", "1 1/2")), &["`1 1/2 in`"]);
    assert_near(steel.set("tool.diameter", "#7").steady("process.hole_diameter_mm"), 5.1054, 1e-9);
}

#[test]
fn a_steel_at_its_hardened_hardness_is_hardened() {
    let thrust = |name: &str| {
        let args = ["drill", "1.1/2 in", name, "--feed", "0.15", "--speed", "25", "--json"];
        let result = Folder::new().run(&args).json();
        assert_near(number(&result, "process.hole_diameter_mm"), 38.1, 1e-9);
        number(&result, "mean.thrust_n")
    };
    assert_near(thrust("D2 60 HRC"), thrust("D2 hardened 60 HRC"), 1e-9);
}
