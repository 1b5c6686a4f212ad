//! `api.on` and `api.registerHook`.

use super::Code;
use crate::host::plugin::program::{ApiCall, At, Value};
use crate::host::plugin::sdk::{HOOKS, Hook};
use crate::parse::Node;
use crate::rules::Finding;
use crate::rules::plugin::edits::{replace, string};
use crate::rules::plugin::{operator_entry, quoted};
use crate::text::nearest;

pub(super) fn check<'t>(code: &Code<'_, 't>, call: &ApiCall<'t>) {
    let argument = |position| code.program.argument(&call.arguments, position);
    match call.method {
        "on" => {
            for (name, at) in argument(0).texts() {
                match HOOKS.typed(&name) {
                    Some(hook) => {
                        consent(code, hook, at);
                        no_decision(code, hook, argument(1));
                    }
                    None => code.cx.report(unknown(code, &name, at)),
                }
            }
        }
        "registerHook" => internal(code, call),
        _ => {}
    }
}

fn unknown<'t>(code: &Code<'_, 't>, name: &str, at: At<'t>) -> Finding {
    let cause = if HOOKS.removed.contains(&name) {
        "has been removed"
    } else {
        "is not a hook of `api.on`"
    };
    let message = format!("{} {cause}, so the host drops this handler.", quoted(name));
    let finding = code.finding("plugin/unknown-hook", at, message);
    let rename = |meant| replace(code.program.path(at), at.span(), string(meant));
    match name {
        "deactivate" => finding.help("Use `gateway_stop`.").unsafe_fix(rename("gateway_stop")),
        "before_agent_start" => finding.help("Use `before_prompt_build` to change the prompt, or `before_model_resolve` to choose the model."),
        "subagent_spawning" => finding.help("Use `subagent_spawned` to observe a launch; the host binds threads itself."),
        _ => match nearest(name, HOOKS.typed.iter().map(|hook| hook.name)) {
            Some(meant) => finding.help(format!("Write `{meant}`.")).unsafe_fix(rename(meant)),
            None if HOOKS.is_internal(name) => finding.help("This is an internal event: subscribe with `api.registerHook`."),
            None => finding,
        },
    }
}

fn consent<'t>(code: &Code<'_, 't>, hook: &Hook, at: At<'t>) {
    let id = code.plugin.id().unwrap_or("<id>");
    let switches = operator_entry(code.cx, id).and_then(|entry| entry.get("hooks"));
    let switch = |key| {
        switches
            .and_then(|switches| switches.get(key))
            .and_then(Node::as_bool)
    };
    let key = if hook.prompt_injection && switch("allowPromptInjection") == Some(false) {
        "allowPromptInjection"
    } else if hook.conversation_access && switch("allowConversationAccess") != Some(true) {
        "allowConversationAccess"
    } else {
        return;
    };
    let message = format!(
        "The host drops the `{}` handler until the operator sets `plugins.entries.{id}.hooks.{key}` to `true`.",
        hook.name
    );
    code.cx
        .report(code.finding("plugin/hook-needs-consent", at, message));
}

fn no_decision<'t>(code: &Code<'_, 't>, hook: &Hook, handler: Value<'t>) {
    let Value::Function(handler) = handler else {
        return;
    };
    let key = match hook.name {
        "before_tool_call" | "before_install" => "block",
        "message_sending" | "reply_payload_sending" => "cancel",
        _ => return,
    };
    let program = code.program;
    let results = program
        .returned(handler)
        .each()
        .into_iter()
        .flat_map(|result| match result {
            Value::Promise(function) => program.returned(function).each(),
            result => vec![result],
        });
    for result in results {
        if let Value::Boolean(false, at) = program.property(result, key) {
            let message = format!(
                "`{key}: false` counts as no decision in `{}`: it does not override another handler's `{key}: true`.",
                hook.name
            );
            code.cx
                .report(code.finding("plugin/no-decision", at, message));
        }
    }
}

fn internal<'t>(code: &Code<'_, 't>, call: &ApiCall<'t>) {
    let program = code.program;
    let options = program.argument(&call.arguments, 2);
    let is_unnamed = match program.property(options.clone(), "name") {
        Value::Text(name, _) => name.trim().is_empty(),
        name => name.is_absent(),
    };
    if is_unnamed && program.property(options, "entry").is_absent() {
        let message =
            "`registerHook` throws without a `name` option, so the host fails the plugin.";
        code.cx
            .report(code.finding("plugin/hook-name-missing", call.at, message));
    }
    let events = match program.argument(&call.arguments, 0) {
        list @ Value::List(_) => program.items(list),
        event => event,
    };
    for (event, at) in events
        .texts()
        .into_iter()
        .filter(|(event, _)| HOOKS.typed(event.trim()).is_some())
    {
        let message = format!(
            "`{event}` is a typed hook, so a handler given to `registerHook` is never called."
        );
        let help = format!("Write `api.on({}, handler)`.", string(&event));
        code.cx.report(
            code.finding("plugin/hook-never-called", at, message)
                .help(help),
        );
    }
}
