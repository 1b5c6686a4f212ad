//! Bounds on the work that one target can cause. They count work, not time, so results repeat.

const MIB: u64 = 1024 * 1024;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Limits {
    pub file_bytes: u64,
    pub package_bytes: u64,
    pub package_files: usize,
    pub package_findings: usize,
    pub download_bytes: u64,
    pub unpacked_bytes: u64,
    pub archive_entries: usize,
    pub fetch_seconds: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            file_bytes: 10 * MIB,
            package_bytes: 200 * MIB,
            package_files: 20_000,
            package_findings: 1_000,
            download_bytes: 50 * MIB,
            unpacked_bytes: 200 * MIB,
            archive_entries: 20_000,
            fetch_seconds: 120,
        }
    }
}
