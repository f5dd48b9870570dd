//! One material, as a map of a file defines it over its base.

use serde_json::{Value, json};

use super::{HANDS_OVER, LAW, STRENGTH};
use crate::data::results::outcome::ExpectedError;
use crate::data::{number, units};
use crate::io::error::{Error, Result, unknown};
use crate::model::document::node::{Content, Node};

pub const KEYS: [&str; 13] = [
    "format",
    "name",
    "names",
    "kind",
    "group",
    "base",
    "source",
    "hardness",
    "hardness_range",
    "hardness_exponent",
    "hardens",
    "expected_error",
    "laws",
];
pub const GROUPS: [&str; 6] = ["P", "M", "K", "N", "S", "H"];

/// Quenched steels have about this kc11 at this hardness whatever their grade, and it grows with
/// this power of it. Fitted to Sandvik Coromant's four classes from 50 to 63 HRC.
const QUENCHED: [f64; 3] = [3090.0, 481.0, 1.12];

#[derive(Clone, Default)]
pub struct Material {
    /// The usual one first.
    pub names: Vec<String>,
    /// What it is, in a few words.
    pub kind: String,
    /// Its letter in ISO 513.
    pub group: String,
    /// At which its values hold, in HB.
    pub hardness: Option<f64>,
    /// What metals of its kind can have.
    pub hardness_range: Option<[f64; 2]>,
    /// kc11 grows with this power of the hardness.
    pub hardness_exponent: Option<f64>,
    /// Whether it is a steel that can be quenched.
    pub hardens: bool,
    /// Of the library's values. A user's own have none.
    pub expected_error: Option<ExpectedError>,
    /// By the type of the law.
    pub laws: Vec<(String, Node)>,
    pub sources: Vec<String>,
    /// The materials that it rests on, the nearest first.
    pub bases: Vec<String>,
    pub is_bundled: bool,
}

impl Material {
    pub fn name(&self) -> &str {
        self.names.first().map_or("", String::as_str)
    }

    pub fn values(&self, law: &str) -> Option<&Node> {
        self.laws
            .iter()
            .find(|(known, _)| known.eq_ignore_ascii_case(law.trim()))
            .map(|(_, values)| values)
    }

    /// What it supplies to `law`. One that hands over to `metal` also gets the values of that.
    pub fn supply(&self, law: &str) -> Option<Node> {
        let own = self.values(law)?.clone();
        let Some(mut both) =
            self.values(LAW).filter(|_| law.trim().eq_ignore_ascii_case(HANDS_OVER)).cloned()
        else {
            return Some(own);
        };
        both.remove("validity");
        both.merge(own);
        Some(both)
    }

    /// The law of a model that names none.
    pub fn usual_law(&self) -> &str {
        self.laws.first().filter(|_| self.values(LAW).is_none()).map_or(LAW, |(law, _)| law)
    }

    pub fn strength(&self) -> Option<f64> {
        quantity(self.values(LAW)?.get(STRENGTH)?, "N/mm²").ok()
    }

    /// Its kc11 at another hardness, if it has one and a hardness of its own.
    pub fn strength_at(&self, hardness: f64) -> Option<f64> {
        let (own, strength) = (self.hardness?, self.strength()?);
        let exponent = self.hardness_exponent.unwrap_or(0.5);
        let [quenched, at, power] = QUENCHED;
        let curve = |hb: f64| {
            let hardened = if self.hardens { quenched * (hb / at).powf(power) } else { 0.0 };
            (strength * (hb / own).powf(exponent)).max(hardened)
        };
        Some(strength * curve(hardness) / curve(own))
    }

    /// The material that `map` defines, with this one as its base.
    pub fn derive(&self, map: &Node, is_bundled: bool) -> Result<Self> {
        if let Some(entry) = map
            .expect_map("the material")?
            .iter()
            .find(|entry| !KEYS.iter().any(|key| key.eq_ignore_ascii_case(&entry.key)))
        {
            return Err(unknown("key", &entry.key, KEYS)
                .about("in the material")
                .at(entry.key_place.as_ref()));
        }
        let mut own = Self { is_bundled, ..self.clone() };
        let names = match map.get("names").or(map.get("name")) {
            Some(Node { content: Content::List(names), .. }) => names.iter().map(name_of).collect(),
            name => name.map(name_of).into_iter().collect::<Result<Vec<String>>>(),
        }?;
        if !names.is_empty() {
            own.bases.splice(0..0, self.names.first().cloned());
            own.names = names;
        }
        let text = |key: &str| {
            map.get(key)
                .map(|node| node.expect_text(&format!("`{key}`")).map(String::from))
                .transpose()
        };
        own.kind = text("kind")?.unwrap_or(own.kind);
        own.group = map.get("group").map_or(Ok(own.group), group)?;
        own.sources.splice(0..0, text("source")?);
        own.hardens =
            text("hardens")?.map_or(own.hardens, |word| word.eq_ignore_ascii_case("true"));
        own.hardness_range =
            map.get("hardness_range").map(range).transpose()?.or(own.hardness_range);
        if let Some(node) = map.get("hardness_exponent") {
            own.hardness_exponent = Some(within(node, "", [0.0, 3.0])?);
        }
        if let Some(node) = map.get("expected_error") {
            own.expected_error = Some(expected_error(node)?);
        }
        if let Some(node) = map.get("hardness") {
            let hardness = within(node, "HB", [1.0, 2000.0])?;
            if let Some(strength) = own.strength_at(hardness) {
                own.add_values(LAW, Node::map([(STRENGTH.into(), Node::number(strength))]));
            }
            own.hardness = Some(hardness);
        }
        for law in map.get("laws").map_or(Ok(&[][..]), |laws| laws.expect_map("`laws`"))? {
            law.node.expect_map(&format!("`laws.{}`", law.key))?;
            own.add_values(&law.key, law.node.clone());
            if !is_bundled && map.get("expected_error").is_none() {
                own.expected_error = None;
            }
        }
        Ok(own)
    }

