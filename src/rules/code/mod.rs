//! Rules over code that need more than a `match`.

mod minified;
mod policy;

use super::Context;

pub(super) fn check(cx: &Context) {
    minified::check(cx);
    policy::check(cx);
}
