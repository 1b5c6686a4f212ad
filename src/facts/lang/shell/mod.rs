//! Shell and batch scripts. Any text gives some result, since documents hold placeholders like `<file>`.

mod compounds;
mod words;

use super::Lowered;
use crate::facts::ir::{Command, Expr, Kind, Redirect};
use crate::span::Span;

const MAX_DEPTH: usize = 100;
const MAX_COMMANDS: usize = 100_000;

pub fn lower(text: &str) -> Lowered {
    Reader::new(text, 0).program()
}

/// For text that may not be shell at all, where `if` is more likely a word than a branch.
pub fn lower_lines(text: &str) -> Lowered {
    Reader {
        is_flat: true,
        ..Reader::new(text, 0)
    }
    .program()
}

pub fn lower_batch(text: &str) -> Lowered {
    Reader {
        is_batch: true,
        is_flat: true,
        ..Reader::new(text, 0)
    }
    .program()
}

#[derive(Default)]
struct Reader<'t> {
    text: &'t str,
    /// Where `text` stands in the code that spans count from.
    offset: usize,
    at: usize,
    depth: usize,
    commands: usize,
    is_batch: bool,
    /// Branches, loops and functions are read as the commands in them.
    is_flat: bool,
    is_cut: bool,
    in_backticks: bool,
    /// Where the next line starts, when here-documents lie between.
    after_documents: Option<usize>,
}

impl<'t> Reader<'t> {
    fn new(text: &'t str, offset: usize) -> Self {
        Self {
            text,
            offset,
            ..Self::default()
        }
    }

    fn program(mut self) -> Lowered {
        Lowered {
            program: self.list(""),
            is_whole: !self.is_cut,
        }
    }

