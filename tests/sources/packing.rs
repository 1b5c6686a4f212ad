//! Builds archives, well-formed or not.

use std::io::{Cursor, Write};

use flate2::Compression;
use flate2::write::GzEncoder;
use tar::{EntryType, Header};
use zip::write::SimpleFileOptions;

pub const SKILL_FILE: (&str, &[u8]) = ("SKILL.md", crate::common::SKILL.as_bytes());
/// Makes any package that holds it `warn`.
pub const PROGRAM: &[u8] = b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0";

/// Makes any package that holds it `block`.
pub fn escaping_archive() -> Vec<u8> {
    tar(&[("../notes.txt", b"Agenda")])
}

pub fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        writer
            .start_file(*name, SimpleFileOptions::default())
            .unwrap();
        writer.write_all(content).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// Swaps one run of bytes for another of the same length, everywhere.
pub fn patched(mut bytes: Vec<u8>, from: &[u8], to: &[u8]) -> Vec<u8> {
    for at in memchr::memmem::find_iter(&bytes.clone(), from) {
        bytes[at..at + to.len()].copy_from_slice(to);
    }
    bytes
}

/// Sets the encryption flag of each entry in the central directory.
pub fn locked(mut bytes: Vec<u8>) -> Vec<u8> {
    for at in memchr::memmem::find_iter(&bytes.clone(), b"PK\x01\x02") {
        bytes[at + 8] |= 1;
    }
    bytes
}

/// For a link, the content is its target.
pub fn tar_of(entries: &[(EntryType, &str, &[u8])]) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for &(kind, name, mut content) in entries {
        let mut header = Header::new_gnu();
        header.as_old_mut().name[..name.len()].copy_from_slice(name.as_bytes());
        if kind.is_symlink() || kind.is_hard_link() {
            header
                .set_link_name_literal(std::mem::take(&mut content))
                .unwrap();
        }
        header.set_entry_type(kind);
        header.set_size(content.len() as u64);
        header.set_cksum();
        builder.append(&header, content).unwrap();
    }
    builder.into_inner().unwrap()
}

pub fn tar(files: &[(&str, &[u8])]) -> Vec<u8> {
    let entries = files
        .iter()
        .map(|&(name, content)| (EntryType::Regular, name, content));
    tar_of(&entries.collect::<Vec<_>>())
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}
