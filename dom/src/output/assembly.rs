//! Hands full drafts to the renderer, on a helper if one is idle, and joins their text in order.

use std::collections::VecDeque;

use crate::base::threads::{Background, IdleHelper, max_threads, may_share};
use crate::render::draft::{Indent, Rendered, render};
use crate::tree::draft::Draft;

/// Less output than this never touches the pool.
const SMALLEST_SHARED: usize = 256 << 10;
/// How many texts may wait for one that a helper is slow with.
const MOST_WAITING: usize = 16;

pub(super) struct Assembly {
    joined: Rendered,
    /// What comes after `joined`, in order.
    waiting: VecDeque<Waiting>,
    /// The sum of the sizes of all drafts so far.
    size: usize,
}

enum Waiting {
    Done(Rendered),
    OnHelper(Background<Rendered>),
}

impl Assembly {
    pub fn new(start: Rendered) -> Self {
        Self { joined: start, waiting: VecDeque::new(), size: 0 }
    }

    #[inline]
    pub fn size(&self) -> usize {
        self.size
    }

    /// How much text is ready.
    #[inline]
    pub fn length(&self) -> usize {
        self.joined.text.len()
    }

    /// A stream of small values stays small, however long it runs.
    pub fn start_counting_anew(&mut self) {
        self.size = 0;
    }

    pub fn continuation(&self) -> Self {
        Self::new(self.joined.continuation())
    }

    /// Renders a sealed draft on this thread.
    pub fn add(&mut self, draft: &Draft, indent: Option<&Indent>) {
        self.size += draft.size();
        self.join_finished();
        if self.waiting.is_empty() {
            return render(draft, indent, &mut self.joined);
        }
        let mut rendered = self.joined.continuation();
        render(draft, indent, &mut rendered);
        self.waiting.push_back(Waiting::Done(rendered));
    }

    /// A helper for the next draft, if the output is large and may use one more thread.
    pub fn find_helper(&mut self) -> Option<IdleHelper> {
        if self.size < SMALLEST_SHARED || !may_share() {
            return None;
        }
        self.join_finished();
        let at_work = self.waiting.iter().filter(|text| matches!(text, Waiting::OnHelper(_)));
        (at_work.count() + 1 < max_threads()).then(IdleHelper::find).flatten()
    }

    /// Has `helper` render a sealed draft.
    pub fn add_on(&mut self, helper: IdleHelper, draft: Draft, indent: Option<Indent>) {
        self.size += draft.size();
        let mut rendered = self.joined.continuation();
        let job = helper.start(move || {
            render(&draft, indent.as_ref(), &mut rendered);
            rendered
        });
        self.waiting.push_back(Waiting::OnHelper(job));
    }

    /// Appends all of another assembly.
    pub fn append(&mut self, mut other: Self) {
        self.size += other.size;
        self.settled().append(std::mem::take(other.settled()));
    }

    /// All the text so far, once the helpers are done with it.
    pub fn settled(&mut self) -> &mut Rendered {
        while let Some(next) = self.waiting.pop_front() {
            self.joined.append(match next {
                Waiting::Done(rendered) => rendered,
                Waiting::OnHelper(job) => job.finish(),
            });
        }
        &mut self.joined
    }

    fn join_finished(&mut self) {
        if self.waiting.len() >= MOST_WAITING {
            self.settled();
        }
        while let Some(next) = self.waiting.pop_front() {
            let finished = match next {
                Waiting::Done(rendered) => Ok(rendered),
                Waiting::OnHelper(job) => job.try_finish(),
            };
            match finished {
                Ok(rendered) => self.joined.append(rendered),
                Err(job) => return self.waiting.push_front(Waiting::OnHelper(job)),
            }
        }
    }
}
