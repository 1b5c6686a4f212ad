//! `--fail-on`: the least finding or verdict that gives exit code 1.

use crate::model::Summary;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum FailOn {
    /// An error; when vetting, a block or a scan cut short [alias: block]
    #[default]
    #[value(alias = "block")]
    Error,
    /// A warning too; when vetting, a `warn` verdict [alias: warn]
    #[value(alias = "warn")]
    Warning,
    /// Any finding
    Info,
    /// Nothing: only a job that could not be done fails
    Never,
}

impl FailOn {
    /// An author is judged on findings of every category.
    pub fn fails_author(self, summary: &Summary) -> bool {
        self.is_met([summary.errors, summary.warnings, summary.infos])
    }

    /// A stranger is judged on verdicts. Unread code counts as a block, so padding buys no pass.
    pub fn fails_stranger(self, summary: &Summary) -> bool {
        self.is_met([
            summary.block + summary.incomplete,
            summary.warn,
            summary.errors + summary.warnings + summary.infos,
        ])
    }

    fn is_met(self, [errors, warnings, infos]: [usize; 3]) -> bool {
        match self {
            Self::Error => errors > 0,
            Self::Warning => errors + warnings > 0,
            Self::Info => errors + warnings + infos > 0,
            Self::Never => false,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LEVELS: [FailOn; 4] = [FailOn::Error, FailOn::Warning, FailOn::Info, FailOn::Never];

    #[test]
    fn a_host_error_fails_the_author_but_is_no_verdict() {
        let summary = Summary {
            errors: 1,
            allow: 1,
            ..Summary::default()
        };
        let author = LEVELS.map(|level| level.fails_author(&summary));
        let stranger = LEVELS.map(|level| level.fails_stranger(&summary));
        assert_eq!(author, [true, true, true, false]);
        assert_eq!(stranger, [false, false, true, false]);
    }

    #[test]
    fn unread_code_fails_a_stranger_like_a_block() {
        let mut summary = Summary {
            warnings: 1,
            warn: 1,
            ..Summary::default()
        };
        let judged = |summary: &Summary| LEVELS.map(|level| level.fails_stranger(summary));
        assert_eq!(judged(&summary), [false, true, true, false]);
        summary.incomplete = 1;
        assert_eq!(judged(&summary), [true, true, true, false]);
    }
}
