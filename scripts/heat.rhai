title("The hottest point and the worn loads of a drill, over speed");

// The temperature is the chip's on the rake face, steady and dry. No measurement has checked it.
let drill = model(#{
    name: "12 mm carbide drill in C45",
    tool: #{ type: "twist_drill", diameter: 12, point: "carbide" },
    material: "C45",
    law: #{ type: "oxley" },
    process: #{ type: "drilling", cutting_speed: 100, feed: 0.25 },
});
plot("tool", drill, #{ view: "tool" });
plot("edge", drill, #{ view: "edge" });

let runs = sweep(drill, #{ "wear.flank": [0, 0.15, 0.3], "process.cutting_speed": linspace(60, 180, 7) });
let sharp = runs.filter(runs["wear.flank"] == 0);
table("hottest", sharp.pick(["process.cutting_speed", "temperature.max_c", "temperature.radius_mm", "temperature.solved_percent"]));
plot("hottest", sharp, #{ x: "process.cutting_speed", y: ["temperature.max_c", "temperature.radius_mm"] });
table("worn", runs.pick(["wear.flank", "process.cutting_speed", "thrust_n", "torque_nm"]));
plot("worn", runs, #{ x: "process.cutting_speed", y: ["thrust_n", "torque_nm"], by: "wear.flank" });

let fastest = optimize(drill, #{
    maximize: "process.feed_rate_mm_per_min",
    over: #{ "process.cutting_speed": [60, 180], "process.feed": [0.15, 0.3] },
    at_most: #{ "temperature.max_c": 800 },
});
table("fastest", fastest.table);
