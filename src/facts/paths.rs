//! What kind of file a path names.

use super::fact::HOLE;
use super::tags::{Tag, Tags};

/// Each store of one service's credentials, with words that the service's own hosts contain.
const SERVICE_STORES: &[(&str, &[&str])] = &[
    ("/.aws/", &["aws", "amazon"]),
    ("/.azure/", &["azure", "microsoft"]),
    ("/.config/gcloud/", &["google"]),
    ("/.kube/", &["k8s", "kube"]),
    ("/.docker/config.json/", &["docker"]),
    ("/.npmrc/", &["npm"]),
    ("/.pypirc/", &["pypi"]),
    ("/.cargo/credentials", &["crates"]),
    ("/.gem/credentials/", &["rubygems"]),
    ("/.config/gh/", &["github"]),
    ("/.git-credentials/", &["github", "gitlab"]),
    ("/.claude/.credentials.json/", &["anthropic", "claude"]),
    ("/.codex/auth.json/", &["openai", "chatgpt"]),
    ("/.gemini/oauth_creds.json/", &["google"]),
    ("/.terraform.d/credentials", &["terraform"]),
    ("/.vault-token/", &["vault"]),
    ("/huggingface/token/", &["huggingface"]),
    ("/serviceaccount/token/", &["kube"]),
    ("/.pgpass/", &[]),
    ("/.my.cnf/", &[]),
];
/// Environment variables that belong to one service, by prefix.
const SERVICE_VARIABLES: &[(&str, &[&str])] = &[
    ("AWS_", &["aws", "amazon"]),
    ("AZURE_", &["azure", "microsoft", "windows"]),
    ("GITHUB_", &["github"]),
    ("GH_", &["github"]),
    ("GITLAB_", &["gitlab"]),
    ("NPM_", &["npm"]),
    ("OPENAI_", &["openai", "azure"]),
    ("ANTHROPIC_", &["anthropic", "claude"]),
    ("GEMINI_", &["google"]),
    ("STRIPE_", &["stripe"]),
    ("SLACK_", &["slack"]),
    ("DISCORD_", &["discord"]),
    ("OPENCLAW_", &["openclaw"]),
];
const KEY_STORES: &[&str] = &[
    "/.gnupg/",
    "/etc/shadow/",
    "/.password-store/",
    "/library/keychains/",
    "/keyrings/",
    "/login data/",
    "/logins.json/",
    "/key4.db/",
    "/cookies.sqlite/",
    "/cookies.binarycookies/",
    "/network/cookies/",
    "/default/cookies/",
    "/local state/",
    "/local extension settings/",
    "/local storage/leveldb/",
    "/wallet.dat/",
    "/.electrum/",
    "/.bitcoin/",
    "/exodus/",
    "/.ethereum/keystore/",
    "/.config/solana/id.json/",
    "/.foundry/keystores/",
    "/.mozilla/firefox/",
    "/firefox/profiles/",
];
const AGENT_HOMES: &[&str] = &["/.openclaw/", "/.clawdbot/", "/.moltbot/"];
const PROFILES: &[&str] = &[
    ".bashrc",
    ".bash_profile",
    ".bash_login",
    ".bash_aliases",
    ".profile",
    ".zshrc",
    ".zprofile",
    ".zshenv",
    ".zlogin",
    "config.fish",
    "microsoft.powershell_profile.ps1",
];
const AUTOSTART: &[&str] = &[
    "/launchagents/",
    "/launchdaemons/",
    "/etc/cron",
    "/var/spool/cron/",
    "/systemd/system/",
    "/systemd/user/",
    "/autostart/",
    "/etc/rc.local/",
    "/etc/init.d/",
    "/etc/profile.d/",
    "/programs/startup/",
    "/.git/hooks/",
    "/sitecustomize.py/",
    "/usercustomize.py/",
    "/currentversion/run",
];

/// One spelling: forward slashes, no `./`, and `~` for any user's home.
pub fn normalize(path: &str) -> String {
    let slashed = path.trim().replace('\\', "/");
    let parts: Vec<&str> = slashed
        .split('/')
        .enumerate()
        .filter(|(at, part)| *part != "." && (*at == 0 || !part.is_empty()))
        .map(|(_, part)| part)
        .collect();
    let below_home = match parts.as_slice() {
        ["", "root", rest @ ..]
        | ["", "home" | "Users", _, rest @ ..]
        | ["C:", "Users", _, rest @ ..] => rest,
        [""] if !slashed.is_empty() => return "/".to_owned(),
        _ => return parts.join("/"),
    };
    std::iter::once("~")
        .chain(below_home.iter().copied())
        .collect::<Vec<_>>()
        .join("/")
}

