//! The reference cases, whose values come from outside this code.

use serde_json::Value;

use crate::harness::*;

#[test]
fn every_reference_case_holds() {
    let text = std::fs::read_to_string(project("tests/cases/expected.json")).unwrap();
    let cases: serde_json::Map<String, serde_json::Value> = serde_json::from_str(&text).unwrap();
    assert_eq!(cases.len(), 16);
    for (name, expected) in cases {
        let is_hole = expected["args"][0] == "--hole";
        let outcome =
            if is_hole { case(&name).simulate_hole() } else { case(&name).simulate() }.unwrap();
        for (path, pair) in expected["expect"].as_object().unwrap() {
            let (got, value, tolerance) =
                (at(&outcome, path), number(pair, "0"), number(pair, "1"));
            assert!(
                (got - value).abs() <= tolerance,
                "{name}: {path} is {got}, not {value} ± {tolerance}"
            );
        }
    }
}

/// Follows a dotted path through maps and lists. A key may hold dots itself.
fn find<'a>(value: &'a Value, path: &str) -> Option<&'a Value> {
    let entries: Vec<(String, &Value)> = match value {
        _ if path.is_empty() => return Some(value),
        Value::Object(map) => map.iter().map(|(key, inner)| (key.clone(), inner)).collect(),
        Value::Array(items) => (0..).map(|index: usize| index.to_string()).zip(items).collect(),
        _ => Vec::new(),
    };
    entries.into_iter().find_map(|(key, inner)| match path.strip_prefix(&key)? {
        "" => Some(inner),
        rest => find(inner, rest.strip_prefix('.')?),
    })
}

pub fn cases_of(topic: &str) -> serde_json::Map<String, Value> {
    serde_json::from_str(
        &std::fs::read_to_string(project(&format!("tests/cases/{topic}/expected.json"))).unwrap(),
    )
    .unwrap()
}

/// Runs one case of a topic through the command.
pub fn run_case(topic: &str, name: &str, case: &Value) -> Ran {
    let scratch = Folder::new();
    let texts = |list: &Value| {
        list.as_array()
            .into_iter()
            .flatten()
            .map(|text| text.as_str().unwrap().replace("PUBLIC/", &public_data("")))
            .map(|text| {
                text.replace("{tmp}/", "{tmp}").replace("{tmp}", scratch.path("").to_str().unwrap())
            })
            .collect::<Vec<_>>()
    };
    let model = case["model"].as_str().map_or(format!("{name}.yaml"), String::from);
    let args = if case["run"].is_array() {
        texts(&case["run"])
    } else {
        [
            vec![case["command"].as_str().unwrap_or("simulate").into(), model, "--json".into()],
            texts(&case["args"]),
        ]
        .concat()
    };
    let run = |args| {
        Ran::of(
            scratch
                .command(BINARY)
                .current_dir(project(&format!("tests/cases/{topic}")))
                .args(args),
        )
    };
    for before in case["before"].as_array().into_iter().flatten() {
        run(texts(before)).ok();
    }
    run(args)
}

fn check(topic: &str, is_wanted: fn(&str) -> bool) {
    let mut misses = Vec::new();
    for (name, case) in cases_of(topic).iter().filter(|(name, _)| is_wanted(name)) {
        let ran = run_case(topic, name, case);
        let allowed = case["exit"]
            .as_array()
            .cloned()
            .unwrap_or(vec![case["exit"].as_i64().unwrap_or(0).into()]);
        if !allowed.contains(&ran.code.into()) {
            misses.push(format!("{name}: exit {:?}: {}", ran.code, ran.err));
            continue;
        }
        let words =
            case["stderr_has"].as_array().into_iter().flatten().map(|word| word.as_str().unwrap());
        misses.extend(
            words
                .filter(|word| !ran.err.contains(word))
                .map(|word| format!("{name}: no `{word}` in {}", ran.err)),
        );
        for (path, pair) in
            case["expect"].as_object().into_iter().flatten().filter(|_| ran.code == Some(0))
        {
            let result: Value = serde_json::from_str(&ran.out).unwrap();
            let got = find(&result, path).unwrap_or(&Value::Null);
            let is_near = |got: f64| (got - number(pair, "0")).abs() <= number(pair, "1");
            if !(if pair.is_array() { got.as_f64().is_some_and(is_near) } else { got == pair }) {
                misses.push(format!("{name}: {path} is {got}, not {pair}"));
            }
        }
    }
    assert!(misses.is_empty(), "{}", misses.join("\n"));
}

#[test]
fn the_cases_of_metals_hold() {
    check("metals", |_| true);
}

#[test]
fn the_cases_of_inputs_hold() {
    check("inputs", |name| !name.starts_with("public-"));
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs CUTFORCE_PUBLIC_DATA")]
fn the_cases_of_public_inputs_hold() {
    check("inputs", |name| name.starts_with("public-"));
}

#[test]
fn the_cases_of_files_hold() {
    check("files", |_| true);
}

#[test]
fn the_cases_of_holes_hold() {
    check("holes", |_| true);
}

#[test]
fn the_cases_of_vibration_hold() {
    check("vibration", |_| true);
    check("modes", |name| !name.starts_with("public-"));
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs CUTFORCE_PUBLIC_DATA")]
fn the_cases_of_public_responses_hold() {
    check("modes", |name| name.starts_with("public-"));
}

#[test]
fn the_cases_of_heat_hold() {
    check("heat", |_| true);
}

#[test]
fn the_cases_of_the_engine_hold() {
    check("engine", |_| true);
}
