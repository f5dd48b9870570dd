//! Optimisation and uncertainty, against sweeps and hand calculation.

use crate::harness::*;

const DRILL: &str = "let drill = model(\"twist-drill-c45\");\n";

#[test]
fn the_optimum_agrees_with_a_dense_sweep() {
    let ran = Folder::new().script(&format!(r#"{DRILL}
        let best = optimize(drill, #{{
            maximize: "process.feed_rate_mm_per_min",
            over: #{{ "process.feed": [0.05, "0.012 ipr"], "process.cutting_speed": [60, 400], "tool.point_angle": [100, 140] }},
            at_most: #{{ thrust_n: "2 kN", power_w: 4000 }},
        }});
        let all = sweep(drill, #{{ "process.feed": linspace(0.05, 0.15, 101), "process.cutting_speed": linspace(200, 400, 101), "tool.point_angle": [100, 110, 120, 140] }});
        let allowed = all.filter((all.thrust_n <= 2000) & (all.power_w <= 4000));
        let dense = max(allowed["process.feed"] * allowed["process.cutting_speed"]) * 100 / PI();
        expect(best.value / dense, [1, 1.015]);
        expect(simulate(best.model).mean.thrust_n, 2000, 0.01);"#)).ok();
    assert_holds(&ran.out, &["What binds: tool.point_angle, thrust_n, power_w."]);
}

#[test]
fn the_optimiser_cancels_a_side_force() {
    // Two equal inserts balance when they stand opposite each other.
    let ran = Folder::new().script(r#"
        let insert = #{ zone: "a", angle: 0, profile: [[0, 0], [5, 2]] };
        let drill = model(#{ base: "twist-drill-c45", tool: #{ type: "indexable_drill", inserts: [insert, insert] }, law: "c45" });
        let best = optimize(drill, #{ minimize: "lateral_n", over: #{ "tool.inserts.1.angle": [100, 250] } });
        expect(best.at["tool.inserts.1.angle"], 180, 0.001);"#).ok();
    assert_holds(&ran.out, &["No limit binds"]);
}

#[test]
fn an_impossible_limit_is_said_to_be() {
    let script = format!(
        r#"{DRILL}optimize(drill, #{{ minimize: "torque_nm", over: #{{ "process.feed": [0.1, 0.3] }}, at_most: #{{ thrust_n: 500 }} }});"#
    );
    Folder::new().script(&script).fails(
        1,
        &["nothing is feasible", "process.feed = 0.1", "thrust_n at most 500 (it is 2145"],
    );
}

#[test]
fn bands_agree_with_a_linear_case() {
    // Fc = 2 (ktc h + kte): at h = 0.1 its deviation is 2 √(10² + 5²), and at 0.2, 2 √(20² + 5²).
    let script = r#"
        let cut = model(#{ tool: #{ type: "turning_tool" }, law: #{ type: "linear", ktc: 2000, kte: 30 }, resolution: #{ elements: 1 },
            process: #{ type: "turning", cutting_speed: 100, feed: 0.1, depth: 2 } });
        let study = uncertainty(cut, #{ vary: #{ "law.ktc": #{ std: "5 %" }, "law.kte": #{ std: 5 } }, samples: 20000, seed: 3, over: #{ "process.feed": [0.1, 0.2] } });
        table("bands", study.bands);
        table("ranking", study.ranking);
        table("even", uncertainty(cut, #{ vary: #{ "law.kte": #{ tolerance: 10 } }, samples: 20000 }).bands);"#;
    let (folder, again) = (Folder::new(), Folder::new());
    folder.script(script).ok();
    let bands = folder.columns("out/study/bands.csv");
    for (row, nominal, deviation) in
        [(0, 460.0, 2.0 * 10_f64.hypot(5.0)), (1, 860.0, 2.0 * 20_f64.hypot(5.0))]
    {
        assert_near(bands["cutting_n"][row], nominal, 1e-12);
        assert_near(bands["cutting_n.std"][row], deviation, 0.02);
        assert_near(bands["cutting_n.high"][row] - nominal, 1.96 * deviation, 0.03);
        assert_near(nominal - bands["cutting_n.low"][row], 1.96 * deviation, 0.03);
    }
    assert_near(folder.columns("out/study/ranking.csv")["share_percent"][0], 80.0, 0.02);
    assert_holds(&folder.read("out/study/ranking.csv"), &["share_percent\ncutting_n,law.ktc,"]);
    assert_near(
        folder.columns("out/study/even.csv")["cutting_n.high"][0],
        460.0 + 0.95 * 20.0,
        1e-3,
    );
    again.write("study.rhai", script).run(&["run", "study.rhai", "--threads", "1"]).ok();
    assert_eq!(again.read("out/study/bands.csv"), folder.read("out/study/bands.csv"));
}
