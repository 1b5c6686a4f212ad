//! The small language that every language is lowered to. It keeps only what moves data.

use std::cell::RefCell;
use std::hash::BuildHasher;
use std::rc::Rc;

use crate::span::Span;

pub type Name = Rc<str>;

const SHARED_NAMES: usize = 1024;
const MAX_SHARED_BYTES: usize = 32;

/// A recent copy of a short text if there is one, since code repeats its names so often.
fn shared(text: &str) -> Name {
    thread_local! {
        static RECENT: RefCell<[Option<Name>; SHARED_NAMES]> = const { RefCell::new([const { None }; SHARED_NAMES]) };
    }
    if text.len() > MAX_SHARED_BYTES {
        return text.into();
    }
    let slot = foldhash::fast::FixedState::default().hash_one(text) as usize % SHARED_NAMES;
    RECENT.with_borrow_mut(|recent| match &mut recent[slot] {
        Some(name) if **name == *text => Rc::clone(name),
        other => Rc::clone(other.insert(text.into())),
    })
}

#[derive(Debug)]
pub struct Expr {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Debug, Default)]
pub enum Kind {
    #[default]
    Unknown,
    Text(Rc<str>),
    /// A string that spells plain letters with escapes.
    Escaped(Rc<str>),
    Number(i64),
    Bool(bool),
    Name(Name),
    /// A shell variable, which falls back to the environment.
    Variable {
        name: Name,
        default: Option<Box<Expr>>,
    },
    Member(Box<Expr>, Box<Expr>),
    /// `[start:end]`; a step of -1 reverses.
    Slice {
        of: Box<Expr>,
        start: Option<i64>,
        reversed: bool,
    },
    Call(Box<Expr>, Vec<Argument>),
    Concat(Vec<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    /// One of these; each but the last has a fallback.
    Either(Vec<Expr>),
    /// Evaluated for their effects; the result carries none of their data.
    Effects(Vec<Expr>),
    /// In order; the result is the last one's.
    Block(Vec<Expr>),
    /// Runs its commands and gives all that they print.
    Output(Vec<Expr>),
    List(Vec<Expr>),
    /// In a list, stands for its own items.
    Spread(Box<Expr>),
    /// An entry without a key is spread.
    Object(Vec<(Option<Expr>, Expr)>),
    Function(Rc<Function>),
    Class(Vec<Expr>),
    /// The target is a name, a member, or a list or object of targets.
    Assign {
        target: Box<Expr>,
        value: Box<Expr>,
        declares: bool,
    },
    Import(Box<Expr>),
    /// Brings every name of a module into scope.
    ImportAll(Box<Expr>),
    Return(Box<Expr>),
    /// Code that may not run. `on_equality` when the condition compares with a constant.
    Maybe {
        body: Vec<Expr>,
        on_equality: bool,
    },
    Loop {
        target: Box<Expr>,
        over: Box<Expr>,
        body: Box<Expr>,
    },
    Command(Box<Command>),
    /// Each stage reads what the one before it gives.
    Pipeline(Vec<Expr>),
    Background(Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Subtract,
    Xor,
    /// `/`, which joins paths in Python.
    Divide,
    /// `%`, which fills in a format.
    Percent,
    Other,
}

#[derive(Debug)]
pub struct Argument {
    pub name: Option<Name>,
    pub value: Expr,
}

#[derive(Debug)]
pub struct Function {
    pub parameters: Vec<Parameter>,
    pub body: Expr,
}

#[derive(Debug)]
pub struct Parameter {
    pub target: Expr,
    pub default: Option<Expr>,
    /// Takes all the remaining arguments.
    pub is_rest: bool,
}

#[derive(Debug, Default)]
pub struct Command {
    /// `NAME=value` before the program.
    pub prefix: Vec<Expr>,
    pub words: Vec<Expr>,
    /// A group or loop that stands where the words would.
    pub body: Option<Expr>,
    pub redirects: Vec<(Redirect, Expr)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Redirect {
    ReadFile,
    /// A here-document or here-string.
    ReadText,
    WriteFile,
    /// Only standard error goes to the file.
    WriteErrors,
}

impl Kind {
    /// Parts that can have no effect are left out.
    pub fn effects(parts: impl IntoIterator<Item = Expr>) -> Self {
        let may_act = |part: &Expr| {
            !matches!(
                part.kind,
                Self::Unknown | Self::Text(_) | Self::Number(_) | Self::Bool(_) | Self::Name(_)
            )
        };
        let parts: Vec<_> = parts.into_iter().filter(may_act).collect();
        if parts.is_empty() {
            Self::Unknown
        } else {
            Self::Effects(parts)
        }
    }

    pub fn at(self, span: Span) -> Expr {
        Expr { kind: self, span }
    }
}

impl Expr {
    pub fn unknown(span: Span) -> Self {
        Kind::Unknown.at(span)
    }

    pub fn text(text: &str, span: Span) -> Self {
        Kind::Text(shared(text)).at(span)
    }

    pub fn name(name: &str, span: Span) -> Self {
        Kind::Name(shared(name)).at(span)
    }

    /// The parts as one text; a lone part stands for itself.
    pub fn concat(mut parts: Vec<Self>, span: Span) -> Self {
        match parts.len() {
            0 => Self::text("", span),
            1 => parts.remove(0).kind.at(span),
            _ => Kind::Concat(parts).at(span),
        }
    }

    pub fn member(self, key: &str, span: Span) -> Self {
        Kind::Member(Box::new(self), Box::new(Self::text(key, span))).at(span)
    }

    pub fn call(self, arguments: Vec<Self>, span: Span) -> Self {
        let arguments = arguments
            .into_iter()
            .map(|value| Argument { name: None, value });
        Kind::Call(Box::new(self), arguments.collect()).at(span)
    }

    pub fn assign(self, value: Self, declares: bool, span: Span) -> Self {
        Kind::Assign {
            target: Box::new(self),
            value: Box::new(value),
            declares,
        }
        .at(span)
    }

    pub fn import(module: &str, span: Span) -> Self {
        Kind::Import(Box::new(Self::text(module, span))).at(span)
    }

    pub fn looping(self, over: Self, body: Self, span: Span) -> Self {
        Kind::Loop {
            target: Box::new(self),
            over: Box::new(over),
            body: Box::new(body),
        }
        .at(span)
    }

    pub fn returned(self) -> Self {
        let span = self.span;
        Kind::Return(Box::new(self)).at(span)
    }

    pub fn binary(operator: &str, left: Self, right: Self, span: Span) -> Self {
        let operator = match operator {
            "+" | "." => {
                // Flat, so that a long chain costs no depth.
                let mut parts = match left.kind {
                    Kind::Concat(parts) => parts,
                    kind => vec![kind.at(left.span)],
                };
                parts.push(right);
                return Kind::Concat(parts).at(span);
            }
            "||" | "??" | "or" => return Kind::Either(vec![left, right]).at(span),
            "&&" | "and" => return Kind::Block(vec![left, right]).at(span),
            "==" | "===" | "!=" | "!==" | "<" | ">" | "<=" | ">=" | "in" | "instanceof" => {
                return Kind::effects([left, right]).at(span);
            }
            "-" => Operator::Subtract,
            "^" => Operator::Xor,
            "/" => Operator::Divide,
            "%" => Operator::Percent,
            _ => Operator::Other,
        };
        Kind::Binary(operator, Box::new(left), Box::new(right)).at(span)
    }

    pub fn function(parameters: Vec<Parameter>, body: Self, span: Span) -> Self {
        Kind::Function(Rc::new(Function { parameters, body })).at(span)
    }
}

impl Parameter {
    pub fn plain(target: Expr) -> Self {
        Self {
            target,
            default: None,
            is_rest: false,
        }
    }
}
