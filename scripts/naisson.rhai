title("Naisson: straight and wavy lips, by classical and modified Merchant");

// As in the paper, the holes are pre-drilled and there is no ploughing.
let lips = #{ "workpiece.pilot_diameter": 3.2, "law.kte": 0, "law.kfe": 0 };
let straight = model("merchant-drill-4142").variant(lips);
let wavy = model("merchant-drill-4142-wavy").variant(lips);

// The classical law has Merchant's own shear angle, and the paper's fixed friction of 0.45.
let classical = #{ law: #{ type: "merchant", tau0: 600, pressure_factor: 0.1, friction: 0.45 } };

let runs = to_table(#{});
for drill in [["straight", straight], ["wavy", wavy]] {
    for law in [["modified", #{}], ["classical", classical]] {
        let speeds = sweep(drill[1].variant(law[1]), #{ "process.cutting_speed": [40, 60, 80, 120] });
        speeds["lips"] = drill[0];
        speeds["law"] = law[0];
        runs += speeds.pick(["lips", "law", "process.cutting_speed", "thrust_n", "torque_nm"]);
    }
}
table("speeds", runs);
plot("speeds", runs, #{ x: "process.cutting_speed", y: ["thrust_n", "torque_nm"], by: ["lips", "law"] });

let along = edge(wavy);
along = along.filter(along.tooth == 0);
plot("wavy-lip", along, #{ x: "radius_mm", y: ["rake_deg", "inclination_deg", "shear_angle_deg", "friction"] });
