//! Keeping namespaces right: spelling new names, and resolving names whose bindings change.

use std::iter::successors;

use foldhash::HashSet;

use super::{as_refusal, refusal};
use crate::base::chars::possible_prefixes;
use crate::base::error::quoted;
use crate::base::name::XML_NAMESPACE;
use crate::base::{Error, NameId, NameRef, Result, Symbol};
use crate::output::{check_binding, check_name};
use crate::render::spell::{push_tag_end, push_tag_start};
use crate::syntax::Attribute;
use crate::syntax::scan::{Context, TagReader};
use crate::tree::{Document, Index, Node, Step};

/// A name as it will be written, and the binding that must be declared for it.
pub(super) struct Spelled {
    pub name: String,
    pub binding: Option<(String, String)>,
}

fn undeclared(prefix: &str) -> Error {
    refusal(format!("the prefix {} is not declared", quoted(prefix)))
}

impl Document {
    /// The bindings in force inside `scope`: all, or those that `markup` may use.
    pub(super) fn bindings_in(&self, scope: Index, markup: Option<&str>) -> Vec<(&str, &str)> {
        // Most documents declare nothing, and need no walk to the root.
        if !self.names.has_declarations {
            return Vec::new();
        }
        let scope = self.node(scope);
        let Some(markup) = markup else {
            let mut seen = HashSet::default();
            return scope.bindings_outwards().filter(|binding| seen.insert(binding.0)).collect();
        };
        let mut wanted: HashSet<_> = possible_prefixes(markup).chain([""]).collect();
        wanted.extend(self.supplied_prefixes());
        let mut found = Vec::new();
        for element in [scope].into_iter().chain(scope.ancestors()) {
            for (prefix, uri) in element.own_bindings_of(&wanted) {
                wanted.remove(prefix);
                found.push((prefix, uri));
            }
            if wanted.is_empty() {
                break;
            }
        }
        found
    }

    /// Lends the document's names to a tag reader with the bindings inside `scope` in force.
    pub(super) fn with_scope<T>(
        &mut self,
        scope: Option<Index>,
        markup: Option<&str>,
        read: impl FnOnce(&Self, &mut TagReader) -> T,
    ) -> T {
        let bindings = scope.map_or_else(Vec::new, |scope| self.owned_bindings(scope, markup));
        let context = Context::new(&self.options, self.dtd.clone(), self.source.len() as u64);
        let mut tags = TagReader::new(std::mem::take(&mut self.names), context, 0);
        bindings.iter().for_each(|(prefix, uri)| tags.bind(0, prefix, uri));
        let result = read(self, &mut tags);
        self.names = tags.names;
        result
    }

    pub(super) fn owned_bindings(
        &self,
        scope: Index,
        markup: Option<&str>,
    ) -> Vec<(String, String)> {
        let bindings = self.bindings_in(scope, markup).into_iter();
        bindings.map(|(prefix, uri)| (prefix.into(), uri.into())).collect()
    }

    /// How to write `name` on or in the element `scope`. A prefix in scope is never bound anew.
    pub(super) fn spell(
        &self,
        scope: Index,
        name: NameRef<'_>,
        is_attribute: bool,
    ) -> Result<Spelled> {
        check_name(name).map_err(as_refusal)?;
        let node = self.node(scope);
        let bound = |prefix: &str| node.lookup_namespace(prefix).unwrap_or_default();
        let declares = is_attribute && name.declared_prefix().is_some();
        let (prefix, uri) = match name.uri.filter(|_| !declares) {
            None if declares || name.prefix.is_empty() || !bound(name.prefix).is_empty() => {
                (name.prefix.to_owned(), None)
            }
            None => return Err(undeclared(name.prefix)),
            Some("") if is_attribute => (String::new(), None),
            Some(uri) => (self.prefix_for(node, name.prefix, uri, is_attribute), Some(uri)),
        };
        let binding: Option<(String, String)> =
            uri.filter(|&uri| bound(&prefix) != uri).map(|uri| (prefix.clone(), uri.into()));
        if let Some((prefix, uri)) = &binding {
            check_binding(prefix, uri).map_err(as_refusal)?;
        }
        let name = name.with_prefix(&prefix).to_string();
        // No reference can stand in a name, so the encoding must have all of it.
        let mut tag = String::new();
        push_tag_start(&mut tag, &name);
        push_tag_end(&mut tag, true);
        self.spelling.fit(&tag)?;
        Ok(Spelled { name, binding })
    }

