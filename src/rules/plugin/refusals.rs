//! Words for each reason why the host will not load or install a plugin.

use super::edits::{replace, string};
use super::layout::UNREAD_MANIFESTS;
use super::{alternatives, quoted};
use crate::host::plugin::files::{self, Found};
use crate::host::plugin::{
    Expected, Fault, MANIFEST, PACKAGE_JSON, Plugin, Problem, RangeFlaw, Stops, Unusable,
    built_candidates,
};
use crate::model::{Edit, Severity};
use crate::parse::{Node, Value};
use crate::rules::{Context, Finding, Location};
use crate::span::Span;
use crate::text::{counted, nearest};

pub(super) fn check(cx: &Context, plugin: &Plugin) {
    let loads = plugin.outcome().loads;
    for fault in &plugin.faults {
        let mut finding = describe(cx, plugin, fault);
        finding.message += match fault.stops {
            Stops::Load => " The host will not load the plugin.",
            Stops::Install if loads => {
                " The plugin loads from a path, but the host will not install it."
            }
            Stops::Install => " The host will not install the plugin.",
            Stops::Entry => " The host skips this entry.",
        };
        if fault.stops == Stops::Entry {
            finding.severity = Some(Severity::Warning);
        }
        if finding.location.file == "." {
            finding.location = Location {
                file: fault.file.clone(),
                span: fault.span,
            };
        }
        cx.report(finding);
    }
}

fn describe(cx: &Context, plugin: &Plugin, fault: &Fault) -> Finding {
    let (file, span) = (fault.file.as_str(), fault.span.unwrap_or_default());
    match &fault.problem {
        Problem::NoManifest => no_manifest(cx),
        Problem::Unusable(why) => Finding::new(
            "plugin/unusable-file",
            format!("`{file}` {}.", unusable(*why)),
        ),
        Problem::Encoding(name) => Finding::new(
            "plugin/invalid-json",
            format!("`{file}` is saved as {name}, which does not parse as JSON."),
        )
        .help("Save the file as UTF-8 without a byte-order mark."),
        Problem::Syntax(cause) => {
            let dialect = if file == PACKAGE_JSON {
                "strict JSON"
            } else {
                "JSON or JSON5"
            };
            Finding::new(
                "plugin/invalid-json",
                format!(
                    "`{file}` is not {dialect}: {}.",
                    cause.trim_end_matches('.')
                ),
            )
        }
        Problem::Field {
            path,
            expected,
            found,
        } => field(plugin, fault, path, *expected, found.as_ref()),
        Problem::UnknownKey { path, key, known } => {
            let finding = Finding::new(
                "plugin/invalid-field",
                format!("`{path}` does not take {}.", quoted(key)),
            );
            finding.help(match nearest(key, known.iter().copied()) {
                Some(meant) => format!("Write `{meant}`."),
                None => format!("Remove it. A key here is {}.", alternatives(known)),
            })
        }
        Problem::Repeated { path, value } => Finding::new(
            "plugin/invalid-field",
            format!("`{path}` has {} twice.", quoted(value)),
        )
        .help("Keep one of them."),
        Problem::RuntimeCount { runtime, sources } => {
            let (runtime, sources) = (counted(*runtime, "path"), counted(*sources, "path"));
            let message = format!(
                "`openclaw.runtimeExtensions` has {runtime} and `openclaw.extensions` has {sources}."
            );
            Finding::new("plugin/invalid-field", message)
                .help("List one built file for each entry, in the same order.")
        }
        Problem::RuntimeSetupAlone => Finding::new(
            "plugin/invalid-field",
            "`openclaw.runtimeSetupEntry` has no `setupEntry` beside it.",
        )
        .help("Add `setupEntry` with the source of that file, or rename this key to `setupEntry`."),
        Problem::ReservedId(id) => Finding::new(
            "plugin/invalid-id",
            format!("The id {} is reserved for the host.", quoted(id)),
        )
        .help("Choose another id."),
        Problem::UnsafeId(id) => Finding::new(
            "plugin/invalid-id",
            format!("The id {} cannot name a folder.", quoted(id)),
        ),
        Problem::NoEntry => no_extensions(cx, plugin, None),
        Problem::Undeclared { fallback } => no_extensions(cx, plugin, Some(fallback)),
        Problem::EntryMissing { written } => {
            let message = match built_candidates(written).first() {
                Some(built) => format!(
                    "Neither {} nor built output such as {} exists.",
                    quoted(written),
                    quoted(built)
                ),
                None => format!("The entry {} does not exist.", quoted(written)),
            };
            suggest_entry(
                cx,
                Finding::new("plugin/invalid-entry", message),
                written,
                span,
            )
        }
        Problem::EntryUnusable { written, why } => {
            let message = format!("The entry {} {}.", quoted(written), unusable(*why));
            suggest_entry(
                cx,
                Finding::new("plugin/invalid-entry", message),
                written,
                span,
            )
        }
        Problem::SameStem { written, other } => {
            let message = format!(
                "The entries {} and {} get the same id, which comes from the file's name.",
                quoted(other),
                quoted(written)
            );
            Finding::new("plugin/invalid-entry", message)
                .help("Give each entry file a name of its own.")
        }
        Problem::NotBuilt { written } => {
            let built = built_candidates(written)
                .into_iter()
                .next()
                .unwrap_or_default();
            Finding::new(
                "plugin/not-built",
                format!(
                    "The TypeScript entry {} has no built output.",
                    quoted(written)
                ),
            )
            .help(format!(
                "Build it to {} and ship that file.",
                quoted(&built)
            ))
        }
        Problem::WorldWritable { path } => Finding::new(
            "plugin/unusable-file",
            format!("Anyone can write to {}.", subject(path)),
        )
        .help(format!("Run `chmod o-w` on {}.", subject(path))),
        Problem::ForeignOwner { path, owner } => {
            let message = format!(
                "User {owner}, who is neither you nor root, owns {}.",
                subject(path)
            );
            Finding::new("plugin/unusable-file", message)
                .help("Make the user who runs the host its owner, with `chown`.")
        }
        Problem::HostTooOld { floor, host } => Finding::new(
            "plugin/version-gate",
            format!("`minHostVersion` asks for OpenClaw {floor} or later, and the host is {host}."),
        ),
        Problem::ApiUnsatisfied { range, host, flaw } => api_range(range, host, *flaw, span),
    }
}

