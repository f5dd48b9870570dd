//! Model files: bases, overrides, the ways people save them, and their mistakes.

use proptest::prelude::*;

use crate::harness::*;

const DRILL: &str = "name: Bohrer Ø 10
tool:
  type: twist_drill
  diameter: 10 mm
  point_angle: 118°
  helix_angle: 30
  web_thickness: 2400 µm
  chisel_edge_angle: 127
law: {type: kienzle, kc11: 1900 N/mm², mc: 0.2, kf11: 750, mf: 0.45}
process:
  type: drilling
  cutting_speed: 120
  feed: 0.2
";

fn simulate(text: impl AsRef<[u8]>) -> Ran {
    Folder::new().write("m.yaml", text).run(&["simulate", "m.yaml", "--json"])
}

#[test]
fn every_way_of_saving_gives_the_same() {
    let clean = simulate(DRILL).json();
    let reworded = [
        DRILL.replace("feed: 0.2", "Feed: 0,2"),
        DRILL.replace("drilling", "Drilling"),
        format!("---\n{DRILL}...\n"),
        DRILL.replace("2400 µm", "24 %"),
    ];
    for bytes in encodings(DRILL).into_iter().chain(reworded.map(String::into_bytes)) {
        assert_eq!(simulate(bytes).json()["mean"], clean["mean"]);
    }
    let climb = open("orbital-rey-1");
    assert_eq!(climb.set("process.direction", "Climb").steady("fy_n"), climb.steady("fy_n"));
}

#[test]
fn mistakes_show_their_line_and_cure() {
    for (old, new, parts) in [
        ("2400 µm", "11", &["m.yaml:7", "web of 11.000 mm", "below 7.986 mm"][..]),
        ("feed: 0.2", "feed: -0.2", &["m.yaml:13", "cannot be -0.2 mm/rev", "to 1000"]),
        ("helix_angle", "helix_angel", &["m.yaml:6", "did you mean `helix_angle`"]),
        (
            "mf: 0.45",
            "mf: 0.45, zones: {chisle: {kc11: 2000}}",
            &["m.yaml:9", "unknown zone `chisle`", "`chisel`"],
        ),
        ("mc: 0.2", "mc: 0,2", &["m.yaml:9", "decimal comma"]),
        ("mc: 0.2", "mc: 3", &["m.yaml:9", "from -1 to 1.5"]),
        ("mc: 0.2", "mc: .nan", &["m.yaml:9", "not a number"]),
        ("mc: 0.2, ", "", &["m.yaml:9", "`law.mc` is missing"]),
        ("1900 N/mm²", "\"1,900\"", &["decimals or thousands"]),
        ("10 mm", "10 kg", &["m.yaml:4", "`kg` is not a unit"]),
        ("  feed: 0.2", "  feed: 0.2\n  feed: 0.3", &["m.yaml:14", "duplicate key"]),
        ("  feed: 0.2", "  feed: 0.2\n  feed_rate: 300", &["m.yaml:14", "only one"]),
        ("  feed: 0.2", "  feed:", &["m.yaml:13", "has no value"]),
        ("  feed: 0.2", "\tfeed: 0.2", &["m.yaml:13", "tabs"]),
        ("kienzle", "kinzle", &["did you mean `kienzle`"]),
        (
            "{type: kienzle, kc11: 1900 N/mm², mc: 0.2, kf11: 750, mf: 0.45}",
            "merchant",
            &["{type: merchant, ...}"],
        ),
        ("name:", "format: 2\nname:", &["m.yaml:1", "format 1"]),
        ("name:", "base: m.yaml\nname:", &["cycle"]),
    ] {
        simulate(DRILL.replace(old, new)).fails(2, parts);
    }
}

#[test]
fn inserts_that_leave_a_ring_or_a_core_are_refused() {
    let refusal =
        |path, value| case("indexable-abutting").set(path, value).simulate().unwrap_err().brief();
    assert_holds(
        &refusal("tool.inserts.0.profile.0.0", 7),
        &["ring from radius 6.500 to 7.000 mm"],
    );
    assert_holds(
        &refusal("tool.inserts.1.profile.0.0", 1),
        &["core of radius 1.000 mm", "pilot_diameter"],
    );
}

