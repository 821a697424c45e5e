//! Results go to stdout. Notes and progress go to stderr. Ctrl-C raises a flag.

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressStyle};
use std::fmt::{self, Display};
use std::io::{ErrorKind, Write, stderr, stdout};
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

/// What a shell reports for a program that Ctrl-C ended.
const INTERRUPTED: u8 = 130;

/// The error of a command that stopped for Ctrl-C.
#[derive(Debug)]
pub struct Interrupted(pub String);

impl Display for Interrupted {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "interrupted: {}", self.0)
    }
}

impl std::error::Error for Interrupted {}

/// A reader that has gone away, such as `head`, is no failure.
pub fn print(text: &str) -> Result<()> {
    match stdout().write_all(text.as_bytes()).and_then(|()| stdout().flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

pub fn note(text: impl Display) {
    _ = writeln!(stderr(), "{}", tsp_core::option::respell(&text.to_string(), flag));
}

/// An option that a library's message names, as it is typed here.
fn flag(name: &str, value: Option<&str>) -> String {
    let flag = format!("--{}", name.replace('_', "-"));
    value.map_or(flag.clone(), |value| format!("{flag} {value}"))
}

pub fn fail(error: &anyhow::Error) -> ExitCode {
    if error.is::<Interrupted>() {
        note(error);
        return INTERRUPTED.into();
    }
    note(format_args!("error: {error:#}"));
    ExitCode::FAILURE
}

/// A bar of a thousand steps, which shows only on a terminal. It has no colour.
pub fn progress_bar(template: &str) -> ProgressBar {
    let style =
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(1000).with_style(style);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(200));
    }
    bar
}

/// From the first call on, Ctrl-C raises this flag. A second Ctrl-C ends the program at once.
pub fn interrupt_flag() -> Arc<AtomicBool> {
    static FLAG: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
        let flag = Arc::new(AtomicBool::new(false));
        let raised = flag.clone();
        let mut first = None;
        // Without a handler Ctrl-C still ends the program, and stored runs are still safe.
        _ = ctrlc::set_handler(move || {
            raised.store(true, Ordering::Relaxed);
            // `timeout` and some wrappers deliver one signal twice.
            if first.get_or_insert_with(std::time::Instant::now).elapsed()
                > Duration::from_millis(500)
            {
                std::process::exit(INTERRUPTED.into());
            }
        });
        flag
    });
    FLAG.clone()
}
