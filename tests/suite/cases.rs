//! The reference cases, whose values come from outside this code.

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
