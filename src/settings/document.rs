//! A file that the user wrote for us, read so that every complaint names its line.

use std::fs::File;
use std::io::Read;
use std::ops::RangeInclusive;
use std::path::Path;

use crate::error::{Error, Result};
use crate::package::{Encoding, decode};
use crate::parse::json::{self, Dialect};
use crate::parse::{Member, Node, Value};
use crate::span::Span;
use crate::text::{nearest, shorten};

const MAX_BYTES: u64 = 256 * 1024 * 1024;

pub struct Document {
    pub name: String,
    pub text: String,
}

impl Document {
    /// Takes any Unicode encoding. A code page would be a guess, so it is refused.
    pub fn read(path: &Path) -> Result<Self> {
        let here = std::env::current_dir().unwrap_or_default();
        let name = path
            .strip_prefix(here)
            .unwrap_or(path)
            .display()
            .to_string();
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes))
            .map_err(|cause| Error::at(&name, cause))?;
        if bytes.len() as u64 > MAX_BYTES {
            return Err(Error::at(name, format!("it is over {MAX_BYTES} bytes")));
        }
        let decoded = decode(bytes);
        if matches!(
            decoded.encoding,
            Encoding::Legacy(_) | Encoding::DamagedUtf8
        ) {
            let raw = decoded.raw.unwrap_or_default();
            let sound = raw.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            let place = format!("{name}:{}", sound.split('\n').count());
            return Err(Error::at(
                place,
                "this is not UTF-8; save the file as UTF-8",
            ));
        }
        let text = decoded.text;
        Ok(Self { name, text })
    }

    /// `name:line:column`.
    pub fn place(&self, offset: usize) -> String {
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        let line = before.rsplit('\n').next().unwrap_or_default();
        let (line, column) = (before.split('\n').count(), line.chars().count() + 1);
        format!("{}:{line}:{column}", self.name)
    }

    pub fn json(&self) -> Result<Node> {
        json::parse(&self.text, Dialect::Json5)
            .map_err(|cause| Error::at(self.place(cause.span.start), cause.message))
    }

    pub fn toml(&self) -> Result<Node> {
        crate::parse::toml::parse(&self.text)
            .map_err(|cause| Error::at(self.place(cause.span.start), cause.message))
    }

    pub fn root<'d>(&'d self, node: &'d Node) -> Field<'d> {
        Field {
            document: self,
            key: "",
            key_span: node.span,
            node,
        }
    }
}

/// A value with the key that it stands under.
#[derive(Clone, Copy)]
pub struct Field<'d> {
    document: &'d Document,
    pub key: &'d str,
    key_span: Span,
    pub node: &'d Node,
}

impl<'d> Field<'d> {
    pub fn place(&self) -> String {
        self.document.place(self.node.span.start)
    }

    pub fn key_place(&self) -> String {
        self.document.place(self.key_span.start)
    }

    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        Error::at(self.place(), cause)
    }

    pub fn expected(&self, what: &str) -> Error {
        let found = match self.node.value {
            Value::Object(_) => "a table".into(),
            Value::Array(_) => "a list".into(),
            _ => shorten(self.node.span.of(&self.document.text), 60),
        };
        self.error(match self.key {
            "" => format!("the file must hold {what}, not {found}"),
            key => format!("`{key}` takes {what}, not {found}"),
        })
    }

    pub fn unknown_key(&self, known: &[&str]) -> Error {
        let advice = match nearest(self.key, known.iter().copied()) {
            Some(guess) => format!("did you mean `{guess}`?"),
            None => format!("the keys here are {}", known.join(", ")),
        };
        let key = shorten(self.key, 60);
        Error::at(self.key_place(), format!("unknown key `{key}`; {advice}"))
    }

    /// The members of a table. A repeated key is refused: one of its values would be lost.
    pub fn members(&self) -> Result<Vec<Self>> {
        let members = self.node.as_object();
        let members = members.ok_or_else(|| self.expected("a table of keys and values"))?;
        let mut seen = std::collections::HashSet::new();
        let field = |member: &'d Member| {
            let field = Self {
                document: self.document,
                key: &member.key,
                key_span: member.key_span,
                node: &member.node,
            };
            match seen.insert(field.key) {
                true => Ok(field),
                false => Err(Error::at(
                    field.key_place(),
                    format!("`{}` is given twice", field.key),
                )),
            }
        };
        members.iter().map(field).collect()
    }

    pub fn items(&self) -> Result<Vec<Self>> {
        let items = self.node.as_array();
        let items = items.ok_or_else(|| self.expected("a list in brackets"))?;
        Ok(items.iter().map(|node| Self { node, ..*self }).collect())
    }

    pub fn flag(&self) -> Result<bool> {
        let flag = self.node.as_bool();
        flag.ok_or_else(|| self.expected("true or false"))
    }

    /// Without the spaces around it, and not empty.
    pub fn text(&self) -> Result<&'d str> {
        let text = self.node.as_str().map(str::trim);
        text.filter(|text| !text.is_empty())
            .ok_or_else(|| self.expected("text in quotes"))
    }

    pub fn texts(&self) -> Result<Vec<String>> {
        let items = self.items()?;
        items.iter().map(|item| Ok(item.text()?.into())).collect()
    }

    pub fn whole<T: TryFrom<u64>>(&self, range: RangeInclusive<u64>) -> Result<T> {
        let number = self.node.as_f64();
        number
            .filter(|&number| number >= 0.0 && number.fract() == 0.0)
            .map(|number| number as u64)
            .filter(|number| range.contains(number))
            .and_then(|number| T::try_from(number).ok())
            .ok_or_else(|| {
                self.expected(&match range.into_inner() {
                    (low, u64::MAX) => format!("a whole number from {low} up"),
                    (low, high) => format!("a whole number from {low} to {high}"),
                })
            })
    }

    /// Refuses a stored format that only a later release can read.
    pub fn check_format_version(&self, newest: u64) -> Result<()> {
        let version: u64 = self.whole(1..=u64::MAX)?;
        match version <= newest {
            true => Ok(()),
            false => Err(self.error(format!(
                "this is version {version} of the format, and this release reads up to {newest}; upgrade skill-vet"
            ))),
        }
    }
}
