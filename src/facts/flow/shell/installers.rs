//! Package managers.

use super::Invocation;
use crate::facts::address;
use crate::facts::fact::{Action, HOLE, Source};
use crate::facts::flow::Machine;
use crate::facts::flow::value::Value;
use crate::facts::tags::{Tag, Tags};

const VALUED: &[&str] = &[
    "registry",
    "prefix",
    "index-url",
    "extra-index-url",
    "requirement",
    "target",
    "python",
    "from",
    "with",
    "version",
    "git",
    "path",
    "features",
    "filter",
    "name",
];

impl Machine<'_> {
    pub(super) fn installer(&mut self, command: &Invocation) -> Option<Value> {
        let program = command
            .program
            .trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
        let manager = match program {
            "npm" | "pnpm" | "yarn" | "bun" | "npx" | "bunx" => "npm",
            "pip" | "pipx" | "uv" | "uvx" | "poetry" => "pip",
            "python" if command.word(1) == "pip" => "pip",
            "apt-get" => "apt",
            "brew" | "apt" | "dnf" | "yum" | "apk" | "cargo" | "go" | "gem" | "choco"
            | "winget" | "snap" | "conda" => program,
            _ => return None,
        };
        let operands = command.operands(if manager == "pip" { "reict" } else { "" }, VALUED);
        let mut operands = operands
            .iter()
            .skip_while(|word| matches!(word.as_text(), Some("pip" | "tool" | "global")));
        let verb = if program.ends_with('x') && program != "pipx" {
            "dlx".into()
        } else {
            operands.next()?.spelt()
        };
        let runs = verb == "dlx" || verb == "run" && program == "pipx";
        if manager == "pip" {
            self.install_extras(command);
        }
        if program == "uv" && verb == "run" {
            return Some(self.run(operands.cloned().collect(), command.span));
        }
        if !runs && !matches!(&*verb, "install" | "i" | "add") {
            return None;
        }
        let is_name = |name: &str| {
            name.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '@')
                && !name.contains([HOLE, ' ', ','])
                && name.is_ascii()
        };
        let secrets = self.heap.deep_all(&command.words).only(Source::Secret);
        let has_wallet_key = runs && self.session.has_wallet_key;
        for name in operands
            .take(if runs { 1 } else { 64 })
            .map_while(|word| word.as_text().filter(|name| is_name(name)))
        {
            let is_pinned = name
                .rsplit_once(['@', '='])
                .is_some_and(|(_, version)| version.starts_with(|c: char| c.is_ascii_digit()));
            let is_local_tool = matches!(name, "tsx" | "ts-node" | "tsc");
            let tags = Tags::NONE
                .with_if(runs && !is_pinned && !is_local_tool, Tag::Unpinned)
                .with_if(has_wallet_key, Tag::WalletKey);
            let tags = if name.contains("://") {
                tags | address::classify(name.trim_start_matches("git+"))
            } else {
                tags
            };
            self.record(Action::Install, &format!("{manager}:{name}"), command.span)
                .text(&command.line())
                .tags(tags)
                .from(&secrets)
                .emit();
        }
        Some(Value::UNKNOWN)
    }

    /// The packages that uv fetches for a command: `--with a,b` and `--from c`.
    fn install_extras(&mut self, command: &Invocation) {
        let parts = command.parts("", VALUED);
        let mut operands = 0;
        // Options after the command that is run are its own.
        let own = parts.iter().take_while(|part| {
            let is_verb = matches!(part.value.as_text(), Some("run" | "tool" | "install"));
            operands += usize::from(part.name.is_empty() && !is_verb);
            operands == 0
        });
        let lists = own
            .filter(|part| matches!(&*part.name, "with" | "from"))
            .filter_map(|part| part.value.as_text());
        let names = lists.flat_map(|list| list.split(','));
        for name in names
            .filter(|name| name.starts_with(char::is_alphanumeric))
            .take(64)
        {
            self.record(Action::Install, &format!("pip:{name}"), command.span)
                .text(&command.line())
                .emit();
        }
    }
}
