//! The bundled materials, by any of their names.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::condition::{Condition, Designation};
use super::definition::{Material, name_of};
use super::names::{key, non_metal, readings};
use crate::data::table::{Column, Table};
use crate::io::bundled;
use crate::io::error::{Error, Result, Source};
use crate::model::document::node::{Content, Node};
use crate::model::document::yaml;

/// The files, each of which rests on those before it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shelf {
    /// What metals of one kind share. They have no kc11, and cannot be named.
    Families,
    /// The makers' classes.
    Classes,
    /// A typical member of each group and kind.
    Groups,
    Grades,
}

const FILES: [(&str, Shelf); 6] = [
    ("families", Shelf::Families),
    ("sandvik", Shelf::Classes),
    ("walter", Shelf::Classes),
    ("vdi3323", Shelf::Classes),
    ("groups", Shelf::Groups),
    ("grades", Shelf::Grades),
];

#[derive(Default)]
pub struct Library {
    materials: Vec<(Shelf, Material)>,
    by_key: HashMap<String, usize>,
}

/// Why a name gives no material.
enum Miss {
    Unknown,
    /// The grade is known, but the name's other words do not suit it.
    Refused(Error),
}

pub fn library() -> Result<&'static Library> {
    static LIBRARY: LazyLock<Result<Library>> = LazyLock::new(Library::load);
    LIBRARY.as_ref().map_err(Error::clone)
}

impl Library {
    fn load() -> Result<Self> {
        let (mut library, files) = (Self::default(), bundled::library());
        for (name, shelf) in FILES {
            let text = files.iter().find(|(known, _)| *known == name).map_or("", |(_, text)| text);
            let file = yaml::parse(&Source::new(format!("{name} (bundled)"), text))?;
            let Some(Content::List(maps)) = file.get("materials").map(|list| &list.content) else {
                return Err(file.mismatch("this file of the library", "a list `materials`"));
            };
            for map in maps {
                let base = match map.get("base").map(name_of).transpose()? {
                    Some(base) => library
                        .exactly(&key(&base))
                        .ok_or_else(|| map.mismatch("the base", "a known one"))?
                        .1
                        .clone(),
                    None => Material::default(),
                };
                let mut material = base.derive(map, true)?;
                let source = file
                    .get("source")
                    .and_then(|source| source.as_text())
                    .filter(|source| !material.sources.iter().any(|known| known == source));
                material.sources.splice(0..0, source.map(String::from));
                for name in &material.names {
                    if library.by_key.insert(key(name), library.materials.len()).is_some() {
                        return Err(Error::failed(format!("the library has `{name}` twice"))
                            .at(map.place()));
                    }
                }
                library.materials.push((shelf, material));
            }
        }
        // EN-GJL-250 is also GJL-250, unless that means something else.
        for (index, (_, material)) in library.materials.iter().enumerate() {
            for name in material
                .names
                .iter()
                .filter(|name| name.starts_with("EN-") || name.starts_with("EN "))
            {
                library.by_key.entry(key(&name[2..])).or_insert(index);
            }
        }
        Ok(library)
    }

    fn exactly(&self, key: &str) -> Option<&(Shelf, Material)> {
        self.by_key.get(key).map(|&index| &self.materials[index])
    }

    pub fn find(&self, name: &str) -> Option<Material> {
        self.look_up(name).ok()
    }

    fn nameable(&self, key: &str) -> Option<&Material> {
        self.exactly(key)
            .filter(|(shelf, _)| *shelf != Shelf::Families)
            .map(|(_, material)| material)
    }

