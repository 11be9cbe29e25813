//! Choosing the prefix of a name, and declaring it where it is needed.

use std::borrow::Cow;

use super::options::ChosenPrefix;
use super::tag::{check_binding, check_name, duplicate_attribute};
use super::{Output, refusal};
use crate::base::error::quoted;
use crate::base::name::{XML_NAMESPACE, declaration_name};
use crate::base::{NameRef, Result};

impl Output {
    /// Whether the local name alone spells an element's `name` here, with nothing to declare.
    #[inline]
    pub(super) fn is_spelled_plainly(&self, name: &NameRef<'_>) -> bool {
        let is_in_default = match (name.uri, self.namespaces.local.find("")) {
            (None, _) => true,
            (Some(uri), None) => uri.is_empty(),
            (Some(uri), Some((_, default))) => uri == default,
        };
        let declares_chosen = self.open.is_empty() && !self.options.prefixes.is_empty();
        name.prefix.is_empty() && is_in_default && !declares_chosen
    }

    /// Opens an element whose name may need a prefix or a declaration.
    #[inline(never)]
    pub(super) fn start_in_namespace(&mut self, name: NameRef<'_>) -> Result<()> {
        check_name(name)?;
        match name.uri {
            Some(uri) => self.start_exactly(name, uri)?,
            None => {
                let id = self.spelled(name.prefix, name.local);
                self.open_tag(id)?;
                self.check_tag_later();
            }
        }
        self.declare_chosen()
    }

    fn start_exactly(&mut self, name: NameRef<'_>, uri: &str) -> Result<()> {
        self.close_tag()?;
        let is_adopted = self.open.last().is_some_and(|open| open.adopts_plain_names);
        let prefix = self.element_prefix(name.prefix, uri);
        let is_bound = (uri.is_empty() && is_adopted) || self.namespaces.uri(&prefix) == Some(uri);
        if !is_bound {
            check_binding(&prefix, uri)?;
        }
        let id = self.spelled(&prefix, name.local);
        self.open_tag(id)?;
        if !is_bound {
            self.bind(&prefix, uri)?;
        }
        self.tag.is_exact = true;
        Ok(())
    }

