//! Modes from synthetic responses, in the forms that analysers save.

use std::f64::consts::TAU;

use nalgebra::Complex;
use proptest::prelude::*;
use serde_json::Value;

use crate::harness::*;
use crate::writers::{mat_column, mat_file, mat_text};

/// Frequency, damping, and stiffness in N/µm.
const MODES: [[f64; 3]; 2] = [[600.0, 0.04, 20.0], [1500.0, 0.02, 8.0]];

/// In SI units, differentiated `order` times, at every 2 Hz up to `top`.
fn response(modes: &[[f64; 3]], order: i32, top: u32) -> Vec<(f64, Complex<f64>)> {
    let at = |f: f64| {
        let each = modes.iter().map(|[natural, damping, stiffness]| {
            Complex::new(1.0 - (f / natural).powi(2), 2.0 * damping * f / natural).inv()
                / (1e6 * stiffness)
        });
        (f, each.sum::<Complex<f64>>() * Complex::new(0.0, TAU * f).powi(order))
    };
    (0..=top / 2).map(|index| at(f64::from(2 * index))).collect()
}

fn text(header: &str, order: i32, row: impl Fn(f64, Complex<f64>) -> [f64; 3]) -> String {
    let rows = response(&MODES, order, 3000)
        .into_iter()
        .map(|(f, h)| row(f, h).map(|x| format!("{x:e}")).join(",") + "\n");
    [header.to_owned()].into_iter().chain(rows).collect()
}

fn parts(f: f64, h: Complex<f64>) -> [f64; 3] {
    [f, h.re, h.im]
}

fn fit(name: &str, content: impl AsRef<[u8]>, args: &[&str]) -> Ran {
    Folder::new().write(name, content).run(&[&["modes", name, "--json"], args].concat())
}

#[track_caller]
fn assert_finds(fit: &Value, modes: &[[f64; 3]], tolerance: f64) {
    assert_eq!(fit["modes"].as_array().unwrap().len(), modes.len(), "{fit:#}");
    assert_eq!(fit["warnings"], Value::Array(Vec::new()));
    for (found, mode) in fit["modes"].as_array().unwrap().iter().zip(modes) {
        for (key, (expected, share)) in ["frequency_hz", "damping", "stiffness_n_per_um"]
            .into_iter()
            .zip(mode.iter().zip([0.1, 1.0, 1.0]))
        {
            assert_near(number(found, key), *expected, share * tolerance);
        }
    }
}

#[test]
fn every_form_of_text_gives_the_same_modes() {
    let degrees = |f: f64, h: Complex<f64>| [f, h.norm(), h.arg().to_degrees()];
    for (content, unit, is_assumed) in [
        (text("", 0, parts), "m/N", true),
        (text("", 1, parts), "(m/s)/N", true),
        (text("", 2, parts), "(m/s²)/N", true),
        (text("", 0, |f, h| parts(f, h * 1e6)), "µm/N", true),
        (text("", 0, |f, h| parts(f, -h)), "m/N", true),
        (text("", 2, |f, h| parts(f, -h)), "(m/s²)/N", true),
        (text("", 0, degrees), "m/N", true),
        (text("", 2, |f, h| [f, h.norm(), h.arg()]), "(m/s²)/N", true),
        (text("f,Magnitude (m/N),Phase lag\n", 0, |f, h| degrees(f, h.conj())), "m/N", false),
        (
            text("Hammer test\nFrequency [kHz],Imag [g/N],Real [g/N]\n", 2, |f, h| {
                [f / 1e3, h.im / 9.806_65, h.re / 9.806_65]
            }),
            "g/N",
            false,
        ),
        (text("Freq,Re,Im\nHz,mm/N,mm/N\n", 0, |f, h| parts(f, h * 1e3)), "mm/N", false),
        (
            text("omega [rad/s],Amplitude [dB m/N],Phase [deg]\n", 0, |f, h| {
                [TAU * f, 20.0 * h.norm().log10(), h.arg().to_degrees()]
            }),
            "m/N",
            false,
        ),
    ] {
        let found = fit("tip.csv", &content, &[]).json();
        assert_eq!(
            (&found["unit"], &found["unit_is_assumed"]),
            (&unit.into(), &is_assumed.into()),
            "{}",
            &content[..200]
        );
        assert_finds(&found, &MODES, 3e-3);
    }
    let german =
        text("Frequenz [Hz],Realteil [µm/N],Imaginärteil [µm/N]\n", 0, |f, h| parts(f, h * 1e6))
            .replace(',', ";")
            .replace('.', ",");
    encodings(&german)
        .into_iter()
        .for_each(|bytes| assert_finds(&fit("tip.txt", bytes, &[]).json(), &MODES, 3e-3));
    assert_finds(
        &fit("tip.csv", text("", 2, |f, h| parts(f, h / 9.806_65)), &["--unit", "g/N"]).json(),
        &MODES,
        3e-3,
    );
}

