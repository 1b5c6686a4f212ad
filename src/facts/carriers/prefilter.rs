//! Tells, from its words alone, an example that cannot give a finding, so that it need not be parsed.

use crate::facts::shortcuts;

/// Parts of the names of whatever runs, sends, reads or writes, in lower case.
const ACTING_PARTS: &[&str] = &[
    "eval",
    "exec",
    "spawn",
    "system",
    "process",
    "shell",
    "open",
    "function(\"",
    "function('",
    "function(`",
    "new function",
    "constructor[",
    ".constructor",
    "vm",
    "pickle",
    "marshal",
    "://",
    "fetch",
    "request",
    "http",
    "axios",
    "socket",
    "connect",
    "send",
    "curl",
    "dns",
    "smtp",
    "ftp",
    "tcp",
    "read",
    "write",
    "append",
    "copy",
    "file",
    "env",
    "cookie",
    "storage",
    // A name or a text may be spelt in disguise.
    "\\x",
    "\\u",
    "\\1",
    "64",
    "hex",
    "atob",
    "chr",
    "char",
    "buffer",
    "revers",
    "::-1",
    "attr",
    "global",
    "builtins",
    "](",
    "require",
    "import",
    "`",
];

pub fn sample_may_matter(code: &str) -> bool {
    let lower = code.to_ascii_lowercase();
    // Python reads some letters outside ASCII as plain ones.
    let has_odd_letter = || {
        !code.is_ascii()
            && code.contains(|c: char| {
                c.is_alphabetic() && c >= '\u{2070}' && !('\u{3000}'..'\u{f900}').contains(&c)
            })
    };
    !shortcuts::are_on() || ACTING_PARTS.iter().any(|part| lower.contains(part)) || has_odd_letter()
}
