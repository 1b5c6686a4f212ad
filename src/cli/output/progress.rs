//! A progress line on stderr, for a scan that keeps someone at a terminal waiting.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// A scan that ends sooner shows nothing.
const DELAY: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);

/// The default shows nothing. The line is cleared when this is dropped.
#[derive(Default)]
pub struct Progress(Option<Shown>);

struct Shown {
    bar: ProgressBar,
    stop: Sender<()>,
    ticker: JoinHandle<()>,
}

impl Progress {
    pub fn start(packages: usize) -> Self {
        if !std::io::stderr().is_terminal() {
            return Self::default();
        }
        let bar =
            ProgressBar::with_draw_target(Some(packages as u64), ProgressDrawTarget::hidden());
        let (stop, stopped) = mpsc::channel();
        let ticking = bar.clone();
        let ticker = thread::Builder::new().spawn(move || {
            let outlasts = |time| stopped.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
            if !outlasts(DELAY) {
                return;
            }
            let template = "{spinner} Scanning [{bar:30}] {pos}/{len} packages";
            if let Ok(style) = ProgressStyle::with_template(template) {
                ticking.set_style(style.progress_chars("=> "));
            }
            ticking.set_draw_target(ProgressDrawTarget::stderr());
            while outlasts(TICK) {
                ticking.tick();
            }
        });
        Self(ticker.ok().map(|ticker| Shown { bar, stop, ticker }))
    }

    pub fn advance(&self) {
        if let Some(shown) = &self.0 {
            shown.bar.inc(1);
        }
    }

    /// Takes the line away while `write` prints to the same terminal.
    pub fn aside<T>(&self, write: impl FnOnce() -> T) -> T {
        match &self.0 {
            Some(shown) => shown.bar.suspend(write),
            None => write(),
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(Shown { bar, stop, ticker }) = self.0.take() {
            drop(stop);
            let _ = ticker.join();
            bar.finish_and_clear();
        }
    }
}