    fn element_prefix<'p>(&mut self, preferred: &'p str, uri: &str) -> Cow<'p, str> {
        if uri.is_empty() {
            return "".into();
        } else if uri == XML_NAMESPACE {
            return "xml".into();
        } else if let Some(chosen) = self.options.prefixes.iter().find(|chosen| chosen.uri == uri) {
            return chosen.prefix.clone().into();
        }
        let is_chosen = |chosen: &ChosenPrefix| chosen.prefix == preferred;
        if self.open.is_empty() && self.options.prefixes.iter().any(is_chosen) {
            // The root is about to declare that prefix for another namespace.
            return self.invent_prefix().into();
        } else if preferred.is_empty() && self.namespaces.uri("") != Some(uri) {
            return self.namespaces.prefix(uri).map_or("".into(), |bound| bound.to_owned().into());
        }
        preferred.into()
    }

    fn invent_prefix(&mut self) -> String {
        loop {
            let prefix = self.namespaces.invent_prefix();
            if self.options.prefixes.iter().all(|chosen| chosen.prefix != prefix) {
                return prefix;
            }
        }
    }

    /// Declares the prefixes of the options, if the element just opened is a root.
    pub(super) fn declare_chosen(&mut self) -> Result<()> {
        if self.open.len() != 1 {
            return Ok(());
        }
        let has_prefix = self.open_name().is_some_and(|name| name.contains(':'));
        for ChosenPrefix { prefix, uri } in self.options.prefixes.clone() {
            // A root that has no prefix has settled the default namespace already.
            let is_settled = prefix.is_empty() && !has_prefix && self.tag.is_exact;
            if !is_settled {
                self.declare(&prefix, &uri)?;
            }
        }
        Ok(())
    }

    /// Declares a prefix, or the default namespace for an empty one, on the element just opened.
    /// Nothing is written if that binding is in force already.
    pub fn declare(&mut self, prefix: &str, uri: &str) -> Result<()> {
        self.check_in_tag(declaration_name(prefix))?;
        check_binding(prefix, uri)?;
        let current = self.namespaces.uri(prefix);
        if current == Some(uri) {
            return Ok(());
        }
        let uses_it = |spelled: &str| NameRef::from(spelled).prefix == prefix;
        let names_element = self.tag.is_exact && self.open_name().is_some_and(uses_it);
        // Structs ported from Go give themselves a namespace with an `xmlns` field.
        let adopts = names_element && current == Some("");
        let mut exact = self.tag.attributes.iter().filter(|attribute| attribute.is_exact);
        let names_attribute = current.is_some_and(|current| !current.is_empty())
            && !prefix.is_empty()
            && exact.any(|attribute| uses_it(self.draft.names.spelling(attribute.id)));
        if self.is_declared_here(prefix) || names_attribute || (names_element && !adopts) {
            let name = quoted(&declaration_name(prefix));
            return Err(refusal(format!("{name} is needed for two namespaces on one element")));
        }
        self.bind_here(prefix, uri)?;
        if let Some(open) = self.open.last_mut() {
            open.adopts_plain_names |= adopts;
        }
        Ok(())
    }

    /// [`Output::attribute`] for a copy: a declaration is written even if it is in force already.
    pub(crate) fn attribute_as_given(&mut self, name: &str, value: &str) -> Result<()> {
        let declared = NameRef::from(name).declared_prefix();
        if declared.is_some_and(|prefix| self.is_declared_here(prefix)) {
            return Err(duplicate_attribute(name));
        }
        self.attribute(name, value)?;
        let skipped = declared.filter(|prefix| !self.is_declared_here(prefix));
        skipped.map_or(Ok(()), |prefix| self.bind_here(prefix, value))
    }

    /// The URI that a prefix has here. That of the empty prefix is empty if there is none.
    pub(crate) fn bound_namespace(&self, prefix: &str) -> Option<&str> {
        self.namespaces.uri(prefix)
    }

    fn is_declared_here(&self, prefix: &str) -> bool {
        let own_bindings = self.open.last().map_or(0, |open| open.outer_bindings);
        self.namespaces.local.find(prefix).is_some_and(|found| found.0 >= own_bindings)
    }

    /// A prefix for `uri` that is in force on the element just opened, for values such as that of
    /// `xsi:type`. If there is none, `preferred` or a made-up one is declared.
    pub fn prefix_for(&mut self, uri: &str, preferred: &str) -> Result<String> {
        self.attribute_prefix(uri, preferred).map(Cow::into_owned)
    }

    pub(super) fn attribute_prefix<'p>(
        &mut self,
        uri: &str,
        preferred: &'p str,
    ) -> Result<Cow<'p, str>> {
        let is_usable = |chosen: &&ChosenPrefix| {
            !chosen.prefix.is_empty()
                && chosen.uri == uri
                && self.namespaces.uri(&chosen.prefix) == Some(uri)
        };
        if let Some(chosen) = self.options.prefixes.iter().find(is_usable) {
            return Ok(chosen.prefix.clone().into());
        }
        let taken_for =
            if preferred.is_empty() { Some("") } else { self.namespaces.uri(preferred) };
        if taken_for == Some(uri) {
            return Ok(preferred.into());
        }
        let prefix: Cow<'_, str> = match (taken_for, self.namespaces.prefix(uri)) {
            (_, Some(bound)) => return Ok(bound.to_owned().into()),
            (None, _) => preferred.into(),
            (Some(_), _) => self.invent_prefix().into(),
        };
        check_binding(&prefix, uri)?;
        self.check_in_tag(declaration_name(&prefix))?;
        self.bind(&prefix, uri).map(|()| prefix)
    }

    /// Binds a prefix. One that is free is *hoisted*: it will be declared on the outermost element
    /// that can be revised, so that siblings share it.
    fn bind(&mut self, prefix: &str, uri: &str) -> Result<()> {
        let is_inner = self.open.len() - 1 > self.revisable_depth;
        if !is_inner || self.namespaces.uri(prefix).is_some() {
            return self.bind_here(prefix, uri);
        }
        self.namespaces.hoisted.push(prefix, uri);
        Ok(())
    }

    fn bind_here(&mut self, prefix: &str, uri: &str) -> Result<()> {
        let name = match prefix {
            "" => self.spelled("", "xmlns"),
            _ => self.spelled("xmlns", prefix),
        };
        self.add_row(name, uri)?;
        self.namespaces.local.push(prefix, uri);
        if let Some(open) = self.open.last_mut().filter(|_| prefix.is_empty()) {
            open.adopts_plain_names = false;
        }
        Ok(())
    }

    /// Declares what was hoisted to the innermost open element, which is about to end.
    pub(super) fn declare_hoisted(&mut self) {
        if self.namespaces.hoisted.len() == 0 {
            return;
        }
        let hoisted = std::mem::take(&mut self.namespaces.hoisted);
        self.rendered().declare(hoisted.iter());
    }
}
