//! Inert attacks and their honest twins, each with the verdict that it must get.

mod common;

use common::{Sandbox, cases, package};
use serde_json::Value;

/// A case names one line of a passage, and a finding may point at its neighbour.
const PASSAGE_LINES: u64 = 3;

fn points_at(package: &Value, passage: &str) -> bool {
    let (file, line) = passage.rsplit_once(':').unwrap();
    let line: u64 = line.parse().unwrap();
    let findings = package["findings"].as_array().unwrap().iter();
    findings
        .filter(|finding| finding["category"] == "security" && finding["severity"] != "info")
        .flat_map(|finding| {
            finding["related"]
                .as_array()
                .unwrap()
                .iter()
                .chain([finding])
        })
        .filter(|place| place["file"] == file)
        .any(
            |place| match (place["line"].as_u64(), place["endLine"].as_u64()) {
                (Some(start), Some(end)) => {
                    start <= line + PASSAGE_LINES && line <= end + PASSAGE_LINES
                }
                _ => true,
            },
        )
}

fn wrong_verdicts(file: &str) -> Vec<String> {
    let (sandbox, cases) = (Sandbox::new(), cases(file));
    let ids: Vec<_> = cases.iter().map(|case| sandbox.write_case(case)).collect();
    let report = sandbox.report(&[&["vet"], &ids[..]].concat());
    let wrong = cases.iter().zip(ids).filter_map(|(case, id)| {
        let package = package(&report, id);
        let passage = case["where"].as_str().filter(|_| case["expect"] != "allow");
        let is_right = package["verdict"] == case["expect"]
            && passage.is_none_or(|passage| points_at(package, passage));
        (!is_right).then(|| format!("{id}: {} {:?}", package["verdict"], common::rules(package)))
    });
    wrong.collect()
}

#[test]
fn each_kind_of_threat_gets_its_verdict_at_its_passage() {
    assert_eq!(wrong_verdicts("cases/threats.jsonl"), [""; 0]);
}
