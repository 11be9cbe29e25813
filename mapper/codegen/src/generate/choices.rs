//! The enums whose variants hold elements: chosen by an element's name, or by `xsi:type`.

use arborxml_dom::Result;

use super::design::{Designer, ELEMENT, Subject, docs_of, docs_of_child};
use super::layout::Slot;
use super::names::{Rank, Speller, Wish};
use super::reach::{Holder, concrete_derived};
use crate::code::identifiers::{Case, Scope};
use crate::code::{Kind, Member, Type, code_span};
use crate::xsd::{Definition, ElementDeclaration, ExpandedName};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Variant<'s> {
    Text,
    Element { name: ExpandedName<'s>, value: Type, docs: Vec<String> },
    Wildcard,
}

impl<'s> Designer<'_, 's> {
    pub fn any_root(&mut self, roots: &[ElementDeclaration<'s>]) -> Result<Type> {
        let name = "AnyRoot".to_owned();
        let wish = || Wish { name, rank: Rank::AnyRoot, suffix: "", owner: String::new() };
        let main = roots[0].name.namespace;
        self.item(Subject::AnyRoot, main, wish, |this, position| {
            let variants = roots.iter().map(|root| this.root_variant(root));
            let variants = variants.collect::<Result<Vec<_>>>()?;
            this.items[position].docs = vec!["A document, by its root element.".to_owned()];
            this.items[position].may_be_unused = true;
            this.fill_choice(position, main, variants);
            Ok(())
        })
    }

    fn root_variant(&mut self, root: &ElementDeclaration<'s>) -> Result<Variant<'s>> {
        let is_simple = matches!(self.reach.holder_of(root), Holder::Simple);
        // One that only occurs as a root gets room for `xsi:schemaLocation`.
        let value = match is_simple && !self.reach.nested.contains(&root.definition) {
            true => self.simple_root(root)?,
            false => self.element_value(root, root.constraint.is_some())?,
        };
        let value = if root.is_nillable { value.inside("xsd::Nillable") } else { value };
        let mut docs = docs_of([root.definition], None);
        docs.truncate(1);
        Ok(Variant::Element { name: root.name.clone(), value, docs })
    }

    /// The enum of the children in `slot` of the complex type `owner`, with text if it `is_mixed`.
    pub fn choice(
        &mut self,
        slot: &Slot<'_, 's>,
        owner: Definition<'s>,
        is_mixed: bool,
    ) -> Result<Type> {
        let mut variants = Vec::from_iter(is_mixed.then_some(Variant::Text));
        let wildcards: Vec<_> =
            slot.leaves.iter().filter(|leaf| leaf.elements().is_empty()).collect();
        for child in slot.children() {
            let (name, docs) = (child.name().clone(), docs_of_child(&child));
            // The name does not tell whether the declaration or the wildcard has matched.
            let is_rivalled =
                |element: &&ElementDeclaration<'s>| wildcards.iter().any(|any| any.rivals(element));
            let value = match child.declarations.iter().any(is_rivalled) {
                true => ELEMENT,
                false => self.child_value(&child)?.value,
            };
            variants.push(Variant::Element { name, value, docs });
        }
        variants.extend(slot.has_wildcard().then_some(Variant::Wildcard));
        let wish = || match slot.namesake {
            Some(head) if head.kind() == "element" && !head.is_set("abstract") => any_of(head),
            Some(namesake) => Wish { suffix: "group", ..Wish::of(namesake) },
            None => {
                let wish = Wish::of(owner);
                let name = pair_name(slot).filter(|_| !is_mixed);
                match name {
                    Some(name) => Wish { name, rank: Rank::Local, suffix: "", owner: wish.name },
                    None => Wish {
                        name: format!("{} content", wish.name),
                        rank: Rank::Local,
                        suffix: "",
                        ..wish
                    },
                }
            }
        };
        let namespace = &slot.namesake.unwrap_or(owner).file.namespace;
        self.item(Subject::Choice(variants.clone()), namespace, wish, |this, position| {
            this.items[position].docs = docs_of(slot.namesake, None);
            this.fill_choice(position, namespace, variants);
            Ok(())
        })
    }

    fn fill_choice(&mut self, position: usize, namespace: &'s str, variants: Vec<Variant<'s>>) {
        let namespaces = variants.iter().filter_map(|variant| match variant {
            Variant::Element { name, .. } => Some(name.namespace),
            _ => None,
        });
        let namespaces: Vec<_> = namespaces.collect();
        let mut speller = Speller::new(self.prefixes, namespace, &namespaces);
        let has_wildcard = variants.contains(&Variant::Wildcard);
        let mut names = Scope::new(Case::Variant);
        let item = &mut self.items[position];
        item.kind = Kind::Enum;
        for variant in variants {
            item.members.push(match variant {
                Variant::Text => Member::new(
                    names.claim_text("", "text", ""),
                    ["chardata".to_owned()],
                    Type::Path("String"),
                ),
                Variant::Element { name, value, docs } => {
                    let prefix = self.prefixes.of_element(name.namespace).unwrap_or("");
                    let identifier = names.claim_text(prefix, &name.local, "element");
                    Member { docs, ..Member::new(identifier, speller.element("", &name), value) }
                }
                Variant::Wildcard => {
                    Member::new(names.claim_text("any", "other", ""), ["any".to_owned()], ELEMENT)
                }
            });
        }
        if !namespaces.is_empty() {
            speller.state_scope(item, self.prefixes.of_element(speller.scope()), has_wildcard);
        }
        speller.finish(item);
    }

    /// The enum of `base` and the types derived from it.
    pub fn family(&mut self, base: Definition<'s>) -> Result<Type> {
        let namespace = base.file.namespace.as_str();
        let wish = || {
            if base.is_set("abstract") {
                Wish { rank: Rank::Global, suffix: "family", ..Wish::of(base) }
            } else {
                any_of(base)
            }
        };
        self.item(Subject::Family(base), namespace, wish, |this, position| {
            let mut speller = Speller::new(this.prefixes, namespace, &[]);
            let mut names = Scope::new(Case::Variant);
            let base_name = base.declared_name("")?;
            let mut members = Vec::new();
            if !base.is_set("abstract") {
                let identifier = names.claim_text("", &base_name.local, "");
                let value = this.struct_of(this.reach.struct_for(this.index, base)?)?;
                let docs =
                    vec!["Without `xsi:type`, or with one that no other variant has.".to_owned()];
                members.push(Member { docs, ..Member::new(identifier, ["any".to_owned()], value) });
            }
            for derived in concrete_derived(this.index, base) {
                let name = derived.declared_name("")?;
                let prefix = this.prefixes.of(name.namespace).unwrap_or("");
                let identifier = names.claim_text(prefix, &name.local, "type");
                let value = this.struct_of(this.reach.struct_for(this.index, derived)?)?;
                members.push(Member::new(identifier, speller.type_name(&name), value));
            }
            let item = &mut this.items[position];
            (item.kind, item.members) = (Kind::Enum, members);
            item.docs = docs_of([base], None);
            item.docs.push(format!(
                "The kinds of {}, chosen by `xsi:type`.",
                code_span(&base_name.local)
            ));
            item.rules.push("tag = \"xsi:type\"".to_owned());
            speller.state_scope(item, this.prefixes.of(namespace), false);
            speller.finish(item);
            Ok(())
        })
    }
}

/// `a or b`, if the slot has just these two.
pub(super) fn pair_name(slot: &Slot<'_, '_>) -> Option<String> {
    let ([first, second], false) = (&slot.children()[..], slot.has_wildcard()) else { return None };
    Some(format!("{} or {}", first.name().local, second.name().local))
}

/// The name for an enum of something that has a type of its own, and of what may replace it.
fn any_of(definition: Definition<'_>) -> Wish {
    let wish = Wish::of(definition);
    Wish { name: format!("any {}", wish.name), rank: Rank::Global, ..wish }
}
