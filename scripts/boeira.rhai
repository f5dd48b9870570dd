title("Boeira: three twist drills, thinning, and the forces along the edge");
let drill = model("twist-drill-c45");

let sizes = sweep(drill, #{ "tool.diameter": [7, 10, 13], "process.feed": linspace(0.1, 0.25, 4) });
table("diameters", sizes.pick(["tool.diameter", "process.feed", "thrust_n", "torque_nm"]));
plot("diameters", sizes, #{ x: "process.feed", y: ["thrust_n", "torque_nm"], by: "tool.diameter" });

// Type A thinning lowers the thrust much, and the torque little.
let points = [];
for point in [["standard", "twist-drill-c45"], ["type A", "twist-drill-c45-type-a"]] {
    let result = simulate(model(point[1]));
    points.push(#{
        point: point[0],
        thrust_n: result.mean.thrust_n,
        torque_nm: result.mean.torque_nm,
        chisel_thrust_percent: 100 * result.zones.chisel.mean.thrust_n / result.mean.thrust_n,
        lip_thrust_percent: 100 * result.zones.lip.mean.thrust_n / result.mean.thrust_n,
    });
}
table("thinning", points);
expect("the chisel's share of thrust", points[0].chisel_thrust_percent, [65, 75]);

plot("edge", drill, #{ view: "edge" });
