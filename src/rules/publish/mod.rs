//! What the registry would refuse in a skill or plugin.

mod plugin;
mod plugin_files;
mod secrets;
mod skill;
mod skill_files;
mod skill_listing;

use super::Context;

pub(super) fn check(cx: &Context) {
    skill::check(cx);
    plugin::check(cx);
}
