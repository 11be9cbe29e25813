//! Divides a content model into fields that lose no order.
//!
//! Fields are written one after the other, so two names can have a field each only if one of them
//! never comes after the other. The content model gives a graph of which name may follow which.
//! Names on a common circle share one *slot*, which becomes an enum; every other name has its own.
//! Any order of the slots that follows the edges then fits every valid document.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::graph::Graph;
use crate::xsd::{Definition, ElementDeclaration, ExpandedName, Occurs, Particle, Term};

pub(super) struct Layout<'p, 's> {
    pub slots: Vec<Slot<'p, 's>>,
    /// Whether the slots may come in any order, as in `xs:all`.
    pub is_unordered: bool,
    /// Whether the last slot is a wildcard that may hold names which earlier slots have too.
    pub has_rest: bool,
    /// The sets of slots of which a document has at most one.
    pub alternatives: Vec<Vec<usize>>,
}

/// The children that one field takes.
pub(super) struct Slot<'p, 's> {
    /// The particles that match them, in the schema's order.
    pub leaves: Vec<&'p Particle<'s>>,
    pub occurs: Occurs,
    /// The substitution group's head or the named group that has just these children.
    pub namesake: Option<Definition<'s>>,
}

/// The declarations of one name in one content model.
pub(super) struct Child<'p, 's> {
    pub declarations: Vec<&'p ElementDeclaration<'s>>,
    /// The first particle that matches it.
    pub particle: &'p Particle<'s>,
}

impl<'p, 's> Slot<'p, 's> {
    /// One slot for everything, as mixed content needs.
    pub fn of_all(content: &'p Particle<'s>) -> Self {
        let leaves = content.walk().filter(|particle| particle.is_leaf()).collect();
        Self { leaves, occurs: Occurs::ANY_NUMBER, namesake: None }
    }

    pub fn children(&self) -> Vec<Child<'p, 's>> {
        let mut children = Vec::new();
        let mut positions = HashMap::default();
        for &particle in &self.leaves {
            for element in particle.elements() {
                let position = *positions.entry(&element.name).or_insert(children.len());
                if position == children.len() {
                    children.push(Child { declarations: Vec::new(), particle });
                }
                children[position].declarations.push(element);
            }
        }
        children
    }

    pub fn has_wildcard(&self) -> bool {
        self.leaves.iter().any(|leaf| matches!(leaf.term, Term::Wildcard(_)))
    }
}

impl<'p, 's> Child<'p, 's> {
    pub fn name(&self) -> &'p ExpandedName<'s> {
        &self.declarations[0].name
    }
}

impl<'p, 's> Layout<'p, 's> {
    pub fn new(content: &'p Particle<'s>) -> Self {
        let mut order = Order::default();
        let start = order.graph.add_node();
        order.add(content, start);
        let layout = order.layout(content);
        let contested = order.contested(content);
        let Some(wildcard) = order.symbols.get(&None).copied().filter(|_| !contested.is_empty())
        else {
            return layout;
        };
        let is_wildcard = |leaf: &&Particle<'_>| leaf.elements().is_empty();
        if layout.slots.last().is_some_and(|last| last.leaves.iter().all(is_wildcard))
            && layout.tells_where_rest_starts()
        {
            return Self { has_rest: true, ..layout };
        }
        contested.into_iter().for_each(|node| order.graph.join(wildcard, node));
        order.layout(content)
    }

    /// Whether every declared name that the wildcard at the end matches comes out of turn. After a
    /// choice of `a` and `b` it does not: a `b` that follows `a` would be taken for the declared one.
    fn tells_where_rest_starts(&self) -> bool {
        let wildcards = self.slots.last().map_or(&[][..], |slot| &slot.leaves);
        let is_contested = |leaf: &&Particle<'s>| {
            leaf.elements().iter().any(|element| wildcards.iter().any(|any| any.rivals(element)))
        };
        let last = self
            .slots
            .iter()
            .rev()
            .find_map(|slot| Some((slot, slot.leaves.iter().copied().rfind(is_contested)?)));
        // A particle that may itself be absent or repeated makes the schema ambiguous, and
        // validators that accept that prefer the declaration, as the field does.
        last.is_none_or(|(slot, leaf)| slot.occurs == Occurs::ONCE || leaf.occurs != Occurs::ONCE)
    }
}

/// Which name may follow which. Nodes without a name stand for the places between particles,
/// which keeps the number of edges linear.
#[derive(Default)]
struct Order<'p, 's> {
    graph: Graph,
    /// The node of each name, and under `None` the one node of all wildcards.
    symbols: BTreeMap<Option<&'p ExpandedName<'s>>, usize>,
}

