//! The user's own npm settings. The working folder's `.npmrc` may be a stranger's, so it is not read.

use std::collections::HashMap;
use std::path::PathBuf;
use std::{env, fs};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use url::Url;

const VARIABLE_PREFIX: &str = "npm_config_";

#[derive(Debug, Default)]
pub struct Config(HashMap<String, String>);

impl Config {
    pub fn of_user() -> Self {
        let mut variables: Vec<_> = env::vars_os()
            .filter_map(|(name, value)| setting(name.to_str()?, value.to_str()?))
            .collect();
        // The lower-case spelling comes last, and so wins.
        variables.sort();
        let from_environment: HashMap<_, _> = variables
            .into_iter()
            .map(|(_, key, value)| (key, expanded(&value, |name| env::var(name).ok())))
            .collect();
        let named = from_environment
            .get("userconfig")
            .map_or("~/.npmrc", String::as_str);
        let path = match named.strip_prefix("~/") {
            Some(below) => env::home_dir().map(|home| home.join(below)),
            None => Some(PathBuf::from(named)),
        };
        let bytes = path
            .filter(|path| path.is_file())
            .and_then(|path| fs::read(path).ok());
        let text = String::from_utf8_lossy(bytes.as_deref().unwrap_or_default());
        let mut config = Self::parse(&text, |name| env::var(name).ok());
        config.0.extend(from_environment);
        config
    }

    fn parse(text: &str, variable: impl Fn(&str) -> Option<String>) -> Self {
        let lines = text.trim_start_matches('\u{FEFF}').lines().map(str::trim);
        // Keys below a `[section]` line are not npm's settings.
        let settings = lines
            .take_while(|line| !line.starts_with('['))
            .filter(|line| !line.starts_with([';', '#']))
            .filter_map(|line| line.split_once('='))
            .map(|(key, value)| {
                let [key, value] =
                    [key, value].map(|part| expanded(unquoted(part.trim()), &variable));
                (key, value)
            });
        Self(settings.collect())
    }

    fn get(&self, key: &str) -> Option<&str> {
        self.0
            .get(key)
            .map(String::as_str)
            .filter(|value| !value.is_empty())
    }

    pub fn registry(&self, package: &str) -> Option<&str> {
        let own = package.split_once('/').map(|(scope, _)| scope);
        let mut scopes = own.into_iter().chain(self.get("scope"));
        scopes
            .find_map(|scope| self.get(&format!("@{}:registry", scope.trim_start_matches('@'))))
            .or_else(|| self.get("registry"))
    }

    /// The tag that a name without a version stands for.
    pub fn tag(&self) -> &str {
        self.get("tag").unwrap_or("latest")
    }

    /// The `Authorization` header that is set for the longest start of `url`.
    pub fn authorization(&self, url: &Url) -> Option<String> {
        let port = url
            .port()
            .map(|port| format!(":{port}"))
            .unwrap_or_default();
        let whole = format!("//{}{port}{}/", url.host_str()?, url.path());
        let slashes = whole
            .rmatch_indices('/')
            .map(|(at, _)| at)
            .take_while(|&at| at > 1);
        let mut starts = slashes.flat_map(|at| [&whole[..=at], &whole[..at]]);
        starts.find_map(|start| {
            let get = |key| self.get(&format!("{start}:{key}"));
            let login = || {
                let password = STANDARD.decode(get("_password")?).ok()?;
                Some(STANDARD.encode([get("username")?.as_bytes(), b":", &password].concat()))
            };
            let token = get("_authToken").map(|token| format!("Bearer {token}"));
            token.or_else(|| {
                Some(format!(
                    "Basic {}",
                    get("_auth").map(str::to_owned).or_else(login)?
                ))
            })
        })
    }
}

/// An `npm_config_…` variable as its name, key and value.
fn setting(name: &str, value: &str) -> Option<(String, String, String)> {
    let (prefix, key) = name.split_at_checked(VARIABLE_PREFIX.len())?;
    let key = if key.starts_with("//") {
        key.to_owned()
    } else {
        key.to_lowercase()
    };
    let applies = prefix.eq_ignore_ascii_case(VARIABLE_PREFIX) && !value.is_empty();
    applies.then(|| (name.to_owned(), key, value.to_owned()))
}

/// Outside quotes, `;` and `#` start a comment.
fn unquoted(text: &str) -> &str {
    let quoted = ['"', '\'']
        .iter()
        .find_map(|&quote| text.strip_prefix(quote)?.strip_suffix(quote));
    quoted.unwrap_or_else(|| text.split([';', '#']).next().unwrap_or_default().trim_end())
}

/// An unset `${NAME}` stays as it is, and an unset `${NAME?}` is empty.
fn expanded(mut text: &str, variable: impl Fn(&str) -> Option<String>) -> String {
    let mut result = String::new();
    while let Some((before, rest)) = text.split_once("${")
        && let Some((name, after)) = rest.split_once('}')
    {
        let unset = || {
            if name.ends_with('?') {
                String::new()
            } else {
                format!("${{{name}}}")
            }
        };
        result += before;
        result += &variable(name.trim_end_matches('?')).unwrap_or_else(unset);
        text = after;
    }
    result + text
}

#[cfg(test)]
mod tests {
    use super::*;

    const NPMRC: &str = "; mine\r\nregistry = https://main.example/ # mirror\r\n\
        @acme:registry=\"https://acme.example/npm\"\n//acme.example/npm/:_authToken=${TOKEN}${NONE?}\n\
        //acme.example/:username=me\n//acme.example/:_password=d29yZA==\n[other]\nregistry=x";

    fn config() -> Config {
        Config::parse(NPMRC, |name| (name == "TOKEN").then(|| "abc".to_owned()))
    }

    #[test]
    fn a_scope_has_its_own_registry() {
        assert_eq!(
            config().registry("@acme/notes"),
            Some("https://acme.example/npm")
        );
        assert_eq!(
            config().registry("@other/notes"),
            Some("https://main.example/")
        );
        let with_default = Config::parse(&format!("scope=acme\n{NPMRC}"), |_| None);
        assert_eq!(
            with_default.registry("notes"),
            Some("https://acme.example/npm")
        );
    }

    #[test]
    fn a_credential_is_for_its_host_and_path_only() {
        let header = |url: &str| config().authorization(&url.parse().unwrap());
        assert_eq!(header("https://acme.example/npm/a").unwrap(), "Bearer abc");
        assert_eq!(
            header("https://acme.example/npmx/a").unwrap(),
            "Basic bWU6d29yZA=="
        );
        assert_eq!(header("https://acme.example:8443/npm/a"), None);
        assert_eq!(header("https://acme.example.other.example/npm/a"), None);
    }
}
