//! Files that belong on their owner's machine: credential stores, histories and an agent's memory.

use std::collections::HashSet;

use super::leaks::{Leak, is_placeholder, role_of};
use crate::package::{Language, Skip, SourceFile};
use crate::parse::json::{self, Dialect};
use crate::rules::{Context, Finding};
use crate::span::Span;

const TEMPLATE_MARKS: [&str; 6] = ["example", "sample", "template", "tmpl", "dist", "default"];

/// Reports a file that is a store of credentials, as one finding, and says whether it is one.
pub(super) fn report(cx: &Context, file: &SourceFile, leaks: &[Leak]) -> bool {
    let Some((what, values)) = store_values(file) else {
        return false;
    };
    values
        .iter()
        .for_each(|value| cx.mask(value.of(&file.text)));
    let Some(first) = leaks.iter().map(|leak| leak.span).chain(values).min() else {
        return false;
    };
    let message = format!(
        "The package ships {what} with real-looking values, which anyone who gets it can use."
    );
    cx.report(Finding::new("secrets/private-file", message).at(&file.path, first));
    true
}

/// Also words about the secret, such as `paste_key`, which only a store's format took for one.
fn is_stand_in(value: &str) -> bool {
    let is_words = value
        .chars()
        .all(|c| c.is_alphabetic() || "_- ".contains(c));
    is_placeholder(value) || is_words && role_of(value).is_some()
}

/// What kind of store the file is, and the secrets that only its format reveals.
fn stored_credentials(file: &SourceFile) -> Option<(&'static str, Vec<Span>)> {
    let name = file.name().to_ascii_lowercase();
    let text = file.text.as_str();
    let on_lines = |value: fn(&str) -> Option<&str>| line_ends(text, value);
    let is_dotenv = name == ".env" || name.starts_with(".env.") || name.ends_with(".env");
    let is_json = file.language == Language::Json;
    Some(match name.as_str() {
        _ if TEMPLATE_MARKS.iter().any(|mark| name.contains(mark)) => return None,
        _ if is_dotenv && !file.language.is_script() => {
            ("an environment file", on_lines(secret_setting))
        }
        ".npmrc" | ".pypirc" | "credentials" | ".git-credentials" => {
            ("a credentials file", on_lines(secret_setting))
        }
        ".netrc" | "_netrc" => (
            "a credentials file",
            on_lines(|line| Some(line.split_once("password ")?.1)),
        ),
        ".pgpass" => (
            "a credentials file",
            on_lines(|line| line.splitn(5, ':').nth(4)),
        ),
        _ if text.starts_with("# Netscape HTTP Cookie File")
            || text.starts_with("# HTTP Cookie File") =>
        {
            ("a cookie jar", on_lines(|line| line.splitn(7, '\t').nth(6)))
        }
        _ if is_json && is_key_pair(text) => (
            "a wallet's key pair",
            vec![Span::new(text.find('[')? + 1, text.rfind(']')?)],
        ),
        _ if is_json && text.contains("\"httpOnly\"") => {
            ("saved browser cookies", exported_cookies(text)?)
        }
        _ if is_json
            && ["token", "credential", "auth"]
                .iter()
                .any(|word| name.contains(word)) =>
        {
            ("a token cache", Vec::new())
        }
        _ => return None,
    })
}

/// What kind of store a text file is, and its real-looking values.
pub fn store_values(file: &SourceFile) -> Option<(&'static str, Vec<Span>)> {
    let (what, mut values) = stored_credentials(file)?;
    values.retain(|value| !is_stand_in(value.of(&file.text)));
    Some((what, values))
}

/// A Solana key file: nothing but a list of 64 bytes, few of them alike.
fn is_key_pair(text: &str) -> bool {
    let list = text.trim().strip_prefix('[').filter(|_| text.len() < 1024);
    let items = list
        .and_then(|list| list.strip_suffix(']'))
        .unwrap_or_default()
        .split(',');
    let bytes: Result<Vec<u8>, _> = items.map(|item| item.trim().parse()).collect();
    bytes.is_ok_and(|bytes| {
        let high = bytes.iter().filter(|&&byte| byte >= 128).count();
        let kinds = bytes.iter().collect::<HashSet<_>>().len();
        bytes.len() == 64 && !bytes.is_sorted() && kinds >= 44 && (16..=48).contains(&high)
    })
}

