//! The grammar of everything outside the root element, for the tree and the stream alike.

use crate::base::chars::{BYTE_ORDER_MARK, SPACE};
use crate::syntax::decode::Detected;
use crate::syntax::event::{Event, Outcome};
use crate::syntax::scan::{self, Context, Fault, Next, Scan, Scanner, TagReader, is_padding};

const MULTIPLE_HINT: &str = "read several documents in a row with `Reader::set_multiple_documents`";
const STRAY_MARK: &str = "a byte order mark may stand only once, at the very start";

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Start,
    /// Of the first document, with nothing seen that promises a root element.
    Blank,
    Prolog,
    /// In or after the root element.
    Rooted,
    /// The last document was abandoned, and another must follow.
    Restarted,
}

#[derive(Default)]
pub(crate) struct Outside {
    pub multiple_documents: bool,
    /// Give [`Outcome::NextDocument`] instead of entering another document.
    pub stops_at_next_document: bool,
    /// Whether any document so far has had its root's start tag.
    pub has_seen_root: bool,
    stage: Stage,
    standalone: bool,
    has_doctype: bool,
}

impl Outside {
    /// Notes that the start tag which [`Outcome::Root`] announced has been scanned.
    pub fn enter_root(&mut self) {
        self.stage = Stage::Rooted;
        self.has_seen_root = true;
    }

    /// Takes [`Outside::enter_root`] back.
    pub fn retract_root(&mut self) {
        self.stage = Stage::Prolog;
    }

    /// Abandons the document, and expects another in the same encoding.
    pub fn restart(&mut self) {
        self.stage = Stage::Restarted;
        self.stops_at_next_document = false;
    }

    /// Scans the next thing outside the root element, or announces the root. `is_whole` tells
    /// that no text will follow the scanner's.
    // document ::= XMLDecl? Misc* (doctypedecl Misc*)? element Misc*
    pub fn step(
        &mut self,
        tags: &mut TagReader,
        scanner: &mut Scanner<'_>,
        is_whole: bool,
        encoding: &mut Detected,
    ) -> Scan<Outcome> {
        if self.stage == Stage::Start {
            return self.opening(&mut tags.context, scanner, is_whole, encoding);
        }
        let start = scanner.at;
        let has_space = scanner.skip_space();
        if !is_whole && (scanner.may_become("<?xml ") || scanner.may_become("<!DOCTYPE")) {
            return Ok(Outcome::NeedMore);
        } else if has_space {
            return Ok(Outcome::Event(Event::Text));
        } else if scanner.is_done() {
            return self.end(&mut tags.context, start);
        } else if !is_whole && after_mark(scanner) == Some("") {
            // What follows a mark tells whether it opens a document.
            return Ok(Outcome::NeedMore);
        } else if !scanner.sees("<") {
            return self.filler(&mut tags.context, scanner);
        }

        let next = scanner.next();
        let is_doctype = scanner.sees("<!DOCTYPE");
        let is_declaration = scanner.sees_declaration();
        if next == Next::StartTag || is_doctype || is_declaration {
            if self.may_begin_document() {
                if self.stops_at_next_document {
                    return Ok(Outcome::NextDocument);
                }
                self.forget_document(tags);
                if is_declaration {
                    return self.declaration(&mut tags.context, scanner, encoding);
                }
                self.stage = Stage::Prolog;
            } else if self.stage == Stage::Rooted {
                return Err(second_document(&tags.context, scanner));
            }
        }
        match next {
            Next::EndTag => Err(scan::stray_end_tag(start, scanner.end_tag()?)),
            Next::StartTag => {
                if tags.context.assume_named_dtd() {
                    tags.forget_cached_names();
                }
                Ok(Outcome::Root)
            }
            _ if is_doctype && !self.has_doctype => {
                let scanned = tags.context.doctype(scanner, self.standalone);
                scanned.inspect_err(|_| tags.context.dtd = None)?;
                tags.forget_cached_names();
                self.has_doctype = true;
                self.stage = Stage::Prolog;
                Ok(Outcome::Event(Event::Doctype))
            }
            _ => {
                // An edit that closes the root of a cut-off input leaves its unfinished end here.
                if tags.context.options.is_lenient() && scanner.sees(scan::CDATA_START) {
                    scanner.cdata()?;
                    scanner.at = start;
                }
                tags.context.annotation(scanner, true).map(Outcome::Event)
            }
        }
    }

    fn may_begin_document(&self) -> bool {
        self.stage == Stage::Restarted || (self.multiple_documents && self.stage == Stage::Rooted)
    }

    fn forget_document(&mut self, tags: &mut TagReader) {
        if tags.context.dtd.take().is_some() {
            tags.forget_cached_names();
        }
        tags.context.options.is_xml_1_1 = false;
        self.standalone = false;
        self.has_doctype = false;
    }

