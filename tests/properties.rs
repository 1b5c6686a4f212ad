//! What holds for any input: no panic, spans inside their files, and one report however it is run.

mod common;

use common::{Sandbox, cases};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use serde_json::Value;
use skill_vet::{Options, PackageReport};

const SPLINTERS: &[&str] = &[
    "\n",
    "\n\n",
    "\"",
    "'",
    "`",
    "```",
    "---\n",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "$(",
    "${",
    "\\",
    "|",
    "<<",
    "<!--",
    ": ",
    "#",
    "\t",
    "&a",
    "*a",
    "é",
    "…",
    "你",
    "😀",
    "\u{202e}",
    "\u{e0041}",
];

type Files = Vec<(String, String)>;

fn seeds() -> Vec<Files> {
    let sets = [
        "cases/threats.jsonl",
        "cases/plugin-code.jsonl",
        "conformance/skills.jsonl",
        "conformance/plans.jsonl",
    ];
    let files = |case: Value| -> Files {
        let texts = case["files"].as_object().unwrap().iter();
        texts
            .filter_map(|(path, text)| Some((path.clone(), text.as_str()?.replace('\r', ""))))
            .collect()
    };
    sets.into_iter()
        .flat_map(cases)
        .map(files)
        .filter(|files| !files.is_empty())
        .collect()
}

/// A real case with a few stretches cut out and splinters put in.
fn damaged() -> impl Strategy<Value = Files> {
    let edit = (
        any::<Index>(),
        any::<Index>(),
        0..12_usize,
        select(SPLINTERS),
    );
    (select(seeds()), prop::collection::vec(edit, 1..6)).prop_map(|(mut files, edits)| {
        for (file, at, length, splinter) in edits {
            let text = &mut file.get_mut(&mut files).1;
            let start = text.floor_char_boundary(at.index(text.len() + 1));
            text.replace_range(start..text.floor_char_boundary(start + length), splinter);
        }
        files
    })
}

fn write(packages: &[Files], line_end: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    for (index, files) in packages.iter().enumerate() {
        for (path, text) in files {
            sandbox.write(&format!("{index}/{path}"), text.replace('\n', line_end));
        }
    }
    sandbox
}

fn vet(files: &Files, line_end: &str) -> Vec<PackageReport> {
    skill_vet::scan(
        write(std::slice::from_ref(files), line_end).root(),
        &Options::vet(),
    )
    .unwrap()
}

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn nothing_panics_and_every_span_lies_in_its_file(files in damaged()) {
        for report in vet(&files, "\n") {
            for finding in &report.findings {
                prop_assert_ne!(&finding.rule, "scan/internal-error");
                for place in finding.related.iter().map(|related| &related.place).chain([&finding.place]) {
                    let (Some(start), Some(end)) = (place.line.zip(place.column), place.end_line.zip(place.end_column)) else {
                        continue;
                    };
                    let holds = |text: &str, (line, column): (usize, usize)| {
                        text.split('\n').nth(line - 1).is_some_and(|line| column <= line.chars().count() + 1)
                    };
                    let is_inside = files.iter().any(|(path, text)| (path.ends_with(&place.file) || place.file.ends_with(path)) && holds(text, start) && holds(text, end));
                    prop_assert!(start <= end && is_inside, "{finding:?}");
                }
            }
        }
    }

    #[test]
    fn line_ends_change_no_security_finding(files in damaged()) {
        let security = |line_end| -> Vec<_> {
            let findings = vet(&files, line_end).into_iter().flat_map(|report| report.findings);
            let security = findings.filter(|finding| finding.category == skill_vet::Category::Security);
            security.map(|finding| serde_json::to_string(&finding).unwrap()).collect()
        };
        prop_assert_eq!(security("\n"), security("\r\n"));
    }
}

proptest! {
    #![proptest_config(config(10))]

    #[test]
    fn the_report_is_the_same_for_any_thread_count(packages in prop::collection::vec(damaged(), 20), jobs in 2..9_usize) {
        let sandbox = write(&packages, "\n");
        let scan = |jobs| skill_vet::scan(sandbox.root(), &Options::check().jobs(jobs)).unwrap();
        let report = |jobs| serde_json::to_string(&scan(jobs)).unwrap();
        prop_assert_eq!(report(1), report(jobs));
    }
}
