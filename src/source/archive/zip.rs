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
const ZIP64_END_MARK: &[u8] = b"PK\x06\x06";
const SIGNATURE_MARK: &[u8] = b"PK\x05\x05";
const SIZES_FOLLOW_DATA: usize = 1 << 3;
const ZIP64_FIELD: usize = 1;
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
    let mut after_directory = bytes;
    for record in zip.files()? {
        let record = record?;
        let name = match record.name() {
            Ok(name) => name.into_owned(),
            Err(_) => String::from_utf8_lossy(record.name_raw()).into_owned(),
        };
        let (listed, rest) = listed_name(bytes, &record).unwrap_or_default();
        after_directory = rest;
        if let Some(local) = local_header(bytes, &record) {
            extents.push(local.extent);
            // A Unicode field may replace the listed name, but honestly only outside ASCII.
            let is_renamed =
                local.name.is_ascii() && name.is_ascii() && local.name != name.as_bytes();
            if is_renamed || listed != local.name {
                out.damaged(format!("gives the entry `{name}` two different names"));
            } else if !local.agrees {
                out.damaged(format!("gives the entry `{name}` two different sizes"));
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
    if has_unlisted_entry(bytes, extents) || !is_only_the_end(after_directory) {
        out.damaged("holds an entry that its own list leaves out".to_owned());
    }
    Ok(entries)
}

/// What stands before an entry's data, which some unpackers believe over the directory.
struct LocalHeader<'b> {
    name: &'b [u8],
    /// Whether it gives the method and the size that the directory does.
    agrees: bool,
    /// The bytes that it and the data take up.
    extent: Range<usize>,
}

fn local_header<'b>(bytes: &'b [u8], record: &ZipFileEntry) -> Option<LocalHeader<'b>> {
    let start = usize::try_from(record.header_start()).ok()?;
    let (header, rest) = bytes.get(start..)?.split_at_checked(LOCAL_HEADER_BYTES)?;
    let (name, rest) = rest.split_at_checked(short(header, 26)?)?;
    let extra = rest.get(..short(header, 28)?)?;
    let data = start + LOCAL_HEADER_BYTES + name.len() + extra.len();
    let end = data.checked_add(usize::try_from(record.compressed_size()).ok()?)?;
    let size = match u32::from_le_bytes(*header[18..].first_chunk()?) {
        u32::MAX => zip64_size(extra),
        size => Some(size.into()),
    };
    let is_streamed = short(header, 6)? & SIZES_FOLLOW_DATA != 0;
    let (listed, _) = central_header(bytes, record)?;
    Some(LocalHeader {
        name,
        agrees: short(header, 8) == short(listed, 10)
            && (is_streamed || size == Some(record.compressed_size())),
        extent: start..end,
    })
}

/// The compressed size among a local header's extra fields.
fn zip64_size(mut extra: &[u8]) -> Option<u64> {
    loop {
        let (field, rest) = extra.get(4..)?.split_at_checked(short(extra, 2)?)?;
        if short(extra, 0)? == ZIP64_FIELD {
            return Some(u64::from_le_bytes(*field.get(8..)?.first_chunk()?));
        }
        extra = rest;
    }
}

fn short(bytes: &[u8], at: usize) -> Option<usize> {
    Some(u16::from_le_bytes(*bytes.get(at..)?.first_chunk()?).into())
}

/// The fixed part of an entry's record in the central directory, and all that follows it.
fn central_header<'b>(bytes: &'b [u8], record: &ZipFileEntry) -> Option<(&'b [u8], &'b [u8])> {
    let start = usize::try_from(record.central_header_start()).ok()?;
    bytes.get(start..)?.split_at_checked(CENTRAL_HEADER_BYTES)
}

/// The name in the central directory, as it is written there, and what follows the record.
fn listed_name<'b>(bytes: &'b [u8], record: &ZipFileEntry) -> Option<(&'b [u8], &'b [u8])> {
    let (header, rest) = central_header(bytes, record)?;
    let (name, rest) = rest.split_at_checked(short(header, 28)?)?;
    Some((name, rest.get(short(header, 30)? + short(header, 32)?..)?))
}

/// Other unpackers read records past the stated count, and take an end record that the zip
/// crate passes over for an earlier one.
fn is_only_the_end(after_directory: &[u8]) -> bool {
    let marks = [END_MARK, ZIP64_END_MARK, SIGNATURE_MARK];
    marks.iter().any(|mark| after_directory.starts_with(mark))
        && memmem::find_iter(after_directory, END_MARK).count() == 1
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
