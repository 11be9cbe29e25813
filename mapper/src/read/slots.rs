//! The one pass that sorts an element's attributes and children into its fields' slots.

use std::cell::Cell;

use arborxml_dom::__private::{DocumentInternals, NodeInternals, NodeKey, quoted};
use arborxml_dom::{Document, Error, Node, NodeKind, Result};

use crate::schema::plan::{Level, Plan, TOP, Table};
use crate::schema::{Rule, XSI};
use crate::space;

/// A slot that grew past this many nodes gives its memory back after use.
const KEPT_CAPACITY: usize = 1024;

thread_local! {
    /// Storage not in use, so that sorting allocates nothing once a thread has warmed up.
    static SPARE: Cell<Option<Box<Slots>>> = const { Cell::new(None) };
}

/// The nodes that each field of one element matched.
#[derive(Debug, Default)]
pub(super) struct Slots {
    slots: Vec<Slot>,
    /// Whether a slot holds nodes of several names, among which a plain field must choose.
    has_rivals: bool,
    next_spare: Option<Box<Slots>>,
}

#[derive(Debug, Default)]
struct Slot {
    keys: Vec<NodeKey>,
    last_name: u32,
}

impl Slots {
    /// Sorts the nodes of `element`. The attribute `selector` is never unknown or left over.
    /// If the struct `inherits`, its plain names match only in its own namespace.
    #[inline(always)]
    pub(super) fn sort(
        plan: &Plan,
        element: Node<'_>,
        selector: Option<NodeKey>,
        inherits: bool,
    ) -> Result<Box<Self>> {
        let mut slots = Self::take_spare();
        if slots.slots.len() < plan.slot_count {
            slots.slots.resize_with(plan.slot_count, Slot::default);
        }
        let document = element.document();
        let own = || plan.schema.scope.and_then(|scope| scope.namespace).or(element.namespace());
        let required = inherits.then(|| own().unwrap_or(""));
        slots.sort_level(plan, TOP, element, selector)?;
        slots.settle_rivals(plan, TOP, document, required)?;
        for (index, level) in plan.levels.iter().enumerate().skip(1) {
            slots.sort_inner_level(plan, index, level, document)?;
            slots.settle_rivals(plan, index, document, required)?;
        }
        Ok(slots)
    }

    #[inline]
    pub(super) fn keys(&self, slot: usize) -> &[NodeKey] {
        &self.slots[slot].keys
    }

    fn take_spare() -> Box<Self> {
        let spare = SPARE.try_with(|spare| {
            let mut slots = spare.take()?;
            spare.set(slots.next_spare.take());
            Some(slots)
        });
        spare.ok().flatten().unwrap_or_default()
    }

    /// Empties the slots that `plan` used and keeps their storage for the next element.
    pub(super) fn recycle(mut self: Box<Self>, plan: &Plan) {
        for slot in &mut self.slots[..plan.slot_count] {
            slot.keys.clear();
            slot.keys.shrink_to(KEPT_CAPACITY);
        }
        // Fails only while the thread is ending, when there is no next element.
        let _ = SPARE.try_with(|spare| {
            self.next_spare = spare.take();
            spare.set(Some(self));
        });
    }

