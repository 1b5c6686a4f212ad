//! Imports and exports.

use super::JavaScript;
use crate::parse::outline::reader::{Class, Reader};

impl Reader<'_, JavaScript> {
    pub(super) fn import(&mut self) -> Option<()> {
        self.at += 1;
        if self.token().class != Class::String {
            self.skip_type_keyword();
            self.node("import_clause", |reader| {
                reader.binding()?;
                if reader.eat(",") {
                    reader.binding()
                } else {
                    Some(())
                }
            })?;
            self.expect("from")?;
        }
        self.source()
    }

    pub(super) fn export(&mut self) -> Option<()> {
        self.at += 1;
        let is_default = self.eat("default");
        let declares = match self.token().text {
            "function" | "class" => {
                self.next().class == Class::Word && self.next().text != "extends"
            }
            "async" => {
                self.next().text == "function" && self.token_at(self.at + 2).class == Class::Word
            }
            _ => {
                !is_default
                    && !matches!(self.token().text, "{" | "*")
                    && (!self.is("type") || self.next().text != "{")
            }
        };
        if declares {
            return self.field("declaration", Self::statement);
        }
        if is_default {
            self.expression()?;
            return self.semicolon();
        }
        self.eat("type");
        if !self.eat("*") {
            self.node("export_clause", Self::specifiers)?;
        }
        if self.eat("from") {
            self.source()
        } else {
            self.semicolon()
        }
    }

    fn skip_type_keyword(&mut self) {
        if self.has_types && !matches!(self.next().text, "," | "}" | "as" | "from") {
            self.eat("type");
        }
    }

    fn source(&mut self) -> Option<()> {
        (self.token().class == Class::String).then_some(())?;
        self.field("source", |reader| reader.leaf("string"))?;
        self.semicolon()
    }

    fn binding(&mut self) -> Option<()> {
        match self.token().text {
            "{" => self.node("named_imports", Self::specifiers),
            "*" => self.node("namespace_import", |reader| {
                reader.at += 1;
                reader.expect("as")?;
                reader.name()
            }),
            _ => self.name(),
        }
    }

    fn specifiers(&mut self) -> Option<()> {
        self.expect("{")?;
        self.list("}", |reader| {
            reader.node("specifier", |reader| {
                reader.skip_type_keyword();
                reader.field("name", Self::name)?;
                if reader.eat("as") {
                    reader.field("alias", Self::name)
                } else {
                    Some(())
                }
            })
        })
    }
}
