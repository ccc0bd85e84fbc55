//! Progress on standard error, when that is a terminal and the work is long.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::{thread, time::Duration};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Work that ends sooner shows nothing.
const QUIET: Duration = Duration::from_millis(300);
const TICK: Duration = Duration::from_millis(100);

/// The position of a full bar.
pub const FULL: u64 = 1000;

pub const COMPRESSING: &str = "compressing {wide_bar} {percent}% {elapsed}";
pub const DECOMPRESSING: &str = "{spinner} decompressing {decimal_bytes} {elapsed}";
pub const WORKING: &str = "{spinner} working {elapsed}";

/// Runs `work` under a display in the form of `template`, and clears it afterwards.
pub fn show<T>(template: &str, work: impl FnOnce(&ProgressBar) -> T) -> T {
    let style = ProgressStyle::with_template(template).expect("the templates are valid");
    let bar = ProgressBar::with_draw_target(Some(FULL), ProgressDrawTarget::hidden()).with_style(style);
    if !io::stderr().is_terminal() {
        return work(&bar);
    }
    let (running, ended) = mpsc::channel::<()>();
    let display = bar.clone();
    thread::scope(|scope| {
        scope.spawn(move || {
            let goes_on = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
            if goes_on(QUIET) {
                display.set_draw_target(ProgressDrawTarget::stderr());
                while goes_on(TICK) {
                    display.tick();
                }
                display.finish_and_clear();
            }
        });
        let _running = running;
        work(&bar)
    })
}
