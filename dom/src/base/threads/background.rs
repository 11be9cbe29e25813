//! One job that an idle helper does while its owner goes on.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{Receiver, sync_channel};
use std::sync::{Mutex, PoisonError};
use std::thread;

use super::pool::Helpers;

/// A helper that is held for one job.
pub(crate) struct IdleHelper(Helpers);

/// The coming result of a job. The lock is there to make its holder `Sync`.
pub(crate) struct Background<T>(Mutex<Receiver<thread::Result<T>>>);

impl IdleHelper {
    pub fn find() -> Option<Self> {
        Helpers::borrow(1).map(Self)
    }

    pub fn start<T: Send + 'static>(
        self,
        job: impl FnOnce() -> T + Send + 'static,
    ) -> Background<T> {
        let (sender, receiver) = sync_channel(1);
        self.0.spawn(move |helpers| {
            let result = catch_unwind(AssertUnwindSafe(job));
            // Whoever has the result must find the helper idle again.
            drop(helpers);
            // The owner may be gone, after an error.
            let _ = sender.send(result);
        });
        Background(Mutex::new(receiver))
    }
}

impl<T> Background<T> {
    /// The result if it is there, or else this again.
    pub fn try_finish(mut self) -> Result<T, Self> {
        match self.0.get_mut().unwrap_or_else(PoisonError::into_inner).try_recv() {
            Ok(result) => Ok(result.unwrap_or_else(|panic| resume_unwind(panic))),
            Err(_) => Err(self),
        }
    }

    pub fn finish(self) -> T {
        let receiver = self.0.into_inner().unwrap_or_else(PoisonError::into_inner);
        let result = receiver.recv().expect("a job that was started sends its result");
        result.unwrap_or_else(|panic| resume_unwind(panic))
    }
}
