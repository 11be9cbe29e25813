//! Reads a value of a known type, and reads it again where a failure has shown how.

use serde::Deserialize;

use super::failure::Outcome;
use super::hints::{Route, Search, culprit, size_of_tree};
use super::shape::Complaint;
use super::value::Value;

/// The state before the first attempt.
#[derive(Clone, Copy)]
pub(super) struct Start {
    taken: usize,
    pub shown: usize,
}

impl<'de> Value<'_, 'de, '_> {
    #[inline]
    pub fn read<T: Deserialize<'de>>(mut self) -> Outcome<T> {
        self.route = Route::of::<T>(self.node);
        let start = Start { taken: self.queue.taken, shown: self.shown_count() };
        match T::deserialize(self.reborrow()) {
            Ok(value) if self.shown_count() == start.shown => Ok(value),
            outcome => self.review(outcome, start).map_err(|failure| failure.at(self.node)),
        }
    }

    #[inline]
    fn shown_count(&self) -> usize {
        self.context.hints.borrow().shown.len()
    }

    /// Even a success is looked at: an untagged enum may have passed over the right variant, and
    /// a flattened `Option` turns a failure into `None`.
    #[inline(never)]
    fn review<T: Deserialize<'de>>(&mut self, mut outcome: Outcome<T>, start: Start) -> Outcome<T> {
        let hints = &self.context.hints;
        let mut search = Search::default();
        let mut last_success = None;
        loop {
            let mut complaints = Complaint::take_all();
            let shown = hints.borrow_mut().shown.split_off(start.shown);
            if let Err(failure) = &mut outcome {
                if let Some(empty) = failure.details().empty_option.take() {
                    hints.borrow_mut().absent.insert(empty.node(self.node.document()));
                    outcome = self.attempt(start)?;
                    continue;
                }
                if std::mem::take(&mut failure.details().is_complaint) {
                    complaints = Vec::from_iter(complaints.pop());
                    failure.place(complaints.first().and_then(|last| culprit(&shown, last)));
                }
            }
            if shown.is_empty() {
                break;
            }
            // A variant that holds text must not win over one that has room for the attributes.
            let is_untagged = shown[0].node == self.node;
            let may_drop_attributes = outcome.is_err() || !is_untagged;
            let questions = hints.borrow().names.questions(&shown, self.node);
            let suspects = search.suspects(shown, &complaints, may_drop_attributes);
            let is_searched = hints.borrow().is_searched(self.route);
            if suspects.is_none() && (is_searched || outcome.is_ok()) {
                if !self.ask::<T>(&questions, start)? {
                    break;
                }
                last_success = None;
                outcome = self.attempt(start)?;
                continue;
            }
            if let Ok(value) = outcome {
                last_success = Some((value, self.queue.taken));
            }
            match suspects.filter(|_| is_searched) {
                None => hints.borrow_mut().begin_search(self.route),
                Some(suspects) => {
                    let outer_markers = hints.borrow_mut().replace_markers(suspects.markers());
                    drop(self.attempt::<T>(start)?);
                    let mut hints = hints.borrow_mut();
                    hints.replace_markers(outer_markers);
                    hints.shown.truncate(start.shown);
                    search.conclude(&mut hints, &suspects, &Complaint::take_all());
                }
            }
            outcome = self.attempt(start)?;
        }
        if self.word.is_some() {
            // The next word has the same node.
            hints.borrow_mut().forget_own(self.route);
        }
        outcome.or_else(|failure| {
            let (value, taken) = last_success.ok_or(failure)?;
            self.queue.taken = taken;
            Ok(value)
        })
    }

    /// The outer error is that there have been too many.
    pub fn attempt<T: Deserialize<'de>>(&mut self, start: Start) -> Outcome<Outcome<T>> {
        let others = self.queue.taken_since(start.taken);
        let size = size_of_tree(self.node) + others.map(size_of_tree).sum::<usize>();
        self.context.hints.borrow_mut().charge(size, self.context.root)?;
        self.queue.taken = start.taken;
        Ok(T::deserialize(self.reborrow()))
    }
}
