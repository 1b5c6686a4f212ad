//! Finds the code in each kind of file and hands it to the machine.

mod documents;
mod manifests;
mod markup;
mod prefilter;
mod recipes;

use std::rc::Rc;

use super::Documents;
use super::fact::Setting;
use super::flow::{Machine, Unit};
use crate::package::{Language, Package, SourceFile};

pub fn walk(machine: &mut Machine, package: &Package, documents: &Documents) {
    // What an install starts comes first, so that its files are known by who runs them.
    // Small files precede large ones, so that a limit cannot be spent to hide them.
    // Scripts precede documents, so that an example which calls them changes nothing of their own facts.
    let mut files: Vec<&Rc<SourceFile>> = package.files.iter().collect();
    files.sort_by_key(|file| {
        (
            !manifests::runs_on_install(file),
            file.text.len() >> 16,
            !file.language.is_script(),
        )
    });
    for file in files {
        machine.start_session();
        match file.language {
            Language::Markdown => documents::markdown(machine, file, documents),
            Language::Html | Language::Svg => markup::scripts(machine, file),
            Language::Json => manifests::json(machine, file),
            Language::Yaml | Language::Toml => manifests::settings(
                machine,
                file,
                crate::span::Span::new(0, file.text.len()),
                Setting::Script,
            ),
            Language::Text | Language::OtherCode => documents::plain_text(machine, file),
            language => {
                let setting = if manifests::runs_on_install(file) {
                    Setting::Lifecycle
                } else {
                    Setting::Script
                };
                machine.script(Unit::new(file, language, setting));
            }
        }
    }
}
