//! Names a package's files for someone outside the package. Nothing here is escaped.

use std::path::Path;

use crate::model::{PackageReport, Place};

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
