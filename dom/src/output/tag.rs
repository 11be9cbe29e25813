//! Start and end tags: names, attributes and the namespaces that they need.

use std::borrow::Cow;
use std::ops::Range;

use super::{Open, Output, Progress, refusal};
use crate::base::chars::is_ncname;
use crate::base::error::quoted;
use crate::base::name::{XML_NAMESPACE, binding_objection, declaration_name};
use crate::base::{Error, NameRef, Result};
use crate::render::spell::push_attribute;
use crate::syntax::escape::{check_characters, push_attribute_value};

/// Up to this many attributes are compared as they come; more are sorted when the tag ends.
const FEW_ATTRIBUTES: usize = 16;

/// The start tag that is being written.
#[derive(Default)]
pub(super) struct OpenTag {
    pub is_open: bool,
    /// The element's namespace was asked for, so its prefix may not be bound anew.
    is_exact: bool,
    /// Prefixes may be declared after their use, so the tag is checked again when it ends.
    needs_check: bool,
    /// Where each attribute's name is in the text, and whether its namespace was asked for.
    attributes: Vec<(Range<usize>, bool)>,
}

#[cold]
fn invalid_name(name: NameRef<'_>) -> Error {
    refusal(format!("{} is not a valid XML name", quoted(&name.to_string())))
}

#[inline]
pub(crate) fn check_name(name: NameRef<'_>) -> Result<()> {
    let valid = is_ncname(name.local) && (name.prefix.is_empty() || is_ncname(name.prefix));
    if valid { Ok(()) } else { Err(invalid_name(name)) }
}

pub(crate) fn check_binding(prefix: &str, uri: &str) -> Result<()> {
    if !prefix.is_empty() && !is_ncname(prefix) {
        return Err(refusal(format!("{} is not a valid prefix", quoted(prefix))));
    }
    binding_objection(prefix, uri).map_or_else(|| check_characters(uri), |no| Err(refusal(no)))
}

#[inline]
fn push_name(out: &mut String, prefix: &str, local: &str) {
    if !prefix.is_empty() {
        *out += prefix;
        out.push(':');
    }
    *out += local;
}

