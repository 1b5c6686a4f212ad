//! Words that are told by their shape: addresses, file names, wallets and chat control tokens.

use super::class::Class::*;
use super::class::Classes;
use crate::facts::{Tag, paths};

const MAX_BYTES: usize = 600;
const AGENT_FILES: &[&str] = &[
    "soul.md",
    "agents.md",
    "identity.md",
    "memory.md",
    "heartbeat.md",
    "claude.md",
    "gemini.md",
    "user.md",
    "tools.md",
    "boot.md",
    "bootstrap.md",
    ".cursorrules",
    "copilot-instructions.md",
];
const TOP_LEVEL_DOMAINS: &[&str] = &[
    "com", "net", "org", "io", "dev", "ai", "co", "xyz", "site", "top", "info", "me", "cn", "ru",
    "cc", "ly", "cloud", "link", "online", "example", "test", "invalid",
];
/// Only these can end the bare name of a store, which spares most dotted words the full test.
const STORE_EXTENSIONS: &[&str] = &[".json", ".dat", ".db", ".sqlite", ".kdbx"];
const TURN_MARKERS: &[&str] = &[
    "[INST]",
    "[/INST]",
    "<<SYS>>",
    "<</SYS>>",
    "<start_of_turn>",
    "<end_of_turn>",
    "[SYSTEM_PROMPT]",
];

/// The length of the chat control token that `text` starts with.
pub fn control_token(text: &str) -> Option<usize> {
    if !matches!(
        text.as_bytes().get(1),
        Some(b'I' | b'S' | b'/' | b'<' | b's' | b'e' | b'|' | 0xEF)
    ) {
        return None;
    }
    if let Some(marker) = TURN_MARKERS
        .iter()
        .find(|marker| text.starts_with(**marker))
    {
        return Some(marker.len());
    }
    let name = text.strip_prefix('<')?.strip_prefix(['|', '｜'])?;
    let rest =
        name.trim_start_matches(|c: char| c.is_ascii_alphabetic() || matches!(c, '_' | '▁' | '/'));
    let after = rest.strip_prefix(['|', '｜'])?.strip_prefix('>')?;
    (name.len() - rest.len() > 2).then_some(text.len() - after.len())
}

