//! Finds the symlinks of an archive that lead out of it.

use std::collections::HashMap;

use super::layout::is_absolute;
use super::{Flaw, Flaws, MemoryNode};

/// Linux gives up on a path after this many links.
const MAX_HOPS: usize = 40;
/// For all of an archive's links together. One that cannot be followed within it escapes.
const MAX_STEPS: usize = 1_000_000;

/// Records each link that escapes, and points it at nothing.
pub(super) fn disarm(nodes: &mut [(String, MemoryNode)], flaws: &mut Flaws) {
    let links: HashMap<String, String> = nodes
        .iter()
        .filter_map(|(path, node)| match node {
            MemoryNode::Link(target) => Some((path.clone(), target.to_str()?.to_owned())),
            _ => None,
        })
        .collect();
    let mut steps = MAX_STEPS;
    for (path, node) in nodes {
        if let Some(target) = links.get(path)
            && leaves_root(path, &links, &mut steps)
        {
            let target = target.clone();
            flaws
                .entries
                .push((path.as_str().into(), Flaw::LinkEscapes { target }));
            *node = MemoryNode::Link("/".into());
        }
    }
}

/// Follows links as a system would, since `a -> .` makes the harmless-looking `a/..` escape.
fn leaves_root(path: &str, links: &HashMap<String, String>, steps: &mut usize) -> bool {
    let mut pending: Vec<&str> = path.rsplit('/').collect();
    let mut real = String::new();
    let mut hops = 0;
    while let Some(part) = pending.pop() {
        let Some(left) = steps.checked_sub(1) else {
            return true;
        };
        *steps = left;
        match part {
            "" | "." => continue,
            ".." if real.is_empty() => return true,
            ".." => {}
            name => {
                real.extend([if real.is_empty() { "" } else { "/" }, name]);
                let Some(target) = links.get(&real) else {
                    continue;
                };
                hops += 1;
                if is_absolute(target) || hops > MAX_HOPS {
                    return is_absolute(target);
                }
                pending.extend(target.rsplit(['/', '\\']));
            }
        }
        real.truncate(real.rfind('/').unwrap_or(0));
    }
    false
}
