//! Chooses the global elements that a document may start with.

use arborxml_dom::__private::quoted;
use arborxml_dom::{Error, Result};
use foldhash::HashSet;

use super::prefixes::usual_prefixes;
use crate::xsd::{Definition, ElementDeclaration, Index};

/// The most names that a hint lists.
const SHOWN: usize = 12;

/// At least one element: those `wanted`, or else those of the named schemas.
pub(super) fn choose<'s>(
    index: &Index<'s>,
    wanted: &[String],
) -> Result<Vec<ElementDeclaration<'s>>> {
    let mut roots = Vec::new();
    for name in wanted {
        let element = find(index, name)?;
        match element.is_set("abstract") {
            true => roots.extend(index.successors_of(element)),
            false => roots.push(element),
        }
    }
    if wanted.is_empty() {
        roots.extend(index.elements.iter().filter(|element| element.file.is_named));
    }
    let mut seen = HashSet::default();
    roots.retain(|&root| !root.is_set("abstract") && seen.insert(root));
    if roots.is_empty() {
        let error = Error::custom("there is no global element that a document could start with");
        return Err(error.with_hint("name the schema that declares the documents' root"));
    }
    roots.into_iter().map(|root| index.element(root)).collect()
}

fn find<'s>(index: &Index<'s>, wanted: &str) -> Result<Definition<'s>> {
    let local = wanted.rsplit(['}', ':']).next().unwrap_or(wanted);
    let qualifier = &wanted[..wanted.len() - local.len()];
    let prefixes = usual_prefixes(index.files);
    let is_wanted = |element: &Definition<'s>| {
        let namespace = element.file.namespace.as_str();
        let has_prefix = |prefix| {
            element.node.lookup_namespace(prefix) == Some(namespace)
                || prefixes.get(namespace).is_some_and(|usual| usual == prefix)
        };
        let is_qualified_so = qualifier == format!("{{{namespace}}}")
            || qualifier.strip_suffix(':').is_some_and(has_prefix);
        name_of(element) == local && (qualifier.is_empty() || is_qualified_so)
    };
    let mut found: Vec<_> = index.elements.iter().copied().filter(is_wanted).collect();
    if found.iter().any(|element| element.file.is_named) {
        found.retain(|element| element.file.is_named);
    }
    match found[..] {
        [only] => Ok(only),
        [] => {
            let mut known = index.elements.clone();
            known.sort_by_key(|it| (!name_of(it).eq_ignore_ascii_case(local), !it.file.is_named));
            let error = Error::custom(format!("no global element is called {}", quoted(wanted)));
            Err(error.with_hint(format!("there are {}", listed(&known, name_of))))
        }
        _ => {
            let expanded = |it: &Definition<'_>| format!("{{{}}}{local}", it.file.namespace);
            let error = Error::custom(format!("several elements are called {}", quoted(wanted)));
            Err(error.with_hint(format!("write one of {}", listed(&found, expanded))))
        }
    }
}

fn name_of(element: &Definition<'_>) -> String {
    element.get("name").unwrap_or_default()
}

fn listed<'s>(elements: &[Definition<'s>], spell: impl Fn(&Definition<'s>) -> String) -> String {
    let names = elements.iter().take(SHOWN).map(spell).collect::<Vec<_>>().join(", ");
    match elements.len() {
        0 => "none".to_owned(),
        1..=SHOWN => names,
        count => format!("{names} and {} more", count - SHOWN),
    }
}
