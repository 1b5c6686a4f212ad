//! Runs git on a temporary bare repository, within the limits, and removes it whatever happens.

use std::io::{self, Read, Write};
use std::net::IpAddr;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use std::{env, fs, process, thread};

use tempfile::TempDir;
use url::Url;

use crate::error::{Error, Result};
use crate::source::net::{Client, STALL, stalled};
use crate::text::shorten;

const POLL: Duration = Duration::from_millis(5);
const MAX_MESSAGE_BYTES: u64 = 64 * 1024;
const MAX_ANSWER_BYTES: u64 = 16 * 1024 * 1024;
/// Git has no time limit for connecting. This log of its exchange shows whether it got through.
const PACKET_LOG: &str = "packets";
const INTERRUPTED_EXIT_CODE: i32 = 130;

/// The user's other settings stay, since they hold proxies, certificates and stored credentials.
const SETTINGS: [&str; 11] = [
    "core.hooksPath=/dev/null",
    "core.fsmonitor=false",
    "credential.interactive=false",
    "fetch.recurseSubmodules=false",
    "fetch.unpackLimit=1",
    "fetch.uriProtocols=",
    "fetch.bundleURI=",
    "transfer.bundleURI=false",
    "fetch.writeCommitGraph=false",
    "gc.auto=0",
    "maintenance.auto=false",
];

/// Inside a git hook most would point git at the user's own repository. The rest change what a
/// path matches.
const DROPPED_VARIABLES: [&str; 13] = [
    "GIT_ALTERNATE_OBJECT_DIRECTORIES",
    "GIT_COMMON_DIR",
    "GIT_CONFIG",
    "GIT_GRAFT_FILE",
    "GIT_INDEX_FILE",
    "GIT_NAMESPACE",
    "GIT_OBJECT_DIRECTORY",
    "GIT_QUARANTINE_PATH",
    "GIT_SHALLOW_FILE",
    "GIT_WORK_TREE",
    "GIT_GLOB_PATHSPECS",
    "GIT_ICASE_PATHSPECS",
    "GIT_NOGLOB_PATHSPECS",
];

static HAS_FOLDER: AtomicBool = AtomicBool::new(false);
static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Puts off Ctrl-C, a hang-up or a request to end while it lives.
struct Deferral;

impl Deferral {
    fn start() -> Self {
        static HANDLER: Once = Once::new();
        HAS_FOLDER.store(true, Ordering::SeqCst);
        HANDLER.call_once(|| {
            // Without a handler everything works as before, except for the cleaning up.
            let _ = ctrlc::set_handler(|| {
                IS_INTERRUPTED.store(true, Ordering::SeqCst);
                if !HAS_FOLDER.load(Ordering::SeqCst) {
                    process::exit(INTERRUPTED_EXIT_CODE);
                }
            });
        });
        Self
    }
}

impl Drop for Deferral {
    fn drop(&mut self) {
        HAS_FOLDER.store(false, Ordering::SeqCst);
        if IS_INTERRUPTED.load(Ordering::SeqCst) {
            process::exit(INTERRUPTED_EXIT_CODE);
        }
    }
}

pub struct Git<'c> {
    client: &'c Client,
    protocol: String,
    /// Keys and values that hold the URL.
    settings: Vec<(String, String)>,
    // Fields are dropped in order: the folder goes before a waiting Ctrl-C ends the process.
    folder: TempDir,
    _deferral: Deferral,
}

pub struct Output {
    pub bytes: Vec<u8>,
    /// Git had more to say than was allowed.
    pub is_cut: bool,
}

