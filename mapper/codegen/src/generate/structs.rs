//! The fields of a complex type's struct.

use arborxml_dom::Result;

use super::choices::pair_name;
use super::design::{Designer, ELEMENT, Subject, docs_of, docs_of_child};
use super::layout::{Child, Layout, Slot};
use super::names::Speller;
use super::reach::{Holder, Usage, mixes_names};
use crate::code::identifiers::{Case, Scope, words};
use crate::code::{Kind, Member, Type, literal};
use crate::xsd::{ComplexType, Definition, ElementDeclaration, ExpandedName, Occurs};

/// The attributes in the `xsi` namespace, which any element may have.
const XSI_NAMES: [&str; 4] = ["type", "nil", "schemaLocation", "noNamespaceSchemaLocation"];

/// A struct while its fields are made.
struct Draft<'a, 's> {
    speller: Speller<'a, 's>,
    names: Scope,
    docs: Vec<String>,
}

impl Draft<'_, '_> {
    fn field(&mut self, name: &str, rules: &[&str], value: Type) -> Member {
        let rules = rules.iter().map(|&rule| rule.to_owned());
        Member::new(self.names.claim_text("xml", name, ""), rules, value)
    }
}

impl<'a, 's> Designer<'a, 's> {
    pub fn fill_struct(&mut self, position: usize, definition: Definition<'s>) -> Result<()> {
        let (complex, usage) =
            (self.index.complex_type(definition)?, &self.reach.usages[&definition]);
        let elements = complex.leaves().flat_map(|leaf| leaf.elements());
        let namespaces: Vec<_> = elements.map(|element| element.name.namespace).collect();
        // A struct that serves one root alone has its name, and so can be a document by itself.
        let own_name =
            usage.element_names.first().filter(|_| usage.is_root && usage.element_names.len() == 1);
        let mut draft = match own_name {
            Some(name) => self.draft(name.namespace, &[]),
            None => self.draft(&definition.file.namespace, &namespaces),
        };

        // Elements choose their identifiers first: an attribute of the same name gets the suffix.
        let content = self.content_fields(&mut draft, definition, &complex, usage)?;
        let attributes = self.attribute_fields(&mut draft, &complex, usage)?;

        let item = &mut self.items[position];
        item.members = attributes.into_iter().chain(content).collect();
        item.docs.append(&mut draft.docs);
        let has_wildcard = complex.leaves().any(|leaf| leaf.elements().is_empty());
        self.finish(
            position,
            draft,
            own_name,
            own_name.is_some() || !namespaces.is_empty(),
            has_wildcard,
        );
        Ok(())
    }

    /// The struct of a root that holds only text.
    pub fn simple_root(&mut self, root: &ElementDeclaration<'s>) -> Result<Type> {
        let subject = Subject::SimpleRoot(root.definition);
        self.item_of(subject, root.definition, Kind::Struct, |this, position| {
            let mut draft = this.draft(root.name.namespace, &[]);
            let value = this.element_value(root, root.constraint.is_some())?;
            this.items[position].members =
                vec![other_attributes(&mut draft), draft.field("value", &["chardata"], value)];
            this.finish(position, draft, Some(&root.name), true, false);
            Ok(())
        })
    }

