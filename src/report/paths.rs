//! Names a package's files for someone outside the package. Nothing here is escaped.

use std::env;
use std::path::{Path, PathBuf};

use crate::model::{Kind, PackageReport, Place};

/// A file of the package, starting from the path that the user gave.
pub fn as_given(package: &PackageReport, file: &str) -> String {
    let path = package.path.as_str();
    let is_folder = || package.folder.is_some() && Path::new(path).is_dir();
    if file == "." {
        return path.to_owned();
    }
    if package.is_file && !is_folder() {
        let name = path.rsplit('/').next().unwrap_or(path);
        return format!("{path}{}", file.strip_prefix(name).unwrap_or_default());
    }
    let joined = format!("{}/{file}", path.trim_end_matches('/'));
    joined.strip_prefix("./").unwrap_or(&joined).to_owned()
}

/// `file:line:column`, or the file alone for a finding about all of it.
pub fn with_position(file: &str, place: &Place) -> String {
    match (place.line, place.column) {
        (Some(line), Some(column)) => format!("{file}:{line}:{column}"),
        _ => file.to_owned(),
    }
}

/// Names files as a code host does: from the root of their repository.
pub struct Repository {
    working_folder: Option<PathBuf>,
}

impl Repository {
    pub fn current() -> Self {
        Self {
            working_folder: env::current_dir().and_then(|path| path.canonicalize()).ok(),
        }
    }

    /// Outside any repository, paths start at the working folder, or else as the user gave them.
    pub fn path(&self, package: &PackageReport, file: &str) -> String {
        let file = if file == "." {
            main_file(package)
        } else {
            file
        };
        let relative = || {
            let folder = package.folder.as_deref()?;
            let below = folder.strip_prefix(self.root_of(folder)?).ok()?;
            let names = below.iter().map(|name| name.to_string_lossy());
            let names: Vec<_> = names.chain((file != ".").then(|| file.into())).collect();
            (!names.is_empty()).then(|| names.join("/"))
        };
        relative().unwrap_or_else(|| as_given(package, file))
    }

    /// The working folder's repository comes first: a submodule's files are named from there.
    fn root_of<'a>(&'a self, folder: &'a Path) -> Option<&'a Path> {
        let root_above =
            |path: &'a Path| path.ancestors().find(|above| above.join(".git").exists());
        let holds_folder = |root: &&Path| folder.starts_with(root);
        let working_folder = self.working_folder.as_deref();
        working_folder
            .and_then(root_above)
            .filter(holds_folder)
            .or_else(|| root_above(folder))
            .or(working_folder.filter(holds_folder))
    }
}

/// A code host shows nothing on a folder, so a finding about a whole package goes on this file.
fn main_file(package: &PackageReport) -> &str {
    let path = Path::new(&package.path);
    if package.is_file && !path.is_dir() {
        let name = path.file_name().and_then(|name| name.to_str());
        return name.unwrap_or(".");
    }
    let names: &[&str] = match package.kind {
        Kind::Skill => &["SKILL.md", "skill.md"],
        Kind::Plugin => &["openclaw.plugin.json", "package.json"],
        Kind::Plan => &["plan.json"],
        Kind::Config => &["openclaw.json"],
        Kind::Unknown => &[],
    };
    let exists = |name: &&str| {
        let folder = package.folder.as_ref();
        folder.is_some_and(|folder| folder.join(name).is_file())
    };
    names.iter().copied().find(exists).unwrap_or(".")
}
