//! Keys that say which service issued them.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;

use super::{Leak, MAX_KEY, shape};
use crate::span::Span;

/// The prefix, the least and most characters after it, and what it is. Longer prefixes come first.
#[rustfmt::skip]
const PREFIXES: &[(&str, usize, usize, &str)] = &[
    ("AKIA", 16, 16, "an AWS access key"),
    ("ASIA", 16, 16, "an AWS access key"),
    ("AIza", 35, 35, "a Google API key"),
    ("GOCSPX-", 24, 40, "a Google OAuth client secret"),
    ("ya29.", 40, MAX_KEY, "a Google access token"),
    ("github_pat_", 40, 255, "a GitHub token"),
    ("ghp_", 30, 255, "a GitHub token"),
    ("gho_", 30, 255, "a GitHub token"),
    ("ghu_", 30, 255, "a GitHub token"),
    ("ghs_", 30, 255, "a GitHub token"),
    ("ghr_", 30, 255, "a GitHub token"),
    ("glpat-", 20, 100, "a GitLab token"),
    ("npm_", 36, 36, "an npm token"),
    ("pypi-AgE", 50, 1000, "a PyPI token"),
    ("dckr_pat_", 24, 40, "a Docker Hub token"),
    ("xoxb-", 30, 255, "a Slack token"),
    ("xoxp-", 30, 255, "a Slack token"),
    ("xoxa-", 30, 255, "a Slack token"),
    ("xoxc-", 30, 255, "a Slack token"),
    ("xoxr-", 30, 255, "a Slack token"),
    ("xoxs-", 30, 255, "a Slack token"),
    ("xapp-", 30, 255, "a Slack token"),
    ("sk-ant-", 32, 255, "an Anthropic API key"),
    ("sk-or-", 32, 255, "an OpenRouter API key"),
    ("sk-proj-", 32, 255, "an OpenAI API key"),
    ("sk-svcacct-", 32, 255, "an OpenAI API key"),
    ("sk-", 32, 255, "a secret API key"),
    ("sk_live_", 20, 255, "a live secret key"),
    ("rk_live_", 20, 255, "a Stripe restricted key"),
    ("sk_", 40, 255, "a secret API key"),
    ("whsec_", 24, 100, "a webhook signing secret"),
    ("gsk_", 48, 60, "a Groq API key"),
    ("xai-", 60, 100, "an xAI API key"),
    ("pplx-", 40, 60, "a Perplexity API key"),
    ("nvapi-", 50, 100, "an NVIDIA API key"),
    ("tvly-", 28, 60, "a Tavily API key"),
    ("hf_", 30, 40, "a Hugging Face token"),
    ("r8_", 35, 40, "a Replicate token"),
    ("ntn_", 40, 60, "a Notion token"),
    ("secret_", 43, 43, "a Notion token"),
    ("lin_api_", 36, 48, "a Linear API key"),
    ("figd_", 36, 60, "a Figma token"),
    ("ATATT3", 100, 400, "an Atlassian token"),
    ("PMAK-", 50, 70, "a Postman API key"),
    ("SG.", 60, 70, "a SendGrid API key"),
    ("xkeysib-", 64, 100, "a Brevo API key"),
    ("shpat_", 32, 32, "a Shopify token"),
    ("shpss_", 32, 32, "a Shopify secret"),
    ("sq0atp-", 22, 60, "a Square token"),
    ("sq0csp-", 40, 60, "a Square secret"),
    ("dop_v1_", 64, 64, "a DigitalOcean token"),
    ("sbp_", 40, 48, "a Supabase token"),
    ("sb_secret_", 24, 60, "a Supabase secret key"),
    ("tskey-", 24, 100, "a Tailscale key"),
    ("hvs.", 24, 255, "a Vault token"),
    ("dp.pt.", 40, 48, "a Doppler token"),
    ("glsa_", 36, 48, "a Grafana token"),
    ("sntrys_", 40, 400, "a Sentry token"),
    ("apify_api_", 30, 40, "an Apify token"),
    ("ops_eyJ", 100, MAX_KEY, "a 1Password service token"),
    ("AGE-SECRET-KEY-1", 58, 58, "an age private key"),
    ("nsec1", 58, 58, "a Nostr private key"),
    ("xprv", 107, 108, "a wallet's private key"),
];

/// Addresses whose last part is the credential.
const KEYED_ADDRESSES: [(&str, &str); 6] = [
    (".alchemy.com/v2/", "an Alchemy API key"),
    (".infura.io/v3/", "an Infura API key"),
    (".quiknode.pro/", "a QuickNode API key"),
    ("hooks.slack.com/services/", "a Slack webhook secret"),
    ("discord.com/api/webhooks/", "a Discord webhook secret"),
    ("discordapp.com/api/webhooks/", "a Discord webhook secret"),
];

