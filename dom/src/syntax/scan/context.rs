//! What scanning depends on and leaves behind: options, the DTD, the expansion budget, warnings.
//! Text and attribute values are scanned here, because their references need all of these.

use std::sync::Arc;

use super::{
    CDATA_END, CDATA_START, DASHES_IN_COMMENT, Entities, Fault, LENIENT_HINT, Scan, Scanner,
};
use crate::base::position::excerpt;
use crate::base::{ErrorKind, Mode, ParseOptions, Position, Warning};
use crate::syntax::dtd::Dtd;

const MOST_WARNINGS: usize = 100;
/// Smaller inputs count as this large, so that a short file may use its entities freely.
const SMALLEST_BUDGET_BASE: u64 = 256 << 10;

#[derive(Clone)]
pub(crate) struct Context {
    pub options: ParseOptions,
    pub dtd: Option<Arc<Dtd>>,
    /// The size that the expansion limit is relative to.
    pub input_size: u64,
    pub expanded: u64,
    /// Offset and message of each warning, in order and without repeats.
    pub notes: Vec<(usize, String)>,
    /// Offsets inside replacement text mean nothing to users, so warnings go to the reference.
    pub reference_at: Option<usize>,
    /// The survey found an illegal character, so what is scanned must be checked for them.
    pub has_illegal_characters: bool,
    pub(super) has_forgiven_characters: bool,
    /// The input went on, with a piece of markup or of a character that is not being read.
    pub is_truncated: bool,
}

/// What a run of text holds.
#[derive(Default)]
pub(crate) struct TextRun {
    /// It has references or CDATA, so its value differs from its source.
    pub escaped: bool,
    /// Where it first refers to an entity of the DTD. See [`Context::expand`].
    pub first_entity: Option<usize>,
}

impl Context {
    pub fn new(options: &ParseOptions, dtd: Option<Arc<Dtd>>, input_size: u64) -> Self {
        Self {
            options: options.clone(),
            dtd,
            input_size,
            expanded: 0,
            notes: Vec::new(),
            reference_at: None,
            has_illegal_characters: false,
            has_forgiven_characters: false,
            is_truncated: false,
        }
    }

