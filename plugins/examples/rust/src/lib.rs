//! A worn tool: the forces of the sharp edge, plus those on the land that wear leaves on its flank.
//!
//! The land presses on the cut surface with a uniform stress, and rubs on it. Wear grows with
//! speed, so on a drill the land can widen from the center to the corner.

use cutforce_api::{
    Abilities, BoundLaw, Chips, Description, Detail, Elements, ForceLaw, Forces, Param, Plugin,
    Problem, Values,
};

cutforce_api::export_law!(plugin);

fn plugin() -> Plugin {
    let stress = |name, meaning| Param::number(name, "N/mm²", meaning).within(0.0, 1e5);
    let params = vec![
        stress("ktc", "Cutting force per chip area, when sharp"),
        stress("kfc", "Feed force per chip area, when sharp"),
        stress("land_pressure", "Normal stress on the land"),
        Param::number("land_friction", "", "Friction coefficient on the land").within(0.0, 2.0),
        Param::number("wear", "mm", "Width VB of the land, at wear_speed").within(0.0, 2.0).or(0.0),
        Param::number("wear_speed", "m/min", "The speed where VB was measured").within(1.0, 1e4),
        Param::number("wear_exponent", "", "VB scales with speed to this power")
            .within(0.0, 4.0)
            .or(0.0),
    ];
    let summary = "A linear law, plus pressure and friction on the flank's wear land";
    Plugin::law(
        Description::new("flank_wear", summary, "Derived in the plugin's source", params),
        FlankWear::new,
    )
}

#[derive(Clone, Copy)]
struct FlankWear {
    ktc: f64,
    kfc: f64,
    pressure: f64,
    friction: f64,
    wear: f64,
    speed: f64,
    exponent: f64,
}

impl FlankWear {
    fn new(values: &Values) -> Result<Self, Problem> {
        Ok(Self {
            ktc: values.number("ktc")?,
            kfc: values.number("kfc")?,
            pressure: values.number("land_pressure")?,
            friction: values.number("land_friction")?,
            wear: values.number("wear")?,
            speed: values.number("wear_speed")?,
            exponent: values.number("wear_exponent")?,
        })
    }
}

impl ForceLaw for FlankWear {
    fn bind(&self, elements: &Elements) -> Result<Box<dyn BoundLaw>, Problem> {
        let land =
            elements.speed.iter().map(|speed| self.wear * (speed / self.speed).powf(self.exponent));
        Ok(Box::new(Worn { law: *self, width: elements.width.clone(), land: land.collect() }))
    }

    fn abilities(&self) -> Abilities {
        Abilities::READS_SPEED.only_if(self.exponent != 0.0)
    }
}

struct Worn {
    law: FlankWear,
    width: Vec<f64>,
    /// VB of each element.
    land: Vec<f64>,
}

impl BoundLaw for Worn {
    fn forces(&self, chips: Chips<'_>, mut out: Forces<'_>) -> Result<(), Problem> {
        let FlankWear { ktc, kfc, pressure, friction, .. } = self.law;
        out.fill(chips, |element, h| {
            let (b, pressing) = (self.width[element], pressure * self.land[element]);
            [b * (ktc * h + friction * pressing), b * (kfc * h + pressing), 0.0]
        });
        Ok(())
    }

    fn details(&self, chips: Chips<'_>) -> Result<Vec<Detail>, Problem> {
        let values = chips.iter().map(|(element, _)| self.land[element]).collect();
        Ok(vec![Detail { name: "wear_mm".into(), values }])
    }
}