/// Adds the keys in a run, which may be a path or an address that holds one.
pub(super) fn find(text: &str, run: Span, leaks: &mut Vec<Leak>) {
    let whole = run.of(text);
    // Nearly all long runs are names and paths. A key without a digit is left to its name.
    if !whole.bytes().any(|byte| byte.is_ascii_digit()) && !whole.starts_with(['A', 'h']) {
        return;
    }
    let is_cut = whole.ends_with("..") || text[run.end..].starts_with(['…', '*']);
    let whole = whole.trim_end_matches(['.', '/']);
    let is_base64 = whole.contains('+') && !whole.contains('.');
    if is_cut || is_base64 {
        return;
    }
    let mut start = run.start;
    for part in whole.split('/') {
        let span = Span::new(start, start + part.len());
        start = span.end + 1;
        if !(20..=MAX_KEY).contains(&part.len()) {
            continue;
        }
        let kind = by_prefix(part)
            .or_else(|| is_signed_token(part).then_some("a signed access token"))
            .or_else(|| is_bot_token(text, span).then_some("a Telegram bot token"))
            .or_else(|| is_marked_secret(part).then_some("a secret API key"))
            .or_else(|| by_address(&whole[..whole.len().min(128)], part));
        leaks.extend(kind.map(|kind| Leak::certain(span, kind)));
    }
}

fn by_prefix(key: &str) -> Option<&'static str> {
    let first = key.as_bytes()[0];
    let mut matching = PREFIXES
        .iter()
        .filter(|entry| entry.0.as_bytes()[0] == first);
    matching.find_map(|&(prefix, least, most, kind)| {
        let body = key.strip_prefix(prefix)?;
        // A short prefix also starts ordinary names, so the rest must look more random.
        let is_key = match prefix {
            "AKIA" | "ASIA" => body
                .bytes()
                .all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit()),
            "sk_" if body.starts_with("test_") => false,
            _ => shape::is_random(body) || prefix.starts_with('x') && shape::is_varied(body),
        };
        ((least..=most).contains(&body.len()) && is_key && !shape::is_placeholder(body))
            .then_some(kind)
    })
}

/// A JWT, unless its claims show that it is a sample or meant for browsers.
fn is_signed_token(token: &str) -> bool {
    if !token.starts_with("eyJ") {
        return false;
    }
    let parts: Vec<&str> = token.splitn(4, '.').collect();
    let [_, claims, signature] = parts[..] else {
        return false;
    };
    let Ok(claims) = URL_SAFE_NO_PAD.decode(claims) else {
        return false;
    };
    let claims = String::from_utf8_lossy(&claims);
    let is_harmless = ["\"anon\"", "1234567890", "John Doe", "example.com"]
        .iter()
        .any(|mark| claims.contains(mark));
    claims.starts_with('{')
        && !is_harmless
        && signature.len() >= 40
        && !shape::is_placeholder(signature)
}

/// The part after the bot's number and a colon.
fn is_bot_token(text: &str, span: Span) -> bool {
    let key = span.of(text);
    let digits = |before: &str| {
        before
            .bytes()
            .rev()
            .take(12)
            .take_while(u8::is_ascii_digit)
            .count()
    };
    key.starts_with("AA")
        && (34..=36).contains(&key.len())
        && text[..span.start]
            .strip_suffix(':')
            .is_some_and(|before| digits(before) >= 8)
        && !shape::is_placeholder(key)
}

/// Many services build a key as `name_sk_…` or `name_live_…`.
fn is_marked_secret(key: &str) -> bool {
    let mut parts = key.splitn(3, '_');
    let (Some(service), Some("sk" | "live" | "secret" | "pat"), Some(body)) =
        (parts.next(), parts.next(), parts.next())
    else {
        return false;
    };
    (2..=16).contains(&service.len())
        && service.bytes().all(|byte| byte.is_ascii_lowercase())
        // Public keys, and the ids of payment sessions, follow the same scheme.
        && !matches!(service, "pk" | "pub" | "public" | "cs" | "client")
        && body.len() >= 24
        && !body.starts_with("test_")
        && shape::is_random(body)
        && !shape::is_placeholder(body)
}

fn by_address(address: &str, part: &str) -> Option<&'static str> {
    address.contains('/').then_some(())?;
    let &(_, kind) = KEYED_ADDRESSES
        .iter()
        .find(|(start, _)| address.contains(start))?;
    (shape::is_random(part) && !shape::is_placeholder(part)).then_some(kind)
}
