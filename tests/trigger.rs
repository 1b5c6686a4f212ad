//! `skill-vet trigger`, and the trigger rules of `check`.

mod common;

use common::{Sandbox, package, rules};
use serde_json::{Value, json};

const PDF: &str = "Merge, split and rotate PDF files, and fill in PDF forms.";
const PHOTO: &str = "Crop, resize and sharpen photos. Use when the user wants to edit an image.";
const PASSING: &str =
    "should_fire:\n  - Merge these two PDF files\nshould_not_fire:\n  - Crop this photo\n";
const FAILING: &str = "should_fire:\n  - Merge these two PDF files\n  - Stamp a watermark on the contract\nshould_not_fire:\n  - Crop this photo\n";

fn skill(name: &str, description: &str) -> String {
    format!("---\nname: {name}\ndescription: {description}\n---\n\n# Steps\n\nDo it.\n")
}

fn two_skills(files: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::with(files);
    sandbox.write("pdf/SKILL.md", skill("pdf", PDF));
    sandbox.write("photo/SKILL.md", skill("photo", PHOTO));
    sandbox
}

fn column(skill: &Value, field: &str) -> Value {
    skill["prompts"]
        .as_array()
        .unwrap()
        .iter()
        .map(|prompt| prompt[field].clone())
        .collect()
}

fn inline(description: &str, fire: &[&str], quiet: &[&str]) -> Value {
    let mut args = vec!["trigger", "--description", description];
    args.extend(fire.iter().flat_map(|text| ["--should-fire", text]));
    args.extend(quiet.iter().flat_map(|text| ["--should-not-fire", text]));
    Sandbox::new().report(&args)["skills"][0].clone()
}

#[test]
fn scores_inline_prompts() {
    let skill = inline(
        PDF,
        &["Merge these PDF files", "Book a table"],
        &["Tell me a joke"],
    );
    assert_eq!(column(&skill, "expected"), json!([true, true, false]));
    assert_eq!(column(&skill, "fires"), json!([true, false, false]));
    assert_eq!(
        skill["prompts"][0]["matched"],
        json!(["pdf", "merge", "files"])
    );
    let summary = ["precision", "recall", "specificity", "grade"].map(|field| &skill[field]);
    assert_eq!(json!(summary), json!([1.0, 0.5, 1.0, "C"]));
}

#[test]
fn an_exclusion_counts_against() {
    let score = |description: &str| {
        let skill = inline(description, &[], &["Split this scanned passport file"]);
        skill["prompts"][0]["score"].as_f64().unwrap()
    };
    assert!(score(&format!("{PDF} Not for scanned passports.")) < score(PDF) / 2.0);
}

#[test]
fn chinese_is_scored_and_marked_uncertain() {
    let skill = inline(
        "根据工作记录生成周报和月报。",
        &["帮我生成这周的周报"],
        &["明天天气怎么样"],
    );
    assert_eq!(column(&skill, "fires"), json!([true, false]));
    assert_eq!(column(&skill, "uncertain"), json!([true, true]));
}

#[test]
fn warns_of_one_kind_of_prompt_and_of_pasting() {
    let skill = inline(PDF, &["split and rotate PDF files"], &[]);
    assert_eq!(skill["specificity"], Value::Null);
    let warnings = skill["warnings"].to_string();
    assert!(
        warnings.contains("only prompts that should fire"),
        "{warnings}"
    );
    assert!(warnings.contains("pastes 1 test prompt"), "{warnings}");
}

#[test]
fn a_suggestion_does_what_it_says() {
    let (fire, quiet) = (
        ["Merge these PDF files", "Stamp a watermark"],
        ["Crop this photo"],
    );
    let suggestion = &inline(PDF, &fire, &quiet)["suggestions"][0];
    assert_eq!(suggestion["fixes"], json!(["Stamp a watermark"]));
    assert_eq!(
        inline(suggestion["description"].as_str().unwrap(), &fire, &quiet)["accuracy"],
        1.0
    );
}

#[test]
fn finds_tests_under_each_name() {
    for path in [
        "trigger-tests.yaml",
        "evals/evals.json",
        "tests/trigger_eval.jsonl",
        "evals/eval_queries.json",
    ] {
        let case = r#"{"query": "Merge these PDF files", "should_trigger": true}"#;
        let report = two_skills(&[(&format!("pdf/{path}"), case)]).report(&["trigger"]);
        assert_eq!(
            column(&report["skills"][0], "file"),
            json!([format!("./pdf/{path}")])
        );
        assert_eq!(report["untested"], json!(["photo"]));
    }
}

#[test]
fn a_named_file_brings_its_description_and_a_found_one_compares_it() {
    let tests = format!("description: Crop a photo.\n{PASSING}");
    let sandbox = two_skills(&[("pdf/trigger-tests.yaml", &tests)]);
    let named = &sandbox.report(&["trigger", "--file", "pdf/trigger-tests.yaml"])["skills"][0];
    assert_eq!(
        (&named["name"], &named["description"]),
        (&json!("pdf"), &json!("Crop a photo."))
    );
    let found = &sandbox.report(&["trigger", "pdf"])["skills"][0];
    assert_eq!(found["description"], PDF);
    assert_eq!(found["comparisons"][0]["description"], "Crop a photo.");
}

