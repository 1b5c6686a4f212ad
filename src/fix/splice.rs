//! Makes edits to a file's decoded text in its stored bytes, leaving every other byte alone.

use crate::package::{Encoding, decode};
use crate::span::Span;

/// A span of the decoded text, and what goes there.
pub(super) type Replacement<'t> = (Span, &'t str);

pub(super) fn splice(bytes: &[u8], replacements: &[Replacement]) -> Result<Vec<u8>, String> {
    let decoded = decode(bytes.to_vec());
    let (text, encoding) = (&decoded.text, decoded.encoding);
    let unfit = || {
        format!(
            "the change cannot be stored in {}; save the file as UTF-8",
            encoding.name()
        )
    };
    let mut replacements = replacements.to_vec();
    replacements.sort_by_key(|&(span, _)| span);

    let mut reader = Reader::new(bytes, encoding, decoded.raw.is_none()).ok_or_else(unfit)?;
    let mut out = bytes[..reader.at].to_vec();
    let (mut expected, mut done) = (String::new(), 0);
    for (span, new) in replacements {
        let old = text
            .get(span.start..span.end)
            .filter(|_| span.start >= done);
        let (span, new) = narrowed(span, old.ok_or("the fix does not fit the text")?, new);
        let (kept, old) = (&text[done..span.start], span.of(text));
        // The mark stands for bytes that could not be read; writing it would lose them.
        if encoding == Encoding::DamagedUtf8 && new.contains(char::REPLACEMENT_CHARACTER) {
            return Err(unfit());
        }
        out.extend(reader.take(kept).ok_or_else(unfit)?);
        reader.take(old).ok_or_else(unfit)?;
        out.extend(encode(&new.replace('\n', reader.line_end), encoding).ok_or_else(unfit)?);
        expected.extend([kept, new]);
        done = span.end;
    }
    out.extend(&bytes[reader.at..]);
    expected.push_str(&text[done..]);
    match decode(out.clone()).text == expected {
        true => Ok(out),
        false => Err(unfit()),
    }
}

/// The replacement without what it shares with the old text at either end.
fn narrowed<'t>(span: Span, old: &str, new: &'t str) -> Replacement<'t> {
    fn shared(old: impl Iterator<Item = char>, new: impl Iterator<Item = char>) -> usize {
        let pairs = old.zip(new).take_while(|(old, new)| old == new);
        pairs.map(|(c, _)| c.len_utf8()).sum()
    }
    let head = shared(old.chars(), new.chars());
    let tail = shared(old[head..].chars().rev(), new[head..].chars().rev());
    (
        Span::new(span.start + head, span.end - tail),
        &new[head..new.len() - tail],
    )
}

fn encode(text: &str, encoding: Encoding) -> Option<Vec<u8>> {
    Some(match encoding {
        Encoding::Utf8 | Encoding::Utf8Bom | Encoding::DamagedUtf8 => text.into(),
        Encoding::Utf16 { big_endian: true } => {
            text.encode_utf16().flat_map(u16::to_be_bytes).collect()
        }
        Encoding::Utf16 { big_endian: false } => {
            text.encode_utf16().flat_map(u16::to_le_bytes).collect()
        }
        Encoding::Utf32 { big_endian: true } => text
            .chars()
            .flat_map(|c| u32::from(c).to_be_bytes())
            .collect(),
        Encoding::Utf32 { big_endian: false } => text
            .chars()
            .flat_map(|c| u32::from(c).to_le_bytes())
            .collect(),
        Encoding::Legacy(encoding) => match encoding.encode(text) {
            (bytes, _, false) => bytes.into_owned(),
            (_, _, true) => return None,
        },
    })
}

/// Walks the stored bytes in step with the decoded text.
struct Reader<'b> {
    bytes: &'b [u8],
    encoding: Encoding,
    /// The bytes are the text.
    is_plain: bool,
    at: usize,
    /// The last line end passed, or else the file's first.
    line_end: &'static str,
}

impl<'b> Reader<'b> {
    /// Starts after any byte-order mark.
    fn new(bytes: &'b [u8], encoding: Encoding, is_plain: bool) -> Option<Self> {
        let mut reader = Self {
            bytes,
            encoding,
            is_plain,
            at: 0,
            line_end: "\n",
        };
        let unit = encode("\n", encoding)?.len();
        while !is_plain && reader.at < bytes.len() && reader.skip_line_end().is_none() {
            reader.at += unit;
        }
        reader.at = 0;
        reader.skip("\u{FEFF}");
        Some(reader)
    }

