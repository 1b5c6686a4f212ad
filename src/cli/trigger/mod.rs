//! `skill-vet trigger`.

mod gather;

use std::collections::HashMap;
use std::path::PathBuf;
use std::time::Duration;

use super::options::ConfigOptions;
use super::output::Destination;
use super::{Status, complain};
use crate::error::{Error, Result};
use crate::report;
use crate::settings::Trust;
use crate::trigger::Report;
use crate::trigger::judge::{self, Judge};

const INLINE: &str = "Without files";
const JUDGE: &str = "Asking a real agent";
/// What a shell reports for a program that Ctrl-C ended.
const INTERRUPTED: i32 = 130;

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    /// For a terminal
    #[default]
    Text,
    /// One JSON object
    Json,
}

#[derive(clap::Args)]
pub struct Args {
    /// Skills, plugins, or folders of them [default: .]
    paths: Vec<PathBuf>,
    /// Read the tests from this file instead of looking for them
    #[arg(long = "file", value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Test only this skill; the others still compete for its prompts
    #[arg(long, visible_alias = "name", value_name = "NAME")]
    skill: Option<String>,
    /// Score other descriptions side by side
    #[arg(long, value_name = "TEXT", num_args = 1.., value_parser = text)]
    compare: Vec<String>,
    /// Exit with 1 if a skill's grade is worse: A, B, C, D or F
    #[arg(long, value_name = "GRADE", value_parser = grade)]
    min_grade: Option<char>,
    /// Exit with 1 if a skill's accuracy is lower: 0 to 1
    #[arg(long, value_name = "RATIO", value_parser = ratio)]
    min_accuracy: Option<f64>,
    /// How to write the report
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Show the prompts that pass too
    #[arg(short, long)]
    verbose: bool,
    #[command(flatten)]
    destination: Destination,

    /// Test this description instead of a skill's own
    #[arg(long, value_name = "TEXT", value_parser = text, help_heading = INLINE)]
    description: Option<String>,
    /// Prompts that should load the skill
    #[arg(long, value_name = "PROMPT", num_args = 1.., value_parser = text, help_heading = INLINE)]
    should_fire: Vec<String>,
    /// Prompts that should not
    #[arg(long, value_name = "PROMPT", num_args = 1.., value_parser = text, help_heading = INLINE)]
    should_not_fire: Vec<String>,

    /// A shell command that reads {"skills", "prompt"} as JSON and prints a skill's name or `none`
    #[arg(long, value_name = "CMD", value_parser = text, help_heading = JUDGE)]
    judge: Option<String>,
    /// Ask the judge only where the scorer is unsure
    #[arg(long, requires = "judge", help_heading = JUDGE)]
    judge_uncertain: bool,
    /// Ask this many times; a prompt fires if half of the runs choose the skill
    #[arg(long, value_name = "N", default_value_t = 1, requires = "judge", help_heading = JUDGE)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=1_000))]
    runs: u32,
    /// How long one run may take
    #[arg(long, alias = "timeout", value_name = "SECONDS", default_value = "60", help_heading = JUDGE)]
    #[arg(requires = "judge", value_parser = seconds)]
    judge_timeout: Duration,

    #[command(flatten)]
    config: ConfigOptions,
}

type Parsed<T> = std::result::Result<T, &'static str>;

fn text(value: &str) -> Parsed<String> {
    let value = value.trim();
    (!value.is_empty())
        .then(|| value.to_owned())
        .ok_or("it is empty")
}

fn grade(value: &str) -> Parsed<char> {
    let letter = value.to_uppercase().parse().ok();
    letter
        .filter(|letter| "ABCDF".contains(*letter))
        .ok_or("write A, B, C, D or F")
}

fn ratio(value: &str) -> Parsed<f64> {
    let number = value.parse().ok();
    number
        .filter(|number| (0.0..=1.0).contains(number))
        .ok_or("write a number from 0 to 1, such as 0.8")
}

fn seconds(value: &str) -> Parsed<Duration> {
    let duration = value
        .parse()
        .ok()
        .and_then(|number| Duration::try_from_secs_f64(number).ok());
    duration
        .filter(|duration| !duration.is_zero())
        .ok_or("write a number of seconds above 0")
}

impl Args {
    pub(super) fn run(self) -> Result<Status> {
        let settings = self
            .config
            .load(Trust::Author, self.paths.first().map(PathBuf::as_path))?;
        let mut thresholds = settings.trigger.clone();
        thresholds.min_grade = self.min_grade.or(thresholds.min_grade);
        thresholds.min_accuracy = self.min_accuracy.or(thresholds.min_accuracy);
        let sink = self.destination.open()?;

        let found = gather::gather(&self, &settings)?;
        found.failures.iter().for_each(complain);
        let is_tested = found.subjects.iter().any(|subject| subject.tests.exist());
        if !is_tested && !found.failures.is_empty() {
            return Ok(Status::Broken);
        }
        // Several skills can collide without tests, but a threshold on no prompt would always pass.
        let has_prompts = found
            .subjects
            .iter()
            .any(|subject| !subject.tests.labelled.is_empty());
        let needs_prompts =
            self.min_grade.is_some() || self.min_accuracy.is_some() || self.judge.is_some();
        if !is_tested && (found.subjects.len() < 2 || self.skill.is_some())
            || needs_prompts && !has_prompts
        {
            let advice = "no trigger tests found. Pass --should-fire and --should-not-fire, or write trigger-tests.yaml beside SKILL.md:\nshould_fire:\n  - Merge these two PDFs\nshould_not_fire:\n  - Crop this photo";
            found
                .warnings
                .iter()
                .for_each(|warning| complain(&Error::new(warning)));
            return Err(Error::new(advice));
        }

        let mut report = Report::new(
            &found.subjects,
            &thresholds,
            self.start_judge(),
            found.warnings,
        )?;
        if self.skill.is_some() {
            report.untested.clear();
        }
        let paint = sink.paint();
        sink.write_with(|out| match self.format {
            Format::Text => report::trigger::write(out, &report, paint, self.verbose),
            Format::Json => report::json::write_pretty(out, &report),
        })?;
        Ok(if !found.failures.is_empty() {
            Status::Broken
        } else if report.skills.iter().any(|skill| skill.shortfall.is_some()) {
            Status::Failed
        } else {
            Status::Passed
        })
    }

    fn start_judge(&self) -> Option<Judge> {
        let command = self.judge.clone()?;
        // The judge has its own process group, which the terminal's Ctrl-C does not reach.
        let _ = ctrlc::set_handler(|| {
            judge::stop_running();
            std::process::exit(INTERRUPTED);
        });
        Some(Judge {
            command,
            runs: self.runs,
            timeout: self.judge_timeout,
            only_uncertain: self.judge_uncertain,
            answers: HashMap::new(),
        })
    }
}
