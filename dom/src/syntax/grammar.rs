//! The document's grammar one event at a time, over text that may stop anywhere.

use crate::base::chars::BYTE_ORDER_MARK;
use crate::base::{NameId, Names, ParseOptions};
use crate::syntax::decode::Detected;
use crate::syntax::scan::{
    CDATA_START, Context, Ending, Fault, Next, Opened, Scan, Scanner, StartTag, TagReader,
};
use crate::syntax::{Attribute, scan};

/// What was scanned. The text of it is what the cursor moved over.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Event {
    Start(NameId),
    End(NameId),
    Text,
    /// Text without references or CDATA.
    PlainText,
    Comment,
    Instruction,
    Declaration,
    Doctype,
}

pub(crate) enum Outcome {
    Event(Event),
    /// The cursor moved over something that is no token.
    Nothing,
    /// The text stops before it is clear what stands here.
    NeedMore,
    /// The run of text that the cursor moved over is this markup, from the entity at the offset.
    Expansion(String, usize),
    End,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Start,
    /// Of the first document, with nothing seen that promises a root element.
    Blank,
    Prolog,
    /// In or behind the root element.
    Rooted,
    /// The last document was abandoned, and another must follow.
    Restarted,
}

pub(crate) struct Open {
    pub tag: StartTag,
    pub opened: Opened,
}

pub(crate) struct Grammar {
    pub tags: TagReader,
    /// Those of the last start tag.
    pub attributes: Vec<Attribute>,
    pub open: Vec<Open>,
    /// In an entity's markup, the elements around it, which it cannot close.
    pub floor: usize,
    pub multiple_documents: bool,
    stage: Stage,
    standalone: bool,
    /// The innermost open element has no end tag, and ends next.
    ends_next: bool,
}

/// Whether more text could still turn the rest into `opening`.
fn may_become(scanner: &Scanner<'_>, opening: &str) -> bool {
    scanner.rest().len() < opening.len() && opening.starts_with(scanner.rest())
}

fn new_names() -> Names {
    Names::with_capacity(16)
}

impl Grammar {
    pub fn new(options: &ParseOptions) -> Self {
        let mut tags = TagReader::new(new_names(), Context::new(options, None, 0), 8 << 10);
        tags.bind(0, "", options.outer_namespace().unwrap_or_default());
        Self {
            tags,
            attributes: Vec::new(),
            open: Vec::new(),
            floor: 0,
            multiple_documents: false,
            stage: Stage::Start,
            standalone: false,
            ends_next: false,
        }
    }

    /// Scans the next event. `is_whole` tells that no text will follow the scanner's. After a
    /// fault or [`Outcome::NeedMore`] it can be called again with more text.
    #[inline]
    pub fn step(
        &mut self,
        scanner: &mut Scanner<'_>,
        is_whole: bool,
        encoding: &mut Detected,
    ) -> Scan<Outcome> {
        if std::mem::take(&mut self.ends_next) {
            return Ok(self.close());
        } else if self.open.is_empty() {
            return self.outside(scanner, is_whole, encoding);
        }
        let start = scanner.at;
        let run = self.tags.context.text(scanner)?;
        if !is_whole && may_become(scanner, CDATA_START) {
            return Ok(Outcome::NeedMore);
        } else if scanner.at > start {
            let text = Scanner::new(&scanner.text[..scanner.at], start);
            return run
                .map_or(Ok(Outcome::Event(Event::PlainText)), |run| self.unusual_text(text, run));
        }
        match scanner.next() {
            Next::StartTag => self.start_tag(scanner, is_whole),
            Next::EndTag | Next::End => self.end_tag(scanner),
            Next::Bang | Next::Instruction => self.annotation(scanner),
        }
    }

    fn unusual_text(&mut self, text: Scanner<'_>, run: scan::TextRun) -> Scan<Outcome> {
        if let Some(reference) = run.first_entity
            && let Some(markup) = self.tags.context.expand(text)?
        {
            return Ok(Outcome::Expansion(markup, reference));
        }
        let is_text = self.tags.context.entities().has_characters(text.rest());
        Ok(if is_text { Outcome::Event(Event::Text) } else { Outcome::Nothing })
    }

