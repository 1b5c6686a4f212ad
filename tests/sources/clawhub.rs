//! `clawhub:`, against a stand-in for the registry's API.

use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::{Value, json};

use crate::common::{Run, SKILL, Sandbox};
use crate::packing::{PROGRAM, SKILL_FILE, zip};
use crate::server::{Reply, Request, Server};
use crate::{assert_broken, only_package};

fn listing(moderation: Value) -> Reply {
    let skill = json!({"slug": "notes", "tags": {"latest": "2.0.0", "beta": "3.0.0-1"}});
    let (latest, owner) = (json!({"version": "2.0.0"}), json!({"handle": "acme"}));
    Reply::json(
        200,
        json!({"skill": skill, "latestVersion": latest, "owner": owner, "moderation": moderation}),
    )
}

fn registry(download: impl Fn(&Request) -> Reply + Send + 'static) -> Server {
    Server::start(
        move |request| match request.target.starts_with("/api/v1/skills/") {
            true => listing(Value::Null),
            false => download(request),
        },
    )
}

fn skill(_: &Request) -> Reply {
    Reply::new(200, zip(&[SKILL_FILE, ("_meta.json", b"{}")]))
        .with("content-type", "application/zip")
}

fn vet(server: &Server, target: &str, flags: &[&str]) -> Run {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command();
    command
        .env("CLAWHUB_REGISTRY", &server.url)
        .env("CLAWHUB_TOKEN", "hush");
    Run::of(
        command
            .args(["vet", target, "--format", "json"])
            .args(flags),
    )
}

#[test]
fn the_owner_and_version_go_in_the_query() {
    for (spec, listed, release) in [
        ("notes", "notes", "version=2.0.0"),
        ("former-name", "former-name", "version=2.0.0"),
        (
            "acme/notes@1.0.0",
            "notes?ownerHandle=acme",
            "version=1.0.0",
        ),
        ("@acme/notes@beta", "notes?ownerHandle=acme", "tag=beta"),
        ("notes@no-such-tag", "notes", "version=no-such-tag"),
    ] {
        let server = registry(skill);
        let package = only_package(&vet(&server, &format!("clawhub:{spec}"), &[]));
        assert_eq!(
            (&package["name"], &package["verdict"]),
            (&"notes".into(), &"allow".into())
        );
        let download = format!("/api/v1/download?slug=notes&ownerHandle=acme&{release}");
        assert_eq!(
            server.targets(),
            [format!("/api/v1/skills/{listed}"), download]
        );
    }
}

#[test]
fn the_other_spelling_gives_the_same_report() {
    let server = registry(skill);
    let report =
        |args: &[&str]| Sandbox::new().report(&[args, &["--registry", &server.url]].concat());
    assert_eq!(
        report(&["vet-clawhub", "--skill", "notes"]),
        report(&["vet", "clawhub:notes"])
    );
}

#[test]
fn a_reference_cannot_change_the_request() {
    let server = registry(skill);
    for spec in ["", "..", "a/b/c", "notes?x=1", "notes@"] {
        assert_broken(
            &vet(&server, &format!("clawhub:{spec}"), &[]),
            "write clawhub:slug",
        );
    }
    assert!(server.requests().is_empty());
}

#[test]
fn only_its_own_folder_of_a_github_archive_is_the_skill() {
    let server = registry(|request| match request.target.as_str() {
        "/archive.zip" => {
            let padding = ("repo-1a2b/other/padding", &[0; 9_000][..]);
            let skill = ("repo-1a2b/skills/notes/SKILL.md", SKILL.as_bytes());
            Reply::new(
                200,
                zip(&[padding, skill, ("repo-1a2b/skills/notes-2/tool", PROGRAM)]),
            )
        }
        _ => {
            let url = format!("{}/archive.zip", request.origin());
            Reply::json(
                200,
                json!({"sourceRef": "public-github", "path": "skills/notes", "archiveUrl": url}),
            )
        }
    });
    let package = only_package(&vet(&server, "clawhub:notes", &["--max-unpacked", "4KB"]));
    assert_eq!(
        (&package["path"], &package["verdict"]),
        (&"clawhub:notes".into(), &"allow".into())
    );
}

#[test]
fn the_registrys_flag_stands_beside_the_verdict() {
    let server = Server::start(|request| match request.target.contains("download") {
        true => skill(request),
        false => listing(
            json!({"isSuspicious": true, "verdict": "suspicious", "reasonCodes": ["review.pending"]}),
        ),
    });
    let package = only_package(&vet(&server, "clawhub:notes", &[]));
    assert_eq!(package["moderation"], "suspicious (review.pending)");
    assert_eq!(package["verdict"], "allow");
}

#[test]
fn each_refusal_has_a_plain_message() {
    for (status, cause) in [
        (403, "blocked this skill as malicious"),
        (404, "no such skill or version"),
        (409, "clawhub:OWNER/notes"),
        (410, "removed"),
        (423, "still pending"),
    ] {
        assert_broken(
            &vet(
                &registry(move |_| Reply::new(status, "No")),
                "clawhub:notes",
                &[],
            ),
            cause,
        );
    }
    let server = Server::start(|_| {
        let matches = json!([{"ownerHandle": "acme"}, {"ownerHandle": "other"}]);
        Reply::json(
            409,
            json!({"code": "AMBIGUOUS_SKILL_SLUG", "matches": matches}),
        )
    });
    assert_broken(
        &vet(&server, "clawhub:notes", &[]),
        "clawhub:acme/notes, clawhub:other/notes",
    );
    let server = Server::start(|_| Reply::new(200, "<html>"));
    assert_broken(&vet(&server, "clawhub:notes", &[]), "not what was expected");
}

#[test]
fn a_rate_limit_is_waited_out_if_it_is_short() {
    let asked = AtomicUsize::new(0);
    let server = registry(move |request| match asked.fetch_add(1, Ordering::SeqCst) {
        0 => Reply::new(429, "").with("retry-after", "0"),
        1 => Reply::new(429, "").with("x-ratelimit-reset", "1"),
        _ => skill(request),
    });
    assert_eq!(vet(&server, "clawhub:notes", &[]).code, 0);

    let server = registry(|_| Reply::new(429, "").with("retry-after", "900"));
    assert_broken(&vet(&server, "clawhub:notes", &[]), "try again in 900 s");
    assert_eq!(server.requests().len(), 2);
}

#[test]
fn neither_trust_nor_the_token_follows_a_redirect() {
    let storage = Server::start(skill);
    let location = format!("{}/notes.zip", storage.url);
    let server = registry(move |_| Reply::redirect(&location));
    assert_broken(&vet(&server, "clawhub:notes", &[]), "redirected to");
    assert!(storage.requests().is_empty());

    assert_eq!(
        vet(&server, "clawhub:notes", &["--allow-private-hosts"]).code,
        0
    );
    assert_eq!(
        server.credentials(),
        vec![Some("Bearer hush".to_owned()); 4]
    );
    assert_eq!(storage.credentials(), [None]);
}
