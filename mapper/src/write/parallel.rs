//! Writes a long list on several threads, in chunks that are joined in order.

use std::ops::ControlFlow;

use arborxml_dom::__private::{OutputInternals, in_order, may_share};
use arborxml_dom::{Output, Result};

use super::containers::write_each;
use super::{Tag, ToXml};
use crate::stack;
use crate::stack::StackGuard;

const SHORTEST_LIST: usize = 2048;
const CHUNK: usize = 512;

#[inline]
pub(crate) fn is_worthwhile(length: usize) -> bool {
    length >= SHORTEST_LIST && stack::has_default_limit() && may_share()
}

/// Like [`write_each`], for a list that [`is_worthwhile`].
pub(crate) fn write<T: ToXml + Sync>(items: &[T], out: &mut Output, tag: &Tag<'_>) -> Result<()> {
    // The first items usually declare all the prefixes that the rest need.
    let (first, rest) = items.split_at(SHORTEST_LIST / 16);
    write_each(first, out, tag)?;
    let Some(start) = out.fork() else { return write_each(rest, out, tag) };
    let write_chunk = |chunk: &[T]| {
        let mut fork = start.fork()?;
        let _guard = StackGuard::enter().ok()?;
        write_each(chunk, &mut fork, tag).ok().map(|()| fork)
    };
    let mut done = 0;
    let _ = in_order(rest.chunks(CHUNK), write_chunk, |fork| {
        if out.join(fork.as_slice()) == 0 {
            return ControlFlow::Break(());
        }
        done = rest.len().min(done + CHUNK);
        ControlFlow::Continue(())
    });
    write_each(&rest[done..], out, tag)
}
