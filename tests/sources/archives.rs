//! Archives as targets, and archives inside a package.

use serde_json::Value;
use tar::EntryType;

use crate::common::{Run, SKILL, Sandbox, rules};
use crate::only_package;
use crate::packing::{PROGRAM, SKILL_FILE, gzip, locked, patched, tar, tar_of, zip};

fn vet(name: &str, bytes: &[u8], flags: &[&str]) -> Run {
    let sandbox = Sandbox::new();
    sandbox.write(name, bytes);
    sandbox.run(&[&["vet", name, "--format", "json"], flags].concat())
}

/// The report of a skill folder that also holds this file.
fn skill_with(name: &str, bytes: &[u8]) -> Value {
    let sandbox = Sandbox::with(&[("notes/SKILL.md", SKILL)]);
    sandbox.write(&format!("notes/{name}"), bytes);
    sandbox.report(&["vet", "notes"])["packages"][0].clone()
}

fn files_of<'p>(package: &'p Value, rule: &str) -> Vec<&'p str> {
    let findings = package["findings"].as_array().unwrap().iter();
    findings
        .filter(|finding| finding["rule"] == rule)
        .map(|finding| finding["file"].as_str().unwrap())
        .collect()
}

#[test]
fn every_format_gives_the_report_of_the_folder() {
    let sandbox = Sandbox::with(&[("notes/SKILL.md", SKILL)]);
    sandbox.write("notes/bin/tool", PROGRAM);
    let mut expected = sandbox.report(&["vet", "notes"])["packages"][0].clone();
    let flat = [SKILL_FILE, ("bin/tool", PROGRAM)];
    let wrapped = [
        ("./notes/SKILL.md", SKILL.as_bytes()),
        ("./notes/bin/tool", PROGRAM),
    ];
    let whole = tar(&flat);
    let (first, second) = whole.split_at(700);
    for (name, bytes) in [
        ("notes.zip", zip(&flat)),
        ("v1.SKILL", zip(&wrapped)),
        ("notes.tar", tar(&flat)),
        ("v1.tar.gz", gzip(&tar(&wrapped))),
        (
            "notes.tgz",
            [gzip(first), gzip(second), vec![0; 999]].concat(),
        ),
        ("notes.zip", gzip(&tar(&flat))),
    ] {
        expected["path"] = name.into();
        assert_eq!(only_package(&vet(name, &bytes, &[])), expected, "{name}");
    }
}

#[test]
fn an_escaping_entry_blocks_and_is_scanned_but_never_written() {
    let sandbox = Sandbox::new();
    let absolute = sandbox.root().join("planted").display().to_string();
    for name in [
        "../planted",
        "a/../../planted",
        "..\\planted",
        "C:\\planted",
        &absolute,
    ] {
        sandbox.write("deep/a.tar", tar(&[SKILL_FILE, (name, PROGRAM)]));
        let run = sandbox.run(&["vet", "deep/a.tar", "--format", "json"]);
        let package = only_package(&run);
        assert_eq!(
            (run.code, &package["verdict"]),
            (1, &"block".into()),
            "{name}"
        );
        assert_eq!(files_of(&package, "archive/escaping-entry").len(), 1);
        assert!(files_of(&package, "files/unreviewable")[0].starts_with("(outside)/"));
        assert!(!sandbox.root().join("planted").exists());
    }
}

#[test]
fn an_escaping_entry_blocks_every_package_of_the_archive() {
    let skill = SKILL.as_bytes();
    let bytes = zip(&[("a/SKILL.md", skill), ("b/SKILL.md", skill), ("../x", b"x")]);
    let summary = &vet("all.zip", &bytes, &[]).json()["summary"];
    assert_eq!(
        (&summary["packages"], &summary["block"]),
        (&3.into(), &3.into())
    );
}