impl<'p, 's> Order<'p, 's> {
    /// Adds a particle that comes after the node `before`, and returns the node after it.
    fn add(&mut self, particle: &'p Particle<'s>, before: usize) -> usize {
        let entry = self.node_after(&[before]);
        let exit = match &particle.term {
            _ if particle.is_leaf() => {
                let symbol = self.symbol(particle.elements().first().map(|element| &element.name));
                // The members of a substitution group are one value, however often it occurs.
                for element in particle.elements() {
                    let member = self.symbol(Some(&element.name));
                    self.graph.join(symbol, member);
                }
                self.graph.add_edge(entry, symbol);
                self.node_after(&[symbol])
            }
            Term::Choice(parts) => {
                let exits: Vec<_> = parts.iter().map(|part| self.add(part, entry)).collect();
                self.node_after(&[&exits[..], &[entry]].concat())
            }
            _ => particle.parts().iter().fold(entry, |before, part| self.add(part, before)),
        };
        let is_all = matches!(particle.term, Term::All(_));
        let is_any_order = is_all && particle.parts().iter().any(|part| part.occurs.repeats);
        if particle.occurs.repeats || is_any_order {
            self.graph.add_edge(exit, entry);
        }
        exit
    }

    fn node_after(&mut self, predecessors: &[usize]) -> usize {
        let node = self.graph.add_node();
        predecessors.iter().for_each(|&predecessor| self.graph.add_edge(predecessor, node));
        node
    }

    fn symbol(&mut self, name: Option<&'p ExpandedName<'s>>) -> usize {
        *self.symbols.entry(name).or_insert_with(|| self.graph.add_node())
    }

    /// The nodes of the names that a wildcard matches too.
    fn contested(&self, content: &Particle<'s>) -> Vec<usize> {
        let namespaces: HashSet<_> =
            self.symbols.keys().flatten().map(|name| name.namespace).collect();
        let is_admitted = |namespace: &&str| {
            content
                .walk()
                .any(|it| matches!(&it.term, Term::Wildcard(any) if any.admits(namespace)))
        };
        let admitted: HashSet<_> = namespaces.into_iter().filter(is_admitted).collect();
        let named = self.symbols.iter().filter_map(|(name, &node)| Some((name.as_ref()?, node)));
        named.filter(|(name, _)| admitted.contains(name.namespace)).map(|(_, node)| node).collect()
    }

    fn layout(&self, content: &'p Particle<'s>) -> Layout<'p, 's> {
        let positions = self.graph.positions();
        let mut used: Vec<_> = self.symbols.values().map(|&node| positions[node]).collect();
        used.sort_unstable();
        used.dedup();
        let slot_of = |leaf: &Particle<'s>| {
            let node = self.symbols[&leaf.elements().first().map(|element| &element.name)];
            used.partition_point(|&position| position < positions[node])
        };

        let new_slot = |occurs| Slot { leaves: Vec::new(), occurs, namesake: None };
        let mut slots: Vec<_> = count(content, &slot_of).into_values().map(new_slot).collect();
        for leaf in content.walk().filter(|particle| particle.is_leaf()) {
            slots[slot_of(leaf)].leaves.push(leaf);
        }
        let mut alternatives = Vec::new();
        for particle in content.walk() {
            let inside =
                || particle.walk().filter(|inner| inner.is_leaf()).map(slot_of).collect::<Vec<_>>();
            match particle.term {
                Term::Element { head: namesake, .. } | Term::Group(namesake, _) => {
                    let inside = inside();
                    if let Some(&slot) = inside.first()
                        && inside.len() == slots[slot].leaves.len()
                        && inside.iter().all(|&other| other == slot)
                    {
                        slots[slot].namesake.get_or_insert(namesake);
                    }
                }
                Term::Choice(ref parts)
                    if parts.len() > 1 && parts.iter().all(Particle::is_leaf) =>
                {
                    let inside = inside();
                    if inside.iter().all(|&slot| slots[slot].leaves.len() == 1) {
                        alternatives.push(inside);
                    }
                }
                _ => {}
            }
        }
        let has_all = content.walk().any(|particle| matches!(particle.term, Term::All(_)));
        Layout { is_unordered: has_all && slots.len() > 1, has_rest: false, alternatives, slots }
    }
}

/// How many children each slot gets from `particle`.
fn count<'p, 's>(
    particle: &'p Particle<'s>,
    slot_of: &impl Fn(&'p Particle<'s>) -> usize,
) -> BTreeMap<usize, Occurs> {
    let mut counts =
        BTreeMap::from_iter(particle.is_leaf().then(|| (slot_of(particle), Occurs::ONCE)));
    let is_choice = matches!(particle.term, Term::Choice(_));
    let mut requiring_parts: HashMap<usize, usize> = HashMap::default();
    for (slot, occurs) in particle.parts().iter().flat_map(|part| count(part, slot_of)) {
        *requiring_parts.entry(slot).or_default() += usize::from(occurs.is_required);
        counts
            .entry(slot)
            .and_modify(|total| total.repeats |= occurs.repeats || !is_choice)
            .or_insert(occurs);
    }
    for (slot, total) in &mut counts {
        if let Some(&parts) = requiring_parts.get(slot) {
            total.is_required = if is_choice { parts == particle.parts().len() } else { parts > 0 };
        }
        total.is_required &= particle.occurs.is_required;
        total.repeats |= particle.occurs.repeats;
    }
    counts
}
