//! What a server answered.

use std::time::{Duration, SystemTime};

use ureq::http::{HeaderMap, StatusCode};
use url::Url;

use crate::error::{Error, Result};
use crate::text::shorten;

pub struct Reply {
    /// Where the redirects ended.
    pub url: Url,
    pub status: StatusCode,
    pub(super) headers: HeaderMap,
    pub body: Vec<u8>,
}

impl Reply {
    pub(super) fn header(&self, name: &str) -> Option<&str> {
        Some(
            str::from_utf8(self.headers.get(name)?.as_bytes())
                .ok()?
                .trim(),
        )
    }

    pub fn has_type(&self, word: &str) -> bool {
        let kind = self.header("content-type").unwrap_or_default();
        kind.to_ascii_lowercase().contains(word)
    }

    /// The reply if it is a success; otherwise an error with `meaning`'s words for the status.
    pub fn accept(self, meaning: impl FnOnce(&Self) -> Option<String>) -> Result<Self> {
        if self.status == StatusCode::OK {
            return Ok(self);
        }
        let meaning =
            meaning(&self).unwrap_or_else(|| match (self.status, self.requested_wait()) {
                (StatusCode::TOO_MANY_REQUESTS, Some(wait)) => {
                    format!(
                        "the server's rate limit was reached; try again in {} s",
                        wait.as_secs()
                    )
                }
                (StatusCode::TOO_MANY_REQUESTS, None) => {
                    "the server's rate limit was reached; try again later".to_owned()
                }
                _ => format!(
                    "{} did not serve it",
                    self.url.host_str().unwrap_or_default()
                ),
            });
        let text = String::from_utf8_lossy(&self.body);
        let remark = match text.trim().lines().next() {
            Some(line) if !line.starts_with(['<', '{']) => format!(": {}", shorten(line, 200)),
            _ => String::new(),
        };
        Err(Error::new(format!(
            "{meaning} (HTTP {}{remark})",
            self.status
        )))
    }

    pub fn json<T: serde::de::DeserializeOwned>(&self) -> Result<T> {
        serde_json::from_slice(&self.body)
            .map_err(|cause| Error::at("the registry's answer is not what was expected", cause))
    }

    /// How long to wait before asking again, if the failure is one that can pass.
    pub(super) fn retry_after(&self) -> Option<Duration> {
        match self.status.as_u16() {
            429 | 503 => Some(self.requested_wait().unwrap_or(Duration::from_secs(1))),
            408 | 500 | 502 | 504 => Some(Duration::from_millis(250)),
            _ => None,
        }
    }

    fn requested_wait(&self) -> Option<Duration> {
        let seconds = |name| Duration::try_from_secs_f64(self.header(name)?.parse().ok()?).ok();
        let until =
            |time: Duration| Some(time.saturating_sub(SystemTime::UNIX_EPOCH.elapsed().ok()?));
        seconds("retry-after")
            .or_else(|| seconds("ratelimit-reset"))
            .or_else(|| until(seconds("x-ratelimit-reset")?))
    }
}