    /// The very start. What stands before a declaration is no token: nothing may be written there.
    fn opening(
        &mut self,
        context: &mut Context,
        scanner: &mut Scanner<'_>,
        is_whole: bool,
        encoding: &mut Detected,
    ) -> Scan<Outcome> {
        let start = scanner.at;
        scanner.eat_byte_order_mark();
        let after_mark = scanner.at;
        scanner.skip_space_and_marks();
        if !is_whole && scanner.may_become("<?xml ") {
            return Ok(Outcome::NeedMore);
        } else if !scanner.sees_declaration() {
            encoding.confirm(None, context)?;
            scanner.at = after_mark;
            self.stage = Stage::Blank;
            return Ok(Outcome::Nothing);
        } else if scanner.at == start {
            return self.declaration(context, scanner, encoding);
        }
        let surplus = &scanner.text[after_mark..scanner.at];
        if let Some(mark) = surplus.find(BYTE_ORDER_MARK) {
            context.harmless_slip(after_mark + mark, STRAY_MARK)?;
        }
        if surplus.contains(SPACE) {
            context.harmless_slip(scanner.at, "white space before the XML declaration")?;
        }
        Ok(Outcome::Nothing)
    }

    fn declaration(
        &mut self,
        context: &mut Context,
        scanner: &mut Scanner<'_>,
        encoding: &mut Detected,
    ) -> Scan<Outcome> {
        let start = scanner.at;
        let declaration = scanner.declaration()?;
        if self.stage != Stage::Start
            && let Some(declaration) = &declaration
        {
            encoding.confirm_unchanged(declaration, start, context)?;
        }
        encoding.confirm(declaration.as_ref(), context)?;
        if let Some(declaration) = declaration {
            self.standalone = declaration.standalone;
            context.options.is_xml_1_1 = declaration.is_xml_1_1;
        }
        self.stage = Stage::Prolog;
        Ok(Outcome::Event(Event::Declaration))
    }

    /// Something that is neither markup nor white space. Only what can hold no data is forgiven.
    #[cold]
    fn filler(&mut self, context: &mut Context, scanner: &mut Scanner<'_>) -> Scan<Outcome> {
        let start = scanner.at;
        let is_doubled = after_mark(scanner).is_some_and(|rest| rest.starts_with(BYTE_ORDER_MARK));
        let follows_root = matches!(self.stage, Stage::Rooted | Stage::Restarted);
        if scanner.sees_byte_order_mark() && self.stops_at_next_document && self.multiple_documents
        {
            return Ok(Outcome::NextDocument);
        } else if scanner.eat_byte_order_mark() {
            if !self.may_begin_document() || is_doubled {
                let opens_document = follows_root && scanner.sees("<");
                let forgiven = context.harmless_slip(start, STRAY_MARK);
                forgiven.map_err(|it| if opens_document { it.hint(MULTIPLE_HINT) } else { it })?;
            }
        } else if follows_root && scanner.rest().starts_with(is_padding) {
            context.harmless_slip(start, "NUL or Ctrl-Z characters follow the root element")?;
            scanner.at = scanner.text.len() - scanner.rest().trim_start_matches(is_padding).len();
        } else {
            return Err(Fault::syntax(start, "text is not allowed outside the root element"));
        }
        Ok(Outcome::Nothing)
    }

    fn end(&mut self, context: &mut Context, at: usize) -> Scan<Outcome> {
        let is_complete = match self.stage {
            Stage::Rooted => true,
            Stage::Blank => self.multiple_documents && !context.is_truncated,
            // The last of several documents was cut off before its root.
            _ => self.has_seen_root && context.is_truncated,
        };
        if !is_complete {
            return Err(Fault::syntax(at, "the document has no root element"));
        }
        context.warn_if_truncated(at);
        Ok(Outcome::End)
    }
}

/// What follows the byte order mark at the cursor, and any white space after it.
fn after_mark<'a>(scanner: &Scanner<'a>) -> Option<&'a str> {
    Some(scanner.rest().strip_prefix(BYTE_ORDER_MARK)?.trim_start_matches(SPACE))
}

/// The refusal of a root element, DOCTYPE or declaration that stands after the root element.
#[cold]
fn second_document(context: &Context, scanner: &mut Scanner<'_>) -> Fault {
    let start = scanner.at;
    let fault = match scanner.next() {
        Next::Bang => scan::misplaced_doctype(start),
        Next::Instruction => scan::misplaced_declaration(start),
        _ => {
            // It may be the unfinished tag that lenient mode passes over at the end of the input.
            if context.options.is_lenient()
                && let Err(unfinished) = scanner.skip_tag()
            {
                return unfinished;
            }
            Fault::syntax(start, "a document has one root element, and this is a second")
        }
    };
    fault.hint(MULTIPLE_HINT)
}
