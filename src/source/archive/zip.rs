//! Reads a zip by its central directory, keeping entries that share a name.

use std::io::{self, Cursor};
use std::ops::Range;

use memchr::memmem;
use zip::read::{Config, ZipFileEntry};
use zip::unstable::read::ZipIterable;
use zip::{CompressionMethod, ZipReadOptions};

use super::{Collector, Flaw, MemoryNode, layout, link_to};

const LOCAL_MARK: &[u8] = b"PK\x03\x04";
const LOCAL_HEADER_BYTES: usize = 30;
const CENTRAL_HEADER_BYTES: usize = 46;
const END_MARK: &[u8] = b"PK\x05\x06";
const END_RECORD_BYTES: usize = 22;
/// An archive that is over the limit can never pass, so only this share of it is worth reading.
const SHARE_WHEN_OVER: u64 = 10;

pub(super) fn is_zip(bytes: &[u8]) -> bool {
    let tail = &bytes[bytes.len().saturating_sub(END_RECORD_BYTES + 0xFFFF)..];
    bytes.starts_with(LOCAL_MARK) || memmem::find(tail, END_MARK).is_some() && open(bytes).is_some()
}

fn open(bytes: &[u8]) -> Option<ZipIterable<Cursor<&[u8]>>> {
    ZipIterable::try_new(Cursor::new(bytes), Config::default()).ok()
}

struct Entry {
    name: String,
    record: ZipFileEntry<'static>,
    is_kept: bool,
}

pub(super) fn read(bytes: &[u8], out: &mut Collector) {
    let mut entries = match list(bytes, out) {
        Ok(entries) => entries,
        Err(cause) => return out.unreadable(&cause),
    };
    keep_smallest(&mut entries, out);
    for Entry { name, record, .. } in entries.into_iter().filter(|entry| entry.is_kept) {
        match node(bytes, &name, record, out) {
            Ok(Some(node)) => out.add(name, node),
            Ok(None) => {}
            Err(cause) => out.damaged(format!("has a corrupt entry, `{name}` ({cause})")),
        }
    }
}

fn list(bytes: &[u8], out: &mut Collector) -> io::Result<Vec<Entry>> {
    let mut zip = open(bytes).ok_or_else(|| io::Error::other("it has no list of its entries"))?;
    let (mut entries, mut extents) = (Vec::new(), Vec::new());
    for record in zip.files()? {
        let record = record?;
        let name = match record.name() {
            Ok(name) => name.into_owned(),
            Err(_) => String::from_utf8_lossy(record.name_raw()).into_owned(),
        };
        if let Some((local_name, extent)) = local_header(bytes, &record) {
            extents.push(extent);
            // A Unicode field may replace the listed name, but honestly only outside ASCII.
            let is_renamed =
                local_name.is_ascii() && name.is_ascii() && local_name != name.as_bytes();
            if is_renamed || listed_name(bytes, &record) != Some(local_name) {
                out.damaged(format!("gives the entry `{name}` two different names"));
            }
        }
        if !out.wants(&name) {
            continue;
        }
        if !out.admit() {
            return Ok(entries);
        }
        entries.push(Entry {
            name,
            record,
            is_kept: true,
        });
    }
    if has_unlisted_entry(bytes, extents) {
        out.damaged("holds an entry that its own list leaves out".to_owned());
    }
    Ok(entries)
}

/// The name that stands before an entry's data, and the bytes that both take up.
fn local_header<'b>(bytes: &'b [u8], record: &ZipFileEntry) -> Option<(&'b [u8], Range<usize>)> {
    let start = usize::try_from(record.header_start()).ok()?;
    let (header, rest) = bytes.get(start..)?.split_at_checked(LOCAL_HEADER_BYTES)?;
    let length = |at: usize| usize::from(u16::from_le_bytes([header[at], header[at + 1]]));
    let data = start + LOCAL_HEADER_BYTES + length(26) + length(28);
    let end = data.checked_add(usize::try_from(record.compressed_size()).ok()?)?;
    Some((rest.get(..length(26))?, start..end))
}

/// The name in the central directory, as it is written there.
fn listed_name<'b>(bytes: &'b [u8], record: &ZipFileEntry) -> Option<&'b [u8]> {
    let start = usize::try_from(record.central_header_start()).ok()?;
    let (header, rest) = bytes.get(start..)?.split_at_checked(CENTRAL_HEADER_BYTES)?;
    rest.get(..usize::from(u16::from_le_bytes([header[28], header[29]])))
}

/// An unpacker that streams from the start also extracts what the directory does not name.
fn has_unlisted_entry(bytes: &[u8], mut extents: Vec<Range<usize>>) -> bool {
    if !bytes.starts_with(LOCAL_MARK) {
        return false;
    }
    extents.sort_by_key(|extent| extent.start);
    extents.push(bytes.len()..bytes.len());
    let mut covered = 0;
    extents.into_iter().any(|extent| {
        let gap = bytes.get(covered..extent.start).unwrap_or_default();
        covered = covered.max(extent.end);
        // A data descriptor, of at most 24 bytes, may come first.
        memmem::find(&gap[..gap.len().min(24 + LOCAL_MARK.len())], LOCAL_MARK).is_some()
    })
}

/// When not everything fits, the small entries are read, so that padding hides none of them.
fn keep_smallest(entries: &mut [Entry], out: &mut Collector) {
    let sizes = entries.iter().map(|entry| entry.record.size());
    if sizes.fold(0, u64::saturating_add) <= out.budget.bytes {
        return;
    }
    out.too_large();
    let mut by_size: Vec<_> = entries.iter_mut().collect();
    by_size.sort_by_key(|entry| entry.record.size());
    let mut total: u64 = 0;
    for entry in by_size {
        total = total.saturating_add(entry.record.size());
        entry.is_kept = total <= out.budget.bytes / SHARE_WHEN_OVER;
    }
}

fn node(
    bytes: &[u8],
    name: &str,
    record: ZipFileEntry,
    out: &mut Collector,
) -> io::Result<Option<MemoryNode>> {
    let (size, is_link) = (record.size(), record.is_symlink());
    if record.is_dir() && size == 0 {
        return Ok(Some(MemoryNode::Folder));
    }
    if record.encrypted() {
        let first = name.to_owned();
        out.flaws.note(Flaw::Locked { count: 1, first });
        return Ok(None);
    }
    let method = record.compression();
    if ![CompressionMethod::Stored, CompressionMethod::Deflated].contains(&method) {
        out.damaged(format!(
            "compresses `{name}` with a method other than deflate"
        ));
        return Ok(None);
    }
    // Entries can share their data, so a small archive can hold any amount of it.
    let Some(work) = out.budget.work.checked_sub(record.compressed_size()) else {
        out.too_large();
        return Ok(None);
    };
    out.budget.work = work;
    let mut cursor = Cursor::new(bytes);
    let reader = record.with_reader(&mut cursor, ZipReadOptions::new())?;
    let content = out.content(reader, size)?;
    Ok(content.map(|content| match is_link && is_path(&content) {
        true => link_to(&content),
        false => MemoryNode::File(content),
    }))
}

/// Many unpackers write a link as a file, so one that could be code is read as code.
fn is_path(content: &[u8]) -> bool {
    let is_code = content.iter().any(|byte| b" \t\n$`(;|&<>".contains(byte));
    !is_code || layout::escapes(&String::from_utf8_lossy(content))
}
