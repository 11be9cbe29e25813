//! A DTD in a file of its own, which the user has named.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

use super::Dtd;
use super::subset::Subset;
use crate::base::declarations::Declarations;
use crate::base::error::quoted;
use crate::base::{ParseOptions, Position, Result, Warning};
use crate::syntax::decode::Detected;
use crate::syntax::scan::{self, Context, Fault, Scan, Scanner};

/// The entities and attribute defaults of a DTD file, for [`ParseOptions::dtd`].
///
/// Parameter entities and conditional sections work. What the file itself names is never opened.
///
/// ```
/// # use arborxml_dom::{Document, ExternalDtd, ParseOptions};
/// let dtd = ExternalDtd::parse(b"<!ENTITY uuml '&#252;'>", &ParseOptions::new())?;
/// let options = ParseOptions::new().dtd(&dtd);
/// let doc = Document::parse_with("<!DOCTYPE d SYSTEM 'd.dtd'><d>J&uuml;rg</d>", &options)?;
/// assert_eq!(doc.root_element().text(), "Jürg");
/// # Ok::<(), arborxml_dom::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ExternalDtd {
    declarations: Arc<Declarations>,
    warnings: Vec<Warning>,
}

impl ExternalDtd {
    /// Reads the bytes of a DTD, in the encoding that they declare, else UTF-8. The mode, the
    /// encoding and the expansion limit of `options` apply.
    pub fn parse(bytes: &[u8], options: &ParseOptions) -> Result<Self> {
        let text = Detected::sniff(bytes, options)?.decode_all(bytes)?;
        let locate = |fault: Fault| fault.locate(Position::START, &text);
        // A default may use an entity from a file that this one names.
        let dtd = Dtd { has_parameter_references: true, ..Dtd::default() };
        let mut context = Context::new(options, Some(Arc::new(dtd)), text.len() as u64);
        context.check_characters(&text, 0..text.len(), 0).map_err(locate)?;
        Subset::new(&mut context, true).external(&mut Scanner::new(&text, 0)).map_err(locate)?;
        let warnings = context.warnings(0, Position::START, &text);
        let declarations = context.dtd.map(|dtd| dtd.declared.clone()).unwrap_or_default();
        Ok(Self { declarations, warnings })
    }

    /// What was forgiven or left unread, such as the other files that it names.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

impl ParseOptions {
    /// Reads every document as if its DOCTYPE named this DTD, even one that has no DOCTYPE. A
    /// document's own declarations come first, and then those of each DTD in the order given.
    /// See [`ExternalDtd`] for an example.
    #[must_use]
    pub fn dtd(self, dtd: &ExternalDtd) -> Self {
        let mut all = dtd.declarations.clone();
        if let Some(earlier) = self.named_dtd() {
            all = earlier.clone();
            Arc::make_mut(&mut all).add_later(&dtd.declarations, |_, _| false);
        }
        self.with_named_dtd(all)
    }
}

impl Subset<'_> {
    // extSubset ::= TextDecl? (markupdecl | conditionalSect | PEReference | S)*
    fn external(&mut self, scanner: &mut Scanner<'_>) -> Scan<()> {
        scanner.text_declaration()?;
        loop {
            scanner.skip_space();
            if !scanner.is_done() {
                self.item(scanner)?;
            } else if self.open_sections > 0 {
                return Err(scanner.expected("`]]>`"));
            } else {
                return Ok(());
            }
        }
    }

    /// Scans what only an external DTD may hold, and tells whether that stood at the cursor.
    pub(super) fn external_step(&mut self, scanner: &mut Scanner<'_>) -> Scan<bool> {
        let start = scanner.at;
        if scanner.eat("<![") {
            return self.conditional_section(scanner, start).map(|()| true);
        } else if self.open_sections > 0 && scanner.eat("]]>") {
            self.open_sections -= 1;
            return Ok(true);
        } else if !scanner.sees("<!") || scanner.sees("<!--") {
            return Ok(false);
        }
        let mut end = *scanner;
        end.skip_tag()?;
        let written = Scanner::new(&scanner.text[..end.at], start);
        // Nothing is kept of an element's declaration, so it is not worth expanding.
        if !(scanner.sees("<!ELEMENT") && written.rest().contains('%')) {
            match self.with_parameters_replaced(written)? {
                Some(Cow::Borrowed(_)) => return Ok(false),
                Some(Cow::Owned(flat)) => self.within_parameter(start, |subset| {
                    subset.declaration(&mut Scanner::new(&flat, 0))
                })?,
                None => {}
            }
        }
        *scanner = end;
        Ok(true)
    }

    // conditionalSect ::= '<![' S? ('INCLUDE' | 'IGNORE') S? '[' extSubsetDecl ']]>'
    fn conditional_section(&mut self, scanner: &mut Scanner<'_>, start: usize) -> Scan<()> {
        let keyword_start = scanner.at;
        scanner.skip_to(*b"[", 0);
        let written = Scanner::new(&scanner.text[..scanner.at], keyword_start);
        scanner.expect("[")?;
        match self.with_parameters_replaced(written)?.as_deref().map(str::trim_ascii) {
            Some("INCLUDE") => self.open_sections += 1,
            Some("IGNORE") | None => skip_ignored_section(scanner, start)?,
            Some(_) => return Err(Fault::syntax(keyword_start, "expected `INCLUDE` or `IGNORE`")),
        }
        Ok(())
    }

    /// The rest of `scanner`, with the parameter entities outside quotations replaced. `None` if
    /// one of them is unknown. Their texts were expanded when they were declared.
    fn with_parameters_replaced<'t>(
        &mut self,
        mut scanner: Scanner<'t>,
    ) -> Scan<Option<Cow<'t, str>>> {
        let (mut flat, mut done) = (String::new(), scanner.at);
        loop {
            match scanner.skip_to(*b"%\"'", 0) {
                0 if flat.is_empty() => return Ok(Some(scanner.text[done..].into())),
                0 => return Ok(Some((flat + &scanner.text[done..]).into())),
                // The sign of a parameter entity's declaration.
                b'%' if scanner.peek(1) <= b' ' => scanner.at += 1,
                b'%' => {
                    flat += &scanner.text[done..scanner.at];
                    let Some(text) = self.parameter_in_declaration(&mut scanner)? else {
                        return Ok(None);
                    };
                    flat.extend([" ", &text, " "]);
                    done = scanner.at;
                }
                _ => _ = scanner.literal()?,
            }
        }
    }

    /// The text of the parameter entity at the cursor. `None`, and a warning, if it is unknown.
    pub(super) fn parameter_in_declaration(
        &mut self,
        scanner: &mut Scanner<'_>,
    ) -> Scan<Option<Rc<str>>> {
        let at = scanner.at;
        let name = scanner.parameter_reference()?;
        let text = self.parameter_text(name, at)?;
        if text.is_none() {
            let name = quoted(name);
            let message =
                format!("the parameter entity {name} is unknown; what uses it is skipped");
            self.context.warn(at, message);
        }
        Ok(text)
    }
}

/// Moves past the `]]>` that balances the section which opened at `start`.
fn skip_ignored_section(scanner: &mut Scanner<'_>, start: usize) -> Scan<()> {
    let mut open = 1;
    while open > 0 {
        if scanner.skip_to(*b"<]", 0) == 0 {
            return Err(scan::never_closed(start, "section"));
        } else if scanner.eat("<![") {
            open += 1;
        } else if scanner.eat("]]>") {
            open -= 1;
        } else {
            scanner.at += 1;
        }
    }
    Ok(())
}
