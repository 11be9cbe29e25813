//! Jobs that run on several threads, with results that are taken in order on the caller's.

use std::collections::BTreeMap;
use std::iter::{Enumerate, Fuse};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::lock::{locked, locked_soon, poll_briefly};
use super::pool::Helpers;

/// How many results a thread may be ahead. It bounds the memory that waiting results hold.
const AHEAD_PER_THREAD: usize = 4;
/// The caller cannot take the results of short jobs from more, so further ones would only wait.
const MOST_HELPERS_FOR_SHORT_JOBS: usize = 7;

/// Does `work` for each of `jobs`, on this thread and on the idle helpers. `take` gets the results
/// on this thread and in the order of the jobs, until it breaks; the value it breaks with is
/// returned. A few jobs after that one may have been done in vain.
pub fn in_order<Job: Send, Done: Send, Stop>(
    jobs: impl Iterator<Item = Job> + Send,
    work: impl Fn(Job) -> Done + Sync,
    take: impl FnMut(Done) -> ControlFlow<Stop>,
) -> ControlFlow<Stop> {
    share(jobs, work, take, false)
}

/// [`in_order`] for jobs so short that many are done before a helper has woken.
pub(crate) fn short_jobs_in_order<Job: Send, Done: Send, Stop>(
    jobs: impl Iterator<Item = Job> + Send,
    work: impl Fn(Job) -> Done + Sync,
    take: impl FnMut(Done) -> ControlFlow<Stop>,
) -> ControlFlow<Stop> {
    share(jobs, work, take, true)
}

fn share<Job: Send, Done: Send, Stop>(
    jobs: impl Iterator<Item = Job> + Send,
    work: impl Fn(Job) -> Done + Sync,
    mut take: impl FnMut(Done) -> ControlFlow<Stop>,
    are_jobs_short: bool,
) -> ControlFlow<Stop> {
    let most_helpers = jobs.size_hint().1.map_or(usize::MAX, |count| count.saturating_sub(1));
    let useful = if are_jobs_short { MOST_HELPERS_FOR_SHORT_JOBS } else { usize::MAX };
    let Some(helpers) = Helpers::borrow(most_helpers.min(useful)) else {
        return jobs.map(work).try_for_each(take);
    };
    // This thread cannot leave before the helpers have woken, so it leaves them the first job.
    // But a short one it does itself, since all later results would wait for it.
    let mut jobs = jobs.fuse().enumerate();
    let Some((_, first)) = jobs.next() else { return ControlFlow::Continue(()) };
    let first = Mutex::new(Some(first));
    let queue = Queue {
        jobs: Mutex::new(jobs),
        board: Mutex::new(Board::new((helpers.count() + 1) * AHEAD_PER_THREAD)),
        changes: AtomicUsize::new(0),
        changed: Condvar::new(),
    };
    let do_first = || {
        let _guard = StopOnPanic(&queue);
        let Some(job) = locked(&first).take() else { return };
        drop(queue.hand_in(Some((0, work(job)))));
    };
    let help = || {
        do_first();
        queue.help(&work);
    };
    let mut outcome = ControlFlow::Continue(());
    helpers.work_beside(&help, &mut |has_help| {
        if !has_help || are_jobs_short {
            do_first();
        }
        outcome = queue.lead(&work, &mut take);
    });
    outcome
}

struct Queue<Jobs, Done> {
    /// Under a lock of its own, because finding the next job may take long.
    jobs: Mutex<Enumerate<Fuse<Jobs>>>,
    board: Mutex<Board<Done>>,
    /// Counts the changes to the board, for threads that wait awake.
    changes: AtomicUsize,
    /// For those that sleep.
    changed: Condvar,
}

struct Board<Done> {
    /// By the number of the job.
    ready: BTreeMap<usize, Done>,
    /// The first job counts from the beginning.
    started: usize,
    taken: usize,
    most_ahead: usize,
    sleepers: usize,
    is_out_of_jobs: bool,
    /// The caller wants no more, or a thread has panicked.
    is_stopped: bool,
}