    fn start_tag(&mut self, scanner: &mut Scanner<'_>, is_whole: bool) -> Scan<Outcome> {
        let (start, depth) = (scanner.at, self.open.len() + 1);
        if depth > self.tags.context.options.max_depth {
            return Err(Fault::too_deep(start, self.tags.context.options.max_depth));
        }
        // An earlier attempt at this tag may have bound prefixes.
        self.tags.scope.leave(depth);
        self.attributes.clear();
        let tag = self.tags.start_tag(scanner, depth, &mut self.attributes)?;
        self.ends_next = match tag.ending {
            Ending::Open => false,
            Ending::SelfClosing => true,
            Ending::PerhapsVoid => {
                match scan::has_own_end_tag(self.tags.names.qualified(tag.name), scanner.rest()) {
                    None if !is_whole => return Ok(Outcome::NeedMore),
                    has_end => has_end != Some(true),
                }
            }
        };
        self.open.push(Open { tag, opened: Opened::At(start) });
        self.stage = Stage::Rooted;
        Ok(Outcome::Event(Event::Start(tag.name)))
    }

    fn end_tag(&mut self, scanner: &mut Scanner<'_>) -> Scan<Outcome> {
        let (at, closable) = (scanner.at, &self.open[self.floor..]);
        let Some(innermost) = closable.last() else {
            return match scanner.is_done() {
                true => Ok(Outcome::End),
                false => Err(scan::stray_end_tag(at, scanner.end_tag()?)),
            };
        };
        if scanner.is_done() || !scanner.eat_end_tag(self.tags.names.qualified(innermost.tag.name))
        {
            let found = if scanner.is_done() { None } else { Some(scanner.end_tag()?) };
            let names = &self.tags.names;
            let is_open =
                |name| closable.iter().rev().any(|open| names.qualified(open.tag.name) == name);
            let element = (names.qualified(innermost.tag.name), innermost.opened);
            scanner.at = at;
            self.tags.context.missing_end_tag(at, element, found, found.is_none_or(is_open))?;
        }
        Ok(self.close())
    }

    /// Takes back the start tag that was the last event.
    pub fn retract_start(&mut self) {
        self.ends_next = false;
        self.close();
        self.stage = if self.open.is_empty() { Stage::Prolog } else { Stage::Rooted };
    }

    /// Takes back everything since the start tag of the open element at `depth`, and that too.
    pub fn retract_element(&mut self, depth: usize) {
        self.open.truncate(depth);
        self.retract_start();
    }

    /// Abandons the document, and expects another in the same encoding.
    pub fn restart(&mut self) {
        self.open.clear();
        self.tags.scope.leave(1);
        self.floor = 0;
        self.ends_next = false;
        self.stage = Stage::Restarted;
    }

    /// Notes that a whole element was scanned elsewhere.
    pub fn pass_element(&mut self) {
        self.stage = Stage::Rooted;
    }

    fn close(&mut self) -> Outcome {
        self.tags.scope.leave(self.open.len());
        self.open.pop().map_or(Outcome::End, |open| Outcome::Event(Event::End(open.tag.name)))
    }

