//! What a word is looked up by. The build script shares this file, to compile the vocabulary.

use unicode_normalization::char::decompose_compatible;

/// The bytes of one slot of the table: its key, then `known_in`, the number of its set of classes, and flags.
pub const SLOT_BYTES: usize = 16;
pub const FILTER_BYTES: usize = 128 * 1024;
/// Flag: listed as it stands, and not only as a verb's `-s`, `-ed` or `-ing` form.
pub const IS_BASE: u8 = 1;
/// Flag: a longer term starts with these words.
pub const CONTINUES: u8 = 2;

/// The hash of a folded word, or of several in a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key(pub u64);

impl Key {
    pub const EMPTY: Self = Self(0xcbf2_9ce4_8422_2325);

    #[inline]
    pub fn with(self, letter: char) -> Self {
        Self((self.0 ^ u64::from(letter)).wrapping_mul(0x0000_0100_0000_01b3))
    }

    #[inline]
    pub fn then(self, word: Self) -> Self {
        Self((self.0.rotate_left(23) ^ word.0).wrapping_mul(0x9e37_79b9_7f4a_7c15))
    }

    /// All languages share one table. English is number 0, and its keys stay as they are.
    #[inline]
    pub fn in_language(self, language: usize) -> Self {
        Self(self.0 ^ (language as u64).wrapping_mul(0xd6e8_feb8_6659_fd93))
    }

    /// Its bit in a filter that is small enough to stay in the cache, and answers most misses.
    #[inline]
    pub fn filter_bit(self) -> (usize, u8) {
        let bit = (self.0.wrapping_mul(0xd6e8_feb8_6659_fd93) >> 40) as usize % (FILTER_BYTES * 8);
        (bit / 8, 1 << (bit % 8))
    }

    /// Where the search starts in a table of `slots` slots.
    #[inline]
    pub fn slot(self, slots: usize) -> usize {
        let mixed = self.0.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        ((mixed * slots as u64) >> 32) as usize
    }
}

/// Scripts written without spaces, in which each character is looked up as a word.
#[inline]
pub fn is_ideograph(letter: char) -> bool {
    matches!(letter, '\u{3041}'..='\u{30FA}' | '\u{30FC}' | '\u{3400}'..='\u{9FFF}' | '\u{AC00}'..='\u{D7AF}')
}

/// Accents and vowel marks that stand as characters of their own, and that lookups pass over.
pub fn is_mark(letter: char) -> bool {
    matches!(letter, '\u{300}'..='\u{36F}' | '\u{64B}'..='\u{652}' | '\u{93C}' | '\u{94D}')
}

#[inline]
pub fn fold(letter: char) -> char {
    if letter.is_ascii() {
        return letter.to_ascii_lowercase();
    }
    let mut base = None;
    decompose_compatible(letter, |part| base = base.or(Some(part)));
    match base.unwrap_or(letter).to_lowercase().next() {
        Some('ı') => 'i',
        lower => lower.unwrap_or(letter),
    }
}
