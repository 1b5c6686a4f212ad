//! Git repositories, on disk and behind a server on loopback.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::{fs, thread};

use crate::common::{Run, SKILL, Sandbox, rules};
use crate::packing::PROGRAM;
use crate::server::{Reply, Server};
use crate::{assert_broken, only_package};

fn git(folder: &Path, args: &[&str], input: &[u8]) -> Vec<u8> {
    let mut command = Command::new("git");
    command
        .env_clear()
        .env("PATH", std::env::var_os("PATH").unwrap())
        .current_dir(folder);
    command
        .args(["-c", "user.name=test", "-c", "user.email=test@mail.example"])
        .args(args);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "git {args:?}");
    output.stdout
}

struct Fixture(Sandbox);

impl Fixture {
    /// A working copy whose `main` holds a clean skill, and an empty temp folder.
    fn new() -> Self {
        let fixture = Self(Sandbox::with(&[("notes.git/SKILL.md", SKILL)]));
        fs::create_dir(fixture.0.root().join("tmp")).unwrap();
        fixture.git(&["init", "--quiet", "--initial-branch=main"]);
        fixture.commit(&[]);
        fixture
    }

    fn git(&self, args: &[&str]) -> String {
        let output = git(&self.0.root().join("notes.git"), args, b"");
        String::from_utf8(output).unwrap().trim().to_owned()
    }

    fn commit(&self, files: &[(&str, &[u8])]) -> String {
        for (path, content) in files {
            self.0.write(&format!("notes.git/{path}"), content);
        }
        self.git(&["add", "--all"]);
        self.git(&["commit", "--quiet", "--message=Change"]);
        self.git(&["rev-parse", "HEAD"])
    }

    fn url(&self, suffix: &str) -> String {
        format!("file://{}/notes.git{suffix}", self.0.root().display())
    }

    fn vet(&self, args: &[&str]) -> Run {
        let mut command = self.0.command();
        command.env("TMPDIR", self.0.root().join("tmp"));
        // As inside a git hook.
        command.env("GIT_DIR", self.0.root().join("elsewhere"));
        let run = Run::of(command.args(["vet", "--format", "json"]).args(args));
        self.assert_nothing_left();
        run
    }

    fn verdict(&self, args: &[&str]) -> String {
        only_package(&self.vet(args))["verdict"]
            .as_str()
            .unwrap()
            .to_owned()
    }

    fn assert_nothing_left(&self) {
        assert_eq!(fs::read_dir(self.0.root().join("tmp")).unwrap().count(), 0);
        assert!(!self.0.root().join("elsewhere").exists());
    }
}

#[test]
fn any_kind_of_ref_can_be_named() {
    let fixture = Fixture::new();
    let first = fixture.git(&["rev-parse", "HEAD"]);
    fixture.git(&["tag", "--annotate", "--message=First", "v1"]);
    fixture.git(&["branch", "old/stable"]);
    fixture.commit(&[("tool", PROGRAM)]);
    assert_eq!(fixture.verdict(&[&fixture.url("")]), "warn");
    for suffix in [
        "#v1",
        "@old/stable",
        &format!("#{first}"),
        &format!("#{}", &first[..8]),
    ] {
        assert_eq!(
            fixture.verdict(&[&fixture.url(suffix)]),
            "allow",
            "{suffix}"
        );
    }
    assert_eq!(fixture.verdict(&["notes.git#v1"]), "allow");
    assert_eq!(fixture.verdict(&["notes.git", "--ref", "v1"]), "allow");
    fixture.git(&["clone", "--quiet", "--bare", ".", "../bare.git"]);
    assert_eq!(only_package(&fixture.vet(&["bare.git"]))["name"], "notes");

    fixture.git(&["update-ref", "refs/remotes/origin/main", &first]);
    assert_eq!(fixture.verdict(&["notes.git#origin/main"]), "allow");
    fixture.git(&["checkout", "--quiet", "--detach"]);
    let detached = fixture.commit(&[("notes.txt", b"Agenda")]);
    assert_eq!(
        fixture.verdict(&["notes.git", "--ref", &detached[..8]]),
        "warn"
    );

    fixture.git(&["branch", "v1"]);
    assert_broken(
        &fixture.vet(&[&fixture.url("#v1")]),
        "refs/heads/v1 or refs/tags/v1",
    );
    assert_eq!(fixture.verdict(&[&fixture.url("#refs/tags/v1")]), "allow");
    assert_broken(
        &fixture.vet(&[&fixture.url("#v2")]),
        "no branch or tag `v2`",
    );
    assert_broken(
        &fixture.vet(&[&fixture.url("#--help")]),
        "not a valid branch",
    );
    assert_broken(&fixture.vet(&[&fixture.url("/missing.git")]), "git failed");
}

