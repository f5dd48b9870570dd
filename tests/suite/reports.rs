//! Plots and the report.

use crate::harness::*;

#[test]
fn every_view_of_a_model_has_named_axes() {
    let folder = Folder::new();
    let flexible = [
        "--set",
        "tool.stiffness=20",
        "--set",
        "workpiece.thickness=1",
        "--set",
        "resolution={elements: 12, steps: 24}",
    ];
    for (view, label) in [
        ("series", "torque [N·m]"),
        ("hole", "depth [mm]"),
        ("edge", "cutting force [N/mm]"),
        ("tool", "height [mm]"),
        ("chip", "uncut chip thickness [mm]"),
        ("profile", "diameter [mm]"),
    ] {
        folder
            .run(
                &[&["simulate", "orbital-rey-1", "--plot", "p.svg", "--view", view], &flexible[..]]
                    .concat(),
            )
            .ok();
        assert_holds(&folder.read("p.svg"), &[label]);
        assert!(!folder.read("p.svg").contains("NaN"), "{view}");
    }
    for model in ["twist-drill-c45", "friction-test", "slot-rey"] {
        folder.run(&["simulate", model, "--plot", "p.PNG"]).ok();
        assert!(std::fs::read(folder.path("p.PNG")).unwrap().starts_with(b"\x89PNG"));
    }
    folder.run(&["simulate", "slot-rey", "--plot", "p.jpg"]).fails(2, &[".svg or .png"]);
}

#[test]
fn awkward_tables_plot_or_say_why_not() {
    let folder = Folder::new();
    folder.script(r#"
        plot("one", #{ x: [1], y: [0] }, #{ x: "x", y: "y" });
        plot("flat", #{ x: [1, 2], y: [1e-14, -1e-14], z: [5, 5] }, #{ x: "x", y: ["y", "z"] });
        plot("gaps", #{ x: [1, 2, 1], y: [1, 1, 5], z: [1, 2, 3] }, #{ x: "x", y: "y", z: "z", png: true });
        plot("uneven", #{ x: [1, 2, 9], y: 1, z: 4 }, #{ x: "x", y: "y", z: "z" });"#).ok();
    for name in ["one", "flat", "gaps", "uneven"] {
        assert!(!folder.read(&format!("out/study/{name}.svg")).contains("NaN"), "{name}");
    }
    assert!(folder.path("out/study/gaps.png").exists());
    folder.script(r#"plot("p", #{ x: [], y: [] }, #{ x: "x", y: "y" });"#).fails(2, &["no values"]);
    folder
        .script(r#"plot("p", #{ x: [1, 1], y: [2, 2], z: [1, 2] }, #{ x: "x", y: "y", z: "z" });"#)
        .fails(2, &["several rows"]);
}

#[test]
fn the_report_holds_everything_and_users_text_stays_text() {
    let script = r#"
        let evil = "<script>alert('$x$ & y')</script>";
        title(evil);
        print(evil);
        let drill = model("twist-drill-c45").variant(#{ name: evil, source: evil, "tool.point_angle": 45 });
        let runs = sweep(drill, [#{ name: evil, "process.feed": 0.1 }, #{ name: "=1+1", "process.feed": 0.2 }]);
        runs[evil] = 1;
        table("a & b", runs);
        plot("lines", runs, #{ x: "process.feed", y: "thrust_n", by: "name", title: evil, x_label: evil });
        plot("bars", runs, #{ x: "name", y: evil });
        plot("model", drill);"#;
    let (folder, again) = (Folder::new(), Folder::new());
    folder.script(script).ok();
    for file in ["report.html", "lines.svg", "bars.svg", "model.svg"] {
        let text = folder.read(&format!("out/study/{file}"));
        assert!(!text.contains("<script"), "{file}");
        assert_holds(&text, &["&lt;script&gt;alert(", "$x$ &amp; y"]);
    }
    let report = folder.read("out/study/report.html");
    assert_holds(
        &report,
        &["<table>", "<svg", "Warnings", "point_angle` is 45", "kc11: 1900.6", "Boeira", "Borsos"],
    );
    assert!(!report.contains("src=") && !report.contains("href=") && !report.contains('\\'));
    assert_holds(&folder.read("out/study/a & b.csv"), &["\n'=1+1,"]);
    again.script(script).ok();
    assert_eq!(again.read("out/study/report.html"), report);
}

#[test]
fn a_great_cloud_keeps_its_middle_a_long_line_its_band_and_bars_their_groups() {
    let folder = Folder::new();
    folder.script(r#"
        let x = linspace(0, 1, 20000);
        plot("cloud", #{ x: x, y: normal(20000, 1) }, #{ x: "x", y: "y", points: true });
        plot("band", #{ x: x, y: x, "y.low": x - 1, "y.high": x + 1 }, #{ x: "x", y: "y" });
        plot("bars", #{ x: ["a", "a"], kind: ["dry", "wet"], y: [1, 2] }, #{ x: "x", y: "y", by: "kind" });"#).ok();
    let cloud = folder.read("out/study/cloud.svg");
    let height = |circle: &str| circle.split('"').next().unwrap().parse::<f64>().unwrap();
    let mut heights: Vec<f64> = cloud.split(" cy=\"").skip(1).map(height).collect();
    heights.sort_by(f64::total_cmp);
    let (low, high) = (heights[0], heights[heights.len() - 1]);
    let middle = heights.iter().filter(|&y| (y - (low + high) / 2.0).abs() < 0.1 * (high - low));
    assert!(4 * middle.count() > heights.len());
    assert_holds(&folder.read("out/study/band.svg"), &["fill-opacity=\"0.2"]);
    assert_holds(&folder.read("out/study/bars.svg"), &["a, dry", "a, wet"]);
}

#[test]
fn plots_show_layers_limits_inserts_and_names() {
    let folder = Folder::new();
    let ran = folder.script(r#"
        plot("hole", model("stack-drill").variant(#{ "machine.thrust": 1500 }), #{ view: "hole", at_most: #{ thrust_n: "1.2 kN" } });
        let drill = model("twist-drill-c45");
        let runs = sweep(drill, #{ "process.feed": [0.1, 0.2, 0.3], "tool.diameter": [8, 10, 12] });
        plot("map", runs, #{ x: "process.feed", y: "tool.diameter", z: "torque_nm", at_most: #{ thrust_n: 3000 } });
        plot("one", runs.filter(runs["tool.diameter"] == 8), #{ x: "process.feed", y: "thrust_n", by: "tool.diameter" });
        let insert = #{ zone: "only", angle: 0, shape: "square", size: 14, outer_radius: 12, tilt: 2 };
        plot("tool", model("indexable-drill-24").variant(#{ "tool.inserts": [insert], law: #{ type: "linear", ktc: 2000 } }), #{ view: "tool" });
        let laws = [#{ type: "linear", ktc: 2000 }, #{ type: "linear", ktc: 2100 }];
        table("names", sweep(drill, #{ tool: [#{ diameter: 8 }, #{ diameter: 9 }], law: laws }).pick(["tool", "law"]));"#).ok();
    assert_holds(
        &folder.read("out/study/hole.svg"),
        &[">carbon<", ">titanium<", ">limit<", ">machine<"],
    );
    assert_holds(&folder.read("out/study/map.svg"), &[">torque [N·m]<", ">thrust 3000 N<"]);
    assert!(!folder.read("out/study/one.svg").contains("diameter"));
    assert_holds(&folder.read("out/study/tool.svg"), &["#888888"]);
    assert_holds(&ran.out, &["diameter 9", "linear, ktc 2100"]);
}
