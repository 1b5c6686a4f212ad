//! URLs of archives and skill files.

use crate::common::{Run, SKILL, Sandbox};
use crate::packing::{PROGRAM, SKILL_FILE, gzip, zip};
use crate::server::{Reply, Server};
use crate::{assert_broken, only_package};

fn files() -> Server {
    Server::start(|request| match request.target.split('?').next().unwrap() {
        "/notes.zip" | "/download" => Reply::new(200, zip(&[SKILL_FILE, ("tool", PROGRAM)])),
        "/minutes/SKILL.md" => Reply::new(200, SKILL.replace("name: notes\n", "")),
        "/viewer/SKILL.md" => Reply::new(200, "<!doctype html>").with("content-type", "text/html"),
        "/moved.zip" => Reply::redirect("/notes.zip"),
        "/accented.zip" => Reply::redirect("/café.zip"),
        "/caf%C3%A9.zip" => Reply::redirect("/notes.zip"),
        "/loop.zip" => Reply::redirect("/loop.zip"),
        "/local.zip" => Reply::redirect("file:///notes.zip"),
        "/large.zip" => Reply::new(200, vec![0; 5_000]),
        "/declared.zip" => Reply::new(200, "").with("content-length", "99999999999"),
        "/inflating.zip" => Reply::new(200, gzip(&[0; 50_000])).with("content-encoding", "gzip"),
        "/cut.zip" => Reply::new(200, "PK").with("content-length", "100"),
        "/stalled.zip" => Reply::stalled(),
        _ => Reply::new(404, "Nothing here"),
    })
}

fn vet(url: &str, flags: &[&str]) -> Run {
    Sandbox::new().run(
        &[
            &["vet", url, "--allow-private-hosts", "--format", "json"],
            flags,
        ]
        .concat(),
    )
}

#[test]
fn an_archive_is_known_by_its_content() {
    let server = files();
    for path in ["notes.zip", "download", "moved.zip", "accented.zip"] {
        let url = format!("{}/{path}", server.url);
        let package = only_package(&vet(&url, &[]));
        assert_eq!(
            (&package["path"], &package["verdict"]),
            (&url.into(), &"warn".into())
        );
    }
}

#[test]
fn a_skill_file_is_named_after_its_folder() {
    let url = format!("{}/minutes/SKILL.md", files().url);
    let args = ["vet-url", "--url", &url, "--allow-private-hosts"];
    let package = &Sandbox::new().report(&args)["packages"][0];
    assert_eq!(
        (&package["name"], &package["loads"]),
        (&"minutes".into(), &true.into())
    );
}

#[test]
fn a_private_address_is_refused_before_any_connection() {
    let server = files();
    let secure = server.url.replace("http:", "https:");
    for (url, cause) in [
        (format!("{}/notes.zip", server.url), "only HTTPS"),
        (format!("{secure}/notes.zip"), "--allow-private-hosts"),
        (format!("{secure}/notes.git"), "--allow-private-hosts"),
    ] {
        assert_broken(&Sandbox::new().run(&["vet", &url]), cause);
    }
    assert!(server.requests().is_empty());
}

#[test]
fn each_failure_has_its_own_message() {
    let server = files();
    for (path, cause) in [
        ("missing.zip", "HTTP 404 Not Found: Nothing here"),
        ("viewer/SKILL.md", "a web page"),
        ("loop.zip", "more than 10 redirects"),
        ("local.zip", "only HTTPS"),
        ("large.zip", "larger than the limit of 4 KB"),
        ("declared.zip", "larger than the limit of 4 KB"),
        ("inflating.zip", "larger than the limit of 4 KB"),
        ("cut.zip", "truncated"),
    ] {
        assert_broken(
            &vet(
                &format!("{}/{path}", server.url),
                &["--max-download", "4KB"],
            ),
            cause,
        );
    }
    let run = vet(&format!("{}/stalled.zip", server.url), &["--timeout", "1"]);
    assert_broken(&run, "timed out at the limit of 1 s");
}

#[test]
fn a_password_in_a_url_is_neither_shown_nor_passed_on() {
    let other = files();
    let location = format!("{}/notes.zip", other.url);
    let server = Server::start(move |_| Reply::redirect(&location));
    let url = format!(
        "{}/a.zip?signature=hush",
        server.url.replace("//", "//me:hush%40@")
    );
    let run = vet(&url, &[]);
    assert_eq!(only_package(&run)["path"], format!("{}/a.zip", server.url));
    assert!(!run.stdout.contains("hush"));
    assert_eq!(
        server.credentials(),
        [Some("Basic bWU6aHVzaEA=".to_owned())]
    );
    assert_eq!(other.credentials(), [None]);
}
