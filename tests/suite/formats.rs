//! Recordings in binary formats: whole, damaged and huge.
#![cfg(unix)]

use proptest::prelude::*;

use crate::harness::*;
use crate::writers::{FORMATS, RATE, csv};

/// Synthetic: 2000 N in the middle half, over a zero of 40 N.
fn thrust(count: u32) -> Vec<f64> {
    let at = |sample: u32| {
        let depth =
            (6.0 - 20.0 * (f64::from(sample) / f64::from(count) - 0.5).abs()).clamp(0.0, 1.0);
        (100.0 * (40.0 + 2000.0 * depth + (f64::from(sample).powi(2) * 0.37).sin())).round() / 100.0
    };
    (0..count).map(at).collect()
}

#[test]
fn every_format_gives_the_same_to_measure_and_to_calibrate() {
    let folder = Folder::new();
    for (name, write) in FORMATS {
        let ran = folder.write(name, write(&thrust(2000))).run(&["measure", name, "--json"]);
        assert_eq!(ran.err, "", "{name}");
        let result = ran.json();
        assert_near(number(&result, "channels.Fz.mean"), 2000.0, 1e-4);
        assert_near(number(&result, "rate_hz"), RATE, 1e-9);
        folder.write("tests.csv", format!("recording\n{name}\n"));
        for tests in [name, "tests.csv"] {
            folder
                .run(&[
                    "calibrate",
                    "twist-drill-c45",
                    tests,
                    "--fit",
                    "kf11",
                    "--channels",
                    "thrust_n=Fz",
                    "--out",
                    "fit.yaml",
                ])
                .ok();
            assert_near(
                number(&folder.run(&["simulate", "fit.yaml", "--json"]).json(), "mean.thrust_n"),
                2000.0,
                1e-4,
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_damaged_file_is_read_or_refused(
        changes in prop::collection::vec((0.0..1.0_f64, prop_oneof![Just(255_u8), Just(127), Just(0), any::<u8>()]), 1..6),
        kept in prop_oneof![3 => Just(1.0), 1 => 0.0..1.0_f64],
    ) {
        let folder = Folder::new();
        for (name, write) in FORMATS {
            let mut bytes = write(&thrust(24));
            let size = bytes.len() as f64;
            changes.iter().for_each(|&(at, byte)| bytes[(at * size) as usize] = byte);
            bytes.truncate((kept * size) as usize);
            let ran = limited(folder.write(name, bytes), 500, "", &format!("measure {name}"));
            let is_plain = !ran.err.contains("panicked") && !ran.out.contains("NaN");
            prop_assert!(matches!(ran.code, Some(0 | 2)) && is_plain, "{name}: {:?} {}", ran.code, ran.err);
        }
    }
}

#[test]
#[ignore = "writes 700 MB"]
fn ten_million_rows_take_under_a_gigabyte() {
    let values = thrust(10_000_000);
    // A sheet has only a million rows.
    for (name, write) in
        FORMATS.into_iter().filter(|(name, _)| *name != "r.xlsx").chain([("r.csv", csv as _)])
    {
        let result = limited(
            Folder::new().write(name, write(&values)),
            1000,
            "",
            &format!("measure {name} --json"),
        )
        .json();
        assert_near(number(&result, "channels.Fz.mean"), 2000.0, 1e-4);
    }
}