    #[inline(never)]
    fn sort_inner_level(
        &mut self,
        plan: &Plan,
        index: usize,
        level: &Level,
        document: &Document,
    ) -> Result<()> {
        for position in 0..self.slots[level.slot].keys.len() {
            let parent = self.slots[level.slot].keys[position].node(document);
            self.sort_level(plan, index, parent, None)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn sort_level(
        &mut self,
        plan: &Plan,
        index: usize,
        element: Node<'_>,
        selector: Option<NodeKey>,
    ) -> Result<()> {
        let level = &plan.levels[index];
        let serial = element.document().names_serial();
        if !level.attributes.is_empty() {
            for attribute in element.attributes() {
                match level.attributes.slot_for(attribute, serial) {
                    slot if slot == level.attributes.rest && selector == Some(attribute.key()) => {}
                    Some(slot) => self.push(slot, attribute),
                    None => {}
                }
            }
        }
        if !level.declarations.is_empty() {
            self.sort_declarations(level, element);
        }
        if let (TOP, Some(mixed)) = (index, plan.mixed_field) {
            self.sort_mixed(level, element, mixed);
        } else if let (TOP, Some(rest)) = (index, plan.rest_field) {
            self.sort_in_turn(plan, element, rest);
        } else if !level.elements.is_empty() {
            self.sort_children(&level.elements, element);
        }
        if plan.schema.deny_unknown && plan.holder_of(index).is_none() {
            refuse_unknown(plan, index, element, selector)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn sort_children(&mut self, table: &Table, element: Node<'_>) {
        let document = element.document();
        let serial = document.names_serial();
        if let Some(children) = element.cold_children() {
            for child in children {
                self.sort_child(table, child.key.node(document), child.name, serial);
            }
        } else {
            for child in element.child_elements() {
                self.sort_child(table, child, child.name_key(), serial);
            }
        }
    }

    #[inline(always)]
    fn sort_child(&mut self, table: &Table, child: Node<'_>, name: u32, serial: u64) {
        if let Some(slot) = table.slot_for_name(child, name, serial) {
            self.push_named(slot, child, name);
        }
    }

    /// Gives the field `mixed` the text, and each child that no other field takes.
    #[inline(never)]
    fn sort_mixed(&mut self, level: &Level, element: Node<'_>, mixed: usize) {
        let serial = element.document().names_serial();
        for child in element.children() {
            if child.is_text() {
                self.slots[mixed].keys.push(child.key());
            } else if child.is_element() {
                self.push(level.elements.slot_for(child, serial).unwrap_or(mixed), child);
            }
        }
    }

    /// Gives the field `rest` each child whose own field has had its turn, and all after that.
    #[inline(never)]
    fn sort_in_turn(&mut self, plan: &Plan, element: Node<'_>, rest: usize) {
        let serial = element.document().names_serial();
        let mut turn = 0;
        for child in element.child_elements() {
            let mut slot = plan.levels[TOP].elements.slot_for(child, serial).unwrap_or(rest);
            // The parents along a path have no field, and so no turn.
            if let Some(planned) = plan.fields.get(slot) {
                let is_single =
                    matches!(planned.field.rule, Rule::Element { naming, .. } if !naming().is_list);
                if slot < turn || (is_single && !self.keys(slot).is_empty()) {
                    slot = rest;
                }
                turn = slot;
            }
            self.push(slot, child);
        }
    }

    fn sort_declarations(&mut self, level: &Level, element: Node<'_>) {
        for declaration in element.namespace_declarations() {
            let prefix = declaration.qualified_name();
            if let Some(&(_, slot)) = level.declarations.iter().find(|(own, _)| *own == prefix) {
                self.slots[slot].keys.push(declaration.key());
            }
        }
    }

    #[inline(always)]
    fn push(&mut self, slot: usize, node: Node<'_>) {
        self.push_named(slot, node, node.name_key());
    }

    #[inline(always)]
    fn push_named(&mut self, slot: usize, node: Node<'_>, name: u32) {
        let slot = &mut self.slots[slot];
        if name != slot.last_name && !slot.keys.is_empty() {
            self.has_rivals = true;
        }
        slot.last_name = name;
        slot.keys.push(node.key());
    }

    #[inline]
    fn settle_rivals(
        &mut self,
        plan: &Plan,
        index: usize,
        document: &Document,
        required: Option<&str>,
    ) -> Result<()> {
        if std::mem::take(&mut self.has_rivals) || required.is_some() {
            self.prefer_own_namespace(plan, &plan.levels[index].attributes, document, None)?;
            self.prefer_own_namespace(plan, &plan.levels[index].elements, document, required)?;
        }
        Ok(())
    }

    /// Where a plain name matched both in its parent's namespace (for an attribute, in none) and
    /// elsewhere, treats the nodes from elsewhere as if it had not matched them. If a namespace is
    /// `required`, it does so with every node outside that one.
    #[inline(never)]
    fn prefer_own_namespace(
        &mut self,
        plan: &Plan,
        table: &Table,
        document: &Document,
        required: Option<&str>,
    ) -> Result<()> {
        let is_at_home = |node: Node<'_>| {
            if let Some(uri) = required {
                return node.namespace().unwrap_or("") == uri;
            }
            let parent = node.parent().filter(|_| node.is_element());
            node.namespace() == parent.and_then(|parent| parent.namespace())
        };
        let mut strangers = Vec::new();
        for entry in table.entries.iter().filter(|entry| entry.name.is_plain()) {
            let keys = &mut self.slots[entry.slot].keys;
            let matched = |key: &NodeKey| {
                Some(key.node(document)).filter(|&node| entry.name.matches(node, entry.ignore_case))
            };
            let has_choice = || keys.len() > 1 && keys.iter().filter_map(matched).any(is_at_home);
            if required.is_some() || has_choice() {
                keys.retain(|key| {
                    let stranger = matched(key).filter(|&node| !is_at_home(node));
                    strangers.extend(stranger);
                    stranger.is_none()
                });
            }
        }
        match (table.rest, strangers.first()) {
            (Some(rest), Some(_)) => {
                let keys = &mut self.slots[rest].keys;
                strangers.extend(keys.drain(..).map(|key| key.node(document)));
                strangers.sort();
                keys.extend(strangers.iter().map(|node| node.key()));
            }
            (None, Some(&stranger)) if is_refused(plan, stranger) => {
                return Err(unknown(plan, table, stranger));
            }
            _ => {}
        }
        Ok(())
    }
}

impl Drop for Slots {
    /// Unlinks the spares one by one: there are as many as the deepest document had levels.
    fn drop(&mut self) {
        let mut next = self.next_spare.take();
        while let Some(mut spare) = next {
            next = spare.next_spare.take();
        }
    }
}

/// Whether `deny_unknown` refuses a node that no field takes.
fn is_refused(plan: &Plan, node: Node<'_>) -> bool {
    match node.kind() {
        // These speak to a validator, and any element may carry them.
        NodeKind::Attribute => plan.schema.deny_unknown && node.namespace() != Some(XSI),
        NodeKind::Element => plan.denies_unknown_content,
        NodeKind::Text => plan.denies_unknown_content && !space::is_blank(&node.text()),
        _ => false,
    }
}

fn refuse_unknown(
    plan: &Plan,
    index: usize,
    element: Node<'_>,
    selector: Option<NodeKey>,
) -> Result<()> {
    let level = &plan.levels[index];
    let serial = element.document().names_serial();
    for node in element.attributes().chain(element.children()) {
        let is_attribute = node.kind() == NodeKind::Attribute;
        let table = if is_attribute { &level.attributes } else { &level.elements };
        let is_taken = if is_attribute || node.is_element() {
            table.slot_for(node, serial).is_some() || selector == Some(node.key())
        } else {
            index == TOP && plan.text_field.is_some()
        };
        if !is_taken && is_refused(plan, node) {
            return Err(unknown(plan, table, node));
        }
    }
    Ok(())
}

#[cold]
pub(super) fn unknown(plan: &Plan, table: &Table, node: Node<'_>) -> Error {
    let owner = plan.schema.type_name;
    let name = node.qualified_name();
    let message = match node.kind() {
        NodeKind::Element => format!("unknown element <{name}> for `{owner}`"),
        NodeKind::Attribute => format!("unknown attribute `{name}` for `{owner}`"),
        _ => {
            let text = quoted(&node.text());
            return Error::custom(format!("unexpected text {text} for `{owner}`")).at(node);
        }
    };
    let known: Vec<_> = table.entries.iter().map(|entry| entry.name.describe("`", "`")).collect();
    let error = Error::custom(message).at(node);
    if known.is_empty() { error } else { error.with_hint(format!("expected {}", known.join(", "))) }
}
