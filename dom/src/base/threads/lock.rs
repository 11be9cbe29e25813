//! Taking a lock, and waiting a moment without going to sleep.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

/// Waking a thread can take a tenth of a millisecond of the waker's time and more of its own, above
/// all in a virtual machine. That is longer than most jobs, so a thread stays awake for this long.
const PATIENCE: Duration = Duration::from_micros(500);

/// Locks `mutex` even after a panic under it, which reaches the caller by another way.
pub(crate) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// [`locked`] for a mutex that is often held, and never for long.
pub(super) fn locked_soon<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    poll_briefly(|| mutex.try_lock().ok()).unwrap_or_else(|| locked(mutex))
}

/// Tries until `attempt` succeeds or the patience is spent. Other threads get the core meanwhile.
pub(super) fn poll_briefly<T>(mut attempt: impl FnMut() -> Option<T>) -> Option<T> {
    if let Some(found) = attempt() {
        return Some(found);
    }
    let start = Instant::now();
    while start.elapsed() < PATIENCE {
        thread::yield_now();
        if let Some(found) = attempt() {
            return Some(found);
        }
    }
    None
}
