//! TypeBox unions of literals in a tool's parameters.

use std::collections::HashSet;

use super::Code;
use crate::host::plugin::program::{At, Program, Value};

pub(super) fn check<'t>(code: &Code<'_, 't>, tools: &[Value<'t>]) {
    let program = code.program;
    let mut pending: Vec<_> = tools
        .iter()
        .map(|tool| program.property(tool.clone(), "parameters"))
        .collect();
    let mut seen = HashSet::new();
    while let Some(value) = pending.pop() {
        let parts = match value {
            Value::Any(values) => {
                pending.extend(values);
                continue;
            }
            Value::Call(at) | Value::Object(at) | Value::List(at) if !seen.insert(at.node.id()) => {
                continue;
            }
            Value::Call(call) if is_literal_union(program, call) => {
                let message = "A `Union` of literals becomes `anyOf`, which some model providers reject in a tool's schema.";
                code.cx.report(code.finding(
                    "plugin/literal-union",
                    call.field("function").unwrap_or(call),
                    message,
                ));
                continue;
            }
            Value::Call(call) => call.arguments(),
            Value::Object(at) | Value::List(at) => at.children(),
            _ => continue,
        };
        pending.extend(parts.into_iter().map(|part| match part.node.kind() {
            "spread_element" => program.argument(&part.children(), 0),
            _ => program.value(part.field("value").unwrap_or(part)),
        }));
    }
}

fn is_literal_union<'t>(program: &Program<'t>, call: At<'t>) -> bool {
    if program.callee_name(call) != "Union" {
        return false;
    }
    let members = match program.argument(&call.arguments(), 0) {
        Value::Call(map) if program.callee_name(map) == "map" => {
            match program.argument(&map.arguments(), 0) {
                Value::Function(callback) => program.returned(callback),
                _ => return false,
            }
        }
        list => program.items(list),
    };
    let members = members.each();
    let is_literal = |member: &Value<'t>| matches!(member, Value::Call(call) if program.callee_name(*call) == "Literal");
    !members.is_empty() && members.iter().all(is_literal)
}
