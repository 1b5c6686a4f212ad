//! JavaScript's expressions.

use super::JavaScript;
use crate::parse::outline::reader::{Class, Reader, Start};
use crate::span::Span;

const RELATION: u8 = 8;

fn precedence(operator: &str) -> u8 {
    match operator {
        "??" => 1,
        "||" => 2,
        "&&" => 3,
        "|" => 4,
        "^" => 5,
        "&" => 6,
        "==" | "!=" | "===" | "!==" => 7,
        "<" | ">" | "<=" | ">=" | "in" | "instanceof" => RELATION,
        "<<" | ">>" | ">>>" => 9,
        "+" | "-" => 10,
        "*" | "/" | "%" => 11,
        "**" => 12,
        _ => 0,
    }
}

impl<'t> Reader<'t, JavaScript> {
    pub(super) fn name(&mut self) -> Option<()> {
        self.word("identifier")
    }

    /// The operator here, with the number of its tokens: each `>` is one of its own.
    fn operator(&self) -> (&'t str, usize) {
        let first = self.token();
        if first.text != ">" {
            return (first.text, 1);
        }
        let rest = &self.outline.text[first.start as usize..];
        let arrows = rest
            .bytes()
            .take(3)
            .take_while(|&byte| byte == b'>')
            .count();
        let length = arrows + usize::from(rest[arrows..].starts_with('='));
        (&rest[..length], length)
    }

    pub(super) fn expressions(&mut self) -> Option<()> {
        let start = self.start();
        self.expression()?;
        if !self.is(",") {
            return Some(());
        }
        while self.eat(",") {
            self.expression()?;
        }
        self.close("sequence_expression", start)
    }

    pub(super) fn expression(&mut self) -> Option<()> {
        self.nested(|reader| {
            let start = reader.start();
            match reader.token().text {
                "..." | "yield" => {
                    let kind = if reader.is("...") {
                        "spread_element"
                    } else {
                        "yield_expression"
                    };
                    reader.at += 1 + usize::from(reader.next().text == "*");
                    reader.expression()?;
                    return reader.close(kind, start);
                }
                "[" | "{" if reader.after_brackets().text == "=" => reader.pattern()?,
                _ if reader.is_at_arrow() => return reader.node("arrow_function", Self::arrow),
                _ => reader.operation(1)?,
            }
            reader.assignment_or_choice(start)
        })
    }

    fn assignment_or_choice(&mut self, start: Start) -> Option<()> {
        let (operator, length) = self.operator();
        if operator == "?" {
            self.follow("condition");
            self.field("consequence", Self::expression)?;
            self.expect(":")?;
            self.field("alternative", Self::expression)?;
            self.close("ternary_expression", start)
        } else if operator.ends_with('=') {
            self.outline.set_last_role("left");
            self.at += length;
            self.field("right", Self::expression)?;
            self.close(
                if operator == "=" {
                    "assignment_expression"
                } else {
                    "augmented_assignment_expression"
                },
                start,
            )
        } else {
            Some(())
        }
    }

    /// Operands joined by operators of at least this precedence.
    fn operation(&mut self, least: u8) -> Option<()> {
        let start = self.start();
        self.unary()?;
        loop {
            let (operator, length) = self.operator();
            if self.has_types
                && matches!(operator, "as" | "satisfies")
                && least <= RELATION
                && !self.token().starts_line
            {
                self.at += 1;
                self.skip_type()?;
                self.close("as_expression", start)?;
                continue;
            }
            let level = precedence(operator);
            if level < least {
                return Some(());
            }
            self.outline.set_last_role("left");
            let mark = self.start();
            self.at += length;
            self.field("operator", |reader| reader.close("operator", mark))?;
            self.field("right", |reader| reader.operation(level + 1))?;
            self.close("binary_expression", start)?;
        }
    }

    fn unary(&mut self) -> Option<()> {
        let start = self.start();
        let kind = match self.token().text {
            "!" | "-" | "+" | "~" | "++" | "--" | "typeof" | "void" | "delete" => {
                "unary_expression"
            }
            "await" => "await_expression",
            _ => {
                self.operand()?;
                let is_update = !self.token().starts_line && (self.eat("++") || self.eat("--"));
                return if is_update {
                    self.close("update_expression", start)
                } else {
                    Some(())
                };
            }
        };
        self.at += 1;
        self.nested(Self::unary)?;
        self.close(kind, start)
    }

