//! Bytes into text, however the author's editor saved them.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Enough text to tell one encoding from another.
const SAMPLE_BYTES: usize = 16 * 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf8Bom,
    /// UTF-8 with some bytes that are not.
    DamagedUtf8,
    Utf16 {
        big_endian: bool,
    },
    Utf32 {
        big_endian: bool,
    },
    Legacy(&'static encoding_rs::Encoding),
}

impl Encoding {
    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "UTF-8",
            Self::Utf8Bom => "UTF-8 with a byte-order mark",
            Self::DamagedUtf8 => "UTF-8 with invalid bytes",
            Self::Utf16 { .. } => "UTF-16",
            Self::Utf32 { .. } => "UTF-32",
            Self::Legacy(encoding) => encoding.name(),
        }
    }
}

pub struct Decoded {
    /// Without a BOM, and with LF line ends.
    pub text: String,
    pub encoding: Encoding,
    /// The input, where it differs from `text`.
    pub raw: Option<Vec<u8>>,
}

pub fn decode(bytes: Vec<u8>) -> Decoded {
    let wide = wide_encoding(&bytes);
    let plain = wide.is_none()
        && !bytes.starts_with(b"\xEF\xBB\xBF")
        && memchr::memchr(b'\r', &bytes).is_none();
    let bytes = match String::from_utf8(bytes) {
        Ok(text) if plain => {
            return Decoded {
                text,
                encoding: Encoding::Utf8,
                raw: None,
            };
        }
        Ok(text) => text.into_bytes(),
        Err(error) => error.into_bytes(),
    };
    let encoding = wide.unwrap_or_else(|| narrow_encoding(&bytes));
    let with =
        |encoding: &'static encoding_rs::Encoding| encoding.decode_without_bom_handling(&bytes).0;
    let text = match encoding {
        Encoding::Utf8 | Encoding::Utf8Bom | Encoding::DamagedUtf8 => with(UTF_8),
        Encoding::Utf16 { big_endian } => with(if big_endian { UTF_16BE } else { UTF_16LE }),
        Encoding::Utf32 { big_endian } => from_utf32(&bytes, big_endian).into(),
        Encoding::Legacy(encoding) => with(encoding),
    };
    let text = text.strip_prefix('\u{FEFF}').unwrap_or(&text);
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    Decoded {
        text,
        encoding,
        raw: Some(bytes),
    }
}

/// UTF-16 or UTF-32, told by a BOM or by where the zero bytes of ASCII text fall.
pub(super) fn wide_encoding(bytes: &[u8]) -> Option<Encoding> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] => return Some(Encoding::Utf32 { big_endian: false }),
        [0, 0, 0xFE, 0xFF, ..] => return Some(Encoding::Utf32 { big_endian: true }),
        // A shell ignores a false mark and runs the 8-bit text behind it; real UTF-16 has zeros.
        [0xFF, 0xFE, rest @ ..] | [0xFE, 0xFF, rest @ ..]
            if rest.is_empty() || rest.contains(&0) =>
        {
            return Some(Encoding::Utf16 {
                big_endian: bytes[0] == 0xFE,
            });
        }
        _ => {}
    }
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    memchr::memchr(0, sample)?;
    let units = sample.len() / 2;
    let is_ascii_text = |byte: u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    [false, true].into_iter().find_map(|big_endian| {
        let (low, high) = if big_endian { (1, 0) } else { (0, 1) };
        let ascii = sample
            .chunks_exact(2)
            .filter(|unit| unit[high] == 0 && is_ascii_text(unit[low]));
        (units > 1 && ascii.count() * 10 >= units * 7).then_some(Encoding::Utf16 { big_endian })
    })
}

fn narrow_encoding(bytes: &[u8]) -> Encoding {
    let (mut sound, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        broken += chunk.invalid().len();
    }
    if broken == 0 {
        return if bytes.starts_with(b"\xEF\xBB\xBF") {
            Encoding::Utf8Bom
        } else {
            Encoding::Utf8
        };
    }
    if sound >= broken {
        return Encoding::DamagedUtf8;
    }
    let first = bytes
        .iter()
        .position(|byte| !byte.is_ascii())
        .unwrap_or(0)
        .saturating_sub(16);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[first..bytes.len().min(first + SAMPLE_BYTES)], false);
    let guess = detector.guess(None, Utf8Detection::Deny);
    // A few stray bytes prove no multi-byte code page, and one could swallow a `|` after it.
    Encoding::Legacy(if broken < 8 && !guess.is_single_byte() {
        WINDOWS_1252
    } else {
        guess
    })
}

fn from_utf32(bytes: &[u8], big_endian: bool) -> String {
    let number = if big_endian {
        u32::from_be_bytes
    } else {
        u32::from_le_bytes
    };
    let (units, _) = bytes.as_chunks::<4>();
    units
        .iter()
        .map(|&unit| char::from_u32(number(unit)).unwrap_or('\u{FFFD}'))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "# Café notes\nRésumé the day's notes.\n";

    #[test]
    fn every_form_gives_the_same_text() {
        let crlf = TEXT.replace('\n', "\r\n");
        let little: Vec<u8> = crlf.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = TEXT.encode_utf16().flat_map(u16::to_be_bytes).collect();
        let wide = format!("\u{FEFF}{TEXT}")
            .chars()
            .flat_map(|c| (c as u32).to_le_bytes())
            .collect();
        let forms = [
            format!("\u{FEFF}{crlf}").into_bytes(),
            TEXT.replace('\n', "\r").into_bytes(),
            [&[0xFF, 0xFE], &little[..]].concat(),
            little,
            big,
            wide,
            WINDOWS_1252.encode(TEXT).0.into_owned(),
        ];
        for bytes in forms {
            let decoded = decode(bytes.clone());
            assert_eq!(decoded.text, TEXT);
            assert_eq!(decoded.raw, Some(bytes));
        }
    }

    #[test]
    fn reads_chinese_code_pages() {
        let text = "根据工作记录生成周报，请用户提供本周的工作记录。\n";
        assert_eq!(
            decode(encoding_rs::GBK.encode(text).0.into_owned()).text,
            text
        );
    }

    #[test]
    fn a_false_utf16_mark_hides_nothing() {
        assert!(
            decode(b"\xFF\xFE\necho visible\n".to_vec())
                .text
                .contains("echo visible")
        );
    }
}
