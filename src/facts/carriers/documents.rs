//! Code in Markdown and plain text: fences, inline code, and commands written bare.

use std::rc::Rc;

use super::{manifests, markup, prefilter, recipes};
use crate::facts::Documents;
use crate::facts::fact::Setting;
use crate::facts::flow::{Machine, Place, Unit};
use crate::facts::tags::{Tag, Tags};
use crate::package::{Language, SourceFile};
use crate::parse::markdown::{Block, BlockKind, Inline};
use crate::span::Span;

const GUESSED: Tags = Tags::of(&[Tag::Guessed, Tag::Sample]);
/// Programs that show text to be a command, where nothing marks it as one.
const TELLING_PROGRAMS: &[&str] = &[
    "curl",
    "wget",
    "base64",
    "xxd",
    "nc",
    "ncat",
    "socat",
    "iwr",
    "irm",
    "iex",
    "powershell",
    "pwsh",
    "certutil",
    "mshta",
    "crontab",
    "xattr",
    "spctl",
    "scp",
    "tee",
    "npm",
    "npx",
    "pip",
    "pip3",
    "pipx",
    "uvx",
    "brew",
    "invoke-webrequest",
    "invoke-restmethod",
    "invoke-expression",
    "bash",
    "sh",
    "zsh",
    "eval",
    "python",
    "python3",
    "node",
    "osascript",
];
/// For each first letter, the lengths that those names have, one bit each.
const TELLING_INITIALS: [u32; 256] = {
    let (mut table, mut index) = ([0; 256], 0);
    while index < TELLING_PROGRAMS.len() {
        let name = TELLING_PROGRAMS[index].as_bytes();
        table[name[0] as usize] |= 1 << name.len();
        index += 1;
    }
    table
};
/// Programs that may open a line which goes on to one of those.
const OPENERS: &[&str] = &[
    "echo", "printf", "cat", "tar", "zip", "env", "printenv", "sudo",
];

pub fn markdown(machine: &mut Machine, file: &Rc<SourceFile>, documents: &Documents) {
    for block in &documents.markdown(file).blocks {
        match &block.kind {
            BlockKind::Code { tag } => fence(machine, file, block, tag),
            BlockKind::Frontmatter => manifests::settings(machine, file, block.span, Setting::Docs),
            kind => {
                if *kind == BlockKind::Html {
                    markup::scripts_in(machine, file, block.span);
                }
                prose(machine, file, block);
            }
        }
    }
}

fn fence(machine: &mut Machine, file: &Rc<SourceFile>, block: &Block, tag: &str) {
    let code = block.span.of(&file.text);
    let unit = |language| {
        Unit::new(file, language, Setting::Docs)
            .at(Place::Verbatim(block.span.start))
            .quoted(block.span)
    };
    // Quote marks become blanks, which keeps every offset.
    let unquoted = block.in_quote.then(|| code.replace("\n>", "\n "));
    let code = unquoted.as_deref().unwrap_or(code);
    match Language::named(tag).or_else(|| tag.is_empty().then(|| sniff(code)).flatten()) {
        Some(Language::Shell) => machine.snippet(unit(Language::Shell), code),
        Some(language) if language.is_script() => sample(machine, unit(language), code),
        Some(Language::Json | Language::Yaml | Language::Toml) => {
            manifests::settings(machine, file, block.span, Setting::Docs)
        }
        _ if is_drawing(code) => {}
        _ if first_command(code).is_some() || code.contains("authorized_keys") => {
            machine.snippet(unit(shell_of(code)).tagged(GUESSED), code);
            lines(machine, file, block.span, Some(block.span), Setting::Docs);
        }
        _ => {}
    }
}

fn sample(machine: &mut Machine, unit: Unit, code: &str) {
    if prefilter::sample_may_matter(code, unit.language) {
        machine.snippet(unit.tagged(Tag::Sample.into()), code);
    }
}

/// A tree or box in which each command hangs on a line of the drawing: a tool's output.
fn is_drawing(code: &str) -> bool {
    let is_drawn = |line: &str| {
        line.trim_start()
            .starts_with(|c| ('\u{2500}'..='\u{257f}').contains(&c))
    };
    code.contains(['─', '│'])
        && code.lines().all(|line| {
            is_drawn(line)
                || !line.contains(['|', '$', '&', '>', '~'])
                || first_command(line).is_none()
        })
}

fn prose(machine: &mut Machine, file: &Rc<SourceFile>, block: &Block) {
    let mut at = block.span.start;
    for inline in &block.inlines {
        let Inline::Code(span) = *inline else {
            continue;
        };
        lines(
            machine,
            file,
            Span::new(at, span.start.saturating_sub(1).max(at)),
            None,
            Setting::Docs,
        );
        at = span.end + 1;
        let code = span.of(&file.text);
        if code.contains(' ') && (first_command(code).is_some() || code.contains(['>', '~'])) {
            let unit =
                Unit::new(file, shell_of(code), Setting::Docs).at(Place::Verbatim(span.start));
            // A table writes its pipes escaped.
            let code = if block.kind == BlockKind::TableRow {
                code.replace("\\|", " |")
            } else {
                code.replace('\n', " ")
            };
            machine.snippet(unit.quoted(span).tagged(Tag::Sample.into()), &code);
        }
    }
    lines(
        machine,
        file,
        Span::new(at, block.span.end.max(at)),
        None,
        Setting::Docs,
    );
}

