//! The shell commands in Makefiles and Dockerfiles.

use crate::package::SourceFile;

/// The file with all but its commands blanked out, which keeps every offset.
pub fn as_shell(file: &SourceFile) -> Option<String> {
    let name = file.name().to_ascii_lowercase();
    let command_in: fn(&str) -> Option<&str> =
        match name.split_once('.').map_or(&*name, |(stem, _)| stem) {
            "dockerfile" | "containerfile" => |line| line.strip_prefix("RUN "),
            stem if matches!(stem, "makefile" | "gnumakefile" | "justfile")
                || name.ends_with(".mk") =>
            {
                recipe
            }
            _ => return None,
        };
    let (mut script, mut continues) = (String::with_capacity(file.text.len()), false);
    for line in file.text.split('\n') {
        let command = if continues {
            line
        } else {
            command_in(line).unwrap_or_default()
        };
        continues = command.ends_with('\\');
        script.extend(std::iter::repeat_n(' ', line.len() - command.len()));
        // make writes the shell's `$` twice, and its own command substitution with a word.
        script.push_str(
            &command
                .replace("$$(", "$( ")
                .replace("$(shell ", "$(      ")
                .replace("$$", " $"),
        );
        script.push('\n');
    }
    Some(script)
}

fn recipe(line: &str) -> Option<&str> {
    match line.find("$(shell ") {
        _ if line.starts_with(['\t', ' ']) => {
            Some(line.trim_start_matches(['\t', ' ', '@', '-', '+']))
        }
        found => found.map(|at| &line[at..]),
    }
}
