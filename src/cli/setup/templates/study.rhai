title("My first study");

let drill = model("drill.yaml");
let runs = sweep(drill, #{ "tool.diameter": [8, 10, 12], "process.feed": linspace(0.1, 0.25, 4) });

// A table is printed, saved as CSV, and compared with its snapshot by `cutforce test`.
table("forces", runs.pick(["tool.diameter", "process.feed", "thrust_n", "torque_nm", "power_w"]));
plot("thrust", runs, #{ x: "process.feed", y: "thrust_n", by: "tool.diameter" });

// Say what you know to be true, and `run` and `test` will check it.
expect("the power", runs.power_w, [0, 5000]);
