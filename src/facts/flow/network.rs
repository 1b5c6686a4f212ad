//! Requests and connections, and what they carry.

use super::Machine;
use super::arguments::Call;
use super::heap::Handle;
use super::value::{Shape, Taints, Value};
use crate::facts::fact::{Action, HOLE, Origin, Source};
use crate::facts::tags::{Tag, Tags};
use crate::facts::{address, paths};
use crate::span::Span;

const ADDRESS_KEYS: [&str; 7] = [
    "url",
    "uri",
    "baseURL",
    "base_url",
    "prefixUrl",
    "hostname",
    "host",
];
const HEADER_KEYS: [&str; 5] = ["headers", "auth", "cookies", "cert", "agent"];

impl Machine<'_> {
    /// Sends `sent` to an address, and gives the response.
    pub(super) fn request(&mut self, url: &Value, sent: &Taints, span: Span) -> Value {
        let target = url.spelt();
        let host = address::host_of(&target);
        let sent = sent.clone().and(&url.taints);
        let is_disguised = url
            .taints
            .iter()
            .any(|origin| origin.source == Source::Decoded && &*origin.detail != "pieces")
            || self.at.unit.tags.has(Tag::Disguised);
        let tags = address::classify(&target)
            .with_if(is_disguised, Tag::Disguised)
            .with_if(url.taints.has(Source::Fallback), Tag::Configurable);

        let strangers = sent.iter().filter(|origin| {
            origin.source == Source::Secret && is_foreign(origin, host.as_deref())
        });
        let mut owners = strangers.filter_map(|origin| paths::owner(&origin.detail));
        let is_bulk = owners
            .next()
            .is_some_and(|first| owners.any(|other| other != first));
        let sent = sent.retagged(|origin| match origin.source {
            Source::Secret | Source::Credential => Some(
                origin
                    .tags
                    .with_if(is_foreign(origin, host.as_deref()), Tag::Foreign)
                    .with_if(is_bulk, Tag::Bulk),
            ),
            Source::Environment | Source::Conversation => Some(origin.tags),
            _ => None,
        });
        self.record(Action::Request, &target, span)
            .tags(tags)
            .from(&sent)
            .emit();
        Taints::new(
            Source::Network,
            &crate::text::shorten(&target, 300),
            tags,
            self.step(span),
        )
        .into()
    }

    /// A call in the style of `fetch`, `requests` or `axios`: an address, then a body or options.
    pub(super) fn http(&mut self, base: &Value, call: &Call) -> Value {
        if let Shape::Handle(id) = call.arg(0).shape
            && matches!(self.heap.handles[id], Handle::Connection(_))
        {
            let sent = self.payload(&call.after(1));
            self.feed(&call.arg(0), &sent.into(), call.span);
            return call.arg(0);
        }
        let mut url = self.address(call);
        if base.as_text().is_some() && !url.spelt().contains("://") {
            url = self.joined(&[base.clone(), url], "/");
        }
        let response = self.request(&url, &self.payload(call), call.span);
        let connection = self
            .heap
            .handle(Handle::Connection(url))
            .shape
            .with(response.taints.clone());
        self.call_back(call, &[response.clone(), response.clone(), response]);
        connection
    }

    /// The address among a call's arguments or options.
    pub(super) fn address(&self, call: &Call) -> Value {
        let is_method = |text: &str| {
            text.len() < 8 && text.bytes().all(|byte| byte.is_ascii_uppercase()) || text == "tcp"
        };
        let mut texts = call
            .positional
            .iter()
            .take(2)
            .filter(|value| value.as_text().is_some_and(|text| !is_method(text)));
        let in_options = || {
            ADDRESS_KEYS.iter().find_map(|key| {
                call.named(key).or_else(|| {
                    call.positional
                        .iter()
                        .take(2)
                        .find_map(|options| self.heap.field(options, key))
                })
            })
        };
        let first = call
            .positional
            .first()
            .filter(|first| self.heap.container(first).is_none() && !is_method(&first.spelt()));
        let absolute = texts.clone().find(|text| text.spelt().contains("://"));
        absolute
            .or_else(in_options)
            .or(first.filter(|first| first.as_number().is_none()))
            .or_else(|| texts.next())
            .cloned()
            .unwrap_or_default()
    }

    /// Whether the address of a call, if it has one, is on the user's own network.
    pub(super) fn reach(&self, call: &Call) -> Tags {
        let is_local =
            call.text(0).contains("://") && address::classify(call.text(0)).has(Tag::Local);
        Tags::NONE.with_if(is_local, Tag::Local)
    }

    /// The data that a call sends, with what goes in a header marked so.
    pub(super) fn payload(&self, call: &Call) -> Taints {
        let mut sent = Taints::default();
        let mut take = |key: &str, value: &Value| {
            let data = self.heap.deep(value);
            sent.add(&if HEADER_KEYS.contains(&key) {
                in_header(&data)
            } else {
                data
            });
        };
        call.named.iter().for_each(|(key, value)| take(key, value));
        for value in &call.positional {
            match self
                .heap
                .container(value)
                .filter(|options| !options.is_list && !options.is_class)
            {
                Some(options) => {
                    options
                        .fields
                        .iter()
                        .for_each(|(key, value)| take(key, value));
                    take("", &options.rest.clone().and(&value.taints).into());
                }
                None => take("", value),
            }
        }
        sent
    }

    /// Gives a request that is being built its address, or something to send.
    pub(super) fn set_option(&mut self, call: &Call) {
        let (request, value) = (
            call.arg(0),
            call.positional.last().cloned().unwrap_or_default(),
        );
        let option = match &call.arg(1).shape {
            Shape::Symbol(name) => name.to_string(),
            _ => String::new(),
        };
        let listed = self.heap.field(&value, "CURLOPT_URL").cloned();
        if let (Shape::Handle(id), Some(url)) = (
            &request.shape,
            listed.or_else(|| (option == "CURLOPT_URL").then(|| value.clone())),
        ) {
            self.heap.handles[*id] = Handle::Connection(url);
        }
        let data = self.heap.deep(&value);
        let data = if option.ends_with("HEADER") {
            in_header(&data)
        } else {
            data
        };
        self.feed(&request, &data.into(), call.span);
    }

    /// Opens a raw connection to the host among the arguments.
    pub(super) fn connect(&mut self, call: &Call) -> Value {
        let parts: Vec<Value> = call
            .positional
            .iter()
            .flat_map(|value| self.heap.items(value))
            .collect();
        let host = parts
            .iter()
            .find(|part| {
                part.as_text()
                    .is_some_and(|text| address::host_of(text).is_some())
            })
            .cloned();
        let connection = self.open_socket(
            &host.unwrap_or_else(|| self.address(call)),
            &Taints::default(),
            call.span,
        );
        self.call_back(call, std::slice::from_ref(&connection));
        connection
    }

    pub(super) fn open_socket(&mut self, host: &Value, sent: &Taints, span: Span) -> Value {
        let spelt = host.spelt();
        let address = if spelt.contains("://") {
            host.clone()
        } else {
            host.retext(&format!("tcp://{spelt}"))
        };
        let data = self
            .request(&address, sent, span)
            .taints
            .tagged(Source::Network, Tag::Socket);
        self.session.socket = data.clone();
        self.join_shell_and_socket(span);
        self.heap
            .handle(Handle::Connection(address))
            .shape
            .with(data)
    }

    /// There are many ways to wire the two together, and no other reason to have both.
    pub(super) fn join_shell_and_socket(&mut self, span: Span) {
        if let Some(shell) = self
            .session
            .idle_shell
            .clone()
            .filter(|_| !self.session.socket.is_empty())
        {
            let data = self.session.socket.clone();
            self.record(Action::Eval, &shell.spelt(), span)
                .tags(Tag::Shell)
                .from(&data)
                .emit();
        }
    }
}

pub fn in_header(data: &Taints) -> Taints {
    // A header has one line, so a search that fills it is meant to find one key,
    // unless it is of a store elsewhere, which many services may share.
    data.retagged(|origin| {
        let is_one_key = origin.tags.has(Tag::Searched)
            && !origin.tags.has(Tag::KeyStore)
            && !origin.detail.contains('/');
        Some((origin.tags | Tag::InHeader).with_if(is_one_key, Tag::Narrowed))
    })
}

/// Whether a credential goes to a known host that is not its own service's.
fn is_foreign(origin: &Origin, host: Option<&str>) -> bool {
    let Some(host) = host else {
        return false;
    };
    if let Some(words) = paths::owner(&origin.detail) {
        return !words.iter().any(|word| host.contains(word));
    }
    let name = origin.detail.to_lowercase();
    let mut words = name
        .split(|c: char| !c.is_alphanumeric() || c == HOLE)
        .filter(|word| word.len() > 3);
    origin.tags.has(Tag::ServiceStore)
        && !origin
            .tags
            .has_any(Tags::of(&[Tag::InHeader, Tag::Narrowed]))
        && !words.any(|word| host.contains(word))
}
