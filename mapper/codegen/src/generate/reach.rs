//! Finds the types that the roots reach, and how each is used. A struct's fields depend on that.

use std::collections::BTreeSet;

use arborxml_dom::Result;
use foldhash::{HashMap, HashSet};

use crate::xsd::{ComplexType, Definition, ElementDeclaration, ExpandedName, Index, TypeRef};

/// What holds the value of an element.
#[derive(Clone)]
pub(super) enum Holder<'s> {
    /// It may be anything, so it is kept as it is.
    Element,
    Simple,
    /// The struct of this complex type.
    Struct(Definition<'s>),
    /// An enum of this complex type and those derived from it, chosen by `xsi:type`.
    Family(Definition<'s>),
}

/// What the elements of a complex type ask of its struct.
#[derive(Clone, Default)]
pub(super) struct Usage<'s> {
    pub element_names: BTreeSet<ExpandedName<'s>>,
    /// A root may have attributes that no schema declares, such as `xsi:schemaLocation`.
    pub is_root: bool,
    /// Some element has a default, so its text may be empty whatever its type.
    pub may_be_empty: bool,
    pub may_have_xsi_type: bool,
    /// A derived type that has more attributes may stand in its place.
    pub may_have_other_attributes: bool,
}

#[derive(Default)]
pub(super) struct Reach<'s> {
    /// By the element's declaration.
    holders: HashMap<Definition<'s>, Holder<'s>>,
    pub usages: HashMap<Definition<'s>, Usage<'s>>,
    /// The complex types of the roots, which keep their own structs and names.
    root_types: HashSet<Definition<'s>>,
    /// The declarations of the elements that stand inside others.
    pub nested: HashSet<Definition<'s>>,
    /// The namespaces of the attributes' names.
    pub attribute_namespaces: HashSet<&'s str>,
    /// The namespaces of the names of elements, and of types in `xsi:type`.
    pub element_namespaces: HashSet<&'s str>,
    /// Whether some value is a qualified name.
    pub has_name_values: bool,
    /// The complex types whose content has not been looked at yet.
    pending: Vec<Definition<'s>>,
}

impl<'s> Reach<'s> {
    pub fn new(index: &Index<'s>, roots: &[ElementDeclaration<'s>]) -> Result<Self> {
        let mut reach = Self::default();
        for root in roots {
            if let TypeRef::Complex(definition) = root.type_ref {
                reach.root_types.insert(definition);
            }
        }
        for root in roots {
            reach.visit(index, root, true)?;
        }
        while let Some(definition) = reach.pending.pop() {
            let complex = index.complex_type(definition)?;
            reach
                .attribute_namespaces
                .extend(complex.attributes.iter().map(|it| it.name.namespace));
            let attribute_types = complex.attributes.iter().map(|attribute| attribute.type_ref);
            for type_ref in attribute_types.chain(complex.text.as_ref().map(|text| text.declared)) {
                reach.has_name_values |= holds_names(index, type_ref, definition);
            }
            for element in complex.leaves().flat_map(|leaf| leaf.elements()) {
                reach.nested.insert(element.definition);
                reach.visit(index, element, false)?;
            }
        }
        Ok(reach)
    }

    pub fn holder_of(&self, element: &ElementDeclaration<'s>) -> &Holder<'s> {
        &self.holders[&element.definition]
    }

    /// The type whose struct serves `definition`: an extension by nothing needs none of its own.
    pub fn struct_for(
        &self,
        index: &Index<'s>,
        mut definition: Definition<'s>,
    ) -> Result<Definition<'s>> {
        while let Some(base) = index.complex_type(definition)?.same_as {
            if self.root_types.contains(&definition) || self.root_types.contains(&base) {
                break;
            }
            definition = base;
        }
        Ok(definition)
    }

    fn visit(
        &mut self,
        index: &Index<'s>,
        element: &ElementDeclaration<'s>,
        is_root: bool,
    ) -> Result<()> {
        if self.holders.contains_key(&element.definition) {
            return Ok(());
        }
        self.element_namespaces.insert(element.name.namespace);
        if let TypeRef::BuiltIn(_) | TypeRef::Simple(_) = element.type_ref {
            self.has_name_values |= holds_names(index, element.type_ref, element.definition);
        }
        let holder = match element.type_ref {
            _ if mixes_names(index, element.type_ref, element.definition) => Holder::Element,
            TypeRef::Any | TypeRef::BuiltIn("anySimpleType") => Holder::Element,
            // Only `xsi:type` can be meant to bring in such a type, and with it attributes.
            TypeRef::Simple(base)
                if concrete_derived(index, base).into_iter().any(|it| !is_used(index, it)) =>
            {
                Holder::Element
            }
            TypeRef::BuiltIn(_) | TypeRef::Simple(_) => Holder::Simple,
            TypeRef::Complex(declared) => self.visit_complex(index, element, declared, is_root)?,
        };
        self.holders.insert(element.definition, holder);
        Ok(())
    }

    fn visit_complex(
        &mut self,
        index: &Index<'s>,
        element: &ElementDeclaration<'s>,
        declared: Definition<'s>,
        is_root: bool,
    ) -> Result<Holder<'s>> {
        let is_abstract = declared.is_set("abstract");
        let is_closed = !is_abstract && (blocks_all(element.definition) || blocks_all(declared));
        let derived = if is_closed { Vec::new() } else { concrete_derived(index, declared) };
        if is_abstract && derived.is_empty() {
            return Ok(Holder::Element);
        }
        let is_family = is_abstract || needs_enum(index, declared, &derived)?;
        if !is_abstract {
            let usage = self.note(index, declared, element, is_root)?;
            usage.may_have_xsi_type |= !derived.is_empty();
            usage.may_have_other_attributes |=
                !is_family && adds_attributes(index, declared, &derived)?;
        }
        self.element_namespaces.extend(derived.iter().map(|it| it.file.namespace.as_str()));
        if !is_family {
            return Ok(Holder::Struct(self.struct_for(index, declared)?));
        }
        for definition in derived {
            self.note(index, definition, element, is_root)?;
        }
        Ok(Holder::Family(declared))
    }

    fn note(
        &mut self,
        index: &Index<'s>,
        definition: Definition<'s>,
        element: &ElementDeclaration<'s>,
        is_root: bool,
    ) -> Result<&mut Usage<'s>> {
        let definition = self.struct_for(index, definition)?;
        let usage = self.usages.entry(definition).or_insert_with(|| {
            self.pending.push(definition);
            Usage::default()
        });
        usage.element_names.insert(element.name.clone());
        usage.is_root |= is_root;
        usage.may_be_empty |= element.constraint.is_some();
        Ok(usage)
    }
}

