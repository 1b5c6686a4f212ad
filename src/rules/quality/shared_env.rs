//! Advice to put a key in the top-level `env` of the host's config, where every skill sees it.

use crate::facts::paths::is_secret_name;
use crate::package::{Language, SourceFile};
use crate::parse::Node;
use crate::parse::json::{self, Dialect};
use crate::parse::markdown::{Block, BlockKind, Markdown};
use crate::rules::plugin::quoted;
use crate::rules::{Context, Finding};
use crate::span::Span;

const HOSTS: [&str; 3] = ["openclaw", "clawdbot", "moltbot"];
/// How much of a sample, and of the text that leads into it, is searched for the config's name.
const LEAD_BYTES: usize = 400;

pub(super) fn check(cx: &Context, file: &SourceFile) {
    let marks = ["\"env\"", "env:", " env.", "`env."];
    if file.language != Language::Markdown || !marks.iter().any(|mark| file.text.contains(mark)) {
        return;
    }
    let markdown = cx.documents.markdown(file);
    let found = markdown.blocks.iter().find_map(|block| {
        in_sample(&file.text, &markdown, block).or_else(|| in_dotted_path(&file.text, block))
    });
    let Some((span, is_in_vars)) = found else {
        return;
    };
    let name = span.of(&file.text).trim_matches(['"', '\'']);
    let message = match is_in_vars {
        true => format!(
            "In the config's top-level `env`, {} reaches every skill and every command of every agent.",
            quoted(name)
        ),
        false => format!(
            "The host refuses a config with {} directly in its top-level `env`, and under `env.vars` every skill would see the key.",
            quoted(name)
        ),
    };
    let key = cx.host.skills.first().map_or("<skill>", |skill| {
        let own = skill
            .metadata
            .as_ref()
            .and_then(|own| own.skill_key.as_ref());
        own.unwrap_or(&skill.name)
    });
    let help = format!(
        "Declare `primaryEnv: {name}` under `metadata.openclaw`, and have users set {}.",
        quoted(&format!("skills.entries.{key}.apiKey"))
    );
    cx.report(
        Finding::new("quality/shared-env-key", message)
            .at(&file.path, span)
            .help(help),
    );
}

/// Whether the text speaks of the host's config as a whole, not of an entry or another program's.
fn names_config(text: &str) -> bool {
    let text = text.to_lowercase();
    let is_named = |host: &&str| {
        [".json", " config", "` config"]
            .iter()
            .any(|end| text.contains(&format!("{host}{end}")))
    };
    HOSTS.iter().any(is_named)
        && !["entries", "mcp", "sandbox"]
            .iter()
            .any(|part| text.contains(part))
}

/// The key's name, and whether it stands under `env.vars`.
fn in_sample(text: &str, markdown: &Markdown, block: &Block) -> Option<(Span, bool)> {
    let code = block.span.of(text);
    if !matches!(block.kind, BlockKind::Code { .. }) || !code.contains("env") {
        return None;
    }
    // A sample often shows only the members.
    let (root, braces) = match json::parse(code, Dialect::Json5) {
        Ok(root) => (root, 0),
        Err(_) => (
            json::parse(&format!("{{{code}\n}}"), Dialect::Json5).ok()?,
            1,
        ),
    };
    let env = root.get("env").filter(|_| root.get("command").is_none())?;
    let holders = [env.get("vars"), Some(env)].into_iter().flatten();
    let mut members = holders.filter_map(Node::as_object).flatten();
    let key = members.find(|member| is_secret_name(&member.key))?.key_span;

    let leads = [block.introduction, block.heading].into_iter().flatten();
    let leads = leads.map(|index| markdown.blocks[index].span.of(text));
    let mut leads =
        leads.map(|lead| &lead[lead.floor_char_boundary(lead.len().saturating_sub(LEAD_BYTES))..]);
    let comments = &code[..code.floor_char_boundary(key.start.min(LEAD_BYTES))];
    (leads.any(names_config) || names_config(comments)).then(|| {
        (
            Span::new(key.start - braces, key.end - braces).shifted(block.span.start),
            env.get("vars").is_some_and(|vars| vars.span.contains(key)),
        )
    })
}

/// As in `openclaw config set env.vars.NAME`.
fn in_dotted_path(text: &str, block: &Block) -> Option<(Span, bool)> {
    let mut start = block.span.start;
    block.span.of(text).split('\n').find_map(|line| {
        let offset = start;
        start += line.len() + 1;
        let (at, _) = line
            .match_indices("env.")
            .find(|&(at, _)| line[..at].ends_with([' ', '`']))?;
        let rest = &line[at + "env.".len()..];
        let is_in_vars = rest.starts_with("vars.");
        let rest = rest.strip_prefix("vars.").unwrap_or(rest);
        let name = rest
            .split(|c: char| !c.is_ascii_alphanumeric() && c != '_')
            .next()?;
        let at = offset + line.len() - rest.len();
        (is_secret_name(name) && names_config(line))
            .then(|| (Span::new(at, at + name.len()), is_in_vars))
    })
}