    fn draft(&self, preferred: &'s str, namespaces: &[&'s str]) -> Draft<'a, 's> {
        let speller = Speller::new(self.prefixes, preferred, namespaces);
        Draft { speller, names: Scope::new(Case::Field), docs: Vec::new() }
    }

    fn finish(
        &mut self,
        position: usize,
        Draft { mut speller, .. }: Draft<'a, 's>,
        own_name: Option<&ExpandedName<'s>>,
        names_elements: bool,
        has_wildcard: bool,
    ) {
        let item = &mut self.items[position];
        item.rules.extend(own_name.map(|name| literal(&name.local)));
        if names_elements {
            speller.state_scope(item, self.prefixes.of_element(speller.scope()), has_wildcard);
        }
        speller.finish(item);
    }

    fn attribute_fields(
        &mut self,
        draft: &mut Draft<'a, 's>,
        complex: &ComplexType<'s>,
        usage: &Usage<'s>,
    ) -> Result<Vec<Member>> {
        let (untyped, typed): (Vec<_>, Vec<_>) = complex
            .attributes
            .iter()
            .partition(|it| mixes_names(self.index, it.type_ref, it.declaration));
        let is_open =
            complex.has_any_attribute || usage.may_have_other_attributes || !untyped.is_empty();
        let mut fields = Vec::new();
        for attribute in typed {
            let name = &attribute.name;
            let has_namesake =
                complex.attributes.iter().any(|it| it.name.local == name.local && it.name != *name);
            let may_have_namesake =
                is_open || has_namesake || XSI_NAMES.contains(&name.local.as_str());
            let rules = draft.speller.attribute(name, may_have_namesake);
            let value = self.text_value(attribute.type_ref, None, attribute.declaration, false)?;
            let value =
                occurring(value, Occurs { is_required: attribute.is_required, repeats: false });
            let prefix = self.prefixes.of(name.namespace).unwrap_or("");
            let identifier = draft.names.claim_text(prefix, &name.local, "attr");
            let docs = docs_of(
                [attribute.definition, attribute.declaration],
                attribute.constraint.as_ref(),
            );
            fields.push(Member { docs, ..Member::new(identifier, rules, value) });
        }
        if usage.may_have_xsi_type {
            let value = Type::Path("arborxml::QName").inside("Option");
            fields.push(draft.field("xsi type", &["\"xsi:type,attr\""], value));
        }
        fields.extend((is_open || usage.is_root).then(|| other_attributes(draft)));
        Ok(fields)
    }

    fn content_fields(
        &mut self,
        draft: &mut Draft<'a, 's>,
        owner: Definition<'s>,
        complex: &ComplexType<'s>,
        usage: &Usage<'s>,
    ) -> Result<Vec<Member>> {
        if let Some(text) = &complex.text {
            let value = self.text_value(
                text.declared,
                text.restricted.as_ref(),
                owner,
                usage.may_be_empty,
            )?;
            return Ok(vec![draft.field("value", &["chardata"], value)]);
        }
        match complex.content.as_ref().filter(|_| complex.leaves().next().is_some()) {
            None if complex.is_mixed => {
                Ok(vec![draft.field("text", &["chardata"], Type::Path("String"))])
            }
            None => Ok(Vec::new()),
            Some(content) if complex.is_mixed => {
                let value = self.choice(&Slot::of_all(content), owner, true)?;
                Ok(vec![draft.field("content", &["mixed"], value.inside("Vec"))])
            }
            Some(content) => self.element_fields(draft, owner, &Layout::new(content)),
        }
    }

    fn element_fields(
        &mut self,
        draft: &mut Draft<'a, 's>,
        owner: Definition<'s>,
        layout: &Layout<'_, 's>,
    ) -> Result<Vec<Member>> {
        let mut fields = Vec::new();
        for slot in &layout.slots {
            fields.push(match (&slot.children()[..], slot.has_wildcard()) {
                ([], _) => {
                    let rules = if layout.has_rest { &["any", "rest"][..] } else { &["any"] };
                    let docs = docs_of(slot.leaves.iter().map(|leaf| leaf.definition), None);
                    Member { docs, ..draft.field("any", rules, occurring(ELEMENT, slot.occurs)) }
                }
                ([child], false) => {
                    // `rest` goes by the fields' own elements, so it cannot have paths before it.
                    let path = if layout.has_rest {
                        None
                    } else {
                        self.path_field(draft, child, slot.occurs)?
                    };
                    path.map_or_else(|| self.element_field(draft, child, slot.occurs), Ok)?
                }
                _ => {
                    let name = slot
                        .namesake
                        .and_then(|namesake| namesake.get("name"))
                        .map(|name| plain_name(&name));
                    let name =
                        name.or_else(|| pair_name(slot)).unwrap_or_else(|| "content".to_owned());
                    let value = occurring(self.choice(slot, owner, false)?, slot.occurs);
                    Member::new(draft.names.claim_text("", &name, ""), [], value)
                }
            });
        }
        for slots in &layout.alternatives {
            let names = slots.iter().map(|&slot| format!("`{}`", fields[slot].name));
            let mut names: Vec<_> = names.collect();
            let last = names.pop().unwrap_or_default();
            draft.docs.push(format!("Only one of {} and {last} may be set.", names.join(", ")));
        }
        if layout.is_unordered {
            let docs =
                vec!["The order in which the children were read, and will be written.".to_owned()];
            fields.push(Member {
                docs,
                ..draft.field("order", &["order"], Type::Path("arborxml::Order"))
            });
        }
        Ok(fields)
    }

    fn element_field(
        &mut self,
        draft: &mut Draft<'a, 's>,
        child: &Child<'_, 's>,
        occurs: Occurs,
    ) -> Result<Member> {
        let name = child.name();
        let prefix = self.prefixes.of_element(name.namespace).unwrap_or("");
        let identifier = draft.names.claim_text(prefix, &name.local, "element");
        let mut rules = draft.speller.element("", name);
        if rules == [literal(identifier.trim_start_matches("r#"))] {
            rules.clear();
        }
        let value = self.child_value(child)?;
        rules.extend((value.is_nillable && !occurs.repeats).then(|| "nillable".to_owned()));
        Ok(Member {
            docs: docs_of_child(child),
            ..Member::new(identifier, rules, occurring(value.value, occurs))
        })
    }

    /// The field `a>b`, if `wrapper` does nothing but hold children of one name, and the field's
    /// value tells whether the wrapper is there.
    fn path_field(
        &mut self,
        draft: &mut Draft<'a, 's>,
        wrapper: &Child<'_, 's>,
        outer: Occurs,
    ) -> Result<Option<Member>> {
        let &[element] = &wrapper.declarations[..] else { return Ok(None) };
        let &Holder::Struct(definition) = self.reach.holder_of(element) else { return Ok(None) };
        let complex = self.index.complex_type(definition)?;
        let says_more =
            element.is_nillable || complex.is_mixed || self.may_have_attributes(element)?;
        let is_plain = !says_more && !outer.repeats && draft.speller.is_in_scope(&element.name);
        let Some(content) = complex.content.as_ref().filter(|_| is_plain) else { return Ok(None) };
        let layout = Layout::new(content);
        let [slot] = &layout.slots[..] else { return Ok(None) };
        let ([child], false) = (&slot.children()[..], slot.has_wildcard()) else { return Ok(None) };
        let inner = slot.occurs;
        if child.declarations.iter().any(|it| it.is_nillable)
            || !(inner.repeats || inner.is_required)
        {
            return Ok(None);
        }

        let mut rules = draft.speller.element(&format!("{}>", element.name.local), child.name());
        let value = self.child_value(child)?.value;
        let value = match (inner.repeats, outer.is_required) {
            (false, _) => occurring(value, outer),
            (true, true) => value.inside("Vec"),
            (true, false) if inner.is_required => {
                rules.push("omitempty".to_owned());
                value.inside("Vec")
            }
            (true, false) => {
                rules.push("keep_empty".to_owned());
                value.inside("Vec").inside("Option")
            }
        };
        // A list is named for its wrapper, and a single value for its whole path.
        let last_step = if inner.repeats { "" } else { &child.name().local };
        let identifier =
            draft.names.claim_text("", &format!("{} {last_step}", element.name.local), "element");
        let docs = [docs_of_child(wrapper), docs_of_child(child)]
            .into_iter()
            .find(|docs| !docs.is_empty());
        Ok(Some(Member { docs: docs.unwrap_or_default(), ..Member::new(identifier, rules, value) }))
    }
}

/// `geometry` for `AbstractGeometryGroup`. A field need not say how its schema is built.
fn plain_name(group: &str) -> String {
    let mut words = words(group);
    if words.len() > 1 && words[0] == "abstract" {
        words.remove(0);
    }
    if words.len() > 1 && words[words.len() - 1] == "group" {
        words.pop();
    }
    words.join(" ")
}

fn other_attributes(draft: &mut Draft<'_, '_>) -> Member {
    draft.field(
        "other attributes",
        &["any", "attr"],
        Type::Path("arborxml::Attribute").inside("Vec"),
    )
}

fn occurring(value: Type, occurs: Occurs) -> Type {
    match occurs {
        Occurs { repeats: true, .. } => value.inside("Vec"),
        Occurs { is_required: false, .. } => value.inside("Option"),
        _ => value,
    }
}
