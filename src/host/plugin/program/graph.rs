//! The modules that a plugin's entries reach through relative imports.

use std::collections::HashMap;
use std::rc::Rc;

use tree_sitter::Tree;

use super::imports::{Import, Timing, imports};
use crate::host::plugin::files::normalize;
use crate::package::{Language, Package, SourceFile};
use crate::parse::syntax::{self, Grammar};

const MAX_MODULES: usize = 2_000;
const MAX_BYTES: usize = 8 * 1024 * 1024;

pub struct Module {
    pub file: Rc<SourceFile>,
    pub imports: Vec<Import>,
    pub(super) tree: Tree,
}

#[derive(Default)]
pub struct Graph {
    pub modules: Vec<Module>,
    by_path: HashMap<String, Option<usize>>,
    bytes: usize,
}

impl Graph {
    /// Adds a module and all that it imports; nothing if it is no script or is past the limits.
    pub fn add(&mut self, package: &Package, path: &str) -> Option<usize> {
        let mut next = self.modules.len();
        let root = self.read(package, path);
        while let Some(module) = self.modules.get_mut(next) {
            let (file, mut imports) =
                (Rc::clone(&module.file), std::mem::take(&mut module.imports));
            let mut resolved = HashMap::new();
            for import in imports
                .iter_mut()
                .filter(|import| import.timing < Timing::Unused)
            {
                let found = resolved.entry(import.specifier.clone());
                import.file = found
                    .or_insert_with(|| resolve(package, &file, &import.specifier))
                    .clone();
                import.module = import
                    .file
                    .as_ref()
                    .and_then(|path| self.read(package, path));
            }
            self.modules[next].imports = imports;
            next += 1;
        }
        root
    }

    fn read(&mut self, package: &Package, path: &str) -> Option<usize> {
        if let Some(&known) = self.by_path.get(path) {
            return known;
        }
        let module = self.parse(package, path);
        let index = module.is_some().then_some(self.modules.len());
        self.modules.extend(module);
        self.by_path.insert(path.to_owned(), index);
        index
    }

    fn parse(&mut self, package: &Package, path: &str) -> Option<Module> {
        let file = package.file(path)?;
        let grammar = match file.language {
            Language::JavaScript => Grammar::JavaScript,
            Language::TypeScript => Grammar::TypeScript,
            Language::Tsx => Grammar::Tsx,
            _ => return None,
        };
        let is_whole = file.size == file.bytes().len() as u64;
        if !is_whole
            || self.modules.len() == MAX_MODULES
            || self.bytes + file.text.len() > MAX_BYTES
        {
            return None;
        }
        self.bytes += file.text.len();
        let tree = syntax::parse(&file.text, grammar)?;
        let imports = imports(tree.root_node(), &file.text, grammar != Grammar::JavaScript);
        Some(Module {
            file,
            imports,
            tree,
        })
    }

    /// For each module, whether `roots` lead to it through imports no later than `timing`.
    pub fn reach(&self, roots: impl IntoIterator<Item = usize>, timing: Timing) -> Vec<bool> {
        let mut reached = vec![false; self.modules.len()];
        let mut pending: Vec<usize> = roots.into_iter().collect();
        while let Some(module) = pending.pop() {
            if !std::mem::replace(&mut reached[module], true) {
                let imports = self.modules[module].imports.iter();
                pending.extend(
                    imports
                        .filter(|import| import.timing <= timing)
                        .filter_map(|import| import.module),
                );
            }
        }
        reached
    }
}

/// The file that a relative import names. The host's loader guesses suffixes as bundlers do.
fn resolve(package: &Package, from: &SourceFile, specifier: &str) -> Option<String> {
    matches!(specifier.split('/').next(), Some("." | "..")).then_some(())?;
    let path = normalize(package, &format!("./{}/{specifier}", from.folder()))?;
    let twins = [
        (".js", ".ts"),
        (".js", ".tsx"),
        (".mjs", ".mts"),
        (".cjs", ".cts"),
    ];
    let sources = twins
        .into_iter()
        .filter_map(|(built, source)| Some(format!("{}{source}", path.strip_suffix(built)?)));
    let index = if path.is_empty() {
        "index".to_owned()
    } else {
        format!("{path}/index")
    };
    let suffixes = ["ts", "js", "mjs", "cjs", "tsx", "mts", "cts"];
    let guesses = [&path, &index]
        .into_iter()
        .flat_map(|stem| suffixes.map(|suffix| format!("{stem}.{suffix}")));
    let mut candidates = [path.clone()].into_iter().chain(sources).chain(guesses);
    candidates.find(|candidate| package.file(candidate).is_some())
}
