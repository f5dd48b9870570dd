//! A JSON Schema of model files, made from the descriptions of the parameters.
//!
//! It requires no value, since any may come from a `base`.

use cutforce_api::{Kind, Param, Presence, Value as Given};
use serde_json::{Map, Value, json};

use super::checking::validity;
use super::document::load::FORMAT;
use super::material::library::{Shelf, library};
use super::material::{self, Material};
use super::parts::typed::beside;
use super::parts::{cutting_keys, dynamics, setting, wear};
use crate::io::bundled;
use crate::registry::{Registry, Role};

pub fn schema(registry: &Registry) -> Value {
    let text = json!({"type": "string"});
    let base = json!({"type": "string", "description": "A bundled name, or a path", "examples": bundled::model_names().collect::<Vec<_>>()});
    let law = json!({"$ref": "#/definitions/law"});
    let of_laws = json!({"base": base, "name": text, "source": text, "validity": object(&validity::description().params, json!({"note": text})), "zones": {"type": ["object", "null"], "additionalProperties": law}});
    let names: Vec<&str> = library()
        .iter()
        .flat_map(|library| library.on(Shelf::Grades))
        .map(Material::name)
        .collect();
    let material = json!({"type": ["string", "number", "object", "null"], "description": "A name or a path; or a map with `name` and `hardness`", "examples": names, "properties": properties(&[material::hardness()])});
    let paces =
        registry.all(Role::Process).flat_map(|entry| cutting_keys::params(entry.description()));
    let [plain, curves] =
        [false, true].map(|is_curve| properties(&setting::machine(|_| is_curve).params));
    let machine: Map<String, Value> = plain
        .into_iter()
        .map(|(key, plain)| (key.clone(), json!({"anyOf": [plain, curves[&key]]})))
        .collect();
    let layer = object(
        &setting::layer(&paces.collect::<Vec<_>>()),
        json!({"law": law, "material": material, "name": text}),
    );
    json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "Cutforce model",
        "type": "object",
        "additionalProperties": false,
        "properties": {
            "format": {"const": FORMAT},
            "name": text,
            "source": text,
            "base": base,
            "tool": typed(registry, Role::Tool, properties(&setting::stiffness().params).into()),
            "material": material,
            "law": law,
            "process": typed(registry, Role::Process, json!({})),
            "workpiece": object(&setting::workpiece().params, json!({"layers": {"type": ["array", "null"], "items": layer}})),
            "machine": object(&[], machine.into()),
            "dynamics": dynamics(),
            "wear": object(&wear::description().params, json!({})),
            "resolution": object(&setting::resolution().params, json!({})),
            "calibration": {"type": ["object", "null"], "description": "The record of a fit"},
        },
        "definitions": {"law": {"anyOf": [base, typed(registry, Role::Law, of_laws)]}},
    })
}

fn dynamics() -> Value {
    let directions = [false, true].map(|is_vector| property(&dynamics::mode(is_vector).params[0]));
    let mode = object(&dynamics::mode(false).params, json!({"direction": {"anyOf": directions}}));
    let response = object(
        &dynamics::response().params,
        json!({"file": {"type": "string"}, "unit": {"type": "string"}}),
    );
    let mut more: Value = dynamics::AXES
        .into_iter()
        .map(|axis| (axis, json!({"anyOf": [{"type": "string"}, response]})))
        .collect();
    more["modes"] = json!({"type": ["array", "null"], "items": mode});
    object(&dynamics::description().params, more)
}

/// A map whose `type` says which keys it has. `shared` are the keys that every type has.
fn typed(registry: &Registry, role: Role, mut shared: Value) -> Value {
    shared["type"] = json!({"enum": registry.all(role).map(|entry| &entry.description().name).collect::<Vec<_>>()});
    let cases = registry.all(role).map(|entry| {
        let about = entry.description();
        json!({"if": {"properties": {"type": {"const": about.name}}, "required": ["type"]}, "then": object(&[&about.params[..], &beside(role, about)].concat(), shared.clone())})
    });
    json!({"type": ["object", "null"], "properties": shared, "allOf": cases.collect::<Vec<_>>()})
}

fn object(params: &[Param], more: Value) -> Value {
    let mut properties = properties(params);
    properties.extend(more.as_object().cloned().unwrap_or_default());
    json!({"type": ["object", "null"], "properties": properties, "additionalProperties": false})
}

fn properties(params: &[Param]) -> Map<String, Value> {
    params
        .iter()
        .flat_map(|param| {
            [&param.name]
                .into_iter()
                .chain(&param.aliases)
                .map(|name| (name.clone(), property(param)))
        })
        .collect()
}

fn property(param: &Param) -> Value {
    let mut number = json!({"type": [if matches!(param.kind, Kind::Integer) { "integer" } else { "number" }, "string", "null"]});
    let range = param.range;
    let ends = [
        (if range.min_open { "exclusiveMinimum" } else { "minimum" }, range.min),
        (if range.max_open { "exclusiveMaximum" } else { "maximum" }, range.max),
    ];
    ends.into_iter()
        .filter(|(_, end)| end.is_finite())
        .for_each(|(key, end)| number[key] = json!(end));
    let mut schema = match &param.kind {
        Kind::Numbers => json!({"type": ["array", "null"], "items": number}),
        Kind::Choice(words) => json!({"enum": words.concat()}),
        Kind::Name => json!({"type": ["string", "number"]}),
        Kind::Group(params) => object(params, json!({})),
        Kind::Rows(params) => {
            json!({"type": ["array", "object", "string", "null"], "items": {"anyOf": [object(params, json!({})), {"type": "array", "maxItems": params.len()}]}})
        }
        _ => number,
    };
    schema["description"] = json!(if param.unit.is_empty() {
        param.meaning.clone()
    } else {
        format!("{} [{}]", param.meaning, param.unit)
    });
    match &param.presence {
        Presence::Default(Given::Number(x)) => schema["default"] = json!(x),
        Presence::Default(Given::Text(word)) => schema["default"] = json!(word),
        _ => {}
    }
    schema
}
