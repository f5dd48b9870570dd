title("Parsian: an indexable drill's feed series, identification and entry");
let drill = model("indexable-drill-24");
plot("inserts", drill, #{ view: "tool" });

let series = sweep(drill, #{ "process.feed": linspace(0.10, 0.14, 5) })
    .pick(["process.feed", "fx_n", "fy_n", "thrust_n", "torque_nm"]);
table("feeds", series);
plot("feeds", series, #{ x: "process.feed", y: ["fx_n", "fy_n", "thrust_n", "torque_nm"] });

// The paper's measurements are not published, so this series stands in as synthetic tests.
// Its four loads at five feeds give all eight coefficients back, from wrong starting values.
let paths = [];
let guess = #{};
for zone in ["central", "peripheral"] {
    for key in ["kuc", "kvc", "kue", "kve"] {
        paths.push(`law.zones.${zone}.${key}`);
        guess[paths[-1]] = 500;
    }
}
let fit = calibrate(drill.variant(guess), series, paths);
table("identified", fit.estimates.pick(["parameter", "value", "unit"]));
expect("kvc of the central insert", fit.model["law.zones.central.kvc"], 1898.4, "0.01 %");

// The paper's own check is the entry, where the inserts start to cut one after the other.
let entry = series(drill.variant(#{ "workpiece.thickness": 3 }), #{ hole: true });
entry = entry.filter(entry.depth_mm < 1.5);
plot("entry", entry, #{ x: "depth_mm", y: ["fx_n", "fy_n", "thrust_n", "torque_nm"] });
