//! The local force law: from a chip to three forces.

use crate::{Abilities, Problem};

/// A law with its coefficients.
///
/// ```
/// use cutforce_api::{BoundLaw, Chips, Elements, ForceLaw, Forces, Problem};
///
/// /// Fc = kc b h.
/// struct Constant { kc: f64 }
/// struct Bound { per_thickness: Vec<f64> }
///
/// impl ForceLaw for Constant {
///     fn bind(&self, elements: &Elements) -> Result<Box<dyn BoundLaw>, Problem> {
///         let per_thickness = elements.width.iter().map(|b| self.kc * b).collect();
///         Ok(Box::new(Bound { per_thickness }))
///     }
/// }
///
/// impl BoundLaw for Bound {
///     fn forces(&self, chips: Chips<'_>, mut out: Forces<'_>) -> Result<(), Problem> {
///         out.fill(chips, |element, h| [self.per_thickness[element] * h, 0.0, 0.0]);
///         Ok(())
///     }
/// }
///
/// let mut elements = Elements::default();
/// elements.push(2.0, 0.0, 0.0, 1.57, 100.0, 5.0);
/// let law = Constant { kc: 1900.0 }.bind(&elements)?;
/// assert_eq!(law.force(0, 0.1)?, [380.0, 0.0, 0.0]);
/// # Ok::<(), Problem>(())
/// ```
pub trait ForceLaw: Send + Sync {
    /// Works out all that the geometry of one zone's `elements` fixes.
    ///
    /// Some of the elements may never cut. Where the law does not apply to one, do not fail here:
    /// say so in [`BoundLaw::flags`].
    fn bind(&self, elements: &Elements) -> Result<Box<dyn BoundLaw>, Problem>;

    /// What the law reads and gives with these coefficients.
    fn abilities(&self) -> Abilities {
        Abilities::UNDECLARED
    }
}

/// A law that knows its elements. Several threads may call it at once.
pub trait BoundLaw: Send + Sync {
    /// Writes the forces on each of `chips`, for the element's whole width, to `out`.
    fn forces(&self, chips: Chips<'_>, out: Forces<'_>) -> Result<(), Problem>;

    /// What the user should know if certain elements cut.
    fn flags(&self) -> &[Flag] {
        &[]
    }

    /// About how many chips it should get at once, where there are so many. The default keeps their
    /// columns in the processor's cache; a law with a high cost for each call asks for more.
    fn batch(&self) -> usize {
        512
    }

    /// What else the law predicts for `chips`, such as a shear angle.
    fn details(&self, _chips: Chips<'_>) -> Result<Vec<Detail>, Problem> {
        Ok(Vec::new())
    }

    /// What the user should know of a whole steady cut. Only a law that gives a temperature is asked.
    ///
    /// `details` are those of the cut's chips in all zones that have this law. `shares` has each
    /// chip's share of the whole tool's cutting force.
    fn review(&self, _details: &[Detail], _shares: &[f64]) -> Vec<Problem> {
        Vec::new()
    }

    /// The cutting, feed and lateral force on one chip.
    fn force(&self, element: u32, thickness: f64) -> Result<[f64; 3], Problem> {
        let [mut cutting, mut feed, mut lateral] = [[0.0]; 3];
        let out = Forces { cutting: &mut cutting, feed: &mut feed, lateral: &mut lateral };
        self.forces(Chips { element: &[element], thickness: &[thickness] }, out)?;
        Ok([cutting[0], feed[0], lateral[0]])
    }
}

/// The elements of one zone, as columns of one length, in no particular order.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Elements {
    /// The chip width b, in mm.
    pub width: Vec<f64>,
    /// The normal rake γ, in radians.
    pub rake: Vec<f64>,
    /// The inclination λ, in radians.
    pub inclination: Vec<f64>,
    /// The cutting edge angle κ, in radians.
    pub edge_angle: Vec<f64>,
    /// The element's own cutting speed, in m/min.
    pub speed: Vec<f64>,
    /// The distance from the tool's axis, in mm; 0 in turning.
    pub radius: Vec<f64>,
    /// In a laminate, the angle θ from the cutting direction to the fibres, turning towards the
    /// tool's axis, from 0 to π. NaN elsewhere. A law with [`Abilities::READS_FIBRE_ANGLE`] is bound
    /// to one copy of the zone for each degree.
    pub fibre_angle: Vec<f64>,
}

