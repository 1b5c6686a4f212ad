//! Decides which addresses may be contacted.

use std::io;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, ToSocketAddrs};
use std::sync::mpsc;
use std::time::Duration;

use url::{Host, Origin, Url};

use crate::error::{Error, Result};

type Lookup = fn(&str, Duration) -> io::Result<Vec<IpAddr>>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Reach {
    Public,
    Loopback,
    Private,
    /// No server's own address: cloud metadata services, multicast and the like.
    Special,
}

pub struct Guard {
    allow_private: bool,
    /// The registry that the user named, which is taken as given.
    pub(super) trusted: Option<Origin>,
    lookup: Lookup,
}

impl Guard {
    pub fn new(allow_private: bool) -> Self {
        Self {
            allow_private,
            trusted: None,
            lookup: system_lookup,
        }
    }

    /// The addresses of `url`, all of them allowed. Connecting to these and to no others leaves
    /// no second lookup that could answer differently. There are none if only a proxy can tell.
    pub fn approve(&self, url: &Url, is_proxied: bool, patience: Duration) -> Result<Vec<IpAddr>> {
        let is_trusted = self.trusted.as_ref() == Some(&url.origin());
        let is_plain = url.scheme() == "http";
        let https_only = || {
            Error::new(
                "only HTTPS addresses are fetched; --allow-private-hosts also takes HTTP on this machine",
            )
        };
        if url.scheme() != "https" && !(is_plain && (is_trusted || self.allow_private)) {
            return Err(https_only());
        }
        let addresses = match url.host() {
            Some(Host::Ipv4(address)) => vec![address.into()],
            Some(Host::Ipv6(address)) => vec![address.into()],
            Some(Host::Domain(name)) => match (self.lookup)(name, patience) {
                Ok(addresses) if !addresses.is_empty() => addresses,
                _ if is_proxied && (is_trusted || self.may_be_public(name)) => Vec::new(),
                Ok(_) => return Err(Error::new(format!("{name} has no address"))),
                Err(cause) => return Err(Error::at(format!("cannot find {name}"), cause)),
            },
            None => return Err(Error::new("the address has no host")),
        };
        if is_trusted {
            return Ok(addresses);
        }
        for &address in &addresses {
            let advice = match reach(address) {
                Reach::Public => continue,
                Reach::Loopback | Reach::Private if self.allow_private => continue,
                Reach::Loopback | Reach::Private => {
                    "; for a company server, add --allow-private-hosts"
                }
                Reach::Special => "",
            };
            let cause = format!("refused, because {address} is not a public address{advice}");
            return Err(Error::new(cause));
        }
        let is_local = |&address: &IpAddr| reach(address) == Reach::Loopback;
        match is_plain && (addresses.is_empty() || !addresses.iter().all(is_local)) {
            true => Err(https_only()),
            false => Ok(addresses),
        }
    }

    /// A proxy may know names that this machine does not; some are private by their form.
    fn may_be_public(&self, name: &str) -> bool {
        let top = name
            .trim_end_matches('.')
            .rsplit_once('.')
            .map(|(_, top)| top);
        self.allow_private
            || top.is_some_and(|top| !["localhost", "local", "internal"].contains(&top))
    }
}

/// The system's resolver has no time limit of its own.
fn system_lookup(name: &str, patience: Duration) -> io::Result<Vec<IpAddr>> {
    let (sender, receiver) = mpsc::channel();
    let name = name.to_owned();
    std::thread::Builder::new().spawn(move || sender.send((name, 0).to_socket_addrs()))?;
    let found = receiver
        .recv_timeout(patience)
        .map_err(|_| io::ErrorKind::TimedOut)??;
    Ok(found.map(|address| address.ip()).collect())
}

fn reach(address: IpAddr) -> Reach {
    match address {
        IpAddr::V4(address) => reach_v4(address),
        IpAddr::V6(address) => reach_v6(address),
    }
}

fn reach_v4(address: Ipv4Addr) -> Reach {
    match address.octets() {
        [127, ..] => Reach::Loopback,
        [10, ..]
        | [172, 16..=31, ..]
        | [192, 168, ..]
        | [100, 64..=127, ..]
        | [198, 18..=19, ..] => Reach::Private,
        [0 | 224.., ..] | [169, 254, ..] | [192, 0, 0, _] | [192, 88, 99, _] => Reach::Special,
        _ if address.is_documentation() => Reach::Special,
        _ => Reach::Public,
    }
}

