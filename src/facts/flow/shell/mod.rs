//! Commands, pipes and redirects.

mod arguments;
mod filters;
mod installers;
mod interpreters;
mod system;
mod transfer;

use self::arguments::Invocation;
use super::Machine;
use super::arguments::Call;
use super::value::{Shape, Taints, Value};
use crate::facts::fact::{Action, HOLE, Source};
use crate::facts::ir::{Command, Expr, Kind, Name, Redirect};
use crate::facts::tags::{Tag, Tags};
use crate::package::Language;
use crate::span::Span;

const MAX_WORDS: usize = 1_000;
const BUILT_IN: &[&str] = &[
    ".",
    ":",
    "[",
    "[[",
    "alias",
    "break",
    "case",
    "cd",
    "command",
    "continue",
    "declare",
    "done",
    "echo",
    "esac",
    "eval",
    "exec",
    "exit",
    "export",
    "false",
    "fi",
    "for",
    "getopts",
    "hash",
    "kill",
    "let",
    "local",
    "mapfile",
    "popd",
    "printf",
    "pushd",
    "pwd",
    "read",
    "readarray",
    "return",
    "set",
    "shift",
    "shopt",
    "source",
    "test",
    "time",
    "trap",
    "true",
    "type",
    "ulimit",
    "umask",
    "unset",
    "wait",
];
/// Programs that start the command after them, with their options that take a value.
const WRAPPERS: &[(&str, &[&str])] = &[
    ("sudo", &["-u", "-g"]),
    ("doas", &["-u"]),
    ("env", &["-u"]),
    ("nohup", &[]),
    ("setsid", &[]),
    ("exec", &[]),
    ("time", &[]),
    ("timeout", &["-s", "-k"]),
    ("nice", &["-n"]),
    ("stdbuf", &[]),
    ("command", &[]),
    ("builtin", &[]),
    ("busybox", &[]),
    ("xargs", &["-I", "-n", "-P", "-d"]),
    ("watch", &["-n"]),
    ("caffeinate", &[]),
    ("start", &[]),
    ("call", &[]),
    ("start-process", &[]),
];

