//! Iterating over some of an element's attribute rows.

use crate::syntax::Attribute;

/// The rows in which, of `flags`, just those in `set` are set, each with its place.
///
/// `Iterator::filter` would do, but is not inlined, and most elements have no row to pay for a call.
#[derive(Clone)]
pub(super) struct Rows<'d> {
    pub rows: &'d [Attribute],
    pub place: u32,
    pub flags: u8,
    pub set: u8,
}

impl<'d> Iterator for Rows<'d> {
    type Item = (u32, &'d Attribute);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let place = self.place;
            let row = self.rows.get(place as usize)?;
            self.place += 1;
            if row.flags & self.flags == self.set {
                return Some((place, row));
            }
        }
    }
}
