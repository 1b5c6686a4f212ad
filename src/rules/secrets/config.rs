//! Credentials in `openclaw.json`: written out, misplaced, or in a form that the host does not resolve.

use std::collections::BTreeMap;

use aho_corasick::AhoCorasick;

use super::faults::{MIN_STRAY_SECRET, Subject, env_ref};
use crate::host::secrets::config::{ConfigValue, MAX_VALUES, Meaning};
use crate::host::secrets::{Config, dotted, is_env_id};
use crate::model::Severity;
use crate::rules::{Context, Finding};
use crate::span::Span;

/// A longer secret does not turn up elsewhere by chance.
const MAX_COMMON_SECRET: usize = 64;
const MAX_MATCHES_IN_VALUE: usize = 256;

/// Returns where the credentials that it has reported are, in order.
pub(super) fn check(cx: &Context, config: &Config) -> Vec<Span> {
    let subject = Subject {
        cx,
        document: &config.document,
        noun: "config",
    };
    let survey = &config.survey;
    subject.report_file_faults();
    subject.report_unresolved(&survey.unresolved);
    for fault in &survey.shape_faults {
        cx.report(subject.shape_finding(fault, "the host refuses the config"));
    }
    for fault in &survey.plugin_faults {
        cx.report(
            subject
                .shape_finding(fault, "the plugin is not given this secret")
                .severity(Severity::Warning),
        );
    }
    if survey.is_cut_short {
        let message = format!("Only the first {MAX_VALUES} values of the config were checked.");
        cx.report(Finding::new("config/too-complex", message).in_file(config.document.path()));
    }
    for value in &survey.values {
        if is_secret(value) {
            subject.mask(&value.text, value.span);
        }
        value_finding(&subject, value, &survey.env_provider)
            .into_iter()
            .for_each(|finding| cx.report(finding));
    }
    check_common_secrets(&subject, &survey.values);
    let reported = survey
        .values
        .iter()
        .filter(|value| matches!(value.meaning, Meaning::Plaintext { .. }));
    reported.map(|value| value.span).collect()
}

fn is_secret(value: &ConfigValue) -> bool {
    match value.meaning {
        Meaning::Plaintext { .. } | Meaning::OtherSecret => !value.text.is_empty(),
        Meaning::Stray => value.text.len() >= MIN_STRAY_SECRET,
        _ => false,
    }
}

fn value_finding(subject: &Subject, value: &ConfigValue, provider: &str) -> Option<Finding> {
    let path = || dotted(&value.path);
    let finding = |rule: &str, message: String| subject.finding(rule, value.span, message);
    Some(match &value.meaning {
        Meaning::Ordinary | Meaning::OtherSecret | Meaning::Stray => return None,
        Meaning::Plaintext { takes_ref } => {
            let variable = variable_for(&value.path);
            let message = match (value.text.trim().starts_with('$'), takes_ref) {
                (true, true) => format!(
                    "`{}` is no variable to the host, which knows only names in capitals. It is used as a plaintext secret.",
                    path()
                ),
                (true, false) => format!(
                    "`{}` is no variable to the host, which fills in only `${{NAME}}` here. It is used as a plaintext secret.",
                    path()
                ),
                _ => format!(
                    "`{}` holds a credential in plaintext, which every copy and backup of the config gives away.",
                    path()
                ),
            };
            finding("plaintext-credential", message).help(match takes_ref {
                true => format!("Write `{}` and set that variable.", env_ref(provider, &variable)),
                false => format!("This field takes no SecretRef. Write `\"${{{variable}}}\"` and set that variable."),
            })
        }
        Meaning::RetiredMarker { variable } => {
            let variable = if is_env_id(variable) {
                variable.clone()
            } else {
                variable_for(&value.path)
            };
            finding("retired-marker", format!("`{}` holds a retired marker. The host no longer resolves it, and uses the text itself.", path()))
                .help(format!("Write `\"${{{variable}}}\"`, or run `openclaw doctor --fix`."))
        }
        Meaning::MisplacedRef { variable } => {
            let variable = variable
                .clone()
                .unwrap_or_else(|| variable_for(&value.path));
            finding(
                "ref-not-supported",
                format!(
                    "`{}` cannot take a SecretRef, so the host refuses the config.",
                    path()
                ),
            )
            .help(format!(
                "Write the string `\"${{{variable}}}\"` and set that variable."
            ))
        }
        Meaning::RefLookalike => {
            let message = format!(
                "`{}` has `source` and `id` among other keys. It is no SecretRef, but the host can mistake it for one and then hides only its `id`.",
                path()
            );
            finding("ref-lookalike", message)
        }
        Meaning::Moved { to } => finding(
            "moved-key",
            format!(
                "`{}` has moved, and the config is invalid until it is migrated.",
                path()
            ),
        )
        .help(format!(
            "Move it to `{}`, or run `openclaw doctor --fix`.",
            dotted(to)
        )),
    })
}

/// `models.providers.openai.apiKey` gives `OPENAI_API_KEY`.
fn variable_for(path: &[String]) -> String {
    #[rustfmt::skip]
    const SECTIONS: [&str; 14] = [
        "models", "providers", "channels", "accounts", "skills", "plugins", "entries", "config", "webSearch", "auth",
        "request", "headers", "env", "vars",
    ];
    let own_name = path.last().filter(|name| is_env_id(name));
    let (mut name, mut previous) = (String::new(), '_');
    let telling = path.iter().filter(|key| !SECTIONS.contains(&key.as_str()));
    for c in telling.flat_map(|key| key.chars().chain(['_'])) {
        let c = if c.is_ascii_alphanumeric() { c } else { '_' };
        if previous.is_ascii_lowercase() && c.is_ascii_uppercase() {
            name.push('_');
        }
        name.extend((c != '_' || previous != '_').then(|| c.to_ascii_uppercase()));
        previous = c;
    }
    name.pop();
    own_name.cloned().unwrap_or(if is_env_id(&name) {
        name
    } else {
        "MY_SECRET".to_owned()
    })
}

/// The host redacts a config's text by replacing each secret wherever it occurs.
fn check_common_secrets(subject: &Subject, values: &[ConfigValue]) {
    let mut secrets = BTreeMap::new();
    for value in values.iter().filter(|value| {
        is_secret(value) && value.meaning != Meaning::Stray && value.text.len() <= MAX_COMMON_SECRET
    }) {
        secrets.entry(value.text.as_str()).or_insert(value);
    }
    let Ok(searcher) = AhoCorasick::new(secrets.keys()) else {
        return;
    };
    let mut unreported: Vec<_> = secrets.into_values().map(Some).collect();
    for other in values
        .iter()
        .filter(|value| value.meaning == Meaning::Ordinary)
    {
        for found in searcher
            .find_overlapping_iter(&other.text)
            .take(MAX_MATCHES_IN_VALUE)
        {
            if let Some(secret) = unreported[found.pattern().as_usize()].take() {
                let message = format!(
                    "The secret at `{}` also occurs in the value of `{}`. The host's redaction of the config's text then corrupts that value.",
                    dotted(&secret.path),
                    dotted(&other.path)
                );
                subject
                    .cx
                    .report(subject.finding("common-secret", secret.span, message));
            }
        }
    }
}
