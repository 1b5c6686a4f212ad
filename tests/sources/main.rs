//! Everything that can be vetted before it is installed.

#[path = "../common/mod.rs"]
mod common;

mod archives;
mod packing;