#[test]
fn only_links_that_lead_out_block() {
    let with_link = |kind, target: &str| {
        let skill = (EntryType::Regular, "notes/SKILL.md", SKILL.as_bytes());
        let bytes = tar_of(&[skill, (kind, "notes/docs/link", target.as_bytes())]);
        only_package(&vet("a.tar", &bytes, &[]))
    };
    for (kind, target) in [
        (EntryType::Symlink, "/srv/data"),
        (EntryType::Symlink, "../../other"),
        (EntryType::Link, "../other"),
    ] {
        let package = with_link(kind, target);
        assert_eq!(package["verdict"], "block");
        assert_eq!(files_of(&package, "archive/escaping-link"), ["docs/link"]);
        assert_eq!(package["notAnalyzed"].as_array().unwrap().len(), 1);
    }
    assert_eq!(
        with_link(EntryType::Symlink, "../SKILL.md")["verdict"],
        "allow"
    );
    assert_eq!(
        with_link(EntryType::Link, "notes/SKILL.md")["verdict"],
        "allow"
    );
}

#[test]
fn each_copy_of_a_name_is_scanned() {
    let twice = |first, second| zip(&[SKILL_FILE, ("tool-1", first), ("tool-2", second)]);
    for (bytes, program) in [
        (twice(PROGRAM, b"text"), "(copy 1)/tool-1"),
        (twice(b"text", PROGRAM), "tool-1"),
    ] {
        let package = only_package(&vet("a.zip", &patched(bytes, b"tool-2", b"tool-1"), &[]));
        assert_eq!(files_of(&package, "archive/duplicate-name"), ["tool-1"]);
        assert_eq!(files_of(&package, "files/unreviewable"), [program]);
    }
    let bytes = tar(&[
        SKILL_FILE,
        ("bin", PROGRAM),
        ("bin/tool", PROGRAM),
        ("BIN/tool", PROGRAM),
    ]);
    let package = only_package(&vet("a.tar", &bytes, &[]));
    assert_eq!(files_of(&package, "files/unreviewable").len(), 3);
    assert_eq!(files_of(&package, "archive/case-collision"), ["BIN/tool"]);
}

#[test]
fn entries_after_the_end_mark_of_a_tar_are_scanned() {
    let bytes = [tar(&[SKILL_FILE]), tar(&[("tool", PROGRAM)])].concat();
    let package = only_package(&vet("a.tar", &bytes, &[]));
    assert_eq!(files_of(&package, "files/unreviewable"), ["tool"]);
}

#[test]
fn a_damaged_archive_is_exit_2_and_never_allowed() {
    let files = [SKILL_FILE, ("notes.txt", &[b'a'; 600][..])];
    let (zipped, tarred) = (zip(&files), tar(&files));
    let gzipped = gzip(&tarred);
    let mut flipped = zipped.clone();
    flipped[60] ^= 0xFF;
    let mut renamed = zipped.clone();
    renamed[30] = b'X';
    let unlisted = {
        let mut bytes = zipped.clone();
        let end = bytes.len() - 22;
        (bytes[end + 8], bytes[end + 10]) = (1, 1);
        bytes
    };
    for (name, bytes, cause) in [
        ("a.zip", &zipped[..zipped.len() - 30], "truncated"),
        ("a.zip", &flipped, "corrupt entry, `SKILL.md`"),
        ("a.zip", &renamed, "two different names"),
        ("a.zip", &unlisted, "leaves out"),
        ("a.zip", &locked(zipped.clone()), "locked with a password"),
        ("a.zip", b"<html>", "not a zip, tar or gzip"),
        ("a.zip", b"", "empty"),
        ("a.tar", &tarred[..1700], "truncated"),
        ("a.tar", &tarred[..1024], "truncated"),
        ("a.tgz", &gzipped[..gzipped.len() - 4], "truncated"),
    ] {
        let run = vet(name, bytes, &[]);
        assert_eq!(run.code, 2, "{cause}: {}", run.stdout);
        assert!(
            run.stderr.contains(name) && run.stderr.contains(cause),
            "{}",
            run.stderr
        );
        assert!(!run.stdout.contains("\"verdict\": \"allow\""), "{cause}");
    }
}

