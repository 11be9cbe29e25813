//! Adds a scout's run to the document. This is the part of a split parse that only one thread can do.

use super::scout::{Bindings, Found, Run, Scout};
use crate::base::{NameId, Names};
use crate::parse::build::{Builder, Cursor};
use crate::syntax::Attribute;
use crate::tree::{Index, ItemKind};

impl Builder<'_> {
    /// Links the run that starts at the cursor, and moves past it. It does nothing, and returns
    /// false, if a scan from here might find anything else than the scout did.
    pub(super) fn link(
        &mut self,
        text: &str,
        cursor: &mut Cursor,
        scout: &mut Scout,
        run: &Run,
    ) -> bool {
        let first = scout.charges.partition_point(|charge| charge.at < run.text.start);
        let inside = scout.charges[first..].iter().take_while(|charge| charge.at < run.text.end);
        let charged: u64 = inside.map(|charge| charge.bytes).sum();
        let is_as_guessed = scout.bindings.as_deref().is_some_and(|guess| self.has_exactly(guess));
        let context = &mut self.tags.context;
        let is_within_limits = cursor.depth() + scout.greatest_depth < context.options.max_depth
            && context.can_afford(charged);
        if !is_as_guessed || !is_within_limits {
            return false;
        }
        context.expanded += charged;
        scout.document_names.resize(scout.tags.names.len(), None);
        self.link_nodes(text, cursor.parent, scout, run);
        cursor.at = run.text.end;
        true
    }

    fn has_exactly(&self, guess: &Bindings) -> bool {
        let (names, scope) = (&self.tags.names, &self.tags.scope);
        let is_in_force = |(prefix, uri): &(String, String)| {
            let bound = match prefix.as_str() {
                "" => scope.lookup(None),
                prefix => names.find(prefix).and_then(|prefix| scope.lookup(Some(prefix))),
            };
            bound.is_some_and(|bound| names.text(bound) == uri)
        };
        let count = scope.prefixes().len() + usize::from(scope.lookup(None).is_some());
        count == guess.0.len() && guess.0.iter().all(is_in_force)
    }

    fn link_nodes(&mut self, text: &str, parent: Index, scout: &mut Scout, run: &Run) {
        let nodes = &scout.nodes[run.nodes.clone()];
        let mut names = NameMap { known: &mut scout.document_names, from: &scout.tags.names };
        // A run's rows stand together, and are all moved by the same distance.
        let shift = (self.doc.attributes.len() as u32).wrapping_sub(run.rows.start as u32);
        let rows = &scout.attributes[run.rows.clone()];
        let own_row =
            |row: &Attribute| Attribute { name: names.get(row.name, &mut self.tags.names), ..*row };
        self.doc.attributes.extend(rows.iter().map(own_row));
        if scout.tags.names.has_declarations {
            for declaration in rows.iter().filter(|row| row.has(Attribute::DECLARATION)) {
                self.intern_uri(text, declaration);
            }
        }

        // By depth, the element that takes the nodes of that depth.
        let parents = &mut scout.parents;
        parents.resize(scout.greatest_depth + 2, parent);
        parents[nodes[0].depth as usize] = parent;
        for &Found { mut item, depth } in nodes {
            if item.kind != ItemKind::Comment {
                item.name = names.get(item.name, &mut self.tags.names);
            }
            if item.kind == ItemKind::Element {
                item.attributes.start = item.attributes.start.wrapping_add(shift);
                item.attributes.end = item.attributes.end.wrapping_add(shift);
            }
            parents[depth as usize + 1] = self.doc.append(parents[depth as usize], item);
        }
    }

    /// A document has every URI that it declares among its names, used or not.
    #[cold]
    fn intern_uri(&mut self, text: &str, declaration: &Attribute) {
        let uri = declaration.value(|span| &text[span.range()], self.tags.context.entities());
        self.tags.names.optional_symbol(&uri);
    }
}

/// From a scout's ids to the document's.
struct NameMap<'m> {
    known: &'m mut [Option<NameId>],
    from: &'m Names,
}

impl NameMap<'_> {
    #[inline(always)]
    fn get(&mut self, name: NameId, into: &mut Names) -> NameId {
        match self.known[name.0 as usize] {
            Some(known) => known,
            None => self.add(name, into),
        }
    }

    #[cold]
    fn add(&mut self, name: NameId, into: &mut Names) -> NameId {
        let uri = self.from.name(name).namespace().unwrap_or_default();
        *self.known[name.0 as usize].insert(into.resolved(self.from.qualified(name), uri))
    }
}
