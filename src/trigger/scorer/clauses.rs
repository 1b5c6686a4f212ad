//! Parts a description into what it claims and what it rules out.

use super::words::normalized;

/// Four times what the Agent Skills format allows.
pub const MAX_DESCRIPTION_CHARS: usize = 4_096;

/// What follows one of these is ruled out.
#[rustfmt::skip]
const CUES: &[&str] = &[
    "do not", "don't", "does not", "doesn't", "never", "should not", "must not", "cannot",
    "not for", "not to be", "not when", "not intended", "not meant", "not suitable", "not a",
    "not an", "skip when", "skip for", "skip if", "skip only", "skip this", "skip:", "excludes",
    "excluding", "except", "rather than", "instead of", "unless", "distinct from", "avoid for",
    "avoid when", "avoid using", "out of scope",
    "不适用", "不适合", "不用于", "不要用", "不要在", "不负责", "不支持", "不包括", "不处理", "请勿",
];
/// "Even if they do not say so" rules nothing out.
const SUBJECTS: &[&str] = &[
    "they", "user", "users", "you", "i", "we", "that", "who", "which",
];

#[derive(Debug, Default)]
pub struct Clauses {
    pub claims: Vec<String>,
    pub exclusions: Vec<String>,
}

impl Clauses {
    pub fn of(description: &str) -> Self {
        let end = description.char_indices().nth(MAX_DESCRIPTION_CHARS);
        let text = normalized(&description[..end.map_or(description.len(), |(at, _)| at)]);
        let mut clauses = Self::default();
        let mut in_excluded_list = false;
        for sentence in sentences(&text) {
            if in_excluded_list && sentence.starts_with(['-', '*', '•']) {
                clauses.exclusions.push(sentence.to_owned());
                continue;
            }
            let (start, end) = excluded(&unquoted(sentence)).unwrap_or((0, 0));
            in_excluded_list = end == sentence.len() && sentence[start..].contains(':');
            let claims = [&sentence[..start], &sentence[end..]];
            let claims = claims.into_iter().filter(|part| !part.is_empty());
            clauses.claims.extend(claims.map(str::to_owned));
            clauses
                .exclusions
                .extend((start < end).then(|| sentence[start..end].to_owned()));
        }
        clauses
    }
}

fn sentences(text: &str) -> Vec<&str> {
    let mut sentences = Vec::new();
    let mut start = 0;
    for (at, mark) in text.match_indices(['.', '!', '?', '。', '\n']) {
        let end = at + mark.len();
        let next = text[end..].trim_start();
        let is_end = match mark {
            "。" => true,
            "\n" => next.starts_with(char::is_uppercase) && !text[..at].ends_with([':', ',']),
            _ if ["e.g", "i.e", " vs"]
                .iter()
                .any(|short| text[..at].ends_with(short)) =>
            {
                false
            }
            _ => text[end..].starts_with(char::is_whitespace),
        };
        if is_end {
            sentences.push(text[start..end].trim());
            start = end;
        }
    }
    sentences.push(text[start..].trim());
    sentences
}

/// The sentence in lower case with its quotations blanked, and every offset kept.
fn unquoted(sentence: &str) -> String {
    let mut plain = sentence.to_ascii_lowercase();
    let mut open: Option<(usize, char)> = None;
    for (at, mark) in sentence.match_indices(['"', '\'', '“', '”']) {
        let after = at + mark.len();
        match open {
            Some((_, '\'')) if sentence[after..].starts_with(char::is_alphanumeric) => {}
            Some((start, closer)) if mark.starts_with(closer) => {
                plain.replace_range(start..after, &"_".repeat(after - start));
                open = None;
            }
            None if !sentence[..at].ends_with(|c: char| c.is_ascii_alphanumeric()) => {
                let closer = if mark == "“" {
                    Some('”')
                } else {
                    mark.chars().next()
                };
                open = closer.map(|closer| (at, closer));
            }
            _ => {}
        }
    }
    plain
}

/// The part of a sentence that is ruled out, cue included.
fn excluded(sentence: &str) -> Option<(usize, usize)> {
    if sends_elsewhere(sentence) {
        return Some((0, sentence.len()));
    }
    let mut offsets = sentence.char_indices().map(|(at, _)| at);
    if let Some(start) = offsets.find(|&at| is_cue(&sentence[..at], &sentence[at..])) {
        // Inside a sentence an exclusion is an aside, which ends with its clause.
        let aside = match &sentence[start..] {
            rest if rest.starts_with("no ") => rest.find([',', ';', ')', '—']),
            rest => rest.find([';', ')', '—']).filter(|_| start > 3),
        };

        return Some((start, aside.map_or(sentence.len(), |length| start + length)));
    }
    let before = &sentence[..sentence.find(" instead")?];
    Some((before.rfind(';').map_or(0, |at| at + 1), sentence.len()))
}

/// "For scans, use the OCR skill."
fn sends_elsewhere(sentence: &str) -> bool {
    let points_away = |verb| {
        sentence
            .split_once(verb)
            .is_some_and(|(_, target): (&str, &str)| {
                let itself = [
                    "this", "it ", "it.", "when", "with", "in ", "by ", "on ", "case",
                ];
                !itself.iter().any(|word| target.starts_with(word))
            })
    };
    ["for ", "if ", "to "]
        .iter()
        .any(|opener| sentence.starts_with(opener))
        && [" use ", " see ", ", run ", " prefer ", "→"]
            .into_iter()
            .any(points_away)
}

fn is_cue(before: &str, rest: &str) -> bool {
    let is_letter = |c: char| c.is_ascii_alphanumeric();
    if before.ends_with(is_letter) && rest.starts_with(is_letter) || rest.starts_with(' ') {
        return false;
    }
    let opens = |cue: &&str| {
        cue.bytes().next() == rest.bytes().next()
            && rest
                .strip_prefix(cue)
                .is_some_and(|after| !(cue.ends_with(is_letter) && after.starts_with(is_letter)))
    };
    let lead = before.trim_end();
    if CUES.iter().any(opens) {
        let mut earlier = lead
            .rsplit(' ')
            .skip_while(|word| matches!(*word, "do" | "does"));
        return !earlier.next().is_some_and(|word| SUBJECTS.contains(&word));
    }
    (opens(&"not") || rest.starts_with("no "))
        && !["not just", "not only", "not limited", "no matter"]
            .iter()
            .any(opens)
        && (lead.is_empty() || lead.ends_with([',', '—', ';', '(', '-']) || lead.ends_with(" but"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_what_is_ruled_out() {
        for (description, expected) in [
            (
                "Edit PDFs. Do NOT use for scans.",
                vec!["Do NOT use for scans."],
            ),
            ("Edit PDFs (not scans) and forms.", vec!["not scans"]),
            (
                "Edit PDFs, no key needed, and forms.",
                vec!["no key needed"],
            ),
            (
                "Edit PDFs. For scans, use ocr.",
                vec!["For scans, use ocr."],
            ),
            (
                "Edit PDFs.\nNot for:\n- scans.\n- fax",
                vec!["Not for:\n- scans.", "- fax"],
            ),
            ("编辑文档。不适用于扫描件。", vec!["不适用于扫描件。"]),
            (
                "Use when told 'it does not build' or \"never mind\".",
                vec![],
            ),
            (
                "Edit PDFs, not just forms, even if they do not say so.",
                vec![],
            ),
            ("Handles exceptions. For any PDF, use this skill.", vec![]),
        ] {
            assert_eq!(
                Clauses::of(description).exclusions,
                expected,
                "{description}"
            );
        }
    }
}
