//! Picks a proxy from the environment as curl and git do. ureq's own choice would differ from
//! theirs: it takes `ALL_PROXY` first, and any variable for any scheme.

use std::env;

use ureq::{Proxy, ProxyProtocol};
use url::{Host, Url};

use crate::error::{Error, Result};

pub(super) fn applies_to(url: &Url) -> bool {
    choose(url, |name| env::var(name).ok()).is_some()
}

pub(super) fn for_url(url: &Url) -> Result<Option<Proxy>> {
    let Some((name, value)) = choose(url, |name| env::var(name).ok()) else {
        return Ok(None);
    };
    let is_http =
        |proxy: &Proxy| matches!(proxy.protocol(), ProxyProtocol::Http | ProxyProtocol::Https);
    match Proxy::new(&value).ok().filter(is_http) {
        None => Err(Error::new(format!(
            "{name} is not the address of an HTTP or HTTPS proxy"
        ))),
        proxy => Ok(proxy),
    }
}

/// The variable that applies to `url`, and its value.
fn choose(url: &Url, variable: impl Fn(&str) -> Option<String>) -> Option<(String, String)> {
    let in_either_case = |name: &str| {
        let mut names = [name.to_owned(), name.to_uppercase()].into_iter();
        names.find_map(|name| {
            Some((
                name.clone(),
                variable(&name).filter(|value| !value.is_empty())?,
            ))
        })
    };
    let (host, is_local) = match url.host()? {
        Host::Domain(name) => (name.trim_end_matches('.').to_owned(), name == "localhost"),
        Host::Ipv4(address) => (address.to_string(), address.is_loopback()),
        Host::Ipv6(address) => (address.to_string(), address.is_loopback()),
    };
    let (_, exempt) = in_either_case("no_proxy").unwrap_or_default();
    let is_exempt = exempt.split([',', ' ']).any(|pattern| {
        let domain = pattern
            .trim_start_matches('*')
            .trim_matches('.')
            .to_lowercase();
        pattern == "*" || host == domain || host.ends_with(&format!(".{domain}"))
    });
    let proxy =
        in_either_case(&format!("{}_proxy", url.scheme())).or_else(|| in_either_case("all_proxy"));
    proxy.filter(|_| !is_local && !is_exempt)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_schemes_own_variable_wins_unless_the_host_is_exempt() {
        let variable = |name: &str| match name {
            "HTTPS_PROXY" | "ALL_PROXY" => Some("proxy.example:3128".to_owned()),
            "no_proxy" => Some("corp.example, .lab.example,".to_owned()),
            _ => None,
        };
        for (url, expected) in [
            ("https://files.example/", Some("HTTPS_PROXY")),
            ("https://notcorp.example/", Some("HTTPS_PROXY")),
            ("http://files.example/", Some("ALL_PROXY")),
            ("https://git.corp.example/", None),
            ("https://lab.example/", None),
            ("http://127.0.0.1:4873/", None),
        ] {
            let chosen = choose(&url.parse().unwrap(), variable).map(|(name, _)| name);
            assert_eq!(chosen.as_deref(), expected, "{url}");
        }
    }
}
