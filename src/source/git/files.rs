//! Reads the files of a fetched commit into memory.

use std::collections::HashSet;

use super::process::Git;
use super::{FETCH, WITHOUT_CONTENT};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::source::archive::{Budget, Collector, Layout, Unpacked, link_to};
use crate::source::{Flaw, MemoryNode};

/// Room for one entry in git's listings, on average.
const LINE_BYTES: u64 = 1_200;
const ATTRIBUTES: &str = ".gitattributes";
const LINK_MODE: &str = "120000";
const SUBMODULE_MODE: &str = "160000";
const LFS_MARKS: [&[u8]; 2] = [b"\noid sha256:", b"\nsize "];
const MAX_LFS_POINTER_BYTES: usize = 1024;
/// What is commonly kept in Git LFS and cannot run.
const MEDIA_EXTENSIONS: [&str; 16] = [
    "png", "jpg", "jpeg", "gif", "webp", "ico", "psd", "pdf", "mp3", "wav", "mp4", "mov", "ttf",
    "otf", "woff", "woff2",
];

struct Entry {
    mode: String,
    id: String,
    path: String,
}

pub(super) fn read(git: &Git, commit: &str, folder: &str, limits: &Limits) -> Result<Unpacked> {
    let mut budget = Budget::new(limits);
    let mut out = Collector::new(&mut budget);
    let max_listing = (limits.archive_entries as u64)
        .saturating_add(1)
        .saturating_mul(LINE_BYTES);
    let mut entries = list(git, commit, folder, max_listing, &mut out)?;
    let submodules: Vec<_> = entries
        .extract_if(.., |entry| entry.mode == SUBMODULE_MODE)
        .collect();
    if !folder.is_empty() {
        fetch_content(git, &entries)?;
    }

    let sizes = git.pipe(
        &["cat-file", "--batch-check=%(objectsize)"],
        &ids(&entries),
        max_listing,
    )?;
    let sizes = String::from_utf8_lossy(&sizes.bytes).into_owned();
    let sizes = sizes.lines().map(|line| line.parse::<usize>().ok());
    let sizes = sizes
        .collect::<Option<Vec<_>>>()
        .filter(|sizes| sizes.len() == entries.len());
    let mut files: Vec<_> = entries
        .into_iter()
        .zip(sizes.ok_or_else(incomplete)?)
        .collect();
    // Small files first, so that padding hides none of them.
    files.sort_by_key(|&(_, size)| size);
    files.retain(|&(_, size)| out.reserve(size as u64));

    let wanted = ids(files.iter().map(|(entry, _)| entry));
    let total = files
        .iter()
        .map(|&(_, size)| size as u64 + LINE_BYTES)
        .sum();
    let output = git.pipe(&["cat-file", "--batch"], &wanted, total)?;
    let mut rest = output.bytes.as_slice();
    for (entry, size) in files {
        // Each object comes as a line about it, its content, and a line break.
        let start = memchr::memchr(b'\n', rest).ok_or_else(incomplete)? + 1;
        let content = rest.get(start..start + size).ok_or_else(incomplete)?;
        rest = rest.get(start + size + 1..).ok_or_else(incomplete)?;
        let node = match entry.mode == LINK_MODE {
            true => link_to(content),
            false => MemoryNode::File(content.to_vec()),
        };
        out.add(entry.path, node);
    }
    let mut unpacked = out.finish(Layout::AsWritten);
    if unpacked
        .nodes
        .iter()
        .any(|(path, node)| reencodes(path, node))
    {
        unpacked.flaws.whole.push(Flaw::Reencoded);
    }
    let flaws = &mut unpacked.flaws.entries;
    flaws.extend(
        submodules
            .into_iter()
            .map(|entry| (entry.path.into(), Flaw::Submodule)),
    );
    let pointers = unpacked
        .nodes
        .iter()
        .filter(|(path, node)| may_point_at_code(path, node));
    flaws.extend(pointers.map(|(path, _)| (path.into(), Flaw::LfsPointer)));
    flaws.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(unpacked)
}

fn reencodes(path: &str, node: &MemoryNode) -> bool {
    path.to_ascii_lowercase().ends_with(ATTRIBUTES)
        && matches!(node, MemoryNode::File(content)
            if memchr::memmem::find(content, b"working-tree-encoding=").is_some())
}

/// A checkout swaps a Git LFS pointer for content that the repository does not hold.
fn may_point_at_code(path: &str, node: &MemoryNode) -> bool {
    let MemoryNode::File(content) = node else {
        return false;
    };
    let extension = path.rsplit_once('.').map_or("", |(_, extension)| extension);
    content.len() <= MAX_LFS_POINTER_BYTES
        && LFS_MARKS
            .iter()
            .all(|mark| memchr::memmem::find(content, mark).is_some())
        && content.trim_ascii_start().starts_with(b"version ")
        && !MEDIA_EXTENSIONS.contains(&extension.to_ascii_lowercase().as_str())
}

fn incomplete() -> Error {
    Error::new("the server left out some of the repository's files")
}

fn ids<'e>(entries: impl IntoIterator<Item = &'e Entry>) -> String {
    entries
        .into_iter()
        .flat_map(|entry| [&entry.id, "\n"])
        .collect()
}

fn list(
    git: &Git,
    commit: &str,
    folder: &str,
    max_bytes: u64,
    out: &mut Collector,
) -> Result<Vec<Entry>> {
    let within = format!("{folder}/");
    // The attributes of the folders above apply too.
    let above = folder.match_indices('/').map(|(at, _)| &folder[..=at]);
    let attributes: Vec<_> = above
        .chain([""])
        .map(|above| format!("{above}{ATTRIBUTES}"))
        .collect();
    let mut args = vec!["--literal-pathspecs", "ls-tree", "-r", "-z", commit];
    if !folder.is_empty() {
        args.extend(["--", &within]);
        args.extend(attributes.iter().map(String::as_str));
    }
    let listing = git.pipe(&args, "", max_bytes)?;
    if listing.is_cut {
        out.too_many_entries();
    }
    let lines = listing.bytes.split_inclusive(|&byte| byte == 0);
    let entries = lines.filter_map(|line| {
        let line = String::from_utf8_lossy(line.strip_suffix(b"\0")?);
        let (about, path) = line.split_once('\t')?;
        Some(Entry {
            mode: about.split(' ').next()?.to_owned(),
            id: about.split(' ').nth(2)?.to_owned(),
            path: path.to_owned(),
        })
    });
    Ok(entries.take_while(|_| out.admit()).collect())
}

/// A server that cannot leave content out has sent all of it already, and is not asked again.
fn fetch_content(git: &Git, entries: &[Entry]) -> Result<()> {
    let all = [
        "cat-file",
        "--batch-all-objects",
        "--unordered",
        "--batch-check=%(objectname)",
    ];
    let present = git.pipe(&all, "", u64::MAX)?.bytes;
    let present: HashSet<&[u8]> = present.split(|&byte| byte == b'\n').collect();
    let missing = ids(entries
        .iter()
        .filter(|entry| !present.contains(entry.id.as_bytes())));
    if missing.is_empty() {
        return Ok(());
    }
    // Told of the commit that is here, the server would take its files for present too.
    let settings = ["-c", "fetch.negotiationAlgorithm=noop"];
    let args = [
        &settings[..],
        &FETCH,
        &[WITHOUT_CONTENT, "--stdin", "origin"],
    ]
    .concat();
    git.pipe(&args, &missing, LINE_BYTES).map(drop)
}
