//! Decides which structs there are, and what their fields hold.
//!
//! Where an element only ever has text, it is a plain value of a type chosen for that place.
//! All other elements of one name share one struct, which is how recursion comes about.

use std::collections::VecDeque;

use arborxml_dom::Name;
use foldhash::HashMap;

use super::model::{Model, NameId, Usage};
use super::scalar::Forms;
use crate::code::CodeOptions;
use crate::code::identifiers::words;

/// A longer `a>b>c` path is harder to read than a struct.
const MAX_WRAPPERS: usize = 3;

pub(super) struct Struct<'m> {
    pub name: &'m Name,
    pub is_root: bool,
    pub attributes: Vec<Field<'m>>,
    pub children: Vec<Field<'m>>,
    pub text: Text,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Text {
    None,
    Scalar(&'static str),
    /// Text and children stand in one list.
    Mixed,
}

pub(super) struct Field<'m> {
    /// The plain wrappers around the element, outermost first.
    pub wrappers: Vec<&'m Name>,
    pub name: &'m Name,
    pub value: Value,
    pub repeats: bool,
    pub may_be_absent: bool,
    pub nillable: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Value {
    Scalar(&'static str),
    /// An index into the designed structs.
    Struct(usize),
}

/// All the uses of one name that need a struct, taken together.
#[derive(Clone, Default)]
struct Element<'m> {
    count: u64,
    is_root: bool,
    is_mixed: bool,
    forms: Forms,
    attributes: Vec<&'m Usage>,
    children: Vec<&'m Usage>,
}

/// The structs, roots first, and each after one that uses it.
pub(super) fn design<'m>(model: &'m Model, options: &'m CodeOptions) -> Vec<Struct<'m>> {
    let mut designer = Designer {
        names: &model.names,
        options,
        elements: gather(model),
        indexes: HashMap::default(),
        queue: VecDeque::new(),
    };
    for usage in model.usages.iter().filter(|usage| usage.place.parent.is_none()) {
        designer.index_of(usage.place.name);
    }
    let mut structs = Vec::new();
    while let Some(name) = designer.queue.pop_front() {
        structs.push(designer.design(name));
    }
    structs
}

fn gather(model: &Model) -> Vec<Element<'_>> {
    let mut elements = vec![Element::default(); model.names.len()];
    for usage in &model.usages {
        let place = usage.place;
        if usage.is_complex || place.parent.is_none() {
            let element = &mut elements[place.name];
            element.count += usage.count;
            element.is_root |= place.parent.is_none();
            element.is_mixed |= usage.is_mixed;
            element.forms.include(usage.forms);
        }
        let Some(parent) = place.parent else { continue };
        let Element { attributes, children, .. } = &mut elements[parent];
        if place.is_attribute {
            attributes.push(usage);
        } else {
            // Fields are written in order, so one that a later sample brings goes where it stood.
            let follows = |name| children.iter().rposition(|child| child.place.name == name);
            children.insert(usage.after.and_then(follows).map_or(0, |at| at + 1), usage);
        }
    }
    elements
}

struct Designer<'m> {
    names: &'m [Name],
    options: &'m CodeOptions,
    elements: Vec<Element<'m>>,
    indexes: HashMap<NameId, usize>,
    queue: VecDeque<NameId>,
}

impl<'m> Designer<'m> {
    fn index_of(&mut self, name: NameId) -> usize {
        let next = self.indexes.len();
        *self.indexes.entry(name).or_insert_with(|| {
            self.queue.push_back(name);
            next
        })
    }

    fn design(&mut self, id: NameId) -> Struct<'m> {
        let (name, element) = (&self.names[id], self.elements[id].clone());
        let text = match element {
            Element { is_mixed: true, .. } => Text::Mixed,
            Element { forms, .. } if forms.has_text() => {
                Text::Scalar(forms.rust_type(&words(name.local()), self.options))
            }
            _ => Text::None,
        };
        let mut namesakes: HashMap<&str, usize> = HashMap::default();
        for child in &element.children {
            *namesakes.entry(self.names[child.place.name].local()).or_default() += 1;
        }
        let attributes = element.attributes.iter().map(|usage| self.field(id, usage, 0)).collect();
        let children = element.children.iter().map(|usage| {
            // A path cannot stand beside a field of the same name, nor name a variant.
            let is_alone = namesakes[self.names[usage.place.name].local()] == 1;
            self.field(id, usage, if is_alone && text != Text::Mixed { MAX_WRAPPERS } else { 0 })
        });
        Struct { name, is_root: element.is_root, attributes, children: children.collect(), text }
    }

    fn field(&mut self, owner: NameId, mut usage: &'m Usage, max_wrappers: usize) -> Field<'m> {
        let mut may_be_absent = usage.holders < self.elements[owner].count;
        let mut wrappers = Vec::new();
        while let Some(inner) = self.wrapped(owner, usage).filter(|_| wrappers.len() < max_wrappers)
        {
            wrappers.push(&self.names[usage.place.name]);
            may_be_absent |= inner.holders < self.elements[usage.place.name].count;
            usage = inner;
        }
        let name = &self.names[usage.place.name];
        let value = if usage.is_complex {
            Value::Struct(self.index_of(usage.place.name))
        } else {
            Value::Scalar(usage.forms.rust_type(&words(name.local()), self.options))
        };
        let Usage { repeats, nillable, .. } = *usage;
        Field { wrappers, name, value, repeats, may_be_absent, nillable }
    }

    /// What is inside, if the element does nothing but hold children of one other name.
    fn wrapped(&self, owner: NameId, usage: &Usage) -> Option<&'m Usage> {
        let (id, element) = (usage.place.name, &self.elements[usage.place.name]);
        let &[inner] = &element.children[..] else { return None };
        let in_owners_namespace =
            |id: NameId| self.names[id].namespace() == self.names[owner].namespace();
        let is_plain = usage.is_complex
            && !(usage.repeats || usage.nillable || element.forms.has_text())
            && element.attributes.is_empty()
            && ![owner, inner.place.name].contains(&id);
        (is_plain && in_owners_namespace(id) && in_owners_namespace(inner.place.name))
            .then_some(inner)
    }
}