impl Elements {
    /// Adds one element, which cuts along the fibres.
    pub fn push(
        &mut self,
        width: f64,
        rake: f64,
        inclination: f64,
        edge_angle: f64,
        speed: f64,
        radius: f64,
    ) {
        self.width.push(width);
        self.rake.push(rake);
        self.inclination.push(inclination);
        self.edge_angle.push(edge_angle);
        self.speed.push(speed);
        self.radius.push(radius);
        self.fibre_angle.push(0.0);
    }

    /// How many elements there are.
    pub fn len(&self) -> usize {
        self.width.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.width.is_empty()
    }
}

/// A batch of chips. An element may appear any number of times.
#[derive(Clone, Copy, Debug)]
pub struct Chips<'a> {
    /// The place of each chip's element in the bound [`Elements`].
    pub element: &'a [u32],
    /// The uncut chip thickness h, in mm. It is above 0.
    pub thickness: &'a [f64],
}

impl Chips<'_> {
    /// Each chip's element and thickness.
    pub fn iter(&self) -> impl Iterator<Item = (usize, f64)> {
        self.element.iter().zip(self.thickness).map(|(&element, &h)| (element as usize, h))
    }
}

/// The caller's buffers, each as long as the batch, in N. Write every entry.
#[derive(Debug)]
pub struct Forces<'a> {
    /// Fc, against the cutting direction.
    pub cutting: &'a mut [f64],
    /// Ff, normal to the cut surface and into the tool.
    pub feed: &'a mut [f64],
    /// Fl, along the edge and towards its start.
    pub lateral: &'a mut [f64],
}

impl Forces<'_> {
    /// Fills the buffers from `law(element, h)`, which gives `[Fc, Ff, Fl]`.
    #[inline]
    pub fn fill(&mut self, chips: Chips<'_>, law: impl Fn(usize, f64) -> [f64; 3]) {
        let buffers = self.cutting.iter_mut().zip(&mut *self.feed).zip(&mut *self.lateral);
        for (((cutting, feed), lateral), (element, h)) in buffers.zip(chips.iter()) {
            [*cutting, *feed, *lateral] = law(element, h);
        }
    }
}

/// A warning or a refusal that holds only if one of its elements cuts.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Flag {
    /// The places of the elements in the bound [`Elements`], in rising order.
    pub elements: Vec<usize>,
    /// What to tell the user. The host adds the zone and the radii.
    pub problem: Problem,
    /// Whether the simulation must stop.
    pub fatal: bool,
    /// Whether it matters only if its elements carry over a quarter of the thrust or the torque.
    pub by_share: bool,
}

impl Flag {
    /// The law gives a force on `elements`, but a doubtful one.
    pub fn warning(elements: Vec<usize>, problem: Problem) -> Self {
        Self { elements, problem, fatal: false, by_share: false }
    }

    /// The force on `elements` is doubtful, which matters if they carry much of the load.
    pub fn strained(elements: Vec<usize>, problem: Problem) -> Self {
        Self { by_share: true, ..Self::warning(elements, problem) }
    }

    /// The law does not apply to `elements`.
    pub fn refusal(elements: Vec<usize>, problem: Problem) -> Self {
        Self { elements, problem, fatal: true, by_share: false }
    }
}

/// A further column of the distribution along the edge.
#[derive(Clone, Debug, PartialEq)]
pub struct Detail {
    /// Its name, ending in its unit, such as `shear_angle_deg`. In turning, `chip_thickness_mm` is
    /// also an output.
    pub name: String,
    /// One value for each chip.
    pub values: Vec<f64>,
}
