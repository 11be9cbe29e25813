#![doc = include_str!("../../docs/async.md")]

mod reader;
mod source;
mod writer;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use reader::{AsyncReader, Records};
pub use writer::AsyncWriter;

/// These locks are never contended, and guard nothing that a panic could leave half done.
fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}
