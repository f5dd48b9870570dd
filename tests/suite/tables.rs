//! Tables of tests as people write them.

use crate::harness::*;

const TURNING: &str = "{tool: {type: turning_tool}, law: {type: kienzle, kc11: 1500, mc: 0.2, kf11: 300}, process: {type: turning, cutting_speed: 120, feed: 0.2, depth: 1}}";

/// Synthetic: Fc = 2000 ap f^0.75.
fn rows(row: impl Fn(f64, f64, f64) -> String) -> String {
    [(0.05, 1.0), (0.1, 2.0), (0.2, 1.0), (0.3, 3.0)]
        .map(|(feed, depth): (f64, f64)| row(feed, depth, 2000.0 * depth * feed.powf(0.75)) + "\n")
        .concat()
}

fn plain(header: &str) -> String {
    format!("{header}\n{}", rows(|feed, depth, force| format!("{feed},{depth},{force:.5}")))
}

fn fit(table: impl AsRef<[u8]>, more: &[&str]) -> Ran {
    let folder = Folder::new();
    folder.write("m.yaml", TURNING).write("t.csv", table);
    folder.run(&[&["calibrate", "m.yaml", "t.csv", "--fit", "kc11,mc"], more].concat())
}

#[track_caller]
fn assert_fits(table: impl AsRef<[u8]>, more: &[&str]) -> String {
    let ran = fit(table, &[&["--json"], more].concat());
    let warnings = ran.err.clone();
    assert_near(number(&ran.json()["parameters"]["law.kc11"], "value"), 2000.0, 1e-5);
    warnings
}

#[test]
fn headers_are_read_as_people_write_them() {
    for header in [
        "f,ap,Fc",
        "f / mm/rev,ap / mm,Fc / N",
        "Feed in mm/rev,Depth of cut in mm,Cutting force in N",
        "feed_mm_rev,ap_mm,Fc_N",
        "Vorschub f [mm/U],Schnitttiefe (mm),Schnittkraft Fc [N]",
    ] {
        assert_eq!(assert_fits(plain(header), &[]), "", "{header}");
    }
    let handbook =
        rows(|feed, depth, force| format!("{},{depth},{:.7}", feed / 25.4, force / 9.80665));
    assert_fits(format!("f [ipr],ap,Fc [kgf]\n{handbook}"), &[]);
    assert_near(
        open("twist-drill-c45").set("law.kc11", "200 kgf/mm²").steady("torque_nm"),
        open("twist-drill-c45").set("law.kc11", 1961.33).steady("torque_nm"),
        1e-9,
    );
}

#[test]
fn strange_columns_are_left_out_and_slips_are_errors() {
    let table = format!(
        "Time [s],f,ap,Fc,Ra [µm]\n{}",
        rows(|feed, depth, force| format!("{},{feed},{depth},{force:.5},1.6", 100.0 * feed))
    );
    let warnings = assert_fits(table, &[]);
    assert_eq!(warnings.matches("warning").count(), 1);
    assert_holds(&warnings, &["left out", "`Time [s]`, `Ra [µm]`"]);
    fit(plain("f,deptth,Fc"), &[]).fails(2, &["t.csv:1", "did you mean `depth`"]);
}

#[test]
fn columns_can_be_mapped_and_reversed_signs_are_named() {
    let table = |name: &str| {
        format!("f,ap,{name}\n{}", rows(|feed, depth, force| format!("{feed},{depth},-{force:.5}")))
    };
    fit(table("Fc"), &[]).fails(2, &["sign looks reversed", "--channels"]);
    fit(table("Fy"), &[]).fails(2, &["which force `Fy` is"]);
    assert_fits(table("Fy"), &["--channels", "cutting_n=-Fy"]);
}

#[test]
fn the_result_says_what_was_read_and_which_way_errors_count() {
    assert_holds(
        &fit(plain("f,ap,Fc [N]"), &[]).ok().out,
        &["Read from t.csv", "process.depth", "cutting_n, in N", "residual is"],
    );
}

