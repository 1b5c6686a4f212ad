//! Reads tar and gzip as streams, counting every byte that comes out.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::io::{self, Read};

use flate2::bufread::GzDecoder;
use tar::EntryType;

use super::{Collector, MemoryNode, layout, link_to};

const BLOCK_BYTES: usize = 512;
/// The tar crate holds long names and extended headers in memory whole.
const MAX_HEADER_BYTES: u64 = 4 * 1024 * 1024;
const TWO_NAMES: &str = "an entry with two names or sizes";

/// By the header's checksum, which the oldest tar format has too.
pub(super) fn starts_with_header(bytes: &[u8]) -> bool {
    bytes.get(..BLOCK_BYTES).is_some_and(|block| {
        let stated = tar::Header::from_byte_slice(block);
        let mut computed = stated.clone();
        computed.set_cksum();
        block[257..].starts_with(b"ustar") || stated.cksum().ok() == computed.cksum().ok()
    })
}

pub(super) fn read_gzip(bytes: &[u8], name: &str, out: &mut Collector) {
    let mut stream = Gunzip(GzDecoder::new(bytes));
    let mut head = Vec::new();
    if let Err(cause) = (&mut stream)
        .take(BLOCK_BYTES as u64)
        .read_to_end(&mut head)
    {
        return out.unreadable(&cause);
    }
    let stream = head.as_slice().chain(stream);
    if starts_with_header(&head) {
        return read(stream, out);
    }
    let mut content = Vec::new();
    let outcome = stream
        .take(out.budget.bytes.saturating_add(1))
        .read_to_end(&mut content);
    let fits = out.reserve(content.len() as u64);
    if !fits {
        out.budget.bytes = 0;
    }
    if let Err(cause) = outcome {
        out.unreadable(&cause);
    }
    if fits && out.admit() {
        let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
        let stem = if stem.is_empty() { "content" } else { stem };
        out.add(stem.to_owned(), MemoryNode::File(content));
    }
}

/// Every stream of a gzip file in turn. Unlike `MultiGzDecoder`, it takes the zeros that some
/// tar programs pad their output with.
struct Gunzip<'b>(GzDecoder<&'b [u8]>);

impl Read for Gunzip<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.0.read(buffer)?;
            let rest = *self.0.get_ref();
            if count > 0 || buffer.is_empty() || rest.iter().all(|&byte| byte == 0) {
                return Ok(count);
            }
            self.0.reset(rest);
        }
    }
}

/// Lets the tar crate read no further than `stop`.
#[derive(Default)]
struct Meter {
    position: Cell<u64>,
    stop: Cell<u64>,
    has_stopped: Cell<bool>,
    /// Where the last entry's data ends.
    data_end: Cell<u64>,
    /// What was read past that: the next entry's headers.
    headers: RefCell<Vec<u8>>,
}

struct Metered<'m, R>(R, &'m Meter);

impl<R: Read> Read for Metered<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Self(reader, meter) = self;
        if meter.position.get() > meter.stop.get() {
            meter.has_stopped.set(true);
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        let count = reader.read(buffer)?;
        let data_left = meter.data_end.get().saturating_sub(meter.position.get());
        let past_data = &buffer[data_left.min(count as u64) as usize..count];
        meter.headers.borrow_mut().extend(past_data);
        meter.position.set(meter.position.get() + count as u64);
        Ok(count)
    }
}

pub(super) fn read(stream: impl Read, out: &mut Collector) {
    let meter = Meter::default();
    match read_entries(Metered(stream, &meter), &meter, out) {
        Err(_) if meter.has_stopped.get() => out.too_large(),
        // The tar crate's own messages quote whatever bytes it took for a header.
        Err(cause) if cause.kind() == io::ErrorKind::Other => {
            out.damaged("is truncated or corrupt (an entry's header is not valid)".to_owned());
        }
        Err(cause) => out.unreadable(&cause),
        Ok(()) => {}
    }
    out.budget.work = out.budget.work.saturating_sub(meter.position.get());
}

fn read_entries(stream: impl Read, meter: &Meter, out: &mut Collector) -> io::Result<()> {
    let mut archive = tar::Archive::new(stream);
    // Some unpackers go on past the end mark, so what follows it counts.
    archive.set_ignore_zeros(true);
    // Padding alone can be several times the size of a small limit.
    let work = out.budget.work.saturating_add(MAX_HEADER_BYTES);
    let stop_after = |bytes: u64| {
        let end = meter.position.get().saturating_add(bytes);
        meter
            .stop
            .set(end.saturating_add(MAX_HEADER_BYTES).min(work));
    };
    let mut files = HashMap::new();
    stop_after(0);
    for entry in archive.entries()? {
        let mut entry = entry?;
        let (kind, size) = (entry.header().entry_type(), entry.size());
        let stored = match kind.is_gnu_sparse() {
            true => entry.header().entry_size()?,
            false => size,
        };
        let headers = meter.headers.take();
        meter
            .data_end
            .set(meter.position.get().saturating_add(stored));
        let name = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
        let is_wanted = kind != EntryType::XGlobalHeader && out.wants(&name);
        if is_wanted && !out.admit() {
            return Ok(());
        }
        if stored > work.saturating_sub(meter.position.get()) {
            out.too_large();
            return Ok(());
        }
        stop_after(if kind.is_pax_global_extensions() {
            0
        } else {
            stored
        });
        if let Some(cause) = ambiguity(&mut entry, &headers)? {
            out.damaged(format!("has {cause}, which unpackers read differently"));
        }
        if !is_wanted {
            continue;
        }
        let target = entry.link_name_bytes().unwrap_or_default().into_owned();
        let node = match kind {
            EntryType::Directory => Some(MemoryNode::Folder),
            EntryType::Symlink => Some(link_to(&target)),
            EntryType::Link => hard_link(&target, &files, out),
            EntryType::Char | EntryType::Block | EntryType::Fifo => Some(MemoryNode::Special),
            _ if size == 0 && name.ends_with('/') => Some(MemoryNode::Folder),
            _ => out.content(&mut entry, size)?.map(MemoryNode::File),
        };
        if let Some(node) = node {
            let index = out.members.len();
            out.add(name, node);
            if let Some(member) = out.members.get(index) {
                files.insert(layout::tidy(&member.name), index);
            }
        }
    }
    // An archive that was cut between two entries lacks only its end mark.
    match meter.headers.borrow().len() >= BLOCK_BYTES {
        true => Ok(()),
        false => Err(io::ErrorKind::UnexpectedEof.into()),
    }
}

