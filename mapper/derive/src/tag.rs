//! The names in a tag string: `[uri " "] (step ">")* name`.

use proc_macro2::Span;
use syn::Ident;
use syn::ext::IdentExt;

use crate::mistakes::Mistakes;
use crate::names::{Style, is_ncname};
use crate::options::{Options, Prefix};

const XML: &str = "http://www.w3.org/XML/1998/namespace";
const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";

/// A name with the namespace it is matched in and the prefix it is written with.
#[derive(Clone)]
pub struct Label {
    /// The local name, or `prefix:local` if the prefix has no known namespace.
    pub name: String,
    pub space: Space,
}

#[derive(Clone, Default)]
pub struct Space {
    pub uri: Option<String>,
    pub prefix: Option<String>,
}

/// The name of a field's element or attribute, and of the elements that lead to it.
pub struct Path {
    pub parents: Vec<Label>,
    pub leaf: Label,
    /// Whether the tag spelled the leaf out.
    pub is_explicit: bool,
    pub span: Span,
}

/// What a type passes on to the names of its fields or variants.
#[derive(Clone, Default)]
pub struct Scope {
    pub space: Space,
    pub style: Option<Style>,
    /// From `xmlns(..)`, the innermost last.
    pub prefixes: Vec<Prefix>,
}

impl Scope {
    /// This scope, and the prefixes that `options` bind.
    pub fn with_prefixes(&self, options: &Options) -> Self {
        Self { prefixes: [&self.prefixes, options.prefixes()].concat(), ..self.clone() }
    }

    fn uri_of(&self, prefix: &str) -> Option<&str> {
        self.prefixes.iter().rfind(|bound| bound.name == prefix).map(|bound| bound.uri.as_str())
    }

    /// The name of a field or variant that has none in its tag.
    pub fn name_of(&self, ident: &Ident) -> String {
        let name = ident.unraw().to_string();
        self.style.map_or(name.clone(), |style| style.0(&name))
    }
}

impl Label {
    pub fn plain(name: impl Into<String>) -> Self {
        Self { name: name.into(), space: Space::default() }
    }

    pub fn is_same(&self, other: &Self) -> bool {
        self.name == other.name && self.space.uri == other.space.uri
    }

    pub fn is_xsi_type(&self) -> bool {
        self.name == "type" && self.space.uri.as_deref() == Some(XSI)
    }

    /// Parses `name` or `uri name`, as an attribute's name.
    pub fn of_attribute(text: &str, span: Span, scope: &Scope, mistakes: &mut Mistakes) -> Self {
        let (uri, name) = split_uri(text);
        Self::resolve(name, Space { uri, prefix: None }, scope, true, span, mistakes)
    }

    /// In `"t:a>t:b", ns = "uri"` the flag is for `t:b`, and so says what `t:a` means too.
    fn share_prefix_of(&mut self, leaf: &Self) {
        if let Some((prefix, local)) = self.name.split_once(':')
            && leaf.space.prefix.as_deref() == Some(prefix)
        {
            *self = Self { name: local.into(), space: leaf.space.clone() };
        }
    }