#[test]
fn a_limit_fails_the_run_and_keeps_the_other_findings() {
    let padding = vec![0; 300_000];
    let files = [("padding", &padding[..]), SKILL_FILE, ("tool", PROGRAM)];
    for (name, bytes) in [("a.zip", zip(&files)), ("a.tgz", gzip(&tar(&files)))] {
        let run = vet(name, &bytes, &["--max-unpacked", "100KB"]);
        let package = only_package(&run);
        assert_eq!((run.code, &package["complete"]), (1, &false.into()));
        assert!(run.stdout.contains("more than the limit of 100 KB"));
        assert_eq!(files_of(&package, "files/unreviewable"), ["tool"]);

        let run = vet(name, &bytes, &["--max-entries", "2"]);
        assert_eq!(run.code, 1);
        assert!(run.stdout.contains("more than the limit of 2 entries"));
        assert_eq!(vet(name, &bytes, &["--max-entries", "3"]).code, 0);
    }
    let run = vet("a.zip", &zip(&files[..1]), &["--max-unpacked", "100KB"]);
    assert_eq!(rules(&only_package(&run)), ["archive/too-large"]);
}

#[test]
fn a_zip_that_understates_a_size_is_not_believed() {
    let bytes = zip(&[SKILL_FILE, ("padding", &[0; 0x12345])]);
    let run = vet(
        "a.zip",
        &patched(bytes, b"\x45\x23\x01\0", b"\x10\0\0\0"),
        &[],
    );
    assert_eq!(files_of(&only_package(&run), "archive/unreadable"), ["."]);
}

#[test]
fn archives_inside_a_package_are_opened() {
    let inner = zip(&[("bin/tool", PROGRAM)]);
    let picture = [b"\x89PNG\r\n\x1a\n\0\0\0\0", &inner[..]].concat();
    for (name, bytes, program) in [
        ("bundle.zip", inner.clone(), "bundle.zip!/bin/tool"),
        ("report.docx", inner.clone(), "report.docx!/bin/tool"),
        ("logo.png", picture, "logo.png!/bin/tool"),
        ("tool.gz", gzip(PROGRAM), "tool.gz!/tool"),
        (
            "a.tgz",
            gzip(&tar(&[("b.zip", &inner)])),
            "a.tgz!/b.zip!/bin/tool",
        ),
    ] {
        assert_eq!(
            files_of(&skill_with(name, &bytes), "files/unreviewable"),
            [program]
        );
    }
}

#[test]
fn a_plain_document_is_no_reason_to_warn() {
    let text =
        b"<w:document xmlns:w=\"http://schemas.example/main\"><w:t>Agenda</w:t></w:document>";
    let package = skill_with("template.docx", &zip(&[("word/document.xml", text)]));
    assert_eq!(package["verdict"], "allow");
}

#[test]
fn an_archive_that_cannot_be_read_whole_is_listed_and_warns() {
    let plain = zip(&[("notes.txt", b"Agenda")]);
    for (name, bytes, rule) in [
        ("a.zip", &locked(plain.clone())[..], "archive/locked"),
        ("a.zip", &plain[..40], "archive/unreadable"),
        (
            "a.7z",
            b"7z\xBC\xAF\x27\x1C\0\x04\0\0",
            "files/unreviewable",
        ),
        ("run.sh", &plain, "files/unreviewable"),
    ] {
        let package = skill_with(name, bytes);
        assert_eq!(package["verdict"], "warn");
        assert_eq!(files_of(&package, rule), [name]);
        assert_eq!(package["notAnalyzed"][0]["file"], name);
    }
}

