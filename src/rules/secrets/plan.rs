//! What is wrong with a secrets plan, target by target.

use super::faults::Subject;
use crate::host::secrets::{PathError, Plan, PlanFault, Retarget, dotted, members};
use crate::model::{Edit, Severity};
use crate::package::Language;
use crate::parse::Node;
use crate::parse::frontmatter::javascript::quoted;
use crate::rules::{Context, Finding};
use crate::span::Span;
use crate::text::{nearest, shorten};

const REFUSES: &str = "the host refuses the plan";
#[rustfmt::skip]
const PLAN_KEYS: &[&str] = &[
    "version", "protocolVersion", "generatedAt", "generatedBy", "providerUpserts", "providerDeletes", "targets", "options",
];
const TARGET_KEYS: &[&str] = &[
    "type",
    "path",
    "pathSegments",
    "ref",
    "agentId",
    "providerId",
    "accountId",
    "authProfileProvider",
];
const OPTIONS: &[&str] = &[
    "scrubEnv",
    "scrubAuthProfilesForProviderTargets",
    "scrubLegacyAuthJson",
];

pub(super) fn check(cx: &Context, plan: &Plan) {
    let subject = Subject {
        cx,
        document: &plan.document,
        noun: "plan",
    };
    subject.report_file_faults();
    subject.report_unresolved(&plan.unresolved);
    for fault in &plan.shape_faults {
        cx.report(subject.shape_finding(fault, REFUSES));
    }
    for (span, fault) in &plan.faults {
        cx.report(target_finding(&subject, *span, fault));
    }
    if let Some(span) = plan.first_exec {
        let message = "The plan uses an `exec` source, so the host refuses to write it without `--allow-exec`.";
        cx.report(subject.finding("needs-allow-exec", span, message));
    }
    if let Some(path) = &plan.config_fault {
        let place = if path.is_empty() {
            "its root".to_owned()
        } else {
            format!("`{}`", shorten(path, 200))
        };
        let message = format!(
            "The config is invalid at {place}, and the host applies no plan to an invalid config."
        );
        cx.report(Finding::new("plan/invalid-config", message).in_file(plan.document.path()));
    }
    if let Some(root) = &plan.document.root {
        check_ignored(&subject, root);
        let upserts = root.get("providerUpserts").map(members).unwrap_or_default();
        upserts
            .iter()
            .for_each(|upsert| check_inline_code(&subject, &upsert.node));
    }
}

fn target_finding(subject: &Subject, span: Span, fault: &PlanFault) -> Finding {
    let refusal =
        |rule: &str, what: String| subject.finding(rule, span, format!("{what}, so {REFUSES}."));
    match fault {
        PlanFault::UnknownType { retarget: Some(to), .. } | PlanFault::PathDoesNotFit { retarget: Some(to), .. } if to.has_moved => {
            let path = dotted(&to.segments);
            refusal("moved-target", format!("This credential has moved to `{path}`"))
                .help(format!("Write the type `{}` and the path `{path}`.", to.name))
                .unsafe_fix(retarget_edits(subject.document.path(), to))
        }
        PlanFault::UnknownType { name, nearest, retarget } => {
            let finding = refusal("unknown-type", format!("`{}` is not a target type", shorten(name, 120)));
            match (retarget, nearest) {
                (Some(to), _) => finding.help(format!("The type for this path is `{}`.", to.name)).unsafe_fix(retarget_edits(subject.document.path(), to)),
                (None, Some(nearest)) => finding.help(format!("The nearest valid type is `{nearest}`.")),
                (None, None) => finding,
            }
        }
        PlanFault::Unsupported { path } => refusal("unknown-type", format!("`{path}` cannot take a SecretRef"))
            .help("Remove the target. Where the config holds this value, write `${NAME}` there and set that variable."),
        PlanFault::NeedsPlugin { name, plugin, is_documented } => {
            let condition = if *is_documented { "is installed" } else { "is installed and declares it" };
            let message = format!("A fresh host refuses the plan: it accepts `{name}` only once the `{plugin}` plugin {condition}.");
            let finding = subject.finding("needs-plugin", span, message);
            match subject.cx.settings.host.installed_plugins.contains(plugin) {
                true => finding.severity(Severity::Info).help("Your settings list the plugin as installed, so nothing needs to change."),
                false => finding,
            }
        }
        PlanFault::MalformedPath(error) => refusal("invalid-path", format!("The path {}", match error {
            PathError::EmptySegment => "has an empty segment",
            PathError::TrailingBackslash => "ends in a backslash that escapes nothing",
            PathError::UnclosedBracket => "has a `[` or a quote that is never closed",
            PathError::BadQuotedSegment => "has a blank or malformed quoted segment",
            PathError::TextAfterBracket => "has text after `]` with no `.` between",
        })),
        PlanFault::PrototypeSegment(segment) => refusal("invalid-path", format!("The segment `{segment}` could reach an object's prototype"))
            .help("Give the entry another name: `__proto__`, `prototype` and `constructor` are forbidden in any spelling of a path."),
        PlanFault::SegmentsDisagree { parsed } => refusal("invalid-path", "`pathSegments` does not agree with `path`".to_owned())
            .help(format!("Remove `pathSegments`, or write `{}`.", json_list(parsed))),
        PlanFault::PathDoesNotFit { name, pattern, has_extra_segments, retarget } => {
            let advice = match retarget {
                Some(to) => format!(" For the path as it stands, the type is `{}`.", to.name),
                None if *has_extra_segments && pattern.contains('*') => " A name with a dot in it goes in brackets, as in `[\"my.notes\"]`.".to_owned(),
                None => String::new(),
            };
            refusal("invalid-path", format!("The path does not fit the type `{name}`")).help(format!("Write a path of the form `{pattern}`.{advice}"))
        }
        PlanFault::IdMismatch { key, wanted: Some(wanted) } => refusal("id-mismatch", format!("`{key}` is not the string `{wanted}` that the path has"))
            .help(format!("Write `{}`, or remove `{key}`.", quoted(wanted))),
        PlanFault::IdMismatch { key, wanted: None } => refusal("id-mismatch", format!("This type takes no `{key}`, even one that its path holds"))
            .help(format!("Remove `{key}`.")),
        PlanFault::NoAuthProfileProvider => {
            let message = "The target has no `authProfileProvider`, so applying the plan fails unless this profile already exists.";
            subject.finding("auth-profile-provider", span, message)
        }
        PlanFault::PluginBlocked { plugin, setting } => {
            let message = format!("The config's `{setting}` keeps the `{plugin}` plugin from running, so applying the plan fails.");
            subject.finding("plugin-disabled", span, message)
        }
    }
}

