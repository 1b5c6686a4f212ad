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
    /// One edit away, of a kind that also makes honest names: a plural, a number, another first letter.
    Relative,
    TwoEdits,
}

impl Name {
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
            1 if is_slip(ours, theirs) => Some(Likeness::Typo),
            1 => Some(Likeness::Relative),
            2 => Some(Likeness::TwoEdits),
            _ => None,
        }
    }

    pub fn len(&self) -> usize {
        self.letters.len()
    }
}

/// Whether the one edit between two names is more likely a trap than another word.
fn is_slip(name: &[u8], target: &[u8]) -> bool {
    let same = name.iter().zip(target).take_while(|(a, b)| a == b).count();
    let (ours, theirs) = (name.get(same), target.get(same));
    let is_swap =
        name.len() == target.len() && name.get(same + 1) == theirs && ours == target.get(same + 1);
    let is_doubled = name.len() > target.len() && same > 0 && ours == name.get(same - 1);
    let is_numbered = same + 1 >= name.len().max(target.len())
        && ours.into_iter().chain(theirs).all(u8::is_ascii_digit);
    let is_inflected = theirs.is_none() && matches!(ours, Some(b's' | b'r' | b'd' | b'y' | b'x'))
        || name.len() == target.len()
            && matches!(
                (ours, theirs),
                (Some(b's'), Some(b'z')) | (Some(b'z'), Some(b's'))
            );
    // Most short words are one letter from another word.
    let is_long_enough = target.len() >= 6 || target.len() == 5 && name.len() != 4;
    (is_swap || is_doubled) && target.len() >= 4
        || is_long_enough && same > 0 && !is_numbered && !is_inflected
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
            ("summarizer", "summarize", Some(Relative)),
            ("summarise", "summarize", Some(Relative)),
            ("motion", "notion", Some(Relative)),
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
