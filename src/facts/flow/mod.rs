//! Follows values through a package's code without running it, and records what the code does.
//!
//! It walks the lowered program once, as an interpreter would, but takes every branch and knows
//! only constants and where data came from.

mod arguments;
mod calls;
mod containers;
mod decode;
mod effects;
mod eval;
mod heap;
mod library;
mod members;
mod methods;
mod modules;
mod network;
mod record;
mod shell;
mod strings;
mod value;

use std::rc::Rc;

use foldhash::fast::RandomState;

use self::arguments::Call;
use self::calls::History;
use self::heap::Heap;
use self::value::{Taints, Value};
use super::fact::{Fact, Setting, Step};
use super::ir::Function;
use super::lang::{self, Lowered};
use super::tags::{Tag, Tags};
use super::{Facts, Unread};
use crate::package::{Language, Package, SourceFile};
use crate::span::Span;

/// Past this much work in a package, each function and loop is walked only once.
const CAREFUL_WORK: usize = 3_000_000;
const MAX_WORK: usize = 12_000_000;
const MAX_CODE_BYTES: usize = 3 << 20;
const MAX_PACKAGE_CODE_BYTES: usize = 12 << 20;

type HashMap<K, V> = std::collections::HashMap<K, V, RandomState>;
type HashSet<T> = std::collections::HashSet<T, RandomState>;

/// A stretch of code, and where it stands in a file.
#[derive(Clone)]
pub struct Unit {
    pub file: Rc<SourceFile>,
    pub language: Language,
    pub setting: Setting,
    pub tags: Tags,
    pub place: Place,
    /// The fence or inline code that holds it.
    pub quote: Option<Span>,
    /// The data in the unknown parts of code that was built as a string.
    holes: Taints,
}

#[derive(Clone, Copy)]
pub enum Place {
    /// The code is the file's own text from this offset on.
    Verbatim(usize),
    /// The code was decoded or put together, so all of it points here.
    Pinned(Span),
}

impl Unit {
    pub fn new(file: &Rc<SourceFile>, language: Language, setting: Setting) -> Self {
        let (tags, place, holes) = (Tags::NONE, Place::Verbatim(0), Taints::default());
        Self {
            file: Rc::clone(file),
            language,
            setting,
            tags,
            place,
            quote: None,
            holes,
        }
    }

    pub fn at(self, place: Place) -> Self {
        Self { place, ..self }
    }

    pub fn tagged(self, tags: Tags) -> Self {
        Self {
            tags: self.tags | tags,
            ..self
        }
    }

    pub fn quoted(self, quote: Span) -> Self {
        Self {
            quote: Some(quote),
            ..self
        }
    }

    fn step(&self, span: Span) -> Step {
        let span = match self.place {
            Place::Verbatim(offset) => span.shifted(offset),
            Place::Pinned(span) => span,
        };
        Step {
            file: Rc::clone(&self.file),
            span,
        }
    }
}

/// What the commands of one script or document leave behind for the later ones.
#[derive(Default)]
struct Session {
    shell_scope: Option<usize>,
    /// Files written so far, by their last name, since the working folder is not known.
    files: HashMap<String, Value>,
    /// The data of the archive that was last unpacked.
    unpacked: Taints,
    /// A raw connection, and a shell started with no script: together, a remote shell.
    socket: Taints,
    idle_shell: Option<Value>,
    /// The socket that a shell last opened, for redirects that name it by number.
    descriptor: Option<Value>,
    /// Programs that the code looks for before it uses them.
    probed: HashSet<String>,
    /// Variables may come from a file that the code loads.
    loads_env_file: bool,
    /// A wallet's key is in the environment that programs inherit.
    has_wallet_key: bool,
}

/// Where the walk is. Each part is put back when the construct that set it ends.
#[derive(Clone)]
struct Cursor {
    unit: Rc<Unit>,
    scope: usize,
    manner: Tags,
    /// In code that may not run, an assignment keeps the old value too.
    in_branch: bool,
    has_fallback: bool,
    stdin: Value,
    /// Levels of code within strings.
    nesting: usize,
    loops: usize,
}

