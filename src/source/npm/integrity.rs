//! Checks a tarball against the hash that the registry states for it.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use sha1::Sha1;
use sha2::{Digest, Sha256, Sha384, Sha512};

use crate::error::{Error, Result};
use crate::text::hex;

type Hasher = fn(&[u8]) -> Vec<u8>;

/// Strongest first.
const ALGORITHMS: [(&str, Hasher); 4] = [
    ("sha512-", |bytes| Sha512::digest(bytes).to_vec()),
    ("sha384-", |bytes| Sha384::digest(bytes).to_vec()),
    ("sha256-", |bytes| Sha256::digest(bytes).to_vec()),
    ("sha1-", |bytes| Sha1::digest(bytes).to_vec()),
];

/// Only the strongest algorithm in `integrity` counts. Old releases have just a `shasum`.
pub(super) fn verify(bytes: &[u8], integrity: Option<&str>, shasum: Option<&str>) -> Result<()> {
    let strongest = ALGORITHMS.iter().find_map(|(prefix, hash)| {
        let entries = integrity?.split_whitespace();
        let mut stated = entries
            .filter_map(|entry| entry.strip_prefix(prefix)?.split(['=', '?']).next())
            .peekable();
        stated.peek()?;
        let actual = STANDARD_NO_PAD.encode(hash(bytes));
        Some(stated.any(|digest| digest == actual))
    });
    let by_shasum = || Some(shasum?.eq_ignore_ascii_case(&hex(&Sha1::digest(bytes))));
    match strongest.or_else(by_shasum) {
        Some(true) => Ok(()),
        Some(false) => Err(Error::new(
            "the tarball does not match the registry's integrity hash, so it was damaged or swapped",
        )),
        None => Err(Error::new(
            "the registry gives no integrity hash to check the tarball against",
        )),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SHA1: &str = "sha1-qZk+NkcGgWq6PiVxeFDCbJzQ2J0=";
    const SHA256: &str = "sha256-ungWv48Bz+pBQUDeXa4iI7ADYaOWF3qctBD/YfIAFa0=";
    const SHASUM: &str = "a9993e364706816aba3e25717850c26c9cd0d89d";

    #[test]
    fn the_strongest_hash_decides() {
        let passes = |integrity: &str, shasum| verify(b"abc", Some(integrity), shasum).is_ok();
        assert!(passes(SHA1, None));
        assert!(passes(
            &format!("sha1-AAAA sha256-AAAA {SHA256}?option"),
            None
        ));
        assert!(passes("", Some(SHASUM)));
        assert!(!passes(&format!("{SHA256} sha512-AAAA"), Some(SHASUM)));
        assert!(!passes("md5-AAAA", None));
    }
}
