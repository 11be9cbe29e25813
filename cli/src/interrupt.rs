//! Ending on Ctrl-C without leaving temporary files behind.
//!
//! Once a command is about to write files, a thread waits for the signals that would end the
//! process. It stops the writes under way, removes their files, and lets the signal take its course.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, Once, PoisonError, RwLock};

static IS_ENDING: AtomicBool = AtomicBool::new(false);
/// Shared by the steps that must not be cut short. The end takes it for good.
static STEPS: RwLock<()> = RwLock::new(());
static TEMPORARY_FILES: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

/// Runs `step` to its end even if a signal arrives. It must not wait for input, nor call this again.
pub fn uninterrupted<T>(step: impl FnOnce() -> T) -> T {
    static WATCH: Once = Once::new();
    WATCH.call_once(signals::watch);
    let guard = STEPS.read();
    let result = step();
    drop(guard);
    // What a signal made of the step is not worth a message.
    while IS_ENDING.load(Ordering::Relaxed) {
        std::thread::park();
    }
    result
}

/// [`arborxml::write_atomically`], which a signal makes fail, and so clean up, at the next write.
pub fn write_atomically(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> arborxml::Result<()>,
) -> arborxml::Result<()> {
    uninterrupted(|| arborxml::write_atomically(path, |file| fill(&mut UntilSignal(file))))
}

struct UntilSignal<'a>(&'a mut dyn Write);

impl Write for UntilSignal<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match IS_ENDING.load(Ordering::Relaxed) {
            true => Err(io::Error::other("interrupted")),
            false => self.0.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// While this lives, a signal removes the file. Make both in one [`uninterrupted`] step.
pub struct RemovedOnSignal(PathBuf);

impl RemovedOnSignal {
    pub fn new(path: &Path) -> Self {
        temporary_files().insert(path.to_owned());
        Self(path.to_owned())
    }
}

impl Drop for RemovedOnSignal {
    fn drop(&mut self) {
        temporary_files().remove(&self.0);
    }
}

fn temporary_files() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    TEMPORARY_FILES.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(unix)]
mod signals {
    use std::ffi::c_int;
    use std::sync::atomic::Ordering;
    use std::sync::mpsc;
    use std::{fs, process, thread};

    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    use signal_hook::iterator::Signals;

    use super::{IS_ENDING, STEPS, temporary_files};

    /// Where no thread can be started, signals keep their usual effect.
    pub fn watch() {
        let (ready, wait) = mpsc::channel::<()>();
        let _ = thread::Builder::new().spawn(move || {
            let signals = Signals::new(deadly());
            drop(ready);
            if let Some(signal) = signals.ok().and_then(|mut signals| signals.forever().next()) {
                end(signal);
            }
        });
        let _ = wait.recv();
    }

    /// Those that the process was not told to ignore, as it is by `nohup`. Only Linux says which.
    fn deadly() -> Vec<c_int> {
        let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
        let Some(ignored) = mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok()) else {
            return vec![SIGINT, SIGTERM];
        };
        [SIGHUP, SIGINT, SIGTERM]
            .into_iter()
            .filter(|signal| ignored >> (signal - 1) & 1 == 0)
            .collect()
    }

    fn end(signal: c_int) -> ! {
        IS_ENDING.store(true, Ordering::Relaxed);
        let _no_more_steps = STEPS.write();
        let files = temporary_files();
        for file in files.iter() {
            let _ = fs::remove_file(file);
        }
        // A shell stops its loop only if the child died of the signal.
        let _ = signal_hook::low_level::emulate_default_handler(signal);
        process::exit(128 + signal)
    }
}

#[cfg(not(unix))]
mod signals {
    pub fn watch() {}
}
