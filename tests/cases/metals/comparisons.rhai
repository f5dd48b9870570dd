// The `metal` law, from a material's name alone, against every figure that there is for it.
// The test `public_metals` puts `handbook.csv`, `orthogonal.csv` and `turning.csv` beside this script.
let sets = [];

let drill = model(#{ tool: #{ type: "twist_drill", point: "standard" }, process: #{ type: "drilling", cutting_speed: 25 } });
let book = read_table("handbook.csv");
let runs = [];
for row in book {
    let material = #{ name: row.material, hardness: row.hardness };
    let one = drill.variant(#{ material: material, "tool.diameter": row.diameter, "tool.point": row.point, "process.feed": row.feed });
    runs.push(simulate(one).mean);
}
runs = to_table(runs);
sets.push(["handbook drills", book.feed / 2, runs.torque_nm / book.torque_nm, runs.thrust_n / book.thrust_n]);

let lathe = model(#{ tool: #{ type: "turning_tool" }, process: #{ type: "turning", depth: 1, feed: 0.1, cutting_speed: 100 } });
let all = read_table("orthogonal.csv");
for name in ["Ck45", "Ti6Al4V"] {
    let own = all.filter((all.material == name) & (all.status == "ok"));
    own = own.filter(own.Fc_N_per_mm > 0);
    let runs = sweep(lathe.variant(#{ material: name }), to_table(#{ "process.feed": own.h_mm, "process.cutting_speed": own.vc_m_min }));
    sets.push([`orthogonal, ${name}`, own.h_mm, runs.cutting_n / own.Fc_N_per_mm, runs.feed_n / own.Ff_N_per_mm]);
}

let turned = read_table("turning.csv");
let conditions = turned.pick(["process.cutting_speed", "process.feed", "process.depth"]);
let runs = sweep(lathe.variant(#{ material: "C45", "tool.rake": 6, "tool.nose_radius": 0.8 }), conditions);
sets.push(["turning, C45", turned["process.feed"], runs.cutting_n / turned.cutting_n, runs.feed_n / turned.feed_n]);

let points = to_table(#{});
let errors = [];
for set in sets {
    let cutting = 100 * (set[2] - 1);
    let feed = 100 * (set[3] - 1);
    points += to_table(#{ set: set[0], uncut_chip_thickness_mm: set[1], torque_or_cutting_force_error_percent: cutting, thrust_or_feed_force_error_percent: feed });
    errors.push(#{
        set: set[0],
        tests: cutting.len,
        cutting: median(abs(cutting)),
        feed: median(abs(feed)),
        cutting_within_30: 100 * count(abs(cutting) <= 30) / cutting.len,
        feed_within_50: 100 * count(abs(feed) <= 50) / feed.len,
    });
}
table("errors", errors);
plot("metals", points, #{
    x: "uncut_chip_thickness_mm",
    y: ["torque_or_cutting_force_error_percent", "thrust_or_feed_force_error_percent"],
    by: "set",
    points: true,
    png: true,
    title: "Predicted from the name, against the reference",
});
