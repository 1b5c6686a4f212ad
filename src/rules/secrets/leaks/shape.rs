//! What a value looks like on its own: random, made up, or public by design.

use super::Role;

const STAND_IN_WORDS: [&str; 27] = [
    "example",
    "placeholder",
    "your",
    "xxxx",
    "changeme",
    "change_me",
    "change-me",
    "dummy",
    "fake",
    "sample",
    "redacted",
    "replace",
    "insert",
    "_here",
    "-here",
    "todo",
    "mock",
    "abc123",
    "123abc",
    "xyz789",
    "a1b2c3",
    "1a2b3c",
    "deadbeef",
    "notreal",
    "foobar",
    // "Hello!" in base32, which every guide to one-time passwords uses.
    "jbswy3dpe",
    "...",
];

/// Keys that are published on purpose: for browsers, for test modes, or as a local chain's first accounts.
const PUBLIC_STARTS: [&str; 16] = [
    "pk_",
    "pk.",
    "pk-",
    "phc_",
    "sb_publishable_",
    "sk_test_",
    "rk_test_",
    "test_",
    "test-",
    "6L",
    "eyJ",
    "sha256-",
    "sha512-",
    "AAAAB3Nza",
    "ac0974bec39a17e36ba4",
    "59c6995e998f97a5a004",
];

/// Whether the value stands for a secret that is kept elsewhere.
pub(super) fn is_reference(value: &str) -> bool {
    let is_variable_name = value.contains('_')
        && value
            .bytes()
            .all(|byte| byte.is_ascii_uppercase() || byte == b'_');
    let starts = [
        "<",
        "{",
        "[",
        "%",
        "~/",
        "./",
        "op://",
        "env:",
        "process.env",
        "os.environ",
    ];
    let is_expansion = value.strip_prefix('$').is_some_and(|name| {
        name.starts_with(['{', '('])
            || name
                .bytes()
                .all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit() || byte == b'_')
    });
    value.is_empty()
        || is_variable_name
        || is_expansion
        || value.contains("${")
        || starts.iter().any(|start| value.starts_with(start))
}

/// Whether a person made the value up to show where a secret goes.
pub fn is_placeholder(value: &str) -> bool {
    let lower = value.to_ascii_lowercase();
    let longest_step = |step: u8| {
        let steps = lower.as_bytes().chunk_by(|a, b| a.wrapping_add(step) == *b);
        steps.map(<[u8]>::len).max().unwrap_or(0)
    };
    is_reference(value)
        || value.contains(['…', '<'])
        || value.contains("***")
        || STAND_IN_WORDS.iter().any(|word| lower.contains(word))
        || longest_step(0) >= 7
        || longest_step(1) >= 6
}

/// Whether the Shannon entropy is what a key of this length has, even in hexadecimal.
pub(super) fn is_varied(value: &str) -> bool {
    let mut counts = [0u32; 256];
    value
        .bytes()
        .for_each(|byte| counts[usize::from(byte)] += 1);
    let shares = counts
        .iter()
        .filter(|&&count| count > 0)
        .map(|&count| f64::from(count) / value.len() as f64);
    let bits: f64 = shares.map(|share| -share * share.log2()).sum();
    bits >= if value.len() < 32 { 2.9 } else { 3.2 }
}

/// Entropy alone passes long names too. Keys also switch between digits and cases far more often.
pub fn is_random(value: &str) -> bool {
    let bytes = value.as_bytes();
    let later = bytes.get(1..).unwrap_or_default();
    let digits: u32 = later
        .iter()
        .map(|byte| u32::from(byte.is_ascii_digit()))
        .sum();
    if digits == 0 && bytes.len() < 30 {
        return false;
    }
    // Without branches, which random text would mispredict at every byte.
    let is_switch = |(a, b): (&u8, &u8)| {
        u32::from(
            a.is_ascii_digit() & b.is_ascii_alphabetic()
                | a.is_ascii_alphabetic() & b.is_ascii_digit()
                | a.is_ascii_lowercase() & b.is_ascii_uppercase(),
        )
    };
    let switches = bytes.iter().zip(later).map(is_switch).sum::<u32>() as usize;
    let is_long_mixed_case = bytes.len() >= 30 && switches * 5 >= bytes.len();
    // A service's own prefix dilutes the rate, so a long key passes on the count alone.
    let switches_often =
        switches >= 4 && switches * 5 >= bytes.len() || switches >= 9 && digits >= 4;
    (digits > 0 && switches_often || is_long_mixed_case) && is_varied(value)
}

/// Whether a random-looking value under a secret's name is something that everyone may know.
pub(super) fn is_public(value: &str, role: Role) -> bool {
    let hex = value.strip_prefix("0x");
    let is_base58 = || {
        value
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() && !b"0OIl".contains(&byte))
    };
    let has_both_cases =
        || value.contains(char::is_uppercase) && value.contains(char::is_lowercase);
    let is_chain_address = match hex {
        Some(digits) => digits.len() == 40 || role == Role::Token,
        None => {
            role == Role::Token
                && (32..=44).contains(&value.len())
                && is_base58()
                && has_both_cases()
        }
    };
    let is_file = value
        .rsplit_once('.')
        .is_some_and(|(_, extension)| extension.len() <= 4);
    let is_record_id = role == Role::Token && is_uuid(value);
    is_chain_address
        || is_file
        || is_record_id
        || value.starts_with("//")
        || PUBLIC_STARTS
            .iter()
            .any(|start| hex.unwrap_or(value).starts_with(start))
}

fn is_uuid(value: &str) -> bool {
    value.len() == 36 && value.split('-').map(str::len).eq([8, 4, 4, 4, 12])
}
