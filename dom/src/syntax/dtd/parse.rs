//! Scans a DOCTYPE and its internal subset.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::content_model::element_declaration;
use super::{Dtd, EntityValue, ExternalId, Notation};
use crate::base::ErrorKind;
use crate::base::error::quoted;
use crate::syntax::Attribute;
use crate::syntax::scan::{
    Context, Fault, Reference, Scan, Scanner, collapse_spaces, normalize_line_ends,
};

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
        if scanner.eat("[") {
            let mut subset = Subset {
                context: self,
                parameters: HashMap::default(),
                declared_attributes: HashSet::default(),
                ignoring: false,
                in_source: true,
            };
            subset.scan(scanner)?;
            scanner.skip_space();
        }
        scanner.expect(">")
    }
}

struct Subset<'c> {
    context: &'c mut Context,
    /// Parameter entities; `None` for an external one.
    parameters: HashMap<String, Option<Rc<str>>>,
    /// Element and attribute. The first declaration of each binds.
    declared_attributes: HashSet<(Rc<str>, String)>,
    /// A parameter entity was not read. It may override what follows, so that must be ignored.
    ignoring: bool,
    /// False inside a parameter entity.
    in_source: bool,
}

impl Subset<'_> {
    fn dtd(&mut self) -> &mut Dtd {
        Arc::make_mut(self.context.dtd.get_or_insert_default())
    }

    // intSubset ::= (markupdecl | PEReference | S)*
    fn scan(&mut self, scanner: &mut Scanner<'_>) -> Scan<()> {
        loop {
            scanner.skip_space();
            let at = scanner.at;
            if scanner.eat("]") {
                return Ok(());
            }
            if let Some(entity) = self.step(scanner)? {
                (self.in_source, self.context.reference_at) = (false, Some(at));
                let included = self.include(entity);
                (self.in_source, self.context.reference_at) = (true, None);
                included.map_err(|fault| fault.in_entity(at))?;
            }
        }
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
    // markupdecl ::= elementdecl | AttlistDecl | EntityDecl | NotationDecl | PI | Comment
    fn step(&mut self, scanner: &mut Scanner<'_>) -> Scan<Option<Rc<str>>> {
        if scanner.sees("%") {
            return self.parameter_reference(scanner);
        } else if scanner.sees("<!--") {
            return scanner.comment().map(|_| None);
        } else if scanner.sees("<?") {
            let (target, data) = scanner.instruction()?;
            self.dtd().instructions.push((target.into(), normalize_line_ends(data).into()));
            return Ok(None);
        } else if scanner.eat("<!ELEMENT") {
            element_declaration(scanner)?;
        } else if scanner.eat("<!ATTLIST") {
            self.attribute_list(scanner)?;
        } else if scanner.eat("<!ENTITY") {
            self.entity(scanner)?;
        } else if scanner.eat("<!NOTATION") {
            self.notation(scanner)?;
        } else {
            return Err(scanner.expected("an ELEMENT, ATTLIST, ENTITY or NOTATION declaration"));
        }
        scanner.skip_space();
        scanner.expect(">").map(|()| None)
    }

    // PEReference ::= '%' Name ';'
    fn parameter_reference(&mut self, scanner: &mut Scanner<'_>) -> Scan<Option<Rc<str>>> {
        let at = scanner.at;
        scanner.at += 1;
        let name = scanner.colonless_name()?;
        scanner.expect(";")?;
        self.dtd().has_parameter_references = true;
        let standalone = self.dtd().standalone;
        let about = |problem: &str| format!("the parameter entity {} {problem}", quoted(name));
        match self.parameters.get(name) {
            Some(Some(text)) => {
                self.context.charge(at, text.len() + 16)?;
                return Ok(Some(text.clone()));
            }
            None if standalone => {
                return Err(Fault::new(ErrorKind::Entity, at, about("is not declared")));
            }
            None => self.context.warn(at, about("is not declared in this file")),
            Some(None) => self.context.warn(at, about("is external and is not loaded")),
        }
        self.ignoring = !standalone;
        Ok(None)
    }

    // AttlistDecl ::= '<!ATTLIST' S QName AttDef* S? '>'
    // AttDef ::= S QName S AttType S DefaultDecl
    fn attribute_list(&mut self, scanner: &mut Scanner<'_>) -> Scan<()> {
        scanner.expect_space()?;
        let element: Rc<str> = scanner.qualified_name()?.into();
        while scanner.skip_space() && !scanner.sees(">") {
            // Each definition hashes the element's name, however long that is.
            self.context.charge(scanner.at, element.len())?;
            let name = scanner.qualified_name()?;
            scanner.expect_space()?;
            let flags = attribute_type(scanner)?;
            scanner.expect_space()?;
            let default = self.attribute_default(scanner, flags)?;
            let binds =
                !self.ignoring && self.declared_attributes.insert((element.clone(), name.into()));
            if !binds || (flags == 0 && default.is_none()) {
                continue;
            }
            let dtd = self.dtd();
            let rules = dtd.attribute_rules.entry(element.to_string()).or_default();
            rules.types.insert(name.into(), flags);
            if let Some(value) = default {
                rules.defaults.push((name.into(), dtd.default_values.len() as u32));
                dtd.default_values.push(value);
            }
        }
        Ok(())
    }

    // DefaultDecl ::= '#REQUIRED' | '#IMPLIED' | (('#FIXED' S)? AttValue)
    fn attribute_default(&mut self, scanner: &mut Scanner<'_>, flags: u8) -> Scan<Option<String>> {
        if scanner.eat("#REQUIRED") || scanner.eat("#IMPLIED") {
            return Ok(None);
        }
        if scanner.eat("#FIXED") {
            scanner.expect_space()?;
        }
        let range = scanner.literal()?;
        let mut literal = Scanner::new(&scanner.text[..range.end], range.start);
        self.context.attribute_value(&mut literal, 0)?;
        let value = self.context.entities().attribute_value(&scanner.text[range]);
        Ok(Some(if flags == 0 { value } else { collapse_spaces(value) }.into_owned()))
    }

    // GEDecl ::= '<!ENTITY' S Name S (EntityValue | ExternalID NDataDecl?) S? '>'
    // PEDecl ::= '<!ENTITY' S '%' S Name S (EntityValue | ExternalID) S? '>'
    fn entity(&mut self, scanner: &mut Scanner<'_>) -> Scan<()> {
        scanner.expect_space()?;
        let is_parameter = scanner.eat("%");
        if is_parameter {
            scanner.expect_space()?;
        }
        let name = scanner.colonless_name()?.to_owned();
        scanner.expect_space()?;
        let value = if matches!(scanner.peek(0), b'"' | b'\'') {
            EntityValue::Internal(self.entity_value(scanner)?)
        } else {
            external_id(scanner, false)?;
            if !is_parameter && scanner.skip_space() && scanner.eat("NDATA") {
                scanner.expect_space()?;
                scanner.colonless_name()?;
                EntityValue::Unparsed
            } else {
                EntityValue::External
            }
        };
        match value {
            _ if self.ignoring => {}
            _ if !is_parameter => drop(self.dtd().entities.entry(name).or_insert(value)),
            EntityValue::Internal(text) => {
                self.parameters.entry(name).or_insert(Some(text.into()));
            }
            _ => drop(self.parameters.entry(name).or_insert(None)),
        }
        Ok(())
    }

    /// The replacement text: character references are resolved now, entities when it is used.
    // EntityValue ::= '"' ([^%&"] | Reference)* '"' | "'" ([^%&'] | Reference)* "'"
    fn entity_value(&mut self, scanner: &mut Scanner<'_>) -> Scan<String> {
        let range = scanner.literal()?;
        let mut literal = Scanner::new(&scanner.text[..range.end], range.start);
        let mut value = String::new();
        loop {
            let from = literal.at;
            let stop = literal.skip_to(*b"%&", 0);
            let (at, plain) = (literal.at, &literal.text[from..literal.at]);
            value +=
                &if self.in_source { normalize_line_ends(plain) } else { Cow::Borrowed(plain) };
            let problem = match stop {
                0 => return Ok(value),
                b'%' => "`%` is not allowed in an entity value of the internal subset",
                _ => match literal.reference() {
                    Reference::Character(character) => {
                        value.push(character);
                        continue;
                    }
                    Reference::Entity(_) => {
                        value += &literal.text[at..literal.at];
                        continue;
                    }
                    Reference::IllegalCharacter => {
                        "this refers to a character that XML does not allow"
                    }
                    Reference::Bare => "`&` starts no reference here: write `&amp;`",
                },
            };
            return Err(Fault::new(ErrorKind::Entity, at, problem));
        }
    }

    // NotationDecl ::= '<!NOTATION' S Name S (ExternalID | PublicID) S? '>'
    fn notation(&mut self, scanner: &mut Scanner<'_>) -> Scan<()> {
        scanner.expect_space()?;
        let name = scanner.colonless_name()?.to_owned();
        scanner.expect_space()?;
        let id = external_id(scanner, true)?;
        self.dtd().notations.push(Notation { name, id });
        Ok(())
    }
}

