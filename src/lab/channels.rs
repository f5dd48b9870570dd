//! Which channel of a recording measures which output.

use super::columns;
use super::formats::names;
use crate::data::results::loads::output_names;
use crate::data::sheet::key_of;
use crate::data::units;
use crate::io::error::{Error, Result, Warning, unknown};
use crate::lab::recording::measurement::Measurement;
use crate::model::checked::Checked;

/// One entry of a map such as `fx_n=Fy,thrust_n=-Fz,torque_nm=0.5*Mz`.
pub struct Mapping {
    /// In a table, it may be a parameter's path.
    pub output: String,
    unit: &'static str,
    pub channel: String,
    pub sign: f64,
    /// With one, the channel's own unit is not looked at.
    pub gain: Option<f64>,
}

pub fn parse(map: &str, model: &Checked) -> Result<Vec<Mapping>> {
    let entry = |entry: &str| {
        let malformed = || {
            Error::input(format!("`{entry}` does not map a channel")).cure(
                "write OUTPUT=CHANNEL, as in thrust_n=-Fz or torque_nm=0.5*Mz, with a decimal \
                 point",
            )
        };
        let (output, source) = entry.split_once('=').ok_or_else(malformed)?;
        let (output, unit) = columns::output(&output.trim().to_lowercase())
            .filter(|_| !output.trim().eq_ignore_ascii_case("feed"))
            .or_else(|| Some((columns::parameter(model, output).ok()?, "")))
            .or_else(|| columns::output(output.trim()))
            .ok_or_else(|| unknown("output", output.trim(), output_names()))?;
        let (sign, source) = source
            .trim()
            .strip_prefix('-')
            .map_or((1.0, source.trim().trim_start_matches('+')), |rest| (-1.0, rest));
        let number = |text: &str| text.trim().parse().ok().filter(|gain: &f64| gain.is_finite());
        let (gain, channel) = match source.split_once('*') {
            Some((a, b)) => number(a)
                .map(|gain| (Some(gain), b))
                .or(number(b).map(|gain| (Some(gain), a)))
                .ok_or_else(malformed)?,
            None => (None, source),
        };
        Ok(Mapping { output, unit, channel: channel.trim().into(), sign, gain })
    };
    map.split([',', ';']).filter(|entry| !entry.trim().is_empty()).map(entry).collect()
}

/// The channels that are named like outputs. A dynamometer's Fx, Fy and Fz never are: their
/// directions depend on how it is mounted.
fn by_name<'a>(measurement: &'a Measurement) -> Result<Vec<Mapping>> {
    let names = || measurement.recording.channels.iter().map(|channel| channel.name.as_str());
    let is_one_of_several = !measurement.recording.test.is_empty();
    let without_test = |name: &'a str| {
        name.rsplit_once('/').filter(|_| is_one_of_several).map_or(name, |(_, own)| own)
    };
    let own = names()
        .map(without_test)
        .filter(|name| {
            !["fx", "fy", "fz", "mz"].contains(&key_of(units::split_name(name).0).as_str())
        })
        .filter_map(|name| {
            let (output, unit) = columns::output(&key_of(name))
                .or_else(|| columns::output(&key_of(units::split_name(name).0)))?;
            Some(Mapping { output, unit, channel: name.into(), sign: 1.0, gain: None })
        });
    let cure = "map them with their signs, as in --channels 'fx_n=Fy,thrust_n=-Fz'";
    Some(own.collect::<Vec<_>>()).filter(|own| !own.is_empty()).ok_or_else(|| {
        Error::input(format!(
            "it is not known what the channels {} measure",
            names().collect::<Vec<_>>().join(", ")
        ))
        .cure(cure)
    })
}

/// The outputs that a recording measures, and their values.
pub fn outputs(
    measurement: &Measurement,
    map: &[&Mapping],
    warnings: &mut Vec<Warning>,
) -> Result<Vec<(String, f64)>> {
    let channels = &measurement.recording.channels;
    let output = |mapping: &Mapping| {
        let Mapping { output, unit, channel: name, sign, gain } = mapping;
        let index = channels.iter().position(|channel| channel.name.eq_ignore_ascii_case(name));
        let index = index.or_else(|| channels.iter().position(|channel| channel.answers_to(name)));
        let index = index.ok_or_else(|| {
            unknown("channel", name, channels.iter().map(|channel| &channel.name))
        })?;
        let (own, summary) = (&channels[index].unit, &measurement.summaries[index]);
        let gain = match (gain, units::factor(own, unit)) {
            (Some(gain), _) => *gain,
            (None, Ok(factor)) => factor,
            (None, Err(error)) if units::is_known(own) => {
                return Err(error
                    .about(format!("the channel `{name}` for `{output}`"))
                    .cure("map another channel, or give a gain"));
            }
            // A remark in round brackets stays part of the name. Anything else is meant as a unit.
            (None, Err(_))
                if !names::is_signal(own)
                    && !channels[index].name.contains(&format!("({own})")) =>
            {
                return Err(Error::input(format!(
                    "the channel `{name}` is in `{own}`, which cannot be turned into {unit}"
                ))
                .cure(format!("give its gain, as in {output}=1*{name}")));
            }
            (None, Err(_)) => {
                warnings.push(Warning::new(
                    "assumed_unit",
                    format!("the channel `{name}` is labelled `{own}`, but is taken as {unit}"),
                    format!("give its gain, as in {output}=1*{name}"),
                ));
                1.0
            }
        };
        let [a, b, mean] =
            [summary.min, summary.max, summary.mean].map(|value| sign * gain * value);
        let is = |statistic: &str| output.split('.').any(|key| key == statistic);
        Ok((
            output.clone(),
            if is("max") {
                a.max(b)
            } else if is("min") {
                a.min(b)
            } else {
                mean
            },
        ))
    };
    if map.is_empty() {
        by_name(measurement)?.iter().map(output).collect()
    } else {
        map.iter().copied().map(output).collect()
    }
}
