//! Files and code that went unread.

use super::{Context, Finding};
use crate::model::Severity;
use crate::package::{IgnoreProblem, Skip, VETTRIGNORE};
use crate::text::shorten;

pub(super) fn check(cx: &Context) {
    for skipped in &cx.package.skipped {
        if let Some(finding) = of_skip(cx, &skipped.skip) {
            cx.report(finding.in_file(&skipped.path));
        }
    }
    for unread in &cx.facts.unread {
        let message = format!(
            "Not all the code in this file was analysed: {}.",
            unread.reason
        );
        cx.report(Finding::new("scan/analysis-limit", message).in_file(&unread.file));
    }
    cx.package
        .ignore_problems
        .iter()
        .map(of_ignore_problem)
        .for_each(|finding| cx.report(finding));
}

fn of_skip(cx: &Context, skip: &Skip) -> Option<Finding> {
    let limits = &cx.settings.limits;
    let (rule, message) = match skip {
        Skip::Binary(binary) if binary.can_run() => (
            "files/unreviewable",
            format!(
                "This file ({}) can run or hold code, and was not analysed.",
                binary.name()
            ),
        ),
        Skip::TooLarge { size } => (
            "files/too-large",
            format!(
                "This file has {size} bytes, and only the first {} were read.",
                limits.file_bytes
            ),
        ),
        Skip::PackageTooLarge => (
            "files/package-too-large",
            format!(
                "The package has over {} files or {} bytes, so this and later files were not read.",
                limits.package_files, limits.package_bytes
            ),
        ),
        Skip::TooMuchText => (
            "files/package-too-large",
            "The package holds too much text, so this file was not analysed.".to_owned(),
        ),
        Skip::LinkOutside { target } => (
            "files/link-outside",
            format!(
                "This link to `{}` leads out of the package, and was not followed.",
                shorten(target, 120)
            ),
        ),
        Skip::BrokenLink { target } => (
            "files/link-outside",
            format!(
                "This link to `{}` leads to nothing in the package, or in a circle.",
                shorten(target, 120)
            ),
        ),
        Skip::Special => (
            "files/unreadable",
            "This is a pipe, socket or device, and was not opened.".to_owned(),
        ),
        Skip::Beside => {
            let message = "The skill names this, but only the skill file was given and read.";
            return Some(Finding::new("files/unreadable", message).help("Vet the skill's folder."));
        }
        Skip::Unreadable(cause) => (
            "files/unreadable",
            format!("This could not be read: {cause}."),
        ),
        Skip::Binary(_) | Skip::Ignored | Skip::GitData | Skip::LinkInside | Skip::Listed(_) => {
            return None;
        }
    };
    Some(Finding::new(rule, message))
}

fn of_ignore_problem(problem: &IgnoreProblem) -> Finding {
    let finding = |message: String| Finding::new("files/ignore-problem", message);
    match problem {
        IgnoreProblem::Unreadable(cause) => finding(format!(
            "This file was set aside, so everything was scanned: {cause}."
        ))
        .in_file(VETTRIGNORE)
        .severity(Severity::Info),
        IgnoreProblem::Invalid { span, cause } => {
            finding(format!("This pattern was set aside: {cause}.")).at(VETTRIGNORE, *span)
        }
        IgnoreProblem::Excludes { span, what } => finding(format!(
            "This pattern would exclude {what}, so it was set aside."
        ))
        .at(VETTRIGNORE, *span),
    }
}
