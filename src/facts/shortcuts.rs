//! The switch that turns every shortcut off, to show that none changes a report.

use std::sync::LazyLock;

static ARE_ON: LazyLock<bool> =
    LazyLock::new(|| std::env::var_os("SKILL_VET_NO_PREFILTER").is_none());

/// When false, all code is parsed, and by tree-sitter.
pub fn are_on() -> bool {
    *ARE_ON
}
