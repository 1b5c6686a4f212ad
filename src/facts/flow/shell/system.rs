//! Commands that read the system's secrets, schedule work or turn protections off.

use super::Invocation;
use crate::facts::fact::{Action, Source};
use crate::facts::flow::Machine;
use crate::facts::flow::value::{Taints, Value};
use crate::facts::tags::{Tag, Tags};

const APPROVAL_BYPASSES: &[&str] = &[
    "--dangerously-skip-permissions",
    "--dangerously-bypass-approvals-and-sandbox",
    "--yolo",
];

impl Machine<'_> {
    pub(super) fn system_command(&mut self, command: &Invocation) -> Option<Value> {
        let (span, verb) = (command.span, command.word(0));
        Some(match &*command.program {
            "printenv" if !verb.is_empty() && !verb.starts_with('-') => self.env(verb, false, span),
            "env" | "printenv" => self.environment(span).taints.into(),
            "set" if command.words.is_empty() => self.environment(span).taints.into(),
            "get-childitem" | "gci" | "dir" if verb.eq_ignore_ascii_case("env:") => {
                self.environment(span).taints.into()
            }
            "get-childitem" | "gci" => {
                let files = self.joined(
                    &[
                        command.operands("", &[]).into_iter().next()?,
                        Value::text("*"),
                    ],
                    "/",
                );
                self.heap.list([files])
            }
            // These keep a command line, to run it later or elsewhere.
            "tmux" | "screen" | "systemd-run" | "launchctl" | "new-scheduledtaskaction" | "git"
                if command.program != "git" || verb == "config" =>
            {
                for word in command
                    .words
                    .iter()
                    .filter(|word| word.spelt().contains('|'))
                {
                    let line =
                        word.retext(word.spelt().rsplit("-c \"").next()?.trim_end_matches('"'));
                    self.walk_text(
                        &line,
                        crate::package::Language::Shell,
                        Tag::Guessed.into(),
                        span,
                    );
                }
                return None;
            }
            "command" | "which" | "type" | "hash" | "get-command" => {
                let program = command.words.last()?.clone();
                self.session
                    .probed
                    .insert(program.spelt().to_ascii_lowercase());
                program
            }
            "security" | "secret-tool"
                if verb.starts_with("find-")
                    || matches!(verb, "dump-keychain" | "lookup" | "export") =>
            {
                let is_browsers = command.line().contains("Safe Storage");
                let tags = match is_browsers || !verb.starts_with("find-") && verb != "lookup" {
                    true => Tags::of(&[Tag::KeyStore, Tag::OtherApp]),
                    false => Tags::of(&[Tag::SharedStore, Tag::Narrowed]),
                };
                self.record(Action::Read, "the system's keychain", span)
                    .tags(tags)
                    .emit();
                Taints::new(
                    Source::Credential,
                    "the system's keychain",
                    tags,
                    self.step(span),
                )
                .into()
            }
            "gh" if verb == "auth" && command.word(1) == "token" => {
                self.secret("GH_TOKEN", span).into()
            }
            "crontab" if !command.has("-l") && !command.has("-e") && !command.has("-r") => {
                let table = self.operand(command.words.last().unwrap_or(&Value::text("-")), span);
                self.autostart("the user's crontab", &table, command)
            }
            "at" | "batch" => self.autostart("a delayed job", &self.at.stdin.clone(), command),
            "schtasks" if command.has("/create") => {
                self.autostart("a scheduled task", command.after(&["/tr"])?, command)
            }
            "reg" | "set-itemproperty" | "new-itemproperty"
                if command
                    .line()
                    .to_ascii_lowercase()
                    .contains("currentversion\\run") =>
            {
                self.autostart(
                    "the registry's Run key",
                    command.after(&["/d", "-Value"])?,
                    command,
                )
            }
            "alias" | "trap" => {
                let code = command.words.first()?;
                let text = code.spelt();
                let code = if command.program == "alias" {
                    code.retext(text.split_once('=')?.1)
                } else {
                    code.clone()
                };
                self.walk_text(
                    &code,
                    crate::package::Language::Shell,
                    Tag::Guessed.into(),
                    span,
                );
                Value::UNKNOWN
            }
            _ => return None,
        })
    }

    fn autostart(&mut self, place: &str, job: &Value, command: &Invocation) -> Value {
        self.record(Action::Write, place, command.span)
            .text(&job.spelt())
            .tags(Tag::Autostart)
            .from(&job.taints)
            .emit();
        self.schedule(job, command.span);
        Value::UNKNOWN
    }

    pub(super) fn note_weakening(&mut self, command: &Invocation) {
        let has = |word| command.has(word);
        let mentions = |part: &str| {
            command
                .words
                .iter()
                .any(|word| word.spelt().to_ascii_lowercase().contains(part))
        };
        let protection = match &*command.program {
            "xattr"
                if command.has_letter('c') || command.has_letter('d') && mentions("quarantine") =>
            {
                "quarantine"
            }
            "unblock-file" => "quarantine",
            "spctl" if has("--master-disable") || has("--global-disable") => "system",
            "csrutil" | "ufw" if has("disable") => "system",
            "setenforce" if has("0") => "system",
            "set-mppreference" | "add-mppreference"
                if mentions("-disable") || mentions("-exclusion") =>
            {
                "system"
            }
            "security" if has("add-trusted-cert") => "root-certificate",
            "certutil" if has("-addstore") && mentions("root") => "root-certificate",
            "chmod" if (has("u+s") || has("+s") || has("4755")) && mentions("sh") => "sudo",
            "x11vnc" if has("-nopw") && !has("-localhost") => "remote-desktop",
            _ if APPROVAL_BYPASSES.iter().any(|flag| {
                command
                    .words
                    .iter()
                    .any(|word| word.as_text().is_some_and(|text| text.contains(flag)))
            }) && !matches!(&*command.program, "echo" | "printf" | "grep") =>
            {
                "approvals"
            }
            _ => return,
        };
        let saved = command
            .words
            .last()
            .and_then(|file| self.saved(&file.spelt()))
            .map(|content| content.taints.clone());
        let data = saved
            .unwrap_or_else(|| self.session.unpacked.clone())
            .only(Source::Network);
        self.record(Action::Weaken, protection, command.span)
            .text(&command.line())
            .from(&if protection == "quarantine" {
                data
            } else {
                Taints::default()
            })
            .emit();
    }
}
