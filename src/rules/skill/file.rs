//! The skill file itself: its name, kind, size and encoding.

use super::{Finding, Subject, code};
use crate::host::skill::{FILE_NAME, MAX_FILE_BYTES, Refusal};
use crate::model::{Edit, Severity};
use crate::package::{Encoding, SourceFile, is_skill_file};
use crate::source::EntryKind;
use crate::span::Span;

pub(super) fn check(subject: Subject) {
    let skill = subject.skill;
    for refusal in &skill.refusals {
        let finding = match refusal {
            Refusal::NoFile => Finding::new(
                "skill/file-missing",
                "There is no `SKILL.md` here, so the host does not see a skill.",
            ),
            Refusal::FileName => wrong_name(subject),
            Refusal::Unreadable => unreadable(subject),
            Refusal::HardLink => Finding::new(
                "skill/file-unreadable",
                "The skill file has more than one hard link, and the host refuses such a file.",
            ),
            Refusal::TooLarge => Finding::new(
                "skill/file-too-large",
                format!(
                    "The skill file is {} bytes, and the host refuses one over {MAX_FILE_BYTES}.",
                    skill.file.as_ref().map_or(0, |file| file.size)
                ),
            ),
            Refusal::Encoding => Finding::new(
                "skill/encoding",
                format!(
                    "The skill file is {}. The host reads it as UTF-8, finds no valid frontmatter and refuses the skill.",
                    skill.file.as_ref().map_or("", |file| file.encoding.name())
                ),
            ),
            Refusal::Frontmatter | Refusal::NoDescription => continue,
        };
        subject.refuse(finding.in_file(&skill.path));
    }
    if let Some(file) = &skill.file
        && !skill.refusals.contains(&Refusal::Encoding)
    {
        garbled(subject, file);
    }
}

fn wrong_name(subject: Subject) -> Finding {
    let path = &subject.skill.path;
    let name = path.rsplit('/').next().unwrap_or_default();
    let message = format!(
        "The file is named {}, but the host looks for `SKILL.md`. {} it passes over the skill and logs nothing.",
        code(name),
        if is_skill_file(name) {
            "On a case-sensitive file system"
        } else {
            "So"
        },
    );
    let finding = Finding::new("skill/file-name", message);
    let rename = vec![Edit::Rename {
        from: path.clone(),
        to: format!("{}{FILE_NAME}", &path[..path.len() - name.len()]),
    }];
    if is_skill_file(name) {
        finding.safe_fix(rename)
    } else {
        finding.unsafe_fix(rename)
    }
}

fn unreadable(subject: Subject) -> Finding {
    let cause = match subject.cx.package.entry_kind(&subject.skill.path) {
        Some(EntryKind::Link) => "is a link that leads to no file inside the skill's folder",
        Some(EntryKind::Folder) => "is a folder",
        Some(EntryKind::Special) => "is not a regular file",
        _ => "cannot be opened",
    };
    let message = format!("The skill file {cause}, so the host refuses the skill.");
    Finding::new("skill/file-unreadable", message)
}

fn garbled(subject: Subject, file: &SourceFile) {
    let first = match file.encoding {
        Encoding::DamagedUtf8 => file.text.find(char::REPLACEMENT_CHARACTER),
        Encoding::Legacy(_) => file.text.find(|c: char| !c.is_ascii()),
        _ => None,
    };
    let Some(at) = first else { return };
    let message = format!(
        "The skill file is {}. The host reads it as UTF-8, so the agent gets garbled text.",
        file.encoding.name()
    );
    let span = Span::new(at, file.text.ceil_char_boundary(at + 1));
    let finding = subject.finding("skill/encoding", span, message);
    subject.report(
        finding
            .severity(Severity::Warning)
            .label("the first such character"),
    );
}
