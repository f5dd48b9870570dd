//! `measure`, on synthetic recordings and on public ones.

use std::f64::consts::TAU;

use crate::harness::*;

/// Synthetic: 2 s at 1 kHz. Fz cuts with 500 N from 0.6 to 1.4 s, over a zero that drifts.
fn samples() -> impl Iterator<Item = [f64; 3]> {
    (0..2000).map(|sample| {
        let t = f64::from(sample) / 1000.0;
        let cutting = ((t - 0.5) * 10.0).min((1.5 - t) * 10.0).clamp(0.0, 1.0);
        let hiss = (f64::from(sample).powi(2) * 0.37).sin();
        [
            t,
            -20.0 + cutting * (-80.0 + 10.0 * (TAU * 50.0 * t).sin()) + hiss,
            40.0 + 15.0 * t + cutting * 500.0 + hiss,
        ]
    })
}

fn rows(separator: &str, columns: std::ops::Range<usize>) -> String {
    samples()
        .map(|row| {
            row[columns.clone()]
                .iter()
                .map(|x| format!("{x:.4}"))
                .collect::<Vec<_>>()
                .join(separator)
                + "\n"
        })
        .collect()
}

fn measure(content: impl AsRef<[u8]>, more: &[&str]) -> Ran {
    Folder::new().write("r.csv", content).run(&[&["measure", "r.csv", "--json"], more].concat())
}

fn plain() -> String {
    format!("Time [s],Fx [N],Fz [N]\n{}", rows(",", 0..3))
}

#[test]
fn offset_and_drift_go_and_the_steady_cut_is_found() {
    let result = measure(plain(), &[]).json();
    assert_near(number(&result, "channels.Fz.mean"), 500.0, 1e-3);
    assert_near(number(&result, "channels.Fx.mean"), -80.0, 3e-3);
    assert!(
        (0.6..0.7).contains(&number(&result, "window.from"))
            && (1.3..1.4).contains(&number(&result, "window.to"))
    );
    assert_near(number(&result, "channels.Fz.zero.1"), 70.0, 5e-3);
    assert_near(number(&result, "channels.Fx.frequencies.0.frequency_hz"), 50.0, 1e-3);
    assert_near(number(&result, "channels.Fx.frequencies.0.amplitude"), 10.0, 0.02);
    assert_holds(&result["notes"].to_string(), &["Offset and drift are removed"]);
}

#[test]
fn a_window_and_a_filter_can_be_asked_for() {
    let raw = measure(plain(), &["--from", "0.9", "--to", "1.1", "--no-drift"]).json();
    assert_near(number(&raw, "channels.Fz.mean"), 555.0, 1e-3);
    assert_eq!(number(&raw, "window.samples"), 201.0);
    // Two passes of a Butterworth filter halve a tone at their corner.
    let filtered = measure(plain(), &["--low-pass", "50"]).json();
    assert_near(number(&filtered, "channels.Fx.frequencies.0.amplitude"), 5.0, 0.02);
    measure(plain(), &["--low-pass", "600"]).fails(2, &["below 500 Hz"]);
    measure(plain(), &["--from", "5"]).fails(2, &["no samples", "0 to 1.999 s"]);
}

#[test]
fn without_an_idle_part_nothing_is_corrected() {
    let steady: String =
        rows(",", 0..3).lines().skip(650).take(700).map(|line| format!("{line}\n")).collect();
    let result = measure(format!("t,Fx,Fz\n{steady}"), &[]).json();
    assert_eq!(number(&result, "window.samples"), 700.0);
    assert_near(number(&result, "channels.Fz.mean"), 555.0, 1e-3);
}

#[test]
fn one_idle_part_gives_the_offset() {
    let start: String = plain().lines().take(1300).map(|line| format!("{line}\n")).collect();
    let result = measure(start, &[]).json();
    assert_holds(&result["notes"].to_string(), &["Drift is not"]);
    assert_near(number(&result, "channels.Fx.mean"), -80.0, 3e-3);
}

#[test]
fn every_way_of_saving_gives_the_same() {
    let expected = measure(plain(), &[]).json();
    let commas = |text: String| text.replace('.', ",");
    let german = format!(
        "Versuch 3: 5 µm, 20 °C;;\n\nZEIT;Fx;Fz\ns;N;N\n;;\n{}\n\n",
        commas(rows(";", 0..3))
    );
    let dynoware = format!(
        "DynoWare,Version 3.2\nSetup ID:,0\nSampling rate [Hz]:,1000\nSamples per \
         channel:,99\nCycle No:,1\nTime,Fx,Fz\ns,N,N\n{}",
        rows(",", 0..3)
    );
    let segment = "Channels\t2\nY_Unit_Label\tN\tN\nX0\t0,0E+0\t0,0E+0\nDelta_X\t0,001\t0,001\n***\
                   End_of_Header***\nX_Value\tFx\tFz\tComment\n";
    let numbered = commas(rows("\t", 1..3))
        .lines()
        .enumerate()
        .map(|(row, line)| format!("{}\t{line}\n", if row % 1500 == 0 { segment } else { "" }))
        .collect::<String>();
    let quoted: String = commas(rows("\";\"", 0..3))
        .lines()
        .map(|line| format!("\"{}\"\n", line.replace(';', ",")))
        .collect();
    let others = [
        dynoware,
        format!("LabVIEW Measurement\nSeparator\tTab\n***End_of_Header***\n\n{numbered}"),
        format!("# time [s]  Fx [N]  Fz [N]\n{}", rows("  ", 0..3)),
        format!("time (s)\tFx (N)\tFz (N)\n{}End of file\n", rows("\t", 0..3)),
        format!("time_s,Fx [N],Fz [N]\n{quoted}"),
        format!("Time,Fx,Fz\ns,N,N\n{}", commas(rows(",", 0..3))),
    ];
    for bytes in encodings(&german).into_iter().chain(others.map(String::into_bytes)) {
        let result = measure(&bytes, &[]).json();
        for path in ["channels.Fx.mean", "channels.Fz.max", "window.from"] {
            assert_near(number(&result, path), number(&expected, path), 1e-12);
        }
        assert_eq!(result["channels"]["Fz"]["unit"], "N");
    }
    for (text, more) in [(rows(",", 0..3), &[][..]), (rows(";", 1..3), &["--rate", "1000"])] {
        let result = measure(text, more).json();
        assert_near(
            number(&result, "channels.ch2.mean"),
            number(&expected, "channels.Fz.mean"),
            1e-9,
        );
        assert_near(number(&result, "window.to"), number(&expected, "window.to"), 1e-9);
    }
}

