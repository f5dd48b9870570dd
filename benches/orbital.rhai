// The mean torque of orbital drilling, over 5 hole diameters and 4 axial feeds.
let orbit = model(#{
    tool: #{ type: "end_mill", diameter: 9, teeth: 3, corner_radius: 0.5, end_edge_angle: 93 },
    law: #{ type: "linear", ktc: 3500 },
    process: #{ type: "orbital", cutting_speed: 30, tangential_feed: 0.12 },
    resolution: #{ elements: 100, steps: 360 },
});
let runs = sweep(orbit, #{ "process.hole_diameter": linspace(10.5, 12.5, 5), "process.axial_feed": linspace(0.008, 0.02, 4) });
print(mean(runs.torque_nm));
