use cutforce_api::{Elements, ForceLaw};

use crate::binding::Oxley;
use crate::solution::{easy, solve};
use crate::table::{Fallback, Table};
use crate::theory::{Cut, Material};

/// AISI 1045, as published.
const STEEL: Material = Material {
    a: 553.1e6,
    b: 600.8e6,
    n: 0.234,
    c: 0.0134,
    m: 1.0,
    reference_rate: 1.0,
    reference_temperature: 0.0,
    melting: 1460.0,
    density: 8000.0,
    conductivity: [52.61, -0.0281],
    heat_capacity: [420.0, 0.504],
    temperature: 25.0,
};

/// Spread evenly over 0.05 to 0.5 mm, 40 to 400 m/min and −15° to 25°.
fn cuts(count: u32) -> impl Iterator<Item = Cut> {
    (0..count)
        .map(|i| [0.819_172_5, 0.671_043_6, 0.549_700_5].map(|step| (step * f64::from(i)).fract()))
        .map(|[h, v, gamma]| Cut {
            h: 5e-5 * 10_f64.powf(h),
            v: 10_f64.powf(v) * 40.0 / 60.0,
            gamma: (40.0 * gamma - 15.0).to_radians(),
        })
}

#[test]
fn shear_and_friction_take_all_the_work() {
    for (cut, state) in cuts(200)
        .map(|cut| (cut, solve(&STEEL, cut)))
        .filter(|(_, it)| it.trust > 0.0)
        .map(|(cut, it)| (cut, it.state))
    {
        let (phi, gamma) = (state.phi, cut.gamma);
        let (vs, vch) = (cut.v * gamma.cos() / (phi - gamma).cos(), cut.v * cut.h / state.chip);
        let (shear, friction) = (
            state.fc * phi.cos() - state.ff * phi.sin(),
            state.fc * gamma.sin() + state.ff * gamma.cos(),
        );
        assert!(((shear * vs + friction * vch) / (state.fc * cut.v) - 1.0).abs() < 1e-12);
        // That shear force is the flow stress's at the state's own temperature, for a C0 from 0.1 to 20.
        let (length, root_3) = (cut.h / phi.sin(), 3_f64.sqrt());
        let strain = vs / (2.0 * root_3 * cut.v * phi.sin());
        let stress = |c0: f64| {
            (553.1e6 + 600.8e6 * strain.powf(0.234))
                * (1.0 + 0.0134 * (c0 * vs / (root_3 * length)).ln())
                * (1.0 - state.temperatures[0] / 1460.0)
                / root_3
        };
        assert!((stress(0.1)..stress(20.0)).contains(&(shear / length)));
    }
}

#[test]
fn the_table_is_within_half_a_percent_of_the_solutions() {
    let law = Oxley {
        table: Table::shared(STEEL, Fallback::Nearest(easy(&STEEL).unwrap())),
        edge: [0.0; 2],
    };
    let mut compared = 0;
    for cut in cuts(1500) {
        let is_clear = [(0.8, -0.02), (0.8, 0.02)].iter().all(|(share, turn)| {
            solve(&STEEL, Cut { v: share * cut.v, gamma: cut.gamma + turn, ..cut }).trust == 1.0
        });
        let (state, mut element) = (solve(&STEEL, cut).state, Elements::default());
        element.push(1e3, cut.gamma, 0.0, 1.57, 60.0 * cut.v, 0.0);
        let [fc, ff, _] = law.bind(&element).unwrap().force(0, 1e3 * cut.h).unwrap();
        assert!(
            !is_clear || (fc - state.fc).hypot(ff - state.ff) < 5e-3 * state.fc.hypot(state.ff),
            "{fc} and {ff} for {} and {}",
            state.fc,
            state.ff
        );
        compared += usize::from(is_clear);
    }
    assert!(compared > 1200);
}

#[test]
#[ignore = "a benchmark, which `benches/run` reads"]
fn time_of_one_solution() {
    let start = std::time::Instant::now();
    assert!(cuts(20_000).map(|cut| solve(&STEEL, cut).trust).sum::<f64>() > 15_000.0);
    println!("{:.1} µs", start.elapsed().as_secs_f64() * 1e6 / 20_000.0);
}
