//! What goes wrong when the host imports the entry and calls its `register`.

mod contracts;
mod entry;
mod hooks;
mod imports;
mod registrations;
mod setup;
mod tool_schema;

use std::collections::HashSet;

use crate::host::plugin::program::{At, Graph, Program, Timing};
use crate::host::plugin::{Entry, Plugin};
use crate::package::Package;
use crate::rules::{Context, Finding};
use crate::span::Span;

/// What the rules about a plugin's code share.
struct Code<'a, 't> {
    cx: &'a Context<'a>,
    plugin: &'a Plugin,
    program: &'a Program<'t>,
}

impl<'t> Code<'_, 't> {
    fn finding(&self, rule: &'static str, at: At<'t>, message: impl Into<String>) -> Finding {
        Finding::new(rule, message).at(self.program.path(at), at.span())
    }
}

pub(super) fn check(cx: &Context, plugin: &Plugin) {
    let read: HashSet<&str> = cx
        .package
        .files
        .iter()
        .map(|file| file.path.as_str())
        .collect();
    let mut graph = Graph::default();
    // Built output that the author ignores is not theirs to edit, so its source stands in.
    let mut add = |entry: &Entry| {
        let source = entry
            .source
            .as_ref()
            .filter(|_| !read.contains(entry.file.as_str()));
        graph.add(cx.package, source.unwrap_or(&entry.file))
    };
    let entries: Vec<_> = plugin
        .entries
        .iter()
        .filter_map(|entry| Some((entry, add(entry)?)))
        .collect();
    let setup = plugin.setup_entry.as_ref().and_then(add);
    let mains: Vec<usize> = entries.iter().map(|&(_, module)| module).collect();
    imports::check(
        cx,
        plugin,
        &graph,
        &graph.reach(mains.iter().copied().chain(setup), Timing::Load),
    );

    let program = Program::of(&graph);
    let code = Code {
        cx,
        plugin,
        program: &program,
    };
    let definitions: Vec<_> = mains
        .iter()
        .map(|&module| program.definition(module))
        .collect();
    for (&(entry, module), definition) in entries.iter().zip(&definitions) {
        entry::check(&code, entry, module, definition);
    }
    let calls = program.api_calls(&definitions);
    let tools = contracts::tools(&code, &definitions, &calls);
    contracts::check(&code, &tools, &calls);
    tool_schema::check(&code, &tools);
    for call in &calls {
        hooks::check(&code, call);
        registrations::check(&code, &definitions, call);
    }
    if let Some(setup) = setup {
        setup::check(&code, setup, &mains);
    }
}

/// An import of one of the plugin's own files.
pub struct LocalImport {
    pub path: String,
    pub importer: String,
    pub span: Span,
}

/// Those that the host's entries lead to.
pub(in crate::rules) fn local_imports(package: &Package, plugin: &Plugin) -> Vec<LocalImport> {
    let mut graph = Graph::default();
    for entry in plugin.entries.iter().chain(&plugin.setup_entry) {
        graph.add(package, &entry.file);
    }
    let mut found = Vec::new();
    for module in graph.modules {
        found.extend(module.imports.into_iter().filter_map(|import| {
            Some(LocalImport {
                path: import.file?,
                importer: module.file.path.clone(),
                span: import.span,
            })
        }));
    }
    found
}
