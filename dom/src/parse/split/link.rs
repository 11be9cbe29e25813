//! Adds a scout's run to the document. This is the part of a split parse that only one thread can do.

use super::scout::{Bindings, Run, Scout};
use crate::base::{NameId, Names, Span};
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
        // By depth within the run, the element that takes the nodes of that depth.
        let mut parents = vec![parent];
        let run_depth = nodes[0].depth;
        for node in nodes {
            let mut item = node.item;
            if item.kind != ItemKind::Comment {
                item.name = names.get(item.name, &mut self.tags.names);
            }
            if item.kind == ItemKind::Element {
                let first_row = self.doc.attributes.len();
                for row in &scout.attributes[item.attributes.range()] {
                    let name = names.get(row.name, &mut self.tags.names);
                    self.doc.attributes.push(Attribute { name, ..*row });
                    if row.has(Attribute::DECLARATION) {
                        self.intern_uri(text, row);
                    }
                }
                item.attributes = Span::new(first_row..self.doc.attributes.len());
            }
            let depth = (node.depth - run_depth) as usize;
            let added = self.doc.append(parents[depth], item);
            parents.truncate(depth + 1);
            parents.push(added);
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