    /// Completes a name's own namespace and prefix from its spelling and from its type's.
    fn resolve(
        name: &str,
        mut space: Space,
        scope: &Scope,
        is_attribute: bool,
        span: Span,
        mistakes: &mut Mistakes,
    ) -> Self {
        let (written, local) = name.split_once(':').map_or((None, name), |(p, l)| (Some(p), l));
        let is_wildcard = name == "*" && !is_attribute;
        if !is_wildcard && !written.into_iter().chain([local]).all(is_ncname) {
            mistakes.add(span, format!("`{name}` is not a valid XML name"));
        }
        // Go spells the two reserved prefixes as if they were namespaces.
        match space.uri.as_deref() {
            Some("xmlns") => return Self::plain(format!("xmlns:{local}")),
            Some("xml") => space.uri = Some(XML.into()),
            _ => {}
        }
        let (outer, bound) = (&scope.space, written.and_then(|prefix| scope.uri_of(prefix)));
        if space.uri.is_none() && bound == Some("") {
            return Self { name: local.into(), space: Space { uri: Some(String::new()), ..space } };
        }
        space.uri = space.uri.or_else(|| match written {
            Some(_) if bound.is_some() => bound.map(String::from),
            Some(_) if written == outer.prefix.as_deref() => outer.uri.clone(),
            Some("xml") => Some(XML.into()),
            Some("xsi") => Some(XSI.into()),
            Some(_) => None,
            None => outer.uri.clone().filter(|_| !is_attribute),
        });
        let Some(uri) = space.uri.as_deref().filter(|uri| !uri.is_empty()) else {
            if space.prefix.take().is_some() || (written.is_some() && space.uri.is_some()) {
                mistakes.add(span, "a prefix needs a namespace: add `ns = \"uri\"`");
            }
            return Self { name: name.into(), space };
        };
        space.prefix = space.prefix.or(written.map(String::from)).or_else(|| match uri {
            XML => Some("xml".into()),
            XSI => Some("xsi".into()),
            _ => outer.prefix.clone().filter(|_| outer.uri == space.uri),
        });
        Self { name: local.into(), space }
    }
}

impl Path {
    /// The path in `options`; `default` is the name to use where the tag gives none.
    pub fn new(
        options: &Options,
        default: &str,
        default_span: Span,
        scope: &Scope,
        mistakes: &mut Mistakes,
    ) -> Self {
        let text = options.tag.as_ref().map(syn::LitStr::value).unwrap_or_default();
        let span = options.tag.as_ref().map_or(default_span, syn::LitStr::span);
        let (uri, steps) = split_uri(&text);
        let space = own_space(uri, options, mistakes);
        let mut steps: Vec<_> = steps.split('>').collect();
        let is_explicit = steps != [""];
        if steps[0].is_empty() {
            steps[0] = default;
        }
        if steps.contains(&"") {
            mistakes.add(span, "a name is missing in this path");
            steps.retain(|step| !step.is_empty());
        }
        let name = steps.pop().unwrap_or("_");
        if steps.contains(&"*") {
            mistakes.add(span, "`*` can only end a path");
        }
        let scope = scope.with_prefixes(options);
        let mut resolve = |name, space, is_attribute| {
            Label::resolve(name, space, &scope, is_attribute, span, mistakes)
        };
        let steps = steps.iter().map(|step| resolve(step, Space::default(), false));
        let mut parents: Vec<_> = steps.collect();
        let leaf = resolve(name, space, options.has("attr"));
        for parent in &mut parents {
            parent.share_prefix_of(&leaf);
        }
        Self { parents, leaf, is_explicit, span }
    }
}

fn split_uri(text: &str) -> (Option<String>, &str) {
    text.split_once(' ').map_or((None, text), |(uri, name)| (Some(uri.to_owned()), name))
}

/// The namespace from the tag string or `ns`, and `prefix`.
fn own_space(in_tag: Option<String>, options: &Options, mistakes: &mut Mistakes) -> Space {
    let flag = options.string("ns");
    if let (Some(uri), Some(flag)) = (&in_tag, flag)
        && *uri != flag.value()
    {
        mistakes.add(flag.span(), "the tag string already gives another namespace");
    }
    let prefix = options.string("prefix");
    let listed = options.prefixes().iter().map(|prefix| (prefix.name.clone(), prefix.span));
    for (name, span) in listed.chain(prefix.map(|prefix| (prefix.value(), prefix.span()))) {
        if !is_ncname(&name) || name == "xmlns" {
            mistakes.add(span, format!("`{name}` is not a valid prefix"));
        }
    }
    Space { uri: in_tag.or(flag.map(syn::LitStr::value)), prefix: prefix.map(syn::LitStr::value) }
}