/// What would make npm's unpacker, or the system's, see another name or another next entry.
fn ambiguity(
    entry: &mut tar::Entry<impl Read>,
    headers: &[u8],
) -> io::Result<Option<&'static str>> {
    let (kind, size) = (entry.header().entry_type(), entry.size());
    let name = entry.path_bytes().into_owned();
    let target = entry.link_name_bytes().unwrap_or_default().into_owned();
    let is_link = kind.is_symlink() || kind.is_hard_link();
    let is_global = kind.is_pax_global_extensions();
    // The tar crate hands these over as files when it does not apply them.
    if b"xXLKN".contains(&kind.as_byte()) {
        return Ok(Some("an extended header of a rare kind"));
    }
    let is_file = !(b'1'..=b'6').contains(&kind.as_byte()) && !name.ends_with(b"/");
    if size > 0 && !is_file {
        return Ok(Some("a folder, link or device that claims to hold data"));
    }
    if size > 0 && (name.is_empty() || !is_link && !target.is_empty()) {
        return Ok(Some("a file with no name, or with a link's target"));
    }
    // The crate applies the prefix of a name only under the version `00`.
    let block = entry.header().as_bytes();
    if block[257..].starts_with(b"ustar\0")
        && entry.header().as_ustar().is_none()
        && block[345] != 0
    {
        return Ok(Some(TWO_NAMES));
    }
    let Some(mut records) = entry.pax_extensions()? else {
        return Ok(None);
    };
    // The crate's list seems to end at each blank line, and the crate obeys a key's first record.
    let most = if is_global {
        size
    } else {
        headers.len() as u64
    };
    let mut records = (0..most).filter_map(|_| records.next());
    let size = size.to_string();
    let names_or_sizes = [" path=", " linkpath=", " size=", " GNU.sparse.name="]
        .iter()
        .any(|key| memchr::memmem::find(headers, key.as_bytes()).is_some());
    let disagrees = records.any(|record| {
        // It also cuts a record at a line break, which is harmless only in a file's attributes.
        let Ok(record) = record else {
            return names_or_sizes;
        };
        let used = match record.key_bytes() {
            b"path" | b"GNU.sparse.name" => &name,
            b"linkpath" => &target,
            b"size" => size.as_bytes(),
            b"type" => return true,
            _ => return false,
        };
        is_global || record.value_bytes() != used
    });
    Ok(disagrees.then_some(TWO_NAMES))
}

/// A hard link is its target under a second name, which can change how the content is run.
fn hard_link(
    target: &[u8],
    files: &HashMap<String, usize>,
    out: &mut Collector,
) -> Option<MemoryNode> {
    let name = String::from_utf8_lossy(target);
    if layout::escapes(&name) {
        return Some(link_to(
            format!("/{}", name.trim_start_matches('/')).as_bytes(),
        ));
    }
    let Some(&index) = files.get(&layout::tidy(&name)) else {
        out.damaged(format!(
            "has a hard link to `{name}`, which it does not hold"
        ));
        return None;
    };
    let size = match &out.members[index].node {
        MemoryNode::File(content) => content.len() as u64,
        _ => 0,
    };
    out.reserve(size).then(|| out.members[index].node.clone())
}

/// A tar of these entries, for the examples of rules. Names are cut to fit, and never checked.
pub fn pack<'n>(entries: impl Iterator<Item = (&'n str, MemoryNode)>) -> Vec<u8> {
    let fill = |field: &mut [u8], text: &str| {
        field
            .iter_mut()
            .zip(text.bytes())
            .for_each(|(to, from)| *to = from);
    };
    let mut bytes = Vec::new();
    for (name, node) in entries {
        let mut header = tar::Header::new_gnu();
        fill(&mut header.as_old_mut().name, name);
        let (kind, content) = match node {
            MemoryNode::File(content) => (EntryType::Regular, content),
            MemoryNode::Folder => (EntryType::Directory, Vec::new()),
            MemoryNode::Special => (EntryType::Fifo, Vec::new()),
            MemoryNode::Link(target) => {
                fill(&mut header.as_old_mut().linkname, &target.to_string_lossy());
                (EntryType::Symlink, Vec::new())
            }
        };
        header.set_entry_type(kind);
        header.set_size(content.len() as u64);
        header.set_cksum();
        bytes.extend(header.as_bytes().iter().chain(&content));
        bytes.resize(bytes.len().next_multiple_of(BLOCK_BYTES), 0);
    }
    bytes.resize(bytes.len() + 2 * BLOCK_BYTES, 0);
    bytes
}
