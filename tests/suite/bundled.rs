//! The bundled models against their papers, and snapshots of them.

use crate::harness::*;

fn names(folder: &str, ending: &str) -> Vec<String> {
    let files = std::fs::read_dir(project(folder))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<String> =
        files.filter_map(|name| Some(name.strip_suffix(ending)?.into())).collect();
    names.sort();
    assert!(!names.is_empty());
    names
}

fn share(model: &str, zone: &str, output: &str) -> f64 {
    open(model).steady(&format!("zones.{zone}.{output}")) / open(model).steady(output)
}

#[test]
fn drills_are_within_a_quarter_of_the_catalogue_figures() {
    for (model, torque, thrust) in
        [("indexable-drill-24", 23.8, 2495.0), ("twist-drill-c45", 8.9, 3222.0)]
    {
        assert_near(open(model).steady("torque_nm"), torque, 0.25);
        assert_near(open(model).steady("thrust_n"), thrust, 0.25);
    }
}

#[test]
fn the_twist_drill_has_the_shares_that_boeira_quotes() {
    assert!((0.65..0.75).contains(&share("twist-drill-c45", "chisel", "thrust_n")));
    assert!((0.17..0.25).contains(&share("twist-drill-c45", "lip", "thrust_n")));
    assert!(share("twist-drill-c45", "margin", "thrust_n") < 0.1);
    let ratio = |output| {
        open("twist-drill-c45-type-a").steady(output) / open("twist-drill-c45").steady(output)
    };
    assert!(ratio("thrust_n") < 0.8);
    assert!((0.93..1.0).contains(&ratio("torque_nm")));
}

#[test]
fn the_merchant_drills_have_naissons_shares_and_trends() {
    for name in ["merchant-drill-4142", "merchant-drill-4142-wavy"] {
        assert!((0.6..0.8).contains(&share(name, "chisel", "thrust_n")));
        assert!((0.1..0.25).contains(&share(name, "chisel", "torque_nm")));
        for output in ["thrust_n", "torque_nm"] {
            let ratio = |path, value| {
                open(name).set(path, value).steady(output) / open(name).steady(output)
            };
            assert!(ratio("process.feed", 0.3) > 1.2);
            assert!((0.85..1.0).contains(&ratio("process.cutting_speed", 160.0)));
        }
    }
}

#[test]
fn the_lips_of_the_merchant_drills_ease_only_slightly_with_speed() {
    for (name, ploughing) in
        [("merchant-drill-4142", 0), ("merchant-drill-4142", 70), ("merchant-drill-4142-wavy", 0)]
    {
        let lips = open(name).set("workpiece.pilot_diameter", 3.2).set("law.kfe", ploughing);
        for output in ["thrust_n", "torque_nm"] {
            let [slow, fast] =
                [40, 120].map(|speed| lips.set("process.cutting_speed", speed).steady(output));
            assert!((0.8..0.99).contains(&(fast / slow)), "{name}: {output} {slow} {fast}");
        }
    }
}

#[test]
fn reys_slot_and_end_forces_come_out() {
    // With three teeth, one cuts alone when its chip is thickest.
    let folder = Folder::new();
    folder.run(&["simulate", "slot-rey", "--series", "slot.csv"]).ok();
    let series = folder.columns("slot.csv");
    assert_near(series["lateral_n"][0], 105.0, 1e-6);
    assert_near(open("orbital-rey-1").steady("zones.end.max.fx_n"), 150.0, 0.1);
    assert_near(open("orbital-rey-2").steady("zones.end.max.fx_n"), 100.0, 0.1);
    assert!(open("orbital-rey-3").steady("zones.end.max.fx_n") < 25.0);
}

#[test]
fn every_bundled_number_says_where_it_comes_from() {
    for folder in ["models", "models/materials", "models/library"] {
        for name in names(folder, ".yaml") {
            let text = std::fs::read_to_string(project(&format!("{folder}/{name}.yaml"))).unwrap();
            let values = text.lines().skip_while(|line| {
                !["tool", "law", "materials"].iter().any(|key| line.starts_with(key))
            });
            let is_number = |word: &str| word.parse::<f64>().is_ok();
            for line in values.filter(|line| line.split([' ', ',', '[', ']', '}']).any(is_number)) {
                assert!(
                    ["# published", "# fitted", "# assumed"].iter().any(|mark| line.contains(mark)),
                    "{name}: {line}"
                );
            }
        }
    }
}

#[test]
fn every_material_drills() {
    for name in names("models/materials", ".yaml") {
        let outcome = open("twist-drill-c45").set("law", &name).simulate().unwrap();
        assert!((1.0..25.0).contains(&at(&outcome, "torque_nm")), "{name}");
        let is_declared =
            std::fs::read_to_string(project(&format!("models/materials/{name}.yaml")))
                .unwrap()
                .contains("cutting force only");
        assert!(is_declared || at(&outcome, "thrust_n") > 100.0, "{name}");
    }
}

#[test]
fn snapshots_of_the_models() {
    for name in names("models", ".yaml") {
        let ran = Folder::new().run(&["simulate", &name]).ok();
        assert_eq!(ran.err, "");
        insta::assert_snapshot!(format!("model-{name}"), ran.out);
    }
}

#[test]
fn snapshots_of_the_scripts() {
    for name in names("scripts", ".rhai") {
        let ran = Folder::new().run(&["run", &name]).ok();
        assert!(!ran.err.contains("warning"), "{name}: {}", ran.err);
        insta::assert_snapshot!(format!("script-{name}"), ran.out);
        let text = std::fs::read_to_string(project(&format!("scripts/{name}.rhai"))).unwrap();
        assert!(text.lines().count() <= 45, "{name} does not fit on a screen");
    }
}
