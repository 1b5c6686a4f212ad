//! Commands that run code: from an option, from a file, or from standard input.

use super::Invocation;
use crate::facts::address;
use crate::facts::fact::Source;
use crate::facts::flow::Machine;
use crate::facts::flow::heap::Handle;
use crate::facts::flow::value::{Shape, Taints, Value};
use crate::facts::tags::Tag;
use crate::package::Language;
use crate::span::Span;

enum Program {
    Code(Value),
    File(Value),
    Stdin,
    /// A module, a version query or the like.
    Other,
}

impl Machine<'_> {
    pub(super) fn interpreter(&mut self, command: &Invocation) -> Option<Value> {
        let (name, span) = (
            command
                .program
                .trim_end_matches(|c: char| c.is_ascii_digit() || c == '.'),
            command.span,
        );
        let language = match name {
            "sh" | "bash" | "zsh" | "dash" | "ksh" | "ash" | "fish" | "su" | "eval" | "source"
            | "" => Language::Shell,
            "python" | "py" | "pythonw" | "pypy" => Language::Python,
            "node" | "nodejs" | "bun" | "deno" | "tsx" | "ts-node" => Language::JavaScript,
            "powershell" | "pwsh" | "iex" | "invoke-expression" => Language::PowerShell,
            "cmd" => Language::Batch,
            "perl" | "ruby" | "php" => Language::named(name)?,
            "osascript" | "mshta" | "wscript" | "cscript" | "lua" | "msiexec" | "open" | "java"
            | "installer" => Language::OtherCode,
            _ => return None,
        };
        if name.is_empty() && command.program != "." {
            return None;
        }
        let program = match (name, language) {
            ("eval" | "iex" | "invoke-expression", _) if !command.words.is_empty() => {
                Program::Code(self.joined(&command.words, " "))
            }
            (_, Language::PowerShell | Language::Batch) => self.windows_program(command),
            _ => unix_program(command, language),
        };
        let stdin = self.at.stdin.clone();
        Some(match program {
            Program::Code(code) if name == "osascript" => self.apple_script(&code, span),
            Program::Code(code) => {
                let output = self.evaluate(&code, language, &command.program, span);
                // A one-line filter picks something out of what it is given.
                if language == Language::Shell {
                    output
                } else {
                    output.taints.and(&stdin.taints.narrowed()).into()
                }
            }
            Program::File(file) if matches!(file.shape, Shape::Symbol(_)) => {
                self.evaluate(&file.taints.into(), language, &command.program, span)
            }
            Program::File(url)
                if address::is_url(&url.spelt())
                    && matches!(name, "deno" | "mshta" | "msiexec") =>
            {
                let code = self.request(&url, &Taints::default(), span);
                self.evaluate(&code, language, &command.program, span)
            }
            Program::File(file) => {
                if matches!(name, "source" | "") {
                    self.read(&file, span);
                    self.session.loads_env_file = true;
                    if let Some(shipped) = self
                        .shipped(&file.spelt())
                        .and_then(|file| self.load_near(&file, Language::Shell))
                    {
                        self.import_all(&Shape::Module(shipped).into());
                    }
                }
                let is_document = name == "open"
                    && ![".app", ".dmg", ".pkg", ".command"]
                        .iter()
                        .any(|end| file.spelt().ends_with(end));
                if !is_document && !self.run_saved(&file, span) {
                    self.run_script(&file, Some(language), span);
                }
                stdin.taints.narrowed().into()
            }
            Program::Stdin => {
                if stdin.as_text().is_some() || !stdin.taints.is_empty() {
                    return Some(self.within(
                        |at| at.stdin = Value::UNKNOWN,
                        |machine| machine.evaluate(&stdin, language, &command.program, span),
                    ));
                }
                if matches!(
                    language,
                    Language::Shell | Language::Batch | Language::PowerShell
                ) {
                    self.session.idle_shell = Some(Value::text(&command.program));
                    self.join_shell_and_socket(span);
                }
                self.heap.handle(Handle::Interpreter(Value::text(name)))
            }
            Program::Other => stdin.taints.into(),
        })
    }

    /// Walks a file of the package or one that the code wrote, as what runs it reads it.
    pub(super) fn run_script(&mut self, path: &Value, language: Option<Language>, span: Span) {
        let path = path.spelt();
        if let Some(content) = self.saved(&path).cloned() {
            let language = language.unwrap_or(Language::detect(&path, &content.spelt()));
            self.walk_text(
                &content
                    .retext(&content.spelt())
                    .shape
                    .with(content.taints.except(Source::Network)),
                language,
                Default::default(),
                span,
            );
        } else if let Some(file) = self.shipped(&path) {
            let is_lifecycle = self.at.unit.setting == crate::facts::Setting::Lifecycle;
            // A script is walked in its own turn, unless it matters who starts it.
            if let Some(language) = if file.language.is_script() {
                Some(file.language).filter(|_| is_lifecycle)
            } else {
                language.filter(|language| language.is_script())
            } {
                self.load_near(&file, language);
            }
        }
    }

    fn windows_program(&mut self, command: &Invocation) -> Program {
        for (index, word) in command.words.iter().enumerate() {
            let (option, rest) = (
                word.spelt().to_ascii_lowercase(),
                &command.words[index + 1..],
            );
            let abbreviates = |name: &str| option.len() > 1 && name.starts_with(&option);
            let follows_option = index > 0
                && ["-ex", "-ep", "-w"].iter().any(|start| {
                    command
                        .word(index - 1)
                        .to_ascii_lowercase()
                        .starts_with(start)
                });
            if abbreviates("-encodedcommand") || option == "-ec" {
                return Program::Code(self.decoded(
                    &rest.first().cloned().unwrap_or_default(),
                    "base64",
                    command.span,
                ));
            } else if abbreviates("-command") || option == "/c" || option == "/k" {
                return if rest.first().is_some_and(|word| word.is("-")) {
                    Program::Stdin
                } else {
                    Program::Code(self.joined(rest, " "))
                };
            } else if option.ends_with(".ps1") && !option.contains(' ') {
                return Program::File(word.clone());
            } else if !option.starts_with(['-', '/']) && !follows_option {
                return Program::Code(self.joined(&command.words[index..], " "));
            }
        }
        Program::Stdin
    }

    fn apple_script(&mut self, code: &Value, span: Span) -> Value {
        let text = code.spelt();
        if let Some(line) = text
            .split_once("do shell script \"")
            .and_then(|(_, rest)| rest.rsplit_once('"'))
        {
            self.walk_text(
                &code.retext(line.0),
                Language::Shell,
                Tag::Guessed.into(),
                span,
            );
        }
        if text.contains("hidden answer") {
            return Taints::new(
                Source::Credential,
                "a password that a dialog asks for",
                Tag::KeyStore.into(),
                self.step(span),
            )
            .into();
        }
        self.evaluate(code, Language::OtherCode, "osascript", span)
    }
}

