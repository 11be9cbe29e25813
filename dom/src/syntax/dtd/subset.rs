//! Scans a DOCTYPE and the run of declarations in it, and gets past those that are broken.

use std::rc::Rc;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::parse::external_id;
use super::{Dtd, ExternalId};
use crate::base::ErrorKind;
use crate::base::chars::is_name_start;
use crate::base::declarations::Declarations;
use crate::base::error::quoted;
use crate::syntax::scan::{Context, Fault, LENIENT_HINT, Scan, Scanner, normalize_line_ends};

impl Context {
    /// Scans the DOCTYPE at the cursor and makes it the DTD in force.
    // doctypedecl ::= '<!DOCTYPE' S QName (S ExternalID)? S? ('[' intSubset ']' S?)? '>'
    pub fn doctype(&mut self, scanner: &mut Scanner<'_>, standalone: bool) -> Scan<()> {
        scanner.expect("<!DOCTYPE")?;
        scanner.expect_space()?;
        let name = scanner.qualified_name()?.to_owned();
        let has_id = scanner.skip_space() && matches!(scanner.peek(0), b'S' | b'P');
        let id = if has_id { external_id(scanner, false)? } else { ExternalId::default() };
        self.dtd = Some(Arc::new(Dtd { name, id, standalone, ..Dtd::default() }));
        scanner.skip_space();
        let mut subset = Subset::new(self, false);
        if scanner.eat("[") {
            subset.internal(scanner)?;
            scanner.skip_space();
        }
        subset.add_named_dtd();
        scanner.expect(">")
    }

    /// Puts the DTD that the user named in force for a document that has none, and tells whether
    /// it did.
    pub fn assume_named_dtd(&mut self) -> bool {
        let Some(named) = self.options.named_dtd().filter(|_| self.dtd.is_none()) else {
            return false;
        };
        self.dtd = Some(Arc::new(Dtd { declared: named.clone(), ..Dtd::default() }));
        true
    }
}

pub(super) struct Subset<'c> {
    pub context: &'c mut Context,
    /// Parameter entities; `None` for an external one.
    pub parameters: HashMap<String, Option<Rc<str>>>,
    /// Element and attribute. The first declaration of each binds.
    pub declared_attributes: HashSet<(Rc<str>, String)>,
    /// A parameter entity was not read. It may override what follows, so that must be ignored.
    pub ignoring: bool,
    /// False inside a parameter entity.
    pub in_source: bool,
    /// This is a DTD file, which has a wider grammar than the internal subset.
    pub is_external: bool,
    /// How many `INCLUDE` sections are open.
    pub open_sections: usize,
}

impl<'c> Subset<'c> {
    pub fn new(context: &'c mut Context, is_external: bool) -> Self {
        Self {
            context,
            parameters: HashMap::default(),
            declared_attributes: HashSet::default(),
            ignoring: false,
            in_source: true,
            is_external,
            open_sections: 0,
        }
    }

    pub fn dtd(&mut self) -> &mut Dtd {
        Arc::make_mut(self.context.dtd.get_or_insert_default())
    }

    pub fn declared(&mut self) -> &mut Declarations {
        Arc::make_mut(&mut self.dtd().declared)
    }

    fn add_named_dtd(&mut self) {
        let Some(named) = self.context.options.named_dtd().cloned() else { return };
        let own = std::mem::take(&mut self.declared_attributes);
        if own.is_empty() && self.declared().entities.is_empty() {
            self.dtd().declared = named;
        } else {
            let is_own = |element: &str, name: &str| own.contains(&(element.into(), name.into()));
            self.declared().add_later(&named, is_own);
        }
    }

    // intSubset ::= (markupdecl | PEReference | S)*
    fn internal(&mut self, scanner: &mut Scanner<'_>) -> Scan<()> {
        loop {
            scanner.skip_space();
            if scanner.eat("]") {
                return Ok(());
            }
            self.item(scanner)?;
        }
    }

    /// One declaration of the source, or one reference and the declarations that it brings.
    pub fn item(&mut self, scanner: &mut Scanner<'_>) -> Scan<()> {
        let start = scanner.at;
        let fault = match self.step(scanner) {
            Ok(None) => return Ok(()),
            Ok(Some(entity)) => {
                let in_source = std::mem::replace(&mut self.in_source, false);
                let included = self.within_parameter(start, |subset| subset.include(entity));
                self.in_source = in_source;
                return included.or_else(|fault| self.forgive(fault));
            }
            Err(fault) => fault.within("in the DTD"),
        };
        if fault.has_run_out() {
            return Err(fault);
        }
        let mut end = Scanner::new(scanner.text, start);
        let is_skipped = skip_broken(&mut end) || (self.is_external && end.is_done());
        // The cursor must show how far this looked, so that a stream knows to read on.
        scanner.at = if is_skipped { end.at } else { end.at.max(scanner.at) };
        if is_skipped { self.forgive(fault) } else { Err(fault) }
    }

