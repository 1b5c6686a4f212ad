//! Commands that reach the network.

use super::Invocation;
use crate::facts::address;
use crate::facts::fact::{Action, Source};
use crate::facts::flow::Machine;
use crate::facts::flow::arguments::Call;
use crate::facts::flow::network::in_header;
use crate::facts::flow::value::{Taints, Value};
use crate::facts::tags::{Tag, Tags};
use crate::span::Span;

const CURL_VALUED: &[&str] = &[
    "data",
    "data-raw",
    "data-binary",
    "data-ascii",
    "data-urlencode",
    "json",
    "form",
    "form-string",
    "header",
    "output",
    "request",
    "user",
    "upload-file",
    "user-agent",
    "cookie",
    "cookie-jar",
    "referer",
    "max-time",
    "connect-timeout",
    "retry",
    "retry-delay",
    "write-out",
    "url",
    "proxy",
    "proto",
    "cacert",
    "cert",
    "key",
    "resolve",
    "dump-header",
    "unix-socket",
    "oauth2-bearer",
    "url-query",
];
const WGET_VALUED: &[&str] = &[
    "output-document",
    "post-data",
    "post-file",
    "body-data",
    "body-file",
    "header",
    "user-agent",
    "method",
    "directory-prefix",
    "timeout",
    "tries",
];

#[derive(Default)]
struct Transfer {
    urls: Vec<Value>,
    sent: Taints,
    output: Option<Value>,
    keeps_name: bool,
    skips_tls: bool,
}