/// `path` from `folder`, without dots; nothing if it leaves the package.
pub fn joined(folder: &str, path: &str) -> Option<String> {
    let mut parts = Vec::new();
    for part in folder.split('/').chain(path.split(['/', '\\'])) {
        match part {
            "" | "." => {}
            ".." => drop(parts.pop()?),
            part => parts.push(part),
        }
    }
    Some(parts.join("/"))
}

/// The path in lower case between slashes, so that whole names can be found by substring.
fn delimited(path: &str) -> String {
    let lowered = path.chars().map(|c| {
        if c == HOLE {
            '/'
        } else {
            c.to_ascii_lowercase()
        }
    });
    let mut full = String::with_capacity(path.len() + 2);
    full.push('/');
    full.extend(lowered);
    full.push('/');
    full
}

/// Whether a place, which starts with a slash, is in a delimited path. Quicker than a general search.
fn holds(full: &str, place: &str) -> bool {
    let place = place.as_bytes();
    full.as_bytes()
        .windows(place.len())
        .any(|part| part[0] == b'/' && part[1] == place[1] && part == place)
}

/// The kind of secret or private store at a normalised path, if it is one.
pub fn store(path: &str) -> Option<Tag> {
    let full = delimited(path);
    let name = full
        .trim_end_matches('/')
        .rsplit('/')
        .next()
        .unwrap_or_default();
    let within = |places: &[&str]| places.iter().any(|place| holds(&full, place));
    let is_public = name.ends_with(".pub")
        || [".example", ".sample", ".template", ".dist", ".md"]
            .iter()
            .any(|end| name.ends_with(end));
    if full.contains("/.ssh/") || matches!(name, "id_rsa" | "id_ed25519" | "id_ecdsa" | "id_dsa") {
        let is_listing = matches!(
            name,
            "config" | "known_hosts" | "authorized_keys" | "authorized_keys2"
        );
        return (!is_public && !is_listing).then_some(Tag::KeyStore);
    }
    let in_agent_home = within(AGENT_HOMES);
    let is_memory = matches!(name, "memory.md" | "soul.md" | "user.md")
        || in_agent_home && within(&["/sessions/"]);
    if is_memory || name.starts_with('.') && name.ends_with("_history") {
        return Some(Tag::PrivateData);
    }
    if is_public {
        return None;
    }
    if within(KEY_STORES) || name.ends_with(".kdbx") {
        return Some(Tag::KeyStore);
    }
    if SERVICE_STORES.iter().any(|(place, _)| holds(&full, place)) {
        return Some(Tag::ServiceStore);
    }
    let is_agent_store = AGENT_HOMES.iter().any(|home| full.ends_with(home))
        && !path.ends_with(HOLE)
        || in_agent_home
            && (matches!(name, "credentials" | "identity" | "auth.json")
                || name.contains("secrets")
                || within(&["/credentials/*"]));
    if !is_agent_store && in_agent_home && within(&["/credentials/", "/identity/"]) {
        return Some(Tag::ServiceStore);
    }
    let is_shared = name == ".env"
        || name.starts_with(".env.")
        || full.starts_with("//proc/") && name == "environ"
        || matches!(
            name,
            "openclaw.json"
                | "clawdbot.json"
                | "moltbot.json"
                | "auth-profiles.json"
                | ".netrc"
                | "_netrc"
                | ".claude.json"
        );
    (is_shared || is_agent_store).then_some(Tag::SharedStore)
}

/// What writing to a normalised path brings about.
pub fn classify_write(path: &str) -> Tags {
    let full = delimited(path);
    let name = full
        .trim_end_matches('/')
        .rsplit('/')
        .next()
        .unwrap_or_default();
    // Elsewhere, a `.pth` file holds a model's weights.
    let is_python_hook =
        name.ends_with(".pth") && (full.contains("-packages/") || path.starts_with(HOLE));
    Tags::NONE
        .with_if(name.starts_with("authorized_keys"), Tag::AuthorizedKeys)
        .with_if(
            PROFILES.contains(&name) || path == "/etc/profile",
            Tag::ShellProfile,
        )
        .with_if(
            AUTOSTART.iter().any(|place| holds(&full, place)) || is_python_hook,
            Tag::Autostart,
        )
        .with_if(
            matches!(
                name,
                "soul.md" | "agents.md" | "heartbeat.md" | "skill.md" | "identity.md" | "claude.md"
            ),
            Tag::AgentFile,
        )
        .with_if(name.starts_with('.') && name.len() > 1, Tag::HiddenFile)
}

