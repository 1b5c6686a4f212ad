//! An archive as the thing to scan.

use std::fs;
use std::path::Path;

use super::archive::{self, Budget, Collector, Format, Layout, Unpacked};
use super::{Flaw, Target, Tree};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::text::byte_size;

/// A file or folder on disk. A file that is named like an archive is unpacked.
pub fn open_path(path: &Path, limits: &Limits) -> Result<Target> {
    let target = Target::local(path)?;
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    if archive::stem(&name).is_none() || !target.path.is_file() {
        return Ok(target);
    }
    let fail = |cause: std::io::Error| Error::at(&target.label, cause);
    let size = fs::metadata(&target.path).map_err(fail)?.len();
    // Tar adds up to a kibibyte to each entry.
    let headers = (limits.archive_entries as u64).saturating_mul(1024);
    if size > limits.unpacked_bytes.saturating_add(headers) {
        let (size, limit) = (byte_size(size), byte_size(limits.unpacked_bytes));
        let cause = format!("the archive is {size}, over the limit of {limit} (--max-unpacked)");
        return Err(Error::at(&target.label, cause));
    }
    let (bytes, _) = Tree::Disk.read(&target.path, size).map_err(fail)?;
    let unpacked = unpack(&bytes, &name, "", limits);
    let unpacked = unpacked.map_err(|cause| Error::at(&target.label, cause))?;
    Ok(unwrapped(&target.label, &name, unpacked))
}

/// With a `folder`, only that one is unpacked, from below the archive's wrapping folder.
pub(super) fn unpack(bytes: &[u8], name: &str, folder: &str, limits: &Limits) -> Result<Unpacked> {
    unpack_as(Layout::Unwrapped, bytes, name, folder, limits)
}

pub(super) fn unpack_as(
    layout: Layout,
    bytes: &[u8],
    name: &str,
    folder: &str,
    limits: &Limits,
) -> Result<Unpacked> {
    let format = Format::sniff(bytes).ok_or_else(|| match bytes.is_empty() {
        true => Error::new("the archive is empty"),
        false => Error::new("not a zip, tar or gzip archive"),
    })?;
    let mut budget = Budget::new(limits);
    let collector = Collector::new(&mut budget).only(folder);
    let unpacked = collector.unpack(format, bytes, name, layout);
    let damage = unpacked.flaws.whole.iter().find_map(Flaw::failure);
    match damage {
        Some(cause) if unpacked.nodes.is_empty() => Err(Error::new(cause)),
        _ => Ok(unpacked),
    }
}

/// The package is named after its wrapping folder, or else after the archive's `file_name`.
pub(super) fn unwrapped(label: &str, file_name: &str, mut unpacked: Unpacked) -> Target {
    let wrapper = unpacked.wrapper.take();
    let stem = archive::stem(file_name).unwrap_or(file_name);
    Target::in_memory(
        label,
        wrapper.as_deref().unwrap_or(stem),
        unpacked.into_tree(),
    )
}

impl Flaw {
    /// The cause, if the flaw means that an archive cannot be read as it was meant.
    fn failure(&self) -> Option<String> {
        match self {
            Self::Damaged(cause) => Some(format!("the archive {cause}")),
            Self::Locked { .. } => Some("the archive is locked with a password".to_owned()),
            _ => None,
        }
    }
}

impl Target {
    /// Set for an archive of which only a part could be read. That part can still be scanned.
    pub fn damage(&self) -> Option<Error> {
        let cause = self.tree.flaws()?.whole.iter().find_map(Flaw::failure)?;
        Some(Error::at(&self.label, cause))
    }
}
