//! The prefix that each namespace is written with, and the module that holds its types.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use foldhash::HashSet;

use super::reach::Reach;
use crate::code::code_span;
use crate::code::identifiers::{Case, Scope, is_identifier, words};
use crate::xsd::{SchemaFile, XML};

/// Prefixes that documents use, whatever the schemas bind.
const CUSTOMARY: [(&str, &str); 6] = [
    (XML, "xml"),
    ("http://www.w3.org/1999/xhtml", "xhtml"),
    ("http://www.w3.org/1999/xlink", "xlink"),
    ("http://www.w3.org/2000/09/xmldsig#", "ds"),
    ("http://www.w3.org/2001/04/xmlenc#", "xenc"),
    ("http://www.w3.org/2005/Atom", "atom"),
];

/// Prefixes that only mean "this schema".
const MEANINGLESS: [&str; 5] = ["tns", "this", "self", "target", "ns"];

/// Names that a module must not hide.
const RESERVED_MODULES: &str = "alloc arborxml bool char chrono clippy core jiff rust_decimal \
    serde std str time xsd f64 i8 i16 i32 i64 u8 u16 u32 u64 usize";

pub(super) struct Prefixes<'s> {
    prefixes: BTreeMap<&'s str, String>,
    modules: BTreeMap<&'s str, String>,
    /// The namespace whose elements are written without a prefix.
    default: Option<&'s str>,
    /// Whether any element is in a namespace. If none is, names need not say that they have none.
    pub has_namespaces: bool,
}

impl<'s> Prefixes<'s> {
    /// The types of the namespace `main` are at the top of the module.
    pub fn new(files: &'s [SchemaFile], reach: &Reach<'s>, main: &'s str) -> Self {
        let prefixes = usual_prefixes(files);
        let mut names = Scope::new(Case::Field);
        RESERVED_MODULES.split(' ').for_each(|name| drop(names.claim_text("", name, "")));
        let others = prefixes.iter().map(|(&namespace, prefix)| (namespace, prefix.as_str()));
        let others =
            others.chain([("", "unqualified")]).filter(|(namespace, _)| *namespace != main);
        let modules =
            others.map(|(namespace, prefix)| (namespace, names.claim_text("", prefix, "types")));
        // An attribute needs a prefix anyway, and a name in no namespace needs the default free,
        // which a value may be as well.
        let needs_prefix = reach.has_name_values
            || reach.attribute_namespaces.contains(main)
            || reach.element_namespaces.contains("");
        Self {
            modules: modules.collect(),
            default: (!needs_prefix).then_some(main),
            has_namespaces: reach.element_namespaces.iter().any(|namespace| !namespace.is_empty()),
            prefixes,
        }
    }

    pub fn of(&self, namespace: &str) -> Option<&str> {
        self.prefixes.get(namespace).map(String::as_str)
    }

    pub fn of_element(&self, namespace: &str) -> Option<&str> {
        self.of(namespace).filter(|_| self.default != Some(namespace))
    }

    /// The empty string for the top.
    pub fn module(&self, namespace: &str) -> &str {
        self.modules.get(namespace).map_or("", String::as_str)
    }

    pub fn describe_module(&self, module: &str) -> String {
        match self.modules.iter().find(|(_, name)| *name == module) {
            Some((&"", _)) | None => "The types in no namespace.".to_owned(),
            Some((namespace, _)) => format!("The types of {}.", code_span(namespace)),
        }
    }
}

/// A prefix of its own for each target namespace: the customary one, or the one that the schemas
/// bind most often, or a word of the namespace.
pub(super) fn usual_prefixes(files: &[SchemaFile]) -> BTreeMap<&str, String> {
    let mut bindings: BTreeMap<String, BTreeMap<&str, usize>> = BTreeMap::new();
    for file in files {
        for declaration in file.document.root_element().namespace_declarations() {
            let counts = bindings.entry(declaration.text().into_owned()).or_default();
            *counts.entry(declaration.qualified_name()).or_default() += 1;
        }
    }
    let mut taken: HashSet<_> = ["", "xsi", "xmlns"].map(String::from).into_iter().collect();
    let mut prefixes = BTreeMap::new();
    for namespace in files.iter().map(|file| file.namespace.as_str()) {
        if namespace.is_empty() || prefixes.contains_key(namespace) {
            continue;
        }
        let customary =
            CUSTOMARY.iter().find(|(uri, _)| *uri == namespace).map(|(_, prefix)| *prefix);
        let mut bound = Vec::from_iter(bindings.get(namespace).into_iter().flatten());
        bound.sort_by_key(|(_, count)| Reverse(**count));
        let bound =
            bound.into_iter().map(|(prefix, _)| *prefix).filter(|it| !MEANINGLESS.contains(it));
        let word = word_of(namespace);
        let numbered = (2..).map(|number| format!("{word}{number}"));
        let mut choices =
            customary.into_iter().chain(bound).chain([&*word]).map(String::from).chain(numbered);
        prefixes
            .extend(choices.find(|choice| taken.insert(choice.clone())).map(|it| (namespace, it)));
    }
    prefixes
}

/// The last word of a namespace that says something: `camt` in `urn:iso:xsd:camt.053.001.02`.
fn word_of(namespace: &str) -> String {
    let is_telling = |word: &String| {
        let is_version = word.trim_start_matches('v').bytes().all(|byte| byte.is_ascii_digit());
        let is_filler = ["com", "main", "ns", "org", "schema", "xsd"].contains(&word.as_str());
        word.is_ascii()
            && is_identifier(word)
            && !is_version
            && !is_filler
            && !word.starts_with("xml")
    };
    words(namespace).into_iter().rfind(is_telling).unwrap_or_else(|| "ns".to_owned())
}
