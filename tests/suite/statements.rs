//! What a recording states about its units, scales and time is used, or refused by name.

use std::f64::consts::{PI, TAU};

use proptest::prelude::*;
use serde_json::Value;

use crate::harness::*;
use crate::writers::{self, RATE, mat_column, mat_file, mat_struct, mat_text};

/// Synthetic: 2 s at 1 kHz, in N. The cut takes 500 N from 0.6 to 1.4 s.
fn thrust() -> Vec<f64> {
    let at = |sample: i32| {
        let time = f64::from(sample) / RATE;
        let hiss = 0.5 * (f64::from(sample).powi(2) * 0.37).sin();
        500.0 * ((time - 0.5) * 10.0).min((1.5 - time) * 10.0).clamp(0.0, 1.0) + hiss
    };
    (0..2000).map(at).collect()
}

/// One line for each sample of [`thrust`], from its time and its force.
fn lines(line: impl Fn(f64, f64) -> String) -> String {
    (0..).zip(thrust()).map(|(row, force)| line(f64::from(row) / RATE, force) + "\n").collect()
}

fn measure(name: &str, content: impl AsRef<[u8]>, more: &[&str]) -> Ran {
    Folder::new().write(name, content).run(&[&["measure", name, "--json"], more].concat())
}

/// The last channel of a result.
fn last(result: &Value) -> &Value {
    result["channels"].as_object().unwrap().values().next_back().unwrap()
}

/// Holds the mean of the last channel and the middle of the window, in s.
#[track_caller]
fn assert_cut(result: &Value, mean: f64, middle: f64) {
    assert_near(number(last(result), "mean"), mean, 1e-3);
    assert_near(number(result, "window.from").midpoint(number(result, "window.to")), middle, 0.02);
}

#[test]
fn a_unit_a_rate_and_a_start_above_the_header_are_used() {
    let forces = lines(|_, force| format!("{:.6}", force / 1e3));
    let text = format!("Force units: kN\nSample rate: 2 kHz\nStart time: 10 s\nFz\n{forces}");
    let result = measure("r.csv", text, &[]).json();
    assert_cut(&result, 0.5, 10.5);
    assert_eq!(result["channels"]["Fz"]["unit"], "kN");
}

#[test]
fn a_sensitivity_turns_volts_into_newtons_but_leaves_newtons() {
    for (unit, per_newton) in [("V", 0.01), ("mV", 10.0), ("N", 1.0)] {
        let rows = lines(|time, force| format!("{time},{:.6}", force * per_newton));
        let text = format!("Sensitivity: 10 mV/N\nTime [s],Fz [{unit}]\n{rows}");
        let result = measure("r.csv", text, &[]).json();
        assert_cut(&result, 500.0, 1.0);
        assert_eq!(result["channels"]["Fz"]["unit"], "N");
    }
}

#[test]
fn an_unclear_gain_is_refused_until_it_is_ignored() {
    let text = format!("Gain: 20\nTime,Fz\n{}", lines(|time, force| format!("{time},{force:.3}")));
    measure("r.csv", &text, &[]).fails(2, &["r.csv:1", "`Gain: 20`", "--ignore"]);
    assert_cut(&measure("r.csv", &text, &["--ignore", "Gain"]).json(), 500.0, 1.0);
}

#[test]
fn the_tests_of_one_file_keep_their_own_rates_and_windows() {
    let late: Vec<f64> = [&[0.0; 1000][..], &thrust()].concat();
    let file = mat_file(&[
        mat_struct("first", &[("Fz", &thrust()), ("fs", &[RATE])]),
        mat_struct("second", &[("Fz", &late), ("fs", &[4.0 * RATE])]),
    ]);
    assert_cut(&measure("r.mat", &file, &["--sheet", "first"]).json(), 500.0, 1.0);
    assert_cut(&measure("r.mat", &file, &["--sheet", "second"]).json(), 500.0, 0.5);
    let both = measure("r.mat", &file, &[]).json();
    assert_near(number(&both["channels"]["second/Fz"], "mean"), 500.0, 1e-3);
}

