//! Functions, loops and blocks with parameters.

use super::Parser;
use super::tokens::Token;
use crate::facts::ir::{Expr, Kind, Parameter};
use crate::package::Language;
use crate::span::Span;

/// How far the head of a function or loop, and the `end` of a Ruby block, are looked for.
const MAX_HEAD_TOKENS: usize = 80;
const MAX_BLOCK_TOKENS: usize = 2_000;

impl Parser<'_> {
    pub(super) fn definition_or_loop(&mut self) -> Option<Expr> {
        let (start, (token, keyword)) = (self.at, self.peek(0));
        let found = match keyword {
            _ if token != Token::Word => None,
            "function" | "Function" | "func" | "sub" | "def" => self.definition(),
            "for" | "foreach" | "ForEach" if self.language != Language::Ruby => self.for_each(),
            _ => None,
        };
        self.at = if found.is_some() { self.at } else { start };
        found
    }

    /// How many tokens ahead the first wanted one is, before any block or the end of the line.
    fn distance_to(&self, wanted: &[&str]) -> Option<usize> {
        let mut ahead = (0..MAX_HEAD_TOKENS).map(|distance| self.peek(distance));
        let distance = ahead.position(|(token, text)| {
            wanted.contains(&text) || text == "{" || token == Token::Break
        })?;
        wanted.contains(&self.peek(distance).1).then_some(distance)
    }

    fn statements(&mut self, closer: &str) -> Expr {
        let start = self.at;
        let statements = self
            .sequence(closer)
            .into_iter()
            .map(|item| item.value)
            .collect();
        Kind::Block(statements).at(self.since(start))
    }

    fn braces(&mut self) -> Option<Expr> {
        self.at += usize::from(self.peek(0).1 == "\n");
        self.eat("{").then(|| self.statements("}"))
    }

    /// The first name after each comma, up to and over `closer`.
    fn parameters(&mut self, closer: &str) -> Vec<Parameter> {
        let (mut parameters, mut expects_name, mut depth) = (Vec::new(), true, 0);
        let has_sigil = !matches!(self.language, Language::Go | Language::Ruby);
        while self.at < self.tokens.len() && !(depth == 0 && self.eat(closer)) {
            match self.peek(0) {
                (Token::Mark, "(" | "[") => depth += 1,
                (Token::Mark, ")" | "]") => depth -= 1,
                (Token::Mark, ",") if depth == 0 => expects_name = true,
                (Token::Word, name)
                    if expects_name && depth == 0 && name.starts_with('$') == has_sigil =>
                {
                    parameters.push(Parameter::plain(self.word(name, self.tokens[self.at].1)));
                    expects_name = false;
                }
                _ => {}
            }
            self.at += 1;
        }
        parameters
    }

    fn definition(&mut self) -> Option<Expr> {
        let start = self.at;
        let name = Some(self.peek(1))
            .filter(|(token, _)| *token == Token::Word)?
            .1;
        self.at += 2;
        let mut parameters = if self.eat("(") {
            self.parameters(")")
        } else {
            Vec::new()
        };
        let span = self.since(start);
        let body = match self.language {
            Language::Ruby => self.up_to_end(start)?,
            Language::PowerShell => {
                self.at += usize::from(self.peek(0).1 == "\n");
                self.eat("{").then_some(())?;
                self.at += usize::from(self.peek(0).1 == "\n");
                if self.peek(0).1.eq_ignore_ascii_case("param") {
                    self.at += 2;
                    parameters = self.parameters(")");
                }
                self.statements("}")
            }
            _ => {
                self.at += self.distance_to(&["{"]).unwrap_or(0);
                self.braces()?
            }
        };
        let body = match self.language {
            Language::Perl if parameters.is_empty() => {
                with_perl_arguments(&mut parameters, body, span)
            }
            _ => body,
        };
        // PowerShell calls a function as it does a command.
        let name = if self.is_powershell() {
            format!("{name}()")
        } else {
            name.to_owned()
        };
        Some(Expr::name(&name, span).assign(
            Expr::function(parameters, body.returned(), span),
            true,
            span,
        ))
    }

    /// A Ruby body: up to the `end` on the opener's line, or the first that is indented as that line is.
    fn up_to_end(&mut self, opener: usize) -> Option<Expr> {
        let line_of = |span: Span| {
            let before = &self.text
                [self.text.ceil_char_boundary(span.start.saturating_sub(400))..span.start];
            before.rsplit('\n').next().unwrap_or_default()
        };
        let head = line_of(self.tokens[opener].1);
        let indent = &head[..head.len() - head.trim_start().len()];
        let is_end = |&(token, span): &(Token, Span)| {
            token == Token::Word
                && span.of(self.text) == "end"
                && (line_of(span) == indent || line_of(span).as_ptr() == head.as_ptr())
        };
        let distance = self
            .tokens
            .get(self.at..)?
            .iter()
            .take(MAX_BLOCK_TOKENS)
            .position(is_end)?;
        self.tokens[self.at + distance].0 = Token::Mark;
        Some(self.statements("end"))
    }

    fn for_each(&mut self) -> Option<Expr> {
        let start = self.at;
        let (variable, list) = match self.language {
            Language::Go => self
                .distance_to(&["range"])
                .map(|at| (at.saturating_sub(2), at + 1))?,
            Language::Perl => self.distance_to(&["("]).map(|at| (at - 1, at + 1))?,
            Language::Php => (self.distance_to(&["{"])?.checked_sub(2)?, 2),
            _ => self.distance_to(&["in"]).map(|at| (at - 1, at + 1))?,
        };
        let opener = self.distance_to(&["{"]).filter(|&opener| opener > list)?;
        let variable = self.word(self.peek(variable).1, self.since(start));
        self.at += list;
        let over = self.statement()?;
        (self.at <= start + opener).then(|| self.at = start + opener);
        let body = self.braces().unwrap_or(Expr::unknown(over.span));
        Some(variable.looping(over, body, self.since(start)))
    }

    pub(super) fn is_at_block(&self) -> bool {
        self.language == Language::Ruby
            && matches!(self.peek(0).1, "{" | "do")
            && self.peek(1).1 == "|"
    }

    /// Hands `call` to the Ruby block after it: item by item, or whole.
    pub(super) fn with_block(&mut self, call: Expr) -> Expr {
        let (start, opener) = (self.at, self.peek(0).1);
        self.at += 2;
        let parameters = self.parameters("|");
        let body = if opener == "{" {
            Some(self.statements("}"))
        } else {
            self.up_to_end(start)
        };
        let written = call.span.of(self.text);
        let method = if [".map", "_map", ".collect"]
            .iter()
            .any(|name| written.ends_with(name))
        {
            "map"
        } else if written.contains(".each") {
            "forEach"
        } else {
            "then"
        };
        let span = Span::new(call.span.start, self.since(start).end);
        let block = Expr::function(
            parameters,
            body.unwrap_or(Expr::unknown(span)).returned(),
            span,
        );
        call.member(method, span).call(vec![block], span)
    }

    /// The block of `| ForEach-Object { … }`, as a loop over what comes before.
    pub(super) fn is_at_each_object(&self) -> bool {
        self.peek(1).1 == "{"
            && matches!(
                &*self.peek(0).1.to_ascii_lowercase(),
                "foreach-object" | "foreach" | "%"
            )
    }

    pub(super) fn each_object(&mut self, over: Expr) -> Expr {
        let (start, span) = (self.at, over.span);
        self.at += 2;
        let body = self.statements("}");
        Expr::name("$_", span).looping(over, body, Span::new(span.start, self.since(start).end))
    }
}

/// A sub finds its arguments in `@_`, and most often takes the first with `shift`.
fn with_perl_arguments(parameters: &mut Vec<Parameter>, body: Expr, span: Span) -> Expr {
    parameters.push(Parameter {
        is_rest: true,
        ..Parameter::plain(Expr::name("@_", span))
    });
    let any = Kind::Member(
        Box::new(Expr::name("@_", span)),
        Box::new(Expr::unknown(span)),
    )
    .at(span);
    Kind::Block(vec![
        Expr::name("shift", span).assign(any, true, span),
        body,
    ])
    .at(span)
}