    fn prefix_for(
        &self,
        scope: Node<'_>,
        preferred: &str,
        uri: &str,
        is_attribute: bool,
    ) -> String {
        let is_usable = |prefix: &&str| !(is_attribute && prefix.is_empty());
        let is_bound = |prefix: &&str| scope.lookup_namespace(prefix) == Some(uri);
        let declared = scope.bindings_outwards().filter(|binding| binding.1 == uri);
        let candidates = [preferred].into_iter().chain(declared.map(|binding| binding.0));
        let is_free = |prefix: &str| prefix.is_empty() || scope.lookup_namespace(prefix).is_none();
        match (uri, candidates.filter(is_usable).find(is_bound)) {
            ("", _) => String::new(),
            (XML_NAMESPACE, _) => "xml".into(),
            (_, Some(bound)) => bound.into(),
            _ if is_usable(&preferred) && is_free(preferred) => preferred.into(),
            _ => (1..).map(|n| format!("ns{n}")).find(|made| is_free(made)).unwrap_or_default(),
        }
    }

    fn names_on(&self, element: Index) -> impl Iterator<Item = NameId> {
        let attributes = self.node(element).attributes().filter_map(Node::name_id);
        attributes.chain([self.item(element).name])
    }

    /// The prefixes in an element's tag that have a namespace.
    pub(super) fn bound_prefixes_of(&self, element: Index) -> HashSet<Symbol> {
        let records = self.names_on(element).map(|name| self.names.record(name));
        records.filter_map(|record| record.namespace.and(record.prefix)).collect()
    }

    /// Lenient mode reads an undeclared prefix, but an edit may not make one.
    pub(super) fn check_still_bound(&self, element: Index, before: &HashSet<Symbol>) -> Result<()> {
        let records = self.names_on(element).map(|name| self.names.record(name));
        let mut unbound = records.filter(|r| r.namespace.is_none()).filter_map(|r| r.prefix);
        let lost = unbound.find(|prefix| before.contains(prefix));
        lost.map_or(Ok(()), |prefix| Err(undeclared(self.names.text(prefix))))
    }

    /// Gives the names in a subtree the namespaces that its bindings now mean. It needs a journal.
    pub(super) fn resolve_again(&mut self, root: Index) -> Result<()> {
        let mut steps = Vec::new();
        for step in self.node(root).walk() {
            match step {
                Step::Enter(node) if node.is_element() => {
                    let own = node.own_bindings().map(|(p, uri)| (p.to_owned(), uri.to_owned()));
                    steps.push(Some((node.index(), own.collect::<Vec<_>>())));
                }
                Step::Enter(_) => {}
                Step::Leave(_) => steps.push(None),
            }
        }
        let resolved = self.with_scope(self.parent(root), None, |doc, tags| {
            let (mut depth, mut resolved) = (0, Vec::new());
            for step in &steps {
                let Some((element, bindings)) = step else {
                    tags.scope.leave(depth);
                    depth -= 1;
                    continue;
                };
                depth += 1;
                bindings.iter().for_each(|(prefix, uri)| tags.bind(depth, prefix, uri));
                resolved.push(doc.resolved_tag(*element, tags).map_err(|e| (e, *element))?);
            }
            Ok(resolved)
        });
        let resolved =
            resolved.map_err(|(error, element): (Error, _)| error.at(self.node(element)))?;
        for ((element, _), (name, attributes)) in steps.iter().flatten().zip(resolved) {
            if self.item(*element).name != name {
                self.item_mut(*element).name = name;
            }
            for (row, name) in attributes {
                self.set_row(row, Attribute { name, ..self.attributes[row] });
            }
        }
        Ok(())
    }

    /// An element's name under the bindings of `tags`, and the rows whose names change.
    fn resolved_tag(
        &self,
        element: Index,
        tags: &mut TagReader,
    ) -> Result<(NameId, Vec<(usize, NameId)>)> {
        let mut resolve = |name, is_attribute| match tags.resolve(name, is_attribute) {
            Some(resolved) => Ok(resolved),
            None if tags.names.record(name).namespace.is_none() => Ok(name),
            None => Err(undeclared(tags.names.name(name).prefix)),
        };
        let name = resolve(self.item(element).name, false)?;
        let (mut rows, mut changed) = (Vec::new(), Vec::new());
        for (place, row) in self.node(element).rows() {
            let name = resolve(row.name, true)?;
            rows.push(Attribute { name, ..*row });
            if name != row.name {
                changed.push(((self.item(element).attributes.start + place) as usize, name));
            }
        }
        match tags.names.repeated_attribute(&rows) {
            Some(repeat) => Err(refusal(format!(
                "duplicate attribute {}",
                quoted(tags.names.qualified(repeat.name))
            ))),
            None => Ok((name, changed)),
        }
    }

    /// How many elements are open inside `parent`.
    pub(super) fn depth_in(&self, parent: Index) -> usize {
        successors(Some(parent), |&node| self.parent(node)).count() - 1
    }
}
