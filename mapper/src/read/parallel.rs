//! Reads a long list on several threads, in chunks that are joined in order.
//!
//! A derive only leads here for a `Vec` whose items turn out to be `Send`.

use std::ops::{ControlFlow, Range};
use std::sync::{Mutex, PoisonError};

use arborxml_dom::__private::{in_order, may_share};
use arborxml_dom::{Result, max_threads};

use super::FromXml;
use super::containers::read_each;
use crate::source::Source;
use crate::stack;
use crate::stack::StackGuard;

/// A shorter list is done before sleeping threads would wake.
const SHORTEST_LIST: usize = 2048;
/// More chunks than threads even out items of different sizes.
const CHUNKS_PER_THREAD: usize = 8;
/// A chunk's items should still be in the cache when they are moved to the list.
const LONGEST_CHUNK: usize = 1024;

/// Like [`read_each`]. Of several errors, the first in the document is returned.
pub(crate) fn read<'d, T: FromXml<'d> + Send>(source: Source<'_, 'd>) -> Result<Vec<T>> {
    let length = source.len();
    if length < SHORTEST_LIST || !stack::has_default_limit() || !may_share() {
        return read_each(source);
    }
    let items = Mutex::new(Vec::with_capacity(length));
    let shared = &items;
    read_chunks(length, &|chunk| {
        let mut part = read_each(source.slice(chunk))?;
        Ok(Box::new(move || {
            shared.lock().unwrap_or_else(PoisonError::into_inner).append(&mut part)
        }))
    })?;
    Ok(items.into_inner().unwrap_or_else(PoisonError::into_inner))
}

/// Adds the items of a chunk to the list.
type Append<'a> = Box<dyn FnOnce() + Send + 'a>;

/// It does not know the items' type, so that the work with threads is compiled once and not for
/// every list of every struct.
fn read_chunks<'a>(
    length: usize,
    read: &(dyn Fn(Range<usize>) -> Result<Append<'a>> + Sync),
) -> Result<()> {
    let size = (length / max_threads()).div_ceil(CHUNKS_PER_THREAD).clamp(1, LONGEST_CHUNK);
    let chunks = (0..length).step_by(size).map(|start| start..length.min(start + size));
    let used = stack::used();
    let read_chunk = |chunk| {
        let _guard = StackGuard::resume(used);
        read(chunk)
    };
    let outcome = in_order(chunks, read_chunk, |part| match part {
        Ok(append) => {
            append();
            ControlFlow::Continue(())
        }
        Err(error) => ControlFlow::Break(error),
    });
    outcome.break_value().map_or(Ok(()), Err)
}
