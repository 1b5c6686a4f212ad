//! HTTP for one target, within its limits. Every hop goes past the address guard.

mod guard;
mod proxy;
mod reply;

use std::io::{self, Read};
use std::net::{IpAddr, SocketAddr};
use std::time::{Duration, Instant};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use guard::Guard;
pub use reply::Reply;
use ureq::config::Config;
use ureq::http::Uri;
use ureq::tls::{RootCerts, TlsConfig};
use ureq::unversioned::resolver::{DefaultResolver, ResolvedSocketAddrs, Resolver};
use ureq::unversioned::transport::{DefaultConnector, NextTimeout};
use ureq::{Agent, Proxy};
use url::{Origin, Url};

use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::text::byte_size;

/// A server that is silent for this long has stalled.
pub const STALL: Duration = Duration::from_secs(15);
const MAX_REDIRECTS: usize = 10;
const MAX_RETRIES: usize = 2;
const MAX_RETRY_WAIT: Duration = Duration::from_secs(60);
const MAX_ERROR_BODY_BYTES: u64 = 64 * 1024;

pub struct Client {
    pub limits: Limits,
    guard: Guard,
    started: Instant,
    /// Then the target names no server, and so a failure must.
    has_registry: bool,
    /// An `Authorization` header, and the only origin that is ever sent it.
    credential: Option<(Origin, String)>,
}

impl Client {
    pub fn new(limits: &Limits, allow_private: bool) -> Self {
        Self {
            limits: limits.clone(),
            guard: Guard::new(allow_private),
            started: Instant::now(),
            has_registry: false,
            credential: None,
        }
    }

    /// The registry at the address that the user named, which is trusted, or else at `default`.
    pub fn registry(&mut self, named: Option<&str>, default: &str) -> Result<Url> {
        let url = Url::parse(named.unwrap_or(default).trim()).ok();
        let url = url.filter(|url| matches!(url.scheme(), "http" | "https"));
        let url =
            url.ok_or_else(|| Error::new("the registry must be an https:// or http:// URL"))?;
        self.guard.trusted = named.map(|_| url.origin());
        self.has_registry = true;
        Ok(url)
    }

    pub fn authorize(&mut self, url: &Url, header: Option<String>) {
        self.credential = header.map(|header| (url.origin(), header));
    }

    pub fn time_left(&self) -> Result<Duration> {
        // Any longer is as good as no limit, and would overflow a clock.
        let limit = Duration::from_secs(self.limits.fetch_seconds.min(u32::MAX.into()));
        let left = limit.saturating_sub(self.started.elapsed());
        match left.is_zero() {
            true => Err(self.timed_out()),
            false => Ok(left),
        }
    }

    fn timed_out(&self) -> Error {
        let limit = self.limits.fetch_seconds;
        Error::new(format!("timed out at the limit of {limit} s (--timeout)"))
    }

    pub fn too_large(&self) -> Error {
        let limit = byte_size(self.limits.download_bytes);
        Error::new(format!(
            "the download is larger than the limit of {limit} (--max-download)"
        ))
    }

    /// The addresses that `url` may be reached at. There are none if only a proxy knows them.
    pub fn approve(&self, url: &Url) -> Result<Vec<IpAddr>> {
        let is_proxied = proxy::applies_to(url);
        self.guard
            .approve(url, is_proxied, self.time_left()?.min(STALL))
    }

    /// The last reply, whatever its status, after redirects and retries.
    pub fn get(&self, url: &Url, accept: &str) -> Result<Reply> {
        for _ in 0..MAX_RETRIES {
            let reply = self.follow(url, accept)?;
            match reply.retry_after() {
                Some(wait) if wait <= MAX_RETRY_WAIT && wait < self.time_left()? => {
                    std::thread::sleep(wait);
                }
                _ => return Ok(reply),
            }
        }
        self.follow(url, accept)
    }

    fn follow(&self, first: &Url, accept: &str) -> Result<Reply> {
        let mut url = first.clone();
        for _ in 0..=MAX_REDIRECTS {
            let origin = url.origin().ascii_serialization();
            let reply = self
                .exchange(&url, accept)
                .map_err(|cause| match url == *first {
                    true if self.has_registry => Error::at(origin, cause),
                    true => cause,
                    false => Error::at(format!("redirected to {}", without_secrets(&url)), cause),
                })?;
            let is_redirect = matches!(reply.status.as_u16(), 301..=303 | 307 | 308);
            let Some(location) = reply.header("location").filter(|_| is_redirect) else {
                return Ok(reply);
            };
            url = url
                .join(location)
                .map_err(|cause| Error::at("bad redirect", cause))?;
        }
        Err(Error::new(format!("more than {MAX_REDIRECTS} redirects")))
    }

