//! Functions, classes, objects and patterns.

use super::JavaScript;
use crate::parse::outline::reader::{Class, Reader, Start};

impl Reader<'_, JavaScript> {
    pub(super) fn function(&mut self, kind: &'static str) -> Option<()> {
        let start = self.start();
        self.eat("async");
        self.at += 1;
        self.eat("*");
        if self.token().class == Class::Word {
            self.field("name", Self::name)?;
        }
        self.method(kind, start)
    }

    /// From after the name to the end of the body.
    fn method(&mut self, kind: &'static str, start: Start) -> Option<()> {
        self.signature()?;
        self.field("body", Self::block)?;
        self.close(kind, start)
    }

    fn signature(&mut self) -> Option<()> {
        self.skip_type_arguments()?;
        self.expect("(")?;
        self.field("parameters", |reader| {
            reader.node("formal_parameters", |reader| {
                reader.list(")", Self::parameter)
            })
        })?;
        self.annotation()
    }

    fn parameter(&mut self) -> Option<()> {
        if !self.has_types {
            return self.element();
        }
        self.skip_modifiers();
        self.node("required_parameter", |reader| {
            reader.field("pattern", Self::pattern)?;
            reader.eat("?");
            reader.annotation()?;
            reader.default_value("value")
        })
    }

    pub(super) fn is_at_arrow(&mut self) -> bool {
        let before = self.at;
        if self.is("async") && self.next().text != "=>" && !self.next().starts_line {
            self.at += 1;
        }
        let may_be = self.token().class == Class::Word || self.is("(");
        let has_brackets = self.is("(");
        self.at = self.at.max(self.token().closer as usize) + 1;
        let is_typed = has_brackets && self.has_types && self.eat(":");
        let is_arrow = may_be && (!is_typed || self.skip_type().is_some()) && self.is("=>");
        self.at = before;
        is_arrow
    }

    pub(super) fn arrow(&mut self) -> Option<()> {
        if self.next().text != "=>" {
            self.eat("async");
        }
        if self.is("(") {
            self.signature()?
        } else {
            self.field("parameter", Self::name)?
        }
        self.expect("=>")?;
        self.field(
            "body",
            if self.is("{") {
                Self::block
            } else {
                Self::expression
            },
        )
    }

    pub(super) fn class(&mut self, kind: &'static str) -> Option<()> {
        let start = self.start();
        self.at += 1;
        if !self.is("{") && !self.is("extends") {
            self.field("name", Self::name)?;
        }
        self.skip_type_arguments()?;
        if self.eat("extends") {
            self.node("class_heritage", Self::operand)?;
            self.skip_type_arguments()?;
        }
        while self.has_types && (self.eat("implements") || self.eat(",")) {
            self.skip_type()?;
        }
        self.expect("{")?;
        self.field("body", |reader| reader.node("class_body", Self::members))?;
        self.close(kind, start)
    }

    fn members(&mut self) -> Option<()> {
        while !self.eat("}") {
            if self.eat(";") {
                continue;
            }
            let start = self.start();
            self.skip_modifiers();
            self.field("name", Self::key)?;
            if self.has_types && !self.eat("?") {
                self.eat("!");
            }
            if self.is("(") || self.is("<") {
                self.method("method_definition", start)?;
            } else {
                self.annotation()?;
                self.default_value("value")?;
                self.close("field_definition", start)?;
                self.semicolon()?;
            }
        }
        Some(())
    }

    fn skip_modifiers(&mut self) {
        let is_modifier = |word| {
            matches!(
                word,
                "async"
                    | "get"
                    | "set"
                    | "static"
                    | "public"
                    | "private"
                    | "protected"
                    | "readonly"
                    | "override"
            )
        };
        while is_modifier(self.token().text)
            && (self.next().class != Class::Mark || matches!(self.next().text, "[" | "*"))
        {
            self.at += 1;
        }
        self.eat("*");
    }

    fn key(&mut self) -> Option<()> {
        match self.token().class {
            Class::String => self.leaf("string"),
            Class::Word | Class::Number => self.leaf("property_identifier"),
            _ => self.node("computed_property_name", |reader| {
                reader.expect("[")?;
                reader.expression()?;
                reader.expect("]")
            }),
        }
    }

    pub(super) fn property(&mut self) -> Option<()> {
        if self.is("...") {
            return self.expression();
        }
        if matches!(self.next().text, "," | "}") {
            return self.word("shorthand_property_identifier");
        }
        let start = self.start();
        self.skip_modifiers();
        self.field("name", Self::key)?;
        if !self.is(":") {
            return self.method("method_definition", start);
        }
        self.follow("key");
        self.field("value", Self::expression)?;
        self.close("pair", start)
    }

    pub(super) fn default_value(&mut self, role: &'static str) -> Option<()> {
        if self.eat("=") {
            self.field(role, Self::expression)
        } else {
            Some(())
        }
    }

    pub(super) fn pattern(&mut self) -> Option<()> {
        let (start, opener) = (self.start(), self.token().text);
        if !matches!(opener, "[" | "{" | "...") {
            return self.name();
        }
        self.at += 1;
        self.nested(|reader| match opener {
            "[" => reader
                .items(Self::element)
                .and_then(|()| reader.close("array_pattern", start)),
            "{" => reader
                .list("}", Self::property_pattern)
                .and_then(|()| reader.close("object_pattern", start)),
            _ => reader
                .pattern()
                .and_then(|()| reader.close("rest_pattern", start)),
        })
    }

    /// A pattern that may have a default.
    fn element(&mut self) -> Option<()> {
        let start = self.start();
        self.pattern()?;
        if !self.is("=") {
            return Some(());
        }
        self.follow("left");
        self.field("right", Self::expression)?;
        self.close("assignment_pattern", start)
    }

    fn property_pattern(&mut self) -> Option<()> {
        if self.next().text != ":" && !self.is("[") {
            return self.element();
        }
        self.node("pair_pattern", |reader| {
            reader.field("key", Self::key)?;
            reader.expect(":")?;
            reader.field("value", Self::element)
        })
    }
}
