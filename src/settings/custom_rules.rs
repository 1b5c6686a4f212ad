//! Loads the user's own rules: a folder of YAML files in the built-in format.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::document::Document;
use crate::catalog::{Catalog, Rule};
use crate::error::{Error, Result};
use crate::text::nearest;

/// Checks a rule's `match`. The engine that owns it lies further down the pipeline.
pub type Validate = fn(&Rule) -> std::result::Result<(), String>;

/// Adds the rules in `folder` and the folders below it.
pub fn load(folder: &Path, validate: Validate, catalog: &mut Catalog) -> Result<()> {
    for path in rule_files(folder)? {
        let document = Document::read(&path)?;
        let rule = parse(&document)?;
        let at = |key: &str, cause: &str| Error::at(place_of(key, &document), cause);
        if !is_rule_id(&rule.id) {
            return Err(at(
                "id",
                "an id is `group/name` in lower case, digits and hyphens, such as `custom/no-telnet`",
            ));
        }
        match catalog.get(&rule.id) {
            // The same folder can be named by both the settings and a flag.
            Some(known) if known.source == rule.source => continue,
            Some(_) => return Err(at("id", &format!("another rule has the id `{}`", rule.id))),
            None => {}
        }
        if rule.matcher.is_none() {
            return Err(at(
                "id",
                "the rule has no `match`, so it could find nothing",
            ));
        }
        validate(&rule).map_err(|cause| at("match", &with_suggestion(&cause)))?;
        catalog.custom.push(rule);
    }
    catalog.custom.sort_by(|a, b| a.id.cmp(&b.id));
    Ok(())
}

fn rule_files(folder: &Path) -> Result<Vec<PathBuf>> {
    let fail = |cause: &dyn std::fmt::Display| Error::at(folder.display(), cause);
    folder.metadata().map_err(|cause| fail(&cause))?;
    let mut walk = ignore::WalkBuilder::new(folder);
    walk.standard_filters(false).hidden(true).follow_links(true);
    let mut files = Vec::new();
    for entry in walk.sort_by_file_name(Ord::cmp).build() {
        let path = entry.map_err(|cause| fail(&cause))?.into_path();
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        if (extension == "yaml" || extension == "yml") && path.is_file() {
            files.push(path);
        }
    }
    match files.is_empty() {
        true => Err(fail(&"there is no rule file (*.yaml) here")),
        false => Ok(files),
    }
}

fn parse(document: &Document) -> Result<Rule> {
    let mut rule: Rule = serde_yaml::from_str(&document.text).map_err(|cause| {
        let place = cause.location().map_or(document.name.clone(), |at| {
            format!("{}:{}:{}", document.name, at.line(), at.column())
        });
        let message = cause.to_string();
        let message = message.split(" at line ").next().unwrap_or_default();
        let line = cause
            .location()
            .and_then(|at| document.text.lines().nth(at.line().checked_sub(1)?));
        match line.and_then(typing_slip) {
            Some(slip) => Error::at(place, slip),
            None => Error::at(
                place,
                with_suggestion(
                    &message
                        .replace("unknown variant", "unknown value")
                        .replace("a sequence", "a list in [brackets]"),
                ),
            ),
        }
    })?;
    rule.source = Cow::Owned(document.text.clone());
    Ok(rule)
}

/// What pasting or an editor does to a line, and the parser has no plain words for.
fn typing_slip(line: &str) -> Option<&'static str> {
    if line.starts_with("```") {
        Some("remove the code fence around the rule")
    } else if line.trim_start_matches(' ').starts_with('\t') {
        Some("indent with spaces, not a tab")
    } else {
        line.contains(":\u{A0}")
            .then_some("a no-break space follows the colon; write a plain space")
    }
}

/// Serde quotes the unknown word first, and then each word that it knows.
fn with_suggestion(message: &str) -> String {
    let from_word = message.find("unknown ").map_or("", |at| &message[at..]);
    let mut quoted = from_word.split('`').skip(1).step_by(2);
    let guess = quoted.next().and_then(|word| nearest(word, quoted));
    match (message.split_once(", expected"), guess) {
        (Some((complaint, _)), Some(guess)) => format!("{complaint}; did you mean `{guess}`?"),
        _ => message.to_owned(),
    }
}

fn is_rule_id(id: &str) -> bool {
    let is_word = |word: &str| {
        !word.is_empty()
            && word.split('-').all(|part| {
                !part.is_empty()
                    && part
                        .bytes()
                        .all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9'))
            })
    };
    id.split_once('/')
        .is_some_and(|(group, name)| is_word(group) && is_word(name))
}

/// Where a top-level key stands, or the top of the file.
fn place_of(key: &str, document: &Document) -> String {
    let found = document.text.find(&format!("\n{key}:"));
    document.place(found.map_or(0, |line_break| line_break + 1))
}