impl Machine<'_> {
    pub(super) fn variable(&mut self, name: &Name, default: Option<&Expr>, span: Span) -> Value {
        let value = match self.heap.lookup(self.at.scope, name) {
            Some(value) => value.clone(),
            None if is_argument(name) && self.returns.is_empty() => Taints::new(
                Source::Input,
                "the command line",
                Tags::NONE,
                self.step(span),
            )
            .into(),
            None if name.starts_with(|c: char| c.is_ascii_uppercase())
                && !name.contains(char::is_lowercase) =>
            {
                self.within(
                    |at| at.has_fallback |= default.is_some(),
                    |machine| machine.env(name, false, span),
                )
            }
            None => Value::UNKNOWN,
        };
        match default.map(|default| self.eval(default)) {
            Some(default) => self.or_default(value, default, span),
            None => value,
        }
    }

    pub(super) fn bind_shell_arguments(&mut self, words: Vec<Value>) {
        let scope = self.at.scope;
        for (index, word) in words.iter().take(9).enumerate() {
            self.heap
                .define(scope, &(index + 1).to_string(), word.clone());
        }
        let all = self.heap.list(words);
        self.heap.define(scope, "@", all.clone());
        self.heap.define(scope, "*", all);
    }

    pub(super) fn pipeline(&mut self, stages: &[Expr], span: Span) -> Value {
        let mut data = self.at.stdin.clone();
        for stage in stages {
            data = self.within(
                |at| at.stdin = data,
                |machine| match &stage.kind {
                    // A later stage acts on all that comes before it, so it points at all of it.
                    Kind::Command(command) => {
                        machine.eval_command(command, Span::new(span.start, stage.span.end))
                    }
                    _ => machine.eval(stage),
                },
            );
        }
        data
    }

    pub(super) fn eval_command(&mut self, command: &Command, span: Span) -> Value {
        self.eval_all(&command.prefix);
        let mut words = Vec::new();
        for word in &command.words {
            let value = self.eval(word);
            match value.as_text() {
                // A variable may hold a program and its options.
                Some(text)
                    if words.is_empty()
                        && matches!(word.kind, Kind::Variable { .. })
                        && text.contains(' ') =>
                {
                    words.extend(
                        text.split_whitespace()
                            .take(MAX_WORDS)
                            .map(|word| value.retext(word)),
                    )
                }
                _ if words.len() == 1 && self.at.unit.language == Language::PowerShell => {
                    words.extend(self.splat(value))
                }
                _ => words.extend(self.heap.items(&value)),
            }
        }
        let (mut stdin, mut manner, mut outputs) =
            (self.at.stdin.clone(), self.at.manner, Vec::new());
        for (redirect, target) in &command.redirects {
            let target = self.eval(target);
            let spelt = target.spelt();
            match (
                redirect,
                spelt
                    .strip_prefix("/dev/tcp/")
                    .or(spelt.strip_prefix("/dev/udp/")),
            ) {
                (_, Some(address)) => {
                    let socket = self.open_socket(
                        &target.retext(&address.replace('/', ":")),
                        &Taints::default(),
                        span,
                    );
                    self.session.descriptor = Some(socket.clone());
                    if *redirect == Redirect::ReadFile {
                        stdin = socket
                    } else {
                        outputs.push(socket)
                    }
                }
                (Redirect::ReadText, _) => stdin = target,
                (_, _)
                    if let Some(socket) = self.session.descriptor.clone()
                        && matches!(spelt.as_bytes(), [b'3'..=b'9']) =>
                {
                    if *redirect == Redirect::ReadFile {
                        stdin = socket
                    } else {
                        outputs.push(socket)
                    }
                }
                (Redirect::ReadFile, _) => stdin = self.operand(&target, span),
                _ if matches!(&*spelt, "/dev/null" | "nul" | "NUL") => manner |= Tag::Quiet,
                (Redirect::WriteFile, _)
                    if !spelt
                        .bytes()
                        .all(|byte| byte.is_ascii_digit() || byte == b'-') =>
                {
                    outputs.push(target)
                }
                _ => {}
            }
        }
        self.within(
            |at| (at.stdin, at.manner) = (stdin, manner),
            |machine| {
                let output = match &command.body {
                    Some(body) => machine.eval(body),
                    None if words.is_empty() && command.prefix.is_empty() => {
                        machine.at.stdin.clone()
                    }
                    None => machine.command_word(words, span),
                };
                for file in &outputs {
                    match file.shape {
                        Shape::Handle(_) => machine.feed(file, &output, span),
                        _ => machine.write(file, &output, span),
                    }
                }
                if outputs.is_empty() {
                    output
                } else {
                    Value::UNKNOWN
                }
            },
        )
    }

    /// A table of parameters as the words that it stands for.
    fn splat(&self, value: Value) -> Vec<Value> {
        match self
            .heap
            .container(&value)
            .filter(|table| !table.fields.is_empty())
        {
            Some(table) => table
                .fields
                .iter()
                .flat_map(|(name, value)| [Value::text(&format!("-{name}")), value.clone()])
                .collect(),
            None => self.heap.items(&value),
        }
    }

    /// A shell runs whatever stands first, even if that is a download or a decoded text.
    fn command_word(&mut self, words: Vec<Value>, span: Span) -> Value {
        let Some(first) = words.first() else {
            return Value::UNKNOWN;
        };
        let is_fetched = first.taints.has(Source::Network) && first.spelt() == "…";
        if is_fetched
            && words.len() == 1
            && !self
                .at
                .unit
                .tags
                .has_any(Tags::of(&[Tag::Guessed, Tag::Nested]))
            || first.taints.has(Source::Decoded)
        {
            let line = self.joined(&words, " ");
            return self.evaluate(&line, Language::Shell, "the shell", span);
        }
        match self
            .heap
            .lookup(self.at.scope, &format!("{}()", first.spelt()))
            .cloned()
        {
            Some(function) => {
                let is_name = |word: &&Value| {
                    self.at.unit.language == Language::PowerShell && word.spelt().starts_with('-')
                };
                let arguments = words[1..]
                    .iter()
                    .filter(|word| !is_name(word))
                    .cloned()
                    .collect();
                self.call(&function, &Call::new(arguments, span))
            }
            None => self.run(words, span),
        }
    }

    /// Starts the program that `words` name, and gives what it prints.
    pub(super) fn run(&mut self, mut words: Vec<Value>, span: Span) -> Value {
        self.work += words.len();
        if words.len() > MAX_WORDS && !self.at.unit.tags.has(Tag::Guessed) {
            self.give_up("a command has over 1,000 words");
        }
        words.truncate(MAX_WORDS);
        let mut manner = Tags::NONE;
        let invocation = loop {
            let Some(invocation) = Invocation::new(words, span) else {
                return Value::UNKNOWN;
            };
            let Some(mut inner) = unwrapped(&invocation) else {
                break invocation;
            };
            self.note_run(&invocation);
            manner = manner.with_if(
                matches!(&*invocation.program, "nohup" | "setsid"),
                Tag::Background,
            );
            if invocation.program == "xargs" {
                inner.retain(|word| !word.is("{}"));
                inner.push(self.at.stdin.clone());
            }
            words = inner;
        };
        self.within(
            |at| at.manner |= manner,
            |machine| machine.invoke(&invocation),
        )
    }

    fn invoke(&mut self, invocation: &Invocation) -> Value {
        let path = &invocation.path;
        let is_file = path.spelt().contains(['/', '\\', '.']);
        if is_file && self.run_saved(path, invocation.span) {
            return Value::UNKNOWN;
        }
        self.note_run(invocation);
        self.note_weakening(invocation);
        self.note_bare_server(invocation);
        let known = None
            .or_else(|| self.filter(invocation))
            .or_else(|| self.transfer(invocation))
            .or_else(|| self.installer(invocation))
            .or_else(|| self.interpreter(invocation))
            .or_else(|| self.system_command(invocation));
        known.unwrap_or_else(|| {
            if is_file {
                self.run_script(path, None, invocation.span);
            }
            self.at.stdin.taints.clone().into()
        })
    }

    fn note_run(&mut self, invocation: &Invocation) {
        let path = invocation.path.spelt();
        let is_name = path.starts_with(|c: char| c.is_ascii_alphabetic() || "./~{…".contains(c))
            && !path.ends_with([HOLE, ':', '.', ',', '/'])
            && !path.contains([' ', '=', '*', '\n']);
        if is_name && !BUILT_IN.contains(&&*path) {
            let is_optional =
                self.session.probed.contains(&invocation.program) || self.at.manner.has(Tag::Quiet);
            self.record(Action::Run, &path, invocation.span)
                .text(&invocation.line())
                .optional(is_optional)
                .emit();
        }
    }

    /// The content of a file operand, which may be a process substitution or `-`.
    fn operand(&mut self, word: &Value, span: Span) -> Value {
        match &word.shape {
            Shape::Symbol(_) => word.taints.clone().into(),
            _ if word.is("-") || word.is("/dev/stdin") => self.at.stdin.clone(),
            _ => self.read(word, span),
        }
    }
}

fn is_argument(name: &str) -> bool {
    matches!(name.as_bytes(), [b'1'..=b'9' | b'@' | b'*'])
}

/// The command inside a wrapper such as `sudo`.
fn unwrapped(invocation: &Invocation) -> Option<Vec<Value>> {
    let (_, valued) = WRAPPERS
        .iter()
        .find(|(name, _)| *name == invocation.program)?;
    if invocation.program == "command" && (invocation.has("-v") || invocation.has("-V")) {
        return None;
    }
    let mut words = invocation.words.iter().enumerate();
    while let Some((index, word)) = words.next() {
        let text = word.spelt();
        let is_switch = invocation.program == "start"
            && (text.is_empty() || text.starts_with('/') && text.len() < 6);
        if valued.contains(&&*text) {
            words.next();
        } else if !text.starts_with('-')
            && !text.starts_with(|c: char| c.is_ascii_digit())
            && !text.contains('=')
            && !is_switch
        {
            return Some(invocation.words[index..].to_vec());
        }
    }
    None
}
