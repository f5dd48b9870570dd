//! The units of a function: those of its labels, or else of its types of data and of dataset 164.

use super::records::{field, nth};

/// The file's units in a metre and in a newton. Without dataset 164 they are SI.
#[derive(Clone, Copy)]
pub struct System {
    length: f64,
    force: f64,
}

impl System {
    pub const SI: Self = Self { length: 1.0, force: 1.0 };

    /// From the record of factors of dataset 164, or of the older 156.
    pub fn of(factors: &str) -> Option<Self> {
        let factor = |index| nth(factors, index).ok().filter(|size| (1e-12..1e12).contains(size));
        Some(Self { length: factor(0)?, force: factor(1)? })
    }
}

/// One of the records 8 to 10: the abscissa, the ordinate or its denominator.
pub struct Quantity<'a>(pub &'a str);

impl Quantity<'_> {
    pub fn label(&self) -> Option<String> {
        field(self.0, 26, 20)
    }

    /// The unit that the record states in words.
    pub fn unit_label(&self) -> Option<String> {
        field(self.0, 47, 20)
    }

    fn code(&self, index: usize) -> i32 {
        nth(self.0, index).unwrap_or(0.0) as i32
    }

    /// The unit of its type of data, and the powers of length and of force in that.
    fn typed(&self, is_rotation: bool) -> Option<(&'static str, [i32; 2])> {
        Some(match (self.code(0), is_rotation) {
            (8, false) => ("m", [1, 0]),
            (11, false) => ("m/s", [1, 0]),
            (12, false) => ("m/s²", [1, 0]),
            (9 | 13, false) => ("N", [0, 1]),
            (8, true) => ("rad", [0, 0]),
            (11, true) => ("rad/s", [0, 0]),
            (12, true) => ("rad/s²", [0, 0]),
            (9 | 13, true) => ("N·m", [1, 1]),
            (2 | 15, _) => ("Pa", [-2, 1]),
            (3, _) => ("strain", [0, 0]),
            (5, _) => ("degrees of temperature", [0, 0]),
            (17, _) => ("s", [0, 0]),
            (18, _) => ("Hz", [0, 0]),
            (19, _) => ("rpm", [0, 0]),
            (20, _) => ("orders", [0, 0]),
            // A general quantity states its powers itself.
            (1, _) => match [self.code(1), self.code(2)] {
                [0, 1] => ("N", [0, 1]),
                [1, 1] => ("N·m", [1, 1]),
                _ => return None,
            },
            _ => return None,
        })
    }

    /// Its unit, and what to multiply its numbers by to have them in that.
    pub fn unit(&self, system: System, is_rotation: bool) -> Option<(String, f64)> {
        let typed = self.typed(is_rotation).map(|(unit, [length, force])| {
            (unit.to_owned(), system.length.powi(-length) * system.force.powi(-force))
        });
        self.unit_label().map(|label| (label, 1.0)).or(typed)
    }
}

/// The unit of a response, and what to multiply its numbers by. It is empty if nothing tells the motion's.
pub fn of_response(
    [motion, force]: [Quantity<'_>; 2],
    system: System,
    are_rotations: [bool; 2],
) -> (String, f64) {
    let over = force.unit(system, are_rotations[1]);
    let names_force = |label: &str| {
        let lower = label.to_lowercase();
        lower
            .split(|c: char| !c.is_alphabetic())
            .any(|word| ["n", "kn", "dan", "lb", "lbf", "kgf"].contains(&word))
    };
    match (motion.unit(system, are_rotations[0]), over) {
        // Some writers put the whole ratio into the ordinate's label.
        (Some((label, _)), _)
            if motion.unit_label().is_some() && label.contains('/') && names_force(&label) =>
        {
            (label, 1.0)
        }
        (Some((unit, factor)), over) => {
            let (force, size) = over.unwrap_or(("N".into(), 1.0 / system.force));
            (format!("({unit})/({force})"), factor / size)
        }
        (None, Some((force, size))) if force != "N" || size != 1.0 => {
            (format!("unknown/({force})"), 1.0)
        }
        (None, _) => (String::new(), 1.0),
    }
}
