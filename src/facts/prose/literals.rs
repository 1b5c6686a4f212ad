//! The comments and strings of code and data, found without a grammar: a wrong guess costs one line.

use super::sentence::Voice;
use crate::package::Language;
use crate::span::Span;

/// The bytes at which a comment, a string or an escape can start.
const OPENERS: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0_u8);
    while byte < 128 {
        table[byte as usize] = matches!(
            byte,
            b'"' | b'\'' | b'`' | b'#' | b'/' | b'<' | b'>' | b'\\'
        );
        byte += 1;
    }
    table
};

/// Calls `each` with every passage of `text[span]` that could hold a sentence.
pub(super) fn passages(
    text: &str,
    span: Span,
    language: Language,
    each: &mut dyn FnMut(Span, Voice),
) {
    if matches!(language, Language::Yaml) {
        return yaml(text, span, Voice::Literal, each);
    }
    let mut scanner = Scanner {
        text: text.get(..span.end).unwrap_or_default(),
        language,
        pending: None,
        each,
    };
    let mut at = span.start;
    let is_opener = |byte: &u8| OPENERS[usize::from(*byte)];
    while let Some(skipped) = scanner
        .text
        .as_bytes()
        .get(at..)
        .and_then(|rest| rest.iter().position(is_opener))
    {
        at = scanner.step(at + skipped);
    }
    scanner.flush();
}

/// Each value and comment of YAML, with the lines that continue it.
pub(super) fn yaml(text: &str, span: Span, voice: Voice, each: &mut dyn FnMut(Span, Voice)) {
    let mut emit = |value: Span| match value.of(text).trim_start().as_bytes().first() {
        Some(b'"' | b'\'' | b'{' | b'[')
            if value
                .of(text)
                .trim_end()
                .ends_with(['"', '\'', '}', ']', ',']) =>
        {
            passages(text, value, Language::Shell, &mut |inner, _| {
                each(inner, voice)
            });
        }
        _ if is_wordy(value.of(text)) => each(value, voice),
        _ => {}
    };
    let (mut start, mut at) = (span.start, span.start);
    for line in span.of(text).split_inclusive('\n') {
        let item = line.trim_start_matches([' ', '\t', '-']);
        let key = item
            .bytes()
            .take_while(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(byte))
            .count();
        let is_key = item[key..].starts_with(':')
            && !item.starts_with(char::is_uppercase)
            && !item[key..].starts_with("://");
        if is_key || line.trim_start().starts_with(['-', '#']) {
            emit(Span::new(start, at));
            start = at + line.len() - item.len() + if is_key { key + 1 } else { 0 };
        }
        at += line.len();
    }
    emit(Span::new(start, at));
}

fn is_wordy(text: &str) -> bool {
    text.len() > 11
        && (!text.is_ascii()
            || memchr::memchr_iter(b' ', text.as_bytes()).nth(1).is_some()
            || memchr::memchr(b'\\', text.as_bytes()).is_some() && text.contains("\\u"))
}

struct Scanner<'t, 'f> {
    text: &'t str,
    language: Language,
    /// The last passage, which the next may continue.
    pending: Option<(Span, Voice)>,
    each: &'f mut dyn FnMut(Span, Voice),
}

impl Scanner<'_, '_> {
    /// Takes whatever opens at `at`, and returns where to go on.
    fn step(&mut self, at: usize) -> usize {
        use Language::*;
        let rest = &self.text[at..];
        let uses_hash = matches!(
            self.language,
            Python | Shell | PowerShell | Ruby | Perl | Php | Toml
        );
        let is_markup = matches!(self.language, Html | Svg);
        let starts_word = || at == 0 || self.text.as_bytes()[at - 1].is_ascii_whitespace();
        match rest.as_bytes() {
            [b'\\', ..] => at + 2,
            [b'#', ..] if uses_hash && starts_word() => self.until(at + 1, "\n", Voice::Comment),
            [b'/', b'/', ..] if !uses_hash && !self.text[..at].ends_with(':') => {
                self.until(at + 2, "\n", Voice::Comment)
            }
            [b'/', b'*', ..] if !uses_hash => self.until(at + 2, "*/", Voice::Comment),
            [b'<', b'!', b'-', b'-', ..] if is_markup => self.until(at + 4, "-->", Voice::Comment),
            [b'>', ..] if self.language == Svg => self.until(at + 1, "<", Voice::Prose) - 1,
            [b'>', ..] if is_markup && !self.opens_code(at) => {
                self.until(at + 1, "<", Voice::Prose) - 1
            }
            [b'<', b'<', ..] if self.language == Shell => self.here_document(at + 2),
            [b'"', b'"', b'"', ..] | [b'\'', b'\'', b'\'', ..] => {
                let is_docstring = self.text[..at]
                    .trim_end_matches([' ', '\t'])
                    .ends_with('\n')
                    || at == 0;
                self.until(
                    at + 3,
                    &rest[..3],
                    if is_docstring {
                        Voice::Comment
                    } else {
                        Voice::Literal
                    },
                )
            }
            [quote @ (b'"' | b'\'' | b'`'), ..] => self.string(at + 1, *quote),
            _ => at + 1,
        }
    }

