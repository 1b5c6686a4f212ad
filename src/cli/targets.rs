//! The flags of the commands that open someone else's work.

use super::complain;
use super::options::ScanOptions;
use crate::error::{Error, Result};
use crate::settings::{Settings, Trust};
use crate::source::{Fence, Fetcher, Locator, Target};

const OPENING: &str = "Opening targets";

#[derive(clap::Args, Default)]
pub struct TargetOptions {
    /// Apply the target's own .vettrignore
    #[arg(long, help_heading = OPENING)]
    trust_ignore: bool,
    /// Open no path outside the temp folder, ~/.openclaw and ~/Downloads
    #[arg(long, help_heading = OPENING)]
    restrict_roots: bool,
    /// Fetch from private addresses too, such as a company server's
    #[arg(long, help_heading = OPENING)]
    allow_private_hosts: bool,
    /// The registry for clawhub: and npm: targets
    #[arg(long, value_name = "URL", help_heading = OPENING)]
    registry: Option<String>,
    /// The most that may be downloaded [default: 50MB]
    #[arg(long, value_name = "SIZE", value_parser = parse_size, help_heading = OPENING)]
    max_download: Option<u64>,
    /// The most that an archive or repository may unpack to [default: 200MB]
    #[arg(long, value_name = "SIZE", value_parser = parse_size, help_heading = OPENING)]
    max_unpacked: Option<u64>,
    /// The most entries that an archive or repository may have [default: 20000]
    #[arg(long, value_name = "N", help_heading = OPENING)]
    max_entries: Option<usize>,
    /// The longest that fetching one target may take [default: 120]
    #[arg(long, value_name = "SECONDS", value_parser = clap::value_parser!(u64).range(1..), help_heading = OPENING)]
    timeout: Option<u64>,
}

impl TargetOptions {
    /// The user's own settings, with these flags laid over them.
    pub fn settings(&self, scan: &ScanOptions) -> Result<Settings> {
        let mut settings = scan.settings(Trust::Stranger, None)?;
        settings.trust_ignore |= self.trust_ignore;
        let limits = &mut settings.limits;
        limits.download_bytes = self.max_download.unwrap_or(limits.download_bytes);
        limits.unpacked_bytes = self.max_unpacked.unwrap_or(limits.unpacked_bytes);
        limits.archive_entries = self.max_entries.unwrap_or(limits.archive_entries);
        limits.fetch_seconds = self.timeout.unwrap_or(limits.fetch_seconds);
        Ok(settings)
    }

    /// Opens what `text` names, which `locate` works out.
    pub fn open(
        &self,
        text: &str,
        locate: impl FnOnce(&str) -> Result<Locator>,
        settings: &Settings,
    ) -> Result<Target> {
        let label = Locator::label(text);
        let locator = locate(text).map_err(|cause| Error::at(&label, cause))?;
        let allow_cwd = settings
            .policy
            .allow_cwd
            .or(self.restrict_roots.then_some(false));
        if let Some((allow_cwd, path)) = allow_cwd.zip(locator.local_path()) {
            Fence::new(allow_cwd).check(&path)?;
        }
        let fetcher = Fetcher {
            limits: &settings.limits,
            allow_private_hosts: self.allow_private_hosts,
            registry: self.registry.as_deref(),
        };
        let target = fetcher.open(&locator, &label)?;
        if let Some(exact) = target.resolved.as_ref().filter(|exact| **exact != label) {
            complain(&Error::new(format!("{label} is {exact}")));
        }
        Ok(target)
    }
}

fn parse_size(text: &str) -> std::result::Result<u64, &'static str> {
    let digits = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let shift = match text[digits.len()..].to_ascii_lowercase().as_str() {
        "" | "b" => Some(0),
        "k" | "kb" | "kib" => Some(10),
        "m" | "mb" | "mib" => Some(20),
        "g" | "gb" | "gib" => Some(30),
        _ => None,
    };
    let count = digits.trim().parse::<u64>().ok();
    let bytes = count
        .zip(shift)
        .and_then(|(count, shift)| count.checked_mul(1 << shift));
    bytes.ok_or("write a whole number of bytes, or a size such as 500KB, 50MB or 1GB")
}