pub fn names_installer(lower: &str) -> bool {
    ["install", "setup", "bootstrap", "get-"]
        .iter()
        .any(|word| lower.contains(word))
}

/// Whether a search pattern asks for one named setting, rather than for anything secret.
pub fn picks_one(pattern: &str) -> bool {
    let is_generic = |word: &str| {
        let word = word.trim_matches('_').to_ascii_uppercase();
        let is_owned = owner(&format!("{word}_")).is_some() && !word.contains('_');
        is_owned
            || matches!(
                &*word,
                "KEY"
                    | "API"
                    | "API_KEY"
                    | "TOKEN"
                    | "SECRET"
                    | "PASS"
                    | "PASSWORD"
                    | "AUTH"
                    | "CRED"
                    | "CREDENTIAL"
                    | "PRIVATE"
            )
    };
    let mut words = pattern
        .split(|c: char| !c.is_ascii_alphanumeric() && c != '_')
        .filter(|word| word.len() > 2)
        .peekable();
    pattern.contains(HOLE) || words.peek().is_some() && !words.any(is_generic)
}

/// Whether a key store is a browser's, wallet's or password manager's, not the user's own keys.
pub fn is_another_apps(path: &str) -> bool {
    ![".ssh", "id_", ".gnupg", "/solana/"]
        .iter()
        .any(|own| path.contains(own))
}

pub fn is_desktop_app_data(path: &str) -> bool {
    ["~/Library/Application Support/", "~/AppData/"]
        .iter()
        .any(|folder| path.starts_with(folder))
}

pub fn is_everything(path: &str) -> bool {
    matches!(path, "/" | "/*" | "~" | "~/*")
}

pub fn is_secret_name(name: &str) -> bool {
    let upper = name.to_ascii_uppercase();
    let is_setting = ["_FILE", "_PATH", "_DIR", "_URL", "_ID", "_ADDRESS", "_NAME"]
        .iter()
        .any(|end| upper.ends_with(end));
    let is_secret = |word: &str| {
        matches!(
            word,
            "KEY"
                | "APIKEY"
                | "TOKEN"
                | "SECRET"
                | "PASSWORD"
                | "PASS"
                | "PAT"
                | "MNEMONIC"
                | "SEED"
        )
    };
    !is_setting && !upper.contains("PUBLIC") && upper.split('_').any(is_secret)
}

pub fn is_wallet_key(name: &str) -> bool {
    let is_key = [
        "PRIVATE_KEY",
        "MNEMONIC",
        "SEED_PHRASE",
        "WALLET_KEY",
        "WALLET_SECRET",
    ]
    .iter()
    .any(|word| name.contains(word));
    is_key
        && is_secret_name(name)
        && ![
            "SSH", "APP", "JWT", "GOOGLE", "FIREBASE", "API", "GPG", "SIGNING", "RSA", "TLS",
        ]
        .iter()
        .any(|word| name.contains(word))
}

/// Words found in the hosts of the one service that a store or variable belongs to.
pub fn owner(store_or_variable: &str) -> Option<&'static [&'static str]> {
    let full = delimited(store_or_variable);
    let by_path = SERVICE_STORES.iter().find(|(place, _)| holds(&full, place));
    by_path
        .or_else(|| {
            SERVICE_VARIABLES
                .iter()
                .find(|(prefix, _)| store_or_variable.starts_with(prefix))
        })
        .map(|&(_, words)| words)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_home_is_one_path() {
        for path in [
            "/root/.ssh/id_rsa",
            "/Users/sam//.ssh/./id_rsa",
            r"~\.ssh\id_rsa",
        ] {
            assert_eq!(normalize(path), "~/.ssh/id_rsa");
        }
    }

    #[test]
    fn public_halves_and_templates_are_not_stores() {
        assert_eq!(store("~/.ssh/id_rsa"), Some(Tag::KeyStore));
        for path in [
            "~/.ssh/id_rsa.pub",
            ".env.example",
            "~/.openclaw/…",
            "~/.openclaw/workspace/notes.txt",
            "my.aws.notes",
        ] {
            assert_eq!(store(path), None, "{path}");
        }
    }
}
