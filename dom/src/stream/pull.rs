//! Feeds the grammar from the input: asks for more text, tries again, and keeps to the limits.

use std::io::Read;
use std::ops::Range;

use super::cutoff::Cutoff;
use super::documents::OpenDocument;
use super::input::Input;
use crate::base::{Error, ErrorKind, ParseOptions, Position, Result, Warning};
use crate::parse::Room;
use crate::syntax::event::{Event, Outcome};
use crate::syntax::grammar::Grammar;
use crate::syntax::scan::{Fault, LONGEST_KEYWORD, Opened, Scan, Scanner, VOID_WINDOW};

/// How much text passes between two clear-outs of the table of names.
const NAMES_LIFETIME: u64 = 1 << 20;

/// The markup that a run of text with entities stands for.
struct Expansion {
    markup: String,
    at: usize,
    /// Where the input refers to it.
    reference: usize,
}

/// A record whose end has not been scanned yet.
#[derive(Clone, Copy)]
pub(super) struct OpenRecord {
    pub depth: usize,
    /// Whether the user has had its start tag as a token.
    pub is_start_seen: bool,
    pub tag_length: usize,
    pub origin: Position,
    /// How much of the expansion budget was spent before it.
    pub expanded: u64,
}

/// Why the next event cannot simply be scanned.
pub(super) enum Halt {
    Failed(Error),
    /// The source had nothing to give while the element at this depth was being skipped.
    InSkip(usize),
    /// The source had nothing to give inside a record.
    InRecord(OpenRecord),
    /// The source had nothing to give inside a document that is being read whole.
    InDocument(OpenDocument),
}

pub(super) struct Pull<R> {
    pub input: Input<R>,
    pub grammar: Grammar,
    pub at: usize,
    expansion: Option<Expansion>,
    /// The last event in [`Pull::text`].
    pub span: Range<usize>,
    /// The start of the element or document that is being read whole.
    pub record_start: Option<usize>,
    pub record_room: Room,
    pub warnings: Vec<Warning>,
    names_expire: u64,
    /// Present while the token at the cursor waits for more text.
    cutoff: Option<Cutoff>,
    pub halt: Option<Halt>,
    /// Unfinished markup at the end of the input has been passed over.
    is_shortened: bool,
}

impl<R> Pull<R> {
    pub fn new(source: R, options: &ParseOptions) -> Self {
        Self {
            input: Input::new(source),
            grammar: Grammar::new(options),
            at: 0,
            expansion: None,
            span: 0..0,
            record_start: None,
            record_room: (0, 0),
            warnings: Vec::new(),
            names_expire: NAMES_LIFETIME,
            cutoff: None,
            halt: None,
            is_shortened: false,
        }
    }

    /// What the last event was scanned from.
    pub fn text(&self) -> &str {
        self.expansion.as_ref().map_or(&self.input.text, |expansion| &expansion.markup)
    }

    pub fn is_in_entity(&self) -> bool {
        self.expansion.is_some()
    }

    pub fn has_carriage_return(&self) -> bool {
        self.input.has_carriage_return || self.expansion.is_some()
    }

    pub fn position(&self) -> Position {
        self.input.position(self.expansion.as_ref().map_or(self.span.start, |e| e.reference))
    }

    pub fn offset(&self) -> u64 {
        self.input.origin.offset() + self.at as u64
    }

    /// The record that [`Pull::finish_record`] would go on with.
    pub fn interrupted_record(&self) -> Option<OpenRecord> {
        match self.halt {
            Some(Halt::InRecord(record)) => Some(record),
            _ => None,
        }
    }

    /// Whether the text at hand can be scanned with no thought for limits and interruptions.
    #[inline(always)]
    fn is_unhindered(&self) -> bool {
        self.halt.is_none()
            && self.expansion.is_none()
            && self.cutoff.is_none()
            && !self.grammar.tags.context.has_illegal_characters
            && self.input.text.len() as u64 <= self.options().max_token
            && self.offset() <= self.names_expire
    }

