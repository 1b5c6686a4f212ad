//! `skill-vet man`: one page for the program and all its commands.

use std::io::{self, Write};

use clap::{Command, CommandFactory};
use clap_mangen::Man;

use super::output::Sink;
use super::{Cli, Status};
use crate::error::Result;

const CLOSING_SECTIONS: &str = r#".SH "EXIT STATUS"
.TP
0
Passed.
.TP
1
Failed: \fBcheck\fR found an error, or \fBvet\fR or \fBdiff\fR blocked a package or left runnable code unread.
\fB\-\-fail\-on\fR moves this threshold.
.TP
2
The job could not be done: a bad flag, bad settings, a missing or unreadable target, or nothing to check.
.SH ENVIRONMENT
.TP
NO_COLOR
When set and not empty, turns colour off.
"#;

#[derive(clap::Args)]
pub struct Args {}

impl Args {
    pub(super) fn run(self) -> Result<Status> {
        Sink::stdout()?.write_with(write_page)?;
        Ok(Status::Passed)
    }
}

fn write_page(out: &mut dyn Write) -> io::Result<()> {
    let mut program = Cli::command().disable_help_subcommand(true);
    program.build();
    // The generator drops an empty date, and would have the version read as one.
    let man = Man::new(program.clone()).title("SKILL-VET").date("\"\"");
    man.render_title(out)?;
    for render in [
        Man::render_name_section,
        Man::render_synopsis_section,
        Man::render_description_section,
        Man::render_options_section,
    ] {
        out.write_all(section(&man, render)?.as_bytes())?;
    }
    writeln!(out, ".SH COMMANDS")?;
    let commands = program.get_subcommands();
    for command in commands.filter(|command| !command.is_hide_set()) {
        write_command(out, command)?;
    }
    out.write_all(CLOSING_SECTIONS.as_bytes())
}

/// A command's own page, as a subsection without headings.
fn write_command(out: &mut dyn Write, command: &Command) -> io::Result<()> {
    writeln!(out, ".SS {}", command.get_name())?;
    let man = Man::new(command.clone());
    for render in [
        Man::render_synopsis_section,
        Man::render_description_section,
        Man::render_options_section,
    ] {
        let text = section(&man, render)?;
        for line in text.lines() {
            match line {
                ".SH DESCRIPTION" => writeln!(out, ".PP")?,
                line if line.starts_with(".SH") => {}
                line => writeln!(out, "{}", line.trim_end())?,
            }
        }
    }
    Ok(())
}

/// A section without the definitions that the generator puts before each.
fn section(man: &Man, render: fn(&Man, &mut dyn Write) -> io::Result<()>) -> io::Result<String> {
    let mut roff = Vec::new();
    render(man, &mut roff)?;
    let roff = String::from_utf8_lossy(&roff);
    Ok(roff[roff.find(".SH").unwrap_or(roff.len())..].to_owned())
}