fn subject(path: &str) -> String {
    if path == "." {
        "the plugin's folder".to_owned()
    } else {
        quoted(path)
    }
}

pub(super) fn unusable(why: Unusable) -> String {
    match why {
        Unusable::Outside => "leads out of the plugin's folder".to_owned(),
        Unusable::NotAFile => "is not a regular file".to_owned(),
        Unusable::Link => "is a symlink, or lies behind one".to_owned(),
        Unusable::DeadEnd => "is not a path that can be followed".to_owned(),
        Unusable::HardLink => "is a hard link".to_owned(),
        Unusable::Unreadable => "cannot be read".to_owned(),
        Unusable::TooLarge { limit } => format!("is larger than {limit} bytes"),
    }
}

fn no_manifest(cx: &Context) -> Finding {
    let names = cx.package.list("").into_iter().map(|(name, _)| name);
    let mut near = names.filter(|name| {
        UNREAD_MANIFESTS.contains(&name.as_str()) || nearest(name, [MANIFEST]).is_some()
    });
    let Some(name) = near.find(|name| name != MANIFEST) else {
        return Finding::new(
            "plugin/manifest-missing",
            format!("There is no `{MANIFEST}`."),
        );
    };
    let message = format!(
        "There is no `{MANIFEST}`, and the host does not read {}.",
        quoted(&name)
    );
    let finding = Finding::new("plugin/manifest-missing", message);
    let finding = match cx.package.file(&name) {
        Some(file) => finding.at(&name, file.line_span(1)),
        None => finding.in_file(&name),
    };
    match name.to_lowercase().contains(".json") {
        true => finding
            .help(format!("Rename it to `{MANIFEST}`."))
            .safe_fix(vec![Edit::Rename {
                from: name,
                to: MANIFEST.to_owned(),
            }]),
        false => finding.help(format!(
            "Write its `id` and `configSchema` as JSON in `{MANIFEST}`."
        )),
    }
}

