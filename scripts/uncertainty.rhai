title("How sure is the thrust?");

// The scatters are assumed: grinding tolerances, and steel from batch to batch.
let study = uncertainty(model("twist-drill-c45"), #{
    vary: #{
        "tool.web_thickness": #{ tolerance: 0.1 },
        "tool.point_angle": #{ tolerance: 2 },
        "tool.chisel_edge_angle": #{ tolerance: 5 },
        "law.kf11": #{ std: "5 %" },
        "law.kc11": #{ std: "5 %" },
    },
    outputs: ["thrust_n", "torque_nm"],
    over: #{ "process.feed": linspace(0.1, 0.25, 4) },
    samples: 2000,
    seed: 1,
});

// The bands hold the middle 95 % of the samples.
table("bands", study.bands.pick(["process.feed", "thrust_n", "thrust_n.low", "thrust_n.high"]));
plot("bands", study.bands, #{ x: "process.feed", y: ["thrust_n", "torque_nm"] });

let ranking = study.ranking.filter(study.ranking.output == "thrust_n");
table("ranking", ranking);
plot("ranking", ranking, #{ x: "parameter", y: "share_percent", x_label: "share of the thrust's variance [%]" });
