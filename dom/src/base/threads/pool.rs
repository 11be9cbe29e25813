//! The pool of helpers, and borrowing those that are idle.

use std::cell::Cell;
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::thread;

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::limit::max_threads;
use super::lock::{locked, poll_briefly};

thread_local! {
    /// Work that is being shared is not split again, so one stack holds all of an item's depth.
    static IS_SHARING: Cell<bool> = const { Cell::new(false) };
}

struct Pool {
    threads: ThreadPool,
    /// How many of them are lent out.
    busy: AtomicUsize,
    /// How often they have been given work.
    calls: AtomicUsize,
}

impl Pool {
    /// Keeps the helper that calls this awake for a moment after its job. More work often follows
    /// at once, as when a document is surveyed, then parsed, then read into structs.
    fn linger(self: &Arc<Self>) {
        let pool = Arc::clone(self);
        let seen = pool.calls.load(Ordering::Relaxed);
        self.threads.spawn(move || {
            poll_briefly(|| (pool.calls.load(Ordering::Relaxed) != seen).then_some(()));
        });
    }

    fn end_lingering(&self) {
        self.calls.fetch_add(1, Ordering::Relaxed);
    }
}

/// A pool is started on first use, and replaced when a larger one is wanted.
struct LazyPool {
    pool: Option<Arc<Pool>>,
    /// The largest size that was tried, so that a refusal of the system costs only once.
    tried: usize,
}

/// The second serves a call that comes while the first is busy. With more calls than that at once,
/// the program is parallel already, and further ones work alone.
static POOLS: [Mutex<LazyPool>; 2] = [const { Mutex::new(LazyPool { pool: None, tried: 0 }) }; 2];

impl LazyPool {
    fn with_size(&mut self, size: usize) -> Option<Arc<Pool>> {
        if size > self.tried {
            self.tried = size;
            let builder = ThreadPoolBuilder::new().num_threads(size);
            if let Ok(threads) = builder.thread_name(|number| format!("arborxml-{number}")).build()
            {
                let (busy, calls) = Default::default();
                self.pool = Some(Arc::new(Pool { threads, busy, calls }));
            }
        }
        self.pool.clone()
    }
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
        POOLS.iter().find_map(|lazy| {
            let pool = locked(lazy).with_size(allowed)?;
            Self::borrow_from(pool, most.min(allowed))
        })
    }

    fn borrow_from(pool: Arc<Pool>, most: usize) -> Option<Self> {
        let size = pool.threads.current_num_threads();
        let mut count = 0;
        let claim = |busy: usize| {
            count = (size - busy).min(most);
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
    /// `own` is told whether they could be started. Nothing is generic, so that users' types do not
    /// each compile their own copy of rayon.
    pub fn work_beside(&self, help: &(dyn Fn() + Sync), own: &mut dyn FnMut(bool)) {
        if rayon::current_thread_index().is_none() {
            return self.in_scope(help, own);
        }
        // A thread of the caller's pool would run that pool's other jobs while it waits for a
        // rayon scope to end. So a plain thread does that waiting.
        thread::scope(|scope| {
            let waiter = || self.in_scope(help, &mut |_| {});
            let waiter = thread::Builder::new().spawn_scoped(scope, waiter);
            while_sharing(|| own(waiter.is_ok()));
            if let Ok(Err(panic)) = waiter.map(thread::ScopedJoinHandle::join) {
                resume_unwind(panic);
            }
        });
    }

    /// Runs `job` on a helper, and does not wait for it. The job gets this loan to end.
    pub fn spawn(self, job: impl FnOnce(Self) + Send + 'static) {
        let pool = Arc::clone(&self.pool);
        pool.threads.spawn(move || job(self));
        pool.end_lingering();
    }

    fn in_scope(&self, help: &(dyn Fn() + Sync), own: &mut dyn FnMut(bool)) {
        self.pool.threads.in_place_scope(|scope| {
            for _ in 0..self.count {
                scope.spawn(move |_| {
                    while_sharing(help);
                    self.pool.linger();
                });
            }
            self.pool.end_lingering();
            while_sharing(|| own(true));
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
