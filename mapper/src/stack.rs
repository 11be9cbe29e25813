//! The guard that turns deep recursion through a mapped type into an error.
//!
//! It measures stack bytes rather than levels, because one level of a large struct in a debug
//! build can take a hundred times the stack of a small one in a release build.

use std::cell::Cell;

use arborxml_dom::{Error, ErrorKind, Result};

/// Half of the 2 MiB that Rust gives a new thread, or of a main thread's 1 MiB where that is all.
const DEFAULT_LIMIT: usize =
    if cfg!(any(windows, target_family = "wasm")) { 1 << 19 } else { 1 << 20 };

thread_local! {
    /// The stack address of the outermost mapping call, or 0 outside one.
    static BASE: Cell<usize> = const { Cell::new(0) };
    static LIMIT: Cell<usize> = const { Cell::new(DEFAULT_LIMIT) };
}

/// Held for the length of one level of recursion.
pub(crate) struct StackGuard {
    is_outermost: bool,
}

impl StackGuard {
    #[inline]
    pub(crate) fn enter() -> Result<Self> {
        let here = here();
        let base = BASE.get();
        if base == 0 {
            BASE.set(here);
        } else if base.abs_diff(here) > LIMIT.get() {
            return Err(too_deep());
        }
        Ok(Self { is_outermost: base == 0 })
    }

    /// Goes on with a call that has `used` this much of another thread's stack, so that the limit
    /// is the same whichever thread takes an item.
    #[inline]
    pub(crate) fn resume(used: usize) -> Self {
        let is_outermost = BASE.get() == 0;
        if is_outermost {
            // Stacks grow downwards.
            BASE.set(here().wrapping_add(used));
        }
        Self { is_outermost }
    }
}

impl Drop for StackGuard {
    #[inline]
    fn drop(&mut self) {
        if self.is_outermost {
            BASE.set(0);
        }
    }
}

#[inline(always)]
fn here() -> usize {
    let marker = 0u8;
    (&raw const marker).addr()
}

/// How much of this thread's stack the mapping call has used so far.
pub(crate) fn used() -> usize {
    match BASE.get() {
        0 => 0,
        base => base.abs_diff(here()),
    }
}

/// Another limit was chosen for this thread's stack, and says nothing about those of helpers.
pub(crate) fn has_default_limit() -> bool {
    LIMIT.get() == DEFAULT_LIMIT
}

#[cold]
fn too_deep() -> Error {
    let message = format!(
        "nested too deeply to map: this depth passes the stack limit of {} KiB",
        LIMIT.get() / 1024
    );
    Error::new(ErrorKind::Limit, message)
        .with_hint("use a thread with a larger stack and `with_stack_limit`")
}

/// Runs `work` with another limit on the stack that mapping may use on this thread.
///
/// A recursive type uses stack for each level of the document. Past the limit, 1 MiB by default
/// (512 KiB on Windows and WebAssembly), reading and writing fail with [`ErrorKind::Limit`]. Choose
/// about half of the thread's stack. Under another limit, long lists stay on this thread.
///
/// ```
/// let worker = std::thread::Builder::new().stack_size(64 << 20).spawn(|| {
///     arborxml::with_stack_limit(32 << 20, || arborxml::from_str::<u8>("<n>7</n>"))
/// })?;
/// assert_eq!(worker.join().unwrap()?, 7);
/// # Ok::<(), arborxml::Error>(())
/// ```
pub fn with_stack_limit<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    struct Restore(usize);
    impl Drop for Restore {
        fn drop(&mut self) {
            LIMIT.set(self.0);
        }
    }
    let _restore = Restore(LIMIT.replace(bytes));
    work()
}
