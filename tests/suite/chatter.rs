//! Stability, forced vibration and transients, against closed forms and against each other.

use std::f64::consts::{PI, TAU};

use proptest::prelude::*;
use serde_json::Value;

use crate::harness::*;

/// One mode along the feed of a square edge: K = 900 N/mm², k = 12 N/µm, ζ = 0.03 and 420 Hz.
const PLUNGE: &str = "
tool: {type: turning_tool, cutting_edge_angle: 90}
law: {type: linear, ktc: 2000, kfc: 900}
process: {type: turning, spindle_speed: 1000, diameter: 40, feed: 0.15, depth: 0.5}
dynamics: {modes: [{direction: feed, frequency: 420, damping: 0.03, stiffness: 12}]}";

fn run(yaml: &str, command: &str, args: &[&str]) -> Ran {
    Folder::new().write("cut.yaml", yaml).run(&[&[command, "cut.yaml"], args].concat())
}

fn limits(yaml: &str, speeds: &str, args: &[&str]) -> Vec<Value> {
    let lobes = run(yaml, "lobes", &[&["--json", "--speeds", speeds], args].concat()).json();
    lobes["points"].as_array().unwrap().clone()
}

/// Tlusty's limit for [`PLUNGE`] where it chatters at `r` times its natural frequency, and the speed of that in a lobe.
fn tlusty(r: f64, lobe: f64) -> (f64, f64) {
    let (real, imaginary) = (1.0 - r * r, 0.06 * r);
    let depth = -12e3 * (real * real + imaginary * imaginary) / (2.0 * 900.0 * real);
    (depth, 60.0 * 420.0 * r / (lobe + 1.0 + (real / imaginary).atan() / PI))
}

#[test]
fn turning_follows_tlustys_lobes() {
    for (r, lobe) in [(1.02, 0.0), (1.1, 0.0), (1.03, 3.0), (1.035, 20.0), (1.0296, 300.0)] {
        let (depth, rpm) = tlusty(r, lobe);
        let point = &limits(PLUNGE, &rpm.to_string(), &[])[0];
        assert_near(number(point, "limit"), depth, 4e-3);
        assert_near(number(point, "chatter_frequency_hz"), 420.0 * r, 2e-3);
        assert_eq!(point["kind"], "hopf");
    }
}

#[test]
fn process_damping_adds_to_that_of_the_mode() {
    // The least limit is K b = 2 k ζ (1 + ζ), where ζ gains C b ω/(2 k v).
    let (rpm, coefficient) = (200.0, 60.0);
    let speed = PI * 40.0 * rpm / 60.0;
    let depth = (0..50).fold(0.0, |depth: f64, _| {
        let zeta = 0.03 + coefficient * depth * TAU * 420.0 / (24e3 * speed);
        24e3 * zeta * (1.0 + zeta) / 900.0
    });
    assert!(depth > 1.3);
    assert_near(
        number(&limits(PLUNGE, "200", &["--set", "dynamics.process_damping=60"])[0], "limit"),
        depth,
        1e-2,
    );
}

#[test]
fn a_steady_force_leaves_its_static_deflection() {
    let bar = model(PLUNGE)
        .set("tool.cutting_edge_angle", 45)
        .set("dynamics.modes.0.direction", "passive")
        .simulate()
        .unwrap();
    assert_near(at(&bar, "vibration.surface_error_um"), at(&bar, "passive_n") / 12.0, 3e-3);
    assert!(at(&bar, "vibration.peak_to_peak_x_um") < 1e-3 && bar.warnings().is_empty());
}

