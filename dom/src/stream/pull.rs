//! Feeds the grammar from the input: asks for more text, tries again, and keeps to the limits.

use std::io::Read;
use std::ops::Range;

use foldhash::HashSet;

use super::input::Input;
use crate::base::chars::possible_prefixes;
use crate::base::{Error, ErrorKind, ParseOptions, Position, Result, Warning};
use crate::parse::Room;
use crate::syntax::grammar::{Event, Grammar, Outcome};
use crate::syntax::scan::{Fault, Opened, Scan, Scanner, VOID_WINDOW};
use crate::tree::Document;

/// A fault this near the end of the text may come from a keyword that is cut off.
const LONGEST_KEYWORD: usize = 16;
/// A cut-off token is scanned again after every read until that has cost this many times its
/// size. Then more is read between attempts, which keeps the time linear.
const RESCAN_FACTOR: usize = 2;
const FREE_RESCANS: usize = 1 << 20;
/// How much text passes between two clear-outs of the table of names.
const NAMES_LIFETIME: u64 = 1 << 20;
/// A record gets all the prefixes in scope up to this many, and else only those it mentions.
const FEW_PREFIXES: usize = 32;
/// Up to this size, copying the table of names is cheaper than filling one for each record.
const SMALL_NAMES: usize = 32 << 10;

/// The markup that a run of text with entities stands for.
struct Expansion {
    markup: String,
    at: usize,
    /// Where the input refers to it.
    reference: usize,
}

pub(super) struct Pull<R> {
    input: Input<R>,
    pub grammar: Grammar,
    at: usize,
    expansion: Option<Expansion>,
    /// The last event in [`Pull::text`].
    pub span: Range<usize>,
    /// The start of the element that is being read whole.
    record_start: Option<usize>,
    record_room: Room,
    pub warnings: Vec<Warning>,
    names_expire: u64,
    failure: Option<Error>,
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
            failure: None,
        }
    }

    /// What the last event was scanned from.
    pub fn text(&self) -> &str {
        self.expansion.as_ref().map_or(&self.input.text, |expansion| &expansion.markup)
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

    fn options(&self) -> &ParseOptions {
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
        self.locate(fault.hint("raise it with --max-token (`ParseOptions::max_token`)"))
    }

    /// The bindings in force that `record` may need.
    fn bindings_for<'a>(&'a self, record: &'a str) -> Vec<(&'a str, &'a str)> {
        let (names, scope) = (&self.grammar.tags.names, &self.grammar.tags.scope);
        let mut bindings: Vec<_> = if scope.prefixes().len() <= FEW_PREFIXES {
            scope.prefixes().map(|(prefix, uri)| (names.text(prefix), names.text(uri))).collect()
        } else {
            let dtd = self.grammar.tags.context.dtd.as_deref();
            let texts = dtd.into_iter().flat_map(|dtd| dtd.supplied_markup()).chain([record]);
            let mentioned: HashSet<&str> = texts.flat_map(possible_prefixes).collect();
            let bound =
                |prefix| Some((prefix, names.text(scope.lookup(Some(names.find(prefix)?))?)));
            mentioned.into_iter().filter_map(bound).collect()
        };
        bindings.extend(scope.lookup(None).map(|uri| ("", names.text(uri))));
        bindings.sort_unstable();
        bindings
    }
}

impl<R: Read> Pull<R> {
    /// `None` at the end of the input. After an error it gives that error again.
    #[inline]
    pub fn next(&mut self) -> Result<Option<Event>> {
        if let Some(failure) = &self.failure {
            return Err(failure.clone());
        }
        self.scan_event().inspect_err(|error| self.failure = Some(error.clone()))
    }

    /// Moves behind the end of the innermost open element.
    pub fn skip(&mut self) -> Result<()> {
        let depth = self.grammar.open.len();
        while depth > 0 && self.grammar.open.len() >= depth && self.next()?.is_some() {}
        Ok(())
    }

