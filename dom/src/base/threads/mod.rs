//! Sharing work among threads.
//!
//! The library has a rayon pool of its own, whose threads are the *helpers*. The thread that calls
//! the library always works too, takes only helpers that are idle, and waits on plain locks. So it
//! never runs or waits for anyone else's jobs, and it finishes alone if there is no helper.

mod background;
mod in_order;
mod limit;
mod lock;
mod pool;

pub(crate) use background::{Background, IdleHelper};
pub use in_order::in_order;
pub(crate) use in_order::short_jobs_in_order;
pub use limit::{max_threads, set_max_threads};
pub(crate) use lock::locked;
pub use pool::may_share;