impl<'c> Git<'c> {
    /// An empty repository whose `origin` is `url`, if the address guard allows that.
    pub fn new(url: &Url, hash: &str, client: &'c Client) -> Result<Self> {
        let mut settings = vec![
            ("remote.origin.url".to_owned(), url.to_string()),
            // The longest match wins, so no rewrite of the user's leads past the guard.
            (format!("url.{url}.insteadOf"), url.to_string()),
        ];
        if url.scheme() != "file" {
            settings.extend(pin(url, &client.approve(url)?));
            // A setting for the very URL outranks any that the user has for its host.
            settings.push((format!("http.{url}.followRedirects"), "false".to_owned()));
        }
        let deferral = Deferral::start();
        let folder = TempDir::with_prefix("skill-vet-");
        let git = Self {
            client,
            protocol: url.scheme().to_owned(),
            settings,
            folder: folder.map_err(|cause| Error::at("cannot make a temporary folder", cause))?,
            _deferral: deferral,
        };
        let format = format!("--object-format={hash}");
        git.run(&["init", "--quiet", "--bare", "--template=", &format])?;
        match git.run(&["ls-remote", "--get-url", "origin"])?.as_str() {
            used if used == url.as_str() => Ok(git),
            "origin" => Err(Error::new("this git is too old; install 2.37 or later")),
            _ => Err(Error::new(
                "your git settings replace this address with another; vet that one instead",
            )),
        }
    }

    pub fn run(&self, args: &[&str]) -> Result<String> {
        let output = self.pipe(args, "", MAX_ANSWER_BYTES)?;
        if output.is_cut {
            return Err(Error::new("the server lists too many refs"));
        }
        Ok(String::from_utf8_lossy(&output.bytes).trim_end().to_owned())
    }

    pub fn pipe(&self, args: &[&str], input: &str, max_bytes: u64) -> Result<Output> {
        let log = self.folder.path().join(PACKET_LOG);
        fs::write(&log, "").map_err(|cause| Error::at(log.display(), cause))?;
        let connects = args.iter().any(|arg| ["fetch", "ls-remote"].contains(arg));
        let mut child = self
            .command(args)
            .spawn()
            .map_err(|cause| match cause.kind() {
                io::ErrorKind::NotFound => {
                    Error::new("git is needed to fetch a repository, and is not on PATH")
                }
                _ => Error::at("cannot run git", cause),
            })?;
        let (stdin, stdout, stderr) =
            (child.stdin.take(), child.stdout.take(), child.stderr.take());
        let (status, mut bytes, message) = thread::scope(|scope| {
            scope.spawn(|| stdin.map(|mut stdin| stdin.write_all(input.as_bytes())));
            let output = scope.spawn(|| read_up_to(stdout, max_bytes.saturating_add(1)));
            let message = scope.spawn(|| read_up_to(stderr, MAX_MESSAGE_BYTES));
            let status = self.watch(&mut child, connects.then_some(log.as_path()));
            (
                status,
                output.join().unwrap_or_default(),
                message.join().unwrap_or_default(),
            )
        });
        let is_cut = bytes.len() as u64 > max_bytes;
        if !status?.success() && !is_cut {
            return Err(failure(&String::from_utf8_lossy(&message)));
        }
        bytes.truncate(max_bytes.try_into().unwrap_or(usize::MAX));
        Ok(Output { bytes, is_cut })
    }

    fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new("git");
        for setting in SETTINGS {
            command.args(["-c", setting]);
        }
        // Not with `-c`, which cuts a key at the first `=` of its URL and shows a password to `ps`.
        let inherited = env::var("GIT_CONFIG_COUNT").ok();
        let mut count: usize = inherited.and_then(|text| text.parse().ok()).unwrap_or(0);
        for (key, value) in &self.settings {
            command.env(format!("GIT_CONFIG_KEY_{count}"), key);
            command.env(format!("GIT_CONFIG_VALUE_{count}"), value);
            count = count.saturating_add(1);
        }
        command.env("GIT_CONFIG_COUNT", count.to_string());
        for name in DROPPED_VARIABLES {
            command.env_remove(name);
        }
        // Git's own buffers need some room, however small the limit is.
        let max_allocation = self.client.limits.unpacked_bytes.max(64 << 20);
        command
            .args(args)
            .current_dir(self.folder.path())
            .env("GIT_DIR", self.folder.path())
            .env("GIT_TRACE_PACKET", self.folder.path().join(PACKET_LOG))
            .env("GIT_ALLOW_PROTOCOL", &self.protocol)
            .env("GIT_ALLOC_LIMIT", max_allocation.to_string())
            .env("GIT_HTTP_LOW_SPEED_LIMIT", "1")
            .env("GIT_HTTP_LOW_SPEED_TIME", STALL.as_secs().to_string())
            .envs([
                ("GIT_TERMINAL_PROMPT", "0"),
                ("GIT_ASKPASS", ""),
                ("GCM_INTERACTIVE", "never"),
            ])
            .envs([
                ("GIT_NO_REPLACE_OBJECTS", "1"),
                ("GIT_NO_LAZY_FETCH", "1"),
                ("LC_ALL", "C"),
            ])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        command
    }

    /// Waits for git, and ends it at a limit or on Ctrl-C, or if `log` stays empty.
    fn watch(&self, child: &mut Child, log: Option<&Path>) -> Result<ExitStatus> {
        let started = Instant::now();
        let is_empty = |log: &Path| log.metadata().is_ok_and(|log| log.len() == 0);
        loop {
            if started.elapsed() > STALL && log.is_some_and(is_empty) {
                end(child);
                return Err(stalled());
            }
            let status = child.try_wait().map_err(|cause| Error::at("git", cause));
            match status.and_then(|status| self.within_limits().map(|()| status)) {
                Ok(Some(status)) => return Ok(status),
                Ok(None) => thread::sleep(POLL),
                Err(error) => {
                    end(child);
                    return Err(error);
                }
            }
        }
    }

    fn within_limits(&self) -> Result<()> {
        if IS_INTERRUPTED.load(Ordering::SeqCst) {
            return Err(Error::new("interrupted"));
        }
        if size_of_files(&self.folder.path().join("objects")) > self.client.limits.download_bytes {
            return Err(self.client.too_large());
        }
        self.client.time_left().map(drop)
    }
}

/// Makes git connect to the addresses that the guard has seen, without a lookup of its own.
fn pin(url: &Url, addresses: &[IpAddr]) -> Option<(String, String)> {
    let written = addresses.iter().map(|address| match address {
        IpAddr::V4(address) => address.to_string(),
        IpAddr::V6(address) => format!("[{address}]"),
    });
    let list = written.reduce(|list, address| format!("{list},{address}"))?;
    let (host, port) = (url.domain()?, url.port_or_known_default()?);
    Some((
        format!("http.{url}.curloptResolve"),
        format!("{host}:{port}:{list}"),
    ))
}

/// Ends git and the helpers that it has started, which would otherwise keep downloading.
fn end(child: &mut Child) {
    #[cfg(unix)]
    if let (Ok(None), Ok(id)) = (child.try_wait(), i32::try_from(child.id())) {
        use nix::sys::signal::{Signal, killpg};
        let _ = killpg(nix::unistd::Pid::from_raw(id), Signal::SIGKILL);
    }
    // These fail only if git has ended already.
    let _ = child.kill();
    let _ = child.wait();
}

fn read_up_to(pipe: Option<impl Read>, max_bytes: u64) -> Vec<u8> {
    let mut bytes = Vec::new();
    // A broken pipe shows in git's exit status.
    let _ = pipe.map(|pipe| pipe.take(max_bytes).read_to_end(&mut bytes));
    bytes
}

/// Not only packs: a server without git of its own sends loose objects.
fn size_of_files(folder: &Path) -> u64 {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries
        .filter_map(|entry| match entry.metadata().ok()? {
            metadata if metadata.is_dir() => Some(size_of_files(&entry.path())),
            metadata => Some(metadata.len()),
        })
        .sum()
}

fn failure(message: &str) -> Error {
    let mut lines = message.lines();
    let fatal = lines.clone().find_map(|line| line.strip_prefix("fatal: "));
    let line = fatal
        .or(lines.next_back())
        .unwrap_or("it ended without a message");
    if line.contains("terminal prompts disabled") || line.contains("unable to get password") {
        Error::new("the repository does not exist, or needs a sign-in that git has not stored")
    } else if message.contains("Operation too slow") {
        stalled()
    } else {
        Error::at("git failed", shorten(line, 300))
    }
}
