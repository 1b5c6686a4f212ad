//! Secrets in the files that would upload, whatever the check's own ignore files say.

use crate::package::Binary;
use crate::rules::secrets::find_secrets;
use crate::rules::{Context, Finding};

pub(super) fn check(cx: &Context, uploads: &[String]) {
    let mut room = cx.settings.limits.package_bytes;
    for path in uploads {
        let Some(file) = cx.package.file(path) else {
            continue;
        };
        if Binary::detect(path, file.bytes()).is_none() {
            for leak in find_secrets(&file) {
                cx.mask(leak.span.of(&file.text));
                let message = format!(
                    "This file would upload, and publish {} to everyone.",
                    leak.kind
                );
                cx.report(
                    Finding::new("publish/secret", message)
                        .at(path, leak.span)
                        .confidence(leak.confidence),
                );
            }
        }
        // An upload this large is refused for its size.
        let Some(left) = room.checked_sub(file.size) else {
            return;
        };
        room = left;
    }
}