fn no_extensions(cx: &Context, plugin: &Plugin, fallback: Option<&String>) -> Finding {
    let root = plugin.package_json.as_ref().map(|document| &document.root);
    let lack = match root {
        Some(_) => "`package.json` has no `openclaw.extensions`",
        None => "There is no `package.json` with `openclaw.extensions`",
    };
    let main = root.and_then(|root| files::trimmed(root.get("main")?));
    let message = match (fallback, main) {
        (Some(_), _) => format!("{lack}."),
        (None, Some(_)) => format!("{lack}, `main` is never read, and there is no index file."),
        (None, None) => format!("{lack}, and no index file to fall back on."),
    };
    let finding = Finding::new("plugin/extensions-missing", message);
    let former = root
        .filter(|root| root.get("openclaw").is_none())
        .and_then(|root| {
            let mut members = ["clawdbot", "moltbot"]
                .into_iter()
                .filter_map(|key| root.member(key));
            members.find(|member| member.node.get("extensions").is_some())
        });
    if let Some(former) = former {
        let help = format!(
            "Rename `{}` to `openclaw`: the host reads no earlier name.",
            former.key
        );
        return finding.help(help).safe_fix(replace(
            PACKAGE_JSON,
            former.key_span,
            string("openclaw"),
        ));
    }
    let main = main.filter(|main| matches!(files::locate(cx.package, main), Found::File(_)));
    let Some(entry) = fallback.map(String::as_str).or(main) else {
        return finding;
    };
    let entry = string(&format!("./{}", entry.trim_start_matches("./")));
    let finding = finding.help(format!(
        "Put `\"openclaw\": {{ \"extensions\": [{entry}] }}` in `package.json`."
    ));
    let document = plugin.package_json.as_ref();
    match document.and_then(|it| {
        super::edits::add_value(it, &["openclaw", "extensions"], &format!("[{entry}]"))
    }) {
        Some(edits) => finding.unsafe_fix(edits),
        None => finding,
    }
}

/// Points to the file that a wrong entry path most likely means.
fn suggest_entry(cx: &Context, finding: Finding, written: &str, span: Span) -> Finding {
    let path = written.replace('\\', "/");
    let path = path.trim_end_matches('/');
    let stem = path.strip_suffix(".js").unwrap_or(path);
    let guesses = [path.to_owned(), stem.to_owned(), format!("{path}/index")].into_iter();
    let mut guesses = guesses.flat_map(|stem| {
        ["", ".js", ".ts", ".mjs", ".cjs"].map(|suffix| format!("{stem}{suffix}"))
    });
    let is_file = |guess: &String| matches!(files::locate(cx.package, guess), Found::File(_));
    match guesses.find(is_file).filter(|_| span != Span::default()) {
        Some(meant) => finding
            .help(format!(
                "Write {}: the host takes the path as it stands.",
                quoted(&meant)
            ))
            .unsafe_fix(replace(PACKAGE_JSON, span, string(&meant))),
        None => finding,
    }
}

fn api_range(range: &str, host: &str, flaw: Option<RangeFlaw>, span: Span) -> Finding {
    let shown = quoted(range);
    let finding = |cause: &str| {
        Finding::new(
            "plugin/version-gate",
            format!("`compat.pluginApi` is {shown}, {cause}."),
        )
    };
    let rewrite = |new: &str| replace(PACKAGE_JSON, span, string(new));
    match flaw {
        None => finding(&format!("which OpenClaw {host} does not satisfy")),
        Some(RangeFlaw::Alternatives) => finding("and no version satisfies a range with `||`")
            .help("Write one range, such as `>=2026.3.24`."),
        Some(RangeFlaw::NotARange) => finding("which is not a version range that the host reads")
            .help("Write a range such as `>=2026.3.24 <2027.0.0`, with no leading zeros."),
        Some(RangeFlaw::ExactVersion) => finding(&format!(
            "which only that very version satisfies, and the host is {host}"
        ))
        .help(format!("Write `>={range}` for that version or later."))
        .unsafe_fix(rewrite(&format!(">={range}"))),
        Some(RangeFlaw::SpaceAfterOperator) => {
            let joined = range
                .split_whitespace()
                .fold(String::new(), |joined, piece| {
                    let is_new = !joined.is_empty() && !joined.ends_with(['<', '>', '=', '^', '~']);
                    joined + if is_new { " " } else { "" } + piece
                });
            let finding =
                finding("and the host splits a range at each space, so no version satisfies it");
            match joined == range {
                true => finding.help("Put a version after each operator."),
                false => finding
                    .help(format!("Write {}.", quoted(&joined)))
                    .safe_fix(rewrite(&joined)),
            }
        }
    }
}

/// A value as a message names it.
pub(super) fn shown(node: &Node) -> String {
    match &node.value {
        Value::String(text) if text.trim().is_empty() => "blank".to_owned(),
        Value::String(text) => quoted(text),
        Value::Array(items) if items.is_empty() => "an empty list".to_owned(),
        Value::Array(items) => format!("a list of {}", items.len()),
        Value::Number(_) | Value::Bool(_) => format!("`{}`", node.to_json()),
        _ => node.type_name().to_owned(),
    }
}

