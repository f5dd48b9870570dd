title("From turning tests to a drill (synthetic data)");

// With real tests, give `calibrate` the name of your CSV or xlsx file in place of this table.
let turning = model(#{
    tool: #{ type: "turning_tool", rake: 6 },
    law: "c45",
    process: #{ type: "turning", cutting_speed: 120, feed: 0.2, depth: 1 },
});
let tests = sweep(turning, #{ "process.feed": [0.05, 0.1, 0.2, 0.3], "process.depth": [0.5, 1, 2] })
    .pick(["process.feed", "process.depth", "cutting_n", "feed_n"]);
tests["cutting_n"] *= 1 + 0.03 * normal(tests.len, 1);
tests["feed_n"] *= 1 + 0.03 * normal(tests.len, 2);

let fit = calibrate(turning.variant(#{ law: "42crmo4" }), tests, ["kc11", "mc", "kf11", "mf"], #{ loss: "relative" });
table("constants", fit.estimates);
table("quality", fit.quality);
plot("turning", fit.residuals);
save("turning-fit", fit.model);

// Boeira's second step: the constants go to the drill, and pilot holes of several sizes, which
// leave segments of the lips, fix how the forces change with the rake.
let drill = model("twist-drill-c45");
let segments = sweep(drill, #{ "workpiece.pilot_diameter": [3.2, 4, 5, 6, 7, 8] })
    .pick(["workpiece.pilot_diameter", "thrust_n", "torque_nm"]);
let carried = #{ "law.kc_rake": 0, "law.kf_rake": 0 };
for row in fit.estimates {
    carried[row.parameter] = row.value;
}
let rake = calibrate(drill.variant(carried), segments, ["kc_rake", "kf_rake"]);
table("rake", rake.estimates);

let curve = sweep(rake.model, #{ "workpiece.pilot_diameter": linspace(3.2, 8, 25) });
plot("segments", curve, #{ x: "workpiece.pilot_diameter", y: ["thrust_n", "torque_nm"], marks: segments });