/// Returns the [`Attribute`] flags of the type.
// AttType ::= 'CDATA' | TokenizedType | 'NOTATION' S '(' Names ')' | '(' Nmtokens ')'
fn attribute_type(scanner: &mut Scanner<'_>) -> Scan<u8> {
    let at = scanner.at;
    if scanner.sees("(") {
        return alternatives(scanner, Scanner::name_token);
    }
    match scanner.name()? {
        "CDATA" => Ok(0),
        "ID" => Ok(Attribute::TOKENIZED | Attribute::ID),
        "IDREF" | "IDREFS" | "ENTITY" | "ENTITIES" | "NMTOKEN" | "NMTOKENS" => {
            Ok(Attribute::TOKENIZED)
        }
        "NOTATION" => {
            scanner.expect_space()?;
            alternatives(scanner, Scanner::colonless_name)
        }
        other => Err(Fault::syntax(at, format!("{} is not an attribute type", quoted(other)))),
    }
}

// '(' S? item (S? '|' S? item)* S? ')'
fn alternatives<'a>(
    scanner: &mut Scanner<'a>,
    item: fn(&mut Scanner<'a>) -> Scan<&'a str>,
) -> Scan<u8> {
    scanner.expect("(")?;
    loop {
        scanner.skip_space();
        item(scanner)?;
        scanner.skip_space();
        if !scanner.eat("|") {
            return scanner.expect(")").map(|()| Attribute::TOKENIZED);
        }
    }
}

