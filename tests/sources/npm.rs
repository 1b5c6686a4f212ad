//! `npm:`, against a stand-in registry.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::json;
use sha2::{Digest, Sha512};

use crate::common::{Run, Sandbox};
use crate::packing::{PROGRAM, gzip, tar};
use crate::server::{Reply, Server};
use crate::{assert_broken, only_package};

fn tarball(version: &str) -> Vec<u8> {
    let manifest = (
        "package/openclaw.plugin.json",
        &br#"{"id": "notes", "configSchema": {}}"#[..],
    );
    // npm unpacks every top folder into the same place.
    let files = [manifest, ("other/tool", PROGRAM)];
    gzip(&tar(if version == "1.0.0" {
        &files[..1]
    } else {
        &files
    }))
}

fn registry() -> Server {
    Server::start(|request| {
        let release = |version: &str, hashed: &str| {
            let integrity = format!(
                "sha512-{}",
                STANDARD.encode(Sha512::digest(tarball(hashed)))
            );
            json!({"dist": {"tarball": format!("{}/-/{version}.tgz", request.origin()), "integrity": integrity}})
        };
        match request.target.as_str() {
            "/@acme%2fnotes" => {
                let versions = json!({
                    "1.0.0": release("1.0.0", "1.0.0"),
                    "2.0.0": release("2.0.0", "2.0.0"),
                    "3.0.0": release("3.0.0", "1.0.0"),
                });
                Reply::json(
                    200,
                    json!({"dist-tags": {"latest": "2.0.0"}, "versions": versions}),
                )
            }
            target if target.ends_with(".tgz") => Reply::new(200, tarball(&target[3..8])),
            _ => Reply::json(404, json!({"error": "Not found"})),
        }
    })
}

fn vet(server: &Server, target: &str) -> Run {
    Sandbox::new().run(&["vet", target, "--registry", &server.url, "--format", "json"])
}

#[test]
fn the_version_that_is_asked_for_is_vetted() {
    let server = registry();
    for (target, has_program) in [("npm:@acme/notes", true), ("npm:@acme/notes@1.0.0", false)] {
        let package = only_package(&vet(&server, target));
        assert_eq!(
            (&package["path"], &package["kind"]),
            (&target.into(), &"plugin".into())
        );
        assert_eq!(package["notAnalyzed"][0]["file"] == "tool", has_program);
    }
}

#[test]
fn a_tag_is_named_as_the_version_to_install() {
    let server = registry();
    assert_eq!(
        vet(&server, "npm:@acme/notes").stderr,
        "skill-vet: npm:@acme/notes is npm:@acme/notes@2.0.0\n"
    );
    assert_eq!(vet(&server, "npm:@acme/notes@2.0.0").stderr, "");
}

#[test]
fn a_failed_fetch_gives_no_verdict() {
    let server = registry();
    assert_broken(
        &vet(&server, "npm:@acme/notes@3.0.0"),
        "does not match the registry's integrity hash",
    );
    assert_broken(
        &vet(&server, "npm:@acme/notes@9.0.0"),
        "no version `9.0.0`; the latest is 2.0.0",
    );
    assert_broken(&vet(&server, "npm:other"), "no such package");
    assert_broken(&vet(&server, "npm:../other"), "write npm:name");
}

#[test]
fn the_registry_and_token_are_the_users_never_the_working_folders() {
    let (server, planted, fallback) = (registry(), registry(), registry());
    let sandbox = Sandbox::new();
    let host = server.url.trim_start_matches("http:");
    let own = format!(
        "@acme:registry={}\n{host}/:_authToken=${{TOKEN}}\n",
        server.url
    );
    sandbox.write("no-home/.npmrc", own);
    sandbox.write(
        ".npmrc",
        format!("@acme:registry={0}\nregistry={0}\n", planted.url),
    );
    let mut command = sandbox.command();
    command
        .env("TOKEN", "hush")
        .env("NPM_CONFIG_REGISTRY", &fallback.url);
    Run::of(command.args(["vet", "npm:@acme/notes@1.0.0", "npm:other"]));
    assert_eq!(
        server.credentials(),
        vec![Some("Bearer hush".to_owned()); 2]
    );
    assert_eq!(
        (fallback.targets(), fallback.credentials()),
        (vec!["/other".to_owned()], vec![None])
    );
    assert!(planted.requests().is_empty());
}