/// A dataset 58 of acceleration over force, measured at node 1 along `axis` and hit at `node`.
fn dataset(modes: &[[f64; 3]], axis: u8, node: u8, is_binary: bool) -> Vec<u8> {
    let values: Vec<f64> =
        response(modes, 2, 3000).into_iter().flat_map(|(_, h)| [h.re, h.im]).collect();
    let first = if is_binary {
        format!(
            "    58b     1     2          11{:12}     0     0           0           0",
            8 * values.len()
        )
    } else {
        "    58".into()
    };
    let kinds: String = [18, 12, 13, 0]
        .map(|code| format!("{code:10}    0    0    0 NONE                 NONE\n"))
        .concat();
    let header = format!(
        "    -1\n{first}\n{}    4         0    0         0 NONE      {:10}{axis:4} NONE      {node:10}{axis:4}\n         6{:10}         1  0.00000e+00  2.00000e+00  0.00000e+00\n{kinds}",
        "NONE\n".repeat(5),
        1,
        values.len() / 2
    );
    let body: Vec<u8> = match is_binary {
        true => values.iter().flat_map(|x| x.to_le_bytes()).collect(),
        false => values
            .chunks(2)
            .flat_map(|pair| format!("{:20.11e}{:20.11e}\n", pair[0], pair[1]).into_bytes())
            .collect(),
    };
    [header.as_bytes(), &body, b"    -1\n"].concat()
}

#[test]
fn a_universal_file_gives_its_direct_response_along_the_axis() {
    let other = [[900.0, 0.03, 5.0]];
    for is_binary in [false, true] {
        let file = [
            dataset(&other, 1, 2, is_binary),
            dataset(&MODES, 1, 1, is_binary),
            dataset(&other, 2, 1, is_binary),
        ]
        .concat();
        assert_finds(&fit("tip.unv", &file, &[]).json(), &MODES, 3e-3);
        assert_finds(&fit("tip.unv", &file, &["--direction", "y"]).json(), &other, 3e-3);
    }
}

