//! Standard output, or the file that `--output` names.

use std::env;
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Stdout, Write};
use std::path::{Path, PathBuf};

use clap::ColorChoice;

use crate::atomic::AtomicFile;
use crate::error::{Error, Result};
use crate::report::Paint;

/// With stdout redirected, the last two lead to a file that must be added to, not replaced.
const STDOUT_NAMES: [&str; 3] = ["-", "/dev/stdout", "/dev/fd/1"];

#[derive(clap::Args, Default)]
pub struct Destination {
    /// Write to this file instead of stdout; it is replaced only once the output is whole
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// When to colour text output
    #[arg(long, value_name = "WHEN", default_value_t)]
    pub color: ColorChoice,
}

impl Destination {
    /// Fails at once if the file cannot be made, before any work is spent on its content.
    pub fn open(&self) -> Result<Sink> {
        let target = match &self.output {
            Some(path) if !STDOUT_NAMES.map(Path::new).contains(&path.as_path()) => {
                Target::file(path)?
            }
            _ => Target::Stdout(BufWriter::with_capacity(64 * 1024, io::stdout())),
        };
        let is_terminal = matches!(target, Target::Stdout(_)) && io::stdout().is_terminal();
        let color = match self.color {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => {
                is_terminal
                    && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
                    && env::var_os("TERM").is_none_or(|name| name != "dumb")
            }
        };
        Ok(Sink {
            target,
            is_terminal,
            is_closed: false,
            paint: Paint::new(color),
        })
    }
}

/// Once a pipe's reader has gone, writes succeed and go nowhere, so the exit code stays true.
pub struct Sink {
    target: Target,
    is_terminal: bool,
    is_closed: bool,
    paint: Paint,
}

enum Target {
    Stdout(BufWriter<Stdout>),
    /// Opened at the first write, so that a scan of its folder does not meet the temporary file.
    File(PathBuf, Option<AtomicFile>),
}

impl Target {
    fn file(path: &Path) -> Result<Self> {
        let file = AtomicFile::create(path).map_err(|cause| Error::at(path.display(), cause))?;
        // Closing a named pipe would end its reader.
        let is_stream = path.exists() && !path.is_file();
        Ok(Self::File(path.to_owned(), is_stream.then_some(file)))
    }

    fn writer(&mut self) -> io::Result<&mut dyn Write> {
        Ok(match self {
            Self::Stdout(out) => out,
            Self::File(_, Some(file)) => file,
            Self::File(path, unopened) => unopened.insert(AtomicFile::create(path)?),
        })
    }
}

impl Sink {
    /// Stdout, for a command without `--output`.
    pub fn stdout() -> Result<Self> {
        Destination::default().open()
    }

    pub fn paint(&self) -> Paint {
        self.paint
    }

    pub(super) fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    /// Lets `write` write the rest of the output, then completes it.
    pub fn write_with(
        mut self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        write(&mut self)
            .and_then(|()| self.flush())
            .map_err(|cause| self.error(cause))?;
        match self.target {
            Target::File(path, Some(file)) if !self.is_closed => file
                .commit()
                .map_err(|cause| Error::at(path.display(), cause)),
            _ => Ok(()),
        }
    }

    /// A failed write, with the name of what could not be written.
    pub fn error(&self, cause: io::Error) -> Error {
        match &self.target {
            Target::Stdout(_) => Error::at("stdout", cause),
            Target::File(path, _) => Error::at(path.display(), cause),
        }
    }

    fn unless_closed(
        &mut self,
        act: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        if self.is_closed {
            return Ok(());
        }
        match act(self.target.writer()?) {
            Err(cause) if cause.kind() == ErrorKind::BrokenPipe => {
                self.is_closed = true;
                Ok(())
            }
            result => result,
        }
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.unless_closed(|out| out.write_all(bytes))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.unless_closed(|out| out.flush())
    }
}
