//! What a `Writer` needs: text that leaves before the end, and values that are whole or not there.

use super::Output;
use super::tag::OpenTag;
use crate::base::Result;
use crate::base::markup::protect_seam;

impl Output {
    /// From now on, what is written may be taken at any time.
    pub(crate) fn stop_revising(&mut self) {
        self.revisable_depth = usize::MAX;
    }

    /// Runs `write`, which must close what it opens. If it fails, nothing of it stays.
    pub(crate) fn whole_value(
        &mut self,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.close_tag()?;
        let length = self.rendered().text.len();
        let depth = self.open.len();
        let binding_count = self.namespaces.local.len();
        let was_inline = self.open.last().is_some_and(|parent| parent.is_inline);
        let (progress, line_is_used) = (self.progress, self.line_is_used);

        self.revisable_depth = depth;
        let written = write(self).map_err(|error| self.placed(error, ""));
        let written = written.and_then(|()| self.check_closed(depth));
        self.stop_revising();

        if written.is_err() {
            self.assembly.settled().truncate(length, depth);
            self.draft.clear(depth);
            self.open.truncate(depth);
            if let Some(parent) = self.open.last_mut() {
                parent.is_inline = was_inline;
            }
            self.namespaces.local.truncate(binding_count);
            self.namespaces.hoisted.truncate(0);
            self.tag = OpenTag::default();
            self.progress = progress;
            self.line_is_used = line_is_used;
        }
        written
    }

    /// About how much text is waiting to be taken.
    pub(crate) fn pending(&self) -> usize {
        if self.tag.is_open { 0 } else { self.assembly.length() + self.draft.size() }
    }

    /// Hands the text so far to `sink`. An open start tag is ended first.
    pub(crate) fn drain(&mut self, sink: impl FnOnce(&str) -> Result<()>) -> Result<()> {
        self.close_tag()?;
        let rendered = self.rendered();
        rendered.apply_splices();
        // What comes next cannot see this bracket, and might complete a `]]>`.
        protect_seam(&mut rendered.text, "]>");
        let sunk = sink(&rendered.text);
        rendered.text.clear();
        self.assembly.start_counting_anew();
        sunk
    }
}