    /// Whether the `>` at `at` is anything but the end of a tag that holds text.
    fn opens_code(&self, at: usize) -> bool {
        let before = &self.text[self.text.ceil_char_boundary(at.saturating_sub(300))..at];
        let tag = before
            .rsplit_once('<')
            .map(|(_, tag)| tag)
            .filter(|tag| !tag.contains('>'));
        tag.is_none_or(|tag| {
            tag.starts_with("script") || tag.starts_with("style") || tag.starts_with([' ', '='])
        })
    }

    fn until(&mut self, start: usize, closer: &str, voice: Voice) -> usize {
        let rest = &self.text[start..];
        let end = start + rest.find(closer).unwrap_or(rest.len());
        self.add(Span::new(start, end), voice);
        end + closer.len()
    }

    fn string(&mut self, start: usize, quote: u8) -> usize {
        let spans_lines = quote == b'`' || self.language == Language::Shell;
        let bytes = self.text.as_bytes();
        let mut at = start;
        while let Some(found) = bytes
            .get(at..)
            .and_then(|rest| memchr::memchr3(quote, b'\\', b'\n', rest))
        {
            at += found;
            match bytes[at] {
                b'\\' => at += 2,
                b'\n' if spans_lines => at += 1,
                _ => break,
            }
        }
        let end = if bytes
            .get(at)
            .is_some_and(|&byte| byte == quote || byte == b'\n')
        {
            at
        } else {
            bytes.len()
        };
        self.add(Span::new(start, end), Voice::Literal);
        end + 1
    }

    fn here_document(&mut self, start: usize) -> usize {
        let rest = &self.text[start..];
        let name = rest.trim_start_matches(['-', ' ', '"', '\'']);
        let name = &name[..name
            .bytes()
            .take(40)
            .take_while(|byte| byte.is_ascii_uppercase() || *byte == b'_')
            .count()];
        match rest.bytes().take(300).position(|byte| byte == b'\n') {
            Some(line) if name.len() > 1 => {
                self.until(start + line, &format!("\n{name}"), Voice::Literal)
            }
            _ => start,
        }
    }

    /// Comment lines in a row, and strings joined by `+` or by standing side by side, are one passage.
    fn add(&mut self, span: Span, voice: Voice) {
        if let Some((last, _)) = self
            .pending
            .as_mut()
            .filter(|(_, last_voice)| *last_voice == voice)
        {
            let gap = Span::new(last.end, span.start).of(self.text);
            let glue: &[u8] = if voice == Voice::Comment {
                b" \t\n#/"
            } else {
                b" \t\n+\"'\\"
            };
            if voice != Voice::Prose && gap.bytes().all(|byte| glue.contains(&byte)) {
                last.end = span.end;
                return;
            }
        }
        self.flush();
        self.pending = Some((span, voice));
    }

    fn flush(&mut self) {
        if let Some((span, voice)) = self
            .pending
            .take()
            .filter(|(span, _)| is_wordy(span.of(self.text)))
        {
            (self.each)(span, voice);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(text: &str, language: Language) -> Vec<&str> {
        let mut found = Vec::new();
        passages(text, Span::new(0, text.len()), language, &mut |span, _| {
            found.push(span.of(text).trim())
        });
        found
    }

    #[test]
    fn finds_comments_and_strings_but_not_patterns() {
        let code = "// one two three\n// four\nconst a = /five six seven/i, b = 'eight nine ten';";
        assert_eq!(
            found(code, Language::JavaScript),
            ["one two three\n// four", "eight nine ten"]
        );
        assert_eq!(
            found("cat <<'END'\none two three\nEND\n", Language::Shell),
            ["one two three"]
        );
        assert_eq!(
            found(
                "a: \"one two three\"\nb: four five\n  six\n",
                Language::Yaml
            ),
            ["one two three", "four five\n  six"]
        );
    }
}
