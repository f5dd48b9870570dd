title("Planned feeds through carbon and titanium, drilled and orbital");

// The slender end mill bears less than the drill. The laminate alone has nothing beneath it.
let holes = [
    #{ name: "drilled", model: model("stack-drill"), thrust_n: 400 },
    #{ name: "orbital", model: model("stack-orbital"), thrust_n: 200 },
    #{ name: "laminate", model: model("laminate-drill").variant(#{ "process.stages": () }), thrust_n: 200 },
];
let rows = [];
for hole in holes {
    let limit = #{ thrust_n: hole.thrust_n };
    let planned = plan(hole.model, #{ at_most: limit });
    let saved = round(100 * (1 - planned.hole.time_s / planned.constant.time_s));
    table(hole.name, planned.table);
    plot(hole.name, planned.model, #{ view: "hole", at_most: limit, title: `${hole.name}: ${saved.to_int()} % less time than at one safe feed` });

    let made = simulate(planned.model, #{ hole: true }).hole;
    expect("the peak thrust", made.max.thrust_n, [0, hole.thrust_n]);
    rows.push(#{ hole: hole.name, peak_n: made.max.thrust_n, time_s: made.time_s, at_one_feed_s: planned.constant.time_s, saved_percent: saved });
}
table("time-saved", rows);
