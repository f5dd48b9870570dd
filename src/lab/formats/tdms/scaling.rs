//! The scales that turn a channel's raw numbers into its unit.

use std::collections::HashMap;

use crate::data::statistics::interpolate;

#[derive(PartialEq)]
pub enum Property {
    Number(f64),
    Text(String),
}

pub type Properties = HashMap<String, Property>;

/// The longest chain of scales, and the most coefficients of one.
const MOST_SCALES: usize = 16;
const MOST_TERMS: usize = 64;

pub fn number(properties: &Properties, key: &str) -> Option<f64> {
    match properties.get(key)? {
        Property::Number(x) => Some(*x),
        Property::Text(_) => None,
    }
}

pub fn text<'a>(properties: &'a Properties, key: &str) -> Option<&'a str> {
    match properties.get(key)? {
        Property::Text(text) => Some(text),
        Property::Number(_) => None,
    }
}

fn last_scale(properties: &Properties) -> Option<usize> {
    let listed = || {
        (0..MOST_SCALES)
            .rfind(|index| properties.contains_key(&format!("NI_Scale[{index}]_Scale_Type")))
    };
    number(properties, "NI_Number_Of_Scales")
        .map_or_else(listed, |count| (count as usize).checked_sub(1))
}

pub fn is_stated(properties: &Properties) -> bool {
    last_scale(properties).is_some()
}

/// One run of a channel's raw numbers, with the index by which scales refer to it if it has one.
pub type Raw = (Option<usize>, Vec<f64>);

/// The channel's values. The error says why they cannot be had.
pub fn apply(properties: &Properties, raw: Vec<Raw>) -> Result<Vec<f64>, String> {
    let last =
        last_scale(properties).filter(|_| text(properties, "NI_Scaling_Status") != Some("scaled"));
    apply_from(properties, last, raw, 0)
}

/// Applies a scale, after those that it takes its input from. One without a type is raw data.
fn apply_from(
    properties: &Properties,
    index: Option<usize>,
    mut raw: Vec<Raw>,
    depth: usize,
) -> Result<Vec<f64>, String> {
    let kind = index.and_then(|index| text(properties, &format!("NI_Scale[{index}]_Scale_Type")));
    let Some((index, kind)) = index.zip(kind) else {
        let own = raw.iter().position(|(scale, _)| *scale == index || raw.len() == 1);
        return Ok(raw
            .swap_remove(own.ok_or("its scaling does not say which DAQmx scaler it takes")?)
            .1);
    };
    let incomplete = || "its scaling is incomplete".to_owned();
    let own = |key: &str| number(properties, &format!("NI_Scale[{index}]_{kind}_{key}"));
    let list = |key: &str, most: usize| {
        let count = own(&format!("{key}_Size")).map_or(4, |count| count as usize);
        (0..count)
            .map(|term| own(&format!("{key}[{term}]")))
            .collect::<Option<Vec<f64>>>()
            .filter(|terms| (1..=most).contains(&terms.len()))
            .ok_or_else(incomplete)
    };
    if depth > MOST_SCALES {
        return Err(incomplete());
    }
    let source = own("Input_Source").filter(|&source| source >= 0.0 && source as usize != index);
    let mut values = apply_from(properties, source.map(|source| source as usize), raw, depth + 1)?;
    let terms = match kind {
        "AdvancedAPI" => return Ok(values),
        "Linear" => own("Y_Intercept")
            .zip(own("Slope"))
            .map(|(zero, slope)| vec![zero, slope])
            .ok_or_else(incomplete)?,
        "Polynomial" => list("Coefficients", MOST_TERMS)?,
        "Table" => {
            // The names are DAQmx's, for which the sensor's own unit is the one before scaling.
            let mut table: Vec<[f64; 2]> = list("Scaled_Values", usize::MAX)?
                .into_iter()
                .zip(list("Pre_Scaled_Values", usize::MAX)?)
                .map(Into::into)
                .collect();
            table.sort_by(|a, b| a[0].total_cmp(&b[0]));
            values.iter_mut().for_each(|x| *x = interpolate(&table, *x));
            return Ok(values);
        }
        other => return Err(format!("its scaling, `{other}`, is none that Cutforce knows")),
    };
    values.iter_mut().for_each(|x| *x = terms.iter().rev().fold(0.0, |sum, term| sum * *x + term));
    Ok(values)
}
