title("A tour of the four models");

// Three drills, each over its own feeds.
let loads = ["process.feed", "thrust_n", "torque_nm", "power_w", "lateral_n"];
let indexable = sweep(model("indexable-drill-24"), #{ "process.feed": linspace(0.1, 0.15, 3) });
table("indexable", indexable.pick(loads));

let twist = model("twist-drill-c45");
let sizes = sweep(twist, #{ "tool.diameter": [7, 10, 13], "process.feed": linspace(0.1, 0.25, 4) });
table("twist", sizes.pick(["tool.diameter"] + loads));

let merchant = sweep(model("merchant-drill-4142"), #{ "process.feed": linspace(0.1, 0.25, 4) });
table("merchant", merchant.pick(loads));

// Orbital drilling: the side force peaks with every tooth.
let orbital = sweep(model("orbital-rey-1"), #{ "process.axial_feed": [0.005, 0.009, 0.013] });
table("orbital", orbital.pick(["process.axial_feed", "process.pitch_mm", "process.cycle_time_s", "torque_nm", "max.lateral_n"]));

// One simulation has the fields of `simulate --json`.
let result = simulate(twist);
let share = result.zones.chisel.mean.thrust_n / result.mean.thrust_n;
print(`The twist drill's chisel takes ${round(100 * share)} % of its thrust.`);
