//! Writing stretches of one element's children apart, on other threads, and joining them.

use std::ops::Range;

use super::{Output, Splices, tag};
use crate::base::memory::advise_huge_pages;

/// Often only end tags follow a long list, and they should not make the text grow again.
const END_TAG_ROOM: usize = 256;

impl Output {
    /// An empty output that goes on from here, if the next children can be written apart.
    pub(crate) fn fork(&self) -> Option<Self> {
        let depth = self.open.len();
        if self.notes.is_some()
            || self.tag.is_open
            || self.open.last()?.inline
            || depth <= self.revisable_depth
        {
            return None;
        }
        let mut open = self.open.clone();
        open[depth - 1].breaks = 0;
        Some(Self {
            text: String::new(),
            options: self.options.clone(),
            open,
            open_names: self.open_names.clone(),
            tag: tag::OpenTag::default(),
            namespaces: self.namespaces.clone(),
            breaks: Vec::new(),
            splices: Splices::default(),
            inherited_depth: depth,
            notes: None,
            ..*self
        })
    }

    /// Appends what the forks wrote, as if it had been written here, and returns how many it took.
    /// It stops at one that did more than add whole children, such as declare a shared prefix.
    pub(crate) fn join(&mut self, forks: &[Self]) -> usize {
        let only_adds_children = |fork: &&Self| {
            fork.open.len() == self.open.len()
                && fork.open.last().is_some_and(|parent| !parent.inline)
                && fork.namespaces.progress() == self.namespaces.progress()
        };
        let forks = &forks[..forks.iter().take_while(only_adds_children).count()];
        self.text.reserve(forks.iter().map(|fork| fork.text.len()).sum::<usize>() + END_TAG_ROOM);
        advise_huge_pages(self.text.as_ptr(), self.text.capacity());
        for fork in forks {
            let offset = self.text.len();
            let moved = |range: &Range<usize>| range.start + offset..range.end + offset;
            self.text += &fork.text;
            self.breaks.extend(fork.breaks.iter().map(moved));
            let splices = fork.splices.0.iter();
            self.splices.0.extend(splices.map(|(range, text)| (moved(range), text.clone())));
        }
        forks.len()
    }
}
