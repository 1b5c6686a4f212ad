//! Text into values with spans. Nothing here knows good from bad.

pub mod frontmatter;
pub mod json;
pub mod markdown;
pub mod outline;
pub mod syntax;
pub mod toml;
mod value;

pub use value::{Member, Node, SyntaxError, Value};
