//! Replaces a file so that a crash or a full disk leaves the old one whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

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
            temporary
                .as_file()
                .set_permissions(metadata.permissions())?;
        }
        Ok(Self {
            out: BufWriter::new(temporary.as_file().try_clone()?),
            pending: Some((temporary, path)),
        })
    }

    pub fn commit(mut self) -> io::Result<()> {
        self.out.flush()?;
        if let Some((temporary, path)) = self.pending {
            temporary.as_file().sync_all()?;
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
