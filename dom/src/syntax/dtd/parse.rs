//! Scans the declarations of a DTD. None takes effect before its end has been scanned.

use std::borrow::Cow;
use std::rc::Rc;

use super::content_model::element_declaration;
use super::subset::Subset;
use super::{ExternalId, Notation};
use crate::base::ErrorKind;
use crate::base::declarations::EntityValue;
use crate::base::error::quoted;
use crate::syntax::Attribute;
use crate::syntax::scan::{Fault, Reference, Scan, Scanner, collapse_spaces, normalize_line_ends};

impl Subset<'_> {
    // markupdecl ::= elementdecl | AttlistDecl | EntityDecl | NotationDecl
    pub(super) fn declaration(&mut self, scanner: &mut Scanner<'_>) -> Scan<()> {
        if scanner.eat("<!ELEMENT") {
            element_declaration(scanner)?;
            end_of_declaration(scanner)
        } else if scanner.eat("<!ATTLIST") {
            self.attribute_list(scanner)
        } else if scanner.eat("<!ENTITY") {
            self.entity(scanner)
        } else if scanner.eat("<!NOTATION") {
            self.notation(scanner)
        } else {
            Err(scanner.expected("an ELEMENT, ATTLIST, ENTITY or NOTATION declaration"))
        }
    }

    // AttlistDecl ::= '<!ATTLIST' S QName AttDef* S? '>'
    // AttDef ::= S QName S AttType S DefaultDecl
    fn attribute_list(&mut self, scanner: &mut Scanner<'_>) -> Scan<()> {
        scanner.expect_space()?;
        let element: Rc<str> = scanner.qualified_name()?.into();
        let mut definitions = Vec::new();
        while scanner.skip_space() && !scanner.sees(">") {
            // Each definition hashes the element's name, however long that is.
            self.context.charge(scanner.at, element.len())?;
            let name = scanner.qualified_name()?;
            scanner.expect_space()?;
            let flags = attribute_type(scanner)?;
            scanner.expect_space()?;
            definitions.push((name, flags, self.attribute_default(scanner, flags)?));
        }
        end_of_declaration(scanner)?;
        for (name, flags, default) in definitions {
            let binds =
                !self.ignoring && self.declared_attributes.insert((element.clone(), name.into()));
            if binds && (flags != 0 || default.is_some()) {
                self.declared().add_attribute(&element, name, flags, default);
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
            self.entity_value(scanner)?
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
        end_of_declaration(scanner)?;
        match value {
            _ if self.ignoring => {}
            _ if !is_parameter => drop(self.declared().entities.entry(name).or_insert(value)),
            EntityValue::Internal(text) => {
                self.parameters.entry(name).or_insert(Some(text.into()));
            }
            _ => drop(self.parameters.entry(name).or_insert(None)),
        }
        Ok(())
    }

    /// The replacement text: character references are resolved now, entities when it is used.
    // EntityValue ::= '"' ([^%&"] | Reference)* '"' | "'" ([^%&'] | Reference)* "'"
    fn entity_value(&mut self, scanner: &mut Scanner<'_>) -> Scan<EntityValue> {
        let range = scanner.literal()?;
        let mut literal = Scanner::new(&scanner.text[..range.end], range.start);
        let mut value = String::new();
        loop {
            let from = literal.at;
            let stop = literal.skip_to(*b"%&", 0);
            let (at, plain) = (literal.at, &literal.text[from..literal.at]);
            value +=
                &if self.in_source { normalize_line_ends(plain) } else { Cow::Borrowed(plain) };
            match stop {
                0 => return Ok(EntityValue::Internal(value)),
                b'%' if self.is_external => match self.parameter_in_declaration(&mut literal)? {
                    Some(text) => value += &text,
                    None => return Ok(EntityValue::External),
                },
                b'%' => {
                    let message = "`%` is not allowed in an entity value of the internal subset";
                    return Err(Fault::new(ErrorKind::Entity, at, message));
                }
                _ => match literal.reference() {
                    Reference::Character(character) => value.push(character),
                    Reference::Entity(_) => value += &literal.text[at..literal.at],
                    unusual => {
                        let written = &literal.text[at..literal.at];
                        self.context.unusual_reference(unusual, written, at)?;
                        value += written;
                    }
                },
            }
        }
    }

    // NotationDecl ::= '<!NOTATION' S Name S (ExternalID | PublicID) S? '>'
    fn notation(&mut self, scanner: &mut Scanner<'_>) -> Scan<()> {
        scanner.expect_space()?;
        let name = scanner.colonless_name()?.to_owned();
        scanner.expect_space()?;
        let id = external_id(scanner, true)?;
        end_of_declaration(scanner)?;
        self.dtd().notations.push(Notation { name, id });
        Ok(())
    }
}

fn end_of_declaration(scanner: &mut Scanner<'_>) -> Scan<()> {
    scanner.skip_space();
    scanner.expect(">")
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
pub(super) fn external_id(scanner: &mut Scanner<'_>, public_suffices: bool) -> Scan<ExternalId> {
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