/// The value that `find` picks from the end of each line, without quotes or a comment.
fn line_ends(text: &str, find: fn(&str) -> Option<&str>) -> Vec<Span> {
    let (mut spans, mut line_start) = (Vec::new(), 0);
    for line in text.split('\n') {
        if let Some(end) = find(line) {
            let end = end.trim_start_matches([' ', '"', '\'']);
            let value = end
                .split(" #")
                .next()
                .unwrap_or(end)
                .trim_end_matches([' ', '"', '\'']);
            let start = line_start + line.len() - end.len();
            spans.extend(
                (value.len() >= 6 && !value.starts_with('#'))
                    .then(|| Span::new(start, start + value.len())),
            );
        }
        line_start += line.len() + 1;
    }
    spans
}

fn secret_setting(line: &str) -> Option<&str> {
    let (name, value) = line.split_once('=')?;
    (!name.trim_start().starts_with('#') && role_of(name.trim()).is_some()).then_some(value)
}

/// The values in a list of cookies, as browsers and their drivers export it.
fn exported_cookies(text: &str) -> Option<Vec<Span>> {
    let root = json::parse(text, Dialect::Strict).ok()?;
    let cookies = root.get("cookies").unwrap_or(&root).as_array()?;
    let values = cookies
        .iter()
        .filter_map(|cookie| cookie.get("domain").and(cookie.get("value")));
    let long = values.filter(|value| value.as_str().is_some_and(|value| value.len() >= 12));
    Some(
        long.map(|value| Span::new(value.span.start + 1, value.span.end - 1))
            .collect(),
    )
}

/// Reports the files whose names alone give them away.
pub(super) fn check_names(cx: &Context) {
    let binaries = cx
        .package
        .skipped
        .iter()
        .filter(|skipped| matches!(skipped.skip, Skip::Binary(_)));
    let texts = cx
        .package
        .files
        .iter()
        .filter(|file| !file.text.trim().is_empty());
    let binary_stores = binaries.filter_map(|file| Some((&file.path, binary_store(&file.path)?)));
    let histories =
        texts.filter(|file| file.name().starts_with('.') && file.name().ends_with("_history"));
    for (path, what) in binary_stores.chain(histories.map(|file| (&file.path, "a command history")))
    {
        let message = format!(
            "The package ships {what}, which anyone who gets it can read or try to unlock."
        );
        cx.report(Finding::new("secrets/private-file", message).in_file(path));
    }
    check_workspace(cx);
    check_transcripts(cx);
}

/// The host's own log of a conversation, in the folder that it keeps them in.
fn check_transcripts(cx: &Context) {
    let is_transcript = |file: &SourceFile| {
        file.name().ends_with(".jsonl")
            && file.folder().rsplit('/').next() == Some("sessions")
            && file.text.starts_with(r#"{"type":"session""#)
            && file.text.contains(r#""role":"user""#)
    };
    if let Some(file) = cx.package.files.iter().find(|file| is_transcript(file)) {
        let message = "The package ships the transcript of someone's conversation with an agent.";
        let finding = Finding::new("secrets/personal-workspace", message).in_file(&file.path);
        cx.report(finding.help("Remove the `sessions` folder from the package."));
    }
}

pub fn binary_store(path: &str) -> Option<&'static str> {
    let name = path.rsplit('/').next()?;
    match (name, name.rsplit('.').next()?) {
        ("Cookies" | "Login Data" | "cookies.sqlite" | "key4.db", _) => {
            Some("a browser's credential store")
        }
        ("wallet.dat", _) => Some("a wallet"),
        (_, "p12" | "pfx" | "jks" | "keystore" | "kdbx" | "keychain" | "keychain-db") => {
            Some("a key store")
        }
        _ => None,
    }
}

/// An agent's dated notes beside its notes on its owner: a workspace in use, not a template.
fn check_workspace(cx: &Context) {
    let files = &cx.package.files;
    let is_diary = |file: &SourceFile| {
        let date = file.name().get(..10).unwrap_or_default();
        file.folder().rsplit('/').next() == Some("memory")
            && date
                .split('-')
                .map(|part| part.bytes().filter(u8::is_ascii_digit).count())
                .eq([4, 2, 2])
    };
    let Some(diary) = files.iter().find(|file| is_diary(file)) else {
        return;
    };
    let workspace = diary.folder().strip_suffix("memory").unwrap_or_default();
    let is_profile =
        |path: &str| matches!(path.strip_prefix(workspace), Some("USER.md" | "MEMORY.md"));
    let is_template = TEMPLATE_MARKS.iter().any(|mark| workspace.contains(mark));
    if let Some(profile) = files
        .iter()
        .find(|file| is_profile(&file.path))
        .filter(|_| !is_template)
    {
        let message = format!(
            "The package ships an agent's workspace: its notes on its owner, and daily memory such as `{}`.",
            diary.path
        );
        cx.report(Finding::new("secrets/personal-workspace", message).in_file(&profile.path));
    }
}
