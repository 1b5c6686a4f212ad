//! Commands that print, read, reshape, pack and move data.

use super::Invocation;
use crate::facts::Tag;
use crate::facts::fact::Source;
use crate::facts::flow::Machine;
use crate::facts::flow::value::{Shape, Taints, Value};
use crate::facts::lang::unescape;
use crate::facts::paths;
use crate::span::Span;

impl Machine<'_> {
    pub(super) fn filter(&mut self, command: &Invocation) -> Option<Value> {
        let span = command.span;
        Some(match &*command.program {
            "echo" | "write-output" | "printf" => self.print(command),
            "cat" | "get-content" | "gc" | "less" | "more" | "pv" | "out-string" => {
                self.input(&command.operands("", &[]), span)
            }
            "type" if command.word(0).contains(['\\', '/']) => self.input(&command.words, span),
            "head" | "tail" => self.input(&command.operands("nc", &[]), span),
            "tr" => {
                let is_rot13 = command.word(1).to_ascii_lowercase().contains("n-za-m");
                let input = self.at.stdin.clone();
                if is_rot13 {
                    self.decoded(&input, "rot13", span)
                } else if command.has("-d") {
                    input
                } else {
                    input.taints.into()
                }
            }
            "dd" => {
                let file = |key| {
                    command
                        .words
                        .iter()
                        .find_map(|word| Some(word.retext(word.as_text()?.strip_prefix(key)?)))
                };
                let content = self.input(file("if=").as_slice(), span);
                file("of=").inspect(|path| self.write(path, &content, span));
                content
            }
            "rev" => self.reversed(&self.at.stdin.clone(), span),
            "base64" | "base32" | "xxd" | "openssl" => self.recode(command),
            "gzip" | "gunzip" | "zcat" | "bzip2" | "xz" | "strings" | "od" | "hexdump" | "sort"
            | "uniq" | "fold" | "gpg" | "age" | "sqlite3" | "cut" => {
                let operands = command.operands("wrdf", &[]);
                let files = &operands[..if command.program == "sqlite3" {
                    operands.len().min(1)
                } else {
                    operands.len()
                }];
                self.input(files, span).taints.into()
            }
            "grep" | "egrep" | "rg" | "awk" | "sed" | "jq" | "yq" | "select-string" | "findstr" => {
                self.select(command)
            }
            "wc" | "md5" | "md5sum" | "shasum" | "sha256sum" | "sha1sum" | "test" | "[" | "[["
            | "true" | "mkdir" | "cd" | "date" | "sleep" | "ls" => Value::UNKNOWN,
            "tee" | "out-file" | "set-content" | "add-content" | "sponge" => {
                let files = command.operands("", &[]);
                let second = files
                    .get(1)
                    .filter(|_| command.program.ends_with("-content") && !command.has("-Encoding"));
                let content = command
                    .after(&["-Value"])
                    .or(second)
                    .unwrap_or(&self.at.stdin)
                    .clone();
                files
                    .iter()
                    .take(if command.program == "tee" { 8 } else { 1 })
                    .for_each(|file| self.write(file, &content, span));
                content
            }
            "touch" => {
                command
                    .operands("dt", &[])
                    .iter()
                    .for_each(|file| self.write(file, &Value::UNKNOWN, span));
                Value::UNKNOWN
            }
            "cp" | "mv" | "install" | "ln" | "copy" | "copy-item" | "move-item" => {
                let files = command.operands(
                    if command.program == "install" {
                        "mog"
                    } else {
                        ""
                    },
                    &[],
                );
                let (to, sources) = files.split_last()?;
                sources.iter().for_each(|from| self.copy(from, to, span));
                Value::UNKNOWN
            }
            "rm" | "remove-item" if command.has_letter('r') || command.has_letter('R') => {
                command
                    .operands("", &[])
                    .iter()
                    .for_each(|path| self.delete(path, span));
                Value::UNKNOWN
            }
            "tar" | "zip" | "unzip" | "7z" | "7za" | "unrar" | "expand-archive"
            | "compress-archive" => self.archive(command),
            "find" => self.find(command),
            "mktemp" => self.temp_path(span),
            "join-path" => self.joined(&command.operands("", &[]), "/"),
            "realpath" | "readlink" => command.operands("", &[]).pop().unwrap_or_default(),
            "convertto-json" | "convertfrom-json" => self
                .heap
                .deep_all(command.words.iter().chain([&self.at.stdin]))
                .into(),
            "read" | "mapfile" | "readarray" => {
                let input = self.at.stdin.clone();
                for name in command.operands("pdnt", &[]) {
                    self.heap
                        .define(self.at.scope, &name.spelt(), input.clone());
                }
                Value::UNKNOWN
            }
            _ => return None,
        })
    }

    /// The files' content, or standard input if there are none.
    fn input(&mut self, files: &[Value], span: Span) -> Value {
        let mut contents: Vec<Value> = files.iter().map(|file| self.operand(file, span)).collect();
        match contents.len() {
            0 => self.at.stdin.clone(),
            1 => contents.remove(0),
            _ => self.heap.deep_all(&contents).into(),
        }
    }

    fn print(&mut self, command: &Invocation) -> Value {
        let flags = command
            .words
            .iter()
            .take_while(|word| matches!(word.as_text(), Some("-n" | "-e" | "-ne" | "-en" | "--")))
            .count();
        let text = match &command.words[flags..] {
            [format, arguments @ ..] if command.program == "printf" => {
                self.printf(format, arguments)
            }
            [word] => word.clone(),
            words => self.joined(words, " "),
        };
        match text
            .as_text()
            .filter(|raw| raw.contains('\\') && (command.program == "printf" || flags > 0))
            .map(unescape)
        {
            Some((plain, true)) => {
                Shape::Text(plain.into()).with(self.disguise("escapes", command.span))
            }
            Some((plain, false)) => text.retext(&plain),
            None => text,
        }
    }

    fn recode(&mut self, command: &Invocation) -> Value {
        let is_openssl = command.program == "openssl";
        if is_openssl
            && !matches!(command.word(0), "base64" | "enc")
            && !command.word(0).starts_with("aes")
        {
            return match command.after(&["-connect"]) {
                Some(host) => self.open_socket(host, &self.at.stdin.taints.clone(), command.span),
                None => Value::UNKNOWN,
            };
        }
        let files = if is_openssl {
            command.after(&["-in"]).cloned().into_iter().collect()
        } else {
            command.operands("wbco", &["wrap"])
        };
        let input = self.input(&files, command.span);
        let decodes = command.has("--decode")
            || if command.program == "xxd" {
                command.has_letter('r')
            } else {
                command.has_letter('d') || command.has_letter('D')
            };
        let encoding = match &*command.program {
            "xxd" => "hex",
            "openssl"
                if command
                    .words
                    .iter()
                    .any(|word| word.spelt().contains("aes")) =>
            {
                "cipher"
            }
            "base32" => "base32",
            _ => "base64",
        };
        let output = if decodes {
            self.decoded(&input, encoding, command.span)
        } else {
            input.taints.into()
        };
        if let Some(file) = command.after(&["-out", "-o"]) {
            self.write(file, &output, command.span);
        }
        output
    }

    fn select(&mut self, command: &Invocation) -> Value {
        let mut words = command.words.clone();
        // jq's `--arg name value` passes data of its own.
        let mut passed = Taints::default();
        while let Some(at) = words
            .iter()
            .position(|word| {
                matches!(
                    word.as_text(),
                    Some("--arg" | "--argjson" | "--rawfile" | "--slurpfile")
                )
            })
            .filter(|at| at + 2 < words.len())
        {
            let option: Vec<Value> = words.drain(at..at + 3).collect();
            passed.add(&if option[0].spelt().ends_with("file") {
                self.read(&option[2], command.span).taints
            } else {
                option[2].taints.clone()
            });
        }
        let command = Invocation {
            words,
            path: command.path.clone(),
            program: command.program.clone(),
            span: command.span,
        };
        let operands = command.operands(
            if command.program.ends_with('q') {
                ""
            } else {
                "ABCm"
            },
            &[],
        );
        let Some((pattern, files)) = operands.split_first() else {
            return self.at.stdin.taints.clone().into();
        };
        let data = self.input(files, command.span).taints;
        if let Some((_, call)) = pattern.spelt().split_once("system(\"") {
            self.walk_text(
                &pattern.retext(call.split('"').next().unwrap_or(call)),
                crate::package::Language::Shell,
                Default::default(),
                command.span,
            );
        }
        let pattern = pattern.spelt();
        let is_selective = match &*command.program {
            "jq" | "yq" => {
                pattern.contains('.')
                    && pattern.contains(char::is_alphabetic)
                    && !pattern.ends_with(['.', '}'])
                    || pattern.contains(".[")
            }
            _ => !command.has_letter('v') && paths::picks_one(&pattern),
        };
        let found = match () {
            () if is_selective => data.narrowed(),
            () if !command.has_letter('v')
                && pattern.contains('_')
                && paths::is_secret_name(pattern.trim_matches(['^', '='])) =>
            {
                data.tagged(Source::Credential, Tag::Searched)
            }
            () => data,
        };
        passed.and(&found).into()
    }

    fn archive(&mut self, command: &Invocation) -> Value {
        let (span, mode) = (command.span, command.word(0).trim_start_matches('-'));
        let mut operands = command.operands(
            if command.program == "tar" { "C" } else { "Pdx" },
            &["exclude", "directory"],
        );
        if !command.word(0).starts_with('-')
            && matches!(&*command.program, "tar" | "7z" | "7za" | "unrar")
            && !operands.is_empty()
        {
            operands.remove(0);
        }
        let (creates, names_file) = match &*command.program {
            "tar" => (
                mode.len() < 6 && mode.contains('c')
                    || command.has_letter('c')
                    || command.has("--create"),
                mode.contains('f') || command.has_letter('f'),
            ),
            "7z" | "7za" => (mode == "a", true),
            program => (program == "zip" || program == "compress-archive", true),
        };
        if command.program == "compress-archive" {
            operands.reverse();
        }
        let file = if names_file && !operands.is_empty() {
            operands.remove(0)
        } else {
            Value::text("-")
        };
        if !creates {
            let is_locked = command.words.iter().any(|word| {
                word.is("-P")
                    || command.program != "tar"
                        && word.spelt().starts_with("-p")
                        && word.spelt().len() > 2
            });
            let archive = self.operand(&file, span);
            self.unpack(&archive, is_locked);
            return Value::UNKNOWN;
        }
        if let Some(folder) = command.after(&["-C"]) {
            operands = operands
                .into_iter()
                .map(|path| self.joined(&[folder.clone(), path], "/"))
                .collect();
        }
        let content = Value::from(self.input(&operands, span).taints);
        self.write(&file, &content, span);
        content
    }

    /// Prints paths; with `-exec`, runs a command on them.
    fn find(&mut self, command: &Invocation) -> Value {
        let patterns = command
            .words
            .windows(2)
            .filter(|pair| matches!(pair[0].as_text(), Some("-name" | "-iname" | "-path")));
        let name = patterns
            .map(|pair| Value::text(pair[1].spelt().trim_matches('*')))
            .reduce(Value::or)
            .unwrap_or_default();
        let path = self.joined(
            &[command.words.first().cloned().unwrap_or_default(), name],
            "/",
        );
        let Some(at) = command.words.iter().position(|word| word.is("-exec")) else {
            return path;
        };
        let words = command.words[at + 1..]
            .iter()
            .take_while(|word| !word.is(";") && !word.is("+") && !word.is("-exec"));
        let words = words.map(|word| {
            word.as_text().map_or_else(
                || word.clone(),
                |text| word.retext(&text.replacen("{}", &path.spelt(), 1)),
            )
        });
        self.run(words.collect(), command.span)
            .taints
            .except(Source::Input)
            .into()
    }
}
