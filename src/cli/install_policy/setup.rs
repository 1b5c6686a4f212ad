//! `--print-config`: the host's setting that turns the gate on.

use std::path::Path;

use serde_json::json;

use crate::cli::complain;
use crate::cli::options::ConfigOptions;
use crate::cli::output::Sink;
use crate::error::{Error, Result};
use crate::report::json;
use crate::settings::Trust;

/// The host's own 10 s can be too little for a large dependency tree on a busy machine.
const TIMEOUT_MS: u64 = 60_000;

pub(super) fn print(config: &ConfigOptions) -> Result<()> {
    let command = std::env::current_exe().and_then(|path| path.canonicalize());
    let command =
        command.map_err(|cause| Error::at("cannot find this program's own path", cause))?;
    config.load(Trust::Stranger, None)?;
    // The gate gets no HOME and another working folder, so whatever it reads is named in full.
    let settings = config
        .locate(Trust::Stranger, None)
        .map(|path| ("--config", path));
    let rules = config
        .rule_folders
        .iter()
        .map(|path| ("--rules", path.clone()));
    let mut args = vec!["install-policy".to_owned()];
    for (flag, path) in settings.into_iter().chain(rules) {
        let real = path
            .canonicalize()
            .map_err(|cause| Error::at(path.display(), cause))?;
        args.extend([flag.to_owned(), text_of(&real)?.to_owned()]);
    }
    let exec = json!({"source": "exec", "command": text_of(&command)?, "args": args, "timeoutMs": TIMEOUT_MS});
    let policy = json!({"enabled": true, "targets": ["skill", "plugin"], "exec": exec});
    let block = json!({"security": {"installPolicy": policy}});
    Sink::stdout()?.write_with(|out| json::write_pretty(out, &block))?;
    for objection in objections(&command) {
        complain(&Error::at(
            "OpenClaw would reject this path, and so refuse every install",
            objection,
        ));
    }
    Ok(())
}

fn text_of(path: &Path) -> Result<&str> {
    path.to_str().ok_or_else(|| {
        Error::at(
            path.display(),
            "the path is not UTF-8, so JSON cannot hold it",
        )
    })
}

/// The host's checks of the command and of each folder above it.
#[cfg(unix)]
fn objections(command: &Path) -> Vec<String> {
    use std::os::unix::fs::MetadataExt;
    const WRITABLE_BY_OTHERS: u32 = 0o022;
    const STICKY: u32 = 0o1000;

    // The owner of a new file is the user.
    let user = tempfile::tempfile()
        .and_then(|file| file.metadata())
        .map(|file| file.uid())
        .ok();
    let objection = |path: &Path| {
        let (metadata, name) = (path.metadata().ok()?, path.display());
        let is_sticky = metadata.is_dir() && metadata.mode() & STICKY != 0;
        if metadata.uid() != 0 && user.is_some_and(|user| user != metadata.uid()) {
            Some(format!(
                "{name} belongs to neither you nor root; install skill-vet elsewhere"
            ))
        } else if metadata.mode() & WRITABLE_BY_OTHERS != 0 && !is_sticky {
            Some(format!(
                "{name} is writable by its group or by others; run `chmod go-w` on it"
            ))
        } else {
            None
        }
    };
    command.ancestors().filter_map(objection).collect()
}

/// The host reads access lists here, which `openclaw doctor` reports on.
#[cfg(not(unix))]
fn objections(_: &Path) -> Vec<String> {
    Vec::new()
}
