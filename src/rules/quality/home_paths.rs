//! Paths into one person's home folder.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use memchr::memmem::Finder;

use super::{is_aside, line_before, weight};
use crate::package::{SourceFile, is_skill_file};
use crate::rules::plugin::quoted;
use crate::rules::{Context, Finding};
use crate::span::Span;

const MAX_REPEATS_SHOWN: usize = 3;
const MAX_NAME_BYTES: usize = 32;

/// Names that stand for the reader, and folders that are no person's.
#[rustfmt::skip]
const NOBODY: [&str; 29] = [
    "me", "you", "name", "foo", "bar", "x", "xxx", "abc", "test", "demo", "dev", "developer",
    "someone", "alice", "bob", "jane", "john", "johndoe", "jdoe", "shared", "public", "default",
    "guest", "documents", "desktop", "downloads", "linuxbrew", "runner", "site",
];
/// Accounts that images and cloud machines come with: such a path may be right for its purpose.
#[rustfmt::skip]
const STOCK_ACCOUNTS: [&str; 15] = [
    "ubuntu", "debian", "admin", "administrator", "node", "app", "pi", "vagrant", "vscode",
    "jovyan", "deploy", "git", "claude", "agent", "sandbox",
];

struct Sighting<'f> {
    file: &'f SourceFile,
    span: Span,
    /// The agent or an interpreter would try to use it.
    is_used: bool,
}

pub(super) fn check(cx: &Context, files: &[&SourceFile]) {
    static PARENTS: LazyLock<[Finder; 3]> =
        LazyLock::new(|| ["/Users/", "/home/", "\\Users\\"].map(Finder::new));
    let mut by_account: BTreeMap<&str, Vec<Sighting>> = BTreeMap::new();
    for file in files {
        for parent in PARENTS.iter() {
            for at in parent.find_iter(file.text.as_bytes()) {
                let Some((account, span)) = home(&file.text, at, parent.needle().len()) else {
                    continue;
                };
                let is_used = is_used(file, span);
                let sighting = Sighting {
                    file,
                    span,
                    is_used,
                };
                by_account.entry(account).or_default().push(sighting);
            }
        }
    }
    for (account, mut sightings) in by_account {
        sightings.sort_by_key(|sighting| !sighting.is_used);
        let first = &sightings[0];
        let is_stock = STOCK_ACCOUNTS.contains(&&*account.to_lowercase());
        let home = quoted(first.span.of(&first.file.text));
        let message = match is_stock {
            true => format!("{home} exists only on machines with that account."),
            false => format!(
                "{home} is one person's home folder: it gives their user name away, and exists on no other machine."
            ),
        };
        let mut finding = Finding::new("quality/home-path", message)
            .at(&first.file.path, first.span)
            .severity(weight(first.is_used && !is_stock));
        for other in sightings.iter().skip(1).take(MAX_REPEATS_SHOWN) {
            finding = finding.related(&other.file.path, other.span, "the same folder again");
        }
        cx.report(finding);
    }
}

/// The account and the span of the home folder whose parent stands at `at`.
fn home(text: &str, at: usize, length: usize) -> Option<(&str, Span)> {
    let before = &text[..at];
    let drive = before.trim_end_matches('\\').strip_suffix(':');
    let drive = drive.and_then(|rest| rest.strip_suffix(|c: char| c.is_ascii_uppercase()));
    // Anything else before it makes it the middle of a path, a route or an address.
    let continues = |c: char| c.is_alphanumeric() || "./\\_~})]>*@".contains(c);
    let is_root = !before.ends_with(continues) || before.ends_with("file://");
    let is_windows = text[at..].starts_with('\\');
    let start = match drive {
        Some(rest) if !rest.ends_with(char::is_alphanumeric) => rest.len(),
        _ if is_root && !is_windows => at,
        _ => return None,
    };
    let rest = text[at + length..].trim_start_matches('\\');
    let mut letters = rest.char_indices().take(MAX_NAME_BYTES);
    let (end, next) = letters.find(|&(_, c)| !c.is_alphanumeric() && !"._-".contains(c))?;
    let account = &rest[..end];
    let lower = account.to_lowercase();
    let is_stand_in = NOBODY.contains(&&*lower)
        || ["user", "your", "example", "my"]
            .iter()
            .any(|word| lower.starts_with(word))
        || lower.ends_with("user")
        || !account.contains(|c: char| c.is_alphabetic() && !c.is_uppercase());
    let is_account = account.starts_with(char::is_alphabetic) && matches!(next, '/' | '\\');
    (is_account && !is_stand_in).then(|| (account, Span::new(start, text.len() - rest.len() + end)))
}

fn is_used(file: &SourceFile, span: Span) -> bool {
    if is_skill_file(file.name()) {
        return true;
    }
    let line = line_before(&file.text, span.start).trim_start();
    let is_comment =
        line.starts_with(['#', '*']) && !line.starts_with("#!") || line.starts_with("//");
    file.language.is_script() && !is_comment && !is_aside(&file.path)
}
