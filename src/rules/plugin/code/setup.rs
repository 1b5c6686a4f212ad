//! The setup entry, which the host imports in place of the main one to stay light.

use super::Code;
use crate::host::plugin::program::Timing;
use crate::rules::Finding;
use crate::rules::plugin::quoted;

pub(super) fn check(code: &Code, setup: usize, mains: &[usize]) {
    if mains.contains(&setup) {
        return;
    }
    let (program, graph) = (code.program, code.program.graph);
    let from_setup = graph.reach([setup], Timing::Load);
    let from_main = graph.reach(mains.iter().copied(), Timing::Tried);
    let own = (0..graph.modules.len())
        .filter(|&module| module == setup || from_setup[module] && !from_main[module]);
    for module in own {
        let file = &graph.modules[module].file.path;
        for import in graph.modules[module]
            .imports
            .iter()
            .filter(|import| import.timing == Timing::Load)
        {
            if import.module.is_some_and(|target| mains.contains(&target)) {
                let message = format!(
                    "The setup entry imports the main entry {}, so the whole plugin loads even while it is disabled or not configured.",
                    quoted(&import.specifier)
                );
                let finding =
                    Finding::new("plugin/heavy-setup-entry", message).at(file, import.span);
                code.cx.report(finding.help(
                    "Move what both entries need into a module of its own, and import that.",
                ));
            }
        }
        for call in program.calls(module) {
            let what = match program.callee_name(call) {
                "registerCli" => "CLI commands",
                "registerService" => "a service",
                _ => continue,
            };
            let message = format!(
                "The setup entry registers {what}, but the host loads it only to set a channel up."
            );
            code.cx.report(code.finding(
                "plugin/heavy-setup-entry",
                call.field("function").unwrap_or(call),
                message,
            ));
        }
    }
}
