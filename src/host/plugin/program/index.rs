//! One pass over a module: its scopes and names, its exports, its calls and returns.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use tree_sitter::Node;

use super::imports::imported;
use super::{Module, children, has_token, is_function, name_of, text_of, unwrapped, walk};

/// Scopes nested deeper than this are merged, which bounds the cost of looking a name up.
const MAX_SCOPE_DEPTH: usize = 200;

/// A function's parameter, or one property of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot<'t> {
    /// The id of the function's node.
    pub function: usize,
    pub position: usize,
    pub key: Option<&'t str>,
}

#[derive(Clone, Copy)]
pub(super) enum Binding<'t> {
    Expression(Node<'t>),
    Property {
        of: Node<'t>,
        key: &'t str,
    },
    /// Each item of a list in turn.
    Item(Node<'t>),
    Imported {
        source: Node<'t>,
        name: &'t str,
    },
    Parameter(Slot<'t>),
    Opaque,
}

pub(super) struct Call<'t> {
    pub node: Node<'t>,
    pub is_tried: bool,
}

struct Scope {
    range: Range<usize>,
    parent: usize,
    depth: usize,
}

/// What encloses a node.
#[derive(Clone, Copy, Default)]
struct Around {
    scope: usize,
    function_scope: usize,
    function: usize,
    is_tried: bool,
}

#[derive(Default)]
pub(super) struct Index<'t> {
    text: &'t str,
    scopes: Vec<Scope>,
    bindings: HashMap<(usize, &'t str), Binding<'t>>,
    /// The names that are assigned to, or whose objects are changed, with where that happens.
    changes: Vec<(&'t str, usize)>,
    /// The lists that callbacks of `forEach` run over, by the callback's id.
    iterated: HashMap<usize, Node<'t>>,
    /// Which imports name modules of the plugin, by the offset of their strings.
    pub targets: HashMap<usize, usize>,
    pub exports: HashMap<&'t str, Binding<'t>>,
    /// The strings of `export * from`.
    pub stars: Vec<Node<'t>>,
    /// The value of `module.exports =` or `export =`.
    pub whole_export: Option<Node<'t>>,
    /// The module may export more than is listed here.
    pub is_open: bool,
    pub calls: Vec<Call<'t>>,
    pub returns: HashMap<usize, Vec<Node<'t>>>,
    /// Functions with a parameter that is declared to be the plugin API.
    pub typed_apis: Vec<(Node<'t>, usize)>,
    /// `register…` names that the module tests for, or uses other than by calling them.
    pub probed: HashSet<&'t str>,
}

impl<'t> Index<'t> {
    pub fn of(module: &'t Module) -> Self {
        let root = module.tree.root_node();
        let targets = module
            .imports
            .iter()
            .filter_map(|import| Some((import.span.start - 1, import.module?)));
        let mut index = Self {
            text: &module.file.text,
            scopes: vec![Scope {
                range: 0..usize::MAX,
                parent: 0,
                depth: 0,
            }],
            targets: targets.collect(),
            is_open: root.has_error(),
            ..Self::default()
        };
        let mut around = vec![Around::default()];
        let mut known_export_end = 0;
        walk(root, |node, depth, field| {
            around.truncate(depth + 1);
            let inner = index.visit(node, field, around[depth], &mut known_export_end);
            around.push(inner);
            true
        });
        for (name, offset) in std::mem::take(&mut index.changes) {
            let scope = index.declaring_scope(name, offset);
            if let Some(binding) = scope.and_then(|scope| index.bindings.get_mut(&(scope, name)))
                && !matches!(binding, Binding::Parameter(_))
            {
                *binding = Binding::Opaque;
            }
        }
        index
    }

    /// What `name` stands for at `offset`; nothing for a global.
    pub fn lookup(&self, name: &'t str, offset: usize) -> Option<Binding<'t>> {
        self.bindings
            .get(&(self.declaring_scope(name, offset)?, name))
            .copied()
    }

    fn declaring_scope(&self, name: &'t str, offset: usize) -> Option<usize> {
        let mut scope = self
            .scopes
            .partition_point(|scope| scope.range.start <= offset)
            - 1;
        loop {
            if self.scopes[scope].range.contains(&offset)
                && self.bindings.contains_key(&(scope, name))
            {
                return Some(scope);
            }
            scope = (scope > 0).then(|| self.scopes[scope].parent)?;
        }
    }

    fn visit(
        &mut self,
        node: Node<'t>,
        field: Option<&str>,
        around: Around,
        known_export_end: &mut usize,
    ) -> Around {
        let child = |name| node.child_by_field_name(name);
        let mut inner = around;
        match node.kind() {
            "statement_block" | "for_statement" | "switch_body" => {
                inner.scope = self.open(node, around.scope)
            }
            "for_in_statement" | "catch_clause" => {
                inner.scope = self.open(node, around.scope);
                let binding = child("right")
                    .filter(|_| has_token(node, "of"))
                    .map_or(Binding::Opaque, Binding::Item);
                if let Some(pattern) = child("left").or(child("parameter")) {
                    self.bind(inner.scope, pattern, binding);
                }
            }
            "try_statement" => inner.is_tried = true,
            "lexical_declaration" | "variable_declaration" => {
                let scope = if node.kind() == "lexical_declaration" {
                    around.scope
                } else {
                    around.function_scope
                };
                for declarator in children(node) {
                    let value = declarator.child_by_field_name("value");
                    if let Some(pattern) = declarator.child_by_field_name("name") {
                        self.bind(
                            scope,
                            pattern,
                            value.map_or(Binding::Opaque, Binding::Expression),
                        );
                    }
                }
            }
            "class_declaration" | "enum_declaration" => {
                child("name")
                    .into_iter()
                    .for_each(|name| self.bind(around.scope, name, Binding::Opaque));
            }
            "import_statement" => {
                for (name, source) in imported(node, self.text)
                    .iter()
                    .zip(child("source").into_iter().cycle())
                {
                    self.bindings.insert(
                        (0, name.local),
                        Binding::Imported {
                            source,
                            name: name.exported,
                        },
                    );
                }
            }
            "export_statement" if around.scope == 0 => self.export(node),
            "return_statement" => self
                .returns
                .entry(around.function)
                .or_default()
                .extend(children(node)),
            "call_expression" => self.call(node, around, known_export_end),
            "assignment_expression" | "augmented_assignment_expression" => {
                if let Some((target, value)) = child("left").zip(child("right")) {
                    self.assign(target, value, around, known_export_end);
                }
            }
            "member_expression" if field != Some("function") => {
                let name = child("property").map(|name| text_of(name, self.text));
                self.probed
                    .extend(name.filter(|name| name.starts_with("register")));
            }
            "string_fragment" if text_of(node, self.text).starts_with("register") => {
                self.probed.insert(text_of(node, self.text));
            }
            "identifier" if node.start_byte() >= *known_export_end => {
                self.is_open |= matches!(text_of(node, self.text), "module" | "exports");
            }
            _ if is_function(node) => {
                let scope = self.open(node, around.scope);
                inner = Around {
                    scope,
                    function_scope: scope,
                    function: node.id(),
                    ..around
                };
                self.function(node, around.scope, scope);
            }
            _ => {}
        }
        inner
    }

    fn open(&mut self, node: Node, parent: usize) -> usize {
        let depth = self.scopes[parent].depth + 1;
        if depth > MAX_SCOPE_DEPTH {
            return parent;
        }
        self.scopes.push(Scope {
            range: node.byte_range(),
            parent,
            depth,
        });
        self.scopes.len() - 1
    }

    fn declare(&mut self, scope: usize, name: Node<'t>, binding: Binding<'t>) {
        let known = self.bindings.entry((scope, text_of(name, self.text)));
        known
            .and_modify(|twice| *twice = Binding::Opaque)
            .or_insert(binding);
    }

    /// Binds a name, or the names of a pattern: of those, only plain properties get a value.
    fn bind(&mut self, scope: usize, pattern: Node<'t>, binding: Binding<'t>) {
        if pattern.kind() != "object_pattern" {
            return match pattern.kind() {
                "identifier" | "type_identifier" => self.declare(scope, pattern, binding),
                _ => self.hide(scope, pattern),
            };
        }
        for part in children(pattern) {
            let name = part.child_by_field_name("value").unwrap_or(part);
            let key = name_of(part.child_by_field_name("key").unwrap_or(part), self.text);
            let is_plain = matches!(
                name.kind(),
                "identifier" | "shorthand_property_identifier_pattern"
            );
            match binding {
                Binding::Expression(of) if is_plain => {
                    self.declare(scope, name, Binding::Property { of, key })
                }
                Binding::Parameter(slot) if is_plain => {
                    self.declare(
                        scope,
                        name,
                        Binding::Parameter(Slot {
                            key: Some(key),
                            ..slot
                        }),
                    );
                }
                _ => self.hide(scope, part),
            }
        }
    }

    fn hide(&mut self, scope: usize, pattern: Node<'t>) {
        walk(pattern, |node, _, field| {
            let is_name = matches!(
                node.kind(),
                "identifier" | "shorthand_property_identifier_pattern"
            );
            if is_name && field != Some("right") {
                self.declare(scope, node, Binding::Opaque);
            }
            !matches!(field, Some("right" | "key"))
        });
    }

    fn function(&mut self, node: Node<'t>, outer: usize, scope: usize) {
        if let Some(name) = node
            .child_by_field_name("name")
            .filter(|_| node.kind().ends_with("_declaration"))
        {
            self.declare(outer, name, Binding::Expression(node));
        }
        let listed = node
            .child_by_field_name("parameters")
            .map(children)
            .unwrap_or_default();
        let parameters = listed
            .into_iter()
            .chain(node.child_by_field_name("parameter"));
        for (position, parameter) in parameters.enumerate() {
            let binding = match self.iterated.get(&node.id()) {
                Some(&list) if position == 0 => Binding::Item(list),
                _ => Binding::Parameter(Slot {
                    function: node.id(),
                    position,
                    key: None,
                }),
            };
            self.bind(
                scope,
                parameter
                    .child_by_field_name("pattern")
                    .unwrap_or(parameter),
                binding,
            );
            let declared = parameter
                .child_by_field_name("type")
                .map(|name| text_of(name, self.text));
            if declared.is_some_and(|name| name.ends_with("OpenClawPluginApi")) {
                self.typed_apis.push((node, position));
            }
        }
    }

    fn call(&mut self, node: Node<'t>, around: Around, known_export_end: &mut usize) {
        self.calls.push(Call {
            node,
            is_tried: around.is_tried,
        });
        let Some(callee) = node.child_by_field_name("function") else {
            return;
        };
        let part = |name| callee.child_by_field_name(name);
        let Some((receiver, method)) = part("object").zip(part("property")) else {
            return;
        };
        let arguments = || {
            node.child_by_field_name("arguments")
                .map(children)
                .unwrap_or_default()
        };
        match text_of(method, self.text) {
            "forEach" => self.iterated.extend(
                arguments()
                    .first()
                    .map(|callback| (callback.id(), receiver)),
            ),
            "assign" | "defineProperty" | "defineProperties" | "setPrototypeOf" => {
                match arguments()[..] {
                    [_, mark, ..] if name_of(mark, self.text) == "__esModule" => {
                        *known_export_end = mark.end_byte()
                    }
                    [target, ..] => self.change(target),
                    [] => {}
                }
            }
            _ => {}
        }
    }

    fn change(&mut self, target: Node<'t>) {
        let target = unwrapped(target);
        if target.kind() == "identifier" {
            self.changes
                .push((text_of(target, self.text), target.start_byte()));
        }
    }

    fn assign(
        &mut self,
        target: Node<'t>,
        value: Node<'t>,
        around: Around,
        known_export_end: &mut usize,
    ) {
        let written = text_of(target, self.text);
        let name = written
            .strip_prefix("module.")
            .unwrap_or(written)
            .strip_prefix("exports.");
        if around.scope == 0 && written == "module.exports" && self.whole_export.is_none() {
            self.whole_export = Some(value);
        } else if let Some(name) = name.filter(|name| around.scope == 0 && !name.contains('.')) {
            self.exports.insert(name, Binding::Expression(value));
        } else {
            return self.change(target.child_by_field_name("object").unwrap_or(target));
        }
        *known_export_end = target.end_byte();
    }

    fn export(&mut self, node: Node<'t>) {
        let child = |name| node.child_by_field_name(name);
        let parts = children(node);
        if has_token(node, "default") {
            let value = child("value").or(child("declaration"));
            self.exports.insert(
                "default",
                value.map_or(Binding::Opaque, Binding::Expression),
            );
        } else if has_token(node, "=") {
            self.whole_export = parts.first().copied();
        } else if let Some(declaration) = child("declaration") {
            let declared = match declaration.kind() {
                "lexical_declaration" | "variable_declaration" => children(declaration),
                _ => vec![declaration],
            };
            for name in declared
                .iter()
                .filter_map(|item| item.child_by_field_name("name"))
            {
                self.is_open |= name.kind().ends_with("_pattern");
                self.exports
                    .insert(text_of(name, self.text), Binding::Expression(name));
            }
        } else if let Some(clause) = parts.iter().find(|part| part.kind() == "export_clause") {
            for item in children(*clause) {
                let Some(local) = item.child_by_field_name("name") else {
                    continue;
                };
                let name = name_of(local, self.text);
                let binding = child("source").map_or(Binding::Expression(local), |source| {
                    Binding::Imported { source, name }
                });
                let alias = item
                    .child_by_field_name("alias")
                    .map(|alias| name_of(alias, self.text));
                self.exports.insert(alias.unwrap_or(name), binding);
            }
        } else if parts.iter().any(|part| part.kind() == "namespace_export") {
            self.is_open = true;
        } else {
            self.stars.extend(child("source"));
        }
    }
}
