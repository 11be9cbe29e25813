//! The grammar one event at a time, over text that may stop anywhere.
//!
//! The tree shares all that is outside the root element, and every decision about a fault. For
//! content it has a loop of its own, because events cost too much there: see `docs/architecture.md`.

use crate::base::{NameId, Names, ParseOptions};
use crate::syntax::decode::Detected;
use crate::syntax::event::{Event, Outcome};
use crate::syntax::outside::Outside;
use crate::syntax::scan::{
    CDATA_START, Context, Ending, Fault, Next, Opened, Scan, Scanner, StartTag, TagReader,
};
use crate::syntax::{Attribute, scan};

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
    pub outside: Outside,
    /// The innermost open element has no end tag, and ends next.
    ends_next: bool,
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
            outside: Outside::default(),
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
            return self.step_outside(scanner, is_whole, encoding);
        }
        let start = scanner.at;
        let run = self.tags.context.text(scanner)?;
        if !is_whole && scanner.may_become(CDATA_START) {
            return Ok(Outcome::NeedMore);
        } else if scanner.at > start {
            let text = Scanner::new(&scanner.text[..scanner.at], start);
            return run
                .map_or(Ok(Outcome::Event(Event::PlainText)), |run| self.unusual_text(text, run));
        }
        match scanner.next() {
            Next::StartTag => self.start_event(scanner, is_whole),
            Next::EndTag | Next::End => self.end_tag(scanner),
            Next::Bang | Next::Instruction => {
                self.tags.context.annotation(scanner, false).map(Outcome::Event)
            }
        }
    }

    /// [`Grammar::step`] for what most of a document is: a tag, or text with nothing to unescape,
    /// inside the root element and outside entities. For anything else, faults too, it returns
    /// `None` and has changed nothing but the scanner.
    #[inline(always)]
    pub fn plain_step(&mut self, scanner: &mut Scanner<'_>) -> Option<Event> {
        let innermost = self.open.last()?;
        let ended = Event::End(innermost.tag.name);
        if !std::mem::take(&mut self.ends_next) {
            if scanner.peek(0) != b'<' {
                // `<!` may start CDATA, which belongs to this text, and so may a `<` at the end.
                let ends = scanner.skip_to(*b"<&]", 0) == b'<';
                return (ends && !matches!(scanner.peek(1), b'!' | 0)).then_some(Event::PlainText);
            }
            match scanner.peek(1) {
                b'/' if self.eat_end_tag(innermost, scanner) => {}
                b'/' | b'!' | b'?' => return None,
                _ => return self.plain_start_tag(scanner),
            }
        }
        self.close();
        Some(ended)
    }

    /// Takes plain steps, but not the one that would end the element at `depth`. Returns the offset
    /// that it got to.
    pub fn pass_plain(&mut self, mut scanner: Scanner<'_>, depth: usize) -> usize {
        loop {
            let at = scanner.at;
            let is_at_end_tag = || scanner.peek(0) == b'<' && scanner.peek(1) == b'/';
            let is_last = self.open.len() == depth && (self.ends_next || is_at_end_tag());
            if is_last || self.plain_step(&mut scanner).is_none() {
                return at;
            }
        }
    }

    #[inline(always)]
    fn eat_end_tag(&self, open: &Open, scanner: &mut Scanner<'_>) -> bool {
        match open.opened {
            Opened::At(start) => {
                let name_start = start + "<".len();
                scanner.eat_end_tag_like(name_start..name_start + open.tag.name_length as usize)
            }
            Opened::Earlier(_) => scanner.eat_end_tag(self.tags.names.qualified(open.tag.name)),
        }
    }

    #[inline(always)]
    fn plain_start_tag(&mut self, scanner: &mut Scanner<'_>) -> Option<Event> {
        let (notes, expanded) = (self.tags.context.notes.len(), self.tags.context.expanded);
        match self.start_tag(scanner, false) {
            Ok(Some(name)) if self.tags.context.notes.len() == notes => {
                return Some(Event::Start(name));
            }
            Ok(Some(_)) => self.retract_start(),
            Ok(None) | Err(_) => {}
        }
        self.tags.context.notes.truncate(notes);
        self.tags.context.expanded = expanded;
        None
    }

    fn step_outside(
        &mut self,
        scanner: &mut Scanner<'_>,
        is_whole: bool,
        encoding: &mut Detected,
    ) -> Scan<Outcome> {
        let mut outcome = self.outside.step(&mut self.tags, scanner, is_whole, encoding)?;
        if matches!(outcome, Outcome::Root) {
            outcome = self.start_event(scanner, is_whole)?;
            if !self.open.is_empty() {
                self.outside.enter_root();
            }
        }
        Ok(outcome)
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

    fn start_event(&mut self, scanner: &mut Scanner<'_>, is_whole: bool) -> Scan<Outcome> {
        let name = self.start_tag(scanner, is_whole)?;
        Ok(name.map_or(Outcome::NeedMore, |name| Outcome::Event(Event::Start(name))))
    }

    /// Opens an element, unless more text is needed.
    #[inline(always)]
    fn start_tag(&mut self, scanner: &mut Scanner<'_>, is_whole: bool) -> Scan<Option<NameId>> {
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
                    None if !is_whole => return Ok(None),
                    has_end => has_end != Some(true),
                }
            }
        };
        self.open.push(Open { tag, opened: Opened::At(start) });
        Ok(Some(tag.name))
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
            let names = &self.tags.names;
            let open = closable.iter().rev().map(|open| names.qualified(open.tag.name));
            self.tags.context.missing_end_tag(scanner, open, innermost.opened)?;
        }
        Ok(self.close())
    }

    /// Takes back the start tag that was the last event.
    pub fn retract_start(&mut self) {
        self.ends_next = false;
        self.close();
        if self.open.is_empty() {
            self.outside.retract_root();
        }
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
        self.outside.restart();
    }

    /// Notes that a whole element was scanned elsewhere.
    pub fn pass_element(&mut self) {
        self.outside.enter_root();
    }

    #[inline(always)]
    fn close(&mut self) -> Outcome {
        self.tags.scope.leave(self.open.len());
        self.open.pop().map_or(Outcome::End, |open| Outcome::Event(Event::End(open.tag.name)))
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
