//! Replaces a file so that a crash or a full disk leaves the old one whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

pub struct AtomicFile {
    out: BufWriter<File>,
    /// The temporary file and where it goes; nothing for a device or pipe, written in place.
    pending: Option<(NamedTempFile, PathBuf)>,
}

impl AtomicFile {
    pub fn create(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing
            .as_ref()
            .is_some_and(|metadata| !metadata.is_file())
        {
            return Ok(Self {
                out: BufWriter::new(File::options().write(true).open(path)?),
                pending: None,
            });
        }
        let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        let folder = path.parent().unwrap_or(Path::new("."));
        let create = |path: &Path| File::options().write(true).create_new(true).open(path);
        let temporary = tempfile::Builder::new()
            .prefix(".skill-vet-")
            .make_in(folder, create)?;
        if let Some(metadata) = existing {
            keep_owner(temporary.as_file(), &metadata);
            temporary
                .as_file()
                .set_permissions(metadata.permissions())?;
        }
        Ok(Self {
            out: BufWriter::new(temporary.as_file().try_clone()?),
            pending: Some((temporary, path)),
        })
    }

    /// Puts what was written on the disk, still under the temporary name.
    pub fn sync(&mut self) -> io::Result<()> {
        self.out.flush()?;
        match &self.pending {
            Some((temporary, _)) => temporary.as_file().sync_all(),
            None => Ok(()),
        }
    }

    pub fn commit(mut self) -> io::Result<()> {
        self.sync()?;
        if let Some((temporary, path)) = self.pending {
            temporary.persist(path)?;
        }
        Ok(())
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

pub fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = AtomicFile::create(path)?;
    file.write_all(bytes)?;
    file.commit()
}

/// Renames a file, and fails rather than replace another.
pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    let mut source = TempPath::try_from_path(from)?;
    source.disable_cleanup(true);
    let Err(failure) = source.persist_noclobber(to) else {
        return Ok(());
    };
    // Where letter case is ignored, the file stands in its own way.
    let is_itself = from.as_os_str().eq_ignore_ascii_case(to) && {
        let mut entries = fs::read_dir(to.parent().unwrap_or(Path::new(".")))?;
        entries.all(|entry| entry.is_ok_and(|entry| Some(&*entry.file_name()) != to.file_name()))
    };
    match is_itself {
        true => fs::rename(from, to),
        false => Err(failure.error),
    }
}

/// Only root may give a file away; anyone else ends up owning it, as after an editor's save.
#[cfg(unix)]
fn keep_owner(file: &File, old: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let _ = fchown(file, Some(old.uid()), Some(old.gid()))
        .or_else(|_| fchown(file, None, Some(old.gid())));
}

#[cfg(not(unix))]
fn keep_owner(_file: &File, _old: &fs::Metadata) {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_refused_rename_keeps_both_files() {
        let folder = tempfile::tempdir().unwrap();
        let [from, to] = ["a.md", "b.md"].map(|name| folder.path().join(name));
        fs::write(&from, "first").unwrap();
        fs::write(&to, "second").unwrap();
        assert!(rename(&from, &to).is_err());
        assert_eq!(fs::read_to_string(from).unwrap(), "first");
        assert_eq!(fs::read_to_string(to).unwrap(), "second");
    }

    #[test]
    fn an_unfinished_write_leaves_only_the_old_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.md");
        fs::write(&path, "old").unwrap();
        let mut file = AtomicFile::create(&path).unwrap();
        file.write_all(b"new").and_then(|()| file.sync()).unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        drop(file);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
