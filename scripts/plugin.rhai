title("A force law of one's own");

// `plugins/blunt_edge.rhai`, beside this script, is found by its name. Its values are assumed.
let drill = model("orbital-rey-2").variant(#{ law: #{ type: "blunt_edge", k0: 2200, edge_radius: "10 µm" } });

// It is swept and fitted like a built-in law.
let runs = sweep(drill, #{ "law.edge_radius": [0, 0.01, 0.02], "process.axial_feed": linspace(0.005, 0.025, 5) });
runs["specific_energy_mpa"] = 60 * runs.power_w / runs["process.removal_rate_cm3_per_min"];
table("size-effect", runs.pick(["law.edge_radius", "process.axial_feed", "torque_nm", "specific_energy_mpa"]));
plot("size-effect", runs, #{ x: "process.axial_feed", y: "specific_energy_mpa", by: "law.edge_radius" });

// A sharp edge takes k0 for every bit of volume.
expect("the sharp edge's energy", runs.specific_energy_mpa[runs["law.edge_radius"] == 0], 2200, "0.1 %");