#[test]
fn the_benchmark_has_its_flip_lobe_and_its_island() {
    let benchmark = "base: milling-benchmark";
    let point = &limits(benchmark, "18000", &[])[0];
    assert_eq!(point["kind"], "flip");
    // An odd multiple of half the teeth's frequency.
    assert_near(number(point, "chatter_frequency_hz"), 900.0, 1e-9);
    // Beyond the first limit it is stable again, which a bare bisection would miss.
    let growth = |depth: f64| {
        model(benchmark)
            .set("process.spindle_speed", 18250)
            .set("process.axial_depth", depth)
            .steady("stability.growth")
    };
    let limit = number(&limits(benchmark, "18250", &["--limit", "0:7"])[0], "limit");
    assert!(
        limit < 2.0
            && growth(1.03 * limit) > 1.0
            && growth(0.97 * limit) < 1.0
            && growth(7.0) < 1.0,
        "{limit}"
    );
}

fn set_up(process: usize, size: f64, rpm: f64) -> (String, &'static str) {
    let mill = |more: &str, cut: &str| {
        format!(
            "tool: {{type: end_mill, diameter: 12, flute_length: 30, helix_angle: {}, {more}}}\nprocess: {{type: milling, spindle_speed: {rpm}, feed_per_tooth: 0.15, axial_depth: 1, radial_depth: {}, {cut}}}",
            40.0 * size,
            2.0 + 9.0 * size
        )
    };
    let drill = |tool: &str| {
        format!("tool: {tool}\nprocess: {{type: drilling, spindle_speed: {rpm}, feed: 0.2}}")
    };
    let twist = format!("{{type: twist_drill, diameter: {}, point: carbide}}", 8.0 + 4.0 * size);
    let sideways = "{direction: x, frequency: 700, damping: 0.03, stiffness: 10}, {direction: y, frequency: 760, damping: 0.03, stiffness: 12}";
    let (cut, dynamics) = match process {
        0 => (mill("teeth: 3", "direction: climb"), format!("modes: [{sideways}]")),
        1 => (
            mill("teeth: 4, pitch_angles: [75, 105, 80, 100]", "direction: conventional"),
            format!("modes: [{sideways}], process_damping: 50"),
        ),
        2 => (
            mill("teeth: 2, runout: 0.02", "direction: climb"),
            format!("modes: [{sideways}], frame: tool"),
        ),
        3 => (
            format!(
                "tool: {{type: turning_tool, cutting_edge_angle: {}}}\nprocess: {{type: turning, spindle_speed: {rpm}, diameter: 20, feed: 0.2, depth: 1}}",
                45.0 + 40.0 * size
            ),
            "modes: [{direction: [1, 2, 1], frequency: 500, damping: 0.03, stiffness: 10}]".into(),
        ),
        4 => (
            drill(&twist),
            "modes: [{direction: z, frequency: 1500, damping: 0.02, stiffness: 500, twist: -60}]"
                .into(),
        ),
        5 => (drill(&twist), format!("modes: [{sideways}]")),
        6 => (
            drill(
                "{type: indexable_drill, inserts: [{zone: outer, angle: 0, rake: 8, profile: [[5.5, 0.65], [11.4, 0.1], [12, 0.7]]}, {zone: inner, angle: 175, rake: 8, profile: [[0, 1.0], [4.5, 0], [7.5, 0.8]]}]}",
            ),
            "modes: [{direction: z, frequency: 1500, damping: 0.02, stiffness: 500, twist: -60}, {direction: x, frequency: 700, damping: 0.03, stiffness: 30}], frame: tool".into(),
        ),
        _ => (
            format!(
                "tool: {{type: end_mill, diameter: 8, teeth: 3, corner_radius: 0.5}}\nprocess: {{type: orbital, hole_diameter: {}, spindle_speed: {rpm}, axial_feed: 0.02, tangential_feed: 0.3}}",
                10.0 + 3.0 * size
            ),
            format!("modes: [{sideways}]"),
        ),
    };
    // The law's strength serves as the parameter, since every process has it.
    (
        format!(
            "{cut}\nlaw: {{type: linear, ktc: 100, kfc: 60}}\ndynamics: {{{dynamics}}}\nresolution: {{elements: 24}}"
        ),
        "law.ktc",
    )
}

