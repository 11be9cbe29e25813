//! Runs a job on every input in parallel, and prints the results in input order.

use std::collections::{HashSet, VecDeque};
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;

use arborxml::ParseOptions;

use crate::args::Common;
use crate::held::Held;
use crate::inputs::{Access, Input, Inputs};
use crate::progress;
use crate::report::{PROGRAM, Problem, Status};
use crate::stdout::Stdout;
use crate::task::{Settings, Task};

/// A few threads a core hide slow storage. Thousands would only search each other for work.
const MAX_THREADS_PER_CORE: usize = 8;
/// How many inputs may be ahead of the one being printed: enough that a large file rarely idles
/// the other threads, and few enough that each may hold a temporary file open.
const AHEAD: usize = 192;

pub struct Batch {
    pub inputs: Inputs,
    pub settings: Settings,
    pub stdout: Stdout,
    /// How many inputs are worked on at once.
    workers: usize,
    /// The inputs that have failed. A second pass leaves them out.
    failed: HashSet<usize>,
    /// The hints that have been printed. One is enough for any number of files.
    hints: HashSet<String>,
}

/// What became of one input.
struct Outcome<T> {
    result: Result<T, Problem>,
    problems: Vec<Problem>,
}

impl Batch {
    pub fn new(common: &Common, access: Access, defaults: ParseOptions) -> Result<Self, Problem> {
        let inputs = Inputs::list(common, access)?;
        let threads = threads_for(common);
        let workers = threads.min(inputs.count).max(1);
        // Threads that have no file of their own help with those of the others.
        arborxml::set_max_threads(threads / workers);
        let settings = Settings::new(common, defaults, inputs.count)?;
        Ok(Self {
            inputs,
            settings,
            workers,
            stdout: Stdout::new(),
            failed: HashSet::new(),
            hints: HashSet::new(),
        })
    }

