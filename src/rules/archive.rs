//! Archive entries that escape or shadow each other, and archives that could not be read.

use super::{Context, Finding};
use crate::source::Flaw;
use crate::text::shorten;

const MAX_NAME_CHARS: usize = 120;

pub(super) fn check(cx: &Context) {
    for flawed in &cx.package.flaws {
        if let Some((rule, message)) = describe(&flawed.flaw) {
            let finding = Finding::new(rule, message).in_file(&flawed.path);
            cx.report(match flawed.flaw {
                Flaw::LfsPointer | Flaw::Reencoded => {
                    finding.help("Clone the repository, and vet the folder.")
                }
                _ => finding,
            });
        }
    }
}

fn describe(flaw: &Flaw) -> Option<(&'static str, String)> {
    let short = |name: &str| shorten(name, MAX_NAME_CHARS).into_owned();
    Some(match flaw {
        Flaw::Escapes { name } => (
            "archive/escaping-entry",
            format!(
                "The entry `{}` can be written outside the folder that the archive is unpacked into.",
                short(name)
            ),
        ),
        Flaw::LinkEscapes { target } => (
            "archive/escaping-link",
            format!(
                "This link to `{}` leads out of the package, so whatever reads or writes it reaches your own files.",
                short(target)
            ),
        ),
        Flaw::Duplicate { copy } => (
            "archive/duplicate-name",
            format!(
                "Two entries have this name, and which one you get depends on the unpacker. The other was scanned beside it, as `{}`.",
                short(copy)
            ),
        ),
        Flaw::CaseClash { other } => (
            "archive/case-collision",
            format!(
                "This name differs from `{}` only in case or Unicode form, so on macOS or Windows one replaces the other.",
                short(other)
            ),
        ),
        Flaw::Locked { count, first } => {
            let (first, others) = (short(first), count - 1);
            let unread = match others {
                0 => format!("`{first}` was"),
                _ => format!("`{first}` and {others} more were"),
            };
            let message = format!("The archive is locked with a password, so {unread} not read.");
            ("archive/locked", message)
        }
        Flaw::Damaged(cause) => (
            "archive/unreadable",
            format!("The archive {cause}, so not all of it was read."),
        ),
        Flaw::OverLimit(cause) => (
            "archive/too-large",
            format!("The archive {cause}, so not all of it was read."),
        ),
        Flaw::LfsPointer => (
            "archive/unreadable",
            "This file is kept in Git LFS, so only its pointer was read.".to_owned(),
        ),
        Flaw::Reencoded => (
            "archive/unreadable",
            "The repository sets `working-tree-encoding`, so a checkout writes other text than was read.".to_owned(),
        ),
        Flaw::Submodule => return None,
    })
}
