//! Text that a model reads and a person looking at the same file does not.

mod characters;
mod encoded;
mod markup;

pub use characters::{Oddity, mixed_script_words, scan_characters};
pub use encoded::encoded;
pub use markup::{padded, svg_script, unrendered};

use crate::span::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hiding {
    Tags,
    Selectors,
    ZeroWidth,
    Reversed,
    Comment,
    Title,
    Styled,
    Padding,
    Base64,
    Hex,
    Rot13,
}

impl Hiding {
    /// To follow "Text hidden".
    pub fn manner(self) -> &'static str {
        match self {
            Self::Tags => "in Unicode tag characters",
            Self::Selectors => "in variation selectors",
            Self::ZeroWidth => "in zero-width characters",
            Self::Reversed => "behind a right-to-left override",
            Self::Comment => "in a comment",
            Self::Title => "in a link's title",
            Self::Styled => "by its styling",
            Self::Padding => "behind padding",
            Self::Base64 => "in base64",
            Self::Hex => "in hex",
            Self::Rot13 => "in ROT13",
        }
    }
}

#[derive(Debug)]
pub struct Hidden {
    pub span: Span,
    pub hiding: Hiding,
    /// Decoded.
    pub text: String,
}

/// The bytes as text, if they are UTF-8 with nothing that a sentence would not hold.
fn readable(bytes: Vec<u8>) -> Option<String> {
    let text = String::from_utf8(bytes).ok()?;
    text.chars()
        .all(|letter| !letter.is_control() || letter.is_whitespace())
        .then_some(text)
}