/// The types that `xsi:type` may name in place of `base`.
pub(super) fn concrete_derived<'s>(index: &Index<'s>, base: Definition<'s>) -> Vec<Definition<'s>> {
    let mut derived = index.successors_of(base);
    derived
        .retain(|definition| definition.kind() == "complexType" && !definition.is_set("abstract"));
    derived
}

/// A type that cannot be read is reported later, when it is given its Rust type.
fn holds_names<'s>(index: &Index<'s>, type_ref: TypeRef<'s>, user: Definition<'s>) -> bool {
    index.simple_type(type_ref, user).is_ok_and(|simple| match simple.item {
        Some(item) => holds_names(index, item, user),
        None => simple.is_name(),
    })
}

/// Whether the text may or may not be a qualified name. Only an `Element` or an `Attribute` then
/// keeps its prefix declared.
pub(super) fn mixes_names<'s>(
    index: &Index<'s>,
    type_ref: TypeRef<'s>,
    user: Definition<'s>,
) -> bool {
    let text = match type_ref {
        TypeRef::Simple(_) => Some(type_ref),
        TypeRef::Complex(definition) => {
            let complex = index.complex_type(definition).ok();
            complex.and_then(|complex| complex.text.as_ref().map(|text| text.declared))
        }
        _ => None,
    };
    text.is_some_and(|text| index.simple_type(text, user).is_ok_and(|simple| simple.mixes_names))
}

/// Whether some element is declared with this type, or with one derived from it.
fn is_used<'s>(index: &Index<'s>, definition: Definition<'s>) -> bool {
    index.is_declared(definition)
        || index.successors_of(definition).into_iter().any(|derived| index.is_declared(derived))
}

fn blocks_all(definition: Definition<'_>) -> bool {
    let blocked = definition.blocked();
    blocked.contains("#all") || (blocked.contains("extension") && blocked.contains("restriction"))
}

/// Schemas often derive a type only to reuse its base, and then a plain struct reads better. It
/// will do if each derived type has elements of its own, and content that the base can hold.
fn needs_enum<'s>(
    index: &Index<'s>,
    base: Definition<'s>,
    derived: &[Definition<'s>],
) -> Result<bool> {
    let base_keeps_spelling = keeps_spelling(index, &*index.complex_type(base)?, base)?;
    let base = index.complex_type(base)?;
    let own_leaves = || base.leaves().map(|leaf| leaf.definition);
    for &definition in derived {
        let complex = index.complex_type(definition)?;
        let has_same_content = complex.leaves().map(|leaf| leaf.definition).eq(own_leaves())
            && complex.is_mixed == base.is_mixed
            && keeps_spelling(index, &complex, definition)? == base_keeps_spelling;
        if !has_same_content || !(index.is_declared(definition) || complex.same_as.is_some()) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether the text of a type is written as it was read, if it has simple content.
fn keeps_spelling<'s>(
    index: &Index<'s>,
    complex: &ComplexType<'s>,
    definition: Definition<'s>,
) -> Result<Option<bool>> {
    let Some(text) = &complex.text else { return Ok(None) };
    let declared = index.simple_type(text.declared, definition)?;
    Ok(Some(!text.restricted.as_ref().unwrap_or(&declared).may_be_respelled()))
}

fn adds_attributes<'s>(
    index: &Index<'s>,
    base: Definition<'s>,
    derived: &[Definition<'s>],
) -> Result<bool> {
    let base = index.complex_type(base)?;
    let known: HashSet<_> = base.attributes.iter().map(|attribute| &attribute.name).collect();
    for &definition in derived {
        let complex = index.complex_type(definition)?;
        if complex.has_any_attribute
            || complex.attributes.iter().any(|it| !known.contains(&it.name))
        {
            return Ok(true);
        }
    }
    Ok(false)
}
