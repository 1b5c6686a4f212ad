//! Secrets in the files that would upload, whatever the check's own ignore files say.

use crate::model::Severity;
use crate::package::{Binary, SourceFile};
use crate::rules::secrets::{binary_store, find_secrets, store_values};
use crate::rules::{Context, Finding};

pub(super) fn check(cx: &Context, uploads: &[String]) {
    let mut room = cx.settings.limits.package_bytes;
    for path in uploads {
        let Some(file) = cx.package.file(path) else {
            continue;
        };
        if Binary::detect(path, file.bytes()).is_none() {
            text_file(cx, &file);
        } else if let Some(what) = binary_store(path) {
            // It cannot be opened here, and may hold only public certificates.
            cx.report(exposed(what).in_file(path).severity(Severity::Warning));
        }
        // An upload this large is refused for its size.
        let Some(left) = room.checked_sub(file.size) else {
            return;
        };
        room = left;
    }
}

fn text_file(cx: &Context, file: &SourceFile) {
    let leaks = find_secrets(file);
    for leak in &leaks {
        cx.mask(leak.span.of(&file.text));
        cx.report(
            exposed(leak.kind)
                .at(&file.path, leak.span)
                .confidence(leak.confidence),
        );
    }
    // A cookie or a plain password is a secret only by the file that it stands in.
    let Some((what, values)) = store_values(file) else {
        return;
    };
    values
        .iter()
        .for_each(|value| cx.mask(value.of(&file.text)));
    if let Some(&first) = values.first().filter(|_| leaks.is_empty()) {
        cx.report(exposed(what).at(&file.path, first));
    }
}

fn exposed(what: &str) -> Finding {
    let message = format!("This file would upload, and publish {what} to everyone.");
    Finding::new("publish/secret", message)
}
