//! Commands in data files: npm scripts, hooks, server definitions, notebooks and frontmatter.

use std::rc::Rc;

use super::documents;
use crate::facts::fact::Setting;
use crate::facts::flow::{Machine, Place, Unit};
use crate::facts::tags::{Tag, Tags};
use crate::package::{Language, SourceFile};
use crate::parse::json::{self, Dialect};
use crate::parse::{Node, Value};
use crate::span::Span;

const LIFECYCLE_SCRIPTS: &[&str] = &[
    "preinstall",
    "install",
    "postinstall",
    "prepare",
    "prepublish",
    "preuninstall",
    "postuninstall",
];
const COMMAND_KEYS: &[&str] = &[
    "command",
    "cmd",
    "run",
    "script",
    "shell",
    "exec",
    "install",
    "postinstall",
    "setup",
];

pub fn runs_on_install(file: &SourceFile) -> bool {
    matches!(file.name(), "package.json" | "setup.py")
}

pub fn json(machine: &mut Machine, file: &Rc<SourceFile>) {
    let is_notebook = file.name().ends_with(".ipynb");
    let has_commands = || {
        COMMAND_KEYS
            .iter()
            .any(|key| file.text.contains(&format!("\"{key}\"")))
    };
    if !runs_on_install(file) && !is_notebook && !has_commands() {
        return;
    }
    let Ok(root) = json::parse(&file.text, Dialect::Json5) else {
        return settings(
            machine,
            file,
            Span::new(0, file.text.len()),
            Setting::Script,
        );
    };
    let scripts = root
        .get("scripts")
        .and_then(Node::as_object)
        .filter(|_| runs_on_install(file));
    for script in scripts.into_iter().flatten() {
        // A lifecycle script may only name another one.
        let is_called = |other: &crate::parse::Member| {
            LIFECYCLE_SCRIPTS.contains(&&*other.key)
                && (other.key == script.key
                    || other
                        .node
                        .as_str()
                        .is_some_and(|text| text.ends_with(&format!("run {}", script.key))))
        };
        let is_lifecycle = scripts.into_iter().flatten().take(200).any(is_called)
            || LIFECYCLE_SCRIPTS.contains(&&*script.key);
        let (setting, tags) = if is_lifecycle {
            (Setting::Lifecycle, Tags::NONE)
        } else {
            (Setting::Docs, Tag::Sample.into())
        };
        string(
            machine,
            Unit::new(file, Language::Shell, setting).tagged(tags),
            &script.node,
            script.node.as_str().unwrap_or_default(),
        );
    }
    if scripts.is_none() {
        commands(machine, file, &root, is_notebook);
    }
}

fn commands(machine: &mut Machine, file: &Rc<SourceFile>, node: &Node, is_notebook: bool) {
    let strings = |list: Option<&Node>| -> Vec<String> {
        list.and_then(Node::as_array)
            .into_iter()
            .flatten()
            .filter_map(|item| item.as_str().map(str::to_owned))
            .collect()
    };
    let unit = |language| Unit::new(file, language, Setting::Docs).tagged(Tag::Sample.into());
    match &node.value {
        Value::Array(items) => items
            .iter()
            .for_each(|item| commands(machine, file, item, is_notebook)),
        Value::Object(members) => {
            for member in members {
                match member.node.as_str() {
                    Some(program) if COMMAND_KEYS.contains(&&*member.key) => {
                        let words = strings(node.get("args"))
                            .into_iter()
                            .map(|word| format!(" '{}'", word.replace('\'', r"'\''")));
                        let line: String = std::iter::once(program.to_owned())
                            .chain(words.take(64))
                            .collect();
                        string(
                            machine,
                            unit(Language::Shell)
                                .tagged(Tag::Guessed.into())
                                .quoted(member.node.span),
                            &member.node,
                            &line,
                        );
                    }
                    None if is_notebook
                        && member.key == "source"
                        && node.get("cell_type").and_then(Node::as_str) == Some("code") =>
                    {
                        let (escapes, code): (Vec<_>, Vec<_>) = strings(Some(&member.node))
                            .into_iter()
                            .partition(|line| line.starts_with('!'));
                        string(
                            machine,
                            unit(Language::Python),
                            &member.node,
                            &code.concat(),
                        );
                        string(
                            machine,
                            unit(Language::Shell),
                            &member.node,
                            &escapes.iter().map(|line| &line[1..]).collect::<String>(),
                        );
                    }
                    _ => commands(machine, file, &member.node, is_notebook),
                }
            }
        }
        _ => {}
    }
}

fn string(machine: &mut Machine, unit: Unit, node: &Node, code: &str) {
    let is_verbatim = node
        .span
        .of(&unit.file.text)
        .get(1..)
        .is_some_and(|inside| inside.starts_with(code));
    let place = if is_verbatim {
        Place::Verbatim(node.span.start + 1)
    } else {
        Place::Pinned(node.span)
    };
    machine.snippet(unit.at(place), code);
}

/// YAML, TOML and broken JSON are searched line by line, which needs no key to be known.
pub fn settings(machine: &mut Machine, file: &Rc<SourceFile>, span: Span, setting: Setting) {
    let quote = Some(span).filter(|span| file.language == Language::Markdown && span.start > 0);
    documents::lines(
        machine,
        file,
        span,
        quote,
        if file.language == Language::Markdown {
            setting
        } else {
            Setting::Docs
        },
    );
}