#[test]
fn complex_arrays_of_matlab_are_read() {
    for name in ["response-5.mat", "response-73.mat"] {
        assert_finds(
            &Folder::new()
                .run(&["modes", &project(&format!("tests/cases/modes/{name}")), "--json"])
                .json(),
            &MODES,
            3e-3,
        );
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn noisy_modes_are_found_and_counted(
        first in 300.0..700.0_f64, shapes in proptest::collection::vec((1.2..1.6_f64, 0.015..0.05, 5.0..30.0), 1..5), order in 0..3, seed in 1..1000_u32,
    ) {
        let modes: Vec<[f64; 3]> = shapes.iter().scan(first / 1.3, |natural, &(ratio, damping, stiffness)| {
            *natural *= ratio;
            Some([*natural, damping, stiffness])
        }).collect();
        let noise = |f: f64, part: f64| 0.04 * (((f + part) * f64::from(seed)).sin() * 43_758.545).fract();
        let rows = response(&modes, order, 5000).into_iter().map(|(f, h)| (f, h * Complex::new(1.0 + noise(f, 0.3), noise(f, 0.7))));
        let content: String = rows.map(|(f, h)| format!("{f}\t{:e}\t{:e}\n", h.re, h.im)).collect();
        assert_finds(&fit("tip.txt", content, &[]).json(), &modes, 0.06);
    }
}

#[test]
fn a_hammer_test_and_a_name_give_lobes_in_one_command() {
    let folder = Folder::new();
    folder.write("lab/tip.csv", text("", 0, parts));
    let lobes = |model: &str, more: &[&str]| {
        folder.run(
            &[
                &[
                    "lobes",
                    model,
                    "--material",
                    "4140",
                    "--speeds",
                    "6000:12000:25",
                    "--limit",
                    "0:4",
                ],
                more,
            ]
            .concat(),
        )
    };
    let direct =
        lobes("end-mill-16", &["--frf", "lab/tip.csv", "--plot", "lobes.svg", "--json"]).json();
    assert_holds(
        &folder.read("lobes.svg"),
        &["42CrMo4", &format!(">{:.0}<", number(&direct, "best.0.spindle_speed_rpm"))],
    );
    assert_holds(
        &lobes("end-mill-16", &["--frf", "lab/tip.csv"]).ok().out,
        &["assumed to be", "Best speeds"],
    );

    folder.write(
        "lab/cut.yaml",
        "{base: end-mill-16, dynamics: {modes: null, x: tip.csv, y: {file: tip.csv, modes: 2}}}",
    );
    let listed = MODES
        .map(|[f, zeta, k]| {
            ["x", "y"].map(|axis| {
                format!("{{direction: {axis}, frequency: {f}, damping: {zeta}, stiffness: {k}}}")
            })
        })
        .concat()
        .join(", ");
    let stated =
        lobes("end-mill-16", &["--set", &format!("dynamics.modes=[{listed}]"), "--json"]).json();
    for other in [stated, lobes("lab/cut.yaml", &["--json"]).json()] {
        assert_near(number(&other, "points.3.limit"), number(&direct, "points.3.limit"), 5e-3);
    }
    folder
        .run(&[
            "modes",
            "lab/tip.csv",
            "--out",
            "modes.yaml",
            "--direction",
            "y",
            "--plot",
            "fit.svg",
        ])
        .ok();
    folder.write("own.yaml", "{base: modes.yaml, material: C45, tool: {type: end_mill, diameter: 8, teeth: 2}, process: {type: milling, cutting_speed: 100, feed: 0.1, axial_depth: 0.1}}");
    assert_eq!(
        folder.run(&["simulate", "own.yaml", "--json"]).json()["vibration"]["peak_to_peak_x_um"],
        0.0
    );
}

#[test]
fn what_is_no_response_or_ends_too_soon_is_named() {
    let cut_off = |modes: &[[f64; 3]], top: u32| {
        response(modes, 0, top)
            .iter()
            .map(|(f, h)| format!("{f} {:e} {:e}\n", h.re, h.im))
            .collect::<String>()
    };
    assert_holds(
        &fit("tip.txt", cut_off(&MODES, 1450), &[]).ok().err,
        &["outside the measured band", "1450 Hz"],
    );
    fit("tip.txt", cut_off(&MODES[1..], 1400), &[]).fails(2, &["outside the measured band"]);
    fit("tip.txt", cut_off(&MODES, 3000), &["--from", "4000"])
        .fails(2, &["measured from 2 to 3000 Hz"]);
    assert_holds(
        &fit("tip.txt", cut_off(&MODES, 3000), &["--modes", "4"]).ok().err,
        &["only 2 modes"],
    );
    for content in [
        text("", 0, |f, _| [f, (f * f).sin() * 1e-7, (f * f * 1.7).cos() * 1e-7]),
        text("", 0, |f, _| [f, 0.0, 0.0]),
        text("", 0, |f, _| [f, 1e-7, 0.0]),
        text("Time [s],Fx [N],Fy [N]\n", 0, parts),
        text("f,Coherence,Coherence 2\n", 0, parts),
    ] {
        fit("tip.csv", content, &[]).fails(2, &["no frequency response"]);
    }
}

#[test]
fn a_sparse_row_of_units_and_bare_carriage_returns_change_nothing() {
    let sparse = text("Frequency,Real [m/N],Imag [m/N]\nHz,,\n", 0, parts);
    let found = fit("sparse.csv", sparse, &[]).json();
    assert_finds(&found, &MODES, 1e-3);
    assert_eq!(found["unit_is_assumed"], false);

    let universal = String::from_utf8(dataset(&MODES, 1, 1, false)).unwrap();
    let returns = universal.replace("\r\n", "\n").replace('\n', "\r");
    assert_finds(&fit("old.unv", returns, &[]).json(), &MODES, 1e-3);
}

#[test]
fn a_response_between_two_places_or_directions_is_not_the_tips() {
    let stated = |lines: &str| text(&format!("{lines}\nf [Hz],Real [m/N],Imag [m/N]\n"), 0, parts);
    fit("tip.csv", stated("Response direction: Y\nExcitation direction: X"), &[])
        .fails(2, &["the hammer hit in x"]);
    let other_point = fit("tip.csv", stated("Response point: 2\nExcitation point: 1"), &[]).ok();
    assert_holds(&other_point.err, &["warning", "the hammer hit point 1"]);
    let other_axis = fit("tip.csv", stated("Direction: X"), &["--direction", "y"]).ok();
    assert_holds(&other_axis.err, &["warning"]);
}

/// Each with how often the place is differentiated, and its size in SI units.
const RESPONSE_UNITS: [(&str, i32, f64); 8] = [
    ("m/N", 0, 1.0),
    ("µm/N", 0, 1e-6),
    ("nm/N", 0, 1e-9),
    ("mm/kN", 0, 1e-6),
    ("in/lbf", 0, 0.0254 / 4.448_221_615),
    ("(mm/s)/N", 1, 1e-3),
    ("g/N", 2, 9.806_65),
    ("g/lbf", 2, 9.806_65 / 4.448_221_615),
];
/// Each with its size in Hz.
const AXIS_UNITS: [(&str, f64); 3] = [("Hz", 1.0), ("kHz", 1e3), ("rad/s", 1.0 / TAU)];

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_response_reads_the_same_in_any_unit_layout_and_format(
        layout in 0..7, unit in 0..RESPONSE_UNITS.len(), axis in 0..AXIS_UNITS.len(),
    ) {
        let ((unit, order, size), (axis, hertz)) = (RESPONSE_UNITS[unit], AXIS_UNITS[axis]);
        let cartesian = |f: f64, h: Complex<f64>| parts(f / hertz, h / size);
        let level = |f: f64, h: Complex<f64>| [f / hertz, 20.0 * (h.norm() / size).log10(), h.arg().to_degrees()];
        let content: Vec<u8> = match layout {
            0 => text(&format!("f [{axis}],Real [{unit}],Imag [{unit}]\n"), order, cartesian).into(),
            1 => text(&format!("f,Real,Imag\n{axis},{unit},{unit}\n"), order, cartesian).into(),
            2 => text(&format!("X unit: {axis}\nY unit: {unit}\nf,Real,Imag\n"), order, cartesian).into(),
            3 => text(&format!("f [{axis}],Real [1e-3 {unit}],Imag [1e-3 {unit}]\n"), order, |f, h| cartesian(f, h * 1e3)).into(),
            4 => text(&format!("f [{axis}],Magnitude [dB re 1 {unit}],Phase [deg]\n"), order, |f, h| level(f, h + 1e-30)).into(),
            5 => {
                let rows = response(&MODES, order, 3000).into_iter().map(|(_, h)| format!("{:e};{:e}\n", h.re / size, h.im / size));
                format!("Frequency step: {} {axis}\nUnits: {unit}\nReal;Imag\n{}", 2.0 / hertz, rows.collect::<String>()).into()
            }
            _ => {
                let rows: Vec<[f64; 3]> = response(&MODES, order, 3000).into_iter().map(|(f, h)| cartesian(f, h)).collect();
                let column = |name, index: usize| mat_column(name, &Vec::from_iter(rows.iter().map(|row| row[index])));
                mat_file(&[column("freq", 0), column("re", 1), column("im", 2), mat_text("freq_unit", axis), mat_text("units", unit)])
            }
        };
        let found = fit(if layout == 6 { "tip.mat" } else { "tip.csv" }, content, &[]).json();
        assert_eq!(found["unit_is_assumed"], false);
        assert_finds(&found, &MODES, 3e-3);
    }
}

#[test]
fn a_unit_is_found_under_any_key_or_can_be_given_in_decibels() {
    let in_g = |f: f64, h: Complex<f64>| parts(f, h / 9.806_65);
    for line in
        ["Accelerance unit: g/N", "单位：g/N", "Acceleration in g, force in N", "Y axis: g/N"]
    {
        let content = text(&format!("{line}\nFrequency,Real,Imag\n"), 2, in_g);
        assert_finds(&fit("tip.csv", content, &[]).json(), &MODES, 3e-3);
    }
    let level =
        |f: f64, h: Complex<f64>| [f, 20.0 * (h.norm() / 9.806_65 + 1e-30).log10(), h.arg()];
    let content = text("Frequency,Magnitude,Phase\n", 2, level);
    assert_finds(&fit("tip.csv", content, &["--unit", "dB re 1 g/N"]).json(), &MODES, 3e-3);
    let crossed = text("Response direction: X\nHit direction: Y\nf,Re [m/N],Im [m/N]\n", 0, parts);
    fit("tip.csv", crossed, &[]).fails(2, &["the hammer hit in y"]);
}
