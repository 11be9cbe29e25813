//! The pool of helpers, and borrowing those that are idle.

use std::cell::Cell;
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::limit::max_threads;

thread_local! {
    /// Work that is being shared is not split again, so one stack holds all of an item's depth.
    static IS_SHARING: Cell<bool> = const { Cell::new(false) };
}

struct Pool {
    threads: ThreadPool,
    /// How many of them are lent out.
    busy: AtomicUsize,
}

/// The pool, which is started on first use and replaced when a larger one is wanted.
struct Current {
    pool: Option<Arc<Pool>>,
    /// The largest size that was tried, so that a refusal of the system costs only once.
    tried: usize,
}

fn pool_for(size: usize) -> Option<Arc<Pool>> {
    static CURRENT: Mutex<Current> = Mutex::new(Current { pool: None, tried: 0 });
    let mut current = CURRENT.lock().unwrap_or_else(PoisonError::into_inner);
    if size > current.tried {
        current.tried = size;
        let builder = ThreadPoolBuilder::new().num_threads(size);
        if let Ok(threads) = builder.thread_name(|number| format!("arborxml-{number}")).build() {
            current.pool = Some(Arc::new(Pool { threads, busy: AtomicUsize::new(0) }));
        }
    }
    current.pool.clone()
}

/// Whether work that starts here may be shared. It starts no thread.
pub fn may_share() -> bool {
    !IS_SHARING.get() && max_threads() > 1
}

/// Threads of the pool that do nothing else until this is dropped.
pub(super) struct Helpers {
    pool: Arc<Pool>,
    count: usize,
}

impl Helpers {
    /// Up to `most` idle helpers, if there is any.
    pub fn borrow(most: usize) -> Option<Self> {
        if most == 0 || !may_share() {
            return None;
        }
        let allowed = max_threads().saturating_sub(1);
        let pool = pool_for(allowed)?;
        let allowed = allowed.min(pool.threads.current_num_threads());
        let mut count = 0;
        let claim = |busy: usize| {
            count = allowed.saturating_sub(busy).min(most);
            (count > 0).then_some(busy + count)
        };
        pool.busy.fetch_update(Ordering::Relaxed, Ordering::Relaxed, claim).ok()?;
        Some(Self { pool, count })
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// Runs `help` on each helper and `own` on this thread, and returns when all have.
    ///
    /// `own` must be able to finish without them. Nothing is generic, so that users' types do not
    /// each compile their own copy of rayon.
    pub fn work_beside(&self, help: &(dyn Fn() + Sync), own: &mut dyn FnMut()) {
        if rayon::current_thread_index().is_none() {
            return self.in_scope(help, own);
        }
        // A thread of the caller's pool would run that pool's other jobs while it waits for a
        // rayon scope to end. So a plain thread does that waiting.
        thread::scope(|scope| {
            let waiter = || self.in_scope(help, &mut || {});
            let waiter = thread::Builder::new().spawn_scoped(scope, waiter);
            while_sharing(own);
            if let Ok(Err(panic)) = waiter.map(thread::ScopedJoinHandle::join) {
                resume_unwind(panic);
            }
        });
    }

    fn in_scope(&self, help: &(dyn Fn() + Sync), own: &mut dyn FnMut()) {
        self.pool.threads.in_place_scope(|scope| {
            for _ in 0..self.count {
                scope.spawn(move |_| while_sharing(help));
            }
            while_sharing(own);
        });
    }
}

impl Drop for Helpers {
    fn drop(&mut self) {
        self.pool.busy.fetch_sub(self.count, Ordering::Relaxed);
    }
}

fn while_sharing<T>(work: impl FnOnce() -> T) -> T {
    struct Restore(bool);
    impl Drop for Restore {
        fn drop(&mut self) {
            IS_SHARING.set(self.0);
        }
    }
    let _restore = Restore(IS_SHARING.replace(true));
    work()
}
