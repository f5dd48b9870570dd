//! Which of a file's responses is that of the tool's tip in the direction asked for.

use super::columns::Pair;
use super::no_response;
use super::unit::words;
use crate::data::units;
use crate::io::error::{Error, Result, Warning};
use crate::lab::formats::statement::{Statement, Subject, Topic};
use crate::lab::formats::trace::{self, Spot, Trace};

const DIRECTIONS: [&str; 6] =
    ["x", "y", "z", "rotation about x", "rotation about y", "rotation about z"];

pub struct Choice<'a> {
    pub pair: Pair<'a>,
    /// 0, 1 or 2, if the file states it.
    pub direction: Option<usize>,
    pub note: Option<String>,
    pub warning: Option<Warning>,
}

fn direction(letter: char) -> Option<usize> {
    "xyz".find(letter)
}

/// The spots that a title such as `Real Y`, `Hxy`, `H12` or `Tip:1:+X/Tip:1:+X` gives.
fn spots_in(title: &str) -> [Spot; 2] {
    if let Some((motion, force)) =
        title.split_once('/').filter(|(a, b)| a.contains(':') && b.contains(':'))
    {
        return [motion.rsplit(' ').next(), force.trim().split(' ').next()]
            .map(|text| spot(text.unwrap_or_default()));
    }
    let starts = ["frf", "tf", "h", "g", "real", "imag", "re", "im", "mag", "amp", "phase", "phi"];
    let (mut directions, mut points) = (Vec::new(), Vec::new());
    for word in words(title) {
        let rest = starts.iter().find_map(|start| word.strip_prefix(start));
        let letters = rest.unwrap_or(&word);
        if letters.len() <= 2 && letters.chars().all(|letter| direction(letter).is_some()) {
            directions.extend(letters.chars().filter_map(direction));
        } else if word.len() == 3 && word.starts_with('h') && letters.parse::<u8>().is_ok() {
            points.extend(letters.chars().map(String::from));
        }
    }
    [0, 1].map(|which| Spot {
        point: points.get(which).cloned(),
        direction: directions.get(which).copied(),
    })
}

/// From a text such as `+X`, `tip:1` or `tip:1:-Z`.
fn spot(text: &str) -> Spot {
    let text = text.trim().to_lowercase();
    let (point, last) = text.rsplit_once([':', ' ']).unwrap_or(("", &text));
    match last.trim_matches(['+', '-']).parse().ok().and_then(direction) {
        Some(axis) => Spot {
            point: Some(point.to_owned()).filter(|point| !point.is_empty()),
            direction: Some(axis),
        },
        None => Spot { point: Some(text.clone()), direction: None },
    }
}

/// Where the motion was measured and where the hammer hit, by the format, the title and the header.
fn spots(pair: &Pair<'_>, list: &[Trace], statements: &[Statement], is_alone: bool) -> [Spot; 2] {
    let first = pair.parts[0];
    let name = units::split_name(&first.name).0;
    // A lone `y` is the ordinate.
    let is_ordinate = is_alone && (name == "y real" || name.eq_ignore_ascii_case("y"));
    let in_brackets = Some(first.own_unit()).filter(|unit| unit.len() <= 2).unwrap_or_default();
    let mut sources = vec![first.spots.clone()];
    sources.extend((!is_ordinate).then(|| spots_in(&format!("{name} {in_brackets}"))));
    sources.push(spots_in(&first.group));
    for statement in statements
        .iter()
        .filter(|own| own.topic() == Some(Topic::Spot) && trace::scope(own, list)(first))
    {
        let mut own = spot(&statement.values[0]);
        own.point = own.point.filter(|_| !statement.has("direction dir richtung"));
        sources.push(if statement.subject() == Subject::Force {
            [Spot::default(), own]
        } else {
            [own, Spot::default()]
        });
    }
    [0, 1].map(|which| Spot {
        point: sources.iter().find_map(|spots| spots[which].point.clone()),
        direction: sources.iter().find_map(|spots| spots[which].direction),
    })
}

fn differ<T: PartialEq>(a: &Option<T>, b: &Option<T>) -> bool {
    a.is_some() && b.is_some() && a != b
}

/// `wanted` is 0, 1 or 2. Without it, the first response that was measured where the hammer hit is taken.
/// With `is_shared`, a lone response serves any direction.
pub fn choose<'a>(
    pairs: &[Pair<'a>],
    list: &[Trace],
    statements: &[Statement],
    wanted: Option<usize>,
    is_shared: bool,
) -> Result<Choice<'a>> {
    let all: Vec<[Spot; 2]> =
        pairs.iter().map(|pair| spots(pair, list, statements, pairs.len() == 1)).collect();
    let along = |[motion, force]: &[Spot; 2]| motion.direction.or(force.direction);
    let rank = |index: &usize| {
        let [motion, force] = &all[*index];
        let is_rotation = along(&all[*index]).is_some_and(|direction| direction > 2);
        let is_other = wanted.is_some() && along(&all[*index]) != wanted;
        [
            differ(&motion.direction, &force.direction),
            is_rotation,
            is_other,
            differ(&motion.point, &force.point),
        ]
    };
    let index = (0..pairs.len()).min_by_key(rank).unwrap_or(0);
    let ([motion, force], direction) = (&all[index], along(&all[index]));
    if let Some((moved, hit)) =
        motion.direction.zip(force.direction).filter(|(moved, hit)| moved != hit)
    {
        return Err(no_response(format!(
            "it is the motion in {}, but the hammer hit in {}",
            DIRECTIONS[moved], DIRECTIONS[hit]
        )));
    }
    let mut warning = motion.point.as_ref().zip(force.point.as_ref()).filter(|(a, b)| a != b).map(|(moved, hit)| {
        Warning::new("transfer_response", 
            format!("it is the motion at point {moved}, but the hammer hit point {hit}; such a response makes the tool seem too stiff"),
            "unless both are the tool's tip, measure again with the sensor opposite the hammer",
        )
    });
    if let Some(wanted) = wanted.filter(|wanted| direction != Some(*wanted)) {
        let asked = DIRECTIONS[wanted];
        let is_lone = all.iter().all(|spots| along(spots) == direction);
        match direction.map(|own| DIRECTIONS[own]) {
            Some(_) if is_lone && is_shared => {}
            Some(own) if is_lone => {
                let message = format!("it was measured in {own}, but is taken for {asked}");
                warning.get_or_insert(Warning::new(
                    "other_direction",
                    message,
                    format!("unless the tool is alike in both, measure it in {asked}"),
                ));
            }
            None if pairs.len() > 1 => {
                let message = format!(
                    "it does not say which of its {} responses is in {asked}, so the first is taken",
                    pairs.len()
                );
                warning.get_or_insert(Warning::new(
                    "several_responses",
                    message,
                    format!(
                        "name the columns as in `Real {asked}`, or save each in a file of its own"
                    ),
                ));
            }
            None => {}
            Some(_) => {
                return Err(Error::input(format!(
                    "none of its {} responses was measured in {asked}, with the hammer in {asked}",
                    pairs.len()
                ))
                .cure("choose a direction that it has"));
            }
        }
    }
    let which = direction.map(|own| format!(", in {},", DIRECTIONS[own])).unwrap_or_default();
    let note = (pairs.len() > 1).then(|| {
        format!("Of its {} responses, number {}{which} is taken.", pairs.len(), index + 1)
    });
    Ok(Choice { pair: pairs[index], direction: direction.filter(|own| *own < 3), note, warning })
}