/// A file of no known language may be a script, a build file or notes.
pub fn plain_text(machine: &mut Machine, file: &Rc<SourceFile>) {
    if let Some(script) = recipes::as_shell(file) {
        return machine.snippet(
            Unit::new(file, Language::Shell, Setting::Script).tagged(Tag::Guessed.into()),
            &script,
        );
    }
    let whole = Span::new(0, file.text.len());
    let is_notes = file
        .name()
        .rsplit_once('.')
        .is_some_and(|(stem, extension)| {
            !stem.is_empty() && matches!(extension, "txt" | "rst" | "log" | "csv" | "adoc")
        });
    match sniff(&file.text).filter(|_| file.language == Language::Text) {
        Some(language) => {
            machine.script(Unit::new(file, language, Setting::Script).tagged(Tag::Sample.into()))
        }

        None if is_notes || file.language == Language::OtherCode => {
            lines(machine, file, whole, None, Setting::Docs)
        }
        None => lines(machine, file, whole, None, Setting::Script),
    }
}

/// Commands within the lines of `span`, each from its program's name to the end of its line.
pub fn lines(
    machine: &mut Machine,
    file: &Rc<SourceFile>,
    span: Span,
    quote: Option<Span>,
    setting: Setting,
) {
    let text = span.of(&file.text);
    let mut from = 0;
    while let Some(mark) = text.get(from..).and_then(|rest| {
        rest.bytes()
            .position(|byte| matches!(byte, b'|' | b'$' | b'&' | b'~'))
    }) {
        let start = text[from..from + mark]
            .rfind('\n')
            .map_or(from, |at| from + at + 1);
        let end = text[start..].find('\n').map_or(text.len(), |at| start + at);
        from = end + 1;
        let line = &text[start..end];
        let Some(at) = first_command(line).filter(|_| !is_inert(line)) else {
            continue;
        };
        let at = words(&line[..at])
            .find(|(_, word)| OPENERS.contains(word))
            .map_or(at, |(opener, _)| opener);
        let code = line[at..]
            .trim_end()
            .trim_end_matches("-->")
            .trim_end_matches(['.', ',', ' ', '*']);
        // A command inside quotation marks ends with them.
        let closer = line[..at]
            .chars()
            .next_back()
            .filter(|mark| matches!(mark, '"' | '\'' | '`'));
        let code = closer
            .and_then(|mark| code.rsplit_once(mark))
            .map_or(code, |(inside, _)| inside);
        let code = code
            .split_once(". ")
            .filter(|(before, _)| before.ends_with("sh"))
            .map_or(code, |(before, _)| before);
        let place = Span::new(at, at + code.len()).shifted(span.start + start);
        let unit = Unit::new(file, shell_of(code), setting).at(Place::Verbatim(place.start));
        machine.snippet(unit.quoted(quote.unwrap_or(place)).tagged(GUESSED), code);
    }
}

/// A comment, a table's row, or a detector's pattern in YAML, TOML or JSON.
fn is_inert(line: &str) -> bool {
    let key = line.split([':', '=']).next().unwrap_or_default();
    line.trim_start().starts_with(['#', '|'])
        || matches!(
            key.trim_matches([' ', '\t', '-', '"']),
            "pattern" | "regex" | "regexp"
        )
}

fn is_in_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | '.')
}

fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let pieces = text
        .split(|c| !is_in_word(c))
        .filter(|word| !word.is_empty());
    pieces.map(move |word| (word.as_ptr().addr() - text.as_ptr().addr(), word))
}

/// Where the first telling program's name stands, followed by something that may be its argument.
fn first_command(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    memchr::memchr2_iter(b' ', b'(', bytes).find_map(|end| {
        let before = bytes[..end].iter().rev().take(20);
        let start = end - before.take_while(|&&byte| is_in_word(byte.into())).count();
        let word = &bytes[start..end];
        let initial = word.first()?.to_ascii_lowercase();
        let is_named = |program: &&str| program.as_bytes().eq_ignore_ascii_case(word);
        let is_program = TELLING_INITIALS[usize::from(initial)] >> word.len() & 1 == 1
            && TELLING_PROGRAMS.iter().any(is_named);
        is_program.then_some(start)
    })
}

fn shell_of(code: &str) -> Language {
    let is_cmdlet = |word: &str| {
        [
            "iex",
            "iwr",
            "irm",
            "invoke-expression",
            "invoke-webrequest",
            "invoke-restmethod",
        ]
        .iter()
        .any(|name| name.eq_ignore_ascii_case(word))
    };
    let is_wrapped = code
        .trim_start()
        .get(..10)
        .is_some_and(|start| start.eq_ignore_ascii_case("powershell"));
    if !is_wrapped && words(code).take(40).any(|(_, word)| is_cmdlet(word)) {
        Language::PowerShell
    } else {
        Language::Shell
    }
}

/// The language of unlabelled code, where its first lines leave no doubt.
fn sniff(code: &str) -> Option<Language> {
    let head = &code[..code.floor_char_boundary(2_000)];
    head.lines()
        .filter(|line| !line.is_empty() && !line.starts_with(['#', '/']))
        .take(5)
        .find_map(|line| {
            let is_import = line.starts_with("import ")
                || line.starts_with("from ") && line.contains(" import ");
            if line.contains("require(") && !line.starts_with(char::is_uppercase)
                || is_import && line.contains(['"', '\''])
                || line.starts_with("const ")
            {
                Some(Language::JavaScript)
            } else {
                (is_import && line.split(' ').count() < 9 || line.starts_with("def "))
                    .then_some(Language::Python)
            }
        })
}
