// The thrust on a twist drill's lips, over 50 point angles, 50 helix angles and 40 feeds.
let drill = model(#{
    tool: #{ type: "twist_drill", diameter: 10, web_thickness: 2.4, chisel_edge_angle: 127 },
    law: #{ type: "kienzle", kc11: 1900, mc: 0.2, kf11: 750, mf: 0.45, reference_rake: 6, kc_rake: 1, kf_rake: 2.5 },
    process: #{ type: "drilling", cutting_speed: 120 },
    workpiece: #{ pilot_diameter: 3.2 },
    resolution: #{ elements: 100 },
});
let runs = sweep(drill, #{
    "tool.point_angle": linspace(100, 150, 50),
    "tool.helix_angle": linspace(15, 35, 50),
    "process.feed": linspace(0.05, 0.3, 40),
});
print(mean(runs.thrust_n));
