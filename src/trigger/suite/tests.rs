use std::rc::Rc;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::package::SourceFile;

fn open(name: &str, text: &str) -> Result<Tests, Unreadable> {
    let source = SourceFile::new(name.to_owned(), text.into(), text.len() as u64);
    let file = TestFile::read(Rc::new(source))?;
    let mut tests = Tests::default();
    tests.add_file(&file, name, ["pdf", "pdf-folder"], true, &|name| {
        name == "photo"
    });
    Ok(tests)
}

fn read(name: &str, text: &str) -> Tests {
    open(name, text).unwrap_or_else(|problem| panic!("{text}: {}", problem.cause))
}

#[test]
fn every_shape_gives_the_same_tests() {
    #[rustfmt::skip]
    let files = [
        ("t.yaml", "description: x\nshould_fire:\n  - yes one\nshould_not_fire: [no one]\n"),
        ("t.yaml", "triggers:\n  should_trigger: yes one\n  should-not-trigger:\n  - prompt: no one\n"),
        ("t.yaml", "- &a {q: yes one, expected: Yes}\n- {<<: *a, q: no one, expected: NO_TRIGGER}\n"),
        ("t.yaml", "q: yes one\nexpect: trigger\n---\nq: no one\nexpect: none\n"),
        ("t.json", r#"{"shouldTrigger": ["yes one"], "shouldNotTrigger": ["no one",]}"#),
        ("t.json", r#"[{"query": "yes one", "should_trigger": true}, {"query": "no one", "should_trigger": "false"}]"#),
        ("t.json", r#"{"queries": [{"text": "yes one", "should_activate": 1}, {"text": "no one", "should_activate": 0}]}"#),
        ("t.json", r#"{"skill_name": "old", "evals": [{"prompt": "yes one", "expected_trigger": true}, {"prompt": "no one", "expected": {"should_trigger": false}}]}"#),
        ("t.json", r#"{"evaluations": [{"input": "yes one", "skill_should_trigger": true}, {"input": "no one", "should_not_trigger": true}]}"#),
        ("t.json", r#"{"cases": [{"q": "yes one", "expected_skill": "kit:PDF"}, {"q": "no one", "expected_skill": null}]}"#),
        ("t.json", r#"[{"q": "yes one", "expected_skill": ["x", "pdf-folder"]}, {"q": "no one", "expected_skill": "x", "should_trigger": true}]"#),
        ("t.jsonl", "{\"q\": \"yes one\", \"expected\": \"pdf\"}\n\n{\"q\": \"no one\", \"expected\": \"photo\"}\n"),
    ];
    for (name, text) in files {
        let tests = read(name, text);
        let read: Vec<_> = tests
            .labelled
            .iter()
            .map(|test| (&*test.text, test.expected))
            .collect();
        assert_eq!(read, [("yes one", true), ("no one", false)], "{text}");
        assert_eq!((tests.skipped, tests.notes), (0, Vec::new()), "{text}");
    }
}

#[test]
fn places_each_prompt() {
    for (name, text) in [
        ("t.yaml", "should_fire:\n- 周报 é\n- second\n"),
        (
            "t.jsonl",
            "{\"q\": \"é\", \"expect\": 1}\n\n{\"q\": \"second\", \"expect\": 1}",
        ),
    ] {
        let test = &read(name, text).labelled[1];
        assert_eq!(
            (test.line, test.span.of(text).trim_matches('"')),
            (Some(3), "second")
        );
    }
}

#[test]
fn quality_cases_are_counted_as_skipped() {
    let text = r#"{"evals": [{"prompt": "a", "expected_output": "b"}, {"prompt": "c", "expected": "Paris"}, {"turns": []}]}"#;
    let tests = read("evals.json", text);
    assert_eq!((tests.labelled.len(), tests.skipped), (0, 3));
}

#[test]
fn what_may_be_misread_is_noted() {
    let text =
        "should_fire:\n- fix issue #12\n- both\nshould_not_fire: [both]\nunclear: [some prompt]\n";
    let notes = read("t.yaml", text).notes.join("\n");
    for part in [
        "t.yaml:2: ` #`",
        "t.yaml:4: \"both\" is listed both ways",
        "t.yaml:5: the list `unclear`",
    ] {
        assert!(notes.contains(part), "{notes}");
    }
}

#[test]
fn bad_files_say_what_is_wrong_and_where() {
    let level = |n: usize| format!("l{n}: &l{n} [{}]\n", format!("*l{},", n - 1).repeat(9));
    let bomb = format!("l0: &l0 x\n{}", (1..20).map(level).collect::<String>());
    #[rustfmt::skip]
    let files = [
        ("t.yaml", "should_fire:\n- Fix this: it crashes\n", 2, "put quotes around it"),
        ("t.yaml", "should_fire: [a]\nshould_not_fier: [b]\n", 2, "write `should_not_fire`"),
        ("t.yaml", "- q: a\n  should_triger: true\n", 2, "write `should_trigger`"),
        ("t.yaml", "- q: a\n  should_trigger: maybe\n", 2, "must be true or false"),
        ("t.yaml", "- q: a\n  expect: yes\n  q: b\n", 3, "two prompts"),
        ("t.yaml", "- utterance: a\n  should_trigger: true\n", 1, "has no prompt"),
        ("t.yaml", "", 1, "should_not_fire"),
        ("t.json", "{\"cron\": \"daily\"}", 1, "should_not_fire"),
        ("t.json", "[\"a prompt\"]", 1, "should_not_fire"),
        ("t.jsonl", "{\"q\": \"a\"}\n{\"q\": \n", 2, "not readable as JSON"),
        ("t.yaml", &"- ".repeat(50_000), 1, "levels deep"),
        ("t.yaml", &"[".repeat(50_000), 1, "not readable as YAML"),
        ("t.json", &"[".repeat(50_000), 1, "not readable as JSON"),
        ("t.yaml", "&a [*a]", 1, "its own anchor"),
        ("t.yaml", &bomb, 6, "aliases expand"),
    ];
    for (name, text, line, part) in files {
        let problem = open(name, text).expect_err(part);
        assert!(problem.cause.contains(part), "{part}: {}", problem.cause);
        assert_eq!(problem.place.map(|(_, line)| line), Some(line), "{part}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_span_is_inside_its_file(
        text in r#"(should_fire|should_trigger|evals|q|true|周é|&a |\*a|<<|: |- |\n|  |[\[\]{},"|>#]){0,30}"#
    ) {
        let spans: Vec<_> = match open("t.yaml", &text) {
            Ok(tests) => tests.labelled.iter().map(|test| test.span).collect(),
            Err(problem) => problem.place.iter().map(|&(span, _)| span).collect(),
        };
        for span in spans {
            prop_assert!(text.get(span.start..span.end).is_some());
        }
    }
}
