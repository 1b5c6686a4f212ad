//! What the targets in `fuzz/` run. Each panics when a promise is broken.

use std::io;
use std::path::{Component, Path};
use std::rc::Rc;

use clap::ValueEnum;

use crate::catalog::CRASH_RULE;
use crate::host::secrets::{dotted, parse_path};
use crate::host::skill::Skill;
use crate::model::{Edit, Kind, PackageReport, Summary};
use crate::package::{Package, SourceFile, decode};
use crate::parse::Node;
use crate::parse::frontmatter::{Frontmatter, Problem};
use crate::report::{Format, Paint, Style};
use crate::scan::Scan;
use crate::settings::{Publish, Settings, Trust};
use crate::source::{MemoryNode, MemoryTree, Target, archive};
use crate::span::Span;
use crate::trigger::suite::{TestFile, Tests};

const FILE_MARK: &[u8] = b"\n==> ";

pub fn frontmatter(data: &[u8]) {
    let text = format!("---\n{}\n---\n", decode(data.to_vec()).text);
    let parsed = Frontmatter::parse(&text);
    let error = parsed.problem.and_then(|problem| match problem {
        Problem::Yaml(error) => Some(error),
        Problem::Absent | Problem::Unclosed => None,
    });
    let errors = parsed.repairs.iter().chain(&error).map(|error| error.span);
    let fields = parsed
        .fields
        .iter()
        .flat_map(|field| [field.key_span, field.span]);
    for span in errors.chain(fields).chain([parsed.block]) {
        assert_inside(span, &text);
    }
    if let Some(root) = &parsed.root {
        assert_node_inside(root, &text);
    }
    Skill::of_text(&text, "notes");
}

pub fn plan_path(data: &[u8]) {
    if let Ok(segments) = parse_path(&String::from_utf8_lossy(data)) {
        assert_eq!(parse_path(&dotted(&segments)), Ok(segments));
    }
}