    /// Takes one pass over the inputs. `collect` gets each job's value in input order.
    pub fn run<T: Send>(
        &mut self,
        job: impl Fn(&mut Task<'_>) -> Result<T, Problem> + Sync,
        mut collect: impl FnMut(T),
    ) -> Result<(), Problem> {
        self.try_run(job, |value| {
            collect(value);
            Ok(())
        })
    }

    /// Like [`Self::run`], but it stops if `collect` fails, which is the failure of no one input.
    pub fn try_run<T: Send>(
        &mut self,
        job: impl Fn(&mut Task<'_>) -> Result<T, Problem> + Sync,
        mut collect: impl FnMut(T) -> Result<(), Problem>,
    ) -> Result<(), Problem> {
        let mut collected = Ok(());
        let Self { inputs, settings, stdout, workers, failed, hints } = self;
        let (settings, mut files) = (&*settings, progress::Files::new(inputs.count));
        let failed_before = failed.clone();
        let inputs = inputs.read()?.filter(|input| {
            !input.as_ref().is_ok_and(|input| failed_before.contains(&input.index))
        });
        let work = |input: &Input, out: &mut dyn Write| {
            let mut task = Task::new(input, settings, out);
            Outcome { result: job(&mut task), problems: task.problems }
        };
        let mut report = |input: &Input, outcome: Outcome<T>, stdout: &mut Stdout| {
            let is_open = stdout.is_open();
            if is_open {
                for problem in outcome.problems {
                    problem.without_repeated_hint(hints).print(&input.name());
                }
            }
            match outcome.result {
                Ok(value) => collected = collect(value),
                Err(problem) if is_open => {
                    problem.without_repeated_hint(hints).print(&input.name());
                    failed.insert(input.index);
                }
                Err(_) => {}
            }
            is_open && collected.is_ok()
        };

        if settings.is_only_input {
            for input in inputs {
                let input = input?;
                let outcome = work(&input, stdout);
                report(&input, outcome, stdout);
            }
            return collected;
        }
        let work = |input: &Input| {
            let mut held = Held::default();
            (work(input, &mut held), held)
        };
        let prints_to_screen = io::stdout().is_terminal();
        in_order(*workers, inputs, work, |input, (mut outcome, held)| {
            files.count_one();
            let uses_screen = outcome.result.is_err()
                || !outcome.problems.is_empty()
                || (prints_to_screen && !held.is_empty());
            let print = || {
                if outcome.result.is_ok()
                    && let Err(error) = held.release(stdout)
                {
                    outcome.result = Err(error.into());
                }
                report(input, outcome, stdout)
            };
            // Suspending draws the bar anew, which takes longer than a small file does.
            if uses_screen { files.bar.suspend(print) } else { print() }
        })?;
        collected
    }

    /// Like [`Self::run`], for jobs that answer yes or no. Returns the number of noes.
    pub fn count_noes(
        &mut self,
        job: impl Fn(&mut Task<'_>) -> Result<Status, Problem> + Sync,
    ) -> Result<usize, Problem> {
        let mut noes = 0;
        self.run(job, |status| noes += usize::from(status == Status::No))?;
        Ok(noes)
    }

    /// Says of how many files something is true, where there could be more than one.
    pub fn summarise(&self, count: usize, what: &str) {
        if count > 0 && self.inputs.several {
            Problem::note(format!("{count} of {} files {what}", self.inputs.count)).print(PROGRAM);
        }
    }

    /// Whether any input has not failed so far.
    pub fn has_successes(&self) -> bool {
        self.failed.len() < self.inputs.count
    }

    pub fn has_failures(&self) -> bool {
        !self.failed.is_empty() || self.inputs.failed_folders > 0
    }

    /// Ends the run. `is_no` tells whether its answer, failures aside, is a clean "no".
    pub fn finish(mut self, is_no: bool) -> Result<Status, Problem> {
        let are_archives_written = self.settings.changed_members.write_all();
        self.summarise(self.failed.len(), "failed");
        let answer = if is_no { Status::No } else { Status::Done };
        let status =
            if self.has_failures() || !are_archives_written { Status::Failed } else { answer };
        self.stdout.finish(status)
    }
}

fn threads_for(common: &Common) -> usize {
    let Some(asked) = common.jobs else { return arborxml::max_threads() };
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    asked.get().min(cores * MAX_THREADS_PER_CORE)
}

/// Maps `work` over the inputs on rayon, and hands the results to `take` on this thread, in
/// order, until it returns false.
fn in_order<R: Send>(
    workers: usize,
    mut inputs: impl Iterator<Item = io::Result<Input>>,
    work: impl Fn(&Input) -> R + Sync,
    mut take: impl FnMut(&Input, R) -> bool,
) -> io::Result<()> {
    // Printing on a thread beside a single worker would take a second core that was not granted.
    let pool = (workers > 1).then(|| rayon::ThreadPoolBuilder::new().num_threads(workers).build());
    // Where no thread can be started, this one does it all.
    let Some(Ok(pool)) = pool else {
        for input in inputs {
            let input = input?;
            if !take(&input, work(&input)) {
                break;
            }
        }
        return Ok(());
    };
    let ahead = AHEAD.max(workers);
    let (work, stopped) = (&work, &AtomicBool::new(false));
    pool.in_place_scope_fifo(|scope| {
        let mut waiting = VecDeque::new();
        loop {
            for input in inputs.by_ref().take(ahead - waiting.len()) {
                let (input, (sender, receiver)) = (input?, mpsc::sync_channel(1));
                waiting.push_back(receiver);
                scope.spawn_fifo(move |_| {
                    if !stopped.load(Ordering::Relaxed) {
                        let result = work(&input);
                        // The receiver is gone only if the run has stopped.
                        let _ = sender.send((input, result));
                    }
                });
            }
            // Nothing arrives from a job that panicked; the scope passes the panic on.
            let next = waiting.pop_front().and_then(|receiver| receiver.recv().ok());
            if !next.is_some_and(|(input, result)| take(&input, result)) {
                stopped.store(true, Ordering::Relaxed);
                return Ok(());
            }
        }
    })
}
