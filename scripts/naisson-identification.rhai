title("Naisson: the friction law and the four constants, from synthetic tests");

// Friction against sliding speed. These are the ends of the span that the paper quotes.
let sliding = #{ "process.cutting_speed": [10, 200], "edge.friction": [0.6, 0.2] };
let rubbed = compare(model("friction-test"), sliding);
let friction = fit_line(ln(rubbed["process.cutting_speed"] / 100), ln(rubbed.measured));
print(`Friction is ${round(exp(friction.intercept), 3)} (v/100)^${round(friction.slope, 3)}.`);

// Orthogonal cuts that are simulated here, and would be measured.
let cut = model(#{
    tool: #{ type: "turning_tool" },
    law: #{ base: "merchant-drill-4142", zones: (), kte: 0, kfe: 0 },
    process: #{ type: "turning", cutting_speed: 100, feed: 0.2, depth: 2 },
});
let tests = sweep(cut, #{ "tool.rake": [-5, 5, 15], "process.cutting_speed": [40, 120] })
    .pick(["tool.rake", "process.cutting_speed", "cutting_n", "feed_n", "chip_thickness_mm"]);

// The paper's way: each test's shear plane, and then two straight lines.
let rake = radians(tests["tool.rake"]);
let ratio = 0.2 / tests.chip_thickness_mm;
let phi = atan(ratio * cos(rake) / (1 - ratio * sin(rake)));
let tau = (tests.cutting_n * cos(phi) - tests.feed_n * sin(phi)) * sin(phi) / (2 * 0.2);
let sigma = (tests.cutting_n * sin(phi) + tests.feed_n * cos(phi)) * sin(phi) / (2 * 0.2);
let stress = fit_line(sigma, tau);
let angle = fit_line(degrees(rake - atan(tests["edge.friction"])), degrees(phi));

// The same in one step, from wrong starting values.
let guess = #{ "law.tau0": 400, "law.pressure_factor": 0, "law.a1": 45, "law.a2": 0.4 };
let fit = calibrate(cut.variant(guess), tests, ["tau0", "pressure_factor", "a1", "a2"]);
let constants = fit.estimates.pick(["parameter", "value"]);
constants["by_lines"] = [stress.intercept, stress.slope, angle.intercept, angle.slope];
table("constants", constants);
expect("the two ways' ratio", constants.value / constants.by_lines, 1, 1e-6);