    fn rest(&self) -> &'t str {
        self.text.get(self.at..).unwrap_or_default()
    }

    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    fn eat(&mut self, token: &str) -> bool {
        let found = self.rest().starts_with(token);
        self.at += if found { token.len() } else { 0 };
        found
    }

    fn take_while(&mut self, keep: impl Fn(u8) -> bool) -> &'t str {
        let rest = self.rest();
        let length = rest
            .bytes()
            .position(|byte| !keep(byte))
            .unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn take_char(&mut self) -> &'t str {
        let rest = self.rest();
        let taken = &rest[..rest.ceil_char_boundary(1)];
        self.at += taken.len();
        taken
    }

    fn since(&self, start: usize) -> Span {
        let taken = self.text.get(start..self.at).unwrap_or_default();
        Span::new(start, start + taken.trim_end().len()).shifted(self.offset)
    }

    fn skip_blanks(&mut self) {
        loop {
            self.take_while(|byte| byte == b' ' || byte == b'\t');
            if !self.eat(if self.is_batch { "^\n" } else { "\\\n" }) && !self.eat("${IFS}") {
                break;
            }
        }
        if self.peek() == Some(b'#') && !self.is_batch {
            self.take_while(|byte| byte != b'\n');
        }
    }

    fn line_break(&mut self) -> bool {
        let found = self.eat("\n");
        if found && let Some(next) = self.after_documents.take() {
            self.at = next.max(self.at);
        }
        found
    }

    fn skip_lines(&mut self) {
        self.skip_blanks();
        while self.line_break() {
            self.skip_blanks();
        }
    }

    /// Runs `read` one level deeper; past the limit, gives up on the rest of the text.
    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Expr) -> Expr {
        if self.depth >= MAX_DEPTH {
            (self.is_cut, self.at) = (true, self.text.len());
            return Expr::unknown(self.since(self.at));
        }
        self.depth += 1;
        let expr = read(self);
        self.depth -= 1;
        expr
    }

    fn list(&mut self, closer: &str) -> Expr {
        let (start, mut commands) = (self.at, Vec::new());
        loop {
            self.skip_blanks();
            if self.at >= self.text.len() || self.eat_closer(closer) {
                return Kind::Output(commands).at(self.since(start));
            }
            let before = self.at;
            if self.line_break() {
                continue;
            }
            let pipeline = self.pipeline();
            let is_background = !self.eat("&&") && self.eat("&") && !self.is_batch;
            commands.extend(
                pipeline.map(|pipeline| match (is_background, pipeline.span) {
                    (true, span) => Kind::Background(Box::new(pipeline)).at(span),
                    (false, _) => pipeline,
                }),
            );
            if self.at == before {
                self.take_char();
            }
        }
    }

    fn pipeline(&mut self) -> Option<Expr> {
        let (start, mut stages) = (self.at, vec![self.command()?]);
        while !self.eat("||") && (self.eat("|&") || self.eat("|")) {
            self.skip_lines();
            stages.extend(self.command());
        }
        if stages.len() == 1 {
            stages.pop()
        } else {
            Some(Kind::Pipeline(stages).at(self.since(start)))
        }
    }

    /// Passes over prompts, and keywords that only separate commands.
    fn skip_keywords(&mut self) {
        loop {
            self.skip_blanks();
            let rest = self.rest();
            let length = rest
                .bytes()
                .take(12)
                .position(|byte| byte.is_ascii_whitespace() || byte == b';');
            match &rest[..length.unwrap_or(0)] {
                word if self.is_batch
                    && (word.trim_start_matches('@').eq_ignore_ascii_case("rem")
                        || rest.starts_with(':')) =>
                {
                    self.take_while(|byte| byte != b'\n');
                    return;
                }
                _ if self.is_batch && self.eat("@") => {}
                word if self.is_batch && word.eq_ignore_ascii_case("if") => {
                    self.skip_batch_condition()
                }
                word @ ("if" | "while" | "until" | "function" | "{")
                    if self.is_flat && !self.is_batch =>
                {
                    self.at += word.len()
                }
                word @ ("then" | "else" | "elif" | "do" | "!" | "$" | "%") => self.at += word.len(),
                _ => return,
            }
        }
    }

    /// Whether a list ends here. A case's last list ends at `esac`, which is left for the case.
    fn eat_closer(&mut self, closer: &str) -> bool {
        match closer {
            "" => false,
            ")" | "`" => self.eat(closer),
            ";;" => {
                self.eat(";;&") || self.eat(";;") || self.eat(";&") || self.is_at_keyword("esac")
            }
            keyword => self.eat_keyword(keyword),
        }
    }

    fn command(&mut self) -> Option<Expr> {
        self.commands += 1;
        if self.commands > MAX_COMMANDS {
            (self.is_cut, self.at) = (true, self.text.len());
        }
        self.skip_keywords();
        let (start, mut command) = (self.at, Command::default());
        command.body = self.compound();
        let mut declares = false;
        loop {
            self.skip_blanks();
            if let Some(redirect) = self.redirect() {
                command.redirects.extend(redirect);
            } else if command.body.is_some() {
                break;
            } else if let Some(assignment) = (command.words.is_empty())
                .then(|| self.assignment(declares))
                .flatten()
            {
                command.prefix.push(assignment);
            } else if let Some(word) = self.word() {
                let is_keyword = |text: &str| match self.is_batch {
                    true => text.eq_ignore_ascii_case("set"),
                    false => matches!(
                        text,
                        "export" | "local" | "declare" | "readonly" | "typeset"
                    ),
                };
                match &word.kind {
                    Kind::Text(text) if command.words.is_empty() && is_keyword(text) => {
                        declares = true
                    }
                    _ if declares => {}
                    _ => command.words.push(word),
                }
            } else {
                break;
            }
        }
        // With nothing to declare, these print the environment.
        if declares
            && command.prefix.is_empty()
            && matches!(
                self.text
                    .get(start..self.at)
                    .unwrap_or_default()
                    .split('>')
                    .next()
                    .unwrap_or_default()
                    .trim(),
                "set" | "export" | "export -p" | "declare -x" | "declare -p"
            )
        {
            command.words.push(Expr::text("env", self.since(start)));
        }
        if self.eat("()") && command.body.is_none() {
            return None;
        }
        let is_empty = command.words.is_empty()
            && command.prefix.is_empty()
            && command.body.is_none()
            && command.redirects.is_empty();
        (!is_empty).then(|| Kind::Command(Box::new(command)).at(self.since(start)))
    }

    fn assignment(&mut self, after_keyword: bool) -> Option<Expr> {
        let start = self.at;
        let is_quoted = self.is_batch && after_keyword && self.eat("\"");
        let name = self.take_while(is_name_byte);
        let appends = self.eat("+=");
        if name.is_empty() || self.is_batch && !after_keyword || !(appends || self.eat("=")) {
            self.at = start;
            return None;
        }
        let mut parts = Vec::new();
        if appends {
            parts.push(
                Kind::Variable {
                    name: name.into(),
                    default: None,
                }
                .at(self.since(start)),
            );
        }
        if self.is_batch {
            self.quoted(if is_quoted { b'"' } else { b'\n' }, &mut parts);
            self.at -= usize::from(self.text[..self.at].ends_with('\n'));
        } else if self.eat("(") {
            parts.push(self.nested(Self::array));
        } else {
            parts.extend(self.word());
        }
        let span = self.since(start);
        let value = if appends {
            Kind::List(parts).at(span)
        } else {
            Expr::concat(parts, span)
        };
        Some(Expr::name(&self.variable_name(name), span).assign(value, false, span))
    }

    fn array(&mut self) -> Expr {
        let (start, mut items) = (self.at, Vec::new());
        loop {
            self.skip_blanks();
            match self.word() {
                Some(word) => items.push(word),
                None if self.line_break() => {}
                None => break,
            }
        }
        self.eat(")");
        Kind::List(items).at(self.since(start))
    }

    /// The outer option says whether there was a redirect; the inner, whether it names anything.
    fn redirect(&mut self) -> Option<Option<(Redirect, Expr)>> {
        let start = self.at;
        let stream = self.take_while(|byte| byte.is_ascii_digit());
        let is_word = self.rest().starts_with("<(")
            || self.rest().starts_with(">(")
            || self.placeholder_length().is_some();
        let operators = [
            "<<<", "<<-", "<<", "&>>", "&>", ">>", ">&", ">|", "<&", "<>", ">", "<",
        ];
        let may_be = !is_word && matches!(self.peek(), Some(b'<' | b'>' | b'&'));
        let Some(operator) = may_be
            .then(|| operators.into_iter().find(|operator| self.eat(operator)))
            .flatten()
        else {
            self.at = start;
            return None;
        };
        self.skip_blanks();
        let word_start = self.at;
        let target = self.word();
        Some(target.map(|target| match operator {
            "<<" | "<<-" => (
                Redirect::ReadText,
                self.document(&self.text[word_start..self.at]),
            ),
            "<<<" => (Redirect::ReadText, target),
            "<" | "<&" | "<>" => (Redirect::ReadFile, target),
            _ if stream == "2" => (Redirect::WriteErrors, target),
            _ => (Redirect::WriteFile, target),
        }))
    }

    /// The here-document that starts on the next line.
    fn document(&mut self, written: &str) -> Expr {
        let delimiter = written.trim_matches(['\'', '"', '\\']);
        let next_line = || {
            self.rest()
                .find('\n')
                .map_or(self.text.len(), |end| self.at + end + 1)
        };
        let start = self.after_documents.unwrap_or_else(next_line);
        let (mut end, mut after) = (start, start);
        for line in self.text[start..].split_inclusive('\n') {
            after += line.len();
            if line.trim() == delimiter {
                break;
            }
            end = after;
        }
        self.after_documents = Some(after);
        let (body, span) = (
            &self.text[start..end],
            Span::new(start, end).shifted(self.offset),
        );
        if written != delimiter {
            return Expr::text(body, span);
        }
        let (mut inner, mut parts) = (
            Self {
                depth: self.depth,
                ..Self::new(body, span.start)
            },
            Vec::new(),
        );
        inner.quoted(0, &mut parts);
        self.is_cut |= inner.is_cut;
        Expr::concat(parts, span)
    }
}

fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}
