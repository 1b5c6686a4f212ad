//! PowerShell, Ruby, Perl, PHP and Go, by a simpler route: assignments, calls, functions and loops,
//! with no branches or types.

mod blocks;
mod literals;
mod tokens;

use self::tokens::{Token, tokenize};

use super::{Lowered, number};
use crate::facts::ir::{Argument, Command, Expr, Kind, Redirect};
use crate::package::Language;
use crate::span::Span;

const MAX_DEPTH: usize = 200;
const MAX_TOKENS: usize = 500_000;
const KEYWORDS: &[&str] = &[
    "my", "our", "local", "var", "const", "return", "if", "unless", "elsif", "else", "while",
    "until", "for", "foreach", "do", "then", "begin", "end", "rescue", "ensure", "defer", "go",
    "new", "try", "catch", "or", "and", "not", "range", "in", "function", "func", "sub", "def",
];

pub fn lower(text: &str, language: Language) -> Lowered {
    let mut tokens = tokenize(text, language);
    let has_all = tokens.len() <= MAX_TOKENS;
    tokens.truncate(MAX_TOKENS);
    let mut parser = Parser {
        text,
        language,
        tokens,
        at: 0,
        depth: 0,
        is_cut: false,
    };
    let statements = parser
        .sequence("")
        .into_iter()
        .map(|argument| argument.value)
        .collect();
    Lowered {
        program: Kind::Block(statements).at(Span::new(0, text.len())),
        is_whole: has_all && !parser.is_cut,
    }
}

struct Parser<'t> {
    text: &'t str,
    language: Language,
    tokens: Vec<(Token, Span)>,
    at: usize,
    depth: usize,
    is_cut: bool,
}

impl<'t> Parser<'t> {
    fn is_powershell(&self) -> bool {
        self.language == Language::PowerShell
    }

    fn peek(&self, ahead: usize) -> (Token, &'t str) {
        self.tokens
            .get(self.at + ahead)
            .map_or((Token::Break, ""), |&(token, span)| {
                (token, span.of(self.text))
            })
    }

    fn eat(&mut self, mark: &str) -> bool {
        let found = self.peek(0) == (Token::Mark, mark);
        self.at += usize::from(found);
        found
    }

    /// Whether the next token follows the last one without a space.
    fn touches(&self) -> bool {
        matches!(self.tokens.get(self.at.saturating_sub(1)..=self.at), Some([(_, last), (_, next)]) if last.end == next.start)
    }

    fn since(&self, start: usize) -> Span {
        let edge = |index: usize| {
            self.tokens
                .get(index)
                .or(self.tokens.last())
                .map_or(Span::default(), |&(_, span)| span)
        };
        Span::new(
            edge(start).start,
            edge(self.at.saturating_sub(1).max(start)).end,
        )
    }

