//! Writing stretches of one element's children apart, on other threads, and joining them.

use std::ops::Range;

use super::{Output, Splices, tag};

impl Output {
    /// An empty output that goes on from here, if the next children can be written apart.
    #[doc(hidden)]
    pub fn fork(&self) -> Option<Self> {
        let depth = self.open.len();
        if self.tag.is_open || self.open.last()?.inline || depth <= self.revisable_depth {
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
            ..*self
        })
    }

    /// Appends what a fork wrote, as if it had been written here. Returns false and appends
    /// nothing if the fork did more than add whole children, such as declare a shared prefix.
    #[doc(hidden)]
    pub fn join(&mut self, fork: &Self) -> bool {
        let only_adds_children = fork.open.len() == self.open.len()
            && fork.open.last().is_some_and(|parent| !parent.inline)
            && fork.namespaces.progress() == self.namespaces.progress();
        if only_adds_children {
            let offset = self.text.len();
            let moved = |range: &Range<usize>| range.start + offset..range.end + offset;
            self.text += &fork.text;
            self.breaks.extend(fork.breaks.iter().map(moved));
            let splices = fork.splices.0.iter();
            self.splices.0.extend(splices.map(|(range, text)| (moved(range), text.clone())));
        }
        only_adds_children
    }
}
