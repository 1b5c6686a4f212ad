//! Asks a command of the user's which skill it would pick.

use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::{Duration, Instant};

use serde_json::json;

use super::Outcome;
use crate::error::{Error, Result};
use crate::text::shorten;

const MAX_OUTPUT_BYTES: u64 = 1024 * 1024;
const POLL: Duration = Duration::from_millis(5);

/// The process that is being waited for, or 0.
static RUNNING: AtomicU32 = AtomicU32::new(0);

/// A name and a description.
type Offer<'s> = (&'s str, &'s str);

pub struct Judge {
    pub command: String,
    pub runs: u32,
    pub timeout: Duration,
    pub only_uncertain: bool,
    /// The choices made for each request. Siblings often share a prompt, and a run costs money.
    pub answers: HashMap<String, Vec<Option<String>>>,
}

impl Judge {
    /// Replaces the scorer's answers for `own`, which stands in for its namesake in `offered`.
    pub(super) fn settle(
        &mut self,
        own: Offer,
        offered: &[Offer],
        outcomes: &mut [Outcome],
    ) -> Result<()> {
        let mut names = HashSet::new();
        let distinct = offered.iter().filter(|(name, _)| names.insert(*name));
        let skills: Vec<_> = distinct
            .map(|&skill| if skill.0 == own.0 { own } else { skill })
            .collect();
        let only_uncertain = self.only_uncertain;
        for outcome in outcomes
            .iter_mut()
            .filter(|outcome| outcome.uncertain || !only_uncertain)
        {
            let prompt = &outcome.test.text;
            let choices = self.choices(&skills, prompt).map_err(|cause| {
                Error::new(format!(
                    "the judge failed on \"{}\": {cause}",
                    shorten(prompt, 60)
                ))
            })?;
            let votes = |name: &str| {
                choices
                    .iter()
                    .flatten()
                    .filter(|chosen| *chosen == name)
                    .count()
            };
            let rate = votes(own.0) as f64 / choices.len() as f64;
            let rival = choices
                .iter()
                .flatten()
                .filter(|name| *name != own.0)
                .max_by_key(|name| votes(name));
            outcome.fires = rate >= 0.5;
            outcome.uncertain = rate > 0.0 && rate < 1.0;
            outcome.score = rate;
            outcome.trigger_rate = Some(rate);
            outcome.taken_by = rival.filter(|name| votes(name) > votes(own.0)).cloned();
        }
        Ok(())
    }

    fn choices(&mut self, skills: &[Offer], prompt: &str) -> io::Result<Vec<Option<String>>> {
        let listed = skills
            .iter()
            .map(|(name, text)| json!({"name": name, "description": text}));
        let request = json!({"skills": listed.collect::<Vec<_>>(), "prompt": prompt}).to_string();
        if let Some(choices) = self.answers.get(&request) {
            return Ok(choices.clone());
        }
        let runs = (0..self.runs).map(|_| choice(&self.run(&request)?, skills));
        let choices = runs.collect::<io::Result<Vec<_>>>()?;
        self.answers.insert(request, choices.clone());
        Ok(choices)
    }

    /// Files stand in for pipes, so a command that reads nothing or leaves children cannot block us.
    fn run(&self, request: &str) -> io::Result<String> {
        let mut input = tempfile::tempfile()?;
        writeln!(input, "{request}")?;
        input.rewind()?;
        let (output, errors) = (tempfile::tempfile()?, tempfile::tempfile()?);
        let mut child = shell(&self.command)
            .stdin(input)
            .stdout(output.try_clone()?)
            .stderr(errors.try_clone()?)
            .spawn()?;
        RUNNING.store(child.id(), Ordering::SeqCst);
        let started = Instant::now();
        let mut wait = || -> io::Result<ExitStatus> {
            loop {
                let status = child.try_wait()?;
                if output.metadata()?.len().max(errors.metadata()?.len()) > MAX_OUTPUT_BYTES {
                    return Err(io::Error::other("it printed more than 1 MiB"));
                }
                match status {
                    Some(status) => return Ok(status),
                    None if started.elapsed() < self.timeout => std::thread::sleep(POLL),
                    None => {
                        let seconds = self.timeout.as_secs_f64();
                        return Err(io::Error::other(format!(
                            "it timed out after {seconds} s (see --judge-timeout)"
                        )));
                    }
                }
            }
        };
        let status = wait();
        if status.is_err() && !matches!(child.try_wait(), Ok(Some(_))) {
            stop_running();
            let _ = child.kill().and_then(|()| child.wait());
        }
        RUNNING.store(0, Ordering::SeqCst);
        let status = status?;
        if !status.success() {
            let said = last_line(errors)?;
            let said = if said.is_empty() {
                said
            } else {
                format!(": {}", shorten(&said, 300))
            };
            return Err(io::Error::other(format!("it ended with {status}{said}")));
        }
        last_line(output)
    }
}

fn last_line(mut file: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.take(MAX_OUTPUT_BYTES).read_to_end(&mut bytes)?;
    let text = String::from_utf8_lossy(&bytes);
    Ok(text
        .trim_end()
        .lines()
        .last()
        .unwrap_or_default()
        .trim()
        .to_owned())
}

fn choice(answer: &str, skills: &[Offer]) -> io::Result<Option<String>> {
    let bare = answer.trim_matches(['"', '\'', '`', '*', '.', '\u{FEFF}']);
    let names = || skills.iter().map(|(name, _)| *name);
    let exact = names().find(|name| *name == answer);
    match exact.or_else(|| names().find(|name| name.eq_ignore_ascii_case(bare))) {
        Some(name) => Ok(Some(name.to_owned())),
        None if bare.eq_ignore_ascii_case("none") => Ok(None),
        None => Err(io::Error::other(format!(
            "it printed \"{}\", which is neither a listed skill's name nor `none`",
            shorten(answer, 100)
        ))),
    }
}

/// Ends the judge that is running, if one is, with whatever it has started.
pub fn stop_running() {
    let id = RUNNING.swap(0, Ordering::SeqCst);
    if id != 0 {
        let kill = match cfg!(windows) {
            true => format!("taskkill /F /T /PID {id}"),
            false => format!("kill -s KILL -- -{id}"),
        };
        let _ = shell(&kill)
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .status();
    }
}

/// In a process group of its own, so that all of it can be ended.
#[cfg(not(windows))]
fn shell(line: &str) -> Command {
    use std::os::unix::process::CommandExt;
    let mut command = Command::new("/bin/sh");
    command.args(["-c", line]).process_group(0);
    command
}

#[cfg(windows)]
fn shell(line: &str) -> Command {
    use std::os::windows::process::CommandExt;
    let mut command = Command::new("cmd");
    command.args(["/S", "/C"]).raw_arg(format!("\"{line}\""));
    command
}
