title("A long indexable drill: how stiff must it be not to chatter?");

// It chatters in the mode in which it lengthens as it untwists, just below that mode's frequency.
let drill = model("long-indexable-drill");
let stiffness = "dynamics.modes.2.stiffness";
let limit = #{};
limit[stiffness] = [8000, 1500];
let chart = lobes(drill, #{ speeds: linspace(2500, 2650, 31), limit: limit });
plot("stiffness", chart, #{ title: "The least stable stiffness along the axis" });
expect("the chatter's frequency", chart.chatter_frequency_hz, [2900, 3100]);

let cut = simulate(drill).stability;
table("as-modelled", [#{ stiffness_n_per_um: drill[stiffness], needs_n_per_um: max(chart.limit), growth: cut.growth }]);
