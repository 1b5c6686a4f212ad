//! Shows a draft as a unified diff.

use std::io::{self, Write};

use similar::TextDiff;

use super::Draft;
use crate::package::decode;
use crate::scan::Mask;
use crate::text::escape;

impl Draft {
    /// `git apply` takes it, unless a secret was masked or a character escaped in it.
    pub fn write_diff(&self, out: &mut dyn Write) -> io::Result<()> {
        let mask = Mask::new(self.secrets.clone());
        for (to, change) in self.changes() {
            let (from, to) = (self.shown(&change.from), self.shown(to));
            writeln!(out, "diff --git a/{from} b/{to}")?;
            if from != to {
                writeln!(out, "rename from {from}\nrename to {to}")?;
            }
            let [before, after] = [&change.before, &change.after]
                .map(|bytes| printable(&mask.source(&text_of(bytes))));
            let diff = TextDiff::from_lines(&before, &after);
            write!(
                out,
                "{}",
                diff.unified_diff()
                    .header(&format!("a/{from}"), &format!("b/{to}"))
            )?;
        }
        Ok(())
    }

    /// A file of the package, starting from the path that the user gave.
    fn shown(&self, file: &str) -> String {
        let label = self.root.label.trim_end_matches('/');
        let path = match std::path::Path::new(label).is_file() {
            true => label.to_owned(),
            false => format!("{label}/{file}"),
        };
        escape(path.trim_start_matches("./").trim_start_matches('/')).into_owned()
    }
}

fn text_of(bytes: &[u8]) -> String {
    match std::str::from_utf8(bytes) {
        Ok(text) if !text.contains('\0') && text.contains('\n') => text.to_owned(),
        _ => decode(bytes.to_vec()).text,
    }
}

/// Escapes what could mislead a terminal. Tabs, line ends and a byte-order mark stay.
fn printable(text: &str) -> String {
    let body = text.strip_prefix('\u{FEFF}').unwrap_or(text);
    let mut shown = text[..text.len() - body.len()].to_owned();
    for piece in body.split_inclusive(['\n', '\t']) {
        let content = piece
            .strip_suffix("\r\n")
            .or(piece.strip_suffix(['\n', '\t']))
            .unwrap_or(piece);
        shown.extend([&escape(content), &piece[content.len()..]]);
    }
    shown
}