    /// The element whose start was the last event.
    pub fn record(&mut self) -> Result<Document> {
        let (origin, start) = (self.position(), self.span.start);
        if let Some(mut record) = self.record_in_one_scan()? {
            let text = &self.input.text[start..self.at];
            let completed = record.complete_record(&self.bindings_for(text), origin);
            return completed.map(|()| record).map_err(Fault::unplaced);
        }
        let start = self.span.start;
        // An element that starts in an entity ends there too, so the input does not move.
        self.record_start = self.expansion.is_none().then_some(start);
        let skipped = self.skip();
        let start = self.record_start.take().unwrap_or(start);
        skipped?;
        let text = &self.text()[start..self.span.end];
        let context = (self.options(), self.grammar.tags.context.dtd.clone());
        Document::from_record(text, context, &self.bindings_for(text), origin)
    }

    /// Most records lie whole in the buffer, and can be built without looking for their end first.
    /// If this one cannot, the last event is still its start.
    fn record_in_one_scan(&mut self) -> Result<Option<Document>> {
        let tags = &self.grammar.tags;
        let has_dtd = tags.context.dtd.as_ref().is_some_and(|dtd| dtd.affects_content());
        if has_dtd || self.options().is_lenient() || tags.names.size() > SMALL_NAMES {
            return Ok(None);
        }
        self.grammar.retract_start();
        self.at = self.span.start;
        let (depth, text) = (self.grammar.open.len(), &self.input.text[self.at..]);
        let scanned =
            Document::scan_record(text, &mut self.grammar.tags, depth, &mut self.record_room);
        match scanned.ok().filter(|record| record.source.len() as u64 <= self.options().max_token) {
            Some(record) => {
                self.at += record.source.len();
                self.grammar.pass_element();
                Ok(Some(record))
            }
            None => self.next().map(|_| None),
        }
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
                Outcome::End => return Ok(None),
                Outcome::Expansion(markup, reference) => {
                    self.grammar.floor = self.grammar.open.len();
                    self.expansion = Some(Expansion { markup, at: 0, reference });
                }
                Outcome::Nothing | Outcome::NeedMore => {}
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
        let mut rescanned = 0;
        loop {
            let context = &self.grammar.tags.context;
            let (notes, expanded) = (context.notes.len(), context.expanded);
            let is_whole = self.input.is_complete();
            let mut scanner = Scanner::new(&self.input.text, self.at);
            let scanned: Scan<_> =
                self.grammar.step(&mut scanner, is_whole, &mut self.input.encoding);
            match scanned {
                Ok(Outcome::NeedMore) => {}
                Ok(outcome) => {
                    (self.span, self.at) = (self.at..scanner.at, scanner.at);
                    let held = self.at - self.record_start.unwrap_or(self.span.start);
                    return match held as u64 > self.options().max_token {
                        true => Err(self.too_large(self.span.start)),
                        false => Ok(outcome),
                    };
                }
                Err(_) if !is_whole && scanner.rest().len() <= LONGEST_KEYWORD => {}
                Err(fault) => return Err(self.locate(fault)),
            }
            let context = &mut self.grammar.tags.context;
            context.notes.truncate(notes);
            rescanned += self.input.text.len() - self.at + (context.expanded - expanded) as usize;
            context.expanded = expanded;
            self.read_more(rescanned.saturating_sub(FREE_RESCANS) / RESCAN_FACTOR)?;
        }
    }

    /// Reads at least once, and until `wanted` bytes stand behind the cursor.
    #[inline(never)]
    fn read_more(&mut self, wanted: usize) -> Result<()> {
        self.drop_used_text();
        let most = self.options().max_token as usize + VOID_WINDOW + LONGEST_KEYWORD;
        let held = |pull: &Self| pull.input.text.len() - pull.record_start.unwrap_or(pull.at);
        if held(self) > most {
            return Err(self.too_large(self.at));
        }
        loop {
            self.input.extend(&self.grammar.tags.context.options)?;
            let has_enough = self.input.text.len() - self.at >= wanted || held(self) > most;
            if has_enough || self.input.is_complete() || self.input.is_blocked() {
                break;
            }
        }
        // However much input has passed, what one token expands to must fit in memory.
        let context = &mut self.grammar.tags.context;
        let fitting =
            (context.expanded + context.options.max_token) / context.options.max_expansion.max(1);
        context.input_size = self.input.total().min(fitting);
        Ok(())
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