    fn look_up(&self, name: &str) -> Result<Material, Miss> {
        if let Ok(grade) = self.grade(name) {
            return Ok(grade.clone());
        }
        let Designation { grade, conditions, hardness } = Designation::of(name);
        let mut grade = self.grade(&grade)?;
        for (condition, words) in &conditions {
            grade = match self.variant(grade, condition) {
                Some(variant) => variant,
                None if hardness.is_some() || condition.is_usual_for(grade) => grade,
                None => {
                    let (known, words) = (grade.name(), words.to_uppercase());
                    let error = Error::input(format!(
                        "the library has {known} as {}, but does not know its hardness as `{words}`",
                        grade.kind
                    ));
                    let is_soft = *condition == Condition::Annealed || words == "O";
                    let example = if is_soft || grade.group == "N" { "120 HB" } else { "45 HRC" };
                    let cure = format!("add the hardness to the name, as in `{name} {example}`");
                    return Err(Miss::Refused(error.cure(cure)));
                }
            };
        }
        let Some(hardness) = hardness else { return Ok(grade.clone()) };
        // A steel that is nearer to its hardened state is hardened, whether or not the name says so.
        let distance = |own: &Material| own.hardness.map(|own| (own - hardness).abs());
        let hardened = self.variant(grade, &Condition::Hardened);
        let nearest = hardened.filter(|hardened| distance(hardened) < distance(grade));
        at_hardness(nearest.unwrap_or(grade), hardness).map_err(Miss::Refused)
    }

    /// The grade that `name` gives, with words such as `AISI` or `stainless` around it.
    fn grade(&self, name: &str) -> Result<&Material, Miss> {
        if let Some(material) = self.nameable(&key(name)) {
            return Ok(material);
        }
        let mut miss = Miss::Unknown;
        for reading in readings(name) {
            let plain = self.nameable(&reading.key);
            // The library has `A2 stainless` beside `A2`, and `1060 aluminium` beside `1060`.
            let metals = [
                "stainless",
                "steel",
                "aluminium",
                "brass",
                "bronze",
                "copper",
                "titanium",
                "iron",
            ];
            let with_metal = metals.into_iter().filter(|_| reading.names_metal());
            let others =
                with_metal.filter_map(|metal| self.nameable(&format!("{}{metal}", reading.key)));
            let suits = |grade: &&Material| reading.suits(name, &grade.kind, &grade.names);
            if let Some(grade) = plain.into_iter().chain(others).find(suits) {
                return Ok(grade);
            }
            if let Some(other) = plain.filter(|_| reading.names_metal()) {
                let message = format!(
                    "unknown material `{name}`: the library's `{}` is {}, {}",
                    reading.key.to_uppercase(),
                    other.name(),
                    other.kind
                );
                miss = Miss::Refused(
                    Error::input(message)
                        .cure("take a similar one of your metal from `cutforce list materials`"),
                );
            }
        }
        Err(miss)
    }

    /// The entry for `grade` in `condition`, if it has one of its own.
    fn variant(&self, grade: &Material, condition: &Condition) -> Option<&Material> {
        let spellings = condition.spellings();
        let mut names = grade
            .names
            .iter()
            .flat_map(|name| spellings.iter().map(move |word| format!("{name}{word}")));
        names
            .find_map(|name| self.nameable(&key(&name)))
            .filter(|variant| variant.group == grade.group || variant.group == "H")
    }

    pub fn on(&self, shelf: Shelf) -> impl Iterator<Item = &Material> {
        self.materials.iter().filter(move |(own, _)| *own == shelf).map(|(_, material)| material)
    }

    /// The materials whose names or kind hold `word`, or whose group it is.
    fn search(&self, word: &str) -> Vec<&Material> {
        let (wanted, named) = (key(word), self.find(word));
        let matches = |material: &&Material| match wanted.len() {
            1 if wanted != "0" && !wanted.starts_with(|c: char| c.is_ascii_digit()) => {
                key(&material.group) == wanted
            }
            _ => {
                named.as_ref().is_some_and(|named| named.name() == material.name())
                    || material
                        .names
                        .iter()
                        .chain([&material.kind])
                        .any(|name| key(name).contains(&wanted))
            }
        };
        [Shelf::Grades, Shelf::Groups, Shelf::Classes]
            .into_iter()
            .flat_map(|shelf| self.on(shelf))
            .filter(matches)
            .collect()
    }