impl<Done> Board<Done> {
    fn new(most_ahead: usize) -> Self {
        let ready = BTreeMap::new();
        Self {
            ready,
            started: 1,
            taken: 0,
            most_ahead,
            sleepers: 0,
            is_out_of_jobs: false,
            is_stopped: false,
        }
    }

    fn may_start(&self) -> bool {
        !self.is_out_of_jobs && self.started - self.taken < self.most_ahead
    }
}

/// Stops the others if a thread leaves by a panic, so that none waits for its result.
struct StopOnPanic<'q, Jobs, Done>(&'q Queue<Jobs, Done>);

impl<Jobs, Done> Drop for StopOnPanic<'_, Jobs, Done> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.stop();
        }
    }
}

impl<Jobs, Done> Queue<Jobs, Done> {
    fn stop(&self) {
        let mut board = locked(&self.board);
        board.is_stopped = true;
        self.announce(&board);
    }

    /// To be called after each change to the board, while it is still locked.
    fn announce(&self, board: &Board<Done>) {
        self.changes.fetch_add(1, Ordering::Relaxed);
        if board.sleepers > 0 {
            self.changed.notify_all();
        }
    }

    /// Waits for a change to the board.
    fn wait<'q>(&'q self, board: MutexGuard<'q, Board<Done>>) -> MutexGuard<'q, Board<Done>> {
        let seen = self.changes.load(Ordering::Relaxed);
        let has_changed = || self.changes.load(Ordering::Relaxed) != seen;
        drop(board);
        poll_briefly(|| has_changed().then_some(()));
        let mut board = locked_soon(&self.board);
        if !has_changed() {
            board.sleepers += 1;
            board = self.changed.wait(board).unwrap_or_else(PoisonError::into_inner);
            board.sleepers -= 1;
        }
        board
    }
}

impl<Jobs: Iterator, Done> Queue<Jobs, Done> {
    /// What a helper does.
    fn help(&self, work: &impl Fn(Jobs::Item) -> Done) {
        let _guard = StopOnPanic(self);
        let mut board = locked_soon(&self.board);
        while !board.is_stopped && !board.is_out_of_jobs {
            board = if board.may_start() { self.do_job(board, work) } else { self.wait(board) };
        }
    }

    /// What the caller does: it takes what is ready, and otherwise works as a helper does.
    fn lead<Stop>(
        &self,
        work: &impl Fn(Jobs::Item) -> Done,
        take: &mut impl FnMut(Done) -> ControlFlow<Stop>,
    ) -> ControlFlow<Stop> {
        let _guard = StopOnPanic(self);
        let mut board = locked_soon(&self.board);
        while !(board.is_stopped || board.is_out_of_jobs && board.taken == board.started) {
            let next = board.taken;
            let Some(done) = board.ready.remove(&next) else {
                board = if board.may_start() { self.do_job(board, work) } else { self.wait(board) };
                continue;
            };
            board.taken += 1;
            self.announce(&board);
            drop(board);
            if let ControlFlow::Break(stop) = take(done) {
                self.stop();
                return ControlFlow::Break(stop);
            }
            board = locked_soon(&self.board);
        }
        ControlFlow::Continue(())
    }

    /// Does the next job, if there is one, with the board unlocked meanwhile.
    fn do_job<'q>(
        &'q self,
        mut board: MutexGuard<'q, Board<Done>>,
        work: &impl Fn(Jobs::Item) -> Done,
    ) -> MutexGuard<'q, Board<Done>> {
        board.started += 1;
        drop(board);
        let next = locked_soon(&self.jobs).next();
        self.hand_in(next.map(|(number, job)| (number, work(job))))
    }

    /// Posts the number and result of a job that was started, or that there was none.
    fn hand_in(&self, finished: Option<(usize, Done)>) -> MutexGuard<'_, Board<Done>> {
        let mut board = locked_soon(&self.board);
        match finished {
            Some((number, done)) => drop(board.ready.insert(number, done)),
            None => {
                board.started -= 1;
                board.is_out_of_jobs = true;
            }
        }
        self.announce(&board);
        board
    }
}
