//! The quick reader of Python: statements. Nodes are named as tree-sitter names them.

mod expressions;
mod strings;
mod tokens;

use super::Outline;
use super::reader::{Class, Reader};

struct Python;

pub fn read(text: &str) -> Option<Outline<'_>> {
    let mut reader = Reader::<Python>::new(text, tokens::tokenize(text, 0)?, false);
    let indent = reader.indent()?;
    reader.node("module", |reader| reader.statements(indent))?;
    reader.is_done().then_some(reader.outline)
}

impl<'t> Reader<'t, Python> {
    /// The blanks before the first token of a line.
    fn indent(&self) -> Option<&'t str> {
        let before = &self.outline.text[..self.token().start as usize];
        let (rest, blanks) = before.split_at(before.trim_end_matches([' ', '\t']).len());
        (rest.is_empty() || rest.ends_with('\n') || self.is_done()).then_some(blanks)
    }

    fn statements(&mut self, indent: &str) -> Option<()> {
        while !self.is_done() && self.indent()? == indent {
            self.statement(indent)?;
        }
        Some(())
    }

    fn block(&mut self, outer: &str) -> Option<()> {
        self.expect(":")?;
        if self.token().class != Class::Break {
            return self.node("block", Self::simple_statements);
        }
        self.at += 1;
        let indent = self
            .indent()
            .filter(|indent| indent.len() > outer.len() && !self.is_done())?;
        self.nested(|reader| reader.node("block", |reader| reader.statements(indent)))
    }

    fn body(&mut self, indent: &str) -> Option<()> {
        self.field("body", |reader| reader.block(indent))
    }

    fn statement(&mut self, indent: &str) -> Option<()> {
        let start = self.start();
        self.eat("async");
        let keyword = self.token().text;
        self.at += 1;
        let kind = match keyword {
            "if" | "while" => {
                self.field("condition", Self::expression)?;
                self.body(indent)?;
                if keyword == "if" {
                    "if_statement"
                } else {
                    "while_statement"
                }
            }
            "for" => {
                self.loop_head()?;
                self.field("right", Self::expressions)?;
                self.body(indent)?;
                "for_statement"
            }
            "try" => self.body(indent).map(|()| "try_statement")?,
            "with" => {
                self.node("with_clause", Self::with_items)?;
                self.body(indent).map(|()| "with_statement")?
            }
            "def" => {
                self.field("name", Self::name)?;
                self.expect("(")?;
                self.field("parameters", |reader| reader.parameters(")"))?;
                if self.eat("->") {
                    self.node("type", Self::expression)?;
                }
                self.body(indent).map(|()| "function_definition")?
            }
            "class" => {
                self.field("name", Self::name)?;
                if self.is("(") {
                    self.field("superclasses", Self::arguments)?;
                }
                self.body(indent).map(|()| "class_definition")?
            }
            "@" => {
                self.at -= 1;
                while self.eat("@") {
                    self.node("decorator", Self::expression)?;
                    self.line_end()?;
                }
                self.statement(indent).map(|()| "decorated_definition")?
            }
            _ => {
                self.at -= 1;
                return self.simple_statements();
            }
        };
        while matches!(self.token().text, "elif" | "else" | "except" | "finally")
            && self.indent()? == indent
        {
            matches!(keyword, "if" | "while" | "for" | "try").then_some(())?;
            self.clause(indent)?;
        }
        self.close(kind, start)
    }

    fn clause(&mut self, indent: &str) -> Option<()> {
        let (start, keyword) = (self.start(), self.token().text);
        self.at += 1;
        if !self.is(":") {
            self.aliased()?;
        }
        self.block(indent)?;
        self.close(
            if keyword == "except" {
                "except_clause"
            } else {
                "else_clause"
            },
            start,
        )
    }

    fn with_items(&mut self) -> Option<()> {
        if self.is("(") && self.after_brackets().text == ":" {
            self.at += 1;
            return self.list(")", Self::aliased);
        }
        self.separated(Self::aliased)
    }

    fn aliased(&mut self) -> Option<()> {
        let start = self.start();
        self.expression()?;
        if self.eat("as") {
            self.field("alias", Self::operand)?;
            self.close("as_pattern", start)?;
        }
        Some(())
    }

    fn separated(&mut self, item: impl Fn(&mut Self) -> Option<()>) -> Option<()> {
        item(self)?;
        while self.eat(",") {
            item(self)?;
        }
        Some(())
    }

    fn line_end(&mut self) -> Option<()> {
        (self.token().class == Class::Break).then(|| self.at += 1)
    }

    fn simple_statements(&mut self) -> Option<()> {
        self.simple_statement()?;
        while self.eat(";") && self.token().class != Class::Break {
            self.simple_statement()?;
        }
        self.line_end()
    }

    fn simple_statement(&mut self) -> Option<()> {
        let kind = match self.token().text {
            "import" => return self.node("import_statement", Self::imports),
            "from" => {
                let kind = if self.next().text == "__future__" {
                    "future_import_statement"
                } else {
                    "import_from_statement"
                };
                return self.node(kind, |reader| {
                    reader.at += 1;
                    reader.field("module_name", Self::dotted_name)?;
                    reader.imports()
                });
            }
            "return" => "return_statement",
            "del" => "delete_statement",
            "pass" | "break" | "continue" | "raise" | "assert" | "global" | "nonlocal" => {
                "statement"
            }
            _ => return self.assignment(),
        };
        self.node(kind, |reader| {
            reader.at += 1;
            while reader.token().class != Class::Break && !reader.is(";") {
                if kind == "statement" {
                    reader.expression()?
                } else {
                    reader.expressions()?
                }
                if !reader.eat(",") && !reader.eat("from") {
                    break;
                }
            }
            Some(())
        })
    }

    fn assignment(&mut self) -> Option<()> {
        let start = self.start();
        self.expressions()?;
        let operator = self.token().text;
        if operator != ":" && !operator.ends_with('=') {
            return Some(());
        }
        self.follow("left");
        if operator == ":" {
            self.node("type", Self::expression)?;
        }
        if operator != ":" || self.eat("=") {
            self.field("right", |reader| reader.nested(Self::assignment))?;
        }
        self.close(
            if operator.len() == 1 {
                "assignment"
            } else {
                "augmented_assignment"
            },
            start,
        )
    }

    fn imports(&mut self) -> Option<()> {
        self.expect("import")?;
        let item = |reader: &mut Self| {
            let start = reader.start();
            reader.dotted_name()?;
            if reader.is("as") {
                reader.follow("name");
                reader.field("alias", Self::name)?;
                reader.close("aliased_import", start)?;
            }
            Some(())
        };
        match self.token().text {
            "*" => self.leaf("wildcard_import"),
            _ if self.eat("(") => self.list(")", item),
            _ => self.separated(item),
        }
    }

    fn dotted_name(&mut self) -> Option<()> {
        self.node("dotted_name", |reader| {
            while reader.eat(".") || reader.eat("...") {}
            if !reader.is("import") {
                reader.name()?;
            }
            while reader.eat(".") {
                reader.name()?;
            }
            Some(())
        })
    }
}
