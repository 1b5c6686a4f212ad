//! HTTP routes, gateway methods, CLI commands, memory, and methods that the API object does not have.

use super::Code;
use crate::host::plugin::program::{ApiCall, Definition, Value};
use crate::host::plugin::sdk::{self, HOOKS, REGISTRARS, REMOVED_METHODS};
use crate::model::Severity;
use crate::rules::plugin::quoted;
use crate::text::nearest;

pub(super) fn check<'t>(code: &Code<'_, 't>, definitions: &[Definition<'t>], call: &ApiCall<'t>) {
    match call.method {
        "registerHttpRoute" => route(code, call),
        "registerGatewayMethod" => gateway_method(code, call),
        "registerCli" => cli(code, call),
        "registerMemoryCapability" => memory(code, definitions, call),
        method if method != "on" && !sdk::is_registrar(method) => absent_method(code, call),
        _ => {}
    }
}

fn route<'t>(code: &Code<'_, 't>, call: &ApiCall<'t>) {
    let program = code.program;
    let (at, cause) = match program.property(program.argument(&call.arguments, 0), "auth") {
        Value::Absent => (call.at, "The route has no `auth`".to_owned()),
        Value::Text(auth, _) if matches!(auth.as_str(), "gateway" | "plugin") => return,
        Value::Text(_, at) | Value::Boolean(_, at) => (
            at,
            format!("The route's `auth` is {}", quoted(program.text(at))),
        ),
        _ => return,
    };
    code.cx.report(code.finding(
        "plugin/route-auth",
        at,
        format!("{cause}, so the host drops it."),
    ));
}

fn gateway_method<'t>(code: &Code<'_, 't>, call: &ApiCall<'t>) {
    let program = code.program;
    let scope = program.property(program.argument(&call.arguments, 2), "scope");
    if matches!(&scope, Value::Text(scope, _) if scope == "operator.admin") {
        return;
    }
    for (method, at) in program.argument(&call.arguments, 0).texts() {
        if let Some(prefix) = HOOKS
            .reserved_rpc_prefixes
            .iter()
            .find(|prefix| method.trim().starts_with(**prefix))
        {
            let message = format!(
                "{} is under the reserved prefix `{prefix}`, so the host forces its scope to `operator.admin`.",
                quoted(&method)
            );
            code.cx
                .report(code.finding("plugin/reserved-method", at, message));
        }
    }
}

fn cli<'t>(code: &Code<'_, 't>, call: &ApiCall<'t>) {
    let options = code.program.argument(&call.arguments, 1);
    let lacks = |key| code.program.property(options.clone(), key).is_absent();
    if lacks("commands") && lacks("descriptors") {
        let message = "`registerCli` names no `commands` or `descriptors`, so the host drops it.";
        code.cx
            .report(code.finding("plugin/cli-commands-missing", call.at, message));
    }
}

fn memory<'t>(code: &Code<'_, 't>, definitions: &[Definition<'t>], call: &ApiCall<'t>) {
    let kinds = code
        .plugin
        .field("kind")
        .map(|kind| kind.as_array().unwrap_or(std::slice::from_ref(kind)))
        .unwrap_or_default();
    // A `kind` on the entry replaces the manifest's.
    let may_set_kind = |definition: &Definition<'t>| {
        let kind = code.program.property(definition.owner.clone(), "kind");
        !kind.is_absent() || !matches!(definition.register, Value::Function(_))
    };
    if code.plugin.manifest.is_none()
        || kinds.iter().any(|kind| kind.as_str() == Some("memory"))
        || definitions.iter().any(may_set_kind)
    {
        return;
    }
    let (severity, effect) = match call.is_guarded {
        true => (Severity::Warning, "registers nothing"),
        false => (Severity::Error, "the host fails the plugin"),
    };
    let message = format!(
        "The plugin's `kind` is not `memory`, so `registerMemoryCapability` throws and {effect}."
    );
    let finding = code.finding("plugin/memory-kind-missing", call.at, message);
    code.cx.report(finding.severity(severity));
}

fn absent_method<'t>(code: &Code<'_, 't>, call: &ApiCall<'t>) {
    let successor = REMOVED_METHODS
        .iter()
        .find(|(removed, _)| *removed == call.method);
    let (cause, help) = match successor {
        Some((_, successor)) => ("has been removed", Some(format!("Use `api.{successor}`."))),
        // Code that tests for a method it does not know may be written for a later host.
        None if call.is_guarded => return,
        None => {
            let meant = nearest(&call.method["register".len()..], REGISTRARS.iter().copied());
            (
                "is not a method of the plugin API",
                meant.map(|meant| format!("Write `register{meant}`.")),
            )
        }
    };
    let (severity, effect) = match call.is_guarded {
        true => (Severity::Warning, "this registers nothing"),
        false => (
            Severity::Error,
            "this call throws and the host fails the plugin",
        ),
    };
    let message = format!("{} {cause}, so {effect}.", quoted(call.method));
    let mut finding = code
        .finding("plugin/removed-api", call.at, message)
        .severity(severity);
    finding.help = help;
    code.cx.report(finding);
}
