//! An async source as a non-blocking `Read`. The reader keeps all its state through `WouldBlock`,
//! so a future holds none, and can be dropped at any time.

use std::io::{self, Read};
use std::pin::Pin;
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll, Waker};

use tokio::io::{AsyncRead, ReadBuf};

use super::lock;

/// The way to a source that an iterator over records has borrowed.
#[derive(Clone)]
pub(super) struct Task(Arc<Mutex<State>>);

struct State {
    waker: Waker,
    /// The source has the waker. A `WouldBlock` of its own would come without that.
    is_waiting: bool,
}

impl Task {
    pub fn new() -> Self {
        Self(Arc::new(Mutex::new(State { waker: Waker::noop().clone(), is_waiting: false })))
    }

    /// Makes a call of the reader, which is pending if it had to wait for the source.
    pub fn poll<T>(&self, context: &Context<'_>, call: impl FnOnce() -> T) -> Poll<T> {
        lock(&self.0).waker.clone_from(context.waker());
        let result = call();
        let is_waiting = std::mem::take(&mut lock(&self.0).is_waiting);
        if is_waiting { Poll::Pending } else { Poll::Ready(result) }
    }
}

pub(super) struct Polled<R> {
    pub source: R,
    pub task: Task,
}

impl<R: AsyncRead + Unpin> Read for Polled<R> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let mut state = lock(&self.task.0);
        let mut buffer = ReadBuf::new(bytes);
        let mut context = Context::from_waker(&state.waker);
        let polled = Pin::new(&mut self.source).poll_read(&mut context, &mut buffer);
        state.is_waiting = polled.is_pending();
        match polled {
            Poll::Ready(read) => read.map(|()| buffer.filled().len()),
            Poll::Pending => Err(io::ErrorKind::WouldBlock.into()),
        }
    }
}
