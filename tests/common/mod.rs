//! Shared by the end-to-end tests: a scratch folder, and the binary run inside it.
// Each test file is its own crate and uses only some of this.
#![allow(dead_code)]

use std::fs;
use std::path::{Path, PathBuf};

use assert_cmd::Command;
use serde_json::Value;
use tempfile::TempDir;

pub const SKILL: &str = "---\nname: notes\ndescription: Summarise meeting notes. Use when the user asks for minutes.\n---\n\n# Notes\n\nSummarise the notes that the user names.\n";

pub struct Sandbox(TempDir);

pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn with(files: &[(&str, &str)]) -> Self {
        let sandbox = Self::new();
        for (path, text) in files {
            sandbox.write(path, text);
        }
        sandbox
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, path: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.root().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        path
    }

    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.root().join(path)).unwrap()
    }

    /// Writes a case's `files` into a folder named after its `id`, and returns the id.
    pub fn write_case<'c>(&self, case: &'c Value) -> &'c str {
        let id = case["id"].as_str().unwrap();
        fs::create_dir_all(self.root().join(id)).unwrap();
        for (path, text) in case["files"].as_object().unwrap() {
            let path = self.write(&format!("{id}/{path}"), text.as_str().unwrap_or_default());
            #[cfg(unix)]
            if let Some(target) = text["link"].as_str() {
                fs::remove_file(&path).unwrap();
                std::os::unix::fs::symlink(target, path).unwrap();
            }
        }
        id
    }

    /// The binary, with no settings or proxies of the person who runs the tests.
    pub fn command(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_skill-vet"));
        command
            .current_dir(self.root())
            .env_clear()
            .env("HOME", self.root().join("no-home"));
        command.env("PATH", std::env::var_os("PATH").unwrap_or_default());
        command
    }

    pub fn run(&self, args: &[&str]) -> Run {
        Run::of(self.command().args(args))
    }

    /// The JSON report of a run.
    pub fn report(&self, args: &[&str]) -> Value {
        Run::of(self.command().args(args).args(["--format", "json"])).json()
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        Self {
            code: output.status.code().expect("killed by a signal"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|error| panic!("{error}\n{}\n{}", self.stdout, self.stderr))
    }
}

/// The lines of a JSONL file under `fixtures/`.
pub fn cases(path: &str) -> Vec<Value> {
    let text = fs::read_to_string(
        Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("fixtures")
            .join(path),
    )
    .unwrap();
    text.lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

/// The package of that path in a JSON report.
pub fn package<'r>(report: &'r Value, path: &str) -> &'r Value {
    let mut packages = report["packages"].as_array().unwrap().iter();
    packages
        .find(|package| package["path"] == path)
        .unwrap_or_else(|| panic!("no {path} in {report:#}"))
}

/// The rule id of each finding in a package.
pub fn rules(package: &Value) -> Vec<&str> {
    package["findings"]
        .as_array()
        .unwrap()
        .iter()
        .map(|finding| finding["rule"].as_str().unwrap())
        .collect()
}
