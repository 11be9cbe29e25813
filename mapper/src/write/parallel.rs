//! Writes the items of a collection on several threads, if they add up to much.
//!
//! A derive only leads here for a field whose items turn out to be `Sync`.

use arborxml_dom::__private::{OutputInternals, WriteItem};
use arborxml_dom::{Output, Result};

use crate::stack::{self, StackGuard};

/// A shorter list is not worth measuring. If its items are large, the lists in them are split.
pub(crate) const SHORTEST_SHARED: usize = 4;

/// Calls `write` for each number below `count`, in effect in order.
pub(crate) fn write_shared(count: usize, out: &mut Output, write: WriteItem<'_>) -> Result<()> {
    if !stack::has_default_limit() {
        return (0..count).try_for_each(|number| write(number, out));
    }
    let used = stack::used();
    out.write_each(count, &|number, out| {
        let _guard = StackGuard::resume(used);
        write(number, out)
    })
}
