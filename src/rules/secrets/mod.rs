//! Secrets that a package ships, and the host's own ways of keeping them: plans and `openclaw.json`.

mod config;
mod faults;
mod keys;
mod leaks;
mod plan;
mod private_files;
mod shipped;
mod strays;

pub use leaks::{Leak, sensitive_spans, unquotable_spans};

pub(super) use private_files::{binary_store, store_values};

use super::Context;
use crate::package::SourceFile;

pub(super) fn check(cx: &Context) {
    let mut reported = Vec::new();
    if let Some(plan) = &cx.host.plan {
        plan::check(cx, plan);
        keys::check_document(cx, &plan.document);
    }
    if let Some(config) = &cx.host.config {
        reported = config::check(cx, config);
        keys::check_document(cx, &config.document);
    }
    keys::check_metadata(cx);
    shipped::check(cx, &reported);
}

/// The real-looking secrets of a file, in order.
pub(super) fn find_secrets(file: &SourceFile) -> Vec<Leak> {
    leaks::find(&file.text)
}
