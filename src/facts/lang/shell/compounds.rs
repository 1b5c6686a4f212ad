//! Branches, loops, groups and functions. One that is never closed runs to the end of the text.

use super::{Reader, is_name_byte};
use crate::facts::ir::{Expr, Kind};

impl Reader<'_> {
    pub(super) fn is_at_keyword(&self, keyword: &str) -> bool {
        let after = self.rest().strip_prefix(keyword);
        after.is_some_and(|after| {
            after
                .bytes()
                .next()
                .is_none_or(|byte| b" \t\n;&|()<>`".contains(&byte))
        })
    }

    pub(super) fn eat_keyword(&mut self, keyword: &str) -> bool {
        self.is_at_keyword(keyword) && self.eat(keyword)
    }

    pub(super) fn compound(&mut self) -> Option<Expr> {
        let start = self.at;
        let maybe = |reader: &mut Self, closer, on_equality| {
            let body = vec![reader.nested(|reader| reader.list(closer))];
            Kind::Maybe { body, on_equality }.at(reader.since(start))
        };
        Some(if self.is_at_arithmetic() && self.eat("((") {
            self.arithmetic(start)
        } else if self.eat("(") {
            self.nested(|reader| reader.list(")"))
        } else if self.eat("[[ ") {
            Kind::effects(self.test_words()).at(self.since(start))
        } else if self.is_flat {
            return None;
        } else if self.eat_keyword("if") {
            let head = &self.rest()[..self.rest().floor_char_boundary(200)];
            let test = head.split([';', '\n']).next().unwrap_or_default();
            maybe(self, "fi", test.contains(" = ") || test.contains(" == "))
        } else if self.eat_keyword("while") || self.eat_keyword("until") {
            maybe(self, "done", false)
        } else if self.eat_keyword("for") || self.eat_keyword("select") {
            self.nested(|reader| reader.for_loop(start))
        } else if self.eat_keyword("case") {
            self.nested(|reader| reader.cases(start))
        } else if self.eat_keyword("{") {
            self.nested(|reader| reader.list("}"))
        } else {
            return self.function();
        })
    }

    /// `if not exist FILE`, `if A==B` and the like, after which comes the command.
    pub(super) fn skip_batch_condition(&mut self) {
        loop {
            self.skip_blanks();
            let start = self.at;
            self.word();
            let word = self.text[start..self.at].to_ascii_lowercase();
            if !matches!(
                &*word,
                "if" | "/i" | "not" | "exist" | "defined" | "errorlevel"
            ) {
                return;
            }
        }
    }

    /// The words of `[[ … ]]`, in which operators and brackets start no command.
    fn test_words(&mut self) -> Vec<Expr> {
        let next = || {
            self.take_while(|byte| b" \t|&<>()".contains(&byte));
            (!self.eat("]]")).then(|| self.word()).flatten()
        };
        std::iter::from_fn(next).collect()
    }

    fn for_loop(&mut self, start: usize) -> Expr {
        self.skip_blanks();
        let counter = self.eat("((").then(|| self.arithmetic(start));
        let variable = Expr::name(self.take_while(is_name_byte), self.since(start));
        self.skip_blanks();
        self.eat_keyword("in");
        let next = || {
            self.skip_blanks();
            // An array stands for its items.
            let (from, word) = (self.at, self.word()?);
            let span = word.span;
            Some(match self.text[from..self.at].contains("[@]}") {
                true => Kind::Spread(Box::new(word)).at(span),
                false => word,
            })
        };
        let values = Kind::List(
            counter
                .into_iter()
                .chain(std::iter::from_fn(next))
                .collect(),
        )
        .at(self.since(start));
        let body = self.list("done");
        variable.looping(values, body, self.since(start))
    }

    /// `((a); b)` is two subshells instead, and so is `((bin/a))` to a POSIX shell.
    fn is_at_arithmetic(&self) -> bool {
        let Some(inside) = self.rest().strip_prefix("((") else {
            return false;
        };
        // Of the substitutions that are open.
        let mut depth = 0;
        for (at, byte) in inside.bytes().take(400).enumerate() {
            match byte {
                b'(' if depth > 0 || inside[..at].ends_with('$') => depth += 1,
                b')' if depth > 0 => depth -= 1,
                b'(' | b')' | b'/' if depth == 0 => return inside[at..].starts_with("))"),
                b'\n' => break,
                _ => {}
            }
        }
        false
    }

    /// Up to and over `))`. Only its substitutions run anything, and what they print is a number.
    pub(super) fn arithmetic(&mut self, start: usize) -> Expr {
        let (mut depth, mut substitutions) = (2, Vec::new());
        while depth > 0 && !matches!(self.peek(), None | Some(b'\n')) {
            let is_backtick = self.peek() == Some(b'`');
            if is_backtick && self.in_backticks {
                break;
            } else if self.eat("$((") {
                depth += 2;
            } else if (is_backtick || self.rest().starts_with("$(")) && !self.is_batch {
                substitutions.extend(self.expansion());
            } else {
                match self.take_char() {
                    "(" => depth += 1,
                    ")" => depth -= 1,
                    _ => {}
                }
            }
        }
        Kind::effects(substitutions).at(self.since(start))
    }

    fn cases(&mut self, start: usize) -> Expr {
        self.skip_blanks();
        let mut body: Vec<Expr> = self.word().into_iter().collect();
        self.skip_lines();
        self.eat_keyword("in");
        loop {
            self.skip_lines();
            if self.peek().is_none() || self.eat_keyword("esac") {
                return Kind::Maybe {
                    body,
                    on_equality: false,
                }
                .at(self.since(start));
            }
            self.skip_pattern();
            body.push(self.list(";;"));
        }
    }

    /// Passes over `add|new)`. Anything else is left to be read as commands.
    fn skip_pattern(&mut self) {
        let inside = self.rest().trim_start_matches('(');
        let length = inside
            .bytes()
            .take(400)
            .position(|byte| b"\n()`".contains(&byte));
        if let Some(after) = length.and_then(|length| inside[length..].strip_prefix(')')) {
            self.at = self.text.len() - after.len();
        }
    }

    fn function(&mut self) -> Option<Expr> {
        let start = self.at;
        let has_keyword = self.eat_keyword("function");
        self.skip_blanks();
        let name = self.take_while(|byte| is_name_byte(byte) || b"-.:".contains(&byte));
        self.take_while(|byte| byte == b' ');
        if name.is_empty() || !(self.eat("()") || has_keyword) {
            self.at = start;
            return None;
        }
        self.skip_lines();
        let body = self.nested(|reader| {
            reader
                .command()
                .unwrap_or(Expr::unknown(reader.since(start)))
        });
        let span = self.since(start);
        // Functions and variables do not share names.
        Some(Expr::name(&format!("{name}()"), span).assign(
            Expr::function(Vec::new(), body.returned(), span),
            false,
            span,
        ))
    }
}