#[test]
fn starting_values_are_found() {
    assert_fits(plain("f,ap,Fc"), &["--set", "law.kc11=1e-3", "--set", "law.mc=1.4"]);
}

#[test]
fn a_code_page_can_be_named() {
    let table = plain("Подача,Глубина резания,Сила резания");
    assert_fits(encoding_rs::KOI8_R.encode(&table).0, &["--encoding", "koi8-r"]);
    assert_fits(encoding_rs::WINDOWS_1251.encode(&table).0, &[]);
}

#[test]
fn a_further_sheet_is_named_and_can_be_chosen() {
    let mut book = rust_xlsxwriter::Workbook::new();
    for (name, kc11) in [("dry", 2500.0), ("wet", 2000.0)] {
        let sheet =
            book.add_worksheet().set_name(name).unwrap().write_row(0, 0, ["f", "Fc"]).unwrap();
        for (row, feed) in (1..).zip([0.1_f64, 0.2, 0.3]) {
            sheet.write_row(row, 0, [feed, kc11 * feed.powf(0.75)]).unwrap();
        }
    }
    let bytes = book.save_to_buffer().unwrap();
    assert_holds(&fit(&bytes, &[]).ok().err, &["left out: wet", "--sheet"]);
    assert_eq!(assert_fits(&bytes, &["--sheet", "Wet"]), "");
}

#[test]
fn a_shops_short_names_are_read() {
    for header in ["f,a,Fc", "Feed,ADOC,Fc"] {
        assert_fits(plain(header), &[]);
    }
    assert_holds(&assert_fits(plain("Feedrate,ap,Fc"), &[]), &["warning", "mm/rev"]);
}

#[test]
fn a_point_that_may_mark_thousands_is_refused() {
    fit("f;ap;Fc\n0,1;1;356\n0,2;2;1.196\n0,3;3;2.432\n", &[]).fails(2, &["t.csv:3", "1.196"]);
    fit("f,ap,Fc\n0.1,1,356\n0.2,2,1.196\n0.3,3,2.432\n", &[]).fails(2, &["t.csv:3", "thousands"]);
}

#[test]
fn a_column_can_be_left_out() {
    let rows = rows(|feed, depth, force| format!("{feed},{depth},{force:.5},{}", 9.0 * depth));
    assert_eq!(assert_fits(format!("f,ap,Fc,rake\n{rows}"), &["--ignore", "rake"]), "");
}

#[test]
fn a_fit_that_ends_on_a_bound_says_so_first() {
    let falling = rows(|feed, depth, _| format!("{feed},{depth},{:.5},1.6", 9.0 * depth / feed));
    let ran = fit(format!("f,ap,Fc,Ra [µm]\n{falling}"), &[]);
    assert_holds(ran.err.lines().next().unwrap(), &["`law.mc` has run to its limit"]);
}

#[test]
fn the_lines_above_a_table_are_used_or_named() {
    let in_pounds =
        rows(|feed, depth, force| format!("{feed},{depth},{:.6}", force / 4.448_221_615));
    assert_eq!(assert_fits(format!("Force units: lbf\nf,ap,Fc\n{in_pounds}"), &[]), "");
    let titled = |speed: u32| plain(&format!("Tests in C45, vc = {speed} m/min\nf,ap,Fc"));
    assert_eq!(assert_fits(titled(120), &[]), "");
    assert_holds(&assert_fits(titled(200), &[]), &["t.csv:1", "--set process.cutting_speed=200"]);
}

#[test]
fn a_coded_factor_is_no_depth_and_three_decimals_are_no_thousands() {
    let coded = rows(|feed, depth, force| format!("{depth},{feed},{:.5}", force / depth));
    assert_holds(&assert_fits(format!("A,f,Fc\n{coded}"), &[]), &["left out", "`A`"]);
    let speeds = rows(|feed, depth, force| {
        format!("{},{feed},{depth},{force:.5}", if depth > 1.0 { "150" } else { "62.832" })
    });
    assert_eq!(assert_fits(format!("vc,f,ap,Fc\n{speeds}"), &[]), "");
}