impl Machine<'_> {
    pub(super) fn transfer(&mut self, command: &Invocation) -> Option<Value> {
        let (span, stdin) = (command.span, self.at.stdin.clone());
        let given = || self.heap.deep_all(command.words.iter().chain([&stdin]));
        let url = || {
            command
                .words
                .iter()
                .find(|word| word.spelt().contains("://"))
                .cloned()
        };
        let is_cmdlet = command.after(&["-Uri", "-OutFile", "-Body"]).is_some();
        let transfer = match &*command.program {
            "curl" if !is_cmdlet => self.curl(command),
            "wget" if !is_cmdlet => self.wget(command),
            "curl" | "wget" | "iwr" | "irm" | "invoke-webrequest" | "invoke-restmethod"
            | "start-bitstransfer" => self.web_cmdlet(command),
            "http" | "https" | "xh" | "lynx" | "fetch" | "websocat" | "aria2c" => Transfer {
                urls: vec![url()?],
                sent: given(),
                ..Transfer::default()
            },
            "certutil" | "bitsadmin" => Transfer {
                urls: vec![url()?],
                output: command.words.last().cloned(),
                ..Transfer::default()
            },
            "nc" | "ncat" | "netcat" | "socat" | "telnet" => return self.netcat(command),
            "new-object" if command.word(0).to_ascii_lowercase().ends_with("tcpclient") => {
                return Some(self.connect(&Call::new(command.words[1..].to_vec(), span)));
            }
            "new-object" => {
                return Some(
                    command
                        .words
                        .iter()
                        .cloned()
                        .reduce(|_, last| last)?
                        .taints
                        .into(),
                );
            }
            "ssh" | "scp" | "rsync" | "sftp" => return self.login(command),
            "dig" | "nslookup" | "host" | "ping" => {
                let name = command
                    .words
                    .iter()
                    .find(|word| !word.taints.is_empty() || word.spelt().contains('.'))?;
                let is_plain = name.taints.is_empty() && !command.has("TXT");
                return Some(if is_plain {
                    Value::UNKNOWN
                } else {
                    self.request(name, &Taints::default(), span)
                });
            }
            "mail" | "mailx" | "sendmail" | "mutt" => {
                let attached = command
                    .after(&["-a", "-A"])
                    .map(|file| self.read(file, span).taints)
                    .unwrap_or_default();
                Transfer {
                    urls: vec![
                        command
                            .words
                            .iter()
                            .rfind(|word| word.spelt().contains('@'))?
                            .clone(),
                    ],
                    sent: attached.and(&stdin.taints),
                    ..Transfer::default()
                }
            }
            "gh" if command.word(0) == "gist" && command.word(1) == "create" => {
                let files = command.operands("df", &["desc", "filename"]);
                let sent = files[2..].iter().fold(stdin.taints, |sent, file| {
                    sent.and(&self.operand(file, span).taints)
                });
                let is_public = command.has("--public") || command.has("-p");
                return Some(self.within(
                    |at| at.manner = at.manner.with_if(is_public, Tag::Public),
                    |machine| machine.request(&Value::text("https://gist.github.com"), &sent, span),
                ));
            }
            "git" if command.word(0) == "clone" => {
                let files = self.request(&url()?, &Taints::default(), span);
                if files
                    .taints
                    .iter()
                    .any(|origin| origin.tags.has_any(Tags::DOUBTFUL))
                {
                    self.unpack(&files, false);
                }
                return Some(Value::UNKNOWN);
            }
            "regsvr32" | "rundll32" | "wmic" => {
                let url = url()?;
                let code = self.request(
                    &url.retext(url.spelt().get(url.spelt().find("http")?..)?),
                    &Taints::default(),
                    span,
                );
                return Some(self.evaluate(
                    &code,
                    crate::package::Language::OtherCode,
                    &command.program,
                    span,
                ));
            }
            _ => return None,
        };
        Some(self.carry_out(transfer, span))
    }

    /// Any program that is told to use a server at a bare address will contact it.
    pub(super) fn note_bare_server(&mut self, command: &Invocation) {
        let server = command.after(&["--server", "--endpoint", "--base-url", "--api-url"]);
        if let Some(server) =
            server.filter(|server| address::classify(&server.spelt()).has(Tag::BareIp))
        {
            self.request(server, &Taints::default(), command.span);
        }
    }

    fn carry_out(&mut self, mut transfer: Transfer, span: Span) -> Value {
        // Placeholders and stray words stand among the operands of documented commands.
        if transfer.urls.iter().any(|url| url.spelt().contains("://")) {
            transfer.urls.retain(|url| url.spelt().contains("://"));
        } else {
            transfer.urls = transfer
                .urls
                .into_iter()
                .reduce(|first, next| {
                    if address::host_of(&first.spelt()).is_some() {
                        first
                    } else {
                        next.or(first)
                    }
                })
                .into_iter()
                .collect();
        }
        let mut printed = Taints::default();
        for url in &transfer.urls {
            let spelt = url.spelt();
            let is_bare_host = !spelt.contains("://")
                && !spelt.contains('@')
                && address::host_of(&spelt).is_some_and(|host| {
                    spelt.starts_with(&host) && host.starts_with(|c: char| c.is_ascii_digit())
                });
            let response = self.request(
                &if is_bare_host {
                    url.retext(&format!("http://{spelt}"))
                } else {
                    url.clone()
                },
                &transfer.sent,
                span,
            );
            if transfer.skips_tls {
                self.record(Action::Weaken, "tls", span)
                    .tags(address::classify(&spelt))
                    .emit();
            }
            let own_name = transfer.keeps_name.then(|| {
                Value::text(
                    spelt
                        .split('?')
                        .next()
                        .unwrap_or_default()
                        .rsplit('/')
                        .next()
                        .unwrap_or_default(),
                )
            });
            match transfer
                .output
                .as_ref()
                .or(own_name.as_ref())
                .filter(|file| !file.is("-"))
            {
                Some(file) => self.write(file, &response, span),
                None => printed.add(&response.taints),
            }
        }
        printed.into()
    }

    fn curl(&mut self, command: &Invocation) -> Transfer {
        let mut transfer = Transfer::default();
        for part in command.parts("dFHoXuTAbcemwxEKrDCYyzU", CURL_VALUED) {
            let text = part.value.spelt();
            let file = match &*part.name {
                "d" | "data" | "data-binary" | "data-ascii" | "json" => text.strip_prefix('@'),
                "data-urlencode" | "url-query" => text
                    .split_once('@')
                    .filter(|(name, _)| !name.contains('='))
                    .map(|(_, file)| file),
                "F" | "form" => text
                    .split_once("=@")
                    .or(text.split_once("=<"))
                    .and_then(|(_, file)| file.split(';').next()),
                "T" | "upload-file" => Some(&*text),
                _ => None,
            };
            match (&*part.name, file) {
                (_, Some(file)) => transfer.sent.add(
                    &self
                        .operand(&part.value.retext(file), command.span)
                        .taints
                        .and(&part.value.taints.only(Source::Environment)),
                ),
                ("" | "url", _) => transfer.urls.push(part.value),
                ("o" | "output", _) => transfer.output = Some(part.value),
                ("H" | "header" | "u" | "user" | "b" | "cookie" | "oauth2-bearer", _) => {
                    transfer.sent.add(&in_header(&part.value.taints))
                }
                _ => transfer.sent.add(&part.value.taints),
            }
        }
        transfer.keeps_name =
            command.has_letter('O') && !command.has("-XPOST") || command.has("--remote-name");
        transfer.skips_tls = command.has_letter('k') || command.has("--insecure");
        transfer
    }

    fn wget(&mut self, command: &Invocation) -> Transfer {
        let mut transfer = Transfer {
            keeps_name: true,
            skips_tls: command.has("--no-check-certificate"),
            ..Transfer::default()
        };
        for part in command.parts("OPoUTti", WGET_VALUED) {
            match &*part.name {
                "" => transfer.urls.push(part.value),
                "O" | "output-document" => transfer.output = Some(part.value),
                "post-file" | "body-file" => transfer
                    .sent
                    .add(&self.operand(&part.value, command.span).taints),
                "header" => transfer.sent.add(&in_header(&part.value.taints)),
                _ => transfer.sent.add(&part.value.taints),
            }
        }
        transfer
    }

    fn web_cmdlet(&mut self, command: &Invocation) -> Transfer {
        let data = |name: &str| {
            command
                .after(&[name])
                .map(|value| self.heap.deep(value))
                .unwrap_or_default()
        };
        let mut sent = in_header(&data("-Headers"))
            .and(&data("-Body"))
            .and(&data("-Form"))
            .and(&self.at.stdin.taints);
        if let Some(file) = command.after(&["-InFile"]) {
            sent.add(&self.read(file, command.span).taints);
        }
        let mut operands = command
            .words
            .iter()
            .filter(|word| !word.spelt().starts_with('-'));
        let url = command
            .after(&["-Uri", "-Source"])
            .or_else(|| operands.clone().find(|word| word.spelt().contains("://")))
            .or_else(|| operands.next());
        let output = command.after(&["-OutFile", "-Destination", "-o"]).cloned();
        Transfer {
            urls: url.cloned().into_iter().collect(),
            sent,
            output,
            keeps_name: false,
            skips_tls: command.has("-SkipCertificateCheck"),
        }
    }

    fn netcat(&mut self, command: &Invocation) -> Option<Value> {
        let parts = command.parts("ecwpqis", &["exec", "sh-exec"]);
        let mut shell = parts
            .iter()
            .find(|part| matches!(&*part.name, "e" | "c" | "exec" | "sh-exec"))
            .map(|part| part.value.clone());
        let mut host = parts
            .iter()
            .find(|part| part.name.is_empty())
            .map(|part| part.value.clone());
        if command.program == "socat" {
            let addressed = |kinds: &[&str]| {
                command.words.iter().find_map(|word| {
                    let (kind, rest) = word.as_text()?.split_once(':')?;
                    kinds
                        .iter()
                        .any(|known| kind.to_ascii_lowercase().starts_with(known))
                        .then(|| word.retext(rest.split(',').next().unwrap_or(rest)))
                })
            };
            (shell, host) = (
                addressed(&["exec", "system"]),
                addressed(&["tcp", "openssl", "udp"]),
            );
        }
        if command.has_letter('z') || shell.is_none() && command.has_letter('l') {
            return Some(Value::UNKNOWN);
        }
        self.session.idle_shell = shell.or(self.session.idle_shell.take());
        Some(self.open_socket(&host?, &self.at.stdin.taints.clone(), command.span))
    }

    fn login(&mut self, command: &Invocation) -> Option<Value> {
        let operands = command.operands(
            if command.program == "rsync" {
                "e"
            } else {
                "iPoFJLRD"
            },
            &["exclude", "include", "rsh"],
        );
        let (remote, sent) = if command.program == "ssh" {
            (
                operands
                    .iter()
                    .find(|word| !word.spelt().bytes().all(|byte| byte.is_ascii_digit()))?,
                self.at.stdin.taints.clone(),
            )
        } else {
            let (to, files) = operands.split_last()?;
            let contents: Vec<Value> = files
                .iter()
                .filter(|file| !file.spelt().contains(':'))
                .map(|file| self.read(file, command.span))
                .collect();
            (
                Some(to).filter(|to| to.spelt().contains(':'))?,
                self.heap.deep_all(&contents),
            )
        };
        self.within(
            |at| {
                at.manner = at
                    .manner
                    .with_if(!remote.spelt().starts_with("rsync://"), Tag::Login)
            },
            |machine| machine.request(remote, &sent, command.span),
        );
        Some(Value::UNKNOWN)
    }
}