    // document ::= XMLDecl? Misc* (doctypedecl Misc*)? element Misc*
    fn outside(
        &mut self,
        scanner: &mut Scanner<'_>,
        is_whole: bool,
        encoding: &mut Detected,
    ) -> Scan<Outcome> {
        let start = scanner.at;
        let may_begin = self.stage == Stage::Restarted
            || (self.multiple_documents && self.stage == Stage::Rooted);
        if (may_begin || self.stage == Stage::Start) && scanner.sees_byte_order_mark() {
            scanner.at += BYTE_ORDER_MARK.len_utf8();
        }
        let behind_mark = scanner.at;
        if scanner.skip_space()
            && may_begin
            && behind_mark == start
            && scanner.sees_byte_order_mark()
        {
            return Ok(Outcome::Event(Event::Text));
        }
        let next = scanner.skip_to_markup()?;
        if !is_whole && (may_become(scanner, "<?xml ") || may_become(scanner, "<!DOCTYPE")) {
            return Ok(Outcome::NeedMore);
        }
        if self.stage == Stage::Start {
            // White space before the declaration is no token: nothing may be written there.
            if !scanner.sees_declaration() {
                encoding.confirm(None, scanner.text, &mut self.tags.context)?;
                (scanner.at, self.stage) = (behind_mark, Stage::Blank);
                return Ok(Outcome::Nothing);
            } else if scanner.at == start {
                return self.declaration(scanner, encoding);
            }
            let declaration_start = std::mem::replace(&mut scanner.at, start);
            self.tags.context.first_declaration(scanner)?;
            scanner.at = declaration_start;
            return Ok(Outcome::Nothing);
        } else if behind_mark > start {
            scanner.at = behind_mark;
            return Ok(Outcome::Nothing);
        } else if scanner.at > start {
            return Ok(Outcome::Event(Event::Text));
        }
        let is_doctype = scanner.sees("<!DOCTYPE");
        if may_begin && (next == Next::StartTag || is_doctype || scanner.sees_declaration()) {
            if self.tags.context.dtd.take().is_some() {
                self.tags.forget_cached_names();
            }
            self.standalone = false;
            if scanner.sees_declaration() {
                return self.declaration(scanner, encoding);
            }
            self.stage = Stage::Prolog;
        }
        match (next, self.stage) {
            (Next::End, Stage::Rooted) => Ok(Outcome::End),
            (Next::End, Stage::Blank) if self.multiple_documents => Ok(Outcome::End),
            (Next::End, _) => Err(scan::no_root_element(start)),
            (Next::EndTag, _) => Err(scan::stray_end_tag(start, scanner.end_tag()?)),
            (Next::StartTag, Stage::Rooted) => Err(scan::second_root_element(start)),
            (Next::StartTag, _) => self.start_tag(scanner, is_whole),
            (_, Stage::Blank | Stage::Prolog) if is_doctype && self.tags.context.dtd.is_none() => {
                let scanned = self.tags.context.doctype(scanner, self.standalone);
                scanned.inspect_err(|_| self.tags.context.dtd = None)?;
                self.tags.forget_cached_names();
                self.stage = Stage::Prolog;
                Ok(Outcome::Event(Event::Doctype))
            }
            _ => self.annotation(scanner),
        }
    }

    fn annotation(&mut self, scanner: &mut Scanner<'_>) -> Scan<Outcome> {
        let is_outside = self.open.is_empty();
        Ok(Outcome::Event(match scanner.next() {
            Next::Bang => {
                self.tags.context.comment(scanner, is_outside).map(|()| Event::Comment)?
            }
            _ => scanner.instruction().map(|_| Event::Instruction)?,
        }))
    }

    fn declaration(&mut self, scanner: &mut Scanner<'_>, encoding: &mut Detected) -> Scan<Outcome> {
        let declaration = scanner.declaration()?;
        if self.stage != Stage::Start {
            encoding.confirm_unchanged(declaration.as_ref(), &self.tags.context.options)?;
        }
        encoding.confirm(declaration.as_ref(), scanner.text, &mut self.tags.context)?;
        self.standalone = declaration.is_some_and(|declaration| declaration.standalone);
        self.stage = Stage::Prolog;
        Ok(Outcome::Event(Event::Declaration))
    }

    /// Starts a new table with only the names in use, so that ever new names do not fill memory.
    /// Returns how much text was carried over.
    pub fn forget_names(&mut self) -> usize {
        let (old, mut carried) = (std::mem::replace(&mut self.tags.names, new_names()), 0);
        let names = &mut self.tags.names;
        self.tags.scope.translate(|symbol| {
            carried += old.text(symbol).len();
            names.symbol(old.text(symbol))
        });
        for Open { tag, .. } in &mut self.open {
            let (spelling, uri) = (old.qualified(tag.name), old.name(tag.name).namespace());
            carried += spelling.len() + uri.map_or(0, str::len);
            tag.name = names.resolved(spelling, uri.unwrap_or_default());
        }
        self.tags.forget_cached_names();
        carried
    }
}
