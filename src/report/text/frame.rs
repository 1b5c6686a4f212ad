//! The code frames of a finding, drawn by miette from excerpts instead of whole files.

use std::io::{self, Write};

use miette::{
    Diagnostic, GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError,
    MietteSpanContents, SourceCode, SourceSpan, SpanContents,
};

use crate::model::{Finding, PackageReport, Place};
use crate::report::{Paint, paths};
use crate::text::escape;

pub(super) fn write(
    out: &mut dyn Write,
    package: &PackageReport,
    finding: &Finding,
    paint: Paint,
) -> io::Result<()> {
    let mut frames: Vec<Frame> = Vec::new();
    for (place, label) in crate::report::steps(finding) {
        match frames.last_mut() {
            Some(frame) if frame.shows(place) => frame.labels.push((place, label)),
            _ => frames.push(Frame {
                name: escape(&paths::as_given(package, &place.file)).into_owned(),
                place,
                labels: vec![(place, label)],
            }),
        }
    }
    frames.iter().try_for_each(|frame| frame.write(out, paint))
}

#[derive(Debug, thiserror::Error)]
#[error("")]
struct Frame<'a> {
    name: String,
    place: &'a Place,
    labels: Vec<(&'a Place, Option<&'a str>)>,
}

impl Frame<'_> {
    fn text(&self) -> &str {
        self.place
            .excerpt
            .as_ref()
            .map_or("", |excerpt| &excerpt.text)
    }

    fn shows(&self, other: &Place) -> bool {
        (&other.file, other.line) == (&self.place.file, self.place.line)
            && other
                .excerpt
                .as_ref()
                .is_some_and(|excerpt| excerpt.text == self.text())
    }

    fn write(&self, out: &mut dyn Write, paint: Paint) -> io::Result<()> {
        if self.text().trim().is_empty() {
            let place = paths::with_position(&self.name, self.place);
            let labels = self.labels.iter().filter_map(|&(_, label)| label);
            let labels: String = labels.map(|label| format!(": {label}")).collect();
            return writeln!(out, "  {} {place}{labels}", paint.bold("at:"));
        }
        let mut theme = GraphicalTheme::unicode_nocolor();
        if paint.is_on() {
            theme.styles = miette::ThemeStyles::ansi();
        }
        let mut drawn = String::new();
        GraphicalReportHandler::new_themed(theme)
            .render_report(&mut drawn, self)
            .map_err(io::Error::other)?;
        // The first line is miette's place for a message, which has been written already.
        let (_, frame) = drawn.split_once('\n').unwrap_or_default();
        out.write_all(frame.as_bytes())
    }
}

impl Diagnostic for Frame<'_> {
    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(self.labels.iter().filter_map(|(place, label)| {
            let span = place.excerpt.as_ref()?.highlight;
            let length = span.end.saturating_sub(span.start);
            Some(LabeledSpan::new(
                label.map(str::to_owned),
                span.start,
                length,
            ))
        })))
    }
}

impl SourceCode for Frame<'_> {
    /// Always the whole excerpt, with the position that the span has in the real file.
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        _: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let starts_here = |place: &&Place| {
            let excerpt = place.excerpt.as_ref();
            excerpt.is_some_and(|excerpt| excerpt.highlight.start == span.offset())
        };
        let mut places = self.labels.iter().map(|&(place, _)| place);
        let place = places.find(starts_here).unwrap_or(self.place);
        let text = self.text();
        Ok(Box::new(MietteSpanContents::new_named(
            self.name.clone(),
            text.as_bytes(),
            (0, text.len()).into(),
            place.line.unwrap_or(1).saturating_sub(1),
            place.column.unwrap_or(1).saturating_sub(1),
            text.lines().count(),
        )))
    }
}