    fn exchange(&self, url: &Url, accept: &str) -> Result<Reply> {
        let addresses = self.approve(url)?;
        let mut address = url.clone();
        address.set_fragment(None);
        let agent = self.agent(proxy::for_url(url)?, addresses)?;
        let mut request = agent.get(address.as_str()).header("accept", accept);
        let own = self
            .credential
            .clone()
            .filter(|(origin, _)| *origin == url.origin());
        if let Some(header) = own.map(|(_, header)| header).or_else(|| login(url)) {
            request = request.header("authorization", header);
        }
        let (head, body) = request
            .call()
            .map_err(|cause| self.failure(cause))?
            .into_parts();
        let is_success = head.status.is_success();
        let limit = if is_success {
            self.limits.download_bytes
        } else {
            MAX_ERROR_BODY_BYTES
        };
        if is_success && body.content_length().is_some_and(|length| length > limit) {
            return Err(self.too_large());
        }
        let mut bytes = Vec::new();
        let read = body
            .into_reader()
            .take(limit.saturating_add(1))
            .read_to_end(&mut bytes);
        if is_success {
            read.map_err(|cause| self.failure(cause.into()))?;
            if bytes.len() as u64 > limit {
                return Err(self.too_large());
            }
        }
        Ok(Reply {
            url: address,
            status: head.status,
            headers: head.headers,
            body: bytes,
        })
    }

    fn agent(&self, proxy: Option<Proxy>, addresses: Vec<IpAddr>) -> Result<Agent> {
        let is_proxied = proxy.is_some();
        let tls = TlsConfig::builder().root_certs(RootCerts::PlatformVerifier);
        let config = Agent::config_builder()
            .http_status_as_error(false)
            .max_redirects(0)
            .proxy(proxy)
            .tls_config(tls.build())
            .user_agent(concat!(
                env!("CARGO_PKG_NAME"),
                "/",
                env!("CARGO_PKG_VERSION")
            ))
            .timeout_global(Some(self.time_left()?))
            .timeout_connect(Some(STALL))
            .timeout_per_read(Some(STALL))
            .timeout_per_write(Some(STALL))
            .build();
        let connector = DefaultConnector::default();
        Ok(match is_proxied {
            // The only name that is looked up then is the proxy's own.
            true => Agent::with_parts(config, connector, DefaultResolver::default()),
            false => Agent::with_parts(config, connector, Approved(addresses)),
        })
    }

    fn failure(&self, cause: ureq::Error) -> Error {
        match cause {
            ureq::Error::Timeout(ureq::Timeout::Global) => self.timed_out(),
            ureq::Error::Timeout(_) => stalled(),
            ureq::Error::Io(cause) if cause.kind() == io::ErrorKind::UnexpectedEof => {
                Error::new("the server closed the connection early, so the download is truncated")
            }
            ureq::Error::Io(cause) => Error::new(cause.to_string()),
            cause => Error::new(cause.to_string()),
        }
    }
}

pub fn stalled() -> Error {
    Error::new(format!(
        "timed out: the server stalled for {} s",
        STALL.as_secs()
    ))
}

/// The header for a URL's own user and password. ureq would send their escapes as they are.
fn login(url: &Url) -> Option<String> {
    let pair = format!("{}:{}", url.username(), url.password().unwrap_or_default());
    let bytes: Vec<u8> = percent_encoding::percent_decode_str(&pair).collect();
    (pair != ":").then(|| format!("Basic {}", STANDARD.encode(bytes)))
}

/// Answers the connection's lookup with the addresses that the guard has seen.
#[derive(Debug)]
struct Approved(Vec<IpAddr>);

impl Resolver for Approved {
    fn resolve(
        &self,
        uri: &Uri,
        _: &Config,
        _: NextTimeout,
    ) -> std::result::Result<ResolvedSocketAddrs, ureq::Error> {
        const CAPACITY: usize = 16;
        let usual_port = if uri.scheme_str() == Some("http") {
            80
        } else {
            443
        };
        let mut resolved = self.empty();
        for &address in self.0.iter().take(CAPACITY) {
            resolved.push(SocketAddr::new(
                address,
                uri.port_u16().unwrap_or(usual_port),
            ));
        }
        match resolved.is_empty() {
            true => Err(ureq::Error::HostNotFound),
            false => Ok(resolved),
        }
    }
}

/// A URL that is safe to print: a password or a signed query would end up in logs.
pub fn without_secrets(url: &Url) -> Url {
    let mut url = url.clone();
    // These fail only for a URL that cannot hold a user at all.
    let _ = (url.set_username(""), url.set_password(None));
    url.set_query(None);
    url
}

/// `base` with `segments` added to its path, each one escaped.
pub fn below(base: &Url, segments: &[&str]) -> Url {
    let mut url = base.clone();
    if let Ok(mut path) = url.path_segments_mut() {
        path.pop_if_empty().extend(segments);
    }
    url
}

#[cfg(test)]
mod tests {
    use std::io::{BufRead, BufReader};
    use std::net::TcpListener;

    use super::*;

    #[test]
    fn a_proxy_is_asked_for_a_tunnel() {
        let [proxy, server] = [(); 2].map(|()| TcpListener::bind("127.0.0.1:0").unwrap());
        let [proxy_address, server_address] =
            [&proxy, &server].map(|end| end.local_addr().unwrap());
        let asked = std::thread::spawn(move || {
            let mut lines = BufReader::new(proxy.accept().unwrap().0).lines();
            lines.next().unwrap().unwrap()
        });
        let client = Client::new(&Limits::default(), false);
        let agent = client.agent(Proxy::new(&proxy_address.to_string()).ok(), Vec::new());
        assert!(
            agent
                .unwrap()
                .get(format!("https://{server_address}/"))
                .call()
                .is_err()
        );
        assert_eq!(
            asked.join().unwrap(),
            format!("CONNECT {server_address} HTTP/1.1")
        );
    }
}
