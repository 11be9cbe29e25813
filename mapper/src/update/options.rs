//! How to write a value back.

/// Options for [`update_with`](crate::update_with). The defaults are those of
/// [`update`](crate::update).
///
/// ```
/// let options = arborxml::UpdateOptions::new().strict(true).with_comments(true);
/// assert_ne!(options, arborxml::UpdateOptions::new());
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct UpdateOptions {
    pub(super) strict: bool,
    pub(super) with_comments: bool,
}

impl UpdateOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to refuse where a change to a list can be read in two ways that would treat
    /// unmapped content differently. Items with a `key` or an `origin` leave no such doubt.
    #[must_use]
    pub fn strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    /// Whether a removed element takes its own comments along: those right above it, and one that
    /// ends its line. They move with it, and nothing is put between it and them, in any case.
    #[must_use]
    pub fn with_comments(self, with_comments: bool) -> Self {
        Self { with_comments, ..self }
    }
}