fn field(
    plugin: &Plugin,
    fault: &Fault,
    path: &str,
    expected: Expected,
    found: Option<&Node>,
) -> Finding {
    let rule = match path {
        "id" => "plugin/invalid-id",
        _ if path.contains("minHostVersion") || path.starts_with("openclaw.compat") => {
            "plugin/version-gate"
        }
        _ => "plugin/invalid-field",
    };
    let name = quoted(if path.is_empty() { &fault.file } else { path });
    let wanted = wanted(expected);
    let Some(found) = found else {
        let finding =
            Finding::new(rule, format!("{name} is missing.")).help(format!("Add it, as {wanted}."));
        let manifest = plugin.manifest.as_ref().filter(|_| path == "configSchema");
        return match manifest.and_then(|it| super::edits::add_value(it, &[path], r#"{ "type": "object" }"#)) {
            Some(edits) => finding.help(r#"Add `"configSchema": { "type": "object" }`, with a property for each setting."#).unsafe_fix(edits),
            None => finding,
        };
    };
    let is_wrong_type = found.as_str().is_some()
        && matches!(
            expected,
            Expected::Object | Expected::List | Expected::ListOf { .. }
        );
    let value = if is_wrong_type {
        "a string".to_owned()
    } else {
        shown(found)
    };
    let brief = if matches!(expected, Expected::OneOf(names) if names.len() > 5) {
        "one of the host's names"
    } else {
        &wanted
    };
    let finding = Finding::new(rule, format!("{name} is {value}; it must be {brief}."));
    let rewrite = |new: String| replace(&fault.file, found.span, new);
    match (expected, files::trimmed(found)) {
        (Expected::OneOf(names), Some(text))
            if let Some(meant) = nearest(text, names.iter().copied()) =>
        {
            finding
                .help(format!("Write `{meant}`."))
                .unsafe_fix(rewrite(string(meant)))
        }
        (Expected::VersionFloor, Some(text))
            if let Ok(floor) =
                semver::Version::parse(text.trim_start_matches(['>', '=', 'v', ' ']))
                && !text.trim_start_matches(">=").starts_with('>') =>
        {
            finding
                .help(format!("Write `>={floor}`."))
                .safe_fix(rewrite(string(&format!(">={floor}"))))
        }
        (Expected::ListOf { .. }, Some(text))
            if matches!(
                path,
                "categories" | "openclaw.extensions" | "controlUi.styles"
            ) =>
        {
            let list = format!("[{}]", string(text));
            finding
                .help(format!("Write {}.", quoted(&list)))
                .safe_fix(rewrite(list))
        }
        _ if found.is_null() && !matches!(path, "" | "id" | "configSchema") => finding.help(
            format!("Write {wanted}. The host does not take `null` for an absent field."),
        ),
        _ => finding.help(format!("Write {wanted}.")),
    }
}

fn wanted(expected: Expected) -> String {
    match expected {
        Expected::Object => "an object".into(),
        Expected::List => "a list".into(),
        Expected::Text => "a string with some text".into(),
        Expected::ListOf {
            max: usize::MAX, ..
        } => "a list of at least one path".into(),
        Expected::ListOf { min: 0, max } => format!("a list of at most {max}"),
        Expected::ListOf { min, max } => format!("a list of {min} to {max}"),
        Expected::MapOf { max } => format!("an object with at most {max} keys"),
        Expected::OneOf(names) => alternatives(names),
        Expected::NoneOf(names) => {
            format!("a name other than the built-in {}", alternatives(names))
        }
        Expected::Line { max } => format!("one line of at most {max} printable characters"),
        Expected::Integer { min, max } => format!("a whole number from {min} to {max}"),
        Expected::RelativePath => {
            "a relative path with forward slashes, no scheme, and no empty, `.` or `..` part".into()
        }
        Expected::FileInside { suffix } => format!(
            "the relative path of a `{suffix}` file in the plugin, in letters, digits, `.`, `_` and `-`"
        ),
        Expected::CapabilityId => {
            "lower-case letters, digits, `.`, `_` and `-`, starting with a letter or digit".into()
        }
        Expected::LocalId { max } => format!(
            "1 to {max} lower-case letters, digits, `_` and `-`, starting with a letter or digit"
        ),
        Expected::ThemeOwner => {
            "letters, digits, `.`, `_` and `-`, and not `user`, in a plugin with themes".into()
        }
        Expected::UiEntry => {
            "a `.js` or `.mjs` file in a folder below `dist`, such as `dist/ui/main.js`".into()
        }
        Expected::UiStyle => "a `.css` file under the folder of `controlUi.entry`".into(),
        Expected::VersionFloor => "`>=` and a full version, such as `>=2026.3.22`".into(),
    }
}