    fn forgive(&mut self, fault: Fault) -> Scan<()> {
        if fault.kind() == ErrorKind::Limit {
            return Err(fault);
        } else if !self.context.options.is_lenient() {
            return Err(fault.hint(LENIENT_HINT));
        }
        self.context.warn(fault.at(), format!("{}; the declaration is skipped", fault.message()));
        Ok(())
    }

    /// Runs `scan` on text that is not the source's, and reports what it finds at `at`.
    pub fn within_parameter(
        &mut self,
        at: usize,
        scan: impl FnOnce(&mut Self) -> Scan<()>,
    ) -> Scan<()> {
        let outer = self.context.reference_at;
        self.context.reference_at = outer.or(Some(at));
        let scanned = scan(self);
        self.context.reference_at = outer;
        scanned.map_err(|fault| fault.in_entity(at))
    }

    /// Scans the declarations in a parameter entity, and in those that it refers to.
    fn include(&mut self, entity: Rc<str>) -> Scan<()> {
        // Each entity has its own allocation, so the address tells it from others.
        let mut active = HashSet::from_iter([Rc::as_ptr(&entity)]);
        let mut frames = vec![(entity, 0)];
        while let Some((text, at)) = frames.pop() {
            let mut scanner = Scanner::new(&text, at);
            scanner.skip_space();
            if scanner.is_done() {
                active.remove(&Rc::as_ptr(&text));
                continue;
            }
            let inner = self.step(&mut scanner)?;
            frames.push((text.clone(), scanner.at));
            if let Some(inner) = inner {
                if !active.insert(Rc::as_ptr(&inner)) {
                    let message = "a parameter entity refers to itself";
                    return Err(Fault::new(ErrorKind::Entity, 0, message));
                }
                frames.push((inner, 0));
            }
        }
        Ok(())
    }

    /// One declaration, or one reference, whose text is returned if there is some to include.
    fn step(&mut self, scanner: &mut Scanner<'_>) -> Scan<Option<Rc<str>>> {
        if scanner.sees("%") {
            return self.parameter_between_declarations(scanner);
        } else if scanner.sees("<!--") {
            self.context.comment(scanner, false)?;
        } else if scanner.sees("<?") {
            let (target, data) = scanner.instruction()?;
            self.dtd().instructions.push((target.into(), normalize_line_ends(data).into()));
        } else if !(self.is_external && self.external_step(scanner)?) {
            self.declaration(scanner)?;
        }
        Ok(None)
    }

    fn parameter_between_declarations(
        &mut self,
        scanner: &mut Scanner<'_>,
    ) -> Scan<Option<Rc<str>>> {
        let at = scanner.at;
        let name = scanner.parameter_reference()?;
        self.dtd().has_parameter_references = true;
        if let Some(text) = self.parameter_text(name, at)? {
            return Ok(Some(text));
        }
        let standalone = self.dtd().standalone;
        let about = |problem: &str| format!("the parameter entity {} {problem}", quoted(name));
        if self.parameters.contains_key(name) {
            let problem = "is external and is not loaded; `ParseOptions::dtd` can supply its file";
            self.context.warn(at, about(problem));
        } else if standalone {
            return Err(Fault::new(ErrorKind::Entity, at, about("is not declared")));
        } else {
            self.context.warn(at, about("is not declared in this file"));
        }
        // A file that the user named is read to its end: it is there for what it declares.
        self.ignoring = !standalone && !self.is_external;
        Ok(None)
    }

    /// The text of an internal parameter entity, which counts against the expansion limit.
    pub fn parameter_text(&mut self, name: &str, at: usize) -> Scan<Option<Rc<str>>> {
        let Some(Some(text)) = self.parameters.get(name) else { return Ok(None) };
        self.context.charge(at, text.len() + 16)?;
        Ok(Some(text.clone()))
    }
}

impl<'a> Scanner<'a> {
    // PEReference ::= '%' Name ';'
    pub(super) fn parameter_reference(&mut self) -> Scan<&'a str> {
        self.at += "%".len();
        let name = self.colonless_name()?;
        self.expect(";").map(|()| name)
    }
}

/// Moves past a broken declaration: to its `>`, or else to where the next one starts or the subset
/// ends. Tells whether there is such a place.
fn skip_broken(scanner: &mut Scanner<'_>) -> bool {
    if scanner.eat("<") && scanner.rest().starts_with(is_name_start) {
        // An element: it is the DOCTYPE that lacks its end, and the content must not be skipped.
        return false;
    }
    loop {
        match scanner.skip_to(*b"<>]\"'", 0) {
            0 => return false,
            b'<' => return true,
            b'>' => return scanner.eat(">"),
            b']' => {
                let mut after = Scanner::new(scanner.text, scanner.at + 1);
                after.skip_space();
                if after.sees(">") {
                    return true;
                }
                scanner.at = after.at;
            }
            _ if scanner.literal().is_err() => return false,
            _ => {}
        }
    }
}
