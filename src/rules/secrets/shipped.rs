//! Reports each secret that a package ships once, and has it masked everywhere.

use std::collections::HashMap;

use super::{find_secrets, private_files};
use crate::rules::{Context, Finding};
use crate::span::Span;

const MAX_REPEATS_SHOWN: usize = 5;

/// `reported`: the values of a config, in order, that already have a finding of their own.
pub(super) fn check(cx: &Context, reported: &[Span]) {
    let is_reported = |leak: Span| {
        let next = reported.partition_point(|value| value.end <= leak.start);
        reported.get(next).is_some_and(|value| value.overlaps(leak))
    };
    let mut findings: HashMap<&str, Finding> = HashMap::new();
    for file in &cx.package.files {
        let leaks = find_secrets(file);
        leaks
            .iter()
            .for_each(|leak| cx.mask(leak.span.of(&file.text)));
        if private_files::report(cx, file, &leaks) {
            continue;
        }
        for leak in leaks.into_iter().filter(|leak| !is_reported(leak.span)) {
            let value = leak.span.of(&file.text);
            let finding = match findings.remove(value) {
                Some(first) if first.related.len() >= MAX_REPEATS_SHOWN => first,
                Some(first) => first.related(&file.path, leak.span, "the same secret again"),
                None => {
                    let message = format!(
                        "This looks like {}, and anyone who gets the package can use it.",
                        leak.kind
                    );
                    Finding::new("secrets/hardcoded", message)
                        .at(&file.path, leak.span)
                        .confidence(leak.confidence)
                }
            };
            findings.insert(value, finding);
        }
    }
    // Findings are sorted by place later, so the map's order does not show.
    findings
        .into_values()
        .for_each(|finding| cx.report(finding));
    private_files::check_names(cx);
}
