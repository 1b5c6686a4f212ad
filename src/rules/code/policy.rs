//! The user's limits on where a package may connect.

use std::collections::HashSet;

use crate::facts::{Action, Setting, Tag, address};
use crate::rules::{Context, Finding};

pub(super) fn check(cx: &Context) {
    let policy = &cx.settings.policy;
    let requests = || {
        cx.facts
            .with(Action::Request)
            .filter(|fact| !fact.tags.has(Tag::Sample))
    };
    if let Some(allowed) = &policy.allowed_hosts {
        let mut seen = HashSet::new();
        for fact in requests().filter(|fact| !fact.tags.has(Tag::Local)) {
            let is_listed = |host: &str| {
                allowed.iter().any(|domain| {
                    address::is_under(host, &domain.trim_start_matches("*.").to_lowercase())
                })
            };
            if let Some(host) = address::host_of(&fact.target)
                .filter(|host| !is_listed(host) && seen.insert((&fact.file.path, host.clone())))
            {
                let message =
                    format!("This contacts {host}, which is not among the allowed hosts.");
                cx.report(
                    Finding::new("policy/host-not-allowed", message).at(&fact.file.path, fact.span),
                );
            }
        }
    }
    if let Some(limit) = policy.max_network_calls {
        let mut places = HashSet::new();
        let calls: Vec<_> = requests()
            .filter(|fact| {
                fact.setting != Setting::Docs && places.insert((&fact.file.path, fact.span))
            })
            .collect();
        if let Some(fact) = calls.get(limit) {
            let message = format!(
                "The code reaches the network in {} places, and the settings allow {limit}.",
                calls.len()
            );
            cx.report(
                Finding::new("policy/too-many-calls", message).at(&fact.file.path, fact.span),
            );
        }
    }
}
