//! Writes text that names prefixes, and declares those.

use std::borrow::Cow;

use arborxml_dom::__private::{OutputInternals, is_ncname, quoted};
use arborxml_dom::{Document, Error, ErrorKind, Name, Node, Output, ParseOptions, Result};

use super::{Tag, notes};
use crate::text::{Binding, Prefixed};

impl Prefixed<'_> {
    /// Writes an element that holds only this value.
    pub(super) fn write_element(&self, out: &mut Output, tag: &Tag<'_>, name: &str) -> Result<()> {
        tag.start(out, name)?;
        self.declare(out)?;
        self.write_content(out)?;
        out.end()
    }

    /// Declares what the value needs. The start tag of its element must still be open.
    pub(super) fn declare(&self, out: &mut Output) -> Result<()> {
        match self {
            Self::Names(_) => self.text(out).map(drop),
            Self::Markup(_, bindings) => bindings.iter().try_for_each(|binding| {
                // To bind a prefix anew would change the names of other fields.
                match out.bound_namespace(&binding.prefix) {
                    None => out.declare(&binding.prefix, &binding.uri),
                    Some(_) => Ok(()),
                }
            }),
        }
    }

    /// The value as text, with the prefixes in force. Names declare those that they lack.
    pub(super) fn text(&self, out: &mut Output) -> Result<String> {
        match self {
            Self::Names(names) => {
                if let Some(note) = notes::on_open(out) {
                    note.names.push(self.identity());
                }
                let spelled = names.iter().map(|name| spell(name, out));
                Ok(spelled.collect::<Result<Vec<_>>>()?.join(" "))
            }
            Self::Markup(markup, _) => Ok((*markup).to_owned()),
        }
    }

    /// A text that is the same for equal values, whatever their prefixes.
    pub(super) fn identity(&self) -> String {
        match self {
            Self::Names(names) => names
                .iter()
                .map(|name| format!("{:?} {} ", name.namespace(), name.local()))
                .collect(),
            Self::Markup(markup, _) => (*markup).to_owned(),
        }
    }

    /// Writes the value inside the element for which [`Self::declare`] was called.
    pub(super) fn write_content(&self, out: &mut Output) -> Result<()> {
        let Self::Markup(markup, bindings) = self else {
            let text = self.text(out)?;
            return out.text(&text);
        };
        let holds = |binding: &Binding| out.bound_namespace(&binding.prefix) == Some(&binding.uri);
        if bindings.iter().all(holds) { out.raw(markup) } else { copy(markup, bindings, out) }
    }
}

fn spell(name: &Name, out: &mut Output) -> Result<String> {
    let (local, uri) = (name.local(), name.namespace().unwrap_or(""));
    let refusal = |cause: &str| Error::new(ErrorKind::Output, format!("{} {cause}", quoted(local)));
    if !is_ncname(local) {
        return Err(refusal("is not a valid local name"));
    }
    // `update` moves the text to a document whose default namespace is not known here. A prefix it
    // can declare there, and it checks afterwards what the name has come to mean.
    let is_in_default = match notes::are_taken(out) {
        true => uri.is_empty(),
        false => out.bound_namespace("") == Some(uri),
    };
    match (uri, name.prefix()) {
        (_, None) if is_in_default => Ok(local.to_owned()),
        ("", Some(_)) => Err(refusal("has a prefix but no namespace")),
        ("", None) => Err(refusal("is in no namespace, but would be read in the default one")
            .with_hint("give the types around it a `prefix`, so that there is no default")),
        (_, preferred) => {
            Ok(format!("{}:{local}", out.prefix_for(uri, preferred.unwrap_or("ns"))?))
        }
    }
}

/// `update` puts markup into the document as text. It stays as it is spelled, unless one of its
/// prefixes means something else there.
pub(super) fn markup_for_update<'m>(
    markup: &'m str,
    bindings: &[Binding],
    out: &Output,
) -> Result<Cow<'m, str>> {
    // The document's default namespace is not known here.
    let mut prefixed = bindings.iter().filter(|binding| !binding.prefix.is_empty());
    if prefixed.all(|binding| out.bound_namespace(&binding.prefix) == Some(&binding.uri)) {
        return Ok(markup.into());
    }
    Ok(in_scope(markup, bindings)?.root_element().children().map(Node::to_xml).collect())
}

/// A document whose root declares `bindings` and holds `markup`.
fn in_scope(markup: &str, bindings: &[Binding]) -> Result<Document> {
    Document::build(|out| {
        out.start("scope")?;
        bindings.iter().try_for_each(|binding| out.declare(&binding.prefix, &binding.uri))?;
        out.raw(markup)?;
        out.end()
    })
}

/// Writes markup where one of its prefixes means something else: each of its outermost elements
/// declares what it needs itself.
#[cold]
fn copy(markup: &str, bindings: &[Binding], out: &mut Output) -> Result<()> {
    let source = in_scope(markup, bindings)?;
    let any_depth = ParseOptions::new().max_depth(usize::MAX);
    out.keep_inline();
    source.root_element().children().try_for_each(|child| match child.is_element() {
        true => out.node(Document::parse_with(child.to_xml(), &any_depth)?.root_element()),
        false => out.node(child),
    })
}
