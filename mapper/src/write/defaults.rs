//! The fields that would not read back as empty if nothing were written for them.

/// Which fields of one struct have a default that is not empty, by their index in its plan.
#[derive(Debug, Default)]
pub(super) struct Defaults {
    /// The latest field whose own default was found not to be empty.
    pub own: Option<usize>,
    /// For a flattened field, whether it is filled in the value of a `default = function` around
    /// it. That value is what the field is read over, so it outranks the field's own default.
    preset: Vec<Option<bool>>,
}

impl Defaults {
    #[inline]
    pub fn is_filled(&self, field: usize) -> bool {
        self.in_preset(field).unwrap_or(self.own == Some(field))
    }

    #[inline]
    pub fn in_preset(&self, field: usize) -> Option<bool> {
        self.preset.get(field).copied().flatten()
    }

    pub fn set_preset(&mut self, field: usize, is_filled: bool) {
        if self.preset.len() <= field {
            self.preset.resize(field + 1, None);
        }
        self.preset[field].get_or_insert(is_filled);
    }
}
