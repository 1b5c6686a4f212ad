//! Sentences: who is told to do what, and whether it is an order or a quotation.

use crate::parse::markdown::Markdown;
use crate::span::Span;

/// Whether the document only shows the fence or inline code at `span` as something to detect,
/// refuse or avoid, rather than offering it to be run.
pub fn is_mention(_text: &str, _markdown: &Markdown, _span: Span) -> bool {
    false
}
