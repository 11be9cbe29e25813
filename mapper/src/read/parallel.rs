//! Reads a long list on several threads, in chunks that are joined in order.
//!
//! A derive only leads here for a `Vec` whose items turn out to be `Send`.

use std::ops::ControlFlow;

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
    let size = (length / max_threads()).div_ceil(CHUNKS_PER_THREAD).clamp(1, LONGEST_CHUNK);
    let chunks = (0..length).step_by(size).map(|start| start..length.min(start + size));
    let used = stack::used();
    let read_chunk = |chunk| {
        let _guard = StackGuard::resume(used);
        read_each(source.slice(chunk))
    };
    let mut items = Vec::with_capacity(length);
    let outcome = in_order(chunks, read_chunk, |part: Result<Vec<T>>| match part {
        Ok(mut part) => {
            items.append(&mut part);
            ControlFlow::Continue(())
        }
        Err(error) => ControlFlow::Break(error),
    });
    outcome.break_value().map_or(Ok(items), Err)
}