/// The first byte picks the file's name, and whether it lies in a skill or a plugin.
pub fn ignore_file(data: &[u8]) {
    let [choice, patterns @ ..] = data else {
        return;
    };
    let names = [".vettrignore", ".gitignore", ".clawhubignore", ".npmignore"];
    let (marker, content) = match choice & 4 {
        0 => ("SKILL.md", "---\ndescription: Notes.\n---\n"),
        _ => (
            "openclaw.plugin.json",
            r#"{"id": "notes", "configSchema": {}}"#,
        ),
    };
    let mut tree = MemoryTree::default();
    let mut add = |path, bytes: &[u8]| tree.insert(Path::new(path), MemoryNode::File(bytes.into()));
    add(names[usize::from(choice & 3)], patterns);
    add(marker, content.as_bytes());
    add("package.json", br#"{"name": "notes", "version": "1.0.0"}"#);
    for path in [".env", "dist/index.js", "lib/deep/a b.txt", "lib/é[1].MD"] {
        add(path, b"");
    }
    scan_tree(tree, &author(), Format::Text);
}

pub fn trigger_file(data: &[u8]) {
    // Under this name, text that is neither JSON nor JSON lines is read as YAML.
    let source = Rc::new(SourceFile::new(
        "t.yaml".into(),
        data.into(),
        data.len() as u64,
    ));
    let spans: Vec<_> = match TestFile::read(Rc::clone(&source)) {
        Ok(file) => {
            let is_skill = |name: &str| name == "photo";
            Tests::default().add_file(&file, "t.yaml", ["pdf", "notes"], true, &is_skill);
            let remarks = file.contents.remarks.iter().map(|(span, _)| *span);
            remarks
                .chain(file.contents.cases.iter().map(|case| case.span))
                .collect()
        }
        Err(unreadable) => unreadable.place.iter().map(|(span, _)| *span).collect(),
    };
    for span in spans {
        assert_inside(span, &source.text);
    }
}

/// A byte for the trust, one for the kind, one for the format, then files: see `docs/fuzzing.md`.
pub fn scan(data: &[u8]) {
    let [trust, kind, format, files @ ..] = data else {
        return;
    };
    let mut settings = if trust & 1 == 0 {
        Settings::default()
    } else {
        author()
    };
    settings.kind = Kind::value_variants().get(usize::from(kind & 7)).copied();
    let formats = Format::value_variants();
    scan_tree(
        tree_of(files),
        &settings,
        formats[usize::from(*format) % formats.len()],
    );
}

/// Every rule on, and the package's own ignore files and suppressions trusted.
fn author() -> Settings {
    let mut settings = Settings {
        trust: Trust::Author,
        publish: Some(Publish::default()),
        ..Settings::default()
    };
    settings.selection.flags.extend_select = vec!["all".to_owned()];
    settings.trigger.min_grade = Some('A');
    settings
}

fn tree_of(data: &[u8]) -> MemoryTree {
    let marks: Vec<_> = memchr::memmem::find_iter(data, FILE_MARK).collect();
    let ends = marks.iter().copied().skip(1).chain([data.len()]);
    let (mut tree, mut packed) = (MemoryTree::default(), Vec::new());
    for (mark, end) in marks.iter().zip(ends) {
        let mut parts = data[mark + FILE_MARK.len()..end].splitn(2, |&byte| byte == b'\n');
        let header = String::from_utf8_lossy(parts.next().unwrap_or_default());
        let (path, node) = match header.split_once(" -> ") {
            Some((path, target)) => (path, MemoryNode::Link(target.into())),
            None => (
                &*header,
                MemoryNode::File(parts.next().unwrap_or_default().into()),
            ),
        };
        let is_plain = |part| matches!(part, Component::Normal(_));
        if let Some(member) = path.strip_prefix('!') {
            packed.push((member.to_owned(), node));
        } else if Path::new(path).components().all(is_plain) {
            tree.insert(Path::new(path), node);
        }
    }
    // Packed here, because a mutated tar header would fail its checksum.
    if !packed.is_empty() {
        let members = packed.iter().map(|(name, node)| (&**name, node.clone()));
        tree.insert(
            Path::new("bundle.tar"),
            MemoryNode::File(archive::pack(members)),
        );
    }
    tree
}

/// A finding's span is checked by a debug assertion in `scan::finish`, before it is clamped.
fn scan_tree(tree: MemoryTree, settings: &Settings, format: Format) {
    let scan = Scan::discover(&[Target::in_memory("notes", "notes", tree)], settings);
    let reports = scan.collect().expect("the scan starts");
    for (root, report) in scan.roots.iter().zip(&reports) {
        assert!(report.findings.iter().all(|found| found.rule != CRASH_RULE));
        let fixes = report.findings.iter().flat_map(|found| &found.fix);
        let mut package = None;
        for edit in fixes.flat_map(|fix| &fix.edits) {
            if let Edit::Replace { file, span, .. } = edit {
                let package = package.get_or_insert_with(|| Package::load(root, &settings.limits));
                assert_inside(*span, &package.file(file).expect("a fix has a file").text);
            }
        }
    }
    write(&reports, settings, format).expect("the report is written");
}

fn write(reports: &[PackageReport], settings: &Settings, format: Format) -> io::Result<()> {
    let mut writer = format.writer(Style {
        trust: settings.trust,
        verbose: true,
        paint: Paint::default(),
        packages: reports.len(),
        catalog: &settings.catalog,
    });
    let (mut out, mut summary) = (Vec::new(), Summary::default());
    writer.start(&mut out)?;
    for report in reports {
        summary.add(report);
        writer.package(&mut out, report)?;
    }
    writer.finish(&mut out, &summary)
}

fn assert_node_inside(node: &Node, text: &str) {
    assert_inside(node.span, text);
    for item in node.as_array().unwrap_or_default() {
        assert_node_inside(item, text);
    }
    for member in node.as_object().unwrap_or_default() {
        assert_inside(member.key_span, text);
        assert_node_inside(&member.node, text);
    }
}

#[track_caller]
fn assert_inside(span: Span, text: &str) {
    assert!(
        text.get(span.start..span.end).is_some(),
        "{span:?} does not fit its text"
    );
}