proptest! {
    #![proptest_config(seeded(2))]

    #[test]
    fn a_transient_dies_below_the_limit_and_lives_above(size in 0.0..1.0, rpm in 5000.0..14000.0_f64) {
        for process in 0..8 {
            let (yaml, path) = set_up(process, size, rpm);
            let point = &limits(&yaml, &rpm.to_string(), &["--limit", &format!("{path}=100:300000")])[0];
            for (factor, is_stable) in [(0.9, true), (1.1, false)] {
                let value = format!("{path}={}", factor * number(point, "limit"));
                let cut = run(&yaml, "simulate", &["--json", "--set", &value, "--transient", "200"]).json();
                prop_assert_eq!([&cut["stability"]["stable"], &cut["transient"]["stable"]], [is_stable; 2], "{} with {}: {}", yaml, value, cut["stability"]);
            }
        }
    }

    #[test]
    fn a_transient_settles_on_the_forced_motion(size in 0.0..1.0, rpm in 5000.0..14000.0_f64) {
        for process in [0, 1, 2, 7] {
            let cut = run(&set_up(process, size, rpm).0, "simulate", &["--json", "--transient", "80"]).json();
            for key in ["peak_to_peak_x_um", "peak_to_peak_y_um"] {
                assert_near(number(&cut["transient"], key), number(&cut["vibration"], key), 0.04);
            }
        }
    }
}

#[test]
fn very_stiff_modes_give_the_rigid_loads() {
    for process in 0..8 {
        let (folder, yaml) = (Folder::new(), set_up(process, 0.5, 9000.0).0);
        let stiff = yaml
            .replace("stiffness: 10", "stiffness: 10e4")
            .replace("stiffness: 12", "stiffness: 10e4")
            .replace("stiffness: 30", "stiffness: 10e4")
            .replace("stiffness: 500", "stiffness: 10e4");
        let cut = folder
            .write("cut.yaml", stiff)
            .run(&["simulate", "cut.yaml", "--json", "--transient", "10", "--series", "s.csv"])
            .json();
        let cutting = &folder.columns("s.csv")["cutting_n"];
        assert_near(
            cutting.iter().sum::<f64>() / cutting.len() as f64,
            number(&cut, "mean.cutting_n"),
            5e-3,
        );
        assert_eq!(
            number(&cut, "mean.cutting_n"),
            model(&yaml).set("dynamics", "null").steady("cutting_n")
        );
        assert!(
            cut["stability"]["stable"] == true
                && number(&cut, "transient.peak_to_peak_x_um") < 0.01
        );
    }
}

#[test]
fn a_deflection_that_changes_the_chips_is_pointed_out() {
    // Under an uneven pitch, the tool stands elsewhere for each tooth.
    let soft = open("end-mill-16")
        .set("tool.teeth", 2)
        .set("process.axial_depth", 2)
        .set("tool.pitch_angles", "[120, 240]");
    let soft =
        soft.set("dynamics.modes", "[{direction: y, frequency: 150, damping: 0.1, stiffness: 3}]");
    assert_holds(&soft.simulate().unwrap().warnings()[0].brief(), &["changes the chips"]);
}

#[test]
fn a_massless_stiffness_keeps_its_results() {
    let bent = open("end-mill-16").set("tool.stiffness", 10);
    assert_eq!(
        bent.steady("process.max_deflection_um"),
        bent.set("dynamics", "null").steady("process.max_deflection_um")
    );
}

#[test]
fn a_rhai_copy_of_a_law_gives_the_same_lobes() {
    let folder = Folder::new();
    folder.run(&["plugin", "new", "copy", "--lang", "rhai"]).ok();
    let lobes = |law: &str| {
        let law =
            format!("law={{type: {law}, kc11: 1900, mc: 0.25, kf11: 600, mf: 0.3, kc_rake: 1}}");
        folder
            .run(&[
                "lobes",
                "end-mill-16",
                "--plugins",
                "copy/plugins",
                "--set",
                &law,
                "--speeds",
                "6000,14000",
                "--json",
            ])
            .json()
    };
    let (copy, own) = (lobes("copy"), lobes("kienzle"));
    ["points.0.limit", "points.1.limit"]
        .iter()
        .for_each(|path| assert_near(number(&copy, path), number(&own, path), 1e-6));
}

