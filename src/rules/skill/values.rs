//! Top-level values that the host lacks, or reads otherwise than they were meant.

use super::delimiters::opening_paragraph;
use super::edit::Change;
use super::{Finding, Subject, code, keys, quoting_advice};
use crate::host::skill::flag;
use crate::model::Severity;
use crate::parse::Value;
use crate::parse::frontmatter::javascript::quoted;
use crate::parse::frontmatter::{Field, Reader, lines};
use crate::span::Span;
use crate::text::is_unprintable;

pub(super) fn check(subject: Subject) {
    let frontmatter = &subject.skill.frontmatter;
    if subject.skill.description.is_empty() {
        missing_description(subject);
    }
    for field in ["name", "description"]
        .iter()
        .filter_map(|key| frontmatter.field(key))
    {
        if !field.text.is_empty() && !misread(subject, field) {
            cut_by_comment(subject, field);
        }
    }
    for (key, default) in [
        ("user-invocable", true),
        ("disable-model-invocation", false),
    ] {
        if let Some(field) = frontmatter
            .field(key)
            .filter(|field| flag(&field.text).is_none())
        {
            let message = format!(
                "{} is not a boolean, so the host takes `{key}` to be `{default}`.",
                code(&field.text)
            );
            subject.report(subject.finding("skill/invalid-flag", field.span, message));
        }
    }
    command_dispatch(subject);
}

fn missing_description(subject: Subject) {
    const RULE: &str = "skill/description-missing";
    let (text, frontmatter) = (subject.text(), &subject.skill.frontmatter);
    let members = frontmatter
        .root
        .as_ref()
        .and_then(|root| root.as_object())
        .unwrap_or_default();
    if let Some(blank) = members.iter().find(|member| member.key == "description") {
        let message = "`description` is blank, so the host refuses the skill.";
        return subject.refuse(subject.finding(RULE, blank.key_span, message));
    }
    let is_meant = |key: &str| {
        let is_soiled = key.contains("description") && key.contains(is_unprintable);
        is_soiled || keys::meant(key, keys::TOP_LEVEL) == Some("description")
    };
    if let Some(member) = members.iter().find(|member| is_meant(&member.key)) {
        let message = format!(
            "The host does not know the key {}, so it finds no `description` and refuses the skill.",
            code(&member.key)
        );
        let finding = subject
            .finding(RULE, member.key_span, message)
            .help("Write `description`.");
        return subject.refuse(subject.fixed(
            finding,
            Change::key(text, member, "description"),
            true,
        ));
    }
    let message = "The frontmatter has no `description`, so the host refuses the skill.";
    let finding = subject.finding(RULE, lines::around(text, 0), message);
    let summary = frontmatter.text("summary").map(str::to_owned);
    let change = summary.or_else(|| opening_paragraph(subject)).map(|draft| {
        let closer = lines::around(text, frontmatter.body_start - 1);
        Change::insert(closer.start, format!("description: {}\n", quoted(&draft)))
    });
    let change = change.filter(|change| change.result(subject.skill).loads());
    subject.refuse(subject.fixed(finding, change, false));
}

/// `change` holds the text that was meant, not yet quoted.
fn with_quotes(subject: Subject, finding: Finding, field: &Field, change: Change, is_plain: bool) {
    let change = Change::new(change.span, quoted(&change.text));
    let finding = finding.help(quoting_advice(&field.key, &change.text));
    let change = Some(change).filter(|change| change.result(subject.skill).loads());
    // A new name changes what users call.
    subject.report(subject.fixed(finding, change, is_plain && field.key != "name"));
}

