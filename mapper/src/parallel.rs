//! Reads and writes long lists on rayon, in chunks that are joined in order.
//!
//! A derive only leads here for a `Vec` whose items turn out to be `Send` or `Sync`.

use std::cell::Cell;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use arborxml_dom::{Output, Result};
use rayon::iter::{IndexedParallelIterator, IntoParallelIterator, ParallelIterator};

use crate::read::FromXml;
use crate::read::containers::read_each;
use crate::read::source::Source;
use crate::stack::{self, StackGuard};
use crate::write::containers::write_each;
use crate::write::{Tag, ToXml};

/// A shorter list is done before sleeping threads would wake.
const SHORTEST_LIST: usize = 2048;
/// More chunks than threads even out items of different sizes.
const CHUNKS_PER_THREAD: usize = 8;

thread_local! {
    /// Lists inside a chunk are not split again, so a thread's stack holds all of an item's depth.
    static IS_IN_CHUNK: Cell<bool> = const { Cell::new(false) };
}

#[inline]
pub(crate) fn is_worthwhile(length: usize) -> bool {
    // Another stack limit was chosen for this thread's stack, and says nothing about the pool's.
    length >= SHORTEST_LIST
        && !IS_IN_CHUNK.get()
        && stack::has_default_limit()
        && rayon::current_num_threads() > 1
}

fn chunks(length: usize) -> Vec<Range<usize>> {
    let size = length.div_ceil(rayon::current_num_threads() * CHUNKS_PER_THREAD);
    (0..length).step_by(size).map(|start| start..length.min(start + size)).collect()
}

/// Calls `work` with each number below `count`. It is not generic, so that users' types do not
/// each compile their own copy of rayon.
fn run(count: usize, work: &(dyn Fn(usize) + Sync)) {
    struct Restore(bool);
    impl Drop for Restore {
        fn drop(&mut self) {
            IS_IN_CHUNK.set(self.0);
        }
    }
    (0..count).into_par_iter().with_max_len(1).for_each(|index| {
        let _restore = Restore(IS_IN_CHUNK.replace(true));
        work(index);
    });
}

/// The result of `work` for each chunk, in order.
fn map_chunks<R: Send>(chunks: &[Range<usize>], work: impl Fn(Range<usize>) -> R + Sync) -> Vec<R> {
    let results: Vec<_> = chunks.iter().map(|_| Mutex::new(None)).collect();
    run(chunks.len(), &|index| {
        let result = work(chunks[index].clone());
        *results[index].lock().unwrap_or_else(PoisonError::into_inner) = Some(result);
    });
    results.into_iter().flat_map(|result| result.into_inner().unwrap_or_default()).collect()
}

/// Like [`read_each`]. Of several errors, the first in the document is returned.
pub(crate) fn read<'d, T: FromXml<'d> + Send>(source: Source<'_, 'd>) -> Result<Vec<T>> {
    if !is_worthwhile(source.len()) {
        return read_each(source);
    }
    let parts = map_chunks(&chunks(source.len()), |chunk| {
        StackGuard::enter().and_then(|_guard| read_each(source.slice(chunk)))
    });
    let mut items = Vec::with_capacity(source.len());
    for part in parts {
        items.append(&mut part?);
    }
    Ok(items)
}

/// Like [`write_each`], for a list that [`is_worthwhile`].
pub(crate) fn write<T: ToXml + Sync>(items: &[T], out: &mut Output, tag: &Tag<'_>) -> Result<()> {
    // The first items usually declare all the prefixes that the rest need.
    let (first, rest) = items.split_at(SHORTEST_LIST / 16);
    write_each(first, out, tag)?;
    let Some(start) = out.fork() else { return write_each(rest, out, tag) };
    let chunks = chunks(rest.len());
    let forks = map_chunks(&chunks, |chunk| {
        let mut fork = start.fork()?;
        let _guard = StackGuard::enter().ok()?;
        write_each(&rest[chunk], &mut fork, tag).ok().map(|()| fork)
    });
    let forks: Vec<_> = forks.into_iter().map_while(|fork| fork).collect();
    // From a chunk that failed, or changed what later ones rely on, carry on in order.
    let remaining = chunks.get(out.join(&forks)).map_or(rest.len(), |chunk| chunk.start);
    drop(forks);
    write_each(&rest[remaining..], out, tag)
}