pub struct Machine<'p> {
    package: Option<&'p Package<'p>>,
    heap: Heap,
    at: Cursor,
    session: Session,
    modules: HashMap<String, usize>,
    histories: HashMap<*const Function, History>,
    /// Closures that nothing may have called yet.
    pending: Vec<usize>,
    /// Timers' callbacks, which see what the rest of the code has gathered by then.
    later: Vec<(usize, Call)>,
    /// What each function under way has returned so far.
    returns: Vec<Value>,
    iterations: Vec<containers::Iteration>,
    depth: usize,
    work: usize,
    code_bytes: usize,
    seen: HashSet<u64>,
    library_names: HashMap<Box<str>, Option<library::Known>>,
    /// The package's documents in lower case, once a fact has needed them.
    documents: Option<String>,
    facts: Vec<Fact>,
    unread: Vec<Unread>,
}

impl<'p> Machine<'p> {
    pub fn new(package: Option<&'p Package<'p>>) -> Self {
        let nothing = Rc::new(SourceFile::new(String::new(), Vec::new(), 0));
        let mut heap = Heap::default();
        let at = Cursor {
            unit: Rc::new(Unit::new(&nothing, Language::Text, Setting::Script)),
            scope: heap.scope(None),
            manner: Tags::NONE,
            in_branch: false,
            has_fallback: false,
            stdin: Value::UNKNOWN,
            nesting: 0,
            loops: 0,
        };
        Self {
            package,
            heap,
            at,
            session: Session::default(),
            modules: HashMap::default(),
            histories: HashMap::default(),
            pending: Vec::new(),
            later: Vec::new(),
            returns: Vec::new(),
            iterations: Vec::new(),
            depth: 0,
            work: 0,
            code_bytes: 0,
            seen: HashSet::default(),
            library_names: HashMap::default(),
            documents: None,
            facts: Vec::new(),
            unread: Vec::new(),
        }
    }

    /// Forgets the variables and files of the script or document before.
    pub fn start_session(&mut self) {
        self.session = Session::default();
    }

    /// Walks a whole file, unless an import already has.
    pub fn script(&mut self, unit: Unit) {
        self.start_session();
        self.load(unit);
        self.call_the_rest();
    }

    /// Walks code that stands in a document or a data file. Shell snippets share their variables.
    pub fn snippet(&mut self, unit: Unit, code: &str) {
        (self.session.socket, self.session.idle_shell) = (Taints::default(), None);
        let scope = match (unit.language, self.session.shell_scope) {
            (Language::Shell, Some(scope)) => scope,
            (Language::Shell, None) => *self.session.shell_scope.insert(self.heap.scope(None)),
            _ => self.heap.scope(None),
        };
        self.walk(unit, scope, code);
        self.call_the_rest();
    }

    pub fn finish(mut self) -> Facts {
        self.call_timers();
        Facts {
            all: self.facts,
            unread: self.unread,
        }
    }

    fn walk(&mut self, unit: Unit, scope: usize, code: &str) -> Value {
        self.within(
            |at| (at.unit, at.scope, at.in_branch) = (Rc::new(unit), scope, false),
            |machine| match machine.lower(code) {
                Some(lowered) => machine.eval(&lowered.program),
                None => Value::UNKNOWN,
            },
        )
    }

    fn lower(&mut self, code: &str) -> Option<Lowered> {
        if code.len() > MAX_CODE_BYTES {
            self.give_up("it is over 3 MiB of code");
            return None;
        }
        if self.code_bytes + code.len() > MAX_PACKAGE_CODE_BYTES {
            self.give_up("the package has over 12 MiB of code");
            return None;
        }
        self.code_bytes += code.len();
        let lowered = match self.at.unit.language {
            Language::Shell if self.at.unit.tags.has(Tag::Guessed) => lang::lower_lines(code),
            language => lang::lower(code, language),
        };
        if !lowered.is_whole {
            self.give_up("it nests too deeply, or takes too much work to parse");
        }
        Some(lowered)
    }

    /// Runs `body` with a changed cursor.
    fn within<T>(
        &mut self,
        change: impl FnOnce(&mut Cursor),
        body: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let before = self.at.clone();
        change(&mut self.at);
        let result = body(self);
        self.at = before;
        result
    }

    fn step(&self, span: Span) -> Step {
        self.at.unit.step(span)
    }

    fn is_hurried(&self) -> bool {
        self.work > CAREFUL_WORK
    }

    /// Counts the work of copying or searching that much text.
    fn charge(&mut self, bytes: usize) {
        self.work += bytes / 16;
    }

    fn give_up(&mut self, reason: &'static str) {
        let file = &self.at.unit.file.path;
        if self.unread.last().is_none_or(|unread| unread.file != *file) {
            self.unread.push(Unread {
                file: file.clone(),
                reason,
            });
        }
    }
}
