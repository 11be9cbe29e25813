//! Parsing one large element on several threads.
//!
//! The text is cut into *stretches* at any `<`. A *scout* scans a stretch ahead of the builder, on
//! a guess at the namespaces in force, and reports the *runs* in it: rows of whole siblings that
//! hold no fault and need no warning. The builder still goes through the document in order. When
//! it arrives at the very start of a run, with the namespaces that were guessed, it links the
//! run's nodes instead of scanning them. It scans everything else itself, also the stretches
//! that no scout had time for.
//!
//! So a wrong guess only costs time. A run that was found inside CDATA or a comment is never
//! arrived at, and every error and warning comes from the one loop that also serves one thread.

mod link;
mod scout;

use std::ops::{ControlFlow, Range};
use std::sync::{Arc, Mutex};
use std::thread;

use self::scout::{Bindings, Scout};
use super::build::{Builder, Cursor, Progress};
use crate::base::threads::{locked, may_share, short_jobs_in_order};
use crate::syntax::scan::{Scan, TagReader};

/// A scout's findings should still be in the cache when they are linked.
const STRETCH_SIZE: usize = 32 << 10;
/// Less is parsed before a sleeping thread would be of use.
const SMALLEST_SPLIT: usize = 512 << 10;
/// Each scout starts by binding all prefixes, and each run has them compared.
const MOST_BINDINGS: usize = 256;

/// A stretch when its turn has come.
enum Stretch {
    Scouted(Box<Scout>),
    Unscouted { end: usize },
}

/// The size of the stretches in which to parse `length` bytes, if they are to be split.
pub(super) fn stretch_size(length: usize, tags: &TagReader) -> Option<usize> {
    if tags.context.has_illegal_characters {
        return None;
    }
    let forced = tags.context.options.forced_stretch_size();
    forced.or_else(|| (length >= SMALLEST_SPLIT && may_share()).then_some(STRETCH_SIZE))
}

/// Cuts `text` from `start` on. Each stretch but the first starts with `<`.
fn stretches(text: &str, mut start: usize, size: usize) -> impl Iterator<Item = Range<usize>> {
    std::iter::from_fn(move || {
        let earliest = text.len().min(start + size);
        let distance = memchr::memchr(b'<', &text.as_bytes()[earliest..]);
        let end = distance.map_or(text.len(), |distance| earliest + distance);
        let stretch = start..end;
        start = end;
        (!stretch.is_empty()).then_some(stretch)
    })
}

/// The bindings in force, unless there are too many to hand to scouts.
fn bindings_of(tags: &TagReader) -> Option<Bindings> {
    let (names, scope) = (&tags.names, &tags.scope);
    if scope.prefixes().len() > MOST_BINDINGS {
        return None;
    }
    let owned = |symbol| names.text(symbol).to_owned();
    let mut bindings: Vec<_> =
        scope.prefixes().map(|(prefix, uri)| (owned(prefix), owned(uri))).collect();
    bindings.extend(scope.lookup(None).map(|uri| (String::new(), owned(uri))));
    Some(Bindings(bindings))
}

impl Builder<'_> {
    /// Parses the element at the cursor to its end.
    pub(super) fn element_in_stretches(
        &mut self,
        text: &str,
        cursor: &mut Cursor,
        size: usize,
    ) -> Scan<()> {
        // The root's own tag comes first, because it usually declares all the namespaces.
        if self.advance(text, cursor, cursor.at + 1)? == Progress::Finished {
            return Ok(());
        }
        let Some(bindings) = bindings_of(self.tags) else {
            return self.finish(text, cursor);
        };
        let guess = Mutex::new(Arc::new(bindings));
        let context = self.tags.context.clone();
        // A scout is used again, for its buffers and for the names that it knows.
        let idle: Mutex<Vec<Box<Scout>>> = Mutex::default();
        // Scouting and then linking costs more than parsing, so this thread does not scout.
        let builder =
            context.options.forced_stretch_size().is_none().then(|| thread::current().id());
        let scan = |stretch: Range<usize>| {
            if builder == Some(thread::current().id()) {
                return Stretch::Unscouted { end: stretch.end };
            }
            let known = locked(&idle).pop();
            let mut scout = known.unwrap_or_else(|| Box::new(Scout::new(&context)));
            let bindings = Arc::clone(&locked(&guess));
            scout.scan(text, stretch, bindings);
            Stretch::Scouted(scout)
        };
        let outcome = short_jobs_in_order(stretches(text, cursor.at, size), scan, |stretch| {
            let progress = match stretch {
                Stretch::Unscouted { end } => self.advance(text, cursor, end),
                Stretch::Scouted(mut scout) => {
                    let progress = self.follow(text, cursor, &mut scout, &guess);
                    locked(&idle).push(scout);
                    progress
                }
            };
            match progress {
                Ok(Progress::Paused) => ControlFlow::Continue(()),
                ended => ControlFlow::Break(ended.map(drop)),
            }
        });
        outcome.break_value().unwrap_or_else(|| self.finish(text, cursor))
    }

    /// Parses a scout's stretch. If its runs spared little, later scouts get a new `guess`.
    fn follow(
        &mut self,
        text: &str,
        cursor: &mut Cursor,
        scout: &mut Scout,
        guess: &Mutex<Arc<Bindings>>,
    ) -> Scan<Progress> {
        let mut linked = 0;
        for run in std::mem::take(&mut scout.runs) {
            if self.advance(text, cursor, run.text.start)? == Progress::Finished {
                return Ok(Progress::Finished);
            }
            if cursor.at == run.text.start && self.link(text, cursor, scout, &run) {
                linked += run.text.len();
            }
        }
        let progress = self.advance(text, cursor, scout.stretch.end)?;
        if linked < scout.stretch.len() / 2
            && let Some(better) = bindings_of(self.tags)
        {
            *locked(guess) = Arc::new(better);
        }
        Ok(progress)
    }
}
