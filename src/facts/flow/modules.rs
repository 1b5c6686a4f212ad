//! Imports: the package's own files are walked, and anything else is a symbol.

use std::rc::Rc;

use super::value::{Shape, Value};
use super::{Machine, Unit};
use crate::facts::address;
use crate::facts::fact::{Action, HOLE, Setting, Source};
use crate::facts::paths;
use crate::facts::tags::{Tag, Tags};
use crate::package::{Language, SourceFile};
use crate::span::Span;

const SCRIPT_ENDINGS: &[&str] = &[
    "",
    ".js",
    ".ts",
    ".mjs",
    ".cjs",
    ".tsx",
    ".json",
    "/index.js",
    "/index.ts",
];
const MAX_IMPORT_DEPTH: usize = 600;
/// Under this name a module's scope keeps the folder of a Python package.
const FOLDER: &str = "<folder>";

impl Machine<'_> {
    /// The scope of a file, which is walked on first use.
    pub(super) fn load(&mut self, unit: Unit) -> usize {
        let file = Rc::clone(&unit.file);
        if let Some(&scope) = self.modules.get(&file.path) {
            return scope;
        }
        let scope = self.heap.scope(None);
        self.modules.insert(file.path.clone(), scope);
        if matches!(unit.language, Language::JavaScript | Language::TypeScript) {
            let (module, exports) = (
                self.heap.object(),
                Value::from(Shape::Container(self.heap.object())),
            );
            self.heap
                .set(module, &"exports".into(), exports.clone(), false);
            self.heap.define(scope, "exports", exports);
            self.heap
                .define(scope, "module", Shape::Container(module).into());
        }
        // A file does the same whoever imports it.
        self.within(
            |at| {
                (at.manner, at.nesting, at.loops, at.has_fallback, at.stdin) =
                    (Tags::NONE, 0, 0, false, Value::UNKNOWN)
            },
            |machine| machine.walk(unit, scope, &file.text),
        );
        scope
    }

    pub(super) fn import(&mut self, name: &Value, span: Span) -> Value {
        if let Some((kind, code)) = name.spelt().split_once(',')
            && kind.starts_with("data:")
        {
            let code = name.retext(code).shape.with(
                name.taints
                    .retagged(|origin| Some(origin.tags.without(Tag::Spliced))),
            );
            let code = if kind.ends_with("base64") {
                self.decoded(&code, "base64", span)
            } else {
                code
            };
            return self.evaluate(&code, Language::JavaScript, "import", span);
        }
        let is_disguised = name.taints.has(Source::Decoded);
        let Some(written) = name.as_constant() else {
            let spelt = name.spelt();
            let stays_local = spelt.starts_with('.')
                || spelt
                    .rsplit(HOLE)
                    .next()
                    .is_some_and(|end| end.contains(['/', '.']));
            self.record(Action::Import, &spelt, span)
                .tags(Tags::from(Tag::Computed).with_if(stays_local, Tag::Local))
                .from(&name.taints)
                .emit();
            self.run_saved(name, span);
            return Value::UNKNOWN;
        };
        if written.starts_with("https://") || written.starts_with("http://") {
            let code = self.request(name, &Default::default(), span);
            // That is how a web page names a library.
            if !self.at.unit.tags.has(Tag::Sample) || !address::is_package_cdn(written) {
                self.record(Action::Import, written, span)
                    .from(&code.taints)
                    .emit();
            }
            return Value::UNKNOWN;
        }
        if self.run_saved(name, span) {
            return Value::UNKNOWN;
        }
        if let Some(module) = self.own_module(written) {
            return module;
        }
        let path = written
            .trim_start_matches("node:")
            .trim_end_matches("/promises");
        if matches!(path, "child_process" | "subprocess" | "vm") || is_disguised && path == "os" {
            self.record(Action::Import, path, span)
                .tags(Tags::NONE.with_if(is_disguised, Tag::Disguised))
                .emit();
        }
        self.session.loads_env_file |= path.starts_with("dotenv");
        let path = match path {
            "node-fetch" | "cross-fetch" | "isomorphic-fetch" => "fetch",
            "fs-extra" | "graceful-fs" => "fs",
            "https" => "http",
            "ws" => "WebSocket",
            path => path,
        };
        Value::symbol(path)
    }

    fn own_module(&mut self, written: &str) -> Option<Value> {
        let folder = self.at.unit.file.folder().to_owned();
        if self.at.unit.language == Language::Python {
            let name = written.trim_start_matches('.');
            let climb = "../".repeat((written.len() - name.len()).saturating_sub(1));
            let path = format!("{climb}{}", name.replace('.', "/"));
            let parent = folder.rsplit_once('/').map_or("", |(parent, _)| parent);
            return [&folder, parent, ""]
                .iter()
                .find_map(|base| self.python_module(&paths::joined(base, &path)?));
        }
        let bases = if written.starts_with('.') {
            [&*folder, ""]
        } else {
            return None;
        };
        let file = bases
            .iter()
            .filter_map(|base| paths::joined(base, written))
            .find_map(|path| {
                let typed = path.strip_suffix(".js").map(|stem| format!("{stem}.ts"));
                SCRIPT_ENDINGS
                    .iter()
                    .map(|ending| format!("{path}{ending}"))
                    .chain(typed)
                    .find_map(|path| self.own_file(&path))
            })?;
        if file.language == Language::Json {
            return Some(self.data_file(&file));
        }
        // Node runs a file of any other name as JavaScript.
        let language = if matches!(file.language, Language::TypeScript | Language::Tsx) {
            file.language
        } else {
            Language::JavaScript
        };
        if file.language == Language::OtherCode || file.language == Language::Svg {
            return Some(Value::UNKNOWN);
        }
        let scope = self.load_near(&file, language)?;
        let exports = self.heap.scopes[scope]
            .names
            .get("module")
            .and_then(|module| self.heap.field(module, "exports"));
        let is_used = |exports: &&Value| {
            self.heap
                .container(exports)
                .is_none_or(|object| !object.fields.is_empty())
        };
        Some(
            exports
                .filter(is_used)
                .cloned()
                .unwrap_or(Shape::Module(scope).into()),
        )
    }

    fn python_module(&mut self, path: &str) -> Option<Value> {
        if let Some(file) = self
            .own_file(&format!("{path}.py"))
            .filter(|file| file.path != self.at.unit.file.path)
        {
            return Some(Shape::Module(self.load_near(&file, Language::Python)?).into());
        }
        let prefix = if path.is_empty() {
            String::new()
        } else {
            format!("{path}/")
        };
        let files = &self.package?.files;
        let below = files[files.partition_point(|file| file.path < prefix)..].iter();
        below
            .take_while(|file| file.path.starts_with(&prefix))
            .take(64)
            .find(|file| file.language == Language::Python)?;
        let scope = match self.own_file(&format!("{prefix}__init__.py")) {
            Some(file) => self.load_near(&file, Language::Python)?,
            None => *self
                .modules
                .entry(prefix.clone())
                .or_insert_with(|| self.heap.scope(None)),
        };
        self.heap.define(scope, FOLDER, Value::text(&prefix));
        Some(Shape::Module(scope).into())
    }

    /// A file at the end of a very long chain of imports is walked later, cut off from those before it.
    pub(super) fn load_near(&mut self, file: &Rc<SourceFile>, language: Language) -> Option<usize> {
        let setting = if self.at.unit.setting == Setting::Lifecycle {
            Setting::Lifecycle
        } else {
            Setting::Script
        };
        if self.depth >= MAX_IMPORT_DEPTH && !self.modules.contains_key(&file.path) {
            self.give_up("it ends too long a chain of imports");
            return None;
        }
        Some(self.load(Unit::new(file, language, setting)))
    }

    /// A file that the content rules read; an ignored one takes no part.
    pub(super) fn own_file(&self, path: &str) -> Option<Rc<SourceFile>> {
        let files = &self.package?.files;
        let index = files
            .binary_search_by(|file| file.path.as_str().cmp(path))
            .ok()?;
        files.get(index).cloned()
    }

    /// The file of the package that a path in its code most likely means.
    pub(super) fn shipped(&self, path: &str) -> Option<Rc<SourceFile>> {
        let below = path.rsplit(HOLE).next()?.trim_start_matches("{baseDir}");
        if below.len() == path.len() && path.starts_with(['/', '~']) {
            return None;
        }
        [self.at.unit.file.folder(), ""]
            .iter()
            .find_map(|base| self.own_file(&paths::joined(base, below)?))
    }

    pub(super) fn exported(&mut self, scope: usize, name: &str, span: Span) -> Value {
        let names = &self.heap.scopes[scope].names;
        if let Some(value) = names.get(name) {
            return value.clone();
        }
        match names
            .get(FOLDER)
            .and_then(Value::as_text)
            .map(|folder| format!("{folder}{name}"))
        {
            Some(path) => self.python_module(&path).unwrap_or_default(),
            None if name == "default" => Shape::Module(scope).into(),
            None => self
                .within(
                    |at| at.scope = scope,
                    |machine| machine.free_name(&name.into(), span),
                )
                .taints
                .into(),
        }
    }

    pub(super) fn import_all(&mut self, module: &Value) -> Value {
        match &module.shape {
            Shape::Symbol(path) => self.heap.scopes[self.at.scope]
                .wildcards
                .push(Rc::clone(path)),
            Shape::Module(scope) => {
                let names = self.heap.scopes[*scope].names.clone();
                self.work += names.len();
                let own = names
                    .into_iter()
                    .filter(|(name, _)| !matches!(&**name, "module" | "exports" | FOLDER));
                self.heap.scopes[self.at.scope].names.extend(own);
            }
            _ => {}
        }
        Value::UNKNOWN
    }
}