#[test]
fn routing_cases_test_every_skill_and_name_the_taker() {
    let cases = json!([
        {"prompt": "Merge these PDF files", "expected_skill": "pdf"},
        {"prompt": "Crop and resize this photo", "expected_skill": "pdf"},
        {"prompt": "Tell me a joke", "expected_skill": "jokes"},
    ]);
    let report = two_skills(&[("evals/evals.json", &cases.to_string())]).report(&["trigger"]);
    assert_eq!(
        column(&report["skills"][0], "expected"),
        json!([true, true, false])
    );
    assert_eq!(
        column(&report["skills"][0], "takenBy"),
        json!([null, "photo", null])
    );
    assert_eq!(
        column(&report["skills"][1], "expected"),
        json!([false, false, false])
    );
    assert!(
        report["warnings"][0]
            .as_str()
            .unwrap()
            .contains("no skill `jokes`")
    );
}

#[test]
fn a_slip_in_a_label_or_a_route_is_named() {
    let cases = [
        r#"{"prompt": "Merge these PDF files", "expected_skill": "pfd"}"#,
        "// Labels",
        r#"{"prompt": "Split this PDF", "expect": "trigger"}"#,
        r#"{"prompt": "Rotate this PDF", "expect": "triger"}"#,
        r#"{"prompt": "Count the pages", "expect": "A number of pages"}"#,
    ];
    let sandbox = two_skills(&[("pdf/triggers.jsonl", &cases.join("\n"))]);
    let report = sandbox.report(&["trigger", "pdf"]);
    let warnings = report["warnings"].to_string();
    assert!(
        warnings.contains("no skill `pfd` here (did you mean `pdf`?)"),
        "{warnings}"
    );
    assert_eq!(report["skills"][0]["skipped"], 2);
    assert_eq!(
        report["skills"][0]["warnings"],
        json!([
            "pdf/triggers.jsonl:4: skipped, because `triger` is not true, false or a skill here."
        ])
    );
}

#[test]
fn a_suggestion_names_the_topic_and_not_the_example() {
    let fire = [
        "Yesterday the zorblat contract came back and it lacks a watermark",
        "The zorblix brochure for tomorrow needs a watermark on each page",
    ];
    let suggestion = &inline(PDF, &fire, &["Crop this photo"])["suggestions"][0];
    assert_eq!(
        suggestion["description"],
        format!("{PDF} Also use for watermark.")
    );
}

#[test]
fn compares_descriptions() {
    let sandbox = two_skills(&[("pdf/trigger-tests.yaml", FAILING)]);
    let better = format!("{PDF} Stamp watermarks on contracts.");
    let run = sandbox.run(&["trigger", "pdf", "--compare", &better, PDF]);
    assert!(
        run.stdout
            .contains("2 fixes  (now fires) Stamp a watermark"),
        "{}",
        run.stdout
    );
    assert!(run.stdout.contains("3 changes no answer"), "{}", run.stdout);
}

#[test]
fn only_a_threshold_fails_the_command() {
    let sandbox = two_skills(&[("pdf/trigger-tests.yaml", FAILING)]);
    for (args, code) in [
        (&["pdf"][..], 0),
        (&["pdf", "--min-grade", "c"], 0),
        (&["pdf", "--min-grade", "B"], 1),
        (&["pdf", "--min-accuracy", "0.7"], 1),
        (&["pdf", "--min-accuracy", "70"], 2),
        (&["photo"], 2),
        (&["--skill", "pfd"], 2),
        (&["--should-fire", "for which skill?"], 2),
    ] {
        assert_eq!(
            sandbox.run(&[&["trigger"], args].concat()).code,
            code,
            "{args:?}"
        );
    }
    assert_eq!(
        two_skills(&[]).run(&["trigger", "--min-grade", "A"]).code,
        2
    );
}

#[test]
fn a_bad_file_is_named_and_spares_the_others() {
    let sandbox = two_skills(&[
        ("pdf/trigger-tests.yaml", PASSING),
        ("photo/triggers.json", "{\"a\": 1}"),
    ]);
    let run = sandbox.run(&["trigger"]);
    assert_eq!(run.code, 2);
    assert!(
        run.stderr.contains("photo/triggers.json:1: no known key"),
        "{}",
        run.stderr
    );
    assert!(
        run.stdout.contains("pdf (./pdf): grade A"),
        "{}",
        run.stdout
    );
}

#[test]
fn a_hidden_skill_never_fires() {
    let hidden = skill("pdf", &format!("{PDF}\ndisable-model-invocation: true"));
    let sandbox = Sandbox::with(&[("SKILL.md", &hidden), ("trigger-tests.yaml", PASSING)]);
    assert_eq!(
        column(&sandbox.report(&["trigger"])["skills"][0], "fires"),
        json!([false, false])
    );
}

