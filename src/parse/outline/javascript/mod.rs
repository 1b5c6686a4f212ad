//! The quick reader of JavaScript and TypeScript: statements. Nodes are named as tree-sitter names them.

mod expressions;
mod functions;
mod modules;
mod tokens;
mod types;

use super::Outline;
use super::reader::{Class, Reader};

struct JavaScript;

pub fn read(text: &str, has_types: bool) -> Option<Outline<'_>> {
    let mut reader = Reader::<JavaScript>::new(text, tokens::tokenize(text)?, has_types);
    reader.node("program", Reader::statements)?;
    reader.is_done().then_some(reader.outline)
}

impl Reader<'_, JavaScript> {
    fn statements(&mut self) -> Option<()> {
        while !matches!(self.token().text, "" | "}" | "case" | "default") {
            self.statement()?;
        }
        Some(())
    }

    fn block(&mut self) -> Option<()> {
        self.node("statement_block", |reader| {
            reader.expect("{")?;
            reader.statements()?;
            reader.expect("}")
        })
    }

    fn is_at_statement_end(&self) -> bool {
        self.token().starts_line || self.is(";") || self.is("}")
    }

    fn semicolon(&mut self) -> Option<()> {
        (self.eat(";") || self.is_at_statement_end()).then_some(())
    }

    fn statement(&mut self) -> Option<()> {
        self.nested(|reader| {
            let next = reader.next();
            let precedes_name = next.class == Class::Word && !next.starts_line;
            match reader.token().text {
                "{" => reader.block(),
                ";" => reader.leaf("empty_statement"),
                "const" | "let" | "var" => reader.declaration(),
                "function" => reader.function("function_declaration"),
                "async" if precedes_name && next.text == "function" => {
                    reader.function("function_declaration")
                }
                "class" => reader.class("class_declaration"),
                "import" if !matches!(next.text, "(" | ".") => {
                    reader.node("import_statement", Self::import)
                }
                "export" => reader.node("export_statement", Self::export),
                "interface" | "type" if reader.has_types && precedes_name => {
                    reader.node("interface_declaration", Self::type_declaration)
                }
                "declare" if reader.has_types && precedes_name && next.text == "function" => {
                    reader.node("function_signature", Self::declared_function)
                }
                "for" => reader.for_loop(),
                "if" | "while" | "do" | "switch" | "try" | "return" | "throw" | "break"
                | "continue" => reader.control(),
                _ => {
                    reader.expressions()?;
                    reader.semicolon()
                }
            }
        })
    }

    fn declaration(&mut self) -> Option<()> {
        self.node("lexical_declaration", |reader| {
            reader.at += 1;
            loop {
                reader.node("variable_declarator", |reader| {
                    reader.field("name", Self::pattern)?;
                    reader.annotation()?;
                    reader.default_value("value")
                })?;
                if !reader.eat(",") {
                    return reader.semicolon();
                }
            }
        })
    }

    fn condition(&mut self) -> Option<()> {
        self.field("condition", Self::parenthesized)
    }

    fn control(&mut self) -> Option<()> {
        let (start, keyword) = (self.start(), self.token().text);
        self.at += 1;
        let kind = match keyword {
            "if" => {
                self.condition()?;
                self.statement()?;
                if self.eat("else") {
                    self.node("else_clause", Self::statement)?;
                }
                "if_statement"
            }
            "while" => {
                self.condition()?;
                self.statement().map(|()| "while_statement")?
            }
            "do" => {
                self.statement()?;
                self.expect("while")?;
                self.condition()?;
                self.eat(";");
                "do_statement"
            }
            "switch" => {
                self.condition()?;
                self.node("switch_body", Self::cases)
                    .map(|()| "switch_statement")?
            }
            "try" => self.try_blocks().map(|()| "try_statement")?,
            _ => {
                if !self.is_at_statement_end() {
                    self.expressions()?;
                }
                self.semicolon()?;
                if keyword == "return" {
                    "return_statement"
                } else {
                    "throw_statement"
                }
            }
        };
        self.close(kind, start)
    }

    fn cases(&mut self) -> Option<()> {
        self.expect("{")?;
        while !self.eat("}") {
            self.node("switch_case", |reader| {
                if !reader.eat("default") {
                    reader.expect("case")?;
                    reader.expressions()?;
                }
                reader.expect(":")?;
                reader.statements()
            })?;
        }
        Some(())
    }

    fn try_blocks(&mut self) -> Option<()> {
        self.block()?;
        if self.eat("catch") {
            self.node("catch_clause", |reader| {
                if reader.eat("(") {
                    reader.pattern()?;
                    reader.annotation()?;
                    reader.expect(")")?;
                }
                reader.block()
            })?;
        }
        if self.eat("finally") {
            self.node("finally_clause", Self::block)?;
        }
        Some(())
    }

    fn for_loop(&mut self) -> Option<()> {
        let start = self.start();
        self.at += 1;
        self.eat("await");
        self.expect("(")?;
        let target = self.at + usize::from(matches!(self.token().text, "const" | "let" | "var"));
        let after_target = target.max(self.token_at(target).closer as usize) + 1;
        let kind = if matches!(self.token_at(after_target).text, "of" | "in") {
            self.at = target;
            self.pattern()?;
            self.follow("left");
            self.field("right", Self::expressions)
                .map(|()| "for_in_statement")?
        } else {
            self.statement()?;
            self.statement()?;
            if !self.is(")") {
                self.expressions()?;
            }
            "for_statement"
        };
        self.expect(")")?;
        self.field("body", Self::statement)?;
        self.close(kind, start)
    }
}