    /// Counts one more level of the tree; past the limit, gives up on the rest of the text.
    fn deepen(&mut self) -> bool {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            (self.is_cut, self.at) = (true, self.tokens.len());
        }
        !self.is_cut
    }

    /// Statements, items or arguments up to `closer`; `key: value` and `key => value` are named.
    fn sequence(&mut self, closer: &str) -> Vec<Argument> {
        let mut items = Vec::new();
        while self.at < self.tokens.len() && !self.eat(closer) {
            let before = self.at;
            let is_key = matches!(self.peek(0).0, Token::Word | Token::Quoted(_))
                && matches!(self.peek(1), (Token::Mark, ":" | "=>"));
            let is_key = is_key
                || self.is_powershell()
                    && self.peek(1).1 == "="
                    && !self.peek(0).1.starts_with('$');
            let name = is_key.then(|| self.peek(0).1.trim_matches(['"', '\'']).into());
            self.at += if is_key { 2 } else { 0 };
            items.extend(self.statement().map(|value| Argument { name, value }));
            self.at += usize::from(self.at == before);
        }
        items
    }

    fn structure(&mut self) -> Option<Expr> {
        let start = self.at;
        match self.peek(0) {
            (Token::Word, "return") => {
                self.at += 1;
                Some(
                    self.statement()
                        .unwrap_or(Expr::unknown(self.since(start)))
                        .returned(),
                )
            }
            // Perl's `print $handle text`.
            (Token::Word, "print")
                if self.language == Language::Perl
                    && self.peek(1).1.starts_with('$')
                    && matches!(self.peek(2).0, Token::Word | Token::Quoted(_)) =>
            {
                let handle = Expr::name(self.peek(1).1, self.since(start));
                self.at += 2;
                let text = self.operation().into_iter().collect();
                Some(
                    handle
                        .member("write", self.since(start))
                        .call(text, self.since(start)),
                )
            }
            _ => self.definition_or_loop(),
        }
    }

    fn statement(&mut self) -> Option<Expr> {
        let depth = self.depth;
        let structure = self.deepen().then(|| self.structure()).flatten();
        self.depth = depth;
        if structure.is_some() {
            return structure;
        }
        self.skip_keywords();
        let start = self.at; // Go's `value, err := call()`.
        if self.language == Language::Go
            && self.peek(1).1 == ","
            && matches!(self.peek(3).1, ":=" | "=")
        {
            self.tokens[self.at + 2] = self.tokens[self.at];
            self.at += 2;
        }
        let mut left = self.deepen().then(|| self.stage()).flatten();
        while let (Some(_), (Token::Mark, mark)) = (&left, self.peek(0)) {
            let is_pipe = mark == "|" && self.is_powershell();
            if !is_pipe && !matches!(mark, "=" | ":=" | "+=" | ".=") || !self.deepen() {
                break;
            }
            self.at += 1;
            self.at += usize::from(self.peek(0).1 == "\n");
            if is_pipe && self.is_at_each_object() {
                left = left.map(|over| self.each_object(over));
                continue;
            }
            let right = if is_pipe {
                self.stage()
            } else {
                self.statement()
            };
            let span = self.since(start);
            left = left.map(|left| match (right, &left.kind) {
                (None, _) => left,
                (Some(right), _) if is_pipe => Kind::Pipeline(vec![left, right]).at(span),
                (Some(right), Kind::Name(name)) if mark == "+=" || mark == ".=" => {
                    let sum = Expr::binary("+", Expr::name(name, span), right, span);
                    left.assign(sum, false, span)
                }
                (Some(right), _) => left.assign(right, false, span),
            });
        }
        // In `value if condition`, the value is still the result.
        if matches!(self.language, Language::Ruby | Language::Perl)
            && matches!(self.peek(0), (Token::Word, "if" | "unless"))
            && let Some(value) = left.take()
        {
            let parts = self.statement().into_iter().chain([value]).collect();
            left = Some(Kind::Block(parts).at(self.since(start)));
        }
        self.depth = depth;
        left
    }

    fn skip_keywords(&mut self) {
        while self.peek(0).0 == Token::Word && KEYWORDS.contains(&self.peek(0).1) {
            self.at += 1;
        }
    }

    fn stage(&mut self) -> Option<Expr> {
        self.skip_keywords();
        let (token, word) = self.peek(0);
        let is_bare =
            token == Token::Word && !word.starts_with(['$', '-']) && number(word).is_none();
        if self.is_powershell() && (is_bare || self.eat("&") || self.eat(".")) {
            Some(self.command())
        } else {
            self.operation()
        }
    }

    fn command(&mut self) -> Expr {
        let (start, mut command) = (self.at, Command::default());
        loop {
            if self.eat(">") || self.eat(">>") {
                command
                    .redirects
                    .extend(self.postfix().map(|file| (Redirect::WriteFile, file)));
            } else if self.peek(0).1 == "@" && self.peek(1).0 == Token::Word {
                let name = format!("${}", self.peek(1).1.to_ascii_lowercase());
                self.at += 2;
                command.words.push(Expr::name(&name, self.since(start)));
            } else if self.eat(",") || self.eat("=") {
            } else if let Some(word) = (self.peek(0).1 != "|").then(|| self.postfix()).flatten() {
                command.words.push(word);
            } else {
                return Kind::Command(Box::new(command)).at(self.since(start));
            }
        }
    }

    fn operation(&mut self) -> Option<Expr> {
        let start = self.at;
        let mut left = self.postfix()?;
        loop {
            let (token, operator) = self.peek(0);
            let is_named =
                self.is_powershell() && token == Token::Word && operator.starts_with('-');
            if !is_named
                && (token != Token::Mark
                    || !matches!(operator, "+" | "." | "||" | "%" | "/" | "<<" | "==" | "!="))
            {
                return Some(left);
            }
            self.at += 1;
            let Some(right) = (operator == "+" || operator == "." || self.deepen())
                .then(|| self.postfix())
                .flatten()
            else {
                return Some(left);
            };
            let span = self.since(start);
            left = match operator {
                "-join" | "<<" => left
                    .member(if is_named { "join" } else { "write" }, span)
                    .call(vec![right], span),
                _ => Expr::binary(operator, left, right, span),
            };
        }
    }

    fn postfix(&mut self) -> Option<Expr> {
        let (start, depth) = (self.at, self.depth);
        let mut expr = self.deepen().then(|| self.primary()).flatten();
        while let Some(base) = expr.take_if(|_| self.deepen()) {
            let dot_joins = matches!(self.language, Language::Perl | Language::Php);
            self.at += usize::from(self.peek(0).1 == "->" && matches!(self.peek(1).1, "{" | "["));
            let (token, mark) = self.peek(0);
            let touches = self.touches();
            let can_call = matches!(base.kind, Kind::Name(_) | Kind::Member(..));
            if token == Token::Mark
                && matches!(mark, "." | "->" | "::")
                && self.peek(1).0 == Token::Word
                && (mark != "." || touches && !dot_joins)
            {
                let name = self.peek(1).1;
                self.at += 2;
                let member = base.member(name, self.since(start));
                // Ruby and Perl call a method without parentheses.
                let is_call = matches!(self.language, Language::Ruby | Language::Perl)
                    && mark != "::"
                    && !matches!(self.peek(0).1, "(" | "=")
                    && !self.starts_bare_argument();
                expr = Some(if is_call {
                    member.call(Vec::new(), self.since(start))
                } else {
                    member
                });
            } else if (touches || can_call && !self.is_powershell()) && self.eat("(") {
                let arguments = self.sequence(")");
                expr = Some(Kind::Call(Box::new(base), arguments).at(self.since(start)));
            } else if touches && (self.eat("[") || dot_joins && self.eat("{")) {
                let key = self
                    .sequence(if mark == "[" { "]" } else { "}" })
                    .pop()
                    .map_or(Kind::Unknown, |key| match key.value.kind {
                        Kind::Name(name) if mark == "{" => Kind::Text(name),
                        kind => kind,
                    });
                let span = self.since(start);
                expr = Some(Kind::Member(Box::new(base), Box::new(key.at(span))).at(span));
            } else if can_call && self.starts_bare_argument() {
                self.skip_keywords();
                let mut arguments: Vec<Expr> = self.operation().into_iter().collect();
                while self.eat(",") {
                    let is_key = matches!(self.peek(1), (Token::Mark, ":" | "=>"));
                    self.at += if is_key { 2 } else { 0 };
                    arguments.extend(self.operation());
                }
                expr = Some(base.call(arguments, self.since(start)));
            } else {
                // Go's composite literals: `T{…}` stands for its content.
                let is_literal = self.language == Language::Go && touches && mark == "{";
                if self.is_at_block() {
                    expr = Some(self.with_block(base));
                    continue;
                }
                self.depth = depth;
                return if is_literal {
                    self.primary()
                } else {
                    Some(base)
                };
            }
        }
        self.depth = depth;
        expr
    }

    fn starts_bare_argument(&self) -> bool {
        let (token, word) = self.peek(0);
        let is_value = matches!(token, Token::Quoted(_))
            || token == Token::Word && (word == "my" || !KEYWORDS.contains(&word));
        is_value && !self.is_powershell() && self.language != Language::Go
    }

    fn primary(&mut self) -> Option<Expr> {
        // `&x`, `@{…}`, `!x`, `:symbol` and Go's `[]byte` add nothing.
        while matches!(
            self.peek(0),
            (Token::Mark, "&" | "@" | "!" | ":" | "*" | "\\")
        ) || matches!(self.peek(0), (Token::Word, "$" | "-join"))
        {
            self.at += 1;
        }
        if self.language == Language::Go && self.peek(0).1 == "[" && self.peek(1).1 == "]" {
            self.at += 2;
        }
        let (start, (token, text)) = (self.at, self.peek(0));
        let closer = match (token, text) {
            (Token::Mark, "(") => ")",
            (Token::Mark, "[") => "]",
            (Token::Mark, "{") => "}",
            // Perl's `<$handle>`.
            (Token::Mark, "<") if self.peek(2).1 == ">" => ">",
            (Token::Mark | Token::Break, _) => return None,
            _ => "",
        };
        self.at += 1;
        let span = self.since(start);
        if self.is_powershell() && text == "[" && self.peek(0).0 == Token::Word {
            return self.type_name(start);
        }
        Some(match token {
            Token::Quoted(quote) => self.string(quote, span),
            Token::Word => self.word(text, span),
            _ => {
                let mut items = self.sequence(closer);
                let span = self.since(start);
                if items.len() == 1 && items[0].name.is_none() && closer != "]" {
                    items.remove(0).value
                } else if items.iter().any(|item| item.name.is_some()) {
                    let entry = |item: Argument| {
                        (item.name.map(|name| Kind::Text(name).at(span)), item.value)
                    };
                    Kind::Object(items.into_iter().map(entry).collect()).at(span)
                } else {
                    Kind::List(items.into_iter().map(|item| item.value).collect()).at(span)
                }
            }
        })
    }

    /// `[Convert]` before `::`, or a cast before a value.
    fn type_name(&mut self, start: usize) -> Option<Expr> {
        let name = self.peek(0).1.to_ascii_lowercase();
        self.at += 1;
        while self.eat("[") || self.eat("]") {}
        let name = Expr::name(name.trim_start_matches("system."), self.since(start));
        if self.peek(0).1 == "::" {
            return Some(name);
        }
        let value = self.postfix();
        Some(name.call(value.into_iter().collect(), self.since(start)))
    }
}
