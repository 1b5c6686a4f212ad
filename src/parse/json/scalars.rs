//! Strings, numbers, keywords and bare keys.

use unicode_normalization::char::is_combining_mark;

use super::{Parsed, Parser, Value};

impl Parser<'_> {
    pub(super) fn scalar(&mut self) -> Parsed<Value> {
        match self.peek() {
            Some(b'"' | b'\'') => self.string().map(Value::String),
            Some(b'0'..=b'9' | b'-' | b'+' | b'.') => self.number().map(Value::Number),
            _ if self.eat_word("true") => Ok(Value::Bool(true)),
            _ if self.eat_word("false") => Ok(Value::Bool(false)),
            _ if self.eat_word("null") => Ok(Value::Null),
            _ if self.rest().starts_with("Infinity") || self.rest().starts_with("NaN") => {
                self.number().map(Value::Number)
            }
            _ => Err(self.unexpected("a value")),
        }
    }

    fn eat_word(&mut self, word: &str) -> bool {
        let found = self.rest().starts_with(word);
        self.at += if found { word.len() } else { 0 };
        found
    }

    fn eat_while(&mut self, test: fn(&u8) -> bool) -> usize {
        let count = self.rest().bytes().take_while(test).count();
        self.at += count;
        count
    }

    fn number(&mut self) -> Parsed<f64> {
        let start = self.at;
        let has_plus = self.eat(b'+');
        let sign = if !has_plus && self.eat(b'-') {
            -1.0
        } else {
            1.0
        };
        let (magnitude, is_strict) = if self.eat_word("Infinity") {
            (Some(f64::INFINITY), false)
        } else if self.eat_word("NaN") {
            (Some(f64::NAN), false)
        } else if self.eat_word("0x") || self.eat_word("0X") {
            let count = self.eat_while(u8::is_ascii_hexdigit);
            let digits = self.text[self.at - count..self.at].chars();
            let value = digits
                .filter_map(|digit| digit.to_digit(16))
                .fold(0.0, |value, digit| value * 16.0 + f64::from(digit));
            ((count > 0).then_some(value), false)
        } else {
            self.decimal()
        };
        match magnitude {
            Some(magnitude) if self.json5 || is_strict && !has_plus => Ok(sign * magnitude),
            Some(_) => Err(self.error_at(start, "JSON allows only plain decimal numbers")),
            None => Err(self.error_at(start, "This is not a valid number")),
        }
    }

    /// An unsigned decimal, and whether strict JSON may spell it so.
    fn decimal(&mut self) -> (Option<f64>, bool) {
        let start = self.at;
        let whole = self.eat_while(u8::is_ascii_digit);
        let fraction = self.eat(b'.').then(|| self.eat_while(u8::is_ascii_digit));
        if self.eat(b'e') || self.eat(b'E') {
            let _has_sign = self.eat(b'+') || self.eat(b'-');
            self.eat_while(u8::is_ascii_digit);
        }
        let literal = &self.text[start..self.at];
        let is_padded = whole > 1 && literal.starts_with('0');
        (
            literal.parse().ok().filter(|_| !is_padded),
            whole > 0 && fraction != Some(0),
        )
    }

    pub(super) fn string(&mut self) -> Parsed<String> {
        let start = self.at;
        let quote = self.text.as_bytes()[start];
        if quote == b'\'' && !self.json5 {
            return Err(self.error("JSON allows no single quotes"));
        }
        self.at += 1;
        let mut text = String::new();
        loop {
            let rest = &self.text[self.at..];
            let plain = rest
                .bytes()
                .position(|byte| byte == quote || byte == b'\\' || byte < b' ')
                .unwrap_or(rest.len());
            self.at += plain;
            if text.is_empty() && self.peek() == Some(quote) {
                self.at += 1;
                return Ok(rest[..plain].to_owned());
            }
            text.push_str(&rest[..plain]);
            match self.peek() {
                None | Some(b'\n' | b'\r') => {
                    return Err(self.error_at(start, "This string is not closed on its line"));
                }
                Some(b'\\') => text.extend(self.escape()?),
                Some(byte) if byte == quote => {
                    self.at += 1;
                    return Ok(text);
                }
                Some(control) if self.json5 => {
                    text.push(control.into());
                    self.at += 1;
                }
                Some(_) => {
                    return Err(
                        self.error("JSON allows no raw tab or control character in a string")
                    );
                }
            }
        }
    }

    /// The character that an escape stands for; a continued line stands for none.
    fn escape(&mut self) -> Parsed<Option<char>> {
        let start = self.at;
        self.at += 1;
        let letter = self.peek_char();
        self.at += letter.map_or(0, char::len_utf8);
        let escaped = match letter {
            Some(c @ ('"' | '\\' | '/')) => Some(c),
            Some('b') => Some('\u{8}'),
            Some('f') => Some('\u{C}'),
            Some('n') => Some('\n'),
            Some('r') => Some('\r'),
            Some('t') => Some('\t'),
            Some('u') => self.utf16_escape(),
            _ if !self.json5 => None,
            Some('v') => Some('\u{B}'),
            Some('x') => self.hex_digits(2).and_then(char::from_u32),
            Some('0') if !self.peek().is_some_and(|next| next.is_ascii_digit()) => Some('\0'),
            Some('0'..='9') => None,
            Some('\n' | '\u{2028}' | '\u{2029}') => return Ok(None),
            Some('\r') => {
                self.eat(b'\n');
                return Ok(None);
            }
            other => other,
        };
        let invalid = || {
            self.error_at(
                start,
                "This escape is not valid; a backslash is written `\\\\`",
            )
        };
        escaped.map(Some).ok_or_else(invalid)
    }

    /// JavaScript strings may hold half a surrogate pair; ours show U+FFFD for it.
    fn utf16_escape(&mut self) -> Option<char> {
        let mut code = self.hex_digits(4)?;
        let after_first = self.at;
        if (0xD800..0xDC00).contains(&code) && self.eat_word("\\u") {
            match self.hex_digits(4) {
                Some(low @ 0xDC00..0xE000) => {
                    code = 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00)
                }
                _ => self.at = after_first,
            }
        }
        Some(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER))
    }

    fn hex_digits(&mut self, count: usize) -> Option<u32> {
        let mut digits = self.rest().get(..count)?.chars();
        let code = digits.try_fold(0, |code, digit| Some(code * 16 + digit.to_digit(16)?))?;
        self.at += count;
        Some(code)
    }

    pub(super) fn bare_key(&mut self) -> Parsed<String> {
        let start = self.at;
        let mut key = String::new();
        loop {
            let before = self.at;
            let next = match self.eat_word("\\u") {
                true => self.hex_digits(4).and_then(char::from_u32),
                false => self.peek_char().inspect(|c| self.at += c.len_utf8()),
            };
            match next {
                Some(c) if starts_name(c) || !key.is_empty() && continues_name(c) => key.push(c),
                _ => {
                    self.at = before;
                    break;
                }
            }
        }
        match self.peek() {
            _ if key.is_empty() => Err(self.unexpected("a key")),
            _ if !self.json5 => Err(self.error_at(start, "JSON keys need double quotes")),
            Some(b'-' | b'.') => {
                Err(self.error_at(start, "A key with `-` or `.` in it needs quotes"))
            }
            _ => Ok(key),
        }
    }
}

fn starts_name(c: char) -> bool {
    matches!(c, '$' | '_') || c.is_alphabetic() && (c.is_ascii() || !is_combining_mark(c))
}

fn continues_name(c: char) -> bool {
    let is_number_like = matches!(c, '²' | '³' | '¹' | '¼'..='¾' | '\u{2070}'..='\u{218F}' | '\u{2460}'..='\u{2793}');
    c.is_numeric() && !is_number_like
        || is_combining_mark(c)
        || matches!(
            c,
            '\u{200C}' | '\u{200D}' | '\u{203F}' | '\u{2040}' | '\u{2054}' | '\u{FF3F}'
        )
}