#[test]
fn plausible_slips_warn() {
    for (old, new, hint) in [
        ("feed: 0.2", "feed: 200", "feed_rate"),
        ("118°", "2.06", "radians"),
        ("1900 N/mm²", "1.9", "GPa"),
    ] {
        let ran = simulate(DRILL.replace(old, new));
        assert_holds(&ran.err, &["warning", hint]);
        assert_holds(&ran.json()["warnings"].to_string(), &[hint]);
    }
}

#[test]
fn an_override_replaces_its_alternative() {
    let drill = model(DRILL).set("process.spindle_speed", 1000).set("process.feed_per_tooth", 0.05);
    assert_near(drill.steady("process.feed_rate_mm_per_min"), 100.0, 1e-12);
    assert_near(
        drill.set("process.feed_rate", "10 ipm").steady("process.feed_mm_per_rev"),
        0.254,
        1e-12,
    );
    let milling = case("milling-half-immersion");
    assert_eq!(
        milling.set("law.krc", 100).steady("fx_n"),
        milling.set("law.kfc", 100).steady("fx_n")
    );
}

#[test]
fn bases_are_found_beside_the_file_that_names_them() {
    let folder = Folder::new();
    folder.write("shop/steels/mine.yaml", "law: {base: c45, kc11: 1000}");
    folder.write(
        "shop/drill.yaml",
        DRILL.replace(
            "{type: kienzle, kc11: 1900 N/mm², mc: 0.2, kf11: 750, mf: 0.45}",
            "steels/mine.yaml",
        ),
    );
    folder.write(
        "job.yaml",
        "base: shop/drill.yaml\nlaw: {mc: 0, kc_rake: 0}\nprocess: {feed_per_tooth: 0.05}",
    );
    assert_near(
        number(&folder.run(&["simulate", "job.yaml", "--json"]).json(), "mean.torque_nm"),
        1.25,
        1e-4,
    );
}

#[test]
fn anchors_and_merge_keys_work() {
    let layers = "workpiece:\n  layers:\n  - &top {thickness: 2, law: {kc11: 950}}\n  - {<<: \
                  *top, thickness: 3}\n";
    let merged = model(&format!("{DRILL}{layers}")).simulate_hole().unwrap();
    let whole = model(DRILL).set("workpiece.thickness", 5).simulate_hole().unwrap();
    assert_near(at(&merged, "hole.energy_j"), at(&whole, "hole.energy_j") / 2.0, 1e-9);
}

#[test]
fn edge_tables_are_read_as_people_save_them() {
    let folder = Folder::new();
    folder.write("m.yaml", "base: merchant-drill-4142\ntool: {type: edge_table, angles: edge.csv}");
    let thrust =
        |table: &[u8]| folder.write("edge.csv", table).run(&["simulate", "m.yaml", "--json"]);
    let clean =
        "radius,kappa,rake,zone\n0,90,-50,chisel\n1.5,90,-50,lip\n1.5,55,-10.5,lip\n5,59,30,lip\n";
    let german = "Schneide 1;;;\n\nRadius [µm];Kappa [°];Rake \
                  (deg);Zone\n0;90;-50;Chisel\n1500;90;-50;LIP\n;;;\n1500;55;-10,5;\n5000;59;30;\n";
    let expected = thrust(clean.as_bytes()).json();
    for table in encodings(german).into_iter().chain([clean.replace(',', "\t").into_bytes()]) {
        assert_eq!(thrust(&table).json()["mean"], expected["mean"]);
    }
    thrust(clean.replace("10.5", "10,5").as_bytes()).fails(2, &["edge.csv:4", "decimal commas"]);
    thrust(clean.replace("59", "fifty").as_bytes()).fails(2, &["edge.csv:5", "not a number"]);
    thrust(clean.replace("kappa", "kapa").as_bytes()).fails(2, &["edge.csv:1", "`kappa`"]);
    thrust(clean.replace("\n5,", "\n1,").as_bytes()).fails(2, &["edge.csv:5", "turns back"]);
}

