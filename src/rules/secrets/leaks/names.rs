//! The name that a value is given, and whether it is a secret's.

/// A name further back than this is not the value's.
const LOOK_BACK: usize = 96;
const WRAPPING: [char; 9] = [' ', '\t', '"', '\'', '`', '*', '\\', ']', ')'];

/// Before `key` or `token`, these make it an identifier and no credential.
#[rustfmt::skip]
const NOT_SECRET: [&str; 50] = [
    "public", "pub", "publishable", "anon", "site", "search", "cache", "idempotency", "primary", "foreign", "sort",
    "partition", "object", "storage", "issue", "project", "row", "item", "image", "file", "folder", "doc", "document",
    "node", "parent", "sheet", "spreadsheet", "wiki", "page", "next", "prev", "continuation", "pagination", "sync",
    "cursor", "csrf", "from", "to", "sell", "buy", "src", "dst", "base", "quote", "input", "output", "host", "gpg",
    "socket", "testing",
];
#[rustfmt::skip]
const ACCESS: [&str; 12] = [
    "api", "access", "auth", "oauth", "bearer", "refresh", "bot", "secret", "session", "gateway", "admin", "personal",
];
#[rustfmt::skip]
const ABOUT_A_KEY: [&str; 24] = [
    "id", "sid", "uuid", "name", "hash", "sha", "digest", "fingerprint", "prefix", "url", "uri", "endpoint", "path",
    "file", "env", "var", "ref", "arn", "header", "param", "type", "format", "pattern", "example",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Key,
    /// Some other "key", which may just as well name an entry.
    OtherKey,
    PrivateKey,
    Password,
    AccessToken,
    /// Just "token", which also names coins and records.
    Token,
    Cookie,
}

impl Role {
    pub(super) fn kind(self) -> &'static str {
        match self {
            Self::Key | Self::OtherKey => "a key",
            Self::PrivateKey => "a private key",
            Self::Password => "a password",
            Self::AccessToken | Self::Token => "a token",
            Self::Cookie => "a session cookie",
        }
    }
}

/// What a variable, key, header or label of this name holds, if it is a secret.
pub fn role_of(name: &str) -> Option<Role> {
    let words = words(name);
    role_by_ending(name, &words).or_else(|| {
        // `API_KEY_TIDES`: the service comes last. Any other word there says what is kept of a key.
        let [.., kind, _, service] = &words[..] else {
            return None;
        };
        let is_service = matches!(kind.as_str(), "api" | "access" | "secret" | "bot")
            && !name.contains(' ')
            && !ABOUT_A_KEY.contains(&service.as_str());
        role_by_ending("", &words[..words.len() - 1]).filter(|_| is_service)
    })
}

fn role_by_ending(name: &str, words: &[String]) -> Option<Role> {
    let mut words = words.iter().map(String::as_str).rev().skip_while(|word| {
        matches!(
            *word,
            "value" | "default" | "fallback" | "hex" | "prod" | "live" | "dev" | "b" | "v"
        )
    });
    let (last, before) = (words.next()?, words.next());
    let is_after = |list: &[&str]| before.is_some_and(|word| list.contains(&word));
    Some(match last {
        "key" | "token" if is_after(&NOT_SECRET) => return None,
        "key" if is_after(&["private", "priv", "wallet", "signing", "signer"]) => Role::PrivateKey,
        "privatekey" | "privkey" => Role::PrivateKey,
        "key" if is_after(&ACCESS) || is_after(&["encrypt", "encryption"]) => Role::Key,
        "keys" if is_after(&["api"]) => Role::Key,
        "key" if before.is_some() || name == "KEY" => Role::OtherKey,
        "apikey" | "appkey" | "accesskey" | "secretkey" | "secret" | "appsecret" | "credential"
        | "credentials" => Role::Key,
        "token" if is_after(&ACCESS) => Role::AccessToken,
        "token" => Role::Token,
        "authorization" | "auth" | "bearer" | "pat" | "authtoken" | "accesstoken" | "apitoken" => {
            Role::AccessToken
        }
        "password" | "passwd" | "passphrase" | "pass" | "pwd" | "pgpassword" => Role::Password,
        "cookie" | "sessionid" | "sessid" | "phpsessid" | "jsessionid" => Role::Cookie,
        _ if name.ends_with("密钥") || name.ends_with("令牌") => Role::Key,
        _ if name.ends_with("密码") || last == "contraseña" => Role::Password,
        _ => return None,
    })
}

/// The lower-case words of `snake_case`, `camelCase` and the like, without digits.
fn words(name: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut previous = ' ';
    for c in name.chars() {
        if !c.is_alphabetic() || previous.is_lowercase() && c.is_uppercase() {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut().filter(|_| c.is_alphabetic()) {
            word.extend(c.to_lowercase());
        }
        previous = c;
    }
    words.retain(|word| !word.is_empty());
    words
}

fn look_back(text: &str, end: usize) -> &str {
    &text[text.ceil_char_boundary(end.saturating_sub(LOOK_BACK))..end]
}

/// The name at the end of `text`. A label such as "API key" counts as one name.
fn last_name(text: &str) -> &str {
    let text = text.trim_end_matches(WRAPPING);
    text[text.trim_end_matches(is_name_char).len()..].trim_start()
}

fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '-' | '.' | ' ')
}