    fn add_values(&mut self, law: &str, values: Node) {
        match self.laws.iter_mut().find(|(known, _)| known.eq_ignore_ascii_case(law)) {
            Some((_, known)) => known.merge(values),
            None => self.laws.push((law.to_lowercase(), values)),
        }
    }

    /// A definition that needs no base.
    pub fn to_json(&self) -> Value {
        let portable = |values: &Node| {
            let mut values = values.clone();
            values.move_to(None);
            values.to_json()
        };
        let mut map = json!({
            "name": self.name(),
            "kind": self.kind,
            "group": self.group,
            "source": self.sources.join(" "),
            "hardness": self.hardness.map(number::to_json),
            "hardness_range": self.hardness_range.map(|ends| ends.map(number::to_json)),
            "hardness_exponent": self.hardness_exponent,
            "hardens": self.hardens.then_some(true),
            "expected_error": self.expected_error.as_ref().map(|error| json!({"cutting": error.cutting, "feed": error.feed, "basis": error.basis})),
            "laws": self.laws.iter().map(|(law, values)| (law, portable(values))).collect::<Value>(),
        });
        map.as_object_mut()
            .into_iter()
            .for_each(|map| map.retain(|_, value| !value.is_null() && value != ""));
        map
    }
}

/// `4140` and `1.0570` are names, even where they have been taken for numbers.
pub fn name_of(node: &Node) -> Result<String> {
    match (node.as_number(), node.as_text()) {
        (Some(x), _)
            if x.fract() != 0.0
                && (0.0..10.0).contains(&x)
                && (x * 1e4 - (x * 1e4).round()).abs() < 1e-6 =>
        {
            Ok(format!("{x:.4}"))
        }
        (_, Some(text)) => Ok(text.trim().into()),
        (Some(x), None) => Ok(number::exact(x)),
        (None, None) => {
            Err(node.mismatch("the material's name", "a name, such as `42CrMo4` or `6061-T6`"))
        }
    }
}

pub fn group(node: &Node) -> Result<String> {
    let letter = node.expect_text("`group`")?.trim().to_uppercase();
    if GROUPS.contains(&letter.as_str()) {
        Ok(letter)
    } else {
        Err(unknown("group", &letter, GROUPS).at(node.place()))
    }
}

fn quantity(node: &Node, unit: &str) -> Result<f64> {
    match &node.content {
        Content::Number(x) => Ok(*x),
        Content::Text(text) => units::parse(text, unit).map_err(|error| error.at(node.place())),
        _ => Err(node.mismatch(
            "this value of the material",
            "a fixed number; to vary it, put the material in a file, or under `base`",
        )),
    }
}

fn within(node: &Node, unit: &str, [least, greatest]: [f64; 2]) -> Result<f64> {
    Some(quantity(node, unit)?).filter(|x| (least..=greatest).contains(x)).ok_or_else(|| {
        Error::input("this value of the material is out of range")
            .at(node.place())
            .cure(format!("give one from {least} to {greatest} {unit}"))
    })
}

fn range(node: &Node) -> Result<[f64; 2]> {
    match &node.content {
        Content::List(ends) if ends.len() == 2 => {
            Ok([quantity(&ends[0], "HB")?, quantity(&ends[1], "HB")?])
        }
        _ => Err(node.mismatch("`hardness_range`", "[least, greatest]")),
    }
}

fn expected_error(node: &Node) -> Result<ExpectedError> {
    let percent = |key: &str| {
        let given = node
            .get(key)
            .ok_or_else(|| node.mismatch("`expected_error`", "{cutting: 30 %, feed: 40 %}"))?;
        within(given, "%", [0.0, 100.0])
    };
    let basis = node.get("basis").and_then(Node::as_text).unwrap_or_default().into();
    Ok(ExpectedError { cutting: percent("cutting")?, feed: percent("feed")?, basis })
}
