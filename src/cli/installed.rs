//! `skill-vet vet --installed`: what the host has, and which copy of a name it takes.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::Path;

use crate::error::{Error, Result};
use crate::model::{Kind, PackageReport};
use crate::parse::Node;
use crate::settings::Settings;
use crate::settings::file::read_host_config;
use crate::source::installed::{self, Installed};

/// A config that cannot be read is a failure, and the usual folders are still searched.
pub fn find(settings: &Settings, failures: &mut Vec<Error>) -> Result<Vec<Installed>> {
    let state = installed::state_folder().ok_or_else(|| {
        Error::new("cannot tell where OpenClaw is; set HOME or OPENCLAW_STATE_DIR")
    })?;
    let file = installed::config_file(&state);
    let config = settings.host.config.clone().or_else(|| {
        let read = file.exists().then(|| read_host_config(&file))?;
        read.map_err(|error| failures.push(error)).ok()
    });
    let config = config.as_ref().map(Node::to_json).unwrap_or_default();
    let (found, unreadable) = installed::contents(&installed::shelves(&state, &config));
    failures.extend(unreadable);
    if found.is_empty() {
        failures.push(Error::at(
            state.display(),
            "no installed skill or plugin was found",
        ));
    }
    Ok(found)
}

/// Tells each package which other copies of its name the host takes instead.
pub fn mark_shadowed(packages: &mut [PackageReport], installed: &[Installed]) {
    let by_label: BTreeMap<_, _> = installed
        .iter()
        .map(|item| (Path::new(&item.target.label), item))
        .collect();
    let mut rivals: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (index, package) in packages
        .iter()
        .enumerate()
        .filter(|(_, package)| package.loads)
    {
        let path = Path::new(&package.path);
        let (Some(item), Some(name)) = (
            path.ancestors().find_map(|above| by_label.get(above)),
            &package.name,
        ) else {
            continue;
        };
        let is_loaded = match item.shelf.holds_plugins {
            true => package.kind == Kind::Plugin,
            false => package.kind == Kind::Skill && item.shelf.offers_skill(path),
        };
        if is_loaded {
            let copies = rivals
                .entry((item.shelf.holds_plugins, name.clone()))
                .or_default();
            copies.push((item.rank, Reverse(index), &item.shelf.workspace));
        }
    }
    for mut copies in rivals.into_values() {
        // Within one folder, the host keeps the last that it reads.
        copies.sort();
        let mut winners: Vec<(String, &Option<_>)> = Vec::new();
        for (_, Reverse(index), workspace) in copies {
            let package = &mut packages[index];
            let meets =
                |other: &Option<_>| workspace.is_none() || other.is_none() || other == workspace;
            let above = winners.iter().filter(|(_, other)| meets(other));
            package.shadowed_by = above.map(|(path, _)| path.clone()).collect();
            // A shared copy still wins for the agents whose workspaces have none of their own.
            if winners
                .iter()
                .all(|(_, other)| other.is_some() && *other != workspace)
            {
                winners.push((package.path.clone(), workspace));
            }
        }
    }
}
