//! Building and rendering stretches of one element's children on several threads.
//!
//! A *fork* is an output that goes on from the same point as its origin. Its text is joined only
//! if it did nothing but add children. Otherwise that stretch is written again on the origin, so
//! the bytes and the first error are those of one thread.

use std::ops::{ControlFlow, Range};
use std::panic::AssertUnwindSafe;

use super::assembly::Assembly;
use super::{FULL_DRAFT, Open, Output};
use crate::base::Result;
use crate::base::threads::{in_order, max_threads, may_share};
use crate::tree::draft::ReusedDraft;

// All sizes are in bytes of output.
/// How much of a list is written first, to learn the size of its items. These items usually
/// declare all the prefixes that the rest need, too.
const SAMPLE_SIZE: usize = 16 << 10;
/// Less is done before a sleeping thread would wake.
const SMALLEST_SPLIT: usize = 128 << 10;
/// This many items are split however small they are, since each may cost more than its output.
const LONG_LIST: usize = 2048;
/// What one fork should write: enough to pay for it, and little enough to stay in the cache.
const STRETCH_SIZE: usize = 64 << 10;
/// Larger items are not held whole by forks. The lists inside them are split instead.
const LARGEST_ITEM: usize = 4 << 20;
/// A wrong guess may not take more address space than this.
const MOST_RESERVED: usize = 1 << 30;

/// Writes the item with the given number.
pub type WriteItem<'w> = &'w (dyn Fn(usize, &mut Output) -> Result<()> + Sync);

impl Output {
    /// Calls `write` for each number below `count`, on several threads if the items add up to
    /// much. An item may be written more than once.
    #[inline]
    pub(crate) fn write_each(&mut self, count: usize, write: WriteItem<'_>) -> Result<()> {
        let start = self.size();
        let mut patience = SAMPLE_SIZE;
        let is_long = count >= LONG_LIST;
        let mut next_attempt = start + patience;
        let mut done = 0;
        while done < count {
            write(done, self)?;
            done += 1;
            if self.size() >= next_attempt {
                let item_size = self.size().saturating_sub(start).div_ceil(done).max(1);
                if is_long || (count - done).saturating_mul(item_size) >= SMALLEST_SPLIT {
                    done = self.write_in_forks(done..count, item_size, write);
                }
                // Forks that are thrown away then cost a bounded share of the whole.
                patience = patience.saturating_mul(2);
                next_attempt = self.size().saturating_add(patience);
            }
        }
        Ok(())
    }

    /// Writes as many of `items` as forks can, and returns the number of the first that is left.
    #[inline(never)]
    fn write_in_forks(
        &mut self,
        items: Range<usize>,
        item_size: usize,
        write: WriteItem<'_>,
    ) -> usize {
        let size = items.len().saturating_mul(item_size);
        self.assembly.settled().expect(size.min(MOST_RESERVED));
        if items.len() < 2 || item_size > LARGEST_ITEM || !self.can_fork() || !may_share() {
            return items.start;
        }
        self.rendered();
        let origin = self.fork();
        let length = STRETCH_SIZE.div_ceil(item_size).min(items.len().div_ceil(max_threads()));
        let stretches = items.clone().step_by(length);
        let write_stretch = |start: usize| {
            let mut fork = origin.fork();
            fork.assembly.settled().make_room(length * item_size);
            let stretch = start..items.end.min(start + length);
            stretch.into_iter().try_for_each(|number| write(number, &mut fork)).ok()?;
            origin.text_of_fork(fork)
        };
        let mut done = items.start;
        let _ = in_order(stretches, write_stretch, |text: Option<Assembly>| {
            let Some(text) = text else { return ControlFlow::Break(()) };
            self.assembly.append(text);
            done = items.end.min(done + length);
            ControlFlow::Continue(())
        });
        done
    }

    /// Children of an element that a stream may have sent already declare their own prefixes, and
    /// notes are numbered in order.
    fn can_fork(&self) -> bool {
        !self.tag.is_open && self.open.len() > self.revisable_depth && self.notes.is_none()
    }

    fn fork(&self) -> Self {
        let mut draft = ReusedDraft::take();
        draft.start_depth = self.open.len();
        // The names are of another table. They would serve only messages, which a fork's are not.
        let name = draft.names.intern("fork");
        Self {
            draft,
            draft_limit: FULL_DRAFT,
            assembly: self.assembly.continuation(),
            options: self.options.clone(),
            open: self.open.iter().map(|open| Open { name, ..*open }).collect(),
            tag: super::tag::OpenTag::default(),
            namespaces: self.namespaces.clone(),
            inherited_depth: self.open.len(),
            notes: AssertUnwindSafe(None),
            spelling: String::new(),
            ..*self
        }
    }

    /// What a fork of this wrote, unless it changed something that later items depend on.
    fn text_of_fork(&self, mut fork: Self) -> Option<Assembly> {
        let is_inline = |out: &Self| out.open.last().is_some_and(|parent| parent.is_inline);
        let only_added_children = fork.open.len() == self.open.len()
            && (self.options.indent.is_none() || is_inline(&fork) == is_inline(self))
            && fork.namespaces.progress() == self.namespaces.progress();
        only_added_children.then(|| {
            fork.render_draft();
            fork.assembly
        })
    }
}
