//! Where a report goes, and in what format.

use std::io::{BufWriter, Write};

use crate::error::{Error, Result};
use crate::model::{PackageReport, Summary};
use crate::report::{Format, Style};
use crate::scan::Scan;
use crate::settings::Settings;

#[derive(clap::Args)]
pub struct ReportOptions {
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    /// Show info findings too
    #[arg(short, long)]
    pub verbose: bool,
}

impl ReportOptions {
    /// Runs the scan and writes its report. `amend` sees each package first.
    pub fn write(
        &self,
        scan: &Scan,
        settings: &Settings,
        mut amend: impl FnMut(&mut PackageReport),
    ) -> Result<Summary> {
        let style = Style {
            trust: settings.trust,
            verbose: self.verbose,
            color: false,
            catalog: &settings.catalog,
        };
        let (mut writer, mut summary) = (self.format.writer(style), Summary::default());
        let mut out = BufWriter::new(std::io::stdout());
        scan.run(|mut package| {
            amend(&mut package);
            summary.add(&package);
            writer
                .package(&mut out, &package)
                .map_err(|cause| Error::at("stdout", cause))
        })?;
        writer
            .finish(&mut out, &summary)
            .and_then(|()| out.flush())
            .map_err(|cause| Error::at("stdout", cause))?;
        Ok(summary)
    }
}
