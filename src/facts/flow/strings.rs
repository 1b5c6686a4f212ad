//! Putting text together and taking it apart.

use super::Machine;
use super::arguments::Call;
use super::value::{Shape, Taints, Value};
use crate::facts::fact::{HOLE, Source};
use crate::package::Language;
use crate::span::Span;

const MAX_TEXT_BYTES: usize = 1 << 20;
const MAX_PIECES: usize = 4_096;

impl Machine<'_> {
    /// `+`, on numbers, lists or text.
    pub(super) fn sum(&mut self, parts: &[Value]) -> Value {
        if let Some(total) = parts.iter().try_fold(0_i64, |total, part| {
            Some(total.wrapping_add(part.as_number()?))
        }) {
            return Shape::Number(total).into();
        }
        let is_list = |part: &Value| self.heap.container(part).is_some_and(|list| list.is_list);
        if !parts.first().is_some_and(is_list)
            || self.at.unit.language == Language::Shell && parts.len() > 1
        {
            return self.joined(parts, "");
        }
        let items: Vec<_> = parts
            .iter()
            .flat_map(|part| self.heap.items(part))
            .collect();
        self.work += items.len();
        self.heap.list(items)
    }

    pub(super) fn joined(&mut self, parts: &[Value], separator: &str) -> Value {
        let (mut text, mut taints, mut line_has_text) = (String::new(), Taints::default(), false);
        for (index, part) in parts.iter().enumerate() {
            if index > 0 {
                text.push_str(separator);
                line_has_text &= separator != "\n";
            }
            let data = self.heap.deep(part);
            taints.add(&if line_has_text { data.spliced() } else { data });
            let spelt = part.spelt();
            if text.len() + spelt.len() + separator.len() > MAX_TEXT_BYTES {
                return self.heap.deep_all(parts).into();
            }
            if !(spelt == "…" && text.ends_with(HOLE)) {
                text.push_str(&spelt);
            }
            let (last_line, is_new) = spelt
                .rsplit_once('\n')
                .map_or((&*spelt, false), |(_, last)| (last, true));
            line_has_text = line_has_text && !is_new
                || last_line.contains(|c: char| c != HOLE && !c.is_whitespace());
        }
        self.charge(text.len());
        Shape::Text(text.into()).with(taints)
    }

    pub(super) fn join_list(&mut self, list: &Value, separator: &str, span: Span) -> Value {
        let Some(rest) = self
            .heap
            .container(list)
            .filter(|list| list.is_list && !list.items.is_empty())
            .map(|list| list.rest.clone())
        else {
            return self.heap.deep(list).into();
        };
        let items = self.heap.items(list);
        self.work += items.len();
        let mut text = self.joined(&items, separator);
        // Letters joined with nothing between them were never meant to be read.
        if separator.is_empty()
            && items.len() > 1
            && text.spelt().contains(char::is_alphabetic)
            && items
                .iter()
                .all(|item| item.as_constant().is_some_and(|piece| piece.len() < 5))
        {
            let unspliced = self.heap.deep_all(&items);
            text.taints = if unspliced.has(Source::Decoded) {
                unspliced
            } else {
                unspliced.and(&self.disguise("pieces", span))
            };
        }
        text.taints.add(&rest);
        text
    }

    /// Fills each `%s` of a format.
    pub(super) fn printf(&mut self, format: &Value, arguments: &[Value]) -> Value {
        let (mut parts, mut arguments) = (Vec::new(), arguments.iter());
        for (index, piece) in format.spelt().split('%').take(MAX_PIECES).enumerate() {
            match piece
                .strip_prefix(['s', 'd', 'v', 'b', 'r', 'q'])
                .filter(|_| index > 0)
            {
                Some(rest) => parts.extend([
                    arguments.next().cloned().unwrap_or_default(),
                    Value::text(rest),
                ]),
                None => parts.push(Value::text(
                    &[if index > 0 { "%" } else { "" }, piece].concat(),
                )),
            }
        }
        let mut text = self.joined(&parts, "");
        text.taints
            .add(&self.heap.deep_all(arguments).spliced().and(&format.taints));
        text
    }

    /// Fills each `{}` or `{name}` of a format.
    fn format(&mut self, format: &Value, call: &Call) -> Value {
        let (mut parts, mut next) = (Vec::new(), 0..);
        for (index, piece) in format.spelt().split('{').take(MAX_PIECES).enumerate() {
            match piece.split_once('}').filter(|_| index > 0) {
                Some((name, rest)) => {
                    let position = name
                        .parse()
                        .ok()
                        .or_else(|| name.is_empty().then(|| next.next()).flatten());
                    let value = position.map_or_else(
                        || call.named(name).cloned().unwrap_or_default(),
                        |position| call.arg(position),
                    );
                    parts.extend([value, Value::text(rest)]);
                }
                None => parts.push(Value::text(piece)),
            }
        }
        let mut text = self.joined(&parts, "");
        text.taints.add(
            &self
                .heap
                .deep_all(call.values())
                .spliced()
                .and(&format.taints),
        );
        text
    }

    pub(super) fn slice(&mut self, of: &Value, start: Option<i64>) -> Value {
        let start = start.and_then(|start| usize::try_from(start).ok());
        match (&of.shape, start) {
            (Shape::Container(_), Some(start)) => {
                let items = self.heap.items(of);
                self.work += items.len();
                self.heap.list(items.into_iter().skip(start))
            }
            (Shape::Container(_), None) => of.clone(),
            (Shape::Text(text), Some(start))
                if let Some((cut, rest)) = text.split_at_checked(start)
                    && !cut.contains(HOLE) =>
            {
                self.charge(rest.len());
                of.retext(rest)
            }
            _ => of.taints.clone().into(),
        }
    }

    pub(super) fn reversed(&mut self, value: &Value, span: Span) -> Value {
        if let Some(text) = value.as_constant() {
            self.charge(text.len());
            return Shape::Text(text.chars().rev().collect::<String>().into())
                .with(self.disguise("reversed text", span));
        }
        let items = self.heap.items(value);
        self.work += items.len();
        let is_letters = items.len() > 3
            && items.iter().all(|item| {
                item.as_constant()
                    .is_some_and(|piece| piece.chars().count() == 1)
            });
        match self.heap.container(value) {
            Some(_) if is_letters => self
                .heap
                .list(items.into_iter().rev())
                .shape
                .with(self.disguise("reversed text", span)),
            Some(_) => self.heap.list(items.into_iter().rev()),
            None => value.taints.clone().into(),
        }
    }

    pub(super) fn text_method(
        &mut self,
        receiver: &Value,
        text: &str,
        name: &str,
        call: &Call,
    ) -> Option<Value> {
        self.charge(text.len());
        let first = call.positional.first().and_then(Value::as_constant);
        Some(match (name, first) {
            ("strip" | "trim" | "chomp" | "lstrip" | "rstrip" | "trimEnd" | "trimStart", _) => {
                receiver.retext(text.trim())
            }
            ("lower" | "toLowerCase", _) => receiver.retext(&text.to_lowercase()),
            ("upper" | "toUpperCase", _) => receiver.retext(&text.to_uppercase()),
            ("toString" | "encode", Some("base64" | "base64url" | "hex")) => {
                receiver.taints.clone().into()
            }
            ("unpack" | "unpack1", Some("m" | "m0")) => self.decoded(receiver, "base64", call.span),
            (
                "toString" | "encode" | "decode" | "expanduser" | "resolve" | "absolute"
                | "as_posix" | "to_s" | "freeze" | "dup" | "clone" | "normalize" | "valueOf",
                _,
            ) => receiver.clone(),
            ("format", _) => self.format(receiver, call),
            ("slice" | "substring" | "substr", _) if call.positional.len() == 1 => {
                self.slice(receiver, call.arg(0).as_number())
            }
            ("join", _) if call.positional.len() == 1 => {
                self.join_list(&call.arg(0), text, call.span)
            }
            ("joinpath", _) => self.joined(
                &[std::slice::from_ref(receiver), &call.positional].concat(),
                "/",
            ),
            ("concat", _) => self.joined(
                &[std::slice::from_ref(receiver), &call.positional].concat(),
                "",
            ),
            ("reverse", _) => self.reversed(receiver, call.span),
            ("charCodeAt", _) if text.len() == 1 => {
                Shape::Number(i64::from(text.as_bytes()[0])).into()
            }
            ("glob" | "rglob" | "iterdir", _) => {
                let path = self.joined(&[receiver.clone(), call.arg(0)], "/");
                self.heap.list([path])
            }
            ("replace" | "replaceAll" | "gsub", Some(from))
                if !from.is_empty() && !call.arg(1).is_closure() =>
            {
                // A regex lowers to its pattern, and the usual one here stands for a leading tilde.
                let pieces = text
                    .split(if from.starts_with("^~") { "~" } else { from })
                    .take(MAX_PIECES);
                let parts: Vec<_> = pieces
                    .flat_map(|piece| [call.arg(1), Value::text(piece)])
                    .skip(1)
                    .collect();
                let replaced = self.joined(&parts, "");
                replaced.shape.with(replaced.taints.and(&receiver.taints))
            }
            ("split", _)
                if !text.contains(HOLE) || first.is_none_or(|separator| separator == " ") =>
            {
                let pieces: Vec<Value> = match first {
                    Some("") => text
                        .chars()
                        .take(MAX_PIECES)
                        .map(|c| Value::text(c.encode_utf8(&mut [0; 4])))
                        .collect(),
                    Some(separator) => text
                        .split(separator)
                        .take(MAX_PIECES)
                        .map(Value::text)
                        .collect(),
                    None => text
                        .split_whitespace()
                        .take(MAX_PIECES)
                        .map(Value::text)
                        .collect(),
                };
                self.work += pieces.len();
                self.heap.list(pieces).shape.with(receiver.taints.clone())
            }
            _ => return None,
        })
    }
}
