// The peak side force of an end mill, over 40 widths of cut and 25 feeds.
let mill = model(#{
    tool: #{ type: "end_mill", diameter: 12, teeth: 4, helix_angle: 35 },
    law: #{ type: "kienzle", kc11: 1900, mc: 0.2, kf11: 750, mf: 0.45 },
    process: #{ type: "milling", direction: "climb", cutting_speed: 100, axial_depth: 10 },
    resolution: #{ elements: 100, steps: 360 },
});
let runs = sweep(mill, #{ "process.radial_depth": linspace(1, 12, 40), "process.feed_per_tooth": linspace(0.02, 0.1, 25) });
print(mean(runs["max.lateral_n"]));
