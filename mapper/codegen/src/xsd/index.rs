//! The global definitions by name, and what derives from or substitutes for each.

use std::cell::{Cell, RefCell};
use std::collections::hash_map::Entry;
use std::rc::Rc;

use arborxml_dom::{ErrorKind, Result};
use foldhash::{HashMap, HashSet};

use super::files::describe;
use super::simple::built_in;
use super::{ComplexType, Definition, ExpandedName, SchemaFile, SimpleType, XSD};

/// Groups within groups and types derived from types, taken together. It bounds the recursion.
const MAX_NESTING: usize = 100;
/// Groups that each use the next one twice would otherwise take exponential time.
const MAX_PARTS_OF_ONE: usize = 100_000;
const MAX_PARTS_OF_ALL: usize = 5_000_000;

/// The type of an element or an attribute, or the base of another type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum TypeRef<'s> {
    /// `xs:anyType`.
    Any,
    /// A simple type of the specification, by its name.
    BuiltIn(&'static str),
    Simple(Definition<'s>),
    Complex(Definition<'s>),
}

#[derive(Default)]
pub(crate) struct Index<'s> {
    pub files: &'s [SchemaFile],
    /// By the symbol space, which is the kind of definition or `type`, and the name.
    globals: HashMap<(&'s str, ExpandedName<'s>), Definition<'s>>,
    /// What each definition in a `redefine` takes the place of.
    replaced: HashMap<Definition<'s>, Definition<'s>>,
    /// The global elements, in the order of the files.
    pub elements: Vec<Definition<'s>>,
    /// The direct members of each substitution group, and the types derived from each type.
    successors: HashMap<Definition<'s>, Vec<Definition<'s>>>,
    /// The named types that some element is declared with.
    declared_types: HashSet<Definition<'s>>,
    pub(super) complex_types: RefCell<HashMap<Definition<'s>, Rc<ComplexType<'s>>>>,
    pub(super) simple_types: RefCell<HashMap<Definition<'s>, SimpleType<'s>>>,
    /// The definitions that are being read, outermost first.
    reading: RefCell<Vec<Definition<'s>>>,
    expanded: Cell<usize>,
    /// What `expanded` was when the outermost definition was begun.
    expanded_before: Cell<usize>,
}

impl<'s> Index<'s> {
    pub fn new(files: &'s [SchemaFile]) -> Result<Self> {
        let mut index = Self { files, ..Self::default() };
        let top_level = || files.iter().flat_map(|file| Definition::schema_of(file).children());
        let mut definitions = Vec::new();
        for definition in top_level() {
            let is_reference = matches!(definition.kind(), "include" | "import" | "redefine");
            if !is_reference && index.add(definition)? {
                definitions.push(definition);
            }
        }
        // A file is loaded after the one that redefines it, and its own changes come first.
        let redefines: Vec<_> = top_level().filter(|child| child.kind() == "redefine").collect();
        for definition in redefines.into_iter().rev().flat_map(Definition::children) {
            index.redefine(definition)?;
            definitions.push(definition);
        }
        definitions.into_iter().for_each(|definition| index.link(definition));
        Ok(index)
    }

    /// Says whether the definition is the first of its name.
    fn add(&mut self, definition: Definition<'s>) -> Result<bool> {
        let first = match self.globals.entry(key_of(definition)?) {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => {
                entry.insert(definition);
                return Ok(true);
            }
        };
        // Families often bring their own copies of a schema that they import. As with validators,
        // the first counts.
        let is_imported_again =
            !std::ptr::eq(first.file, definition.file) && !definition.file.is_named;
        if is_imported_again {
            return Ok(false);
        }
        let line = first.node.position().map_or(0, |position| position.line());
        let place = format!("{}:{line}", first.file.path.display());
        Err(definition.error(format!("{definition} is already defined at {place}")))
    }

    fn redefine(&mut self, definition: Definition<'s>) -> Result<()> {
        let original = self.globals.insert(key_of(definition)?, definition);
        let missing = || definition.error(format!("{definition} redefines nothing"));
        self.replaced.insert(definition, original.ok_or_else(missing)?);
        Ok(())
    }

    /// Notes what a global definition builds on. A reference that leads nowhere is passed over
    /// here, and reported if a root reaches it.
    fn link(&mut self, definition: Definition<'s>) {
        for element in definition.walk().filter(|inner| inner.kind() == "element") {
            if let Ok(Some(TypeRef::Complex(declared))) = self.type_in(element, "type") {
                self.declared_types.insert(declared);
            }
        }
        let predecessor = match definition.kind() {
            "element" => {
                self.elements.push(definition);
                self.head_of(definition).ok().flatten()
            }
            "complexType" | "simpleType" if self.is_current(definition) => {
                // The base of a redefinition is its original, whose base is the one that counts.
                let originals = std::iter::successors(Some(definition), |next| {
                    self.replaced.get(next).copied()
                });
                let derivation = originals.last().and_then(derivation_of);
                match derivation.map(|derivation| self.type_in(derivation, "base")) {
                    Some(Ok(Some(TypeRef::Complex(base) | TypeRef::Simple(base)))) => Some(base),
                    _ => None,
                }
            }
            _ => None,
        };
        if let Some(predecessor) = predecessor {
            self.successors.entry(predecessor).or_default().push(definition);
        }
    }

    fn is_current(&self, definition: Definition<'s>) -> bool {
        key_of(definition).is_ok_and(|key| self.globals.get(&key) == Some(&definition))
    }

    /// The head of the element's substitution group.
    pub(super) fn head_of(&self, element: Definition<'s>) -> Result<Option<Definition<'s>>> {
        let head = element.get("substitutionGroup");
        head.map(|head| self.find("element", element, &head)).transpose()
    }

    /// All that derives from a type, or substitutes for an element, at any remove.
    pub fn successors_of(&self, origin: Definition<'s>) -> Vec<Definition<'s>> {
        let (mut found, mut pending) = (Vec::new(), vec![origin]);
        while let Some(next) = pending.pop() {
            found.extend((next != origin).then_some(next));
            // Each has one predecessor, so a circle can only lead back to where it began.
            let direct = self.successors.get(&next).into_iter().flatten();
            pending.extend(direct.rev().filter(|&&successor| successor != origin));
        }
        found
    }

    /// Whether an element names this type, so that it has a use without `xsi:type`.
    pub fn is_declared(&self, named_type: Definition<'s>) -> bool {
        self.declared_types.contains(&named_type)
    }

    /// The global definition that the `ref` of `user` names, or else `user` itself.
    pub(super) fn referent(&self, user: Definition<'s>) -> Result<Definition<'s>> {
        match user.get("ref") {
            Some(reference) => Ok(self.original(user, self.find(user.kind(), user, &reference)?)),
            None if matches!(user.kind(), "element" | "attribute") => Ok(user),
            None => Err(user.error(format!("{user} needs the attribute `ref`"))),
        }
    }

    /// The type that an attribute of `user` names, if it has that attribute.
    pub(super) fn type_in(
        &self,
        user: Definition<'s>,
        attribute: &str,
    ) -> Result<Option<TypeRef<'s>>> {
        user.get(attribute).map(|reference| self.type_named(user, &reference)).transpose()
    }

    pub(super) fn type_named(&self, user: Definition<'s>, reference: &str) -> Result<TypeRef<'s>> {
        let name = user.resolve(reference)?;
        match built_in(&name.local).filter(|_| name.namespace == XSD) {
            Some(name) => Ok(TypeRef::BuiltIn(name)),
            None if name.namespace == XSD && name.local == "anyType" => Ok(TypeRef::Any),
            None => {
                let found = self.find("type", user, reference)?;
                let is_base = matches!(user.kind(), "extension" | "restriction");
                Ok(TypeRef::of(if is_base { self.original(user, found) } else { found }))
            }
        }
    }

    /// Inside a redefinition, its own name stands for what it replaces.
    fn original(&self, user: Definition<'s>, found: Definition<'s>) -> Definition<'s> {
        let mut ancestors = std::iter::successors(Some(user), |inner| inner.parent());
        // What is declared inside an element is no part of the derivation.
        let outer = ancestors.find(|outer| outer.is_global() || outer.kind() == "element");
        let redefinition = outer.filter(|&outer| key_of(outer).ok() == key_of(found).ok());
        redefinition.and_then(|outer| self.replaced.get(&outer).copied()).unwrap_or(found)
    }

    fn find(
        &self,
        space: &'s str,
        user: Definition<'s>,
        reference: &str,
    ) -> Result<Definition<'s>> {
        let key = (space, user.resolve(reference)?);
        self.globals.get(&key).copied().ok_or_else(|| {
            let name = &key.1;
            if name.namespace == XSD && space == "type" {
                user.error(format!("`{reference}` is no type of XML Schema 1.0"))
            } else if self.files.iter().any(|file| file.namespace == name.namespace) {
                user.error(format!("no schema defines the {space} {name}"))
            } else {
                let namespace = describe(name.namespace);
                let message =
                    format!("the schema for {namespace} is missing: `{reference}` needs it");
                user.error(message).with_hint("name that schema too")
            }
        })
    }

    /// Runs `read` for a definition, unless it leads back to itself or passes a limit.
    pub(super) fn within<T>(
        &self,
        definition: Definition<'s>,
        read: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        if self.reading.borrow().contains(&definition) {
            return Err(
                definition.error(format!("{definition} is circular: it is defined by itself"))
            );
        }
        if self.reading.borrow().len() == MAX_NESTING {
            let message = format!("{definition} is nested or derived more than {MAX_NESTING} deep");
            return Err(definition.error_of_kind(ErrorKind::Limit, message));
        }
        if self.reading.borrow().is_empty() {
            self.expanded_before.set(self.expanded.get());
        }
        self.count_expansion(definition, 1)?;
        self.reading.borrow_mut().push(definition);
        let result = read();
        self.reading.borrow_mut().pop();
        result
    }

    pub(super) fn count_expansion(&self, definition: Definition<'s>, parts: usize) -> Result<()> {
        self.expanded.set(self.expanded.get() + parts);
        let message = if self.expanded.get() > MAX_PARTS_OF_ALL {
            format!("at {definition}, the schemas expand to over {MAX_PARTS_OF_ALL} parts")
        } else if self.expanded.get() - self.expanded_before.get() > MAX_PARTS_OF_ONE {
            format!("at {definition}, one type expands to over {MAX_PARTS_OF_ONE} parts")
        } else {
            return Ok(());
        };
        Err(definition.error_of_kind(ErrorKind::Limit, message))
    }
}

impl<'s> TypeRef<'s> {
    /// The type that an `xs:simpleType` or an `xs:complexType` defines.
    pub fn of(definition: Definition<'s>) -> Self {
        match definition.kind() {
            "simpleType" => Self::Simple(definition),
            _ => Self::Complex(definition),
        }
    }
}

/// The `xs:extension` or `xs:restriction` of a type.
pub(super) fn derivation_of(definition: Definition<'_>) -> Option<Definition<'_>> {
    let content = definition.child(&["simpleContent", "complexContent"]).unwrap_or(definition);
    content.child(&["extension", "restriction"])
}

fn key_of(global: Definition<'_>) -> Result<(&str, ExpandedName<'_>)> {
    let space = if global.kind().ends_with("Type") { "type" } else { global.kind() };
    Ok((space, global.declared_name("")?))
}
