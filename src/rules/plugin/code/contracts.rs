//! Registrations that the host keeps only if the manifest's `contracts` list them.

use std::collections::{BTreeMap, HashSet};

use super::Code;
use crate::host::plugin::program::{ApiCall, At, Definition, Value};
use crate::rules::plugin::edits::{add_names, string};
use crate::rules::plugin::quoted;

const MIDDLEWARE_RUNTIMES: [&str; 2] = ["openclaw", "codex"];

/// The methods that register something by its `id`, with the contract and what to call the thing.
const BY_ID: [(&str, &str, &str); 4] = [
    ("registerTrustedToolPolicy", "trustedToolPolicies", "policy"),
    (
        "registerEmbeddingProvider",
        "embeddingProviders",
        "provider",
    ),
    ("registerDecisionProvider", "decisionProviders", "provider"),
    ("registerWorkerProvider", "workerProviders", "provider"),
];

/// The objects that describe the plugin's tools.
pub(super) fn tools<'t>(
    code: &Code<'_, 't>,
    definitions: &[Definition<'t>],
    calls: &[ApiCall<'t>],
) -> Vec<Value<'t>> {
    let program = code.program;
    let made_by = |factory: Value<'t>| match factory {
        Value::Function(function) => program.returned(function).each(),
        other => vec![other],
    };
    let unlisted = |value: Value<'t>| match value {
        Value::List(_) => program.items(value).each(),
        other => vec![other],
    };
    let mut tools = Vec::new();
    for call in calls.iter().filter(|call| call.method == "registerTool") {
        for tool in program.argument(&call.arguments, 0).each() {
            let is_versioned = matches!(tool, Value::Object(_))
                && !program.property(tool.clone(), "contextVersion").is_absent();
            let factory = if is_versioned {
                program.property(tool, "create")
            } else {
                tool
            };
            tools.extend(made_by(factory).into_iter().flat_map(unlisted));
        }
    }
    for definition in definitions {
        if let Value::Defined {
            helper: "defineToolPlugin",
            options,
        } = &definition.owner
        {
            let listed = made_by(program.property((**options).clone(), "tools"));
            // Each item is a call of the helper that `tools` receives.
            tools.extend(
                listed
                    .into_iter()
                    .flat_map(unlisted)
                    .filter_map(|item| match item {
                        Value::Call(call)
                            if matches!(
                                program.value(call.field("function")?),
                                Value::Parameter(_)
                            ) =>
                        {
                            Some(program.argument(&call.arguments(), 0))
                        }
                        _ => None,
                    }),
            );
        }
    }
    tools
}

pub(super) fn check<'t>(code: &Code<'_, 't>, tools: &[Value<'t>], calls: &[ApiCall<'t>]) {
    let program = code.program;
    let mut used: BTreeMap<(&str, &str), Vec<(String, At)>> = BTreeMap::new();
    let names = tools
        .iter()
        .flat_map(|tool| program.property(tool.clone(), "name").texts());
    used.insert(("tools", "tool"), names.collect());
    for call in calls {
        let argument = |position| program.argument(&call.arguments, position);
        let (contract, names) = match call.method {
            "registerTool" => {
                let mut names = program.property(argument(1), "name").texts();
                names.extend(
                    program
                        .items(program.property(argument(1), "names"))
                        .texts(),
                );
                (("tools", "tool"), names)
            }
            "registerAgentToolResultMiddleware" => {
                let mut runtimes = match program.property(argument(1), "runtimes") {
                    Value::Absent => MIDDLEWARE_RUNTIMES
                        .map(|runtime| (runtime.to_owned(), call.at))
                        .into(),
                    list => program.items(list).texts(),
                };
                runtimes.retain(|(runtime, _)| MIDDLEWARE_RUNTIMES.contains(&runtime.as_str()));
                (("agentToolResultMiddleware", "middleware"), runtimes)
            }
            method => match BY_ID.iter().find(|(registrar, ..)| *registrar == method) {
                Some(&(_, key, noun)) => ((key, noun), program.property(argument(0), "id").texts()),
                None => continue,
            },
        };
        used.entry(contract).or_default().extend(names);
    }
    for ((key, noun), names) in used {
        undeclared(code, key, noun, &names);
    }
}

fn undeclared<'t>(code: &Code<'_, 't>, key: &str, noun: &str, used: &[(String, At<'t>)]) {
    let Some(manifest) = &code.plugin.manifest else {
        return;
    };
    let mut seen: HashSet<&str> = code.plugin.contract(key).into_iter().collect();
    let missing = used.iter().map(|(name, at)| (name.trim(), *at));
    let missing: Vec<_> = missing
        .filter(|(name, _)| !name.is_empty() && seen.insert(name))
        .take(500)
        .collect();
    let names: Vec<_> = missing.iter().map(|&(name, _)| name).collect();
    // Every finding carries the edit for all the names, so that one round adds them.
    let edits = add_names(manifest, &["contracts", key], &names);
    let rule = if key == "tools" {
        "plugin/undeclared-tool"
    } else {
        "plugin/undeclared-contract"
    };
    for (name, at) in missing {
        let message = format!(
            "{} is not in `contracts.{key}`, so the host drops the {noun}.",
            quoted(name)
        );
        let finding = code.finding(rule, at, message).help(format!(
            "Add `{}` to `contracts.{key}` in `openclaw.plugin.json`.",
            string(name)
        ));
        code.cx.report(match &edits {
            Some(edits) => finding.safe_fix(edits.clone()),
            None => finding,
        });
    }
}