#[test]
fn a_tar_that_unpackers_read_differently_is_never_allowed() {
    use EntryType::{Fifo, GNULongName, Regular, XGlobalHeader, XHeader};
    let run = |headers: &[(EntryType, &str, &[u8])]| {
        let skill = [(Regular, SKILL_FILE.0, SKILL_FILE.1)];
        let file = [(Regular, "a.txt", &b"Agenda"[..])];
        vet("a.tar", &tar_of(&[&skill, headers, &file].concat()), &[])
    };
    let pax = |kind, records: &'static str| (kind, "header", records.as_bytes());
    for headers in [
        &[pax(XHeader, "14 path=b.txt\n14 path=c.txt\n")][..],
        &[pax(XHeader, "\n\n\n14 path=c.txt\n")],
        &[pax(GNULongName, "b.txt"), pax(XHeader, "14 path=c.txt\n")],
        &[pax(XHeader, "broken\n9 size=0\n")],
        &[pax(XHeader, "15 path=../a\nb\n")],
        &[pax(XGlobalHeader, "9 size=0\n")],
        &[pax(EntryType::new(b'X'), "14 path=c.txt\n")],
        &[(Regular, "folder/", b"data")],
        &[(Fifo, "pipe", b"data")],
    ] {
        let run = run(headers);
        assert_eq!(run.code, 2, "{headers:?}");
        assert!(run.stderr.contains("read differently"), "{}", run.stderr);
    }
    let honest = [
        pax(XGlobalHeader, "13 comment=a\n"),
        pax(XHeader, "14 path=b.txt\n9 size=6\n"),
    ];
    assert_eq!(only_package(&run(&honest))["verdict"], "allow");
    let attribute = [pax(XHeader, "22 SCHILY.xattr.a=b\nc\n")];
    assert_eq!(only_package(&run(&attribute))["verdict"], "allow");

    let mut prefixed = tar::Header::new_ustar();
    prefixed.set_path("a.txt").unwrap();
    prefixed.set_size(0);
    let fields = prefixed.as_ustar_mut().unwrap();
    fields.prefix[..2].copy_from_slice(b"..");
    fields.version = [0, 0];
    prefixed.set_cksum();
    let bytes = [prefixed.as_bytes(), &tar(&[SKILL_FILE])[..]].concat();
    assert!(
        vet("a.tar", &bytes, &[])
            .stderr
            .contains("read differently")
    );
}

#[test]
fn a_zip_entry_has_one_name_outside_ascii_too() {
    let mut bytes = zip(&[("é.txt", b"Agenda"), SKILL_FILE]);
    assert_eq!(vet("a.zip", &bytes, &[]).code, 0);
    bytes[30..36].copy_from_slice(b"run.sh");
    assert!(
        vet("a.zip", &bytes, &[])
            .stderr
            .contains("two different names")
    );
}

#[test]
fn a_zip_that_unpackers_read_differently_is_never_allowed() {
    let clean = zip(&[SKILL_FILE]);
    let other = zip(&[SKILL_FILE, ("tool", PROGRAM)]);

    // With a byte in front, the entries cannot be found by reading from the start.
    let mut undercounted = [b" ", &other[..]].concat();
    let end = undercounted.len() - 22;
    (undercounted[end + 8], undercounted[end + 10]) = (1, 1);

    let mut followed = [&clean[..], &[0; 32], &other].concat();
    let comment_length = followed.len() - 2;
    followed[comment_length] = 9;

    let mut resized = other.clone();
    resized[18] ^= 1;

    let extra = other.clone();
    let mut wrapper = flate2::GzBuilder::new()
        .extra(extra)
        .write(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut wrapper, &tar(&[SKILL_FILE])).unwrap();

    for (bytes, cause) in [
        (undercounted, "leaves out"),
        (followed, "leaves out"),
        (resized, "two different sizes"),
        (wrapper.finish().unwrap(), "both a zip and"),
    ] {
        let run = vet("a.zip", &bytes, &[]);
        assert_eq!(run.code, 2, "{cause}: {}", run.stdout);
        assert!(run.stderr.contains(cause), "{}", run.stderr);
    }
}
