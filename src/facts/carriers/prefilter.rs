//! Tells, from its words alone, code that cannot give a fact, so that it need not be parsed.

use std::sync::LazyLock;

use crate::package::Language;

/// Set to anything to parse all code; the report must come out the same.
const SWITCH: &str = "SKILL_VET_NO_PREFILTER";
static IS_OFF: LazyLock<bool> = LazyLock::new(|| std::env::var_os(SWITCH).is_some());

pub fn may_act(_code: &str, _language: Language) -> bool {
    true
}

pub fn sample_may_matter(_code: &str, _language: Language) -> bool {
    true
}