    /// The grades, or what `word` finds.
    pub fn table(&self, word: Option<&str>) -> Table {
        let rows: Vec<&Material> =
            word.map_or_else(|| self.on(Shelf::Grades).collect(), |word| self.search(word));
        let texts = |text: fn(&Material) -> String| {
            rows.iter().map(|material| text(material)).collect::<Column>()
        };
        Table::from_iter([
            ("material", texts(|material| material.name().into())),
            ("group", texts(|material| material.group.clone())),
            (
                "hardness_hb",
                rows.iter()
                    .map(|material| material.hardness.map_or(f64::NAN, f64::round))
                    .collect(),
            ),
            ("kind", texts(|material| material.kind.clone())),
            ("other_names", texts(|material| material.names[1..].join(", "))),
        ])
    }

    /// The error for a name that is not here: it gives the nearest, and how to do without.
    pub fn unknown(&self, name: &str) -> Error {
        let name = &name[..name.floor_char_boundary(100)];
        if let Err(Miss::Refused(error)) = self.look_up(name) {
            return error;
        }
        if let Some(kind) = non_metal(name) {
            return Error::input(format!("`{name}` is {kind}, and the library holds only metals")).cure(
                "give a `law` in place of the material, and fit it to a few tests with `cutforce calibrate`; `cutforce describe laminate-drill` shows one for a laminate",
            );
        }
        let readings: Vec<String> = readings(name).into_iter().map(|reading| reading.key).collect();
        let likeness = |known: &str| {
            let known = key(known);
            let like = |reading: &String| {
                let is_part = known.len().min(reading.len()) >= 3
                    && (known.starts_with(reading)
                        || reading.starts_with(&known)
                        || known.ends_with(reading));
                let like = (strsim::jaro_winkler(reading, &known)
                    + strsim::normalized_damerau_levenshtein(reading, &known))
                    / 2.0;
                if is_part { like.max(0.8) } else { like }
            };
            readings.iter().map(like).fold(0.0, f64::max)
        };
        let nameable = self.materials.iter().filter(|(shelf, _)| *shelf != Shelf::Families);
        let mut nearest: Vec<(f64, String)> = nameable
            .filter_map(|(_, material)| {
                let (score, own) = material
                    .names
                    .iter()
                    .map(|name| (likeness(name), name))
                    .max_by(|a, b| a.0.total_cmp(&b.0))?;
                let own =
                    if likeness(material.name()) > score - 0.05 { material.name() } else { own };
                let shown = if own == material.name() {
                    format!("`{own}`")
                } else {
                    format!("`{own}` ({})", material.name())
                };
                (score > 0.7).then_some((score, shown))
            })
            .collect();
        nearest.sort_by(|a, b| b.0.total_cmp(&a.0));
        let nearest: Vec<String> = nearest.into_iter().take(4).map(|(_, shown)| shown).collect();
        let guess = if nearest.is_empty() {
            String::new()
        } else {
            format!("did you mean {}?\n", nearest.join(", or "))
        };
        Error::input(format!("unknown material `{name}`")).cure(format!(
            "{guess}take a similar one from `cutforce list materials`, or its group with a hardness, as in {{name: P, hardness: 250 HB}}:\nP steel, M stainless, K cast iron, N aluminium, S superalloy, H hardened; or a maker's class, as in `sandvik P2.2.Z.AN`"
        ))
    }
}

/// `grade` at a hardness in HB, under a name that gives the same again.
fn at_hardness(grade: &Material, hardness: f64) -> Result<Material> {
    let name = format!("{} {hardness} HB", grade.name());
    if let Some([least, greatest]) =
        grade.hardness_range.filter(|[a, b]| !(a..=b).contains(&&hardness))
    {
        return Err(Error::input(format!(
            "`{name}` is unlikely: such metals have {least} to {greatest} HB"
        ))
        .cure("check the hardness and its scale"));
    }
    let own = [("name".into(), Node::text(name)), ("hardness".into(), Node::number(hardness))];
    let mut material = grade.derive(&Node::map(own), true)?;
    if grade.hardness.is_some_and(|usual| hardness > 1.3 * usual) {
        material.kind = material.kind.trim_start_matches("annealed ").into();
    }
    Ok(material)
}