// ExternalID ::= 'SYSTEM' S SystemLiteral | 'PUBLIC' S PubidLiteral S SystemLiteral
// PublicID ::= 'PUBLIC' S PubidLiteral
fn external_id(scanner: &mut Scanner<'_>, public_suffices: bool) -> Scan<ExternalId> {
    let mut id = ExternalId::default();
    if scanner.eat("PUBLIC") {
        scanner.expect_space()?;
        let range = scanner.literal()?;
        let literal = &scanner.text[range.clone()];
        let allowed = |c: char| c.is_ascii_alphanumeric() || " \r\n-'()+,./:=?;!*#@$_%".contains(c);
        if let Some(wrong) = literal.find(|character| !allowed(character)) {
            let message = "this character is not allowed in a public identifier";
            return Err(Fault::syntax(range.start + wrong, message));
        }
        id.public = Some(literal.split_ascii_whitespace().collect::<Vec<_>>().join(" "));
        let mut probe = *scanner;
        probe.skip_space();
        if public_suffices && probe.sees(">") {
            return Ok(id);
        }
    } else if !scanner.eat("SYSTEM") {
        return Err(scanner.expected("`SYSTEM` or `PUBLIC`"));
    }
    scanner.expect_space()?;
    id.system = Some(normalize_line_ends(&scanner.text[scanner.literal()?]).into());
    Ok(id)
}
