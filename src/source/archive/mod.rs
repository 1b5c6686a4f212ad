//! Unpacks zip, tar and gzip in memory, so that no entry can ever reach the disk.

mod layout;
mod links;
mod tar;
mod zip;

use std::io::{self, Read};

pub(super) use layout::tidy;
pub use layout::{Layout, Unpacked};
pub use tar::pack;

use super::{Flaw, Flaws, MemoryNode};
use crate::limits::Limits;
use crate::text::byte_size;

const SUFFIXES: [&str; 5] = [".zip", ".skill", ".tar", ".tar.gz", ".tgz"];
/// Systems take no longer path, and every folder above an entry costs a copy of it.
const MAX_NAME_BYTES: usize = 1024;
/// Bytes that may be passed over for each one that may be kept: headers, and entries left out.
const WORK_FACTOR: u64 = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Zip,
    Tar,
    Gzip,
}

impl Format {
    /// By content, since a name can lie. A zip is read from its end, so anything may precede it.
    pub fn sniff(bytes: &[u8]) -> Option<Self> {
        if bytes.starts_with(b"\x1F\x8B") {
            Some(Self::Gzip)
        } else if tar::starts_with_header(bytes) {
            Some(Self::Tar)
        } else {
            zip::is_zip(bytes).then_some(Self::Zip)
        }
    }
}

/// The name without its archive suffix, if it has one.
pub fn stem(name: &str) -> Option<&str> {
    SUFFIXES.iter().find_map(|suffix| {
        let (stem, end) = name.split_at_checked(name.len().checked_sub(suffix.len())?)?;
        end.eq_ignore_ascii_case(suffix).then_some(stem)
    })
}

/// What is left of the limits. The archives inside one package share one budget.
#[derive(Debug)]
pub struct Budget {
    limits: Limits,
    bytes: u64,
    entries: usize,
    work: u64,
}

impl Budget {
    pub fn new(limits: &Limits) -> Self {
        Self {
            limits: limits.clone(),
            bytes: limits.unpacked_bytes,
            entries: limits.archive_entries,
            work: limits.unpacked_bytes.saturating_mul(WORK_FACTOR),
        }
    }

    /// Why an archive of this size cannot be opened, if it cannot.
    pub fn refusal(&self, size: u64) -> Option<Flaw> {
        (size > self.bytes).then(|| self.over_limit())
    }

    fn over_limit(&self) -> Flaw {
        let limit = byte_size(self.limits.unpacked_bytes);
        Flaw::OverLimit(format!("unpacks to more than the limit of {limit}"))
    }
}

/// An entry as the archive states it.
struct Member {
    name: String,
    node: MemoryNode,
}

/// Gathers the entries of one archive or repository within a budget.
pub struct Collector<'a> {
    budget: &'a mut Budget,
    /// When set, entries outside this folder are left out, and cost nothing.
    only: Option<&'a str>,
    members: Vec<Member>,
    flaws: Flaws,
}

impl<'a> Collector<'a> {
    pub fn new(budget: &'a mut Budget) -> Self {
        Self {
            budget,
            only: None,
            members: Vec::new(),
            flaws: Flaws::default(),
        }
    }

    /// Keeps only what is in `folder`, which lies below the archive's one wrapping folder.
    pub fn only(mut self, folder: &'a str) -> Self {
        self.only = Some(folder).filter(|folder| !folder.is_empty());
        self
    }

    /// `name` is the archive's own file name, which gives a lone gzip stream its name.
    pub fn unpack(mut self, format: Format, bytes: &[u8], name: &str, layout: Layout) -> Unpacked {
        // The host goes by the name. The content alone proves nothing: a tar can end with a zip.
        let is_named_zip = stem(name).is_some_and(|stem| {
            let suffix = name[stem.len()..].to_ascii_lowercase();
            suffix == ".zip" || suffix == ".skill"
        });
        if format != Format::Zip && is_named_zip && zip::is_zip(bytes) {
            self.damaged("is both a zip and another kind of archive".to_owned());
        }
        match format {
            Format::Zip => zip::read(bytes, &mut self),
            Format::Tar => tar::read(bytes, &mut self),
            Format::Gzip => tar::read_gzip(bytes, name, &mut self),
        }
        self.finish(layout)
    }

    pub(super) fn finish(self, layout: Layout) -> Unpacked {
        let max_folders = self.budget.limits.archive_entries;
        layout::arrange(self.members, self.flaws, layout, max_folders)
    }

    fn wants(&self, name: &str) -> bool {
        let below = name.split_once('/').map_or("", |(_, below)| below);
        self.only.is_none_or(|folder| {
            layout::escapes(name) || std::path::Path::new(below).starts_with(folder)
        })
    }

    /// Counts one entry; false once there are too many.
    pub(super) fn admit(&mut self) -> bool {
        let has_room = self.budget.entries > 0;
        if has_room {
            self.budget.entries -= 1;
        } else {
            self.too_many_entries();
        }
        has_room
    }

    pub(super) fn add(&mut self, name: String, node: MemoryNode) {
        if name.len() > MAX_NAME_BYTES {
            let cause = format!("has an entry whose name is over {MAX_NAME_BYTES} bytes long");
            return self.flaws.note(Flaw::OverLimit(cause));
        }
        self.members.push(Member { name, node });
    }

    /// Sets `size` bytes aside for an entry, if they fit.
    pub(super) fn reserve(&mut self, size: u64) -> bool {
        let fits = size <= self.budget.bytes;
        if fits {
            self.budget.bytes -= size;
        } else {
            self.too_large();
        }
        fits
    }

    /// An entry's content, or nothing if it does not fit. Its stated size is not believed.
    fn content(&mut self, reader: impl Read, size: u64) -> io::Result<Option<Vec<u8>>> {
        if !self.reserve(size) {
            return Ok(None);
        }
        let mut bytes = Vec::with_capacity(size as usize);
        let mut reader = reader.take(size);
        reader.read_to_end(&mut bytes)?;
        if (bytes.len() as u64) < size {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        // Reading to the very end is also what makes a zip check its checksum.
        match reader.into_inner().read(&mut [0])? {
            0 => Ok(Some(bytes)),
            _ => Err(io::Error::other("it is larger than its header says")),
        }
    }

    fn too_large(&mut self) {
        self.flaws.note(self.budget.over_limit());
    }

    pub(super) fn too_many_entries(&mut self) {
        let limit = self.budget.limits.archive_entries;
        let cause = format!("has more than the limit of {limit} entries");
        self.flaws.note(Flaw::OverLimit(cause));
    }

    fn damaged(&mut self, cause: String) {
        self.flaws.note(Flaw::Damaged(cause));
    }

    fn unreadable(&mut self, cause: &io::Error) {
        self.damaged(match cause.kind() {
            io::ErrorKind::UnexpectedEof => "is truncated".to_owned(),
            _ => format!("is truncated or corrupt ({cause})"),
        });
    }
}

/// A symlink's node. No system takes a longer target, so the rest cannot matter.
pub(super) fn link_to(target: &[u8]) -> MemoryNode {
    let target = &target[..target.len().min(4 * MAX_NAME_BYTES)];
    MemoryNode::Link(String::from_utf8_lossy(target).into_owned().into())
}