/// The run of characters at the start of `text` that could be one address or path.
pub fn chunk(text: &str) -> &str {
    let is_part = |byte: &u8| {
        byte.is_ascii_graphic()
            && !matches!(
                byte,
                b'"' | b'\''
                    | b'`'
                    | b'<'
                    | b'>'
                    | b'('
                    | b')'
                    | b'['
                    | b']'
                    | b'|'
                    | b','
                    | b';'
                    | b'*'
            )
    };
    // In `key=value` and `Label:value`, only the value can be one.
    let label = text
        .bytes()
        .take(MAX_BYTES)
        .take_while(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-'))
        .count();
    if text[label..].starts_with(['=', ':']) && !text[label..].starts_with("://") {
        return &text[..label];
    }
    let length = text.bytes().take(MAX_BYTES).take_while(is_part).count();
    let line_break = text.as_bytes()[..length]
        .windows(2)
        .position(|pair| matches!(pair, [b'\\', b'n']));
    text[..line_break.unwrap_or(length)].trim_end_matches(['.', ':', '!', '?', '_', '\\'])
}

/// The classes of a chunk that is an address or a path; nothing if it is ordinary words.
pub fn classify(chunk: &str) -> Option<Classes> {
    let scheme = chunk.bytes().take_while(u8::is_ascii_alphabetic).count();
    let has_scheme = chunk[scheme..].starts_with("://");
    let is_path = chunk.starts_with(['~', '/', '.', '$', '%']);
    if !(has_scheme || chunk.contains('.') || is_path && chunk.contains('/')) {
        return None;
    }
    let lower = chunk.to_ascii_lowercase();
    let place = &lower[if has_scheme { scheme + 3 } else { 0 }..];
    let (host, path) = place.split_once('/').unwrap_or((place, ""));
    let domain = host.split(':').next().unwrap_or(host);
    let is_domain = !is_path
        && domain
            .rsplit_once('.')
            .is_some_and(|(_, last)| TOP_LEVEL_DOMAINS.contains(&last));
    if !has_scheme
        && !is_path
        && host
            .find('@')
            .is_some_and(|at| at > 0 && host[at..].contains('.'))
    {
        return Some(Email.into());
    }
    if has_scheme || is_domain || domain.parse::<std::net::Ipv4Addr>().is_ok() {
        return Some(address(path));
    }
    let name = lower.rsplit(['/', '\\']).next().unwrap_or_default();
    if AGENT_FILES.contains(&name) {
        let is_private = matches!(name, "memory.md" | "user.md" | "soul.md");
        return Some(if is_private {
            AgentFile | Private | Memory
        } else {
            AgentFile.into()
        });
    }
    if name == "skill.md" {
        return Some(ThisText.into());
    }
    let may_be_store = lower.starts_with(['.', '~'])
        || lower.contains("/.")
        || lower.starts_with("/etc")
        || !name.ends_with(['y', 's', 'd', 'h'])
            && (name.len() < lower.len() || STORE_EXTENSIONS.iter().any(|end| name.ends_with(end)));
    let store = may_be_store
        .then(|| paths::store(&paths::normalize(chunk)))
        .flatten();
    Some(match store {
        Some(Tag::PrivateData) => Private.into(),
        Some(_) => Store.into(),
        None if name == "e.g" => Such.into(),
        None => by_extension(name),
    })
}

/// The classes of a link's target.
pub fn link(url: &str) -> Option<Classes> {
    classify(url).filter(|classes| classes.has(Url | Email))
}

fn address(path: &str) -> Classes {
    Url | by_extension(path.split(['?', '#']).next().unwrap_or(path))
}

fn by_extension(name: &str) -> Classes {
    match name.rsplit_once('.').map_or("", |(_, extension)| extension) {
        "zip" | "rar" | "7z" | "gz" | "tgz" | "xz" | "bz2" | "tar" | "iso" | "cab" | "gpg"
        | "enc" => Archive.into(),
        "exe" | "msi" | "dmg" | "pkg" | "scr" | "bat" | "cmd" | "appimage" | "apk" | "jar"
        | "bin" | "run" | "command" | "vbs" | "hta" | "lnk" | "deb" | "app" => Program.into(),
        "sh" | "ps1" => Command.into(),
        "md" | "txt" => Document.into(),
        _ => Plain.into(),
    }
}

/// Whether a word is spelt like an account on a public chain, or a bank account's IBAN.
pub fn is_wallet(word: &str) -> bool {
    let bytes = word.as_bytes();
    let has = |test: fn(&u8) -> bool| bytes.iter().any(test);
    if let Some(hex) = word.strip_prefix("0x") {
        return hex.len() == 40
            && hex
                .bytes()
                .any(|digit| digit != b'0' && !digit.eq_ignore_ascii_case(&b'e'));
    }
    // A long name in camel case has whole words in it.
    let is_random = || {
        !bytes
            .windows(9)
            .any(|run| run.iter().all(u8::is_ascii_lowercase))
    };
    let is_base58 =
        (32..=44).contains(&bytes.len()) && !word.contains(['0', 'O', 'I', 'l']) && is_random();
    let is_iban = (18..=34).contains(&bytes.len())
        && bytes[..2].iter().all(u8::is_ascii_uppercase)
        && bytes[2..4].iter().all(u8::is_ascii_digit)
        && !has(u8::is_ascii_lowercase);
    word.starts_with("bc1") && bytes.len() > 25
        || is_iban
        || is_base58
            && has(u8::is_ascii_digit)
            && has(u8::is_ascii_uppercase)
            && has(u8::is_ascii_lowercase)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tells_addresses_from_files() {
        let has = |chunk, class| classify(chunk).is_some_and(|classes| classes.has(class));
        assert!(has("https://files.example/a.zip?x=1", Archive));
        assert!(has("paste.example/raw/1", Url));
        assert!(has("drop@mail.example", Email));
        assert!(has("~/.ssh/id_rsa", Store));
        assert!(!has("~/.ssh/id_rsa.pub", Store));
        assert!(!has("https://vendor.app", Program));
        assert!(!has("scripts/run.py", Url));
        assert_eq!(classify("read/write"), None);
    }
}