#[test]
fn unclear_files_name_the_line_and_the_cause() {
    for (text, parts) in [
        (
            "DynoWare,3\nTime,Fx,Fy\ns,N,N\n0,00,1,5,2,5\n0,01,12,3,5\n0,02,1,5,2,5\n",
            &["r.csv:5", "ambiguous", "export"][..],
        ),
        ("1,5\n2,5\n3,5\n", &["r.csv:1", "could separate columns or mark decimals"]),
        ("t;F\n0;1.5\n1;2,5\n", &["r.csv:3", "some numbers have a point"]),
        ("t;F\n0;1\n1;2\n2;oops\n3;4\n", &["r.csv:4", "`oops` is not a number"]),
        ("t;F;G\n0;1;2\n1;;2\n2;1;2\n", &["r.csv:3", "missing"]),
        ("t;F\nNaN;1\n1;2\n2;3\n", &["r.csv:2", "neither a header"]),
        ("t;F\nca. 0.1;1\n1;2\n2;3\n", &["r.csv:2", "neither a header"]),
        ("t;F\n0;1\n1;2\n0;3\n", &["r.csv:4", "backwards"]),
        ("only words\nhere\n", &["no rows of numbers"]),
        ("PK\u{3}\u{4}\0\0", &["cannot read the workbook"]),
    ] {
        measure(text, &[]).fails(2, parts);
    }
    assert_holds(
        &measure("t;F;G\n0;1;2\n1;1;2\n2;1", &[]).ok().err,
        &["warning", "r.csv:4", "left out"],
    );
}

#[test]
fn the_plot_marks_the_window() {
    let folder = Folder::new();
    folder.write("r.csv", plain()).run(&["measure", "r.csv", "--plot", "r.svg"]).ok();
    assert_holds(&folder.read("r.svg"), &["Fz [N]", "time [s]", "#009e73"]);
}

fn public(file: &str, more: &[&str]) -> serde_json::Value {
    Folder::new().run(&[&["measure", &public_data(file), "--json"], more].concat()).json()
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs CUTFORCE_PUBLIC_DATA")]
fn a_public_turning_recording_gives_its_authors_means() {
    let raw =
        public("turning-lvm/f416_a100.lvm", &["--from", "1.423", "--to", "4.807", "--no-drift"]);
    assert_eq!(
        ["Fx", "Fy", "Fz"]
            .map(|channel| format!("{:.2}", number(&raw["channels"][channel], "mean"))),
        ["250.86", "287.81", "725.63"]
    );
    assert_near(number(&public("turning-lvm/f416_a100.lvm", &[]), "channels.Fz.mean"), 733.0, 0.02);
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs CUTFORCE_PUBLIC_DATA")]
fn every_public_layout_is_read() {
    for (file, samples, channels) in [
        ("lvm-layouts/multi_time_column.lvm", 3, 2),
        ("lvm-layouts/no_decimal_separator.lvm", 4, 3),
        ("lvm-layouts/short.lvm", 10, 2),
        ("lvm-layouts/short_new_line_end.lvm", 10, 2),
        ("lvm-layouts/with_comments.lvm", 9, 3),
        ("lvm-layouts/with_empty_fields.lvm", 7, 3),
        ("dynoware-decimal-comma.csv", 13, 4),
        ("slot-milling/6-n6000f300ap3ae25.csv", 10_001, 3),
    ] {
        let result = public(file, &[]);
        assert_eq!(
            (&result["window"]["samples"], result["channels"].as_object().unwrap().len()),
            (&samples.into(), channels),
            "{file}"
        );
    }
    assert_eq!(
        number(&public("dynoware-decimal-comma.csv", &[]), "channels.AFx.max"),
        0.000_762_939
    );
    // Thrust rises as this drill wears.
    let thrusts = ["d10h1", "d10h12", "d10h22"].map(|hole| {
        number(&public(&format!("drilling-signals/{hole}.csv"), &[]), "channels.ch1.mean")
    });
    assert!(thrusts.is_sorted() && thrusts[0] > 250.0);
}
