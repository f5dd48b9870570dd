//! Parts the tests of a file that holds several, such as a TDMS group or a MAT struct for each hole.

use crate::io::error::{Result, unknown};
use crate::lab::formats::names::Nature;
use crate::lab::formats::trace::{Trace, Traces};

/// A trace's name without the number of its struct in an array: `Fz_2` in `runs_2` is `Fz`.
fn stem(trace: &Trace) -> &str {
    let number = trace.group.rfind('_').map_or("", |at| &trace.group[at..]);
    trace.name.strip_suffix(number).unwrap_or(&trace.name)
}

/// Whether `trace` measures again what `earlier`, of another group, has measured in another test.
fn repeats(trace: &Trace, earlier: &Trace, alike: usize) -> bool {
    let step = |trace: &Trace| trace.axis.as_ref().map(|axis| axis.step);
    let is_timed_alike = step(trace) == step(earlier) && trace.values.len() == earlier.values.len();
    match trace.nature() {
        _ if trace.is_stated_time() || earlier.is_stated_time() => false,
        Nature::Load => stem(trace) == stem(earlier),
        // Groups of one unnamed channel each may as well be the channels of one test.
        Nature::Unknown if earlier.nature() == Nature::Unknown => {
            !is_timed_alike && stem(trace) == stem(earlier) || alike > 1
        }
        _ => false,
    }
}

/// Each test with its name, which is empty if there is only one. `wanted` chooses one.
pub fn tests(mut traces: Traces, wanted: Option<&str>) -> Result<Vec<(String, Traces)>> {
    let mut list = std::mem::take(&mut traces.list);
    let mut groups: Vec<String> = Vec::new();
    for trace in list.iter().filter(|trace| !trace.group.is_empty()) {
        groups.extend((!groups.contains(&trace.group)).then(|| trace.group.clone()));
    }
    let channels = |group: &str| -> Vec<&Trace> {
        list.iter().filter(|trace| trace.group == group && !trace.is_stated_time()).collect()
    };
    let is_test = |group: &&String| {
        let own = channels(group);
        groups.iter().filter(|other| other != group).any(|other| {
            let others = channels(other);
            let alike = own
                .iter()
                .filter(|trace| others.iter().any(|other| stem(other) == stem(trace)))
                .count();
            own.iter().any(|trace| others.iter().any(|other| repeats(trace, other, alike)))
        })
    };
    let names: Vec<String> = groups.iter().filter(is_test).cloned().collect();
    let is_shared = |trace: &Trace| {
        list.iter().any(|other| other.name == trace.name && other.group != trace.group)
    };
    let are_shared: Vec<bool> = list
        .iter()
        .map(|trace| is_shared(trace) && !trace.group.is_empty() && !trace.is_stated_time())
        .collect();
    for (trace, _) in list.iter_mut().zip(are_shared).filter(|(_, is_shared)| *is_shared) {
        trace.name = format!("{}/{}", trace.group, trace.name);
    }
    if names.is_empty() {
        return Ok(vec![(String::new(), Traces { list, ..traces })]);
    }
    if let Some(wanted) =
        wanted.filter(|wanted| !names.iter().any(|name| name.eq_ignore_ascii_case(wanted)))
    {
        return Err(unknown("test", wanted, &names));
    }
    // A time outside the tests serves all that have none. Other channels there go with the first.
    let time =
        list.iter().find(|trace| !names.contains(&trace.group) && trace.is_stated_time()).cloned();
    let mut tests = Vec::new();
    for (index, name) in names.iter().enumerate() {
        let is_own = |trace: &mut Trace| {
            trace.group == *name
                || (index == 0 && !names.contains(&trace.group) && !trace.is_stated_time())
        };
        let mut own: Vec<Trace> = list.extract_if(.., is_own).collect();
        if !own.iter().any(Trace::is_stated_time) {
            own.extend(
                time.clone()
                    .filter(|time| own.iter().any(|trace| trace.values.len() == time.values.len())),
            );
        }
        if wanted.is_none_or(|wanted| name.eq_ignore_ascii_case(wanted)) {
            let mut test = Traces::for_file_of(0);
            (test.list, test.notes, test.warnings) =
                (own, traces.notes.clone(), std::mem::take(&mut traces.warnings));
            tests.push((name.clone(), test));
        }
    }
    Ok(tests)
}
