//! The progress bar, which is drawn only on a terminal and leaves nothing behind.

use std::io::{self, IsTerminal};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

/// A run that is over sooner than this shows no bar.
const DELAY: Duration = Duration::from_millis(200);

/// A smaller file is read before anyone could watch.
const LARGE_FILE: u64 = 16 << 20;

/// Counts the files of a batch.
pub struct Files {
    pub bar: ProgressBar,
    is_waiting_to_show: bool,
}

impl Files {
    pub fn new(count: usize) -> Self {
        let template = "{wide_bar} {pos}/{len} files, {eta} left";
        let bar = bar(count as u64, template, ProgressDrawTarget::hidden());
        Self { bar, is_waiting_to_show: io::stderr().is_terminal() }
    }

    pub fn count_one(&mut self) {
        self.bar.inc(1);
        if self.is_waiting_to_show && self.bar.elapsed() > DELAY {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
            self.is_waiting_to_show = false;
        }
    }
}

/// Counts the bytes of a run's only file, unless results may land on the same screen meanwhile.
pub fn bytes(length: u64, prints_as_it_reads: bool) -> Option<ProgressBar> {
    let shares_screen = prints_as_it_reads && io::stdout().is_terminal();
    let template = "{wide_bar} {bytes}/{total_bytes}, {eta} left";
    (length >= LARGE_FILE && !shares_screen)
        .then(|| bar(length, template, ProgressDrawTarget::stderr()))
}

fn bar(length: u64, template: &str, target: ProgressDrawTarget) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("a valid template");
    ProgressBar::with_draw_target(Some(length), target)
        .with_style(style)
        .with_finish(ProgressFinish::AndClear)
}
