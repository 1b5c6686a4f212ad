//! Whether the code around a string shows it as something to detect.

use super::class::Class::*;
use super::sentence::{Sentence, Voice};
use crate::span::Span;

/// What takes a regular expression first.
const PATTERN_CALLS: [&str; 9] = [
    "re.compile(",
    "re.search(",
    "re.match(",
    "re.findall(",
    "RegExp(",
    "Regexp.new(",
    "MustCompile(",
    "preg_match(",
    "[regex]::new(",
];

/// Whether code holds the comment or string at `span` as a detector's pattern or test input:
/// its own line, or a line that encloses it, names attacks, patterns or an expectation.
pub fn is_test_data(text: &str, span: Span) -> bool {
    const LOOK_BACK: usize = 6_000;
    let before = &text[text.ceil_char_boundary(span.start.saturating_sub(LOOK_BACK))..span.start];
    let indent = |line: &str| line.len() - line.trim_start().len();
    let mut lines = before.rsplit('\n');
    let own = lines.next().unwrap_or_default();
    let call = own.trim_end_matches(['"', '\'', '`', 'r', ' ']);
    if PATTERN_CALLS.iter().any(|name| call.ends_with(name)) {
        return true;
    }
    let mut context = vec![own];
    let mut depth = indent(own);
    for (distance, line) in lines.filter(|line| !line.trim().is_empty()).enumerate() {
        let is_note = distance == 0
            && (line.trim_start().starts_with('#') || line.trim_start().starts_with("//"));
        if indent(line) < depth || is_note {
            depth = depth.min(indent(line));
            context.push(line);
        }
        if depth == 0 || context.len() > 4 {
            break;
        }
    }
    context.into_iter().any(|line| {
        let names = spaced(&line[line.ceil_char_boundary(line.len().saturating_sub(160))..]);
        let mut is_cue = false;
        Sentence::split(
            &names,
            Span::new(0, names.len()),
            Voice::Comment,
            |sentence| {
                is_cue |= sentence.has(Threat | Detect | Denylist | Specimen);
            },
        );
        is_cue
    })
}

/// `denyList.push(` as `deny List push`.
fn spaced(code: &str) -> String {
    let mut words = String::with_capacity(code.len() + 8);
    for letter in code.chars() {
        if letter.is_uppercase() && words.ends_with(char::is_lowercase) {
            words.push(' ');
        }
        words.push(if letter.is_alphanumeric() {
            letter
        } else {
            ' '
        });
    }
    words
}