/// The role of whatever the `:` or `=` at `operator` assigns to.
pub(super) fn assigned_role(text: &str, operator: usize) -> Option<Role> {
    role_assigned_by(look_back(text, operator))
}

fn role_assigned_by(left: &str) -> Option<Role> {
    let left = left.trim_end_matches([' ', ':', '?', '|']);
    let untyped = ["string", "str", "String", "&"]
        .iter()
        .fold(left, |left, name| left.strip_suffix(name).unwrap_or(left));
    role_of(last_name(
        untyped.trim_end().strip_suffix(':').unwrap_or(left),
    ))
}

/// The role of the value at `start`: assigned, a fallback, a header's, or a flag's.
pub(super) fn role_before(text: &str, start: usize) -> Option<Role> {
    let before = look_back(text, start);
    role_by_place(before)
        .or_else(|| role_by_syntax(before))
        .or_else(|| role_by_label(before))
}

/// Places that take nothing but a credential, whatever it is called.
fn role_by_place(before: &str) -> Option<Role> {
    let ends_with = |text: &str, endings: &[&str]| endings.iter().any(|end| text.ends_with(end));
    let line = before.rsplit('\n').next()?;
    let call = line.trim_end_matches(['"', '\'', '`']);
    let is_login = line.strip_suffix(':').is_some_and(|left| {
        matches!(left.rsplit(' ').nth(1), Some("-u" | "--user")) && line.contains("curl")
    });
    if ends_with(line, &["?key=", "&key=", "?appid=", "&appid="]) {
        Some(Role::OtherKey)
    } else if ends_with(call, &["Wallet(", "from_key(", "privateKeyToAccount("]) {
        Some(Role::PrivateKey)
    } else if line.ends_with('=') && (line.contains("Cookie: ") || line.contains("Cookie\": ")) {
        Some(Role::Cookie)
    } else {
        is_login.then_some(Role::Password)
    }
}

/// A label in a document: an element's name, the cell to the left, "the key is", or a line above a fence.
fn role_by_label(before: &str) -> Option<Role> {
    let left = before.trim_end_matches([' ', '"', '\'', '`', '*']);
    let above_fence = || {
        let (above, tag) = left.strip_suffix('\n')?.rsplit_once("```")?;
        let label = above.trim_end().trim_end_matches('*');
        label.strip_suffix(':').filter(|_| !tag.contains('\n'))
    };
    let label = left
        .strip_suffix('>')
        .filter(|tag| {
            tag.trim_end_matches(|c| is_name_char(c) && c != ' ')
                .ends_with('<')
        })
        .or(left.strip_suffix('|'))
        .or(left.strip_suffix(" is"))
        .or_else(above_fence)?;
    // In prose, a bare "token" or some other "key" is too often a coin or an identifier.
    role_of(last_name(label)).filter(|role| !matches!(role, Role::Token | Role::OtherKey))
}

fn role_by_syntax(before: &str) -> Option<Role> {
    // Some services put the token's number in front, as in `12|…`.
    let before = before
        .strip_suffix('|')
        .filter(|left| left.ends_with(|c: char| c.is_ascii_digit()))
        .map_or(before, |left| {
            left.trim_end_matches(|c: char| c.is_ascii_digit())
        });
    let left = before.trim_end_matches([' ', '\t', '"', '\'', '`', '*', '\\']);
    let is_quoted = before.ends_with(['"', '\'', '`']);
    // A long value is often put on the line below its name, and several in a list.
    let left = match left.strip_suffix(['\n', '[']).filter(|_| is_quoted) {
        Some(line) => line.trim_end_matches([' ', '(', '[']),
        None => left,
    };
    let strip = |endings: &[&str]| endings.iter().find_map(|ending| left.strip_suffix(ending));
    if before.ends_with(' ')
        && strip(&[
            "Bearer", "bearer", ": Basic", "\"Basic", "'Basic", ": Token", ": token", ": Bot",
        ])
        .is_some()
    {
        return Some(Role::AccessToken);
    }
    if let Some(left) = strip(&["=>", "=", ":-", ":", "：", "||", "??", " or"]) {
        let fallback = || left.strip_suffix("default")?.trim_end().strip_suffix(',');
        return role_assigned_by(fallback().unwrap_or(left));
    }
    if let Some(arguments) = strip(&[","]).filter(|_| is_quoted) {
        // `getenv("NAME", "fallback")` and `setHeader("Name", "value")`.
        let name = last_name(arguments);
        let opening = arguments.trim_end_matches(WRAPPING).strip_suffix(name)?;
        return opening
            .trim_end_matches(WRAPPING)
            .ends_with('(')
            .then(|| role_of(name))?;
    }
    let word = left.rsplit([' ', '\n']).next()?;
    let is_name = word.starts_with("--")
        || word.contains('_') && !word.contains(char::is_lowercase)
        || left.rsplit(' ').nth(1) == Some("set");
    (is_name && left.len() < before.len()).then(|| role_of(word))?
}
