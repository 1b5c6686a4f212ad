//! Secrets plans, `openclaw.json` and shipped secrets.

use super::Context;

pub(super) fn check(_cx: &Context) {}
