//! Complex types, with all that they inherit.

use std::rc::Rc;

use arborxml_dom::Result;

use super::index::derivation_of;
use super::{Definition, ExpandedName, Index, Occurs, Particle, SimpleType, Term, TypeRef};
use super::{ValueConstraint, Wildcard};

#[derive(Clone, Default)]
pub(crate) struct ComplexType<'s> {
    pub attributes: Vec<AttributeUse<'s>>,
    pub has_any_attribute: bool,
    pub text: Option<Text<'s>>,
    pub is_mixed: bool,
    pub content: Option<Particle<'s>>,
    /// The base, if this type extends it by nothing.
    pub same_as: Option<Definition<'s>>,
}

/// Simple content.
#[derive(Clone)]
pub(crate) struct Text<'s> {
    /// The simple type that it started from.
    pub declared: TypeRef<'s>,
    /// That type with the facets that restrictions have added, if there were any.
    pub restricted: Option<SimpleType<'s>>,
}

#[derive(Clone)]
pub(crate) struct AttributeUse<'s> {
    /// Where the attribute is used. `declaration` differs if that is a reference.
    pub definition: Definition<'s>,
    pub declaration: Definition<'s>,
    pub name: ExpandedName<'s>,
    pub type_ref: TypeRef<'s>,
    pub is_required: bool,
    pub constraint: Option<ValueConstraint>,
}

impl<'s> ComplexType<'s> {
    /// The particles that match an element.
    pub fn leaves(&self) -> impl Iterator<Item = &Particle<'s>> {
        self.content.iter().flat_map(Particle::walk).filter(|particle| particle.is_leaf())
    }

    /// `xs:anyType`, as the base of `derivation`.
    fn any(derivation: Definition<'s>) -> Self {
        let term = Term::Wildcard(Wildcard::Except(Vec::new()));
        let content = Some(Particle { definition: derivation, occurs: Occurs::ANY_NUMBER, term });
        Self { has_any_attribute: true, is_mixed: true, content, ..Self::default() }
    }

    fn append(&mut self, own: Particle<'s>) {
        self.content = Some(match self.content.take() {
            None => own,
            // Growing the one sequence keeps a long line of extensions shallow.
            Some(Particle {
                definition,
                occurs: Occurs::ONCE,
                term: Term::Sequence(mut parts),
            }) => {
                parts.push(own);
                Particle { definition, occurs: Occurs::ONCE, term: Term::Sequence(parts) }
            }
            Some(inherited) => Particle {
                definition: own.definition,
                occurs: Occurs::ONCE,
                term: Term::Sequence(vec![inherited, own]),
            },
        });
    }
}

