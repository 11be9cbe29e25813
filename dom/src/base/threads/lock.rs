//! Taking a lock.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// Locks `mutex` even after a panic under it, which reaches the caller by another way.
pub(crate) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