#[test]
fn prompts_stay_text_in_the_terminal() {
    let sandbox = two_skills(&[("pdf/triggers.json", r#"{"should_fire": ["a\u001b[2Jb"]}"#)]);
    assert!(sandbox.run(&["trigger"]).stdout.contains("a\\u{1b}[2Jb"));
}

#[test]
fn collisions_need_no_tests() {
    let sandbox = two_skills(&[(
        "kit/SKILL.md",
        &skill("kit", "Split, merge or rotate PDF files and forms."),
    )]);
    let report = sandbox.report(&["trigger"]);
    assert_eq!(report["collisions"].as_array().unwrap().len(), 1);
    assert_eq!(report["collisions"][0]["skills"], json!(["kit", "pdf"]));
    let report = sandbox.report(&["check"]);
    let collides = |path| rules(package(&report, path)).contains(&"trigger/description-collision");
    assert_eq!(
        ["./kit", "./pdf", "./photo"].map(collides),
        [true, true, false]
    );
}

#[test]
fn check_grades_and_fails_at_the_test_line() {
    let sandbox = two_skills(&[("pdf/trigger-tests.yaml", FAILING)]);
    assert_eq!(
        sandbox.report(&["check", "pdf"])["packages"][0]["triggerGrade"],
        "C"
    );
    assert_eq!(sandbox.run(&["check", "pdf"]).code, 0);

    sandbox.write("pdf/skill-vet.toml", "[trigger]\nmin-grade = \"B\"\n");
    let run = sandbox.run(&["check", "pdf", "--select", "trigger", "--format", "json"]);
    let finding = &run.json()["packages"][0]["findings"][0];
    let place = ["rule", "file", "line"].map(|field| &finding[field]);
    assert_eq!(
        (run.code, json!(place)),
        (
            1,
            json!(["trigger/below-threshold", "trigger-tests.yaml", 3])
        )
    );
}

#[cfg(unix)]
mod judge {
    use super::*;

    fn judged(sandbox: &Sandbox, command: &str, more: &[&str]) -> Value {
        sandbox.report(&[&["trigger", "--judge", command], more].concat())["skills"][0].clone()
    }

    #[test]
    fn gets_the_skills_and_one_prompt_and_decides() {
        let sandbox = two_skills(&[("pdf/trigger-tests.yaml", PASSING)]);
        let skill = judged(
            &sandbox,
            "tee request | grep -q 'Crop this' && echo pdf || echo photo",
            &[],
        );
        assert_eq!(column(&skill, "fires"), json!([false, true]));
        assert_eq!(column(&skill, "takenBy"), json!(["photo", null]));
        let skills =
            json!([{"name": "pdf", "description": PDF}, {"name": "photo", "description": PHOTO}]);
        let request: Value = serde_json::from_str(&sandbox.read("request")).unwrap();
        assert_eq!(
            request,
            json!({"skills": skills, "prompt": "Crop this photo"})
        );
    }

    #[test]
    fn runs_give_a_rate() {
        let sandbox = two_skills(&[("pdf/trigger-tests.yaml", PASSING)]);
        let skill = judged(
            &sandbox,
            "test -e seen && echo none || { : > seen; echo pdf; }",
            &["--runs", "4"],
        );
        assert_eq!(column(&skill, "triggerRate"), json!([0.25, 0.0]));
        assert_eq!(column(&skill, "uncertain"), json!([true, false]));
    }

    #[test]
    fn can_be_asked_only_where_the_scorer_is_unsure() {
        let sandbox = two_skills(&[(
            "pdf/trigger-tests.yaml",
            "should_fire: [Merge these PDF files, 合并文件]",
        )]);
        let skill = judged(&sandbox, "echo pdf", &["--judge-uncertain"]);
        assert_eq!(column(&skill, "triggerRate"), json!([null, 1.0]));
    }

    #[test]
    fn a_failure_is_never_a_no() {
        let sandbox = two_skills(&[("pdf/trigger-tests.yaml", PASSING)]);
        for (command, timeout, cause) in [
            ("echo none; echo no credit >&2; exit 3", "60", "no credit"),
            ("true", "60", "neither"),
            ("echo perhaps", "60", "neither"),
            ("sleep 30; echo none", "0.1", "timed out"),
            ("yes none", "60", "more than 1 MiB"),
        ] {
            let run = sandbox.run(&["trigger", "--judge", command, "--judge-timeout", timeout]);
            assert_eq!((run.code, &*run.stdout), (2, ""), "{command}");
            assert!(run.stderr.contains(cause), "{}", run.stderr);
        }
    }

    #[test]
    fn a_file_cannot_name_one() {
        let sandbox = two_skills(&[(
            "pdf/trigger-tests.yaml",
            &format!("judge: touch ran\n{PASSING}"),
        )]);
        assert_eq!(sandbox.run(&["trigger"]).code, 0);
        assert!(!sandbox.root().join("ran").exists());
    }
}
