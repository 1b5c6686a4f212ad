//! Constants written in disguise.

use base64::Engine;
use base64::alphabet::STANDARD;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};

use super::Machine;
use super::value::{Shape, Value};
use crate::facts::fact::Source;
use crate::span::Span;

const LENIENT: GeneralPurpose = GeneralPurpose::new(
    &STANDARD,
    GeneralPurposeConfig::new()
        .with_decode_padding_mode(DecodePaddingMode::Indifferent)
        .with_decode_allow_trailing_bits(true),
);

impl Machine<'_> {
    /// Decoding a constant is a disguise. Decoding other data only passes it on.
    pub(super) fn decoded(&mut self, value: &Value, encoding: &str, span: Span) -> Value {
        let Some(text) = value.as_constant().filter(|text| text.len() > 3) else {
            return self.heap.deep(value).into();
        };
        self.charge(text.len());
        let bytes = match encoding {
            "base64" | "base64url" => base64(text),
            "hex" => hex(text),
            "rot13" | "rot_13" => Some(text.bytes().map(rot13).collect()),
            "percent" if text.matches('%').count() * 6 > text.len() => Some(percent(text)),
            "base32" | "base85" | "cipher" => Some(vec![0xff]),
            _ => return value.clone(),
        };
        let Some(mut bytes) = bytes else {
            return value.taints.clone().into();
        };
        // PowerShell encodes UTF-16.
        bytes.retain(|&byte| byte != 0);
        let shape =
            String::from_utf8(bytes).map_or(Shape::Unknown, |text| Shape::Text(text.into()));
        shape.with(
            value
                .taints
                .except(Source::Decoded)
                .and(&self.disguise(encoding, span)),
        )
    }

    /// Text from its character codes.
    pub(super) fn characters(&mut self, codes: &[Value], span: Span) -> Value {
        let codes: Vec<Value> = codes
            .iter()
            .flat_map(|code| self.heap.items(code))
            .collect();
        self.work += codes.len();
        let character = |code: &Value| char::from_u32(u32::try_from(code.as_number()?).ok()?);
        match codes.iter().map(character).collect::<Option<String>>() {
            Some(text) if text.contains(char::is_alphabetic) => {
                Shape::Text(text.into()).with(self.disguise("character codes", span))
            }
            Some(text) => Value::text(&text),
            None => self.heap.deep_all(&codes).into(),
        }
    }
}

fn base64(text: &str) -> Option<Vec<u8>> {
    let digits = text
        .bytes()
        .filter(|byte| !byte.is_ascii_whitespace() && *byte != b'=');
    let standard: Vec<u8> = digits
        .map(|byte| match byte {
            b'-' => b'+',
            b'_' => b'/',
            byte => byte,
        })
        .collect();
    // A decoder drops a last digit that makes no byte.
    LENIENT
        .decode(&standard[..standard.len() - usize::from(standard.len() % 4 == 1)])
        .ok()
}

fn hex(text: &str) -> Option<Vec<u8>> {
    let digits = text
        .chars()
        .filter(|c| !c.is_whitespace())
        .map(|c| c.to_digit(16));
    let digits: Vec<u32> = digits.collect::<Option<_>>()?;
    Some(
        digits
            .chunks_exact(2)
            .map(|pair| (pair[0] * 16 + pair[1]) as u8)
            .collect(),
    )
}

fn percent(text: &str) -> Vec<u8> {
    url::form_urlencoded::parse(text.replace('&', "%26").replace('=', "%3D").as_bytes())
        .flat_map(|(text, _)| text.into_owned().into_bytes())
        .collect()
}

fn rot13(byte: u8) -> u8 {
    match byte.to_ascii_lowercase() {
        b'a'..=b'm' => byte + 13,
        b'n'..=b'z' => byte - 13,
        _ => byte,
    }
}
