//! Finds the skills below the roots that a plugin declares.

use std::collections::{BTreeSet, HashSet, VecDeque};

use super::files::normalize;
use crate::package::{Package, is_skill_file};
use crate::source::EntryKind;

const MAX_FOLDERS: usize = 10_000;

/// A skill file in the wrong letter case counts too, so that the author hears of it.
pub(super) fn below<'a>(package: &Package, roots: impl Iterator<Item = &'a str>) -> Vec<String> {
    let roots = roots.filter_map(|root| normalize(package, root));
    let mut pending: VecDeque<_> = roots.map(|root| (root, 0)).collect();
    let (mut seen, mut skills) = (HashSet::new(), BTreeSet::new());
    while let Some((folder, depth)) = pending.pop_front().filter(|_| seen.len() < MAX_FOLDERS) {
        if !package
            .resolve(&folder)
            .is_some_and(|real| seen.insert(real))
        {
            continue;
        }
        let entries = package.list(&folder);
        let is_skill = entries.iter().any(|(name, _)| is_skill_file(name));
        if is_skill {
            skills.insert(folder.clone());
        }
        let max_depth = if folder.split('/').any(|name| name == "skills") {
            6
        } else {
            2
        };
        for (name, kind) in entries {
            let is_searched =
                !name.starts_with('.') && name != "node_modules" && kind != EntryKind::File;
            // The search stops at a skill, but for the `skills` folder of a root.
            if is_searched && depth < max_depth && (!is_skill || depth == 0 && name == "skills") {
                let path = if folder.is_empty() {
                    name
                } else {
                    format!("{folder}/{name}")
                };
                pending.push_back((path, depth + 1));
            }
        }
    }
    skills.into_iter().collect()
}
