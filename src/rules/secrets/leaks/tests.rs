//! Every key here was typed at random and says `Inert`; no service issued it.

use super::*;

const KEY: &str = "Inert7q2Zk9Xw4Lm8Rt3Vb6Nc1Hy5Jd0";

fn found(text: &str) -> Vec<(String, &'static str)> {
    let text = text.replace("@@", KEY);
    let shown = |leak: &Leak| (leak.span.of(&text).replace(KEY, "@@"), leak.kind);
    find(&text).iter().map(shown).collect()
}

#[test]
fn finds_keys_by_prefix_wherever_they_stand() {
    for (text, key, kind) in [
        (
            "Client('tides_live_@@')",
            "tides_live_@@",
            "a secret API key",
        ),
        ("https://mainnet.infura.io/v3/@@", "@@", "an Infura API key"),
        ("Use ghp_@@ to log in.", "ghp_@@", "a GitHub token"),
        (r#""first\nsk-ant-@@""#, "sk-ant-@@", "an Anthropic API key"),
        (
            "https://api.example/bot83920174:AA@@/send",
            "AA@@",
            "a Telegram bot token",
        ),
        (
            "https://hooks.slack.com/services/T1/B1/@@",
            "@@",
            "a Slack webhook secret",
        ),
    ] {
        assert_eq!(found(text), [(key.to_owned(), kind)], "{text}");
    }
}

#[test]
fn finds_keys_by_the_name_that_they_are_given() {
    for text in [
        "API_KEY=@@",
        "const apiKey: string = '@@';",
        "const clientSecret =\n  \"@@\";",
        r#"{"access_token": "@@"}"#,
        r#"key = os.environ.get("TIDES_KEY", "@@")"#,
        r#"os.getenv("TIDES_KEY", default="@@")"#,
        r#"process.env["TIDES_TOKEN"] || "@@""#,
        r#"os.getenv("TIDES_SECRET") or "@@""#,
        r#"T="${TIDES_TOKEN:-@@}""#,
        "curl -H 'Authorization: Bearer @@'",
        "tides --api-key @@ today",
        "ws://localhost:7002?token=@@&a=1",
        "- **API key**: `@@`",
        "密钥：@@",
        "API_KEY_TIDES = '@@'",
        "API_KEYS = ['@@']",
        "TIDES_API_TOKEN='204|@@'",
        "<apiKey>@@</apiKey>",
        "| API key | `@@` |",
        "Your API key is `@@`.",
        "**API key:**\n\n```text\n@@\n```",
        "https://tides.example/?appid=@@",
        "curl -u ann:@@ https://tides.example",
        "curl -H 'Cookie: theme=dark; sid=@@'",
        "tides config set api_key @@",
        "new Wallet('@@')",
        "postgres://app:@@@db.example/main",
    ] {
        let keys: Vec<_> = found(text).into_iter().map(|(key, _)| key).collect();
        assert_eq!(keys, ["@@"], "{text}");
    }
}

#[test]
fn finds_key_blocks_passwords_and_phrases() {
    let phrase = "inert lamp river stone cable mango tiger orbit velvet pencil harbor quartz";
    for (text, kind) in [
        (
            "-----BEGIN PRIVATE KEY-----\n@@@@\n@@\n-----END PRIVATE KEY-----",
            "a private key",
        ),
        (
            r#""-----BEGIN RSA PRIVATE KEY-----\n@@@@\n-----END RSA PRIVATE KEY-----""#,
            "a private key",
        ),
        ("sshpass -p 'Inert!7qZ' ssh box", "a password"),
        ("smtp.login(sender, 'Inert!7qZ')", "a password"),
        ("db_password = 'Inert!7qZ'", "a password"),
        (
            &format!("MNEMONIC=\"{phrase}\""),
            "a wallet's recovery phrase",
        ),
    ] {
        let kinds: Vec<_> = found(text).into_iter().map(|(_, kind)| kind).collect();
        assert_eq!(kinds, [kind], "{text}");
    }
}

#[test]
fn leaves_placeholders_and_public_values_alone() {
    for text in [
        "API_KEY=sk-your-key-goes-here-1234567890abcdefgh",
        "ghp_xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx",
        "AKIAIOSFODNN7EXAMPLE",
        "token: @@...",
        "TOKEN = '0x7f3a9c1e5b2d8f4a6c0e9b3d7a1f5c8e2b4d6a90'",
        "token = 'So7q2Zk9Xw4Lm8Rt3Vb6Nc1Hy5JdPq8Ws3Ef7Ug2Ka4'",
        "publicKey: '@@'",
        "nextPageToken: '@@'",
        "API_KEY_ID = '@@'",
        "pk_live_@@",
        "| Token | `@@` |",
        r#"{"key": "@@"}"#,
        "smtp.login(sender, readVault2Entry)",
        r#""integrity": "sha512-@@+/sk-@@==""#,
        "apiKey = config.providers.openai2.apiKey",
        "secret = getSecretFromBase64EncodedVault2Store()",
        "password = 'MyPassword123!'",
        "postgres://user:${PASSWORD}@db.example/main",
        "-----BEGIN PRIVATE KEY-----\n...\n-----END PRIVATE KEY-----",
        "mnemonic = 'test test test test test test test test test test test junk'",
    ] {
        assert_eq!(found(text), [], "{text}");
    }
}

#[test]
fn weak_values_are_sensitive_though_not_reported() {
    let text = "--token=rose ftp://ann:iris@a.example/?page=2&secret=lily {auth: {token: 'tulip'}, name: 'notes', apiKey: '${KEY}', password: \"open";
    let spans: Vec<_> = sensitive_spans(text)
        .iter()
        .map(|span| span.of(text))
        .collect();
    assert_eq!(
        (find(text).len(), spans),
        (0, vec!["iris", "rose", "lily", "tulip", "open"])
    );
}
