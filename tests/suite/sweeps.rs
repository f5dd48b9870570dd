//! Rows that differ only in feed share their chips, and must say what they would say alone.

use proptest::prelude::*;

use crate::harness::*;

const MILL: &str =
    "tool: {type: end_mill, diameter: 12, teeth: 3, helix_angle: 35, corner_radius: 1}
process: {type: milling, cutting_speed: 100, feed: 0.2, axial_depth: 6, radial_depth: 4}
resolution: {elements: 30, steps: 36}
";
const DRILL: &str = "base: twist-drill-c45\n";
/// It has no force for chips of about 0.1 mm.
const GAPPED: &str = r#"name("gapped"); summary("A test"); source("Synthetic");
fn forces() { #{ cutting: 2000 * b * sqrt(abs(h - 0.1) - 0.001), feed: 900 * b * h } }"#;

/// Sweeps 480 feeds as a grid, and as a list of cases, which share nothing. Gives the number of
/// rows and the warnings, which must be the same for both.
fn compare(model: &str, path: &str, [from, to]: [f64; 2]) -> (usize, String) {
    let grid = format!(r#"#{{ "{path}": feeds }}"#);
    let cases = format!(
        r#"{{ let all = []; for feed in feeds {{ all.push(#{{ "{path}": feed }}); }} all }}"#
    );
    let [(together, said), (alone, said_alone)] = [grid, cases].map(|over| {
        let folder = Folder::new();
        folder.write("own.yaml", model).write("plugins/gapped.rhai", GAPPED);
        let ran = folder.script(&format!(
            r#"let feeds = linspace({from:?}, {to:?}, 480);
            let over = {over};
            let runs = sweep(model("own.yaml"), over);
            for name in ["min.fx_n", "max.lateral_n"] {{ runs["own_" + name] = runs[name]; }}
            table("runs", runs);"#
        ));
        (folder.columns("out/study/runs.csv"), ran.ok().err)
    });
    assert_eq!((together.len(), together[path].len()), (alone.len(), alone[path].len()));
    for (name, column) in &together {
        for (a, b) in column.iter().zip(&alone[name]).filter(|(a, b)| !(a.is_nan() && b.is_nan())) {
            assert!((a - b).abs() <= 1e-11 * b.abs().max(1.0), "{name}: {a} is not {b}");
        }
    }
    assert_eq!(said, said_alone);
    (together[path].len(), said)
}

#[test]
fn every_sort_of_cut_gives_the_rows_that_it_gives_alone() {
    let milling = format!("{MILL}material: C45\n");
    for (model, path, feeds) in [
        (DRILL, "process.feed", [0.05, 0.3]),
        (DRILL, "process.feed_rate", [900.0, 200.0]),
        (DRILL, "process.cutting_speed", [60.0, 120.0]),
        (
            "base: laminate-drill\nresolution: {elements: 20, steps: 12}",
            "process.feed",
            [0.02, 0.08],
        ),
        (&format!("{DRILL}tool: {{lip_height_error: 0.02}}"), "process.feed", [0.02, 0.3]),
        (
            &format!("{DRILL}workpiece: {{layers: [{{thickness: 9, feed: 0.1}}]}}"),
            "process.feed",
            [0.05, 0.3],
        ),
        (&milling, "process.feed_per_tooth", [0.03, 0.1]),
        (&milling.replace("teeth: 3", "teeth: 3, runout: 0.02"), "process.feed", [0.1, 0.3]),
        (&milling.replace("teeth: 3", "teeth: 3, stiffness: 30"), "process.feed", [0.1, 0.3]),
        (&format!("{milling}law: {{type: oxley}}"), "process.feed", [0.3, 0.4]),
    ] {
        assert_eq!(compare(model, path, feeds).0, 480, "{model}");
    }
}

#[test]
fn a_warning_starts_at_its_own_row() {
    let (_, heavy) = compare(DRILL, "process.feed", [0.3, 1.48]);
    assert_holds(&heavy, &["process.feed = 1.002", "several times what catalogues give"]);
    let narrow = format!(
        "{DRILL}law: {{type: linear, ktc: 2000, validity: {{chip_thickness: [0.01, 0.1]}}}}"
    );
    assert_holds(&compare(&narrow, "process.feed", [0.1, 0.3]).1, &["do not hold"]);
}

#[test]
fn a_row_that_fails_takes_no_other_with_it() {
    // Every chip of a flat end is half the feed, so the law fails from 0.198 to 0.202 mm/rev.
    let flat = "{tool: {type: end_mill, diameter: 10, teeth: 2, end_edge_angle: 90}, law: {type: gapped}, \
                process: {type: drilling, cutting_speed: 50, feed: 0.1}}";
    let (rows, said) = compare(flat, "process.feed", [0.0105, 0.4895]);
    assert_eq!(rows, 476);
    assert_holds(&said, &["process.feed = 0.1985", "NaN"]);
}

proptest! {
    #![proptest_config(seeded(4))]

    #[test]
    fn any_side_cut_gives_the_rows_that_it_gives_alone(width in 0.2..12.0, helix in 0.0..50.0, from in 0.01..0.5, to in 0.01..0.5) {
        let model = MILL.replace("radial_depth: 4", &format!("radial_depth: {width}")).replace("35", &format!("{helix}"));
        prop_assert_eq!(compare(&format!("{model}material: C45"), "process.feed", [from, to]).0, 480);
    }
}
