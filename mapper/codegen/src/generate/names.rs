//! Names the items, and spells the XML names in their rules.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::prefixes::Prefixes;
use crate::code::identifiers::{Case, Scope};
use crate::code::{Item, literal};
use crate::xsd::{Definition, ExpandedName, XML};

/// The name that an item would like to have.
pub(super) struct Wish {
    pub name: String,
    pub rank: Rank,
    /// The word that tells it from an item of higher rank.
    pub suffix: &'static str,
    /// The type that it is declared in, whose name tells it from its namesakes.
    pub owner: String,
}

/// Earlier ranks choose first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    AnyRoot,
    NamedType,
    Global,
    Local,
}

impl Wish {
    /// For a type, which if it is anonymous is named after what it stands in.
    pub fn of(definition: Definition<'_>) -> Self {
        let outwards = std::iter::successors(Some(definition), |inner| inner.parent());
        let mut named = outwards.filter_map(|outer| Some((outer, outer.get("name")?)));
        let (nearest, name) = named.next().unwrap_or((definition, "type".to_owned()));
        let rank = match nearest.is_global() {
            true if nearest == definition && nearest.kind().ends_with("Type") => Rank::NamedType,
            true => Rank::Global,
            false => Rank::Local,
        };
        let suffix = match nearest.kind() {
            "element" => "element",
            "attribute" => "attribute",
            "group" => "group",
            _ if nearest == definition => "type",
            _ => "item",
        };
        Self { name, rank, suffix, owner: named.next().map(|(_, name)| name).unwrap_or_default() }
    }
}

/// Gives each item a name that no other in its module has.
pub(super) fn name_items(items: &mut [Item], wishes: &[Wish]) {
    let speller = Scope::new(Case::Type);
    let key = |index: usize| (items[index].module.clone(), speller.spell(&wishes[index].name));
    let keys: Vec<_> = (0..items.len()).map(key).collect();
    let mut demand: HashMap<_, usize> = HashMap::default();
    keys.iter().for_each(|key| *demand.entry(key).or_default() += 1);

    let mut by_rank: Vec<_> = (0..items.len()).collect();
    by_rank.sort_by_key(|&index| wishes[index].rank);
    let mut scopes = HashMap::default();
    for index in by_rank {
        let Wish { name, rank, suffix, owner } = &wishes[index];
        let scope = scopes.entry(&keys[index].0).or_insert_with(|| Scope::new(Case::Type));
        // None of several local namesakes has a better claim, and an attribute's says too little.
        let needs_owner =
            *rank == Rank::Local && (demand[&keys[index]] > 1 || *suffix == "attribute");
        let name = if needs_owner { format!("{owner} {name}") } else { name.clone() };
        items[index].name = scope.claim_text("", &name, suffix);
    }
}

/// Spells the names of one item's members, and gathers the prefixes that they need.
pub(super) struct Speller<'a, 's> {
    prefixes: &'a Prefixes<'s>,
    /// The namespace that the item states, and that its elements have unless they say otherwise.
    scope: &'s str,
    bound: BTreeMap<String, String>,
}

impl<'a, 's> Speller<'a, 's> {
    /// The scope is `preferred` if any of `namespaces` is, and else the first of them.
    pub fn new(prefixes: &'a Prefixes<'s>, preferred: &'s str, namespaces: &[&'s str]) -> Self {
        let first = namespaces.first().filter(|_| !namespaces.contains(&preferred));
        Self { prefixes, scope: first.unwrap_or(&preferred), bound: BTreeMap::new() }
    }

    pub fn is_in_scope(&self, name: &ExpandedName<'_>) -> bool {
        name.namespace == self.scope
    }

    /// The rules for an element after the steps `path`, which is empty or ends in `>`.
    pub fn element(&mut self, path: &str, name: &ExpandedName<'_>) -> Vec<String> {
        self.spell(path, name, self.prefixes.of_element(name.namespace))
    }

    /// The rules for a type's name in `xsi:type`.
    pub fn type_name(&mut self, name: &ExpandedName<'_>) -> Vec<String> {
        self.spell("", name, self.prefixes.of(name.namespace))
    }

    fn spell(&mut self, path: &str, name: &ExpandedName<'_>, prefix: Option<&str>) -> Vec<String> {
        let ExpandedName { namespace, local } = name;
        let plain = literal(&format!("{path}{local}"));
        match prefix {
            _ if self.is_in_scope(name) => vec![plain],
            Some(prefix) => {
                vec![literal(&format!("{path}{}:{local}", self.bind(prefix, namespace)))]
            }
            None => vec![plain, format!("ns = {}", literal(namespace))],
        }
    }

    /// The rules for an attribute. A plain name would match in any namespace, so it states that
    /// it has none if it `may_have_namesake`.
    pub fn attribute(&mut self, name: &ExpandedName<'_>, may_have_namesake: bool) -> Vec<String> {
        let ExpandedName { namespace, local } = name;
        match self.prefixes.of(namespace) {
            Some(prefix) => {
                vec![literal(&format!("{}:{local},attr", self.bind(prefix, namespace)))]
            }
            None => {
                let no_namespace = may_have_namesake.then(|| "ns = \"\"".to_owned());
                [literal(&format!("{local},attr"))].into_iter().chain(no_namespace).collect()
            }
        }
    }

    fn bind<'p>(&mut self, prefix: &'p str, namespace: &str) -> &'p str {
        if namespace != XML {
            self.bound.insert(prefix.to_owned(), namespace.to_owned());
        }
        prefix
    }

    /// States the scope, which has `prefix`, on the item. With a wildcard beside them, even the
    /// names of a schema without namespaces must not match those of another.
    pub fn state_scope(&mut self, item: &mut Item, prefix: Option<&str>, has_wildcard: bool) {
        if self.prefixes.has_namespaces || has_wildcard {
            item.rules.push(format!("ns = {}", literal(self.scope)));
            item.rules.extend(prefix.map(|prefix| format!("prefix = {}", literal(prefix))));
            self.bound.retain(|bound, _| Some(bound.as_str()) != prefix);
        }
    }

    pub fn scope(&self) -> &'s str {
        self.scope
    }

    /// States the prefixes that the names have used.
    pub fn finish(self, item: &mut Item) {
        item.prefixes = self.bound.into_iter().collect();
    }
}
