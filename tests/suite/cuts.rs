//! Finding the cut in synthetic recordings.

use std::f64::consts::{PI, TAU};

use proptest::prelude::*;

use crate::harness::*;

const RATE: f64 = 5000.0;
const SECONDS: f64 = 3.0;

#[derive(Clone, Copy, Debug)]
struct Milling {
    teeth: u32,
    /// The angle over which a tooth cuts, over that of a slot.
    immersion: f64,
    rpm: f64,
    /// The start and the end of the cut, in seconds. They may lie outside the recording.
    cut: [f64; 2],
    /// Offset, drift over the recording and noise, as shares of the mean force.
    offset: f64,
    drift: f64,
    noise: f64,
    has_extras: bool,
}

const ORDINARY: Milling = Milling {
    teeth: 2,
    immersion: 0.4,
    rpm: 3130.0,
    cut: [0.7, 2.3],
    offset: 0.1,
    drift: 0.05,
    noise: 0.05,
    has_extras: true,
};

/// Even between −1 and 1.
fn hiss(sample: u32) -> f64 {
    let mixed = u64::from(sample).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ (mixed >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 11) as f64 / 2_f64.powi(52)
        - 1.0
}

impl Milling {
    /// Each tooth gives 800 sin φ.
    fn mean(self) -> f64 {
        800.0 * f64::from(self.teeth) * (1.0 - (PI * self.immersion).cos()) / TAU
    }

    fn force(self, sample: u32) -> f64 {
        let (t, [start, end]) = (f64::from(sample) / RATE, self.cut);
        let angles = (0..self.teeth).map(|tooth| {
            TAU * (t * self.rpm / 60.0 + f64::from(tooth) / f64::from(self.teeth)).fract()
        });
        let teeth: f64 = angles.filter(|&angle| angle < PI * self.immersion).map(f64::sin).sum();
        let depth = (10.0 * (t - start)).min(10.0 * (end - t)).clamp(0.0, 1.0);
        800.0 * depth * teeth
            + self.mean() * (self.offset + self.drift * t / SECONDS + self.noise * hiss(sample))
    }

    fn text(self, force: impl Fn(f64) -> f64) -> String {
        let row = |sample: u32| {
            let t = f64::from(sample) / RATE;
            let extras = format!(
                ",{},{:.3},{:.2}",
                if t > 0.2 { self.rpm } else { 0.0 },
                900.0 * t,
                20.0 + 300.0 * t.min(1.0)
            );
            format!(
                "{t:.4},{:.3}{}\n",
                force(self.force(sample)),
                if self.has_extras { &extras } else { "" }
            )
        };
        let extras = if self.has_extras {
            ",Spindle speed [rpm],Position [mm],Temperature [°C]"
        } else {
            ""
        };
        format!(
            "Time [s],Fx [N]{extras}\n{}",
            (0..(RATE * SECONDS) as u32).map(row).collect::<String>()
        )
    }
}

fn measure(text: String, more: &[&str]) -> Ran {
    Folder::new().write("r.csv", text).run(&[&["measure", "r.csv", "--json"], more].concat())
}

fn any_milling() -> impl Strategy<Value = Milling> {
    let ends = (prop_oneof![Just(-1.0), 0.3..1.0], prop_oneof![Just(9.0), 2.0..2.7]);
    (1..7_u32, 0.08..1.0, 400.0..6000.0, ends, -0.5..0.5, -0.3..0.3, 0.0..0.5, any::<bool>())
        .prop_map(|(teeth, immersion, rpm, ends, offset, drift, noise, has_extras)| {
            // Nothing could tell an offset in a recording that never rests.
            let known = if ends == (-1.0, 9.0) { 0.0 } else { 1.0 };
            Milling {
                teeth,
                immersion,
                rpm,
                cut: ends.into(),
                offset: known * offset,
                drift: known * drift,
                noise,
                has_extras,
            }
        })
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_mean_is_right_or_there_is_a_warning(cut in any_milling()) {
        let ran = measure(cut.text(|force| force), &[]);
        let (is_warned, mean) = (ran.err.contains("warning"), number(&ran.json(), "channels.Fx.mean"));
        prop_assert!(is_warned || (mean / cut.mean() - 1.0).abs() < 0.03, "{mean} for {}", cut.mean());
    }
}

#[test]
fn ordinary_recordings_are_right_without_a_warning() {
    let endless = Milling { cut: [-1.0, 9.0], offset: 0.0, drift: 0.0, ..ORDINARY };
    for cut in [
        ORDINARY,
        endless,
        Milling { teeth: 1, immersion: 0.2, rpm: 500.0, ..endless },
        Milling { teeth: 4, immersion: 1.0, ..ORDINARY },
    ] {
        let ran = measure(cut.text(|force| force), &[]);
        assert_eq!(ran.err, "", "{cut:?}");
        let result = ran.json();
        assert_near(number(&result, "channels.Fx.mean"), cut.mean(), 0.01);
        assert_eq!(result["notes"].to_string().contains("The zeros taken off"), cut.offset != 0.0);
    }
}

#[test]
fn a_clipped_channel_is_named() {
    assert_holds(
        &measure(ORDINARY.text(|force| force.min(600.0)), &[]).ok().err,
        &["`Fx` is clipped at 600"],
    );
}

#[test]
fn a_window_in_samples_is_called_so() {
    let text: String = (0..2000).map(|sample| format!("{:.3}\n", 100.0 + hiss(sample))).collect();
    assert_holds(
        &measure(text.clone(), &["--from", "1", "--to", "2"]).ok().err,
        &["counted in samples", "--rate"],
    );
    assert_eq!(measure(text, &["--from", "1", "--to", "2", "--rate", "500"]).ok().err, "");
}

#[test]
fn an_oscilloscopes_header_gives_the_rate() {
    let values: String = (0..500).map(|sample| format!("{:.3}\n", 100.0 + hiss(sample))).collect();
    for line in ["Sample Interval,2.0e-05", "XIncrement,2e-5", "Sample rate: 50 kHz"] {
        let result = measure(format!("Model,Scope\n{line}\nFx [N]\n{values}"), &[]).json();
        assert_near(number(&result, "rate_hz"), 50_000.0, 1e-9);
    }
}
