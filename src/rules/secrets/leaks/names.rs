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
    let start =
        text.trim_end_matches(|c: char| c.is_alphanumeric() || matches!(c, '_' | '-' | '.' | ' '));
    text[start.len()..].trim_start()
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
    let left = before.trim_end_matches([' ', '\t', '"', '\'', '`', '*', '\\']);
    let is_quoted = before.ends_with(['"', '\'', '`']);
    // A long value is often put on the line below its name.
    let left = match left.strip_suffix('\n').filter(|_| is_quoted) {
        Some(line) => line.trim_end_matches([' ', '(']),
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
    let is_name =
        word.starts_with("--") || word.contains('_') && !word.contains(char::is_lowercase);
    (is_name && left.len() < before.len()).then(|| role_of(word))?
}
