//! Decides which items there are. Each is made when a member first refers to it.

use std::collections::VecDeque;

use arborxml_dom::Result;
use foldhash::HashMap;

use super::choices::Variant;
use super::layout::Child;
use super::names::{Wish, name_items};
use super::prefixes::Prefixes;
use super::reach::{Holder, Reach};
use crate::code::{CodeOptions, Item, Kind, Type, code_span, markdown};
use crate::xsd::{Definition, ElementDeclaration, Index, ValueConstraint};

pub(super) const ELEMENT: Type = Type::Path("arborxml::Element");

/// What an item stands for. There is one item for each.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Subject<'s> {
    AnyRoot,
    /// The struct of a complex type.
    Struct(Definition<'s>),
    /// The struct of a root whose type is simple.
    SimpleRoot(Definition<'s>),
    /// The enum of a complex type and those derived from it.
    Family(Definition<'s>),
    /// An enumeration or a list.
    Simple(Definition<'s>),
    Alias(Definition<'s>),
    /// An enum of elements, which all content models that have the same ones share.
    Choice(Vec<Variant<'s>>),
}

pub(super) struct Designer<'a, 's> {
    pub index: &'a Index<'s>,
    pub reach: &'a Reach<'s>,
    pub prefixes: &'a Prefixes<'s>,
    pub options: &'a CodeOptions,
    pub items: Vec<Item>,
    wishes: Vec<Wish>,
    indexes: HashMap<Subject<'s>, usize>,
    /// The structs that have no fields yet. They wait here because types may nest to any depth.
    unfinished: VecDeque<(usize, Definition<'s>)>,
}

/// The value of a child element.
pub(super) struct ChildValue {
    pub value: Type,
    /// Whether `value` is an `Option` whose `None` stands for `xsi:nil`.
    pub is_nillable: bool,
}

/// The items, `AnyRoot` first and each after one that uses it.
pub(super) fn design<'s>(
    index: &Index<'s>,
    reach: &Reach<'s>,
    prefixes: &Prefixes<'s>,
    options: &CodeOptions,
    roots: &[ElementDeclaration<'s>],
) -> Result<Vec<Item>> {
    let mut designer = Designer {
        index,
        reach,
        prefixes,
        options,
        items: Vec::new(),
        wishes: Vec::new(),
        indexes: HashMap::default(),
        unfinished: VecDeque::new(),
    };
    designer.any_root(roots)?;
    while let Some((position, definition)) = designer.unfinished.pop_front() {
        designer.fill_struct(position, definition)?;
    }
    name_items(&mut designer.items, &designer.wishes);
    Ok(designer.items)
}

impl<'s> Designer<'_, 's> {
    /// The item for `subject`. If it is new, it goes into the module of `namespace`, and `fill`
    /// gets its index to complete it.
    pub fn item(
        &mut self,
        subject: Subject<'s>,
        namespace: &str,
        wish: impl FnOnce() -> Wish,
        fill: impl FnOnce(&mut Self, usize) -> Result<()>,
    ) -> Result<Type> {
        let next = self.items.len();
        let position = *self.indexes.entry(subject).or_insert(next);
        if position == next {
            let module = self.prefixes.module(namespace).to_owned();
            self.items.push(Item { module, ..Item::default() });
            self.wishes.push(wish());
            fill(self, position)?;
        }
        Ok(Type::Item(position))
    }

    /// Like [`Self::item`], for one that has the name and the documentation of `definition`.
    pub fn item_of(
        &mut self,
        subject: Subject<'s>,
        definition: Definition<'s>,
        kind: Kind,
        fill: impl FnOnce(&mut Self, usize) -> Result<()>,
    ) -> Result<Type> {
        let wish = || Wish::of(definition);
        self.item(subject, &definition.file.namespace, wish, |this, position| {
            // An anonymous type is documented on what it stands in.
            let outer = definition.parent().filter(|_| !definition.is_global());
            this.items[position].docs = docs_of([definition].into_iter().chain(outer), None);
            this.items[position].kind = kind;
            fill(this, position)
        })
    }

    pub fn struct_of(&mut self, definition: Definition<'s>) -> Result<Type> {
        self.item_of(Subject::Struct(definition), definition, Kind::Struct, |this, position| {
            this.unfinished.push_back((position, definition));
            Ok(())
        })
    }

    pub fn child_value(&mut self, child: &Child<'_, 's>) -> Result<ChildValue> {
        let declarations = &child.declarations;
        let may_be_empty = declarations.iter().any(|element| element.constraint.is_some());
        let mut value = self.element_value(declarations[0], may_be_empty)?;
        let mut has_attributes = false;
        for element in declarations {
            // The specification forbids two types for one name, but not every validator checks.
            if self.element_value(element, may_be_empty)? != value {
                let is_simple = |it: &&ElementDeclaration<'s>| {
                    matches!(self.reach.holder_of(it), Holder::Simple)
                };
                value =
                    if declarations.iter().all(is_simple) { Type::Path("String") } else { ELEMENT };
            }
            has_attributes |= value == ELEMENT || self.may_have_attributes(element)?;
        }
        Ok(match declarations.iter().any(|element| element.is_nillable) {
            true if has_attributes => {
                ChildValue { value: value.inside("xsd::Nillable"), is_nillable: false }
            }
            true => ChildValue { value: value.inside("Option"), is_nillable: true },
            false => ChildValue { value, is_nillable: false },
        })
    }

    /// The type of an element that is not nil.
    pub fn element_value(
        &mut self,
        element: &ElementDeclaration<'s>,
        may_be_empty: bool,
    ) -> Result<Type> {
        match *self.reach.holder_of(element) {
            Holder::Element => Ok(ELEMENT),
            Holder::Simple => {
                self.text_value(element.type_ref, None, element.definition, may_be_empty)
            }
            Holder::Struct(definition) => {
                let complex = self.index.complex_type(definition)?;
                let needs_struct =
                    self.reach.usages[&definition].is_root || self.may_have_attributes(element)?;
                match complex.text.as_ref().filter(|_| !needs_struct) {
                    Some(text) => self.text_value(
                        text.declared,
                        text.restricted.as_ref(),
                        definition,
                        may_be_empty,
                    ),
                    None => self.struct_of(definition),
                }
            }
            Holder::Family(base) => self.family(base),
        }
    }

    pub fn may_have_attributes(&self, element: &ElementDeclaration<'s>) -> Result<bool> {
        Ok(match *self.reach.holder_of(element) {
            Holder::Simple => false,
            Holder::Element | Holder::Family(_) => true,
            Holder::Struct(definition) => {
                let complex = self.index.complex_type(definition)?;
                let may_have_xsi_type = self.reach.usages[&definition].may_have_xsi_type;
                complex.has_any_attribute || !complex.attributes.is_empty() || may_have_xsi_type
            }
        })
    }
}

/// The documentation of the first of `definitions` that has any, and a note on the constraint.
pub(super) fn docs_of<'s>(
    definitions: impl IntoIterator<Item = Definition<'s>>,
    constraint: Option<&ValueConstraint>,
) -> Vec<String> {
    let mut all = definitions.into_iter().map(|definition| markdown(&definition.documentation()));
    let mut docs = all.find(|docs| !docs.is_empty()).unwrap_or_default();
    docs.extend(constraint.map(|constraint| match constraint {
        ValueConstraint::Default(value) => format!("Default: {}.", code_span(value)),
        ValueConstraint::Fixed(value) => format!("Fixed: {}.", code_span(value)),
    }));
    docs
}

/// The documentation of a child, from where it is used or else from where it is declared.
pub(super) fn docs_of_child(child: &Child<'_, '_>) -> Vec<String> {
    let element = child.declarations[0];
    let usage = Some(child.particle.definition).filter(|_| child.particle.elements().len() == 1);
    docs_of(usage.into_iter().chain([element.definition]), element.constraint.as_ref())
}
