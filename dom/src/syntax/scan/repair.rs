//! What is done about missing end tags and input that is cut off, in the tree and the stream alike.

use super::{CDATA_START, Context, Fault, LENIENT_HINT, LONGEST_KEYWORD, Opened, Scan, Scanner};
use crate::base::ErrorKind;
use crate::base::error::quoted;

const TRUNCATED: &str = "the input is cut off, and what is unfinished at its end is not read";

impl Context {
    /// At the cursor stands the end of the input, or an end tag that is not that of the innermost
    /// open element. Succeeds if that element is to be closed here all the same.
    ///
    /// `open` has the names of the elements that could be closed, innermost first.
    #[cold]
    pub fn missing_end_tag<'n>(
        &mut self,
        scanner: &mut Scanner<'_>,
        mut open: impl Iterator<Item = &'n str>,
        opened: Opened,
    ) -> Scan<()> {
        let at = scanner.at;
        let found = if scanner.is_done() { None } else { Some(scanner.end_tag()?) };
        scanner.at = at;
        let innermost = quoted(open.next().unwrap_or_default());
        let closes_ancestor = found.is_none_or(|found| open.any(|name| name == found));
        if self.options.is_lenient() && closes_ancestor {
            self.warn(at, format!("the element {innermost} has no end tag"));
            return Ok(());
        }
        let message = match found {
            Some(found) => {
                let tag = quoted(&format!("</{found}>"));
                format!("the end tag {tag} does not match the element {innermost}")
            }
            None => format!("the input ends inside the element {innermost}"),
        };
        let fault = Fault::syntax(at, message).opened(opened);
        Err(if closes_ancestor { fault.hint(LENIENT_HINT) } else { fault })
    }

    /// Decides whether `fault` only means that the input, which ends with `text`, was cut off in
    /// the middle of markup. In lenient mode the result is then where that markup starts, and the
    /// caller scans again as if the input ended there. The text before `from` is known to be whole.
    #[cold]
    pub fn pass_over_unfinished(&mut self, fault: Fault, text: &str, from: usize) -> Scan<usize> {
        match unfinished_markup(&fault, text).filter(|&start| start >= from) {
            Some(start) if self.options.is_lenient() => {
                self.is_truncated = true;
                Ok(start)
            }
            Some(_) => Err(fault.or_hint(LENIENT_HINT)),
            None => Err(fault),
        }
    }

    /// This warning is given even if the list is full, because it alone tells of lost data.
    pub fn warn_if_truncated(&mut self, at: usize) {
        if self.is_truncated && self.notes.iter().all(|note| note.1 != TRUNCATED) {
            self.notes.push((at, TRUNCATED.into()));
        }
    }
}

fn unfinished_markup(fault: &Fault, text: &str) -> Option<usize> {
    let rest = text.get(fault.at()..)?;
    if fault.kind() == ErrorKind::Limit || !(fault.has_run_out() || rest.len() <= LONGEST_KEYWORD) {
        return None;
    }
    let last_markup = text.rfind('<')?;
    let mut last_tag = Scanner::new(text, last_markup);
    let is_last_tag_whole = last_tag.skip_tag().is_ok();
    if fault.has_run_out() && ["<!--", CDATA_START, "<?"].iter().any(|it| rest.starts_with(it)) {
        // An input that ends in an end tag is more likely whole, with a section that was never
        // closed. Passing over that would hide all that follows it.
        let ends_in_end_tag = is_last_tag_whole
            && text[last_markup..].starts_with("</")
            && last_tag.rest().trim_ascii().is_empty();
        return (!ends_in_end_tag).then_some(fault.at());
    }
    (last_markup <= fault.at() && !is_last_tag_whole).then_some(last_markup)
}