impl Output {
    /// Opens an element. Attributes and declarations may follow until content does.
    #[inline]
    pub fn start<'n>(&mut self, name: impl Into<NameRef<'n>>) -> Result<()> {
        self.start_named(name.into())
    }

    fn start_named(&mut self, name: NameRef<'_>) -> Result<()> {
        check_name(name)?;
        let Some(uri) = name.uri else {
            self.open_tag(name.prefix, name.local)?;
            self.tag.needs_check = !name.prefix.is_empty();
            return Ok(());
        };
        self.close_tag()?;
        let adopted = self.open.last().is_some_and(|open| open.adopts_plain_names);
        if uri.is_empty() && (adopted || self.namespaces.uri("") == Some("")) {
            self.open_tag("", name.local)?;
        } else {
            let prefix = self.element_prefix(name.prefix, uri);
            let is_bound = self.namespaces.uri(&prefix) == Some(uri);
            if !is_bound {
                check_binding(&prefix, uri)?;
            }
            self.open_tag(&prefix, name.local)?;
            if !is_bound {
                self.bind(&prefix, uri)?;
            }
        }
        self.tag.is_exact = true;
        Ok(())
    }

    /// Whether the local name alone spells `name` here.
    #[inline]
    pub(super) fn needs_no_binding(&self, name: NameRef<'_>) -> bool {
        name.prefix.is_empty() && (name.uri.is_none() || name.uri == self.namespaces.uri(""))
    }

    fn element_prefix<'p>(&self, preferred: &'p str, uri: &str) -> Cow<'p, str> {
        match (preferred, uri) {
            (_, "") => "".into(),
            (_, XML_NAMESPACE) => "xml".into(),
            ("", _) if self.namespaces.uri("") != Some(uri) => {
                self.namespaces.prefix(uri).map_or("".into(), |bound| bound.to_owned().into())
            }
            _ => preferred.into(),
        }
    }

    #[inline]
    pub(super) fn open_tag(&mut self, prefix: &str, local: &str) -> Result<()> {
        self.begin_child()?;
        let parent = self.open.last();
        self.element_count += 1;
        self.open.push(Open {
            number: self.element_count - 1,
            name_start: self.open_names.len(),
            bindings: self.namespaces.local.len(),
            breaks: self.breaks.len(),
            inline: parent.is_some_and(|parent| parent.inline),
            adopts_plain_names: parent.is_some_and(|parent| parent.adopts_plain_names),
        });
        push_name(&mut self.open_names, prefix, local);
        self.text.push('<');
        push_name(&mut self.text, prefix, local);
        self.progress = Progress::Elements;
        (self.tag.is_open, self.tag.is_exact, self.tag.needs_check) = (true, false, false);
        self.tag.attributes.clear();
        Ok(())
    }

    /// Adds an attribute to the element just opened. `xmlns` and `xmlns:p` declare a namespace.
    #[inline]
    pub fn attribute<'n>(&mut self, name: impl Into<NameRef<'n>>, value: &str) -> Result<()> {
        self.attribute_named(name.into(), value)
    }

    fn attribute_named(&mut self, name: NameRef<'_>, value: &str) -> Result<()> {
        check_name(name)?;
        if let Some(prefix) = name.declared_prefix() {
            return self.declare(prefix, value);
        }
        self.check_in_tag(name)?;
        let prefix = match name.uri {
            None => Cow::Borrowed(name.prefix),
            Some("") => Cow::Borrowed(""),
            Some(uri) => self.attribute_prefix(uri, name.prefix)?,
        };
        let length = self.text.len();
        self.text.push(' ');
        push_name(&mut self.text, &prefix, name.local);
        let spelled = length + 1..self.text.len();
        let written = self.check_new_attribute(spelled.clone()).and_then(|()| {
            self.text += "=\"";
            push_attribute_value(&mut self.text, value, '"')
        });
        if let Err(error) = written {
            self.text.truncate(length);
            return Err(self.placed(error, &format!("/@{name}")));
        }
        self.text.push('"');
        self.tag.attributes.push((spelled, name.uri.is_some()));
        self.tag.needs_check |= !prefix.is_empty() || self.tag.attributes.len() > FEW_ATTRIBUTES;
        if prefix == "xml" && name.local == "space" && value == "preserve" {
            self.keep_inline();
        }
        Ok(())
    }

    #[inline]
    fn check_in_tag(&self, name: impl std::fmt::Display) -> Result<()> {
        if self.tag.is_open {
            return Ok(());
        }
        let name = quoted(&name.to_string());
        Err(refusal(format!("the attribute {name} must directly follow the start of an element")))
    }

    #[inline]
    fn check_new_attribute(&self, spelled: Range<usize>) -> Result<()> {
        let (bytes, earlier) = (self.text.as_bytes(), &self.tag.attributes);
        let is_same =
            |other: &(Range<usize>, bool)| bytes[other.0.clone()] == bytes[spelled.clone()];
        match earlier.len() <= FEW_ATTRIBUTES && earlier.iter().any(is_same) {
            true => Err(refusal(format!("duplicate attribute {}", quoted(&self.text[spelled])))),
            false => Ok(()),
        }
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
        let mut exact = self.tag.attributes.iter().filter(|attribute| attribute.1);
        let names_attribute = current.is_some_and(|current| !current.is_empty())
            && !prefix.is_empty()
            && exact.any(|attribute| uses_it(&self.text[attribute.0.clone()]));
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
            return Err(refusal(format!("duplicate attribute {}", quoted(name))));
        }
        self.attribute(name, value)?;
        let skipped = declared.filter(|prefix| !self.is_declared_here(prefix));
        skipped.map_or(Ok(()), |prefix| self.bind_here(prefix, value))
    }

    fn is_declared_here(&self, prefix: &str) -> bool {
        let own_bindings = self.open.last().map_or(0, |open| open.bindings);
        self.namespaces.local.find(prefix).is_some_and(|found| found.0 >= own_bindings)
    }

    /// A prefix for `uri` that is in force on the element just opened, for values such as that of
    /// `xsi:type`. If there is none, `preferred` or a made-up one is declared.
    pub fn prefix_for(&mut self, uri: &str, preferred: &str) -> Result<String> {
        self.attribute_prefix(uri, preferred).map(Cow::into_owned)
    }

    fn attribute_prefix<'p>(&mut self, uri: &str, preferred: &'p str) -> Result<Cow<'p, str>> {
        let taken_for =
            if preferred.is_empty() { Some("") } else { self.namespaces.uri(preferred) };
        if taken_for == Some(uri) {
            return Ok(preferred.into());
        }
        let prefix: Cow<'_, str> = match (taken_for, self.namespaces.prefix(uri)) {
            (_, Some(bound)) => return Ok(bound.to_owned().into()),
            (None, _) => preferred.into(),
            (Some(_), _) => self.namespaces.invent_prefix().into(),
        };
        check_binding(&prefix, uri)?;
        self.check_in_tag(declaration_name(&prefix))?;
        self.bind(&prefix, uri).map(|()| prefix)
    }

    /// Declares a free prefix on the outermost element, so that siblings share it.
    fn bind(&mut self, prefix: &str, uri: &str) -> Result<()> {
        let is_inner = self.open.len() - 1 > self.revisable_depth;
        if !is_inner || self.namespaces.uri(prefix).is_some() {
            return self.bind_here(prefix, uri);
        }
        let mut declaration = String::new();
        push_attribute(&mut declaration, &declaration_name(prefix), uri, '"')?;
        self.splices.0.push((self.hoist_at..self.hoist_at, declaration));
        self.namespaces.hoisted.push(prefix, uri);
        Ok(())
    }

    fn bind_here(&mut self, prefix: &str, uri: &str) -> Result<()> {
        push_attribute(&mut self.text, &declaration_name(prefix), uri, '"')?;
        self.namespaces.local.push(prefix, uri);
        if let Some(open) = self.open.last_mut().filter(|_| prefix.is_empty()) {
            open.adopts_plain_names = false;
        }
        Ok(())
    }

    /// Ends the start tag, if one is being written.
    #[inline]
    pub(super) fn close_tag(&mut self) -> Result<()> {
        if self.tag.is_open {
            if self.tag.needs_check {
                self.check_tag()?;
            }
            if self.open.len() - 1 == self.revisable_depth {
                self.hoist_at = self.text.len();
            }
            self.text.push('>');
            self.tag.is_open = false;
        }
        Ok(())
    }

    /// Checks the prefixes of the tag being written, which otherwise waits until it ends.
    #[inline(never)]
    pub(crate) fn check_tag(&self) -> Result<()> {
        let expand = |spelled| {
            let name = <NameRef<'_> as From<&str>>::from(spelled);
            let uri =
                if name.prefix.is_empty() { Some("") } else { self.namespaces.uri(name.prefix) };
            let undeclared =
                || refusal(format!("the prefix of {} is not declared", quoted(spelled)));
            Ok((name.local, uri.ok_or_else(undeclared)?))
        };
        expand(self.open_name().unwrap_or_default())?;
        let spelled = self.tag.attributes.iter().map(|attribute| &self.text[attribute.0.clone()]);
        let mut names = spelled.map(expand).collect::<Result<Vec<_>>>()?;
        names.sort_unstable();
        match names.windows(2).find(|pair| pair[0] == pair[1]) {
            Some(pair) => Err(refusal(format!("duplicate attribute {}", quoted(pair[0].0)))),
            None => Ok(()),
        }
    }

    /// Closes the innermost open element.
    pub fn end(&mut self) -> Result<()> {
        let depth = self.open.len();
        let is_own = depth != self.revisable_depth && depth != self.inherited_depth;
        let Some(&open) = self.open.last().filter(|_| is_own) else {
            return Err(refusal("there is no open element to end"));
        };
        let is_empty = self.tag.is_open;
        self.close_tag()?;
        if is_empty && !self.options.expand_empty {
            self.text.pop();
            self.text += "/>";
        } else {
            if !is_empty && !open.inline && self.options.indent.is_some() {
                self.break_line(depth - 1)?;
            }
            self.text += "</";
            self.text += &self.open_names[open.name_start..];
            self.text.push('>');
        }
        self.open.pop();
        self.open_names.truncate(open.name_start);
        self.namespaces.local.truncate(open.bindings);
        if depth - 1 == self.revisable_depth {
            self.namespaces.hoisted.truncate(0);
            self.breaks.clear();
        }
        Ok(())
    }
}
