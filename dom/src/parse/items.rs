//! Making the arena's items from what has been scanned.

use crate::base::chars::name_chars_length;
use crate::base::{NameId, Names, Span};
use crate::syntax::scan::{Ending, Scanner};
use crate::tree::{Item, ItemKind};

/// Completes the element whose start tag was just scanned, if it is empty or holds only plain
/// text. Most do, and so never touch the stack. Otherwise the scanner may have moved over some
/// plain text. `name` is where its name is, and `base` is the offset of the scanner's text.
#[inline(always)]
pub(super) fn close_plain(
    scanner: &mut Scanner<'_>,
    ending: Ending,
    name: Span,
    item: &mut Item,
    base: usize,
) -> bool {
    if ending == Ending::SelfClosing {
        item.flags = Item::SELF_CLOSING;
        return true;
    }
    let is_at_end_tag = scanner.skip_to(*b"<&]", 0) == b'<' && scanner.peek(1) == b'/';
    let close_start = scanner.at;
    if !(is_at_end_tag && scanner.eat_end_tag_like(name.range())) {
        return false;
    }
    let end_tag = Span::new(base + close_start..base + scanner.at);
    item.close_start = end_tag.start;
    item.end = end_tag.end;
    true
}

/// A comment or an instruction whose `markup` stands at offset `start` of the document.
pub(super) fn annotation_item(markup: &str, start: usize, names: &mut Names) -> Item {
    let span = Span::new(start..start + markup.len());
    match markup.strip_prefix("<?") {
        Some(inside) => {
            let target = names.unresolved(&inside[..name_chars_length(inside)]);
            Item::leaf(ItemKind::Instruction, target, span)
        }
        None => Item::leaf(ItemKind::Comment, NameId::default(), span),
    }
}