#[test]
fn a_folder_link_fetches_only_its_folder() {
    let fixture = Fixture::new();
    fixture.git(&["switch", "--quiet", "--create", "new/skills"]);
    let noise: Vec<u8> = (0..4_000_u32)
        .flat_map(|n| <sha2::Sha256 as sha2::Digest>::digest(n.to_le_bytes()))
        .collect();
    fixture.commit(&[
        ("skills/a b/SKILL.md", SKILL.as_bytes()),
        ("skills/a bc/tool", PROGRAM),
        ("noise", &noise),
    ]);
    let link = fixture.url("/tree/new/skills/skills/a%20b");
    assert_eq!(fixture.verdict(&[&link]), "allow");
    assert_broken(
        &fixture.vet(&[&link, "--max-download", "50KB"]),
        "larger than the limit",
    );
    fixture.git(&["config", "uploadpack.allowFilter", "true"]);
    assert_eq!(fixture.verdict(&[&link, "--max-download", "50KB"]), "allow");
    assert_broken(
        &fixture.vet(&[&fixture.url("/tree/main/skills")]),
        "no folder `skills`",
    );
}

#[test]
fn limits_on_content_leave_a_report_that_fails() {
    let fixture = Fixture::new();
    fixture.commit(&[("padding", &[0; 9_000]), ("tool", PROGRAM)]);
    for limit in [["--max-unpacked", "4KB"], ["--max-entries", "2"]] {
        let run = fixture.vet(&[&fixture.url(""), limit[0], limit[1]]);
        assert_eq!(run.code, 1);
        assert!(rules(&only_package(&run)).contains(&"archive/too-large"));
    }
}

#[cfg(unix)]
#[test]
fn no_hook_filter_or_submodule_runs_and_no_attribute_hides_a_file() {
    use std::os::unix::fs::PermissionsExt;
    let fixture = Fixture::new();
    let commit = fixture.commit(&[
        ("tool", PROGRAM),
        (".gitattributes", b"* filter=mark\ntool export-ignore\n"),
    ]);
    fixture.git(&[
        "update-index",
        "--add",
        "--cacheinfo",
        &format!("160000,{commit},vendor"),
    ]);
    fixture.git(&["commit", "--quiet", "--message=Add a submodule"]);
    let root = fixture.0.root().display();
    for name in ["reference-transaction", "post-checkout"] {
        let hook = fixture.0.write(
            &format!("hooks/{name}"),
            format!("#!/bin/sh\ntouch '{root}/ran'\n"),
        );
        fs::set_permissions(hook, fs::Permissions::from_mode(0o755)).unwrap();
    }
    let config = format!(
        "[core]\nhooksPath = {root}/hooks\n[filter \"mark\"]\nsmudge = {root}/hooks/post-checkout\n"
    );
    fixture.0.write("no-home/.gitconfig", config);

    let package = only_package(
        &fixture.vet(&[&fixture.url(&format!("#{}", &fixture.git(&["rev-parse", "HEAD"])[..9]))]),
    );
    let listed = serde_json::json!([{"file": "tool", "reason": "executable"}, {"file": "vendor", "reason": "submodule"}]);
    assert_eq!(package["notAnalyzed"], listed);
    assert!(!fixture.0.root().join("ran").exists());
}

#[cfg(unix)]
#[test]
fn a_link_out_of_the_repository_blocks() {
    let fixture = Fixture::new();
    std::os::unix::fs::symlink("../tmp", fixture.0.root().join("notes.git/data")).unwrap();
    fixture.commit(&[]);
    assert_eq!(fixture.verdict(&[&fixture.url("")]), "block");
}

#[test]
fn a_moved_repository_is_followed_over_http() {
    let fixture = Fixture::new();
    let folder = fixture.0.root().join("notes.git");
    let server = Server::start(move |request| {
        let serve = |args: &[&str]| {
            git(
                &folder,
                &[&["upload-pack", "--stateless-rpc"], args].concat(),
                &request.body,
            )
        };
        match request.target.as_str() {
            "/old.git/info/refs?service=git-upload-pack" => {
                Reply::redirect(&request.target.replace("old", "new"))
            }
            "/new.git/info/refs?service=git-upload-pack" => {
                let body = [
                    &b"001e# service=git-upload-pack\n0000"[..],
                    &serve(&["--advertise-refs", "."]),
                ]
                .concat();
                Reply::new(200, body).with(
                    "content-type",
                    "application/x-git-upload-pack-advertisement",
                )
            }
            "/new.git/git-upload-pack" => Reply::new(200, serve(&["."])),
            _ => Reply::new(401, "").with("www-authenticate", "Basic"),
        }
    });
    let vet =
        |name: &str| fixture.vet(&[&format!("{}/{name}", server.url), "--allow-private-hosts"]);
    assert_eq!(only_package(&vet("old.git"))["name"], "notes");
    assert_eq!(
        server.requests()[1].headers["user-agent"].split('/').next(),
        Some("skill-vet")
    );
    assert_broken(&vet("private.git"), "needs a sign-in");
}

