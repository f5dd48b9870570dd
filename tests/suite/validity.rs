//! A law that is used beyond where it holds says so, and only then.

use crate::harness::*;

#[test]
fn the_share_is_that_of_the_load() {
    // With a constant specific force, the torque from below half the speed is a quarter, and the thrust a half.
    let drill = open("twist-drill-c45")
        .set("tool.margin", "null")
        .set("law", "{type: linear, ktc: 2000}")
        .set("resolution.elements", 1000);
    assert_eq!(warnings(&drill.set("law.validity.speed", "[59, 200]")), [""; 0]);
    assert_holds(
        &warnings(&drill.set("law.validity.speed", "[72, 200]")).concat(),
        &["36 % of the torque", "cutting speed of about"],
    );
    let flat = drill
        .set("tool.point_angle", 180)
        .set("law", "{kfc: 900, validity: {speed: [1 m/s, 200]}}");
    assert_holds(&warnings(&flat).concat(), &["50 % of the thrust", "against 60 to 200 m/min"]);
    let both = warnings(&flat.set("law.validity.chip_thickness", "[0, 90 µm]"));
    assert_eq!(both.len(), 1);
    assert_holds(&both[0], &["cutting speed of about 30 m/min", "chip thickness of about 0.1 mm"]);
    assert_holds(
        &drill.set("law.validity.rake", "[9, 1]").simulate().unwrap_err().brief(),
        &["no range"],
    );
}

#[test]
fn the_released_constants_say_where_they_mislead() {
    let drill = open("twist-drill-c45");
    for name in ["42crmo4", "c45", "ti6al4v", "alcu4mg1", "en-gjl-250"] {
        assert_holds(
            &warnings(&drill.set("law", name)).concat(),
            &["rake of about", "turning constants", "`material`"],
        );
    }
    let turning = model(
        "{tool: {type: turning_tool, rake: 6}, law: 42crmo4, process: {type: turning, cutting_speed: 150, feed: 0.2, depth: 2}}",
    );
    assert_eq!(warnings(&turning), [""; 0]);
    assert_holds(&warnings(&turning.set("tool.nose_radius", 6)).concat(), &["kp11"]);
    assert_holds(
        &warnings(&turning.set("law", "c45").set("process.feed", 0.01)).concat(),
        &["chip thickness of about 0.01 mm"],
    );
    let stack = drill.set("workpiece.layers", "[{thickness: 5}, {thickness: 5, law: c45}]");
    assert_holds(
        &stack.simulate_hole().unwrap().warnings()[0].brief(),
        &["workpiece.layers.1.law", "turning"],
    );
}

#[test]
fn merchants_law_warns_near_its_pole_alone() {
    let thinned = |rake: i32| {
        open("merchant-drill-4142")
            .set("tool.thinning", format!("{{chisel_length: 0.5, rake: {rake}}}"))
    };
    assert_holds(&warnings(&thinned(-45)).concat(), &["`thinning`", "pole"]);
    assert_eq!(warnings(&thinned(-10)), [""; 0]);
}

#[test]
fn a_fit_knows_its_size_and_what_its_law_ignores() {
    let folder = Folder::new();
    folder.write("m.yaml", "tool: {type: twist_drill, diameter: 8, point: standard}\nlaw: {type: kienzle, kc11: 2000, mc: 0.2, kc_rake: 1, kf11: 900, mf: 0.4}\nprocess: {type: drilling, cutting_speed: 25, feed: 0.15}");
    folder.write("t.csv", "feed,thrust,torque\n0.1,1500,3.8\n0.2,2300,6.6\n");
    folder.run(&["calibrate", "m.yaml", "t.csv", "--fit", "kc11,kf11", "--out", "f.yaml"]).ok();
    let said = |change: &str| folder.run(&["simulate", "f.yaml", "--set", change]).ok().err;
    assert_eq!(said("tool.diameter=8.5"), "");
    assert_holds(&said("tool.diameter=30"), &["diameter of about 30 mm", "fitted to t.csv"]);
    assert_holds(&said("tool.helix_angle=20"), &["no rake term in its feed force"]);
    assert_holds(&said("tool.point=split"), &["no rake term in its feed force"]);
}

#[test]
fn a_rake_that_no_law_looks_at_draws_a_warning() {
    assert_holds(
        &warnings(&open("slot-rey").set("tool.rake", 10)).concat(),
        &["tool.rake", "no rake term"],
    );
    assert_eq!(warnings(&open("slot-rey").set("material", "Ti64").set("tool.rake", 10)), [""; 0]);
}

#[test]
fn a_dropped_in_law_can_state_where_it_holds() {
    let folder = Folder::new();
    folder.write(
        "plugins/own.rhai",
        "name(\"own\"); valid_for(\"rake\", [0, 20]); fn forces() { #{ cutting: 2000 * b * h } }",
    );
    let run = |law: &str| folder.run(&["simulate", "twist-drill-c45", "--set", law]);
    assert_holds(&run("law={type: own}").ok().err, &["against 0 to 20°"]);
    assert_eq!(run("law={type: own, validity: {rake: null}}").ok().err, "");
    folder.write("plugins/own.rhai", "name(\"own\"); parameter(\"validity\", #{ range: [0, 9] }); fn forces() { #{ cutting: validity * b * h } }");
    run("law={type: own, validity: 3}").ok();
    folder.write(
        "plugins/own.rhai",
        "name(\"own\"); valid_for(\"raek\", [0, 20]); fn forces() { #{} }",
    );
    run("law={type: own}").fails(2, &["did you mean `rake`"]);
}

#[test]
fn slips_in_a_model_are_named() {
    let insert = |tilt: i32| {
        format!(
            "tool.inserts=[{{zone: peripheral, angle: 0, shape: square, size: 7, corner_radius: 0.8, outer_radius: 12, tilt: {tilt}}}, {{zone: central, angle: 178, shape: trigon, size: 6.5, corner_radius: 0.6, outer_radius: 7, tilt: -8}}]"
        )
    };
    let run = |model: &str, change: &str| {
        Folder::new().run(&["simulate", model, "--json", "--set", change])
    };
    assert_holds(&run("indexable-drill-24", &insert(-2)).ok().err, &["leans outwards"]);
    assert!(!run("indexable-drill-24", &insert(2)).ok().err.contains("leans"));
    assert_holds(&run("twist-drill-c45", "law.kc11=19000").ok().err, &["warning", "kc11"]);
    assert_holds(
        &run("indexable-drill-24", "law.zones.central.kvc=19000").ok().err,
        &["warning", "kvc"],
    );
    let ball = "{material: C45, tool: {type: end_mill, diameter: 10, teeth: 2, corner_radius: 5}, process: {type: milling, cutting_speed: 100, feed: 0.1, axial_depth: 0.5, radial_depth: 0.5}}";
    Folder::new()
        .write("m.yaml", ball)
        .run(&["simulate", "m.yaml"])
        .fails(2, &["the cut misses the edge"]);
}
