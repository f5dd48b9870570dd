// Oxley's theory and `metal` against orthogonal cuts in Ck45. The test `public_oxley` puts `orthogonal.csv` beside this script.
let all = read_table("orthogonal.csv");
all = all.filter((all.material == "Ck45") & (all.status == "ok"));
all = all.filter(all.Fc_N_per_mm > 0);
let tests = to_table(#{ "process.feed": all.h_mm, "process.cutting_speed": all.vc_m_min, cutting_n: all.Fc_N_per_mm, feed_n: all.Ff_N_per_mm });
let slow = tests.filter(tests["process.cutting_speed"] <= 150);
let fast = tests.filter(tests["process.cutting_speed"] > 150);

let lathe = model(#{ material: "C45", tool: #{ type: "turning_tool" }, process: #{ type: "turning", depth: 1, feed: 0.1, cutting_speed: 100 } });
let oxley = lathe.variant(#{ law: #{ type: "oxley" } });
let laws = [
    ["oxley with a sharp edge", oxley.variant(#{ "law.kte": 0, "law.kfe": 0 })],
    ["oxley fitted", calibrate(oxley, slow, ["law.kte", "law.kfe"]).model],
    ["metal by name", lathe],
    ["metal fitted", calibrate(lathe, slow, ["law.kc11", "law.resultant_angle"]).model],
];
let errors = [];
for law in laws {
    let runs = sweep(law[1], fast.pick(["process.feed", "process.cutting_speed"]));
    let cutting = 100 * median(abs(runs.cutting_n / fast.cutting_n - 1));
    errors.push(#{ law: law[0], fitted_on: slow.len, tests: fast.len, cutting: cutting, feed: 100 * median(abs(runs.feed_n / fast.feed_n - 1)) });
}
table("errors", errors);
table("edge", [#{ kte: laws[1][1]["law.kte"], kfe: laws[1][1]["law.kfe"], library_kte: oxley["law.kte"], library_kfe: oxley["law.kfe"] }]);
