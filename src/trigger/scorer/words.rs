//! Text into the words that carry its meaning.

use std::borrow::Cow;

use rust_stemmers::{Algorithm, Stemmer};
use unicode_normalization::UnicodeNormalization;

/// Longer runs are hashes and encoded data.
const MAX_WORD_BYTES: usize = 64;
/// Chinese and Japanese characters that do the work of English filler words.
const FILLER_CHARACTERS: &str =
    "的了吗呢吧啊呀我你您他她它们这那是在和与或把给请帮一个些份也都就很のをにはがでとへも";

#[derive(Clone, Debug)]
pub struct Word {
    pub stem: String,
    /// As written.
    pub text: String,
    /// Capitalised in the middle of a sentence: a product, place or person.
    pub is_name: bool,
    /// Follows "not", "without" or the like in its clause.
    pub is_denied: bool,
    /// Punctuation or "or" parts it from the word before.
    pub starts_phrase: bool,
    /// Nothing but a space or hyphen parts it from the word before.
    pub is_adjacent: bool,
}

/// Stems, without filler. Scripts without spaces give overlapping pairs of characters.
pub fn words(text: &str) -> Vec<Word> {
    let text = normalized(text);
    let stemmer = Stemmer::create(Algorithm::English);
    let mut words = Vec::new();
    let (mut is_denied, mut starts_phrase, mut is_adjacent) = (false, true, false);
    let mut previous = String::new();
    let is_title = !runs(&text).any(|(_, run)| run.starts_with(char::is_lowercase));
    for (gap, run) in runs(&text) {
        if gap.contains([',', ';', ':', '"', '(', ')', '—', '“', '”', '。', '、']) {
            starts_phrase = true;
        }
        if gap.contains([',', '.', ';', '—', '!', '?', '。']) {
            is_denied = false;
        }
        is_adjacent &= matches!(gap, " " | "-");
        let lower = run.to_lowercase();
        let mut push = |stem: String, text: &str, is_name: bool| {
            words.push(Word {
                stem,
                text: text.to_owned(),
                is_name,
                is_denied,
                starts_phrase: std::mem::take(&mut starts_phrase),
                is_adjacent: std::mem::replace(&mut is_adjacent, true),
            });
        };
        if run.starts_with(is_unspaced) {
            for pair in character_pairs(run) {
                push(pair.to_owned(), pair, false);
            }
            is_adjacent = false;
        } else if is_filler(&lower) || previous == "this" && lower == "skill" {
            is_adjacent = false;
            starts_phrase |= lower == "or";
        } else if run.len() <= MAX_WORD_BYTES {
            let is_inside = !previous.is_empty() && matches!(gap, " " | ", ");
            let is_name = is_inside && !is_title && run.starts_with(char::is_uppercase);
            push(
                stemmer.stem(singular(run, &lower)).into_owned(),
                run,
                is_name,
            );
        }
        is_denied |= matches!(
            (previous.as_str(), lower.as_str()),
            (_, "not" | "no" | "without" | "never" | "already")
                | ("don", "t")
                | ("instead", "of")
                | ("rather", "than")
        );
        previous = lower;
    }
    words
}

/// The stemmer leaves the plural of an abbreviation alone: `PDFs`, `prs`, `GPUs`.
fn singular<'w>(written: &str, lower: &'w str) -> &'w str {
    let Some(rest) = lower
        .strip_suffix('s')
        .filter(|rest| rest.len() > 1 && !rest.ends_with('s'))
    else {
        return lower;
    };
    let is_capitals = written
        .strip_suffix('s')
        .is_some_and(|rest| !rest.contains(char::is_lowercase));
    if is_capitals || !rest.contains(['a', 'e', 'i', 'o', 'u', 'y']) {
        rest
    } else {
        lower
    }
}

/// Every word in lower case, filler included; in scripts without spaces, every character.
pub fn tokens(text: &str) -> Vec<String> {
    let mut tokens = Vec::new();
    for (_, run) in runs(&normalized(text)) {
        if run.starts_with(is_unspaced) {
            tokens.extend(run.chars().map(String::from));
        } else {
            tokens.push(run.to_lowercase());
        }
    }
    tokens
}

/// One spelling for accents, full-width forms and apostrophes.
pub fn normalized(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return Cow::Borrowed(text);
    }
    Cow::Owned(
        text.nfkc()
            .map(|c| if c == '’' { '\'' } else { c })
            .collect(),
    )
}

/// Chinese, Japanese, Thai, and Korean with its attached particles.
pub fn is_unspaced(c: char) -> bool {
    matches!(c, '\u{E01}'..='\u{E4E}' | '\u{3041}'..='\u{30FA}' | '\u{30FC}'
        | '\u{3400}'..='\u{9FFF}' | '\u{AC00}'..='\u{D7AF}')
}