    pub(super) fn operand(&mut self) -> Option<()> {
        self.chain(true)
    }

    /// An atom with the members, and perhaps the calls, after it.
    fn chain(&mut self, takes_calls: bool) -> Option<()> {
        let start = self.start();
        self.atom()?;
        loop {
            self.skip_call_types();
            let is_optional = self.eat("?.");
            let kind = match self.token().text {
                "(" if takes_calls => {
                    self.outline.set_last_role("function");
                    self.arguments().map(|()| "call_expression")?
                }
                "[" => {
                    self.follow("object");
                    self.field("index", Self::expressions)?;
                    self.expect("]").map(|()| "subscript_expression")?
                }
                text if text.starts_with('`') => {
                    self.outline.set_last_role("function");
                    self.field("arguments", Self::atom)
                        .map(|()| "call_expression")?
                }
                _ if is_optional || self.eat(".") => {
                    self.outline.set_last_role("object");
                    self.field("property", Self::name)
                        .map(|()| "member_expression")?
                }
                _ if self.has_types && !self.token().starts_line && self.eat("!") => {
                    "non_null_expression"
                }
                _ => return Some(()),
            };
            self.close(kind, start)?;
        }
    }

    fn skip_call_types(&mut self) {
        let before = self.at;
        if self.skip_type_arguments().is_none() || !self.is("(") {
            self.at = before;
        }
    }

    fn arguments(&mut self) -> Option<()> {
        self.field("arguments", |reader| {
            reader.node("arguments", |reader| {
                reader.at += 1;
                reader.list(")", Self::expression)
            })
        })
    }

    pub(super) fn parenthesized(&mut self) -> Option<()> {
        self.node("parenthesized_expression", |reader| {
            reader.expect("(")?;
            reader.expressions()?;
            reader.expect(")")
        })
    }

    /// The inside of `[…]`, which may have holes.
    pub(super) fn items(&mut self, item: impl Fn(&mut Self) -> Option<()>) -> Option<()> {
        self.list("]", |reader| {
            if reader.is(",") {
                Some(())
            } else {
                item(reader)
            }
        })
    }

    fn atom(&mut self) -> Option<()> {
        let (start, token) = (self.start(), self.token());
        match (token.class, token.text) {
            (Class::String, _) => self.leaf("string"),
            (Class::Number, _) => self.leaf("number"),
            (Class::Regex, text) => {
                self.leaf_at(
                    "regex_pattern",
                    Span::new(1, text.rfind('/')?).shifted(token.start as usize),
                );
                self.follow("pattern");
                self.close("regex", start)
            }
            (Class::Template, text) if text.starts_with('`') => {
                self.node("template_string", Self::template)
            }
            (_, "true") => self.leaf("true"),
            (_, "false") => self.leaf("false"),
            (_, "null" | "undefined" | "super") => self.leaf("null"),
            (_, "import") if self.next().text == "(" => self.leaf("import"),
            (_, "import") => {
                self.at += 2;
                self.expect("meta")?;
                self.close("meta_property", start)
            }
            (_, "(") => self.parenthesized(),
            (_, "[") => {
                self.at += 1;
                self.items(Self::expression)?;
                self.close("array", start)
            }
            (_, "{") => {
                self.at += 1;
                self.nested(|reader| reader.list("}", Self::property))?;
                self.close("object", start)
            }
            (_, "new") => {
                self.at += 1;
                self.field("constructor", |reader| {
                    reader.nested(|reader| reader.chain(false))
                })?;
                if self.is("(") {
                    self.arguments()?;
                }
                self.close("new_expression", start)
            }
            (_, "function") => self.function("function_expression"),
            (_, "async") if self.next().text == "function" => self.function("function_expression"),
            (_, "class") => self.nested(|reader| reader.class("class")),
            (
                _,
                "else" | "catch" | "finally" | "with" | "if" | "for" | "while" | "return" | "const"
                | "var",
            ) => None,
            _ => self.name(),
        }
    }

    fn template(&mut self) -> Option<()> {
        while self.token().text.ends_with('{') {
            let (open, first) = (self.token(), self.outline.orphans.len());
            self.at += 1;
            self.expressions()?;
            (self.at == open.closer as usize).then_some(())?;
            let span = Span::new(
                open.start as usize + open.text.len() - 2,
                self.token().start as usize + 1,
            );
            self.outline.add("template_substitution", span, first);
        }
        self.at += 1;
        Some(())
    }
}