    pub fn entities(&self) -> Entities<'_> {
        Entities { dtd: self.dtd.as_deref(), options: &self.options }
    }

    #[cold]
    pub fn warn(&mut self, at: usize, message: String) {
        if self.notes.len() < MOST_WARNINGS && self.notes.iter().all(|note| note.1 != message) {
            self.notes.push((self.reference_at.unwrap_or(at), message));
        }
    }

    /// A slip that only lenient mode reads.
    #[cold]
    pub fn tolerate(&mut self, kind: ErrorKind, at: usize, message: String) -> Scan<()> {
        if !self.options.is_lenient() {
            return Err(Fault::new(kind, at, message).hint(LENIENT_HINT));
        }
        self.warn(at, message);
        Ok(())
    }

    /// A slip that every mode but the strict one reads.
    #[cold]
    pub fn harmless_slip(&mut self, at: usize, message: &str) -> Scan<()> {
        if self.options.mode == Mode::Strict {
            return Err(Fault::syntax(at, message).hint(LENIENT_HINT));
        }
        self.warn(at, message.into());
        Ok(())
    }

    /// Whether the DTD may produce `bytes` more.
    pub fn can_afford(&self, bytes: u64) -> bool {
        let base = self.input_size.max(SMALLEST_BUDGET_BASE);
        self.expanded + bytes <= base.saturating_mul(self.options.max_expansion)
    }

    /// Counts text that the DTD produces against the limit.
    pub fn charge(&mut self, at: usize, bytes: usize) -> Scan<()> {
        self.expanded += bytes as u64;
        if self.can_afford(0) {
            return Ok(());
        }
        let ratio = self.options.max_expansion;
        let message = format!(
            "entities and attribute defaults pass the expansion limit of {ratio} times the input"
        );
        Err(Fault::new(ErrorKind::Limit, at, message)
            .hint("raise it with `ParseOptions::max_expansion`"))
    }

    /// The notes from number `first` on as warnings. `text` begins at `origin` of the input.
    pub fn warnings(&self, first: usize, origin: Position, text: &str) -> Vec<Warning> {
        let (mut done, mut position) = (0, origin);
        let place = |(at, message): &(usize, String)| {
            if *at < done {
                (done, position) = (0, origin);
            }
            (done, position) = (*at, position.after(&text[done..*at]));
            Warning::placed(message.clone(), position, excerpt(text, *at))
        };
        self.notes[first..].iter().map(place).collect()
    }

    /// A comment. Outside the root element a dash in its prose can hide no data, so the default
    /// mode forgives that. It does not forgive the signs of a comment that was closed wrongly.
    pub fn comment(&mut self, scanner: &mut Scanner<'_>, is_outside: bool) -> Scan<()> {
        let text = scanner.text;
        let scanned = scanner.comment_with(|at| {
            let is_prose = !text[..at].ends_with("<!") && !text[at..].starts_with("--->");
            match is_outside && is_prose {
                true => self.harmless_slip(at, DASHES_IN_COMMENT),
                false => self.tolerate(ErrorKind::Syntax, at, DASHES_IN_COMMENT.into()),
            }
        });
        scanned.map(drop)
    }

    // (CharData | Reference | CDSect)*
    #[inline(always)]
    pub fn text(&mut self, scanner: &mut Scanner<'_>) -> Scan<Option<TextRun>> {
        if scanner.skip_to(*b"<&]", 0) == b'<' && scanner.peek(1) != b'!' {
            return Ok(None);
        }
        // Working on a copy keeps the caller's cursor in a register.
        let mut copy = Scanner::new(scanner.text, scanner.at);
        let run = self.unusual_text(&mut copy);
        scanner.at = copy.at;
        run.map(Some)
    }

    #[inline(never)]
    fn unusual_text(&mut self, scanner: &mut Scanner<'_>) -> Scan<TextRun> {
        let mut run = TextRun::default();
        loop {
            match scanner.skip_to(*b"<&]", 0) {
                b'&' => {
                    let at = scanner.at;
                    if self.reference(scanner, false)?.is_some() {
                        run.first_entity.get_or_insert(at);
                    }
                    run.escaped = true;
                }
                b']' if scanner.sees(CDATA_END) => return Err(misplaced_cdata_end(scanner.at)),
                b']' => scanner.at += 1,
                b'<' if scanner.sees(CDATA_START) => {
                    scanner.cdata()?;
                    run.escaped = true;
                }
                _ => return Ok(run),
            }
        }
    }

    /// Scans the rest of an attribute value and stops at its closing quote.
    // AttValue ::= '"' ([^<&"] | Reference)* '"' | "'" ([^<&'] | Reference)* "'"
    #[inline(never)]
    pub fn attribute_value(&mut self, scanner: &mut Scanner<'_>, quote: u8) -> Scan<()> {
        loop {
            let stop = scanner.skip_to([quote, b'<', b'&'], 0);
            let at = scanner.at;
            match stop {
                b'&' => {
                    if let Some(entity) = self.reference(scanner, true)? {
                        self.check_in_attribute(entity, at)?;
                    }
                }
                b'<' => {
                    let message = "`<` is not allowed in an attribute value: write `&lt;`, \
                                   or look for a missing quotation mark";
                    return Err(Fault::syntax(at, message));
                }
                // Where NUL stands for the end of the text, a real one is only a character.
                0 if !scanner.is_done() => scanner.at += 1,
                _ if stop == quote => return Ok(()),
                _ => return Err(scanner.expected("the quotation mark that ends the value")),
            }
        }
    }
}

pub(super) fn misplaced_cdata_end(at: usize) -> Fault {
    Fault::syntax(at, "`]]>` is not allowed in text: write `]]&gt;`")
}
