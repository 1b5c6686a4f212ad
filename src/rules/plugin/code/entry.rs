//! The exports of an entry module.

use super::Code;
use crate::host::plugin::program::{Definition, Value};
use crate::host::plugin::{Entry, MANIFEST};
use crate::rules::Finding;
use crate::rules::plugin::edits::{replace, string};
use crate::rules::plugin::quoted;

pub(super) fn check<'t>(
    code: &Code<'_, 't>,
    entry: &Entry,
    module: usize,
    definition: &Definition<'t>,
) {
    match definition.register {
        Value::Absent => return missing_register(code, module, definition),
        Value::Function(register) => {
            if let Some(function) = code.program.promise_of(register) {
                let cause = if function.node == register.node {
                    "is `async`"
                } else {
                    "returns a promise"
                };
                let message = format!(
                    "`register` {cause}, and the host fails a plugin whose `register` is not synchronous."
                );
                let finding = Finding::new("plugin/async-register", message);
                code.cx
                    .report(finding.at(code.program.path(register), register.head()));
            }
        }
        _ => {}
    }
    if let Some(id) = code.plugin.entry_id(entry)
        && let Value::Text(exported, at) = code.program.property(definition.owner.clone(), "id")
        && !exported.is_empty()
        && exported != id
    {
        let origin = if entry.is_one_of_several {
            "the host's id for this entry"
        } else {
            "the manifest's"
        };
        let message = format!(
            "The entry exports the id {} but {origin} is {}, so the host fails the plugin.",
            quoted(&exported),
            quoted(&id)
        );
        let mut finding = code
            .finding("plugin/id-mismatch", at, message)
            .help(format!(
                "Write {} here, or change the manifest.",
                quoted(&id)
            ))
            .unsafe_fix(replace(code.program.path(at), at.span(), string(&id)));
        if let Some(declared) = code.plugin.field("id") {
            finding = finding.related(MANIFEST, declared.span, "the manifest's id");
        }
        code.cx.report(finding);
    }
}

fn missing_register<'t>(code: &Code<'_, 't>, module: usize, definition: &Definition<'t>) {
    let program = code.program;
    let owners = [definition.owner.clone(), Value::Module(module)];
    let activate = owners
        .into_iter()
        .find_map(|owner| match program.property(owner, "activate") {
            Value::Function(function) => Some(function),
            _ => None,
        });
    let file = &program.graph.modules[module].file;
    let finding = match activate {
        Some(function) => {
            let message =
                "The entry has `activate` but no `register`, so the host fails the plugin.";
            let finding = Finding::new("plugin/register-missing", message)
                .at(program.path(function), function.head())
                .help("Rename `activate` to `register`. The host's error message still names `activate`, but it is never called.");
            match function
                .field("name")
                .filter(|_| function.node.kind() == "method_definition")
            {
                Some(name) => {
                    finding.unsafe_fix(replace(program.path(name), name.span(), "register"))
                }
                None => finding,
            }
        }
        None => {
            let message = "The entry exports no `register` function, so the host fails the plugin.";
            let owner = match &definition.owner {
                Value::Defined { options, .. } => options,
                owner => owner,
            };
            match owner {
                Value::Object(object) => Finding::new("plugin/register-missing", message)
                    .at(program.path(*object), object.head()),
                _ => Finding::new("plugin/register-missing", message)
                    .at(&file.path, file.line_span(1)),
            }
        }
    };
    code.cx.report(finding);
}