#[test]
fn blended_gains_give_the_limit_of_the_exact_ones() {
    // Under this feed rate and a material's law, the gains change with the speed.
    let yaml = "{base: end-mill-16, process: {feed_rate: 2000}, resolution: {elements: 30}}";
    for point in limits(yaml, "5000:12000:12", &[]).iter().step_by(3) {
        let cut = model(yaml).set("process.spindle_speed", number(point, "spindle_speed_rpm"));
        assert_near(
            cut.set("process.axial_depth", number(point, "limit")).steady("stability.growth"),
            1.0,
            0.015,
        );
    }
}

#[test]
fn chatter_draws_a_warning_with_a_speed_that_is_stable() {
    let cut = open("end-mill-16").set("process.spindle_speed", 11000).set("process.axial_depth", 4);
    let outcome = cut.simulate().unwrap();
    let better = at(&outcome, "stability.better_speed_rpm");
    assert_holds(&outcome.warnings()[0].brief(), &["chatters", &format!("run at {better} rpm")]);
    assert!(cut.set("process.spindle_speed", better).simulate().unwrap().warnings().is_empty());
}

const STACK: &str = "
tool: {type: twist_drill, diameter: 10, point: carbide}
process: {type: drilling, spindle_speed: 14000, feed: 0.15}
workpiece: {layers: [{thickness: 6, name: soft, law: {type: linear, ktc: 100}}, {thickness: 6, name: hard, law: {type: linear, ktc: 800}}]}
dynamics: {modes: [{direction: z, frequency: 1500, damping: 0.02, stiffness: 300, twist: -60}]}";

#[test]
fn the_least_stable_layer_counts_and_a_plan_slows_down_for_it() {
    let folder = Folder::new();
    assert_holds(
        &folder.write("cut.yaml", STACK).run(&["simulate", "cut.yaml"]).ok().err,
        &["chatters in `hard`"],
    );
    let plan = folder.run(&["plan", "cut.yaml", "--out", "planned.yaml", "--json"]).json();
    assert!(
        plan["stages"][0]["binds"] == "chatter"
            && number(&plan, "stages.0.spindle_speed_rpm") < 14000.0,
        "{plan}"
    );
    assert_eq!(
        folder.run(&["simulate", "planned.yaml", "--json"]).json()["stability"]["stable"],
        true
    );
    run(STACK, "plan", &["--set", "dynamics.modes.0.stiffness=2"]).fails(1, &["limit on chatter"]);
}

