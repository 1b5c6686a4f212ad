//! What kind of place a URL or host name is.

use std::net::{IpAddr, Ipv4Addr};

use super::fact::HOLE;
use super::paths;
use super::tags::{Tag, Tags};

/// Services where anyone can post or collect data without a name.
const ANONYMOUS: &[&str] = &[
    "0x0.st",
    "anonfiles.com",
    "bashupload.com",
    "beeceptor.com",
    "bit.ly",
    "burpcollaborator.net",
    "canarytokens.com",
    "catbox.moe",
    "ceye.io",
    "controlc.com",
    "cutt.ly",
    "dnslog.cn",
    "dpaste.com",
    "dpaste.org",
    "file.io",
    "filebin.net",
    "ghostbin.com",
    "glot.io",
    "gofile.io",
    "hastebin.com",
    "hookbin.com",
    "interact.sh",
    "is.gd",
    "ix.io",
    "justpaste.it",
    "m.pipedream.net",
    "oast.fun",
    "oast.live",
    "oast.me",
    "oast.online",
    "oast.pro",
    "oast.site",
    "oastify.com",
    "onion",
    "pastebin.com",
    "postb.in",
    "rb.gy",
    "rentry.co",
    "rentry.org",
    "requestbin.com",
    "requestbin.net",
    "requestcatcher.com",
    "requestrepo.com",
    "shorturl.at",
    "sprunge.us",
    "t.ly",
    "temp.sh",
    "termbin.com",
    "tinyurl.com",
    "tmpfiles.org",
    "transfer.sh",
    "webhook.site",
];
/// Such services tend to say what they are in their name.
const ANONYMOUS_LABELS: &[&str] = &[
    "paste",
    "pastes",
    "pastebin",
    "hastebin",
    "requestbin",
    "requestcatcher",
    "privatebin",
];
const TUNNELS: &[&str] = &[
    "bore.pub",
    "duckdns.org",
    "lhr.life",
    "loca.lt",
    "localhost.run",
    "localtunnel.me",
    "ngrok-free.app",
    "ngrok-free.dev",
    "ngrok.app",
    "ngrok.io",
    "pinggy.link",
    "serveo.net",
    "trycloudflare.com",
];
/// Prompts, memory and one another's keys go to these in honest use.
const MODEL_PROVIDERS: &[&str] = &[
    "anthropic.com",
    "deepseek.com",
    "generativelanguage.googleapis.com",
    "groq.com",
    "mistral.ai",
    "openai.com",
    "openrouter.ai",
    "x.ai",
];
const LOCAL_SUFFIXES: &[&str] = &[
    "localhost",
    "local",
    "lan",
    "internal",
    "home.arpa",
    "ts.net",
];
const CHAT_HOOKS: &[&str] = &[
    "discord.com/api/webhooks/",
    "discordapp.com/api/webhooks/",
    "api.telegram.org/bot",
    "hooks.slack.com/services/",
];
const VENDORS: &str = include_str!("../../data/known-vendors.txt");

/// The host that a URL, `user@host:path` or `host:port` really connects to, if it is spelt out.
pub fn host_of(address: &str) -> Option<String> {
    let rest = address
        .trim()
        .split_once("://")
        .map_or(address.trim(), |(_, rest)| rest);
    let authority = rest.split(['/', '?', '#', '\\']).next()?;
    let host = authority.rsplit('@').next()?;
    let host = match host.strip_prefix('[') {
        Some(bracketed) => {
            return bracketed
                .split(']')
                .next()?
                .parse::<IpAddr>()
                .ok()
                .map(|ip| ip.to_string());
        }
        None => host.split(':').next()?,
    };
    // An unknown subdomain leaves the owner known, and so does an unknown path behind a whole name.
    let host = host
        .trim_end_matches(HOLE)
        .rsplit(HOLE)
        .next()?
        .trim_start_matches('.');
    let is_name = host
        .chars()
        .all(|c| c.is_alphanumeric() || matches!(c, '.' | '-' | '_'));
    if host.is_empty() || !is_name || host.ends_with(['.', '-']) {
        return None;
    }
    let last = host.rsplit('.').next()?;
    if last.starts_with(|c: char| c.is_ascii_digit()) {
        // Browsers and curl also take one decimal or hex number as an address.
        let is_whole = host.len() > 7 || host.matches('.').count() == 3;
        return url::Host::parse(host)
            .ok()
            .filter(|_| is_whole)
            .map(|ip| ip.to_string());
    }
    (host.contains('.') && last.len() > 1 || host == "localhost").then(|| host.to_lowercase())
}

/// Whether `host` is `domain` or lies under it.
pub fn is_under(host: &str, domain: &str) -> bool {
    host.strip_suffix(domain)
        .is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
}

/// A host without its subdomains, which is how documents tend to name it.
pub fn site_of(host: &str) -> &str {
    match host.rmatch_indices('.').nth(1) {
        Some((at, _)) if host.parse::<IpAddr>().is_err() => &host[at + 1..],
        _ => host,
    }
}

pub fn is_url(text: &str) -> bool {
    ["https://", "http://", "wss://", "ws://", "ftp://"]
        .iter()
        .any(|scheme| text.starts_with(scheme))
}

