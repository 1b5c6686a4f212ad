//! Compiles `rules/<group>/<name>.yaml` and the vocabulary into the binary.
//!
//! Parsing every YAML file at start-up would cost more than checking a skill, so the records
//! are turned into one JSON array here. The examples stay in the YAML, read only on demand.

#[path = "build/vocabulary.rs"]
mod vocabulary;

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn sorted_entries(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder)?
        .map(|entry| entry.map(|entry| entry.path()))
        .collect::<Result<Vec<_>, _>>()?;
    paths.sort();
    Ok(paths)
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=rules");
    println!("cargo::rerun-if-changed=data/prose");
    let mut records = Vec::new();
    let mut sources = String::from("&[\n");
    for group in sorted_entries(Path::new("rules"))? {
        if !group.is_dir() {
            continue;
        }
        for path in sorted_entries(&group)? {
            if path.extension().is_none_or(|extension| extension != "yaml") {
                continue;
            }
            let text = fs::read_to_string(&path)?;
            let mut record: serde_json::Map<String, serde_json::Value> =
                serde_yaml::from_str(&text)
                    .map_err(|error| format!("{}: {error}", path.display()))?;
            let id = path.strip_prefix("rules")?.with_extension("");
            let id = id.to_string_lossy().replace('\\', "/");
            if record.get("id").and_then(|value| value.as_str()) != Some(&id) {
                return Err(format!("{}: `id` must be `{id}`", path.display()).into());
            }
            record.shift_remove("flagged");
            record.shift_remove("clean");
            records.push(record);
            writeln!(sources, "{text:?},")?;
        }
    }
    sources.push(']');

    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("rules.json"), serde_json::to_string(&records)?)?;
    fs::write(out.join("rule_sources.rs"), sources)?;
    vocabulary::compile(sorted_entries(Path::new("data/prose"))?, &out)
}