fn assert_sound(result: cutforce::Result<cutforce::Outcome>) {
    match result {
        Ok(outcome) => assert!(!outcome.to_json().contains("null"), "{}", outcome.to_json()),
        Err(error) => assert!(!error.to_string().is_empty()),
    }
}

const MODELS: [&str; 7] = [
    "twist-kienzle",
    "twist-merchant-indentation",
    "indexable-overlap",
    "turning-merchant",
    "milling-deep-narrow",
    "orbital-dished-hole",
    "twist-stack-hole",
];

fn any_number() -> impl Strategy<Value = f64> {
    let edges = vec![
        0.0, 1.0, -1.0, 2.0, 45.0, 85.0, 90.0, 180.0, 1e-300, 1e-9, 1e-6, 0.01, 1e4, 1e6, 1e300,
    ];
    prop_oneof![prop::sample::select(edges), -2.0..2.0, -200.0..200.0]
}

/// The paths of every number that a model's tool, law and process take, from `describe`.
fn paths(name: &str) -> &'static [String] {
    static PATHS: std::sync::OnceLock<Vec<Vec<String>>> = std::sync::OnceLock::new();
    let of = |name: &str| {
        let text = std::fs::read_to_string(project(&format!("tests/cases/{name}.yaml"))).unwrap();
        let types = text
            .split("type: ")
            .skip(1)
            .take(4)
            .map(|rest| rest.split([',', '\n']).next().unwrap());
        let described = types
            .chain(["workpiece", "stiffness"])
            .map(|name| Folder::new().run(&["describe", name]).ok().out);
        let paths = described.flat_map(|text| {
            let part = text
                .split(['(', '`', ','])
                .find(|word| ["tool", "law", "process", "workpiece"].contains(word))
                .unwrap()
                .to_owned();
            let keys = text
                .lines()
                .filter(|line| line.starts_with("  "))
                .skip(1)
                .map(|line| line.split_whitespace().next().unwrap());
            keys.map(|key| format!("{part}.{}", key.replace(".N.", ".0."))).collect::<Vec<_>>()
        });
        paths.collect()
    };
    &PATHS.get_or_init(|| MODELS.map(of).into())
        [MODELS.iter().position(|known| *known == name).unwrap()]
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn no_values_make_it_panic_or_give_nan(name in prop::sample::select(&MODELS[..]), changes in prop::collection::vec((any::<prop::sample::Index>(), any_number()), 1..4)) {
        let coarse = case(name).set("resolution", "{elements: 8, steps: 12}");
        let changed = changes.iter().try_fold(coarse, |model, (path, value)| model.with(path.get::<String>(paths(name)), value));
        let outcome = changed.clone().and_then(|model| model.simulate());
        let revolutions = |outcome: &cutforce::Outcome| Some(outcome.get("process.cycle_time_s").ok()? * at(outcome, "process.spindle_speed_rpm") / 60.0);
        if outcome.as_ref().is_ok_and(|outcome| revolutions(outcome).is_some_and(|count| count < 2000.0)) {
            assert_sound(changed.and_then(|model| model.simulate_hole()));
        }
        assert_sound(outcome);
    }

    #[test]
    fn no_text_makes_it_panic(name in prop::sample::select(&MODELS[..]), edits in prop::collection::vec((any::<prop::sample::Index>(), 0..6_usize, "[-:{}\\[\\],&*!|>'\"%#?~<=\n\t 0-9aeµ°\u{feff}]{0,4}"), 1..4)) {
        let mut text = std::fs::read_to_string(project(&format!("tests/cases/{name}.yaml"))).unwrap() + "resolution: {elements: 8, steps: 12}\n";
        for (place, length, insert) in edits {
            let start = text.floor_char_boundary(place.index(text.len() - 37));
            text.replace_range(start..text.floor_char_boundary(start + length), &insert);
        }
        assert_sound(cutforce::Model::from_yaml(&text, &cutforce::Registry::default()).and_then(|model| model.simulate()));
    }
}
