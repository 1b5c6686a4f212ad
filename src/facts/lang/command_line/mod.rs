//! Command lines as a shell or `cmd.exe` splits them. Any text gives some result.

mod words;

use super::Lowered;
use crate::facts::ir::{Command, Expr, Kind, Redirect};
use crate::span::Span;

const MAX_DEPTH: usize = 100;

/// The commands of `text`, which stands at `offset`; and whether it has functions, loops or branches.
pub fn lower_shell(text: &str, offset: usize) -> (Lowered, bool) {
    let mut reader = Reader::shell(text, offset);
    let program = reader.list(None);
    (
        Lowered {
            program,
            is_whole: !reader.is_cut,
        },
        reader.has_structure,
    )
}

pub fn lower_batch(text: &str) -> Lowered {
    let mut reader = Reader {
        is_batch: true,
        ..Reader::shell(text, 0)
    };
    Lowered {
        program: reader.list(None),
        is_whole: !reader.is_cut,
    }
}

/// Shell functions and variables do not share names.
pub fn function_name(name: &str) -> String {
    format!("{name}()")
}

pub struct Reader<'t> {
    text: &'t str,
    offset: usize,
    at: usize,
    depth: usize,
    is_batch: bool,
    has_structure: bool,
    is_cut: bool,
    in_backticks: bool,
    /// Where the next line starts, when here-documents lie between.
    after_documents: Option<usize>,
}

impl<'t> Reader<'t> {
    pub fn shell(text: &'t str, offset: usize) -> Self {
        Self {
            text,
            offset,
            at: 0,
            depth: 0,
            is_batch: false,
            has_structure: false,
            is_cut: false,
            in_backticks: false,
            after_documents: None,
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
            if !self.eat(if self.is_batch { "^\n" } else { "\\\n" }) {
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

    fn list(&mut self, closer: Option<&str>) -> Expr {
        let (start, mut commands) = (self.at, Vec::new());
        loop {
            self.skip_blanks();
            if self.at >= self.text.len() || closer.is_some_and(|closer| self.eat(closer)) {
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
            self.skip_blanks();
            while self.line_break() {
                self.skip_blanks();
            }
            stages.extend(self.command());
        }
        if stages.len() == 1 {
            stages.pop()
        } else {
            Some(Kind::Pipeline(stages).at(self.since(start)))
        }
    }

    /// Passes over prompts and keywords, so that a broken `if` still shows its commands.
    fn skip_keywords(&mut self) {
        loop {
            self.skip_blanks();
            let rest = self.rest();
            let word = &rest[..rest
                .bytes()
                .take(12)
                .position(|byte| byte.is_ascii_whitespace() || byte == b';')
                .unwrap_or(0)];
            match word {
                "if" | "while" | "until" | "function" if !self.is_batch => {
                    self.has_structure = true
                }
                "for" | "case" | "select" if !self.is_batch => {
                    self.has_structure = true;
                    return;
                }
                "then" | "else" | "elif" | "do" | "!" | "$" | "%" | "{" => {}
                _ if self.is_batch
                    && (word.trim_start_matches('@').eq_ignore_ascii_case("rem")
                        || rest.starts_with(':')) =>
                {
                    self.take_while(|byte| byte != b'\n');
                    return;
                }
                _ if self.is_batch && self.eat("@") => continue,
                _ => return,
            }
            self.has_structure |= word == "{";
            self.at += word.len();
        }
    }

    /// Passes over a `case` pattern such as `add|new)`.
    fn skip_pattern(&mut self) {
        self.skip_blanks();
        let is_plain = |byte: u8| !b"\n()$`;&<>".contains(&byte);
        let length = self
            .rest()
            .bytes()
            .take(200)
            .position(|byte| !is_plain(byte));
        let (pattern, after) = self
            .rest()
            .split_at_checked(length.unwrap_or(0))
            .unwrap_or_default();
        if self.depth == 0
            && after.starts_with(')')
            && pattern.split('|').all(|word| !word.trim().contains(' '))
        {
            self.at += pattern.len() + 1;
        }
    }

    /// The words of `[[ … ]]`, in which operators and brackets start no command.
    fn test_words(&mut self) -> Vec<Expr> {
        let mut words = Vec::new();
        loop {
            self.take_while(|byte| b" \t|&<>()".contains(&byte));
            match (!self.eat("]]")).then(|| self.word()).flatten() {
                Some(word) => words.push(word),
                None => return words,
            }
        }
    }

    fn command(&mut self) -> Option<Expr> {
        self.skip_pattern();
        self.skip_keywords();
        let (start, mut command) = (self.at, Command::default());
        if self.eat("[[ ") {
            let words = self.test_words();
            command.body = Some(Kind::Effects(words).at(self.since(start)));
        } else if self.eat("(") {
            command.body = Some(self.nested(|reader| reader.list(Some(")"))));
        }
        let mut declares = false;
        loop {
            self.skip_blanks();
            if let Some(redirect) = self.redirect() {
                command.redirects.extend(redirect);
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
        if self.eat("()") {
            self.has_structure = true;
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

    pub fn redirects(mut self) -> Vec<(Redirect, Expr)> {
        let next = || {
            self.skip_blanks();
            self.redirect()
        };
        std::iter::from_fn(next).flatten().collect()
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
                ..Self::shell(body, span.start)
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
