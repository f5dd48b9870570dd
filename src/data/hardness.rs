//! Other scales of hardness as Brinell's, by the usual conversion for steel. It is approximate.

use super::statistics::interpolate;
use crate::io::error::{Error, Result};

/// A steel's tensile strength, in N/mm², for each HB: the ratio in the tables of VDI 3323.
pub const STRENGTH_PER_BRINELL: f64 = 3.38;

/// HRC, HV and HB.
const STEELS: [[f64; 3]; 11] = [
    [20.0, 238.0, 226.0],
    [25.0, 266.0, 253.0],
    [30.0, 302.0, 286.0],
    [35.0, 345.0, 327.0],
    [40.0, 392.0, 371.0],
    [45.0, 446.0, 421.0],
    [50.0, 513.0, 481.0],
    [55.0, 595.0, 560.0],
    [60.0, 697.0, 654.0],
    [65.0, 832.0, 739.0],
    [68.0, 940.0, 800.0],
];
/// HRB and HB.
const SOFT: [[f64; 2]; 6] =
    [[55.0, 100.0], [60.0, 107.0], [70.0, 125.0], [80.0, 150.0], [90.0, 185.0], [100.0, 240.0]];

/// `scale` is in lower case.
pub fn brinell(number: f64, scale: &str) -> Result<f64> {
    let table: Vec<[f64; 2]> = match scale {
        "" | "hb" | "hbw" | "hbs" | "bhn" | "brinell" => return Ok(number),
        "hrc" | "rc" => STEELS.map(|[hrc, _, hb]| [hrc, hb]).into(),
        "hrb" | "rb" => SOFT.into(),
        "hv" | "hv1" | "hv10" | "hv30" => {
            [[0.0; 2]].into_iter().chain(STEELS.map(|[_, hv, hb]| [hv, hb])).collect()
        }
        _ => {
            return Err(Error::input(format!("`{scale}` is no scale of hardness"))
                .cure("give HB, HRC, HRB or HV, or a steel's tensile strength in MPa"));
        }
    };
    let (least, greatest) = (table[0][0], table[table.len() - 1][0]);
    if !(least..=greatest).contains(&number) {
        return Err(Error::input(format!(
            "{number} {} is off the scale, which runs from {least} to {greatest}",
            scale.to_uppercase()
        ))
        .cure("give the hardness in HB"));
    }
    Ok(interpolate(&table, number))
}
