title("Stability lobes: the milling benchmark, and an uneven pitch against an even one");

let benchmark = model("milling-benchmark");
let chart = lobes(benchmark, #{ speeds: linspace(5000, 25000, 401), limit: #{ "process.axial_depth": [0, 10] } });
plot("benchmark", chart, #{ title: "The benchmark, with its narrow flip lobes" });
table("best-speeds", chart.filter(chart.best == "yes").pick(["spindle_speed_rpm", "process.axial_depth"]));

// A cut chatters where a small vibration grows more than 1 times in a revolution. Such a row draws a warning.
let depths = sweep(benchmark, #{ "process.axial_depth": [0.5, 1, 1.5, 1.75] });
table("growth", depths.pick(["process.axial_depth", "stability.growth"]));
plot("transient", benchmark, #{ transient: 40, title: "A stable cut settles" });

// An uneven pitch helps where it spoils the waves' phase, and harms in the even pitch's pockets.
let even = model("end-mill-16");
let uneven = even.variant(#{ "tool.pitch_angles": [80, 100, 80, 100] });
let both = to_table(#{ spindle_speed_rpm: linspace(4500, 9000, 91) });
let over = #{ speeds: both.spindle_speed_rpm, limit: #{ "process.axial_depth": [0, 16] } };
both.even_mm = lobes(even, over)["process.axial_depth"];
both.uneven_mm = lobes(uneven, over)["process.axial_depth"];
plot("pitch", both, #{ x: "spindle_speed_rpm", y: ["even_mm", "uneven_mm"], y_label: "limit of axial depth [mm]" });
expect("the gain in the lowest limit", min(both.uneven_mm) / min(both.even_mm), [1.05, 3]);

// A hammer test repeats to a percent or two, which matters most in a pocket.
let pocket = even.variant(#{ "process.spindle_speed": 7170, "process.axial_depth": 4 });
let modes = #{ "dynamics.modes.0.frequency": #{ std: "2 %" }, "dynamics.modes.1.frequency": #{ std: "2 %" } };
let risk = uncertainty(pocket, #{ vary: modes, samples: 60, over: #{ "process.axial_depth": [2, 3, 4, 5, 6] } });
table("risk", risk.bands.pick(["process.axial_depth", "chance_of_chatter"]));
