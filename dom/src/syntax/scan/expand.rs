//! Checks the entities of the DTD where they are used, within the expansion limit.

use foldhash::HashSet;

use super::context::misplaced_cdata_end;
use super::value::normalize_line_ends;
use super::{CDATA_END, CDATA_START, Context, Fault, Next, Scan, Scanner};
use crate::base::ErrorKind;
use crate::base::chars::is_char;
use crate::base::error::quoted;
use crate::syntax::dtd::Dtd;
use crate::syntax::escape::push_checked_text;

/// What a reference costs beyond its text, so that empty entities cannot multiply for free.
const REFERENCE_COST: usize = 16;

/// The entities being expanded, innermost last.
struct Nesting<'a> {
    dtd: &'a Dtd,
    frames: Vec<Frame<'a>>,
    active: HashSet<&'a str>,
}

struct Frame<'a> {
    name: &'a str,
    scanner: Scanner<'a>,
    open_elements: usize,
}

impl<'a> Nesting<'a> {
    fn new(dtd: &'a Dtd) -> Self {
        Self { dtd, frames: Vec::new(), active: HashSet::default() }
    }

    fn enter(&mut self, name: &'a str, context: &mut Context) -> Scan<()> {
        if !self.active.insert(name) {
            let message = format!("the entity {} refers to itself", quoted(name));
            return Err(Fault::new(ErrorKind::Entity, 0, message));
        }
        let text = self.dtd.replacement(name);
        self.frames.push(Frame { name, scanner: Scanner::new(text, 0), open_elements: 0 });
        context.charge(0, text.len() + REFERENCE_COST)
    }

    fn leave(&mut self) {
        if let Some(frame) = self.frames.pop() {
            self.active.remove(frame.name);
        }
    }
}

impl Context {
    /// Runs `walk` from the entity `name`, and reports what it finds at the reference.
    fn within_entity<T>(
        &mut self,
        name: &str,
        at: usize,
        walk: impl FnOnce(&mut Self, Nesting<'_>) -> Scan<T>,
    ) -> Scan<T> {
        let dtd = self.dtd.clone().unwrap_or_default();
        let outer = self.reference_at;
        self.reference_at = outer.or(Some(at));
        let mut nesting = Nesting::new(&dtd);
        let result = nesting.enter(name, self).and_then(|()| walk(self, nesting));
        self.reference_at = outer;
        result.map_err(|fault| fault.in_entity(at))
    }

    /// Checks that the entity `name`, referred to at `at`, can stand in an attribute value.
    pub(super) fn check_in_attribute(&mut self, name: &str, at: usize) -> Scan<()> {
        self.within_entity(name, at, |context, mut nesting| {
            while let Some(Frame { scanner, .. }) = nesting.frames.last_mut() {
                match scanner.skip_to(*b"<&", 0) {
                    b'<' => {
                        return Err(Fault::syntax(0, "`<` is not allowed in an attribute value"));
                    }
                    b'&' => {
                        if let Some(inner) = context.reference(scanner, true)? {
                            nesting.enter(inner, context)?;
                        }
                    }
                    _ => nesting.leave(),
                }
            }
            Ok(())
        })
    }

    /// Checks the entities in a scanned run of text, from the cursor to the end of the scanner.
    ///
    /// If they bring elements, comments or instructions, the result is the run as markup with
    /// the entities replaced, for the caller to scan in its place.
    pub fn expand(&mut self, mut run: Scanner<'_>) -> Scan<Option<String>> {
        let mut flat = String::new();
        let mut has_nodes = false;
        while !run.is_done() {
            let start = run.at;
            match run.peek(0) {
                b'&' => match self.reference(&mut run, false)? {
                    Some(name) => {
                        has_nodes |= self.within_entity(name, start, |context, nesting| {
                            context.flatten(nesting, &mut flat)
                        })?;
                    }
                    None => flat += &run.text[start..run.at],
                },
                b'<' => {
                    run.cdata()?;
                    flat += &run.text[start..run.at];
                }
                _ => {
                    run.skip_to(*b"<&", 0);
                    push_text(&normalize_line_ends(&run.text[start..run.at]), &mut flat);
                }
            }
        }
        Ok(has_nodes.then_some(flat))
    }

    /// Appends an entity's content to `flat` and tells whether it has nodes other than text.
    /// Each entity must balance its own tags; their names are checked when `flat` is scanned.
    fn flatten(&mut self, mut nesting: Nesting<'_>, flat: &mut String) -> Scan<bool> {
        let unbalanced = || Fault::syntax(0, "an element must start and end in the same entity");
        let mut has_nodes = false;
        while let Some(Frame { scanner, open_elements, .. }) = nesting.frames.last_mut() {
            let start = scanner.at;
            match scanner.peek(0) {
                0 if scanner.is_done() && *open_elements > 0 => return Err(unbalanced()),
                0 if scanner.is_done() => nesting.leave(),
                b'&' => match self.reference(scanner, false)? {
                    Some(inner) => nesting.enter(inner, self)?,
                    None => *flat += &scanner.text[start..scanner.at],
                },
                b'<' if scanner.sees(CDATA_START) => push_text(scanner.cdata()?, flat),
                b'<' => {
                    match scanner.next() {
                        Next::Bang => drop(scanner.comment()?),
                        Next::Instruction => drop(scanner.instruction()?),
                        Next::EndTag => {
                            scanner.end_tag()?;
                            *open_elements = open_elements.checked_sub(1).ok_or_else(unbalanced)?;
                        }
                        Next::StartTag | Next::End => {
                            scanner.skip_tag()?;
                            *open_elements +=
                                usize::from(!scanner.text[..scanner.at].ends_with("/>"));
                        }
                    }
                    *flat += &scanner.text[start..scanner.at];
                    has_nodes = true;
                }
                _ => {
                    scanner.skip_to(*b"<&", 0);
                    let text = &scanner.text[start..scanner.at];
                    if text.contains(CDATA_END) {
                        return Err(misplaced_cdata_end(0));
                    }
                    push_text(text, flat);
                }
            }
        }
        Ok(has_nodes)
    }
}

/// Escapes text so that it reads the same whatever it comes to stand next to.
fn push_text(text: &str, flat: &mut String) {
    // An illegal character that lenient mode has read stays as it is: a reference would not.
    for piece in text.split_inclusive(|character| !is_char(character)) {
        let legal = piece.trim_end_matches(|character| !is_char(character));
        push_checked_text(flat, legal);
        *flat += &piece[legal.len()..];
    }
}
