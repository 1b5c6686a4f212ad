//! Words and strings.

use super::Parser;
use super::tokens::{WORD_LIST, tokenize};
use crate::facts::ir::{Expr, Kind};
use crate::facts::lang::escapes::{literal, template};
use crate::facts::lang::number;
use crate::package::Language;
use crate::span::Span;

impl Parser<'_> {
    pub(super) fn word(&self, text: &str, span: Span) -> Expr {
        let lower = text.to_ascii_lowercase();
        match lower.trim_start_matches('$') {
            truth @ ("true" | "false") => Kind::Bool(truth == "true").at(span),
            _ if let Some(number) = number(text) => Kind::Number(number).at(span),
            name if self.is_powershell() && text.starts_with('$') => {
                match name.strip_prefix("env:") {
                    Some(variable) => Kind::Variable {
                        name: variable.to_ascii_uppercase().into(),
                        default: None,
                    }
                    .at(span),
                    None => Expr::name(&lower, span),
                }
            }
            _ if self.is_powershell() => Expr::text(text, span),
            // `@` only silences errors.
            _ if self.language == Language::Php => Expr::name(text.trim_start_matches('@'), span),
            _ => Expr::name(text, span),
        }
    }

    pub(super) fn string(&mut self, quote: u8, span: Span) -> Expr {
        let inner = Span::new(
            span.start + 1,
            span.end.saturating_sub(1).max(span.start + 1),
        );
        let content = inner.of(self.text);
        if quote == WORD_LIST {
            let words = content
                .split_whitespace()
                .map(|word| Expr::text(word, span));
            return Kind::List(words.collect()).at(span);
        }
        if quote == b'\'' || self.language == Language::Go {
            return if quote == b'"' {
                literal(content, span)
            } else {
                Expr::text(content, span)
            };
        }
        let (mut parts, mut from) = (Vec::new(), 0);
        let opener = if self.language == Language::Ruby {
            "#{"
        } else {
            "$"
        };
        while let Some(found) = content.get(from..).and_then(|rest| rest.find(opener)) {
            let (start, rest) = (from + found, &content[from + found..]);
            let (code, length) = match rest.as_bytes().get(1) {
                Some(&open @ (b'{' | b'(')) => {
                    let end = rest
                        .find(if open == b'{' { '}' } else { ')' })
                        .unwrap_or(rest.len());
                    (Span::new(2, end), end + 1)
                }
                _ => {
                    let scope = if rest.starts_with("$env:") { 5 } else { 1 };
                    let mut end = scope
                        + rest[scope..]
                            .bytes()
                            .take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_')
                            .count();
                    if rest.starts_with("$ENV{") {
                        end = rest.find('}').map_or(rest.len(), |close| close + 1);
                    }
                    (Span::new(0, end), end)
                }
            };
            let offset = inner.start + start;
            let tokens = tokenize(code.of(rest), self.language)
                .into_iter()
                .map(|(token, at)| (token, at.shifted(offset + code.start)));
            let mut parser = Parser {
                tokens: tokens.collect(),
                at: 0,
                ..*self
            };
            let value = parser.statement().map_or(Kind::Unknown, |value| value.kind);
            self.is_cut |= parser.is_cut;
            parts.push(value.at(Span::new(offset, offset + length)));
            from = start + length;
        }
        let text = template(
            self.text,
            inner,
            parts.into_iter(),
            if self.is_powershell() {
                Expr::text
            } else {
                literal
            },
            span,
        );
        if quote == b'`' {
            Expr::name("shell_exec", span).call(vec![text], span)
        } else {
            text
        }
    }
}
