//! The flags of the commands that open someone else's work.

use crate::settings::Settings;

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Opening targets")]
pub struct TargetOptions {
    /// Apply the target's own .vettrignore
    #[arg(long)]
    trust_ignore: bool,
    /// The most that an archive may unpack to [default: 200MB]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    max_unpacked: Option<u64>,
    /// The most entries that an archive may have [default: 20000]
    #[arg(long, value_name = "N")]
    max_entries: Option<usize>,
}

impl TargetOptions {
    pub fn apply(&self, settings: &mut Settings) {
        settings.trust_ignore |= self.trust_ignore;
        let limits = &mut settings.limits;
        limits.unpacked_bytes = self.max_unpacked.unwrap_or(limits.unpacked_bytes);
        limits.archive_entries = self.max_entries.unwrap_or(limits.archive_entries);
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
