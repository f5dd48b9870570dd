title("The fastest hole within limits, and a balanced drill");

let drill = model("twist-drill-c45");
let limits = #{ thrust_n: "2 kN", power_w: "5 kW" };
let fastest = optimize(drill, #{
    minimize: "process.cycle_time_s",
    over: #{ "process.feed": [0.08, 0.3], "process.cutting_speed": [60, 400] },
    at_most: limits,
});
tolerance("0.01 %");
table("fastest", fastest.table);

let map = sweep(drill, #{ "process.feed": linspace(0.08, 0.3, 23), "process.cutting_speed": linspace(60, 400, 18) });
plot("power", map, #{ x: "process.feed", y: "process.cutting_speed", z: "power_w", at_most: limits });

// Turning the central insert cancels part of the side force.
let indexable = model("indexable-drill-24");
let balanced = optimize(indexable, #{ minimize: "lateral_n", over: #{ "tool.inserts.1.angle": [160, 200] } });
table("balanced", balanced.table);

let angles = sweep(indexable, #{ "tool.inserts.1.angle": linspace(160, 200, 81) });
plot("side-force", angles, #{ x: "tool.inserts.1.angle", y: "lateral_n", x_label: "angle of the central insert [°]" });
expect("the optimum against the sweep", balanced.value, [0.99 * min(angles.lateral_n), min(angles.lateral_n)]);