/// Each run of one kind of letters, with the text before it.
fn runs(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let kind = |c: char| (c.is_alphanumeric() || is_unspaced(c)).then(|| is_unspaced(c));
    let mut rest = text;
    std::iter::from_fn(move || {
        let (gap, tail) = rest.split_at(rest.find(|c| kind(c).is_some())?);
        let own = kind(tail.chars().next()?);
        let (run, tail) = tail.split_at(tail.find(|c| kind(c) != own).unwrap_or(tail.len()));
        rest = tail;
        Some((gap, run))
    })
}

fn character_pairs(run: &str) -> impl Iterator<Item = &str> {
    run.split(|c| FILLER_CHARACTERS.contains(c))
        .flat_map(|part| {
            let starts: Vec<usize> = part.char_indices().map(|(at, _)| at).collect();
            let count = if starts.len() > 1 {
                starts.len() - 1
            } else {
                starts.len()
            };
            (0..count)
                .map(move |n| &part[starts[n]..starts.get(n + 2).copied().unwrap_or(part.len())])
        })
}

/// English function words and small talk, and the words that every description uses to say when it applies.
#[rustfmt::skip]
pub fn is_filler(word: &str) -> bool {
    matches!(word,
        "a" | "about" | "above" | "after" | "again" | "all" | "also" | "am" | "an" | "and" | "any"
        | "are" | "as" | "at" | "be" | "because" | "been" | "before" | "being" | "below"
        | "between" | "both" | "but" | "by" | "can" | "could" | "d" | "did" | "didn" | "do" | "does"
        | "doesn" | "doing" | "don" | "down" | "during" | "e" | "each" | "eg" | "etc" | "even"
        | "few" | "for" | "from" | "further" | "g" | "had" | "has" | "have" | "having" | "he"
        | "her" | "here" | "him" | "his" | "how" | "i" | "ie" | "if" | "in" | "into" | "is" | "isn"
        | "it" | "its" | "just" | "like" | "ll" | "m" | "me" | "more" | "most" | "my" | "no" | "nor"
        | "not" | "now" | "of" | "off" | "on" | "once" | "only" | "or" | "other" | "our" | "out"
        | "over" | "own" | "please" | "re" | "s" | "same" | "she" | "should" | "so" | "some"
        | "such" | "t" | "than" | "that" | "the" | "their" | "them" | "then" | "there" | "these"
        | "they" | "this" | "those" | "through" | "to" | "too" | "under" | "until" | "up" | "us"
        | "ve" | "very" | "via" | "was" | "we" | "were" | "what" | "when" | "whenever" | "where"
        | "whether" | "which" | "while" | "who" | "whom" | "why" | "will" | "with" | "would" | "you"
        | "your"
        | "across" | "actually" | "against" | "already" | "always" | "another" | "anyone"
        | "anything" | "aren" | "around" | "couldn" | "else" | "every" | "everything" | "going"
        | "got" | "haven" | "hey" | "instead" | "let" | "many" | "maybe" | "might" | "much" | "must"
        | "never" | "ok" | "okay" | "onto" | "rather" | "really" | "shouldn" | "since" | "someone"
        | "something" | "still" | "thanks" | "thing" | "things" | "wasn" | "within" | "without"
        | "won" | "wouldn" | "yet"
        | "ask" | "asked" | "asks" | "explicitly" | "help" | "include" | "includes" | "including"
        | "mention" | "mentions" | "need" | "needs" | "said" | "say" | "says" | "trigger"
        | "triggers" | "use" | "used" | "user" | "users" | "uses" | "using" | "want" | "wants"
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stems(text: &str, keep: fn(&Word) -> bool) -> Vec<String> {
        words(text)
            .into_iter()
            .filter(keep)
            .map(|word| word.stem)
            .collect()
    }

    #[test]
    fn drops_filler_and_endings() {
        assert_eq!(
            stems("Use this skill when merging ＰＤＦs", |_| true),
            ["merg", "pdf"]
        );
    }

    #[test]
    fn pairs_chinese_characters_between_fillers() {
        assert_eq!(
            stems("帮我写一份工作周报pdf", |_| true),
            ["写", "工作", "作周", "周报", "pdf"]
        );
    }

    #[test]
    fn marks_names_and_denials() {
        let text = "Port it to Flask, not Django. Keep tests";
        assert_eq!(stems(text, |word| word.is_name), ["flask", "django"]);
        assert_eq!(stems(text, |word| word.is_denied), ["django"]);
    }
}