fn reach_v6(address: Ipv6Addr) -> Reach {
    let embedded = |high: u16, low: u16| reach_v4((u32::from(high) << 16 | u32::from(low)).into());
    match address.segments() {
        [0, 0, 0, 0, 0, 0, 0, 1] => Reach::Loopback,
        // IPv4-mapped, NAT64 and 6to4 addresses lead wherever the IPv4 address in them does.
        [0, 0, 0, 0, 0, 0xFFFF, high, low]
        | [0x64, 0xFF9B, 0, 0, 0, 0, high, low]
        | [0x2002, high, low, ..] => embedded(high, low),
        [0xFC00..=0xFDFF, ..] => Reach::Private,
        [0x2001, 0..=0x1FF | 0xDB8, ..] | [0x3FFF, 0..=0xFFF, ..] => Reach::Special,
        [0x2000..=0x3FFF, ..] => Reach::Public,
        _ => Reach::Special,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Stands in for DNS. The guard only judges addresses: these tests open no connection.
    fn lookup(name: &str, _: Duration) -> io::Result<Vec<IpAddr>> {
        let addresses: &[&str] = match name {
            "public.example" => &["11.22.33.44", "2a00::1"],
            "intranet.example" => &["10.1.2.3"],
            "mixed.example" => &["11.22.33.44", "192.168.0.9"],
            "localhost" => &["127.0.0.1"],
            _ => return Err(io::ErrorKind::NotFound.into()),
        };
        Ok(addresses.iter().map(|text| text.parse().unwrap()).collect())
    }

    fn guard(allow_private: bool) -> Guard {
        Guard {
            lookup,
            ..Guard::new(allow_private)
        }
    }

    fn allows(guard: &Guard, url: &str, is_proxied: bool) -> bool {
        guard
            .approve(&url.parse().unwrap(), is_proxied, Duration::ZERO)
            .is_ok()
    }

    #[test]
    fn only_public_https_passes_unless_private_hosts_are_allowed() {
        for (url, by_default, with_flag) in [
            ("https://public.example/a.zip", true, true),
            ("https://[64:ff9b::11.22.33.44]/", true, true),
            ("http://public.example/", false, false),
            ("ftp://public.example/", false, false),
            ("https://intranet.example/", false, true),
            ("http://intranet.example/", false, false),
            ("https://mixed.example/", false, true),
            ("https://public.example@intranet.example/", false, true),
            ("http://localhost:8080/", false, true),
            ("https://2130706433/", false, true),
            ("https://0x7f.1/", false, true),
            ("https://172.31.0.1/", false, true),
            ("https://100.64.0.1/", false, true),
            ("https://[::1]/", false, true),
            ("https://[::ffff:10.0.0.1]/", false, true),
            ("https://[2002:a00:1::]/", false, true),
            ("https://[fd12::1]/", false, true),
            ("https://169.254.1.1/", false, false),
            ("https://[fe80::1]/", false, false),
            ("https://0.0.0.0/", false, false),
            ("https://unknown.example/", false, false),
        ] {
            let judged = [false, true].map(|flag| allows(&guard(flag), url, false));
            assert_eq!(judged, [by_default, with_flag], "{url}");
        }
    }

    #[test]
    fn trust_covers_one_origin() {
        let mut guard = guard(false);
        guard.trusted = Some(Url::parse("http://localhost:4873/npm/").unwrap().origin());
        assert!(allows(&guard, "http://localhost:4873/other", false));
        assert!(!allows(&guard, "http://localhost:4874/npm/", false));
        assert!(!allows(&guard, "https://intranet.example/", false));
    }

    #[test]
    fn a_proxy_may_resolve_public_names_only() {
        let guard = guard(false);
        assert!(allows(&guard, "https://unknown.example/", true));
        for url in [
            "https://intranet.example/",
            "https://wiki/",
            "https://db.internal./",
        ] {
            assert!(!allows(&guard, url, true), "{url}");
        }
    }
}