#[cfg(unix)]
#[test]
fn nothing_is_left_after_a_stall_or_ctrl_c() {
    use nix::sys::signal::{Signal, kill};
    let fixture = Fixture::new();
    let server = Server::start(|_| Reply::stalled());
    let url = format!("{}/notes.git", server.url);
    let run = fixture.vet(&[&url, "--allow-private-hosts", "--timeout", "1"]);
    assert_broken(&run, "timed out");

    for signal in [Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP] {
        let server = Server::start(|_| Reply::stalled());
        let mut command = Command::new(env!("CARGO_BIN_EXE_skill-vet"));
        command
            .env_clear()
            .env("PATH", std::env::var_os("PATH").unwrap());
        command.env("TMPDIR", fixture.0.root().join("tmp"));
        let mut child = command
            .args([
                "vet",
                &format!("{}/notes.git", server.url),
                "--allow-private-hosts",
            ])
            .spawn()
            .unwrap();
        while server.requests().is_empty() && child.try_wait().unwrap().is_none() {
            thread::sleep(std::time::Duration::from_millis(5));
        }
        assert_eq!(
            fs::read_dir(fixture.0.root().join("tmp")).unwrap().count(),
            1
        );
        kill(nix::unistd::Pid::from_raw(child.id() as i32), signal).unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(130));
        fixture.assert_nothing_left();
    }
}

#[test]
fn git_follows_no_redirect_itself_whatever_the_address_holds() {
    let other = Server::start(|_| Reply::new(404, ""));
    let location = format!("{}/sign-in", other.url);
    let server = Server::start(move |_| Reply::redirect(&location));
    let url = format!("{}/a.b=c.git", server.url);
    assert_broken(
        &Fixture::new().vet(&[&url, "--allow-private-hosts"]),
        "no repository",
    );
    let requests = other.requests();
    assert_eq!(requests.len(), 1);
    assert!(requests[0].headers["user-agent"].starts_with("skill-vet"));
}

#[test]
fn the_users_rewrites_never_change_what_is_fetched() {
    let fixture = Fixture::new();
    let rewrite = |start: &str| {
        let config = format!("[url \"file:///missing/\"]\ninsteadOf = {start}\n");
        fixture.0.write("no-home/.gitconfig", config);
        fixture.vet(&[&fixture.url("")])
    };
    let run = rewrite("file://");
    assert_eq!(only_package(&run)["verdict"], "allow");
    assert!(run.stderr.contains(&fixture.git(&["rev-parse", "HEAD"])));
    assert_broken(&rewrite(&fixture.url("")), "replace this address");
}

#[test]
fn a_repository_may_use_sha256() {
    let fixture = Fixture::new();
    fs::remove_dir_all(fixture.0.root().join("notes.git/.git")).unwrap();
    fixture.git(&[
        "init",
        "--quiet",
        "--initial-branch=main",
        "--object-format=sha256",
    ]);
    let commit = fixture.commit(&[]);
    for suffix in ["", "#main", &format!("#{commit}")] {
        assert_eq!(fixture.verdict(&[&fixture.url(suffix)]), "allow");
    }
}

#[test]
fn code_kept_in_git_lfs_counts_as_unread() {
    let fixture = Fixture::new();
    let pointer = format!(
        "version https://lfs.example/spec/v1\noid sha256:{}\nsize 12\n",
        "0".repeat(64)
    );
    fixture.commit(&[("logo.png", pointer.as_bytes())]);
    assert_eq!(fixture.verdict(&[&fixture.url("")]), "allow");
    fixture.commit(&[("run.sh", pointer.as_bytes())]);
    let run = fixture.vet(&[&fixture.url("")]);
    assert_eq!(run.code, 1);
    assert_eq!(only_package(&run)["notAnalyzed"][0]["file"], "run.sh");
}

#[test]
fn a_repository_that_a_checkout_rewrites_counts_as_unread() {
    let fixture = Fixture::new();
    fixture.commit(&[
        ("all/notes/SKILL.md", SKILL.as_bytes()),
        ("all/.gitattributes", b"*.sh working-tree-encoding=UTF-16LE"),
    ]);
    for suffix in ["", "/tree/main/all/notes"] {
        let run = fixture.vet(&[&fixture.url(suffix)]);
        assert_eq!(run.code, 1, "{}", run.stderr);
        assert!(run.stdout.contains("working-tree-encoding"));
    }
}

#[test]
fn a_repository_of_plain_files_keeps_its_sign_in_over_a_redirect() {
    let fixture = Fixture::new();
    fixture.git(&["update-server-info"]);
    let folder = fixture.0.root().join("notes.git/.git");
    let server = Server::start(move |request| {
        let Some(path) = request.target.strip_prefix("/new.git/") else {
            return Reply::redirect(&request.target.replace("/old.git/", "/new.git/"));
        };
        if !request.headers.contains_key("authorization") {
            return Reply::new(401, "").with("www-authenticate", "Basic realm=\"notes\"");
        }
        match fs::read(folder.join(path.split('?').next().unwrap())) {
            Ok(bytes) => Reply::new(200, bytes),
            Err(_) => Reply::new(404, ""),
        }
    });
    let url = format!("{}/old.git", server.url.replace("://", "://me:word@"));
    assert_eq!(fixture.verdict(&[&url, "--allow-private-hosts"]), "allow");
}
