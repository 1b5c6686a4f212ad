//! Files that could not be read as text.

use super::{Context, Finding};
use crate::package::Skip;

pub(super) fn check(cx: &Context) {
    for skipped in &cx.package.skipped {
        if matches!(skipped.skip, Skip::Binary(binary) if binary.can_run()) {
            cx.report(
                Finding::new(
                    "files/unreviewable",
                    "This file can run, and was not analysed.",
                )
                .in_file(&skipped.path),
            );
        }
    }
}
