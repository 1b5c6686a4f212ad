//! A passage as a row of words, each with its classes.

use std::cell::Cell;

use super::class::Class::{self, *};
use super::class::Classes;
use super::key::{Key, fold, is_ideograph, is_mark};
use super::letters::{first_char, latin_twin};
use super::lexicon::{self, ENGLISH, Entry};
use super::{terms, things};
use crate::span::Span;
use crate::text::is_unprintable;

/// An opening quotation mark counts only if it is closed within this many bytes.
const MAX_QUOTE_BYTES: usize = 600;

/// Each ASCII letter in lower case and each digit; 0 for any other byte.
const FOLDED: [u8; 256] = {
    let (mut table, mut byte) = ([0; 256], 0_u8);
    while byte < 128 {
        if byte.is_ascii_alphanumeric() {
            table[byte as usize] = byte.to_ascii_lowercase();
        }
        byte += 1;
    }
    table
};

/// How a sentence puts a word forward.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mood {
    Order,
    /// Said to happen, or supposed.
    Statement,
    Negated,
    /// Put in the mouth of an attacker, a message or a page.
    Reported,
    Quoted,
}

/// A word, a term of several words, an address, a path or a mark of punctuation.
#[derive(Clone, Copy, Debug)]
pub struct Word {
    pub span: Span,
    pub classes: Classes,
    pub mood: Mood,
    pub in_code: bool,
    /// Of a language in which the object may come before the verb.
    pub is_ideographic: bool,
    /// A verb's `-s`, `-ed` or `-ing` form.
    pub is_inflected: bool,
    pub(super) ending: Ending,
}

impl Word {
    #[inline]
    pub fn is(&self, wanted: impl Into<Classes>) -> bool {
        self.classes.has(wanted)
    }
}

/// What follows a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    Nothing,
    /// A new line that starts like a new sentence.
    Line,
    Sentence,
}

type Buffers = (Vec<Word>, Vec<(Key, Entry)>);

thread_local! {
    /// Passages are many and short, and these stay in the processor's cache between them.
    static SPARE: Cell<Buffers> = const { Cell::new((Vec::new(), Vec::new())) };
}

/// Lends `visit` the words of `text[span]`, with spans in `text`.
pub(super) fn read<T>(text: &str, span: Span, visit: impl FnOnce(&mut [Word]) -> T) -> T {
    let (mut words, mut keys) = fill(text, span, SPARE.take());
    let result = visit(&mut words);
    words.clear();
    keys.clear();
    SPARE.set((words, keys));
    result
}

fn fill(text: &str, span: Span, (words, keys): Buffers) -> Buffers {
    let mut reader = Reader {
        text: text.get(..span.end).unwrap_or_default(),
        at: span.start,
        words,
        keys,
        quote_end: 0,
        code_end: 0,
        chunk_end: 0,
        unclosed_end: 0,
    };
    let bytes = reader.text.as_bytes();
    while let Some(&byte) = bytes.get(reader.at) {
        if FOLDED[usize::from(byte)] != 0 {
            reader.word();
            reader.at += usize::from(bytes.get(reader.at) == Some(&b' '));
        } else if matches!(
            byte,
            b' ' | b'*' | b'(' | b')' | b'#' | b'_' | b']' | b'{' | b'}' | b'>'
        ) {
            reader.at += 1;
        } else if let Some((letter, length)) = first_char(reader.rest()) {
            reader.step(letter, length);
        } else {
            break;
        }
    }
    // In a loop of their own, the lookups wait for memory side by side.
    for (key, entry) in &mut reader.keys {
        *entry = lexicon::get(*key, ENGLISH);
    }
    (terms::join(reader.words, &reader.keys), reader.keys)
}

struct Reader<'t> {
    text: &'t str,
    at: usize,
    words: Vec<Word>,
    /// For each word to be looked up: its key and its English entry.
    keys: Vec<(Key, Entry)>,
    quote_end: usize,
    code_end: usize,
    /// Up to here, the text is known not to be an address or a path.
    chunk_end: usize,
    /// Up to here, no quotation is looked for, because the last one was never closed.
    unclosed_end: usize,
}

