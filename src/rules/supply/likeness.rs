//! How much one name looks like another.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::text::is_unprintable;

/// No registry allows a longer name.
const MAX_CHARS: usize = 214;
const SEPARATORS: [char; 6] = ['-', '_', '.', ' ', '/', '@'];

pub(super) struct Name {
    /// In lower case.
    pub text: String,
    /// Without separators.
    letters: String,
    /// The same, with each look-alike character replaced by the one that it imitates.
    skeleton: String,
}

/// From the most to the least telling.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    /// Reads the same, through look-alike characters.
    Disguised,
    /// Differs only in separators.
    Repunctuated,
    /// One slip of the fingers away.
    Typo,
    /// One edit away, of a kind that also makes other words: a plural, another first letter.
    Variant,
    /// One edit away, in a version number or in a name too short to tell.
    Relative,
    TwoEdits,
}

impl Name {
    pub fn all(texts: &[String]) -> Vec<Self> {
        texts.iter().map(|text| Self::new(text)).collect()
    }

    pub fn new(text: &str) -> Self {
        let text = text
            .trim()
            .chars()
            .take(MAX_CHARS)
            .flat_map(char::to_lowercase)
            .collect::<String>();
        let letters = text.replace(SEPARATORS, "");
        let latin = match letters.is_ascii() {
            true => letters.clone(),
            false => unicode_security::skeleton(&letters.nfkc().collect::<String>())
                .collect::<String>()
                .to_lowercase(),
        };
        let visible = latin
            .chars()
            .filter(|&c| !is_combining_mark(c) && !is_unprintable(c) && !SEPARATORS.contains(&c));
        let folded = visible.map(|c| match c {
            '0' => 'o',
            '1' | 'i' | '|' => 'l',
            c => c,
        });
        let skeleton = folded
            .collect::<String>()
            .replace("rn", "m")
            .replace("vv", "w");
        Self {
            text,
            letters,
            skeleton,
        }
    }

    /// Nothing for the same name, or an unrelated one.
    pub fn likeness(&self, target: &Self) -> Option<Likeness> {
        if self.letters == target.letters {
            return (self.text != target.text).then_some(Likeness::Repunctuated);
        }
        if self.skeleton == target.skeleton {
            return Some(Likeness::Disguised);
        }
        let (ours, theirs) = (self.letters.as_bytes(), target.letters.as_bytes());
        // Two edits can bring in or take away at most four kinds of letter.
        let kinds = |letters: &[u8]| {
            letters
                .iter()
                .fold(0u64, |kinds, letter| kinds | 1 << (letter % 64))
        };
        if ours.len().abs_diff(theirs.len()) > 2 || (kinds(ours) ^ kinds(theirs)).count_ones() > 4 {
            return None;
        }
        match strsim::osa_distance(&self.letters, &target.letters) {
            1 => Some(one_edit(ours, theirs)),
            2 => Some(Likeness::TwoEdits),
            _ => None,
        }
    }

    pub fn len(&self) -> usize {
        self.letters.len()
    }
}

/// What the one edit between two names most likely is.
fn one_edit(name: &[u8], target: &[u8]) -> Likeness {
    let same = name.iter().zip(target).take_while(|(a, b)| a == b).count();
    let (ours, theirs) = (name.get(same), target.get(same));
    let is_swap =
        name.len() == target.len() && name.get(same + 1) == theirs && ours == target.get(same + 1);
    let (longer, extra) = if name.len() > target.len() {
        (name, ours)
    } else {
        (target, theirs)
    };
    let is_doubling = name.len() != target.len() && same > 0 && extra == longer.get(same - 1);
    let is_at_end = same + 1 == longer.len();
    let is_numbered = is_at_end && ours.into_iter().chain(theirs).all(u8::is_ascii_digit);
    let is_inflected = match (ours, theirs) {
        (Some(b's' | b'r' | b'd' | b'y' | b'x'), None) | (None, Some(b's')) => true,
        (Some(b's'), Some(b'z')) | (Some(b'z'), Some(b's')) => name.len() == target.len(),
        _ => false,
    };
    // Most short words are one letter from another word.
    let is_short = name.len().min(target.len()) < 5;
    if (is_swap || is_doubling) && name.len().min(target.len()) >= 4 {
        Likeness::Typo
    } else if is_short || is_numbered || same == 0 && target.len() < 6 {
        Likeness::Relative
    } else if is_inflected || same == 0 {
        Likeness::Variant
    } else {
        Likeness::Typo
    }
}

#[cfg(test)]
mod tests {
    use super::Likeness::*;
    use super::*;

    #[test]
    fn tells_traps_from_relatives() {
        for (name, target, expected) in [
            ("GitHub", "github", None),
            ("g\u{456}thub", "github", Some(Disguised)),
            ("ｇｉｔ\u{200B}ｈｕｂ", "github", Some(Disguised)),
            ("surnmarize", "summarize", Some(Disguised)),
            ("n0tion", "notion", Some(Disguised)),
            ("node_fetch", "node-fetch", Some(Repunctuated)),
            ("gihtub", "github", Some(Typo)),
            ("weatherr", "weather", Some(Typo)),
            ("wether", "weather", Some(Typo)),
            ("tmxu", "tmux", Some(Typo)),
            ("summarizer", "summarize", Some(Variant)),
            ("summarise", "summarize", Some(Variant)),
            ("motion", "notion", Some(Variant)),
            ("canva", "canvas", Some(Variant)),
            ("expres", "express", Some(Typo)),
            ("weather2", "weather", Some(Relative)),
            ("gig", "gog", Some(Relative)),
            ("gitlab", "github", Some(TwoEdits)),
            ("github-issues", "github", None),
        ] {
            assert_eq!(
                Name::new(name).likeness(&Name::new(target)),
                expected,
                "{name}"
            );
        }
    }
}