impl<'s> Index<'s> {
    pub fn complex_type(&self, definition: Definition<'s>) -> Result<Rc<ComplexType<'s>>> {
        if let Some(known) = self.complex_types.borrow().get(&definition) {
            return Ok(Rc::clone(known));
        }
        let complex = Rc::new(self.within(definition, || self.read_complex_type(definition))?);
        let size = complex.attributes.len() + complex.leaves().count();
        self.count_expansion(definition, size)?;
        self.complex_types.borrow_mut().insert(definition, Rc::clone(&complex));
        Ok(complex)
    }

    fn read_complex_type(&self, definition: Definition<'s>) -> Result<ComplexType<'s>> {
        let content = definition.child(&["simpleContent", "complexContent"]);
        let body = match content {
            Some(content) => derivation_of(definition).ok_or_else(|| {
                content.error(format!("{content} needs an extension or a restriction"))
            })?,
            None => definition,
        };
        let mut complex = match content {
            Some(content) => self.inherited(body, content.kind() == "simpleContent", definition)?,
            None => ComplexType::default(),
        };
        let says_mixed = content.filter(|content| content.get("mixed").is_some());
        let is_mixed = says_mixed.unwrap_or(definition).is_set("mixed") && complex.text.is_none();
        if is_mixed && !complex.is_mixed {
            (complex.is_mixed, complex.same_as) = (true, None);
        }
        if let Some(own) = self.content_of(body)? {
            if complex.text.is_some() && own.walk().any(Particle::is_leaf) {
                return Err(body.error(format!("{body} cannot add elements to simple content")));
            }
            complex.append(own);
        }
        self.add_attributes(body, &mut complex)?;
        Ok(complex)
    }

    /// What the type `owner` has from the base of its `xs:extension` or `xs:restriction`.
    fn inherited(
        &self,
        derivation: Definition<'s>,
        has_simple_content: bool,
        owner: Definition<'s>,
    ) -> Result<ComplexType<'s>> {
        let base_ref = self.type_named(derivation, &derivation.require("base")?)?;
        let base = match base_ref {
            TypeRef::Any => ComplexType::any(derivation),
            TypeRef::Complex(base) => ComplexType::clone(&*self.complex_type(base)?),
            declared => ComplexType {
                text: Some(Text { declared, restricted: None }),
                ..Default::default()
            },
        };
        if derivation.kind() == "extension" {
            let same_as = match base_ref {
                // An abstract base would give the struct the wrong name.
                TypeRef::Complex(base) if derivation.children().next().is_none() => {
                    Some(base).filter(|base| !base.is_set("abstract"))
                }
                _ => None,
            };
            return Ok(ComplexType { same_as, ..base });
        }
        // A restriction spells out its content and its attribute wildcard anew.
        let text = match has_simple_content {
            true => Some(self.restricted_text(base.text, derivation, owner)?),
            false => None,
        };
        Ok(ComplexType { attributes: base.attributes, text, ..ComplexType::default() })
    }

    fn restricted_text(
        &self,
        inherited: Option<Text<'s>>,
        restriction: Definition<'s>,
        owner: Definition<'s>,
    ) -> Result<Text<'s>> {
        let own = restriction.child(&["simpleType"]).map(TypeRef::of);
        let own = own.map(|declared| Text { declared, restricted: None });
        // A mixed type may be restricted to its text.
        let any_text = Text { declared: TypeRef::BuiltIn("string"), restricted: None };
        let text = own.or(inherited).unwrap_or(any_text);
        if restriction.child(&["enumeration", "pattern"]).is_none() {
            return Ok(text);
        }
        let base =
            text.restricted.map_or_else(|| self.simple_type(text.declared, restriction), Ok)?;
        Ok(Text { declared: text.declared, restricted: Some(base.restricted(restriction, owner)) })
    }

    /// Adds those of a type, a derivation or an attribute group.
    fn add_attributes(&self, parent: Definition<'s>, complex: &mut ComplexType<'s>) -> Result<()> {
        for child in parent.children() {
            match child.kind() {
                "anyAttribute" => complex.has_any_attribute = true,
                "attributeGroup" => {
                    let group = self.referent(child)?;
                    self.within(group, || self.add_attributes(group, complex))?;
                }
                "attribute" => {
                    let attribute = self.attribute(child)?;
                    let attributes = &mut complex.attributes;
                    let inherited = attributes.iter().position(|it| it.name == attribute.name);
                    match (child.get("use").as_deref(), inherited) {
                        // Only a restriction itself can take an attribute away.
                        (Some("prohibited"), Some(at)) if parent.kind() == "restriction" => {
                            attributes.remove(at);
                        }
                        (Some("prohibited"), _) => {}
                        (_, Some(at)) => attributes[at] = attribute,
                        (_, None) => attributes.push(attribute),
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn attribute(&self, definition: Definition<'s>) -> Result<AttributeUse<'s>> {
        self.count_expansion(definition, 1)?;
        let declaration = self.referent(definition)?;
        let type_ref = self.own_type(declaration, "type")?;
        Ok(AttributeUse {
            definition,
            declaration,
            name: declaration.declared_name("attributeFormDefault")?,
            type_ref: type_ref.unwrap_or(TypeRef::BuiltIn("anySimpleType")),
            is_required: definition.get("use").as_deref() == Some("required"),
            constraint: ValueConstraint::of(definition)
                .or_else(|| ValueConstraint::of(declaration)),
        })
    }
}