/// Reports text that YAML took for a null, a number, a collection, a tag or an anchor.
fn misread(subject: Subject, field: &Field) -> bool {
    let text = subject.text();
    let Some(node) = subject.skill.frontmatter.node(&field.key) else {
        return false;
    };
    let written = lines::trimmed(text, Span::new(field.key_span.end + 1, field.span.end));
    let has_properties =
        written.of(text).starts_with(['!', '&']) && !written.of(text).starts_with("!!");
    let is_anchor_used = || {
        let name = written
            .of(text)
            .strip_prefix('&')
            .and_then(|rest| rest.split_whitespace().next());
        name.is_some_and(|name| {
            subject
                .skill
                .frontmatter
                .block
                .of(text)
                .contains(&format!("*{name}"))
        })
    };
    let (reading, can_quote) = match node.value {
        Value::Null if !field.text.starts_with('#') => ("YAML's null", false),
        Value::Null => ("a comment", false),
        Value::Array(_) | Value::Object(_) if field.reader == Reader::Lines => return false,
        Value::Array(_) | Value::Object(_) => (node.type_name(), true),
        Value::Number(_) if field.text != written.of(text) => ("a number", true),
        _ if has_properties && !is_anchor_used() => ("a YAML tag or anchor and then text", true),
        _ => return false,
    };
    let message = format!(
        "This reads as {reading}, so the host's `{}` is {}.",
        field.key,
        code(&field.text)
    );
    let finding = subject.finding("skill/value-misread", written, message);
    if can_quote && !written.of(text).contains('\n') {
        let meant = Change::new(written, written.of(text));
        with_quotes(subject, finding, field, meant, node.as_str().is_none());
    } else {
        subject.report(finding);
    }
    true
}

fn cut_by_comment(subject: Subject, field: &Field) {
    let text = subject.text();
    let rest = lines::trimmed(
        text,
        Span::new(field.span.end, lines::around(text, field.span.end).end),
    );
    let is_plain = !field.span.of(text).starts_with(['"', '\'', '|', '>', '*']);
    let Some(comment) = rest.of(text).strip_prefix('#').filter(|_| is_plain) else {
        return;
    };
    // `#general` and `#1` are words; `# note` may well be the comment that it looks like.
    let is_word = comment.starts_with(|c: char| !c.is_whitespace());
    if !is_word && field.key == "name" {
        return;
    }
    let message = format!(
        "A space and `#` start a YAML comment, so the host cuts `{}` short and loses {}.",
        field.key,
        code(rest.of(text))
    );
    let mut finding = subject
        .finding("skill/value-cut", rest, message)
        .label("lost");
    if !is_word && field.text.ends_with(['.', '!', '?']) {
        finding = finding.severity(Severity::Info);
    }
    let whole = field.text.clone() + &text[field.span.end..rest.end];
    let meant = Change::new(Span::new(field.span.start, rest.end), whole);
    with_quotes(subject, finding, field, meant, is_word);
}

fn command_dispatch(subject: Subject) {
    let frontmatter = &subject.skill.frontmatter;
    let field = |key: &str| {
        let found = frontmatter
            .field(key)
            .or_else(|| frontmatter.field(&key.replace('-', "_")));
        found.filter(|field| !field.text.is_empty())
    };
    let report = |field: &Field, message: String, help: &str| {
        let span = Span::new(field.key_span.start, field.span.end);
        subject.report(
            subject
                .finding("skill/command-dispatch", span, message)
                .help(help),
        );
    };
    let through_model = "so the slash command goes to the model instead of a tool";
    match (field("command-dispatch"), field("command-tool")) {
        (Some(dispatch), _) if !dispatch.text.eq_ignore_ascii_case("tool") => report(
            dispatch,
            format!(
                "The host knows no dispatch {}, {through_model}.",
                code(&dispatch.text)
            ),
            "Write `command-dispatch: tool`, or remove the key.",
        ),
        (Some(dispatch), None) => report(
            dispatch,
            format!("`command-dispatch` has no `command-tool`, {through_model}."),
            "Add `command-tool` with the name of the tool to call.",
        ),
        (None, Some(tool)) => report(
            tool,
            format!("`command-tool` has no `command-dispatch`, {through_model}."),
            "Add `command-dispatch: tool`.",
        ),
        _ => {}
    }
    if let Some(mode) =
        field("command-arg-mode").filter(|mode| !mode.text.eq_ignore_ascii_case("raw"))
    {
        report(
            mode,
            format!(
                "The host knows no argument mode {} and passes arguments raw.",
                code(&mode.text)
            ),
            "Write `command-arg-mode: raw`, or remove the key.",
        );
    }
}
