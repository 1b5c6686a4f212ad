//! Python's expressions.

use super::Python;
use crate::parse::outline::reader::{Class, Reader};

const NOT: u8 = 3;
const COMPARISON: u8 = 4;
const SIGN: u8 = 11;

fn precedence(operator: &str) -> u8 {
    match operator {
        "or" => 1,
        "and" => 2,
        "<" | ">" | "<=" | ">=" | "==" | "!=" | "in" | "not" | "is" => COMPARISON,
        "|" => 5,
        "^" => 6,
        "&" => 7,
        "<<" | ">>" => 8,
        "+" | "-" => 9,
        "*" | "/" | "//" | "%" | "@" => 10,
        "**" => 12,
        _ => 0,
    }
}

impl Reader<'_, Python> {
    pub(super) fn name(&mut self) -> Option<()> {
        self.word("identifier")
    }

    /// One item, or several with commas between them.
    fn bare_tuple(&mut self, item: impl Fn(&mut Self) -> Option<()>) -> Option<()> {
        let start = self.start();
        item(self)?;
        if !self.is(",") {
            return Some(());
        }
        while self.eat(",") && !matches!(self.token().text, "" | "=" | ":" | "in" | ")" | ";") {
            item(self)?;
        }
        self.close("expression_list", start)
    }

    pub(super) fn expressions(&mut self) -> Option<()> {
        self.bare_tuple(Self::expression)
    }

    /// From after `for` to after `in`.
    pub(super) fn loop_head(&mut self) -> Option<()> {
        self.field("left", |reader| reader.bare_tuple(Self::operand))?;
        self.expect("in")
    }

    pub(super) fn expression(&mut self) -> Option<()> {
        self.nested(|reader| {
            let start = reader.start();
            if reader.eat("lambda") {
                reader.field("parameters", |reader| reader.parameters(":"))?;
                reader.field("body", Self::expression)?;
                return reader.close("lambda", start);
            }
            if reader.eat("yield") {
                reader.eat("from");
                if !matches!(reader.token().text, "" | ")") {
                    reader.expressions()?;
                }
                return reader.close("yield", start);
            }
            reader.operation(1)?;
            if reader.is(":=") {
                reader.follow("name");
                reader.field("value", Self::expression)?;
                reader.close("named_expression", start)?;
            } else if reader.eat("if") {
                reader.operation(1)?;
                reader.expect("else")?;
                reader.expression()?;
                reader.close("conditional_expression", start)?;
            }
            Some(())
        })
    }

    /// Operands joined by operators of at least this precedence.
    fn operation(&mut self, least: u8) -> Option<()> {
        let start = self.start();
        match self.token().text {
            "not" => {
                self.at += 1;
                self.nested(|reader| reader.operation(NOT))?;
                self.close("not_operator", start)?;
            }
            "-" | "+" | "~" => {
                self.leaf("operator")?;
                self.nested(|reader| reader.operation(SIGN))?;
                self.close("unary_operator", start)?;
            }
            _ => self.operand()?,
        }
        loop {
            let kind = match precedence(self.token().text) {
                level if level < least => return Some(()),
                COMPARISON => {
                    while precedence(self.token().text) == COMPARISON {
                        self.at += 1 + usize::from(matches!(self.next().text, "not" | "in"));
                        self.operation(COMPARISON + 1)?;
                    }
                    "comparison_operator"
                }
                level @ ..COMPARISON => {
                    self.at += 1;
                    self.operation(level + 1).map(|()| "boolean_operator")?
                }
                level => {
                    self.outline.set_last_role("left");
                    self.field("operator", |reader| reader.leaf("operator"))?;
                    self.field("right", |reader| {
                        reader.nested(|reader| reader.operation((level + 1).min(SIGN)))
                    })?;
                    "binary_operator"
                }
            };
            self.close(kind, start)?;
        }
    }

    pub(super) fn operand(&mut self) -> Option<()> {
        let start = self.start();
        if matches!(self.token().text, "await" | "*" | "**") {
            let kind = match self.token().text {
                "await" => "await",
                "*" => "list_splat",
                _ => "dictionary_splat",
            };
            self.at += 1;
            self.nested(|reader| {
                if kind == "await" {
                    reader.operand()
                } else {
                    reader.operation(COMPARISON + 1)
                }
            })?;
            return self.close(kind, start);
        }
        self.atom()?;
        loop {
            let kind = match self.token().text {
                "." => {
                    self.follow("object");
                    self.field("attribute", Self::name).map(|()| "attribute")?
                }
                "(" => {
                    self.outline.set_last_role("function");
                    self.field("arguments", Self::arguments).map(|()| "call")?
                }
                "[" => {
                    self.follow("value");
                    self.list("]", |reader| reader.field("subscript", Self::index))
                        .map(|()| "subscript")?
                }
                _ => return Some(()),
            };
            self.close(kind, start)?;
        }
    }

    fn atom(&mut self) -> Option<()> {
        match (self.token().class, self.token().text) {
            (Class::String, _) => self.strings(),
            (Class::Number, text) if text.contains('.') => self.leaf("float"),
            (Class::Number, _) => self.leaf("integer"),
            (_, "True") => self.leaf("true"),
            (_, "False") => self.leaf("false"),
            (_, "None" | "...") => self.leaf("none"),
            (_, "(") => self.collection("tuple", ")"),
            (_, "[") => self.collection("list", "]"),
            (_, "{") => self.collection("dictionary", "}"),
            (
                _,
                "if" | "else" | "elif" | "for" | "in" | "is" | "and" | "or" | "not" | "as"
                | "except" | "finally",
            ) => None,
            _ => self.name(),
        }
    }

    fn collection(&mut self, mut kind: &'static str, closer: &str) -> Option<()> {
        let start = self.start();
        self.at += 1;
        if !self.is(closer) {
            let is_spread = self.is("**");
            if !self.entry()? && !is_spread && kind == "dictionary" {
                kind = "set";
            }
            if self.is("for") || self.is("async") {
                self.clauses()?;
                kind = "generator_expression";
            } else if self.eat(",") {
                self.list(closer, |reader| reader.entry().map(drop))?;
                return self.close(kind, start);
            } else if kind == "tuple" {
                kind = "parenthesized_expression";
            }
        }
        self.expect(closer)?;
        self.close(kind, start)
    }

    /// An item of a collection; true if it has a key.
    fn entry(&mut self) -> Option<bool> {
        let start = self.start();
        self.expression()?;
        if !self.is(":") {
            return Some(false);
        }
        self.follow("key");
        self.field("value", Self::expression)?;
        self.close("pair", start).map(|()| true)
    }

    /// What follows the body of a comprehension.
    fn clauses(&mut self) -> Option<()> {
        self.outline.set_last_role("body");
        loop {
            let start = self.start();
            self.eat("async");
            if self.eat("for") {
                self.loop_head()?;
                self.field("right", |reader| {
                    reader.nested(|reader| reader.operation(1))
                })?;
                self.close("for_in_clause", start)?;
            } else if self.eat("if") {
                self.nested(|reader| reader.operation(1))?;
                self.close("if_clause", start)?;
            } else {
                return Some(());
            }
        }
    }

    fn index(&mut self) -> Option<()> {
        let start = self.start();
        if !self.is(":") {
            self.expression()?;
        }
        if !self.is(":") {
            return Some(());
        }
        while self.eat(":") {
            if !matches!(self.token().text, ":" | "]" | ",") {
                self.expression()?;
            }
        }
        self.close("slice", start)
    }

    pub(super) fn arguments(&mut self) -> Option<()> {
        let (start, mut kind) = (self.start(), "argument_list");
        self.at += 1;
        while !self.is(")") {
            if self.next().text == "=" {
                self.node("keyword_argument", |reader| {
                    reader.name()?;
                    reader.follow("name");
                    reader.field("value", Self::expression)
                })?;
            } else {
                self.expression()?;
            }
            if self.is("for") || self.is("async") {
                self.clauses()?;
                kind = "generator_expression";
            }
            if kind != "argument_list" || !self.eat(",") {
                break;
            }
        }
        self.expect(")")?;
        self.close(kind, start)
    }

    pub(super) fn parameters(&mut self, closer: &str) -> Option<()> {
        let parameter = |reader: &mut Self| {
            if reader.is("/") || reader.is("*") && reader.next().text == "," {
                return reader.leaf("separator");
            }
            let start = reader.start();
            let is_rest = reader.eat("*") || reader.eat("**");
            reader.name()?;
            if is_rest {
                reader.close("list_splat_pattern", start)?;
            }
            reader.outline.set_last_role("name");
            if closer == ")" && reader.eat(":") {
                reader.node("type", Self::expression)?;
            }
            if reader.eat("=") {
                reader.field("value", Self::expression)?;
            }
            reader.close("default_parameter", start)
        };
        self.node("parameters", |reader| reader.list(closer, parameter))
    }
}
