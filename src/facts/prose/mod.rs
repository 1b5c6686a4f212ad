//! Sentences: who is told to do what, and whether it is an order or a quotation.

mod class;
mod document;
pub mod hidden;
mod key;
mod letters;
mod lexicon;
mod literals;
mod mention;
mod mood;
mod sentence;
mod terms;
mod test_data;
mod things;
mod words;

pub use class::{Class, Classes};
pub use document::Prose;
pub use mention::is_mention;
pub use sentence::{Sentence, Voice};
pub use test_data::is_test_data;
pub use words::Mood;