    /// The next event, if it is one for [`Grammar::plain_step`].
    #[inline(always)]
    fn next_plain(&mut self) -> Option<Event> {
        if !self.is_unhindered() {
            return None;
        }
        let mut scanner = Scanner::new(&self.input.text, self.at);
        let event = self.grammar.plain_step(&mut scanner)?;
        self.span = self.at..scanner.at;
        self.at = scanner.at;
        Some(event)
    }

    /// Moves over the plain events that follow, as far as they are inside the element at `depth`.
    fn pass_plain(&mut self, depth: usize) {
        if self.is_unhindered() {
            self.at = self.grammar.pass_plain(Scanner::new(&self.input.text, self.at), depth);
        }
    }

    /// Where the text starts that the user has not had. The last event may be `held_back`.
    fn unread_start(&self, held_back: bool) -> usize {
        match (self.record_start, self.interrupted_record()) {
            (Some(start), Some(record)) if record.is_start_seen => start + record.tag_length,
            (Some(start), _) => start,
            _ if held_back && self.expansion.is_none() => self.span.start,
            _ => self.at,
        }
    }

    pub fn unread_bytes(&self, held_back: bool) -> Result<Vec<u8>> {
        self.input.bytes_from(self.unread_start(held_back))
    }

    /// Expects a new document at the unread text.
    pub fn restart(&mut self, held_back: bool) {
        self.move_to(self.unread_start(held_back));
        self.grammar.restart();
    }

    pub fn move_to(&mut self, at: usize) {
        self.at = at;
        self.span = at..at;
        self.expansion = None;
        self.record_start = None;
        self.cutoff = None;
        self.halt = None;
    }

    pub fn options(&self) -> &ParseOptions {
        &self.grammar.tags.context.options
    }

    fn locate(&self, fault: Fault) -> Error {
        fault.locate(self.input.origin, &self.input.text)
    }

    fn too_large(&self, token_start: usize) -> Error {
        let what = if self.record_start.is_some() { "record" } else { "token" };
        let limit = self.options().max_token;
        let message = format!("this {what} passes the token limit of {limit} bytes");
        let fault = Fault::new(ErrorKind::Limit, self.record_start.unwrap_or(token_start), message);
        self.locate(fault.hint("raise it with `ParseOptions::max_token`"))
    }
}

impl<R: Read> Pull<R> {
    /// `None` at the end of the input. After an error that is not resumable it gives that error
    /// again.
    #[inline(always)]
    pub fn next(&mut self) -> Result<Option<Event>> {
        match self.next_plain() {
            Some(event) => Ok(Some(event)),
            None => self.next_of_any_kind(),
        }
    }

    #[inline(never)]
    fn next_of_any_kind(&mut self) -> Result<Option<Event>> {
        if self.halt.is_some() {
            self.settle()?;
        }
        self.scan_event().inspect_err(|error| self.note_error(error))
    }

    #[cold]
    fn note_error(&mut self, error: &Error) {
        match error.is_resumable() {
            true => self.span = self.at..self.at,
            false => self.halt = Some(Halt::Failed(error.clone())),
        }
    }

    /// Deals with a call that was interrupted and not repeated. A skip is completed, and a record
    /// is taken back so that it can be read in another way.
    #[cold]
    fn settle(&mut self) -> Result<()> {
        match self.halt {
            None => Ok(()),
            Some(Halt::Failed(ref error)) => Err(error.clone()),
            Some(Halt::InSkip(_)) => self.skip(),
            Some(Halt::InDocument(_)) => {
                self.restart(false);
                Ok(())
            }
            Some(Halt::InRecord(record)) => {
                self.move_to(self.record_start.unwrap_or(self.at));
                self.grammar.retract_element(record.depth);
                self.grammar.tags.context.expanded = record.expanded;
                if record.is_start_seen { self.next().map(drop) } else { Ok(()) }
            }
        }
    }

