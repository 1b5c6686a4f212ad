//! Terminal colours, or none.

use std::fmt::Display;

use clap::builder::styling::{AnsiColor, Style};

use crate::model::{Severity, Verdict};

#[derive(Clone, Copy, Debug, Default)]
pub struct Paint {
    is_on: bool,
}

impl Paint {
    pub fn new(is_on: bool) -> Self {
        Self { is_on }
    }

    pub fn is_on(self) -> bool {
        self.is_on
    }

    pub fn bold(self, text: impl Display) -> String {
        self.styled(Style::new().bold(), text)
    }

    pub fn dim(self, text: impl Display) -> String {
        self.styled(Style::new().dimmed(), text)
    }

    pub fn severity(self, severity: Severity, text: impl Display) -> String {
        let color = match severity {
            Severity::Error => AnsiColor::Red,
            Severity::Warning => AnsiColor::Yellow,
            Severity::Info => AnsiColor::Cyan,
        };
        self.styled(color.on_default().bold(), text)
    }

    pub fn verdict(self, verdict: Verdict, text: impl Display) -> String {
        match verdict {
            Verdict::Block => self.severity(Severity::Error, text),
            Verdict::Warn => self.severity(Severity::Warning, text),
            Verdict::Allow => self.styled(AnsiColor::Green.on_default().bold(), text),
        }
    }

    fn styled(self, style: Style, text: impl Display) -> String {
        if self.is_on {
            format!("{style}{text}{style:#}")
        } else {
            text.to_string()
        }
    }
}