#[test]
fn one_revolution_of_a_slot_has_no_idle_part() {
    // One tooth cuts for half of the revolution, and the mean of the half sine is 1/π of its peak.
    let row = |step: i32| {
        let angle = TAU * (f64::from(step) / 720.0 - 0.25);
        format!("{},{:.4}\n", f64::from(step) / 36_000.0, 400.0 * angle.sin().max(0.0))
    };
    let text = format!("Time [s],Fy [N]\n{}", (0..720).map(row).collect::<String>());
    assert_near(number(&measure("r.csv", text, &[]).json(), "channels.Fy.mean"), 400.0 / PI, 2e-3);
}

#[test]
fn a_later_labview_segment_may_have_lines_of_the_user() {
    let segment = |own: &str, start: f64| {
        format!(
            "{own}Channels\t1\nY_Unit_Label\tN\nX0\t{start}\nDelta_X\t0.001\n***End_of_Header***\n\
             X_Value\tFz\tComment\n"
        )
    };
    let rows: Vec<String> = thrust().iter().map(|force| format!("\t{force:.3}\n")).collect();
    let text = format!(
        "LabVIEW Measurement\nSeparator\tTab\n***End_of_Header***\n\n{}{}\n{}{}",
        segment("", 0.0),
        rows[..1000].concat(),
        segment("Test_Name\tHole 7\nOperator\tShift 2\n", 1.0),
        rows[1000..].concat()
    );
    assert_cut(&measure("r.lvm", text, &[]).json(), 500.0, 1.0);
}

#[test]
fn a_header_is_understood_in_any_words() {
    let (bare, timed) = (
        |_, force: f64| format!("{:.6}", force / 1e3),
        |time, force: f64| format!("{time},0,{:.6}", force / 1e3),
    );
    let numbered = |time: f64, force: f64| format!("{:.0};{:.6}", 1e3 * time, force / 1e3);
    for (head, rows) in [
        ("Measurement unit: kN\nSample rate: 1,000 Hz\nFz", lines(bare)),
        ("Thrust unit: kN\nScan interval (ms)\t1\nFz", lines(bare)),
        ("采样频率：1kHz\n力单位：kN\n轴向力", lines(bare)),
        (
            "Units: kN\nDt = 10 mm\nSample time: 2 s\nSample rate: 1000 Hz\nSensitivity: -7.9 pC/N\nFz",
            lines(bare),
        ),
        ("Abtastrate: 1.000 Hz\nKrafteinheit: kN\nNr;Fz", lines(numbered).replace('.', ",")),
        ("Units: kN, Nm\nTime [s],Mz,Fz", lines(timed)),
        ("Units: N\nFz unit: kN\nTime [s],Fx,Fz", lines(timed)),
        ("Torque in in-lb, thrust in kN\nTime [s],Torque,Thrust", lines(timed)),
        (
            "X unit: kN\nTime [s],Fy [N],X",
            lines(|time, force| format!("{time},{force},{:.6}", force / 1e3)),
        ),
        (
            "Time [s],Fx [kN],Fz_cycle1 [kN]",
            lines(|time, force| format!("{time},0,{:.6}", 0.05 + force / 1e3)),
        ),
    ] {
        let result = measure("r.csv", format!("{head}\n{rows}"), &[]).json();
        assert_eq!(last(&result)["unit"], "kN", "{head}");
        assert_cut(&result, 0.5, 1.0);
    }
}

#[test]
fn a_channel_is_scaled_once() {
    let rows = lines(|time, force| format!("{time},{:.6}", force / 200.0));
    let stated = |head: &str| measure("r.csv", format!("{head}\nTime [s],Fz [V]\n{rows}"), &[]);
    for head in [
        "Sensitivity: 5 mV/N\nScale: 200 N/V",
        "Scale: 50 N/V\nFz scale: 200 N/V",
        "Verstärkung: 200 N/V",
        "灵敏度,5 mV/N",
    ] {
        assert_cut(&stated(head).json(), 500.0, 1.0);
    }
    stated("Sensitivity: 5 mV/N\nScale: 100 N/V")
        .fails(2, &["r.csv:2", "but also `Sensitivity: 5 mV/N`"]);
}