fn json_list(segments: &[String]) -> String {
    format!(
        "[{}]",
        segments
            .iter()
            .map(|segment| quoted(segment))
            .collect::<Vec<_>>()
            .join(", ")
    )
}

fn retarget_edits(file: &str, to: &Retarget) -> Vec<Edit> {
    let values = [
        ("type", quoted(to.name)),
        ("path", quoted(&dotted(&to.segments))),
        ("pathSegments", json_list(&to.segments)),
    ];
    let changed = values.into_iter().take(if to.has_moved { 3 } else { 1 });
    changed
        .filter_map(|(key, text)| {
            Some(Edit::Replace {
                file: file.to_owned(),
                span: to.written.get(key)?.span,
                text,
            })
        })
        .collect()
}

/// The host ignores unknown keys, so only the ones that are probably slips are reported.
fn check_ignored(subject: &Subject, root: &Node) {
    let targets = root
        .get("targets")
        .and_then(Node::as_array)
        .unwrap_or_default();
    let options = root.get("options");
    let objects = targets
        .iter()
        .map(|target| (target, TARGET_KEYS))
        .chain([(root, PLAN_KEYS)])
        .chain(options.map(|options| (options, OPTIONS)));
    for (object, known) in objects {
        for member in members(object)
            .into_iter()
            .filter(|member| !known.contains(&&*member.key))
        {
            if member.key == "value" || super::leaks::role_of(&member.key).is_some() {
                subject.mask_stray(&member.node);
            }
            let is_required = |key: &str| {
                matches!(
                    key,
                    "version" | "protocolVersion" | "targets" | "type" | "path" | "ref"
                )
            };
            let meant = nearest(&member.key, known.iter().copied())
                .filter(|key| !is_required(key) && object.get(key).is_none());
            if let Some(meant) = meant {
                let message = format!("The host ignores the unknown key `{}`.", member.key);
                subject.cx.report(
                    subject
                        .finding("ignored-key", member.key_span, message)
                        .help(format!("Did you mean `{meant}`?")),
                );
            }
        }
    }
    if let Some(member) = options
        .and_then(|options| options.member("scrubLegacyAuthJson"))
        .filter(|member| member.node.as_bool() == Some(true))
    {
        let finding = subject.finding(
            "ignored-key",
            member.key_span,
            "`scrubLegacyAuthJson` no longer has any effect.",
        );
        subject
            .cx
            .report(finding.severity(Severity::Info).help("Remove it."));
    }
}

/// A provider that is a shell or an interpreter runs whatever the plan's author put in `args`.
fn check_inline_code(subject: &Subject, provider: &Node) {
    let command = provider.get("command").and_then(Node::as_str);
    let arguments = provider
        .get("args")
        .and_then(Node::as_array)
        .unwrap_or_default();
    let words: Vec<&str> = command
        .into_iter()
        .chain(arguments.iter().filter_map(Node::as_str))
        .collect();
    let is_interpreter = |word: &&str| {
        let name = word
            .rsplit(['/', '\\'])
            .next()
            .unwrap_or(word)
            .trim_end_matches(".exe");
        Language::named(name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.'))
            .is_some_and(Language::is_script)
    };
    let is_code_flag = |word: &str| {
        [
            "-c",
            "-lc",
            "-ec",
            "-e",
            "--eval",
            "-p",
            "/c",
            "-command",
            "-encodedcommand",
        ]
        .contains(&&*word.to_lowercase())
    };
    let code = arguments
        .windows(2)
        .find(|pair| pair[0].as_str().is_some_and(is_code_flag));
    if let Some([_, code]) = code.filter(|_| words.iter().take(2).any(is_interpreter)) {
        let message = "Once the plan is applied, the host runs this code whenever it resolves the provider's secrets.";
        subject
            .cx
            .report(subject.finding("inline-code", code.span, message));
    }
}