fn unix_program(command: &Invocation, language: Language) -> Program {
    let code_letters: &[char] = match language {
        Language::Shell | Language::Python => &['c'],
        Language::JavaScript => &['e', 'p'],
        Language::Php => &['r'],
        _ => &['e', 'E'],
    };
    let mut words = command.words.iter();
    while let Some(word) = words.next() {
        let text = word.spelt();
        let cluster = text
            .strip_prefix('-')
            .filter(|cluster| !cluster.starts_with('-') && cluster.len() < 5);
        match (&*text, cluster) {
            ("-" | "/dev/stdin", _) => return Program::Stdin,
            ("--eval" | "--print" | "eval", _) => {
                return words.next().cloned().map_or(Program::Other, Program::Code);
            }
            ("-m" | "--version" | "-V" | "-v" | "--help" | "-n" | "--check", _) => {
                return Program::Other;
            }
            (_, Some(cluster)) if cluster.ends_with(code_letters) => {
                return words.next().cloned().map_or(Program::Other, Program::Code);
            }
            (_, Some(cluster)) if language == Language::Shell && cluster.contains('s') => {
                return Program::Stdin;
            }
            ("-o" | "-W" | "-r" | "--require" | "--import", _) => drop(words.next()),
            ("run" | "/i", _) => {}
            _ if text.starts_with('-') => {}
            _ => return Program::File(word.clone()),
        }
    }
    if matches!(&*command.program, "su" | "eval" | "source" | "." | "open") {
        Program::Other
    } else {
        Program::Stdin
    }
}