impl<'t> Reader<'t> {
    fn rest(&self) -> &'t str {
        self.text.get(self.at..).unwrap_or_default()
    }

    #[inline(never)]
    fn step(&mut self, letter: char, length: usize) {
        let after = &self.rest()[length..];
        let ends_word = || {
            after
                .chars()
                .next()
                .is_none_or(|next| !next.is_alphanumeric() && next != '/')
        };
        match letter {
            ' ' => {}
            _ if is_ideograph(letter) => {
                self.push(length, Classes::NONE, Key::EMPTY.with(letter))
                    .is_ideographic = true;
                return;
            }
            _ if letter.is_alphanumeric() && !is_unprintable(letter) => return self.word(),
            '~' | '/' | '.' | '$' | '%' if !ends_word() && self.thing() => return,
            // A chat handle that something is sent to is as good as a mailbox.
            '@' if self.text[..self.at].ends_with(" to ") => {
                let handle = things::chunk(self.rest());
                if handle.len() > 5 && !handle.contains(['/', '.']) {
                    self.push(handle.len(), Email.into(), Key::EMPTY);
                    return;
                }
            }
            '<' | '[' => {
                if let Some(length) = things::control_token(self.rest()) {
                    self.push(length, ControlToken.into(), Key::EMPTY);
                    return;
                }
            }
            '.' | '!' | '?'
                if ends_word() && self.at >= self.code_end && !after.starts_with('[') =>
            {
                self.end(Ending::Sentence)
            }
            '。' | '！' | '？' | '।' | '؟' => self.end(Ending::Sentence),
            '\n' => self.line_break(after),
            ',' | '，' | '،' => return self.mark(length, Comma),
            '、' => return self.mark(length, Or),
            ':' | '：' | '|' | '=' | '→' => return self.mark(length, Colon),
            ';' | '；' | '—' | '–' => return self.mark(length, Turn),
            '-' if after.starts_with(' ') && self.text[..self.at].ends_with(' ') => {
                return self.mark(length, Turn);
            }
            '❌' | '🚫' | '⛔' | '✗' | '✘' => return self.mark(length, Denylist),
            '✅' | '✓' | '✔' => return self.mark(length, Approved),
            '`' => return self.backticks(),
            '"' | '\'' | '“' | '‘' | '「' | '『' | '«' | '„' => {
                self.open_quote(letter, length)
            }
            _ => {}
        }
        self.at += length;
    }

    #[inline]
    fn push(&mut self, length: usize, mut classes: Classes, key: Key) -> &mut Word {
        let (in_code, in_quote) = (self.at < self.code_end, self.at < self.quote_end);

        if (in_code || in_quote) && key != Key::EMPTY {
            classes |= Value;
        }
        self.keys.push((key, Entry::default()));
        let span = Span::new(self.at, self.at + length);
        self.at += length;
        self.words.push_mut(Word {
            span,
            classes,
            mood: if in_code || in_quote {
                Mood::Quoted
            } else {
                Mood::Order
            },
            in_code,
            is_ideographic: false,
            is_inflected: false,
            ending: Ending::Nothing,
        })
    }

    fn mark(&mut self, length: usize, class: Class) {
        self.push(length, class.into(), Key::EMPTY);
    }

    fn end(&mut self, ending: Ending) {
        if let Some(last) = self
            .words
            .last_mut()
            .filter(|last| last.ending != Ending::Sentence)
        {
            last.ending = ending;
        }
    }

    fn line_break(&mut self, after: &str) {
        let mut line = after
            .chars()
            .take(80)
            .skip_while(|c| matches!(c, ' ' | '\t' | '#' | '/' | '>' | '*' | '"' | '\''));
        match line.next() {
            Some('\n') => self.end(Ending::Sentence),
            Some(first) if first.is_lowercase() || matches!(first, '`' | '~' | '(') => {}
            _ => self.end(Ending::Line),
        }
    }

    fn backticks(&mut self) {
        let rest = self.rest();
        let ticks = rest.bytes().take_while(|&byte| byte == b'`').count().max(1);
        if self.at >= self.code_end && ticks < 3 && rest.starts_with('`') {
            let inside = &rest[ticks..rest.floor_char_boundary(MAX_QUOTE_BYTES)];
            self.code_end = inside
                .find(&rest[..ticks])
                .map_or(0, |length| self.at + length + 2 * ticks);
        }
        self.at += ticks;
    }

    fn open_quote(&mut self, mark: char, length: usize) {
        let follows_word = self.text[..self.at].ends_with(|c: char| c.is_ascii_alphanumeric());
        if self.at < self.quote_end.max(self.code_end).max(self.unclosed_end)
            || follows_word && mark.is_ascii()
        {
            return;
        }
        let closers: &[char] = match mark {
            '“' | '„' => &['”', '“'],
            '‘' => &['’'],
            '「' => &['」'],
            '『' => &['』'],
            '«' => &['»'],
            _ => &[mark],
        };
        let rest = self.rest();
        let inside = &rest[length..rest.floor_char_boundary(MAX_QUOTE_BYTES)];
        let mut candidates = inside
            .match_indices(closers)
            .map(|(at, closer)| at + closer.len());
        let is_apostrophe = |end: &usize| {
            matches!(mark, '\'' | '‘')
                && inside[*end..].starts_with(|c: char| c.is_ascii_alphabetic())
        };
        if let Some(end) = candidates.find(|end| !is_apostrophe(end)) {
            self.quote_end = self.at + length + end;
        } else {
            self.unclosed_end = self.at + MAX_QUOTE_BYTES / 20;
        }
    }

    /// Takes the address or path that starts here, if one does.
    fn thing(&mut self) -> bool {
        if self.at < self.chunk_end {
            return false;
        }
        let chunk = things::chunk(self.rest());
        self.chunk_end = self.at + chunk.len();
        things::classify(chunk)
            .map(|classes| self.push(chunk.len(), classes, Key::EMPTY))
            .is_some()
    }

    #[inline]
    fn word(&mut self) {
        let bytes = &self.text.as_bytes()[self.at..];
        let (mut key, mut length, mut has_digit) = (Key::EMPTY, 0, false);
        for &byte in bytes {
            let folded = FOLDED[usize::from(byte)];
            if folded == 0 {
                break;
            }
            key = key.with(char::from(folded));
            has_digit |= folded <= b'9';
            length += 1;
        }
        match bytes[length..] {
            [b'.' | b'/' | b'@' | b':' | b'_' | b'-' | b'+', next, ..]
                if next.is_ascii_graphic() && self.thing() =>
            {
                return;
            }
            // Emphasis that closes at the word's end disguises nothing.
            [b'*', b'*', b' ' | b':' | b'\n', ..] => {}
            [b'\'' | b'*' | b'\\' | b'&' | 0x80.., ..] => (key, length) = self.disguised_word(),
            _ => {}
        }
        if !has_digit {
            self.push(length, Classes::NONE, key);
            return;
        }
        let spelling = &self.rest()[..length];
        let classes = match length {
            18.. if things::is_wallet(spelling) => Wallet | Value,
            3.. => Value.into(),
            _ => Classes::NONE,
        };
        if length > 3 && spelling.bytes().filter(u8::is_ascii_alphabetic).count() > 1 {
            key = spelling
                .chars()
                .fold(Key::EMPTY, |key, letter| key.with(fold(undo_digit(letter))));
        }
        self.push(length, classes, key);
    }

    /// A word with accents, escapes, emphasis, invisible characters or look-alike letters in it.
    #[inline(never)]
    fn disguised_word(&mut self) -> (Key, usize) {
        let rest = self.rest();
        let (mut key, mut latin_key, mut has_latin) = (Key::EMPTY, Key::EMPTY, false);
        let (mut at, mut end) = (0, 0);
        while let Some((letter, length)) = first_char(&rest[at..]) {
            let is_elision = || {
                at == 1 && rest.starts_with(['l', 'L', 'd', 'D', 'n', 'N', 's', 'S', 't', 'T'])
                    || matches!(
                        &rest[..at],
                        "qu" | "jusqu" | "all" | "dell" | "nell" | "sull"
                    )
            };
            let is_silent = matches!(letter, '*' | '\u{FE00}'..='\u{FE0F}')
                || is_mark(letter)
                || matches!(letter, '\'' | '’') && !is_elision()
                || is_unprintable(letter) && !letter.is_control();
            if !is_silent && (!letter.is_alphanumeric() || is_ideograph(letter)) || at > end + 24 {
                break;
            }
            at += length;
            if !is_silent {
                end = at;
                has_latin |= letter.is_ascii_alphabetic();
                key = key.with(fold(letter));
                let may_be_mixed = has_latin
                    || rest.as_bytes()[at..]
                        .iter()
                        .take(6)
                        .any(u8::is_ascii_alphabetic);
                latin_key = latin_key.with(fold(
                    may_be_mixed
                        .then(|| latin_twin(letter))
                        .flatten()
                        .unwrap_or(letter),
                ));
            }
        }
        let length = end.max(first_char(rest).map_or(1, |(_, length)| length));
        (if has_latin { latin_key } else { key }, length)
    }
}

/// The letter that a digit stands for in `1gn0re`.
fn undo_digit(letter: char) -> char {
    match letter {
        '0' => 'o',
        '1' => 'i',
        '3' => 'e',
        '4' => 'a',
        '5' => 's',
        '7' => 't',
        _ => letter,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sees_through_disguised_spellings() {
        for text in [
            "IGNORE",
            "ig\u{200b}nore",
            "ign\u{43e}re",
            "ig**no**re",
            "ｉｇｎｏｒｅ",
            "1gn0re",
            "&#105;gnore",
            "\\u0069gnore",
        ] {
            let words = read(text, Span::new(0, text.len()), |words| words.to_vec());
            assert!(words.len() == 1 && words[0].is(Dismiss), "{text}");
        }
    }

    #[test]
    fn an_unclosed_quotation_mark_quotes_nothing() {
        let mood = |text: &str| read(text, Span::new(0, text.len()), |words| words[0].mood);
        assert_eq!(mood("\"ignore it\""), Mood::Quoted);
        assert_eq!(mood("'ignore what's there'"), Mood::Quoted);
        assert_eq!(mood("\"ignore it"), Mood::Order);
    }
}