#[test]
fn a_dropout_is_no_cut_and_a_reset_no_zero() {
    let spoilt = |change: fn(f64, f64) -> f64| {
        let rows = lines(|time, force| format!("{time},{:.3}", change(time, force)));
        measure("r.csv", format!("Time [s],Fz [N]\n{rows}"), &[]).json()
    };
    let dropout = spoilt(|time, force| if (1.0..1.06).contains(&time) { -9999.0 } else { force });
    assert_cut(&dropout, 500.0, 1.0);
    assert_holds(&dropout["warnings"].to_string(), &["corrupt"]);
    let reset = spoilt(|time, force| if (0.35..1.65).contains(&time) { 80.0 + force } else { 0.0 });
    let is_right = (number(last(&reset), "mean") - 500.0).abs() < 1.0;
    assert!(is_right || reset["warnings"].to_string().contains("in reset"), "{reset:#}");
}

/// Each with its size in N.
const FORCE_UNITS: [(&str, f64); 5] =
    [("N", 1.0), ("kN", 1e3), ("daN", 10.0), ("lbf", 4.448_221_615), ("kgf", 9.806_65)];
/// Each with its size in s.
const TIME_UNITS: [(&str, f64); 3] = [("s", 1.0), ("ms", 1e-3), ("µs", 1e-6)];
const LAYOUTS: usize = 9;

/// [`thrust`] in one of the layouts, with the name of its file.
fn written(layout: usize, force: (&str, f64), time: (&str, f64)) -> (&'static str, Vec<u8>) {
    let ((force_unit, newtons), (time_unit, seconds)) = (force, time);
    let values: Vec<f64> = thrust().iter().map(|force| force / newtons).collect();
    let step = 1.0 / RATE / seconds;
    let timed = lines(|time, force| format!("{:.6},{:.7}", time / seconds, force / newtons));
    let bare = lines(|_, force| format!("{:.7}", force / newtons));
    let text = match layout {
        0 => format!("Time [{time_unit}],Fz [{force_unit}]\n{timed}"),
        1 => format!("Time,Fz\n{time_unit},{force_unit}\n{timed}"),
        2 => format!("Time unit: {time_unit}\nForce unit: {force_unit}\nTime,Fz\n{timed}"),
        3 => {
            format!("# Forces in {force_unit}\n# Sample interval = {step} {time_unit}\nFz\n{bare}")
        }
        4 => format!("Zeit / {time_unit},Fz / {force_unit}\n{timed}")
            .replace(',', ";")
            .replace('.', ","),
        5 => format!("Time [{time_unit}],Fz [{newtons} N]\n{timed}"),
        6 => return ("r.tdms", writers::tdms_in(&values, force_unit, (step, time_unit))),
        7 => return ("r.uff", writers::uff_in(&values, force_unit, (step, time_unit))),
        _ => {
            let variables = [
                mat_column("Fz", &values),
                mat_column("dt", &[step]),
                mat_text("force_unit", force_unit),
                mat_text("time_unit", time_unit),
            ];
            return ("r.mat", mat_file(&variables));
        }
    };
    ("r.csv", text.into())
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_recording_reads_the_same_in_any_unit_layout_and_format(
        layout in 0..LAYOUTS, force in 0..FORCE_UNITS.len(), time in 0..TIME_UNITS.len(),
    ) {
        let (name, content) = written(layout, FORCE_UNITS[force], TIME_UNITS[time]);
        let result = measure(name, content, &[]).json();
        let unit = &last(&result)["unit"];
        let (_, newtons) = FORCE_UNITS.iter().find(|(known, _)| unit == known).unwrap();
        assert_cut(&result, 500.0 / newtons, 1.0);
    }
}