    /// Moves past the end of the innermost open element, or goes on with an interrupted skip.
    pub fn skip(&mut self) -> Result<()> {
        let depth = match self.halt {
            Some(Halt::InSkip(depth)) => depth,
            _ => self.settle().map(|()| self.grammar.open.len())?,
        };
        self.leave(depth, Halt::InSkip(depth))
    }

    /// Moves past the end of the open element at `depth`.
    pub fn leave(&mut self, depth: usize, if_interrupted: Halt) -> Result<()> {
        self.halt = None;
        while depth > 0 && self.grammar.open.len() >= depth {
            self.pass_plain(depth);
            match self.next() {
                Ok(Some(_)) => {}
                Ok(None) => break,
                Err(error) => {
                    self.halt.get_or_insert(if_interrupted);
                    return Err(error);
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn scan_event(&mut self) -> Result<Option<Event>> {
        if self.offset() > self.names_expire {
            let carried = self.grammar.forget_names() as u64;
            self.names_expire = self.offset() + NAMES_LIFETIME + 4 * carried;
        }
        loop {
            let outcome = match self.expansion.take() {
                Some(expansion) => self.scan_expansion(expansion)?,
                None => self.scan_input()?,
            };
            let context = &self.grammar.tags.context;
            if context.notes.len() > self.warnings.len() {
                let (known, input) = (self.warnings.len(), &self.input);
                self.warnings.extend(context.warnings(known, input.origin, &input.text));
            }
            match outcome {
                Outcome::Event(event) => return Ok(Some(event)),
                Outcome::End | Outcome::NextDocument => return Ok(None),
                Outcome::Expansion(markup, reference) => {
                    self.grammar.floor = self.grammar.open.len();
                    self.expansion = Some(Expansion { markup, at: 0, reference });
                }
                Outcome::Nothing | Outcome::NeedMore | Outcome::Root => {}
            }
        }
    }

    #[cold]
    fn scan_expansion(&mut self, mut expansion: Expansion) -> Result<Outcome> {
        let mut scanner = Scanner::new(&expansion.markup, expansion.at);
        self.grammar.tags.context.reference_at = Some(expansion.reference);
        let outcome = self.grammar.step(&mut scanner, true, &mut self.input.encoding);
        self.grammar.tags.context.reference_at = None;
        let outcome = outcome.map_err(|fault| self.locate(fault.in_entity(expansion.reference)))?;
        if matches!(outcome, Outcome::End) {
            self.grammar.floor = 0;
            return Ok(Outcome::Nothing);
        }
        (self.span, expansion.at) = (expansion.at..scanner.at, scanner.at);
        self.expansion = Some(expansion);
        Ok(outcome)
    }

    #[inline]
    fn scan_input(&mut self) -> Result<Outcome> {
        loop {
            if self.cutoff.is_some() {
                self.read_more()?;
            }
            let context = &self.grammar.tags.context;
            let (notes, expanded) = (context.notes.len(), context.expanded);
            let is_whole = self.input.is_complete();
            let mut scanner = Scanner::new(&self.input.text, self.at);
            let scanned: Scan<_> =
                self.grammar.step(&mut scanner, is_whole, &mut self.input.encoding);
            match scanned {
                Ok(Outcome::NeedMore) => {}
                Ok(outcome) => {
                    let end = scanner.at;
                    self.cutoff = None;
                    if self.grammar.tags.context.has_illegal_characters {
                        self.check_characters(&outcome, end, notes)?;
                    }
                    (self.span, self.at) = (self.at..end, end);
                    let held = self.at - self.record_start.unwrap_or(self.span.start);
                    return match held as u64 > self.options().max_token {
                        true => Err(self.too_large(self.span.start)),
                        false => Ok(outcome),
                    };
                }
                Err(_) if !is_whole && scanner.rest().len() <= LONGEST_KEYWORD => {}
                Err(fault) => self.pass_over_unfinished(fault)?,
            }
            let context = &mut self.grammar.tags.context;
            context.notes.truncate(notes);
            let scanned = self.input.text.len() - self.at + (context.expanded - expanded) as usize;
            context.expanded = expanded;
            match is_whole {
                true => self.cutoff = None,
                false => self.cutoff.get_or_insert_default().add_attempt(scanned),
            }
        }
    }

    /// Checks the text from the cursor to `end`, unless it is padding, which is no token.
    #[cold]
    fn check_characters(&mut self, outcome: &Outcome, end: usize, first_note: usize) -> Result<()> {
        if matches!(outcome, Outcome::Nothing) {
            return Ok(());
        }
        let context = &mut self.grammar.tags.context;
        let checked = context.check_characters(&self.input.text, self.at..end, first_note);
        checked.map_err(|fault| self.locate(fault))
    }

    /// Fails with `fault`, unless the input can end before the markup that it was cut off in.
    #[cold]
    fn pass_over_unfinished(&mut self, fault: Fault) -> Result<()> {
        if !self.input.is_complete() || !self.grammar.outside.has_seen_root || self.is_shortened {
            return Err(self.locate(fault));
        }
        let context = &mut self.grammar.tags.context;
        let end = context.pass_over_unfinished(fault, &self.input.text, self.at);
        let end = end.map_err(|fault| self.locate(fault))?;
        self.input.truncate(end);
        self.is_shortened = true;
        Ok(())
    }

    /// Reads at least once, and until the token at the cursor is worth scanning again.
    #[inline(never)]
    fn read_more(&mut self) -> Result<()> {
        self.drop_used_text();
        let most = self.options().max_token as usize + VOID_WINDOW + LONGEST_KEYWORD;
        let held = |pull: &Self| pull.input.text.len() - pull.record_start.unwrap_or(pull.at);
        if held(self) > most {
            return Err(self.too_large(self.at));
        }
        loop {
            self.input.extend(&self.grammar.tags.context.options)?;
            let cutoff = self.cutoff.get_or_insert_default();
            let has_enough =
                cutoff.is_worth_scanning(&self.input.text[self.at..]) || held(self) > most;
            if has_enough || self.input.is_complete() || self.input.is_blocked() {
                break;
            }
        }
        self.note_new_text();
        Ok(())
    }

    /// Reads until `length` bytes stand at the cursor, or no more can be read.
    pub fn read_ahead(&mut self, length: usize) -> Result<()> {
        self.drop_used_text();
        while self.input.text.len() - self.at < length
            && !self.input.is_complete()
            && !self.input.is_blocked()
        {
            self.input.extend(&self.grammar.tags.context.options)?;
        }
        self.note_new_text();
        Ok(())
    }

    fn note_new_text(&mut self) {
        // However much input has passed, what one token expands to must fit in memory.
        let context = &mut self.grammar.tags.context;
        context.has_illegal_characters = self.input.has_illegal_characters;
        context.is_truncated = self.input.ends_in_character;
        let fitting =
            (context.expanded + context.options.max_token) / context.options.max_expansion.max(1);
        context.input_size = self.input.total().min(fitting);
    }

    fn drop_used_text(&mut self) {
        let spare = self.input.spare_before(self.record_start.unwrap_or(self.at));
        if spare == 0 {
            return;
        }
        let open = &mut self.grammar.open;
        let recent = open.iter().rposition(|open| matches!(open.opened, Opened::Earlier(_)));
        for open in &mut open[recent.map_or(0, |last| last + 1)..] {
            if let Opened::At(at) = open.opened {
                open.opened = match at.checked_sub(spare) {
                    Some(at) => Opened::At(at),
                    None => Opened::Earlier(self.input.position(at)),
                };
            }
        }
        self.input.drop_front(spare);
        self.at -= spare;
        self.span = self.at..self.at;
        self.record_start = self.record_start.map(|start| start - spare);
    }
}
