//! The one file of a plan or a config, as the host's JSON readers take it.

use std::collections::HashSet;
use std::rc::Rc;

use crate::package::{Encoding, Kind, Package, SourceFile};
use crate::parse::json::{self, Dialect};
use crate::parse::{Member, Node, SyntaxError};

pub const MAX_PLAN_BYTES: u64 = 16 * 1024 * 1024;

#[derive(Default)]
pub struct Document {
    pub file: Option<Rc<SourceFile>>,
    /// What the author meant, even in a file that the host cannot read.
    pub root: Option<Node>,
    pub faults: Vec<FileFault>,
}

#[derive(Debug)]
pub enum FileFault {
    Missing,
    TooLarge,
    /// The host cannot parse the file in this encoding.
    Encoding,
    /// The host parses it, with U+FFFD for each character outside ASCII.
    Garbled,
    Syntax(SyntaxError),
}

impl Document {
    pub(super) fn read(package: &Package, dialect: Dialect) -> Self {
        let Some(mut file) = package.single_file() else {
            return Self::failed(None, FileFault::Missing);
        };
        if package.kind() == Kind::Plan && file.size > MAX_PLAN_BYTES {
            return Self::failed(Some(file), FileFault::TooLarge);
        }
        // The verdict needs all that the host reads, which may be more than the content rules do.
        if file.size > file.bytes().len() as u64
            && let Some(path) = package.resolve(&file.path)
            && let Ok((bytes, size)) = package.root.tree.read(&path, MAX_PLAN_BYTES)
        {
            file = Rc::new(SourceFile::new(file.path.clone(), bytes, size));
        }
        let mut faults = Vec::from_iter(match file.encoding {
            Encoding::Utf8 => None,
            Encoding::Utf8Bom if dialect == Dialect::Json5 => None,
            Encoding::DamagedUtf8 | Encoding::Legacy(_)
                if !file.bytes().starts_with(b"\xEF\xBB\xBF") =>
            {
                Some(FileFault::Garbled)
            }
            Encoding::DamagedUtf8 if dialect == Dialect::Json5 => Some(FileFault::Garbled),
            _ => Some(FileFault::Encoding),
        });
        let root = json::parse(&file.text, dialect).or_else(|error| {
            faults.push(FileFault::Syntax(error));
            json::parse(&file.text, Dialect::Json5)
        });
        Self {
            root: root.ok(),
            file: Some(file),
            faults,
        }
    }

    fn failed(file: Option<Rc<SourceFile>>, fault: FileFault) -> Self {
        Self {
            file,
            root: None,
            faults: vec![fault],
        }
    }

    pub(super) fn parses(&self) -> bool {
        self.faults
            .iter()
            .all(|fault| matches!(fault, FileFault::Garbled))
    }

    pub fn path(&self) -> &str {
        self.file.as_ref().map_or(".", |file| &file.path)
    }

    pub fn text(&self) -> &str {
        self.file.as_ref().map_or("", |file| &file.text)
    }
}

/// The members that JavaScript keeps: the last of each name. Nothing for another kind of value.
pub fn members(node: &Node) -> Vec<&Member> {
    let mut seen = HashSet::new();
    let all = node.as_object().unwrap_or_default().iter();
    let mut kept: Vec<_> = all
        .rev()
        .filter(|member| seen.insert(&member.key))
        .collect();
    kept.reverse();
    kept
}