    /// The bytes that hold `text`, which must come next.
    fn take(&mut self, text: &str) -> Option<&'b [u8]> {
        let start = self.at;
        if self.is_plain {
            self.at += text.len();
            return self.bytes.get(start..self.at);
        }
        for piece in text.split_inclusive(['\n', char::REPLACEMENT_CHARACTER]) {
            if let Some(line) = piece.strip_suffix('\n') {
                self.skip(line)?;
                self.skip_line_end()?;
            } else if self.skip(piece).is_none() {
                self.skip(piece.strip_suffix(char::REPLACEMENT_CHARACTER)?)?;
                self.at += self.bytes[self.at..].utf8_chunks().next()?.invalid().len();
            }
        }
        self.bytes.get(start..self.at)
    }

    fn skip(&mut self, text: &str) -> Option<()> {
        let encoded = encode(text, self.encoding)?;
        self.bytes[self.at..]
            .starts_with(&encoded)
            .then(|| self.at += encoded.len())
    }

    fn skip_line_end(&mut self) -> Option<()> {
        self.line_end = ["\r\n", "\r", "\n"]
            .into_iter()
            .find(|end| self.skip(end).is_some())?;
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    fn replace(bytes: &[u8], old: &str, new: &str) -> Result<Vec<u8>, String> {
        let start = decode(bytes.to_vec()).text.find(old).unwrap();
        splice(bytes, &[(Span::new(start, start + old.len()), new)])
    }

    #[test]
    fn keeps_mixed_line_ends_and_bytes_that_are_not_text() {
        let mixed = replace(b"a\nb\r\nc\r\nd\n", "c", "c\nx");
        assert_eq!(mixed.unwrap(), b"a\nb\r\nc\r\nx\r\nd\n");
        let damaged = b"\xC3\xA9\xC3\xA9 \xFF os: macos\n";
        assert_eq!(
            replace(damaged, "macos", "darwin").unwrap(),
            b"\xC3\xA9\xC3\xA9 \xFF os: darwin\n"
        );
        assert!(replace(damaged, "\u{FFFD}", "\"\u{FFFD}\"").is_err());
    }

    #[test]
    fn keeps_a_code_page_or_refuses() {
        let latin = b"Caf\xE9 r\xE9sum\xE9: macos\r\n";
        assert_eq!(
            replace(latin, "macos", "d\u{E9}").unwrap(),
            b"Caf\xE9 r\xE9sum\xE9: d\xE9\r\n"
        );
        assert!(replace(latin, "macos", "\u{2603}").is_err());
    }

    #[test]
    fn refuses_spans_that_overlap_or_miss() {
        assert!(splice(b"abcd", &[(Span::new(0, 3), "x"), (Span::new(2, 4), "y")]).is_err());
        assert!(splice(b"abcd", &[(Span::new(3, 9), "x")]).is_err());
        assert!(splice("é".as_bytes(), &[(Span::new(1, 2), "x")]).is_err());
    }

    proptest! {
        #![proptest_config(Config { rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

        #[test]
        fn editing_then_storing_equals_storing_then_editing(
            [head, old, new, tail] in prop::array::uniform4("[ab\u{E9}\u{10D}\u{1F600}\n]{0,6}"),
            line_end in prop::sample::select(vec!["\n", "\r\n", "\r"]),
            (mark, encoding) in prop::sample::select(vec![
                ("", Encoding::Utf8),
                ("\u{FEFF}", Encoding::Utf8Bom),
                ("\u{FEFF}", Encoding::Utf16 { big_endian: false }),
                ("\u{FEFF}", Encoding::Utf16 { big_endian: true }),
                ("\u{FEFF}", Encoding::Utf32 { big_endian: false }),
            ]),
        ) {
            let store = |middle: &str| {
                let text = format!("{mark}{head}{middle}{tail}.\n");
                encode(&text.replace('\n', line_end), encoding).unwrap()
            };
            let span = Span::new(0, old.len()).shifted(head.len());
            prop_assert_eq!(splice(&store(&old), &[(span, &new)]), Ok(store(&new)));
        }
    }
}
