//! Runs every family of rules over one package.

mod archive;
mod batch;
mod bulk;
mod code;
mod context;
mod files;
mod finding;
pub mod matcher;
mod plugin;
mod prose;
mod publish;
mod quality;
mod secrets;
mod skill;
mod supply;
mod trigger;

pub use batch::{Batch, Sibling};
pub use context::Context;
pub use finding::{Finding, Location};
pub use secrets::{sensitive_spans, unquotable_spans};

const FAMILIES: [fn(&Context); 13] = [
    files::check,
    archive::check,
    skill::check,
    plugin::check,
    secrets::check,
    bulk::check,
    supply::check,
    matcher::check,
    code::check,
    prose::check,
    quality::check,
    trigger::check,
    publish::check,
];

pub fn check(cx: &Context) {
    for family in FAMILIES {
        family(cx);
    }
}