#[test]
fn an_optimum_stays_stable_and_a_scatter_has_its_chance_of_chatter() {
    let ((depth, rpm), folder) = (tlusty(1.03, 3.0), Folder::new());
    // The limit goes with the stiffness, so it chatters for the softest quarter.
    let script = format!(
        "let cut = model(\"cut.yaml\").variant(#{{ \"process.spindle_speed\": {rpm}, \"process.depth\": {depth} }});
         print(uncertainty(cut, #{{ vary: #{{ \"dynamics.modes.0.stiffness\": [11, 15] }}, samples: 1000 }}).chance_of_chatter);
         let best = optimize(cut, #{{ maximize: \"power_w\", over: #{{ \"process.depth\": [0.1, 5] }} }});
         print(best.at[\"process.depth\"]); print(simulate(best.model).stability.growth);"
    );
    let ran = folder.write("cut.yaml", PLUNGE).script(&script).ok();
    let numbers: Vec<f64> = ran.out.lines().filter_map(|line| line.parse().ok()).collect();
    assert!(
        (numbers[0] - 0.25).abs() < 0.04 && !ran.err.contains("warning"),
        "{}{}",
        ran.out,
        ran.err
    );
    assert_near(numbers[1], depth, 4e-3);
}

#[test]
fn a_saved_model_keeps_its_dynamics() {
    let script = "let drill = model(\"long-indexable-drill\"); save(\"copy\", drill);";
    let folder = Folder::new();
    folder.script(script).ok();
    let copy = open(folder.path("out/study/copy.yaml").to_str().unwrap());
    assert_eq!(
        copy.steady("stability.growth"),
        open("long-indexable-drill").steady("stability.growth")
    );
}

#[test]
fn mistakes_get_clear_messages() {
    for (change, words) in [
        ("dynamics.modes.0.damping=0", &["has no damping"][..]),
        ("dynamics.modes.0.damping=3", &["`3 %`"]),
        ("dynamics.modes.0.direction=x", &["feed, passive, cutting"]),
        ("dynamics.modes.0.direction=[0, 0, 0]", &["no direction"]),
        ("dynamics.modes.0.twist=5", &["no axis"]),
        ("dynamics.modes=null", &["`dynamics` has no modes"]),
        ("dynamics.feed=absent.unv", &["absent.unv"]),
        ("process.spindle_speed=1", &["over the limit of 5000", "stay above 5"]),
        (
            "process={type: turning, cutting_speed: 100, diameter: null, feed: 0.1, depth: 1}",
            &["`diameter`"],
        ),
    ] {
        run(PLUNGE, "simulate", &["--set", change, "--set", "dynamics.frame=machine"])
            .fails(2, words);
    }
    assert_holds(
        &run(PLUNGE, "simulate", &["--set", "dynamics.modes.0.stiffness=1.2e7"]).ok().err,
        &["N/m"],
    );
    run(PLUNGE, "simulate", &["--transient", "1000000"]).fails(2, &["take at most"]);
    run(PLUNGE, "lobes", &["--speeds", "1:2:x"]).fails(2, &["no speeds"]);
    run(PLUNGE, "lobes", &["--speeds", "0"]).fails(2, &["above 0"]);
    run(PLUNGE, "lobes", &["--limit", "process.dept=0:1"]).fails(2, &["process.depth"]);
    run(STACK, "lobes", &[]).fails(2, &["--limit"]);
    run("base: slot-rey", "lobes", &[]).fails(2, &["no `dynamics`"]);
    assert_holds(
        &run(PLUNGE, "lobes", &["--speeds", "900", "--limit", "5:9"]).ok().err,
        &["chatters already"],
    );
    assert_holds(
        &run("base: milling-benchmark", "lobes", &["--speeds", "100"]).ok().err,
        &["comes to rest"],
    );
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs CUTFORCE_PUBLIC_DATA")]
fn most_public_cuts_are_classed_rightly() {
    let script = format!(
        "let all = read_table({:?}); let mill = model({:?});
         let chart = lobes(mill, #{{ speeds: linspace(min(all.spindle_speed_rpm), max(all.spindle_speed_rpm), 200), limit: #{{ \"process.axial_depth\": [0, 4] }} }});
         plot(\"chatter\", chart, #{{ marks: all, png: true }});
         let cuts = all.filter(all.result != \"marginal\");
         let over = to_table(#{{ \"process.spindle_speed\": cuts.spindle_speed_rpm, \"process.axial_depth\": cuts.axial_depth_mm }});
         let growth = sweep(mill, over)[\"stability.growth\"];
         print(cuts.len); print(count(growth[cuts.result == \"chatter\"] > 1) + count(growth[cuts.result == \"stable\"] < 1));",
        public_data("chatter/cuts.csv"),
        public_data("chatter/model.yaml")
    );
    let folder = Folder::new();
    let numbers: Vec<f64> =
        folder.script(&script).ok().out.lines().filter_map(|line| line.parse().ok()).collect();
    assert!(numbers[0] == 118.0 && numbers[1] >= 85.0, "{numbers:?}");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        println!("{} are right", numbers[1]);
        std::fs::copy(folder.path("out/study/chatter.png"), project("docs/chatter.png")).unwrap();
    }
}