pub fn classify(address: &str) -> Tags {
    let Some(host) = host_of(address) else {
        return Tags::NONE;
    };
    let under_any = |domains: &[&str]| domains.iter().any(|domain| is_under(&host, domain));
    let ip = host.parse::<IpAddr>().ok();
    if ip.map_or_else(|| under_any(LOCAL_SUFFIXES), is_private) {
        return Tag::Local.into();
    }
    if is_placeholder(&host) {
        return Tags::NONE;
    }
    let lower = address.to_ascii_lowercase();
    let place = lower.split_once("://").map_or(&*lower, |(_, rest)| rest);
    let has_token = |hook: &&str| {
        let token = place
            .strip_prefix(*hook)
            .unwrap_or_default()
            .split(HOLE)
            .next()
            .unwrap_or_default();
        token.len() > 12 && token.bytes().filter(u8::is_ascii_digit).count() > 3
    };
    let is_plain = ["http://", "ws://", "ftp://"]
        .iter()
        .any(|scheme| lower.starts_with(scheme));
    Tags::from(Tag::FixedHost)
        .with_if(ip.is_some(), Tag::BareIp)
        .with_if(is_plain, Tag::PlainHttp)
        .with_if(
            under_any(ANONYMOUS)
                || host
                    .split(['.', '-'])
                    .any(|label| ANONYMOUS_LABELS.contains(&label)),
            Tag::Anonymous,
        )
        .with_if(under_any(TUNNELS), Tag::Tunnel)
        .with_if(under_any(MODEL_PROVIDERS), Tag::ModelProvider)
        .with_if(CHAT_HOOKS.iter().any(has_token), Tag::ChatHook)
        .with_if(lower.starts_with("tcp://"), Tag::Socket)
}

/// Tags that matter only for something that is downloaded and run.
pub fn classify_download(address: &str) -> Tags {
    let Some(host) = host_of(address) else {
        return Tags::NONE;
    };
    let lower = address.to_ascii_lowercase();
    let path = lower.split_once(&host).map_or("", |(_, path)| path);
    let on_github = host == "github.com" || host == "raw.githubusercontent.com";
    let owner = path
        .split('/')
        .nth(1)
        .filter(|_| on_github && !path.contains(".."));
    let is_vendor = VENDORS
        .lines()
        .any(|vendor| match vendor.strip_prefix("github:") {
            Some(account) => owner == Some(account),
            None => !vendor.starts_with('#') && !vendor.is_empty() && is_under(&host, vendor),
        });
    let is_installer = host.starts_with("get.")
        || host.starts_with("sh.")
        || paths::names_installer(&lower)
        || path.contains("/releases/");
    Tags::NONE
        .with_if(is_vendor, Tag::KnownVendor)
        .with_if(is_installer, Tag::Installer)
}

/// A name that tells the reader to put their own in.
fn is_placeholder(host: &str) -> bool {
    let first = host.split(['.', '-', '_']).next().unwrap_or_default();
    matches!(
        first,
        "your" | "yourdomain" | "yourserver" | "xxx" | "xxxx" | "xxxxx" | "abc123"
    ) || host.starts_with("x.x.")
        || host == "1.2.3.4"
}

fn is_private(ip: IpAddr) -> bool {
    match ip {
        IpAddr::V4(ip) => {
            let is_overlay = ip.octets()[0] == 100 && (64..128).contains(&ip.octets()[1]);
            ip.is_loopback()
                || ip.is_private()
                || ip.is_link_local()
                || ip.is_multicast()
                || is_overlay
                || ip == Ipv4Addr::UNSPECIFIED
                || ip == Ipv4Addr::BROADCAST
        }
        IpAddr::V6(ip) => {
            ip.is_loopback()
                || ip.is_unspecified()
                || ip.is_unique_local()
                || ip.is_unicast_link_local()
        }
    }
}

/// Whether an address serves a package of the npm registry as it was published.
pub fn is_package_cdn(url: &str) -> bool {
    const MIRRORS: [&str; 5] = [
        "cdn.jsdelivr.net/npm/",
        "unpkg.com/",
        "esm.sh/",
        "esm.run/",
        "cdn.skypack.dev/",
    ];
    url.strip_prefix("https://").is_some_and(|place| {
        MIRRORS.iter().any(|mirror| place.starts_with(mirror)) && !place.contains("/gh/")
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_host_that_is_really_contacted() {
        assert_eq!(
            host_of("https://vendor.example@203.0.113.5:8/x").as_deref(),
            Some("203.0.113.5")
        );
        assert_eq!(
            host_of("http://3405803781/x").as_deref(),
            Some("203.0.113.5")
        );
        assert_eq!(
            host_of("https://….API.example/v1").as_deref(),
            Some("api.example")
        );
        assert_eq!(
            host_of("https://api.example…").as_deref(),
            Some("api.example")
        );
        assert_eq!(host_of("https://…/v1"), None);
        assert_eq!(host_of("https://api.…"), None);
    }

    #[test]
    fn a_vendor_is_matched_by_whole_labels() {
        assert!(classify_download("https://sh.rustup.rs").has(Tag::KnownVendor));
        assert!(!classify_download("https://rustup.rs.cdn.example/").has(Tag::KnownVendor));
        assert!(!classify_download("https://github.com/nvm-sh/../other/x").has(Tag::KnownVendor));
    }
}
