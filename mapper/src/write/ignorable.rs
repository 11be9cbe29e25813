//! OOXML's `mc:Ignorable` in a map of strings, which does not know what its prefixes meant.

use arborxml_dom::__private::{OutputInternals, listed_prefixes, quoted};
use arborxml_dom::{Error, ErrorKind, NameRef, Output, Result};

const MARKUP_COMPATIBILITY: &str = "http://schemas.openxmlformats.org/markup-compatibility/2006";
const IGNORABLE: &str = "Ignorable";

/// Whether the key of a map is `mc:Ignorable` on the element that `out` has just opened.
pub(crate) fn is_ignorable(name: NameRef<'_>, out: &Output) -> bool {
    let namespace = || name.namespace().or_else(|| out.bound_namespace(name.prefix()?));
    name.local() == IGNORABLE && namespace() == Some(MARKUP_COMPATIBILITY)
}

/// Word refuses a file in which a prefix of `list` is not declared. Any field may declare one, so
/// this is asked just before the element ends.
pub(super) fn check_declared(list: &str, out: &Output) -> Result<()> {
    let mut prefixes = listed_prefixes(IGNORABLE, list);
    let Some(prefix) = prefixes.find(|prefix| out.bound_namespace(prefix).is_none()) else {
        return Ok(());
    };
    let message = format!("`mc:Ignorable` lists {}, which is not declared", quoted(prefix));
    let error = Error::new(ErrorKind::Output, message)
        .with_hint("keep the attributes in a `Vec<arborxml::Attribute>`, which declares it");
    Err(out.placed(error, ""))
}
