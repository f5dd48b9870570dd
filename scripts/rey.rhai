title("Rey: three orbital drills in Ti6Al4V");

// The paper's coefficient: a peak of 105 N on a chip of 0.04 mm by 0.75 mm.
let slot = simulate(model("slot-rey"));
expect("the slot's peak force", slot.max.lateral_n, 105, "0.1 %");

let tools = [];
let forces = to_table(#{});
let holes = to_table(#{});
for number in 1..=3 {
    let drill = model(`orbital-rey-${number}`);
    let result = simulate(drill);
    let turn = series(drill);
    turn["tool"] = number;
    forces += turn;

    // The paper gives no stiffness or flute length, so these are assumed.
    let flexible = drill.variant(#{ "tool.stiffness": 8, "tool.flute_length": 1.5, "workpiece.thickness": 6 });
    let hole = to_table(simulate(flexible.variant(#{ "resolution.elements": 50 }), #{ hole: true }).hole.profile);
    hole["error_um"] = 1000 * (hole.diameter_mm - 11.1);
    hole["tool"] = number;
    holes += hole;

    tools.push(#{
        tool: number,
        end_peak_radial_n: result.zones.end.max.fx_n,
        paper_n: [150, 100, 0][number - 1],
        entry_error_um: round(hole.error_um[0], 1),
        exit_error_um: round(hole.error_um[-1], 1),
    });
}
table("tools", tools);
plot("end-force", forces, #{ x: "angle_deg", y: "zones.end.fx_n", by: "tool", y_label: "radial force of the end [N]" });
plot("holes", holes, #{ x: "depth_mm", y: "error_um", by: "tool", y_label: "error of the diameter [µm]" });
plot("chip", model("orbital-rey-1"), #{ view: "chip", tooth: 0, angle: 90 });
