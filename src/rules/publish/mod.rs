//! What the registry would refuse in a skill or plugin.

mod plugin;
mod plugin_files;
mod secrets;

use super::Context;

pub(super) fn check(cx: &Context) {
    plugin::check(cx);
}
