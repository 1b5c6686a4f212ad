//! Secrets that a package ships, and the host's own ways of keeping them: plans and `openclaw.json`.

mod leaks;
mod private_files;
mod shipped;

pub use leaks::{Leak, find as find_leaks, sensitive_spans};

use super::Context;
use crate::package::SourceFile;

pub(super) fn check(cx: &Context) {
    shipped::check(cx);
}

/// The real-looking secrets of a file, in order.
pub(super) fn find_secrets(file: &SourceFile) -> Vec<Leak> {
    find_leaks(&file.text)
}
