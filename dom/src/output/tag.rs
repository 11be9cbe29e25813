//! Start and end tags: names and attributes.

use std::borrow::Cow;

use super::{Open, Output, Progress, refusal};
use crate::base::chars::is_ncname;
use crate::base::error::quoted;
use crate::base::name::binding_objection;
use crate::base::{Error, NameId, NameRef, Result, Span};
use crate::syntax::escape::{check_characters, value_needs_escaping};
use crate::tree::draft::{Closing, DraftAttribute};

/// Up to this many attributes are compared as they come; more are sorted when the tag ends.
const FEW_ATTRIBUTES: usize = 16;

/// The start tag that is being built.
#[derive(Default)]
pub(super) struct OpenTag {
    pub is_open: bool,
    /// The element's namespace was asked for, so its prefix may not be bound anew.
    pub is_exact: bool,
    /// Prefixes may be declared after their use, so the tag is checked again when it ends.
    needs_check: bool,
    /// Its first row in the draft.
    first_row: usize,
    /// Without the declarations.
    pub attributes: Vec<AttributeName>,
}

#[derive(Clone, Copy)]
pub(super) struct AttributeName {
    pub id: NameId,
    /// Its namespace was asked for.
    pub is_exact: bool,
}

#[cold]
pub(super) fn invalid_name(name: NameRef<'_>) -> Error {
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

impl Output {
    /// Opens an element. Attributes and declarations may follow until content does.
    #[inline]
    pub fn start<'n>(&mut self, name: impl Into<NameRef<'n>>) -> Result<()> {
        self.start_named(&name.into())
    }

    fn start_named(&mut self, name: &NameRef<'_>) -> Result<()> {
        if !self.is_spelled_plainly(name) {
            return self.start_in_namespace(*name);
        }
        let id = self.draft.names.plain(name.local).ok_or_else(|| invalid_name(*name))?;
        self.open_tag(id)?;
        self.tag.is_exact = name.uri.is_some();
        Ok(())
    }

    /// The id of a valid name as it is spelled.
    pub(super) fn spelled(&mut self, prefix: &str, local: &str) -> NameId {
        if prefix.is_empty()
            && let Some(id) = self.draft.names.plain(local)
        {
            return id;
        }
        self.spelling.clear();
        self.spelling.extend([prefix, ":", local]);
        self.draft.names.intern(&self.spelling)
    }

    #[inline(always)]
    pub(super) fn open_tag(&mut self, name: NameId) -> Result<()> {
        let line = self.begin_child()?;
        let parent = self.open.last();
        self.open.push(Open {
            name,
            number: self.element_count,
            outer_bindings: self.namespaces.local.len(),
            is_inline: parent.is_some_and(|parent| parent.is_inline),
            adopts_plain_names: parent.is_some_and(|parent| parent.adopts_plain_names),
        });
        self.element_count += 1;
        self.draft.open(name, line);
        self.progress = Progress::Elements;
        self.tag.is_open = true;
        self.tag.is_exact = false;
        self.tag.needs_check = false;
        self.tag.first_row = self.draft.attributes.len();
        self.tag.attributes.clear();
        Ok(())
    }

    /// Has the prefixes of the open tag checked when it ends.
    pub(super) fn check_tag_later(&mut self) {
        self.tag.needs_check = true;
    }

    /// Adds an attribute to the element just opened. `xmlns` and `xmlns:p` declare a namespace.
    #[inline]
    pub fn attribute<'n>(&mut self, name: impl Into<NameRef<'n>>, value: &str) -> Result<()> {
        self.attribute_named(&name.into(), value)
    }

    fn attribute_named(&mut self, name: &NameRef<'_>, value: &str) -> Result<()> {
        let is_plain =
            name.prefix.is_empty() && name.namespace().is_none() && name.local != "xmlns";
        if !is_plain {
            return self.attribute_in_namespace(*name, value);
        }
        let id = self.draft.names.plain(name.local).ok_or_else(|| invalid_name(*name))?;
        self.check_in_tag(name)?;
        self.add_attribute(name, id, value)
    }

    #[inline(never)]
    fn attribute_in_namespace(&mut self, name: NameRef<'_>, value: &str) -> Result<()> {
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
        let id = self.spelled(&prefix, name.local);
        self.add_attribute(&name, id, value)?;
        self.tag.needs_check |= !prefix.is_empty();
        if prefix == "xml" && name.local == "space" && value == "preserve" {
            self.keep_inline();
        }
        Ok(())
    }

    /// Adds the attribute `name`, which is spelled as `id`.
    #[inline(always)]
    fn add_attribute(&mut self, name: &NameRef<'_>, id: NameId, value: &str) -> Result<()> {
        let added = self.check_new_attribute(id).and_then(|()| self.add_row(id, value));
        added.map_err(|error| self.placed_at(error, "/@", name))?;
        self.tag.attributes.push(AttributeName { id, is_exact: name.uri.is_some() });
        self.tag.needs_check |= self.tag.attributes.len() > FEW_ATTRIBUTES;
        Ok(())
    }

    /// Adds an attribute or a declaration to the draft.
    #[inline(always)]
    pub(super) fn add_row(&mut self, name: NameId, value: &str) -> Result<()> {
        let needs_escaping = value_needs_escaping(value)?;
        let value = self.draft.store(value);
        self.draft.attributes.push(DraftAttribute { name, value, needs_escaping });
        Ok(())
    }

    #[inline]
    pub(super) fn check_in_tag(&self, name: impl std::fmt::Display) -> Result<()> {
        if self.tag.is_open {
            return Ok(());
        }
        let name = quoted(&name.to_string());
        Err(refusal(format!("the attribute {name} must directly follow the start of an element")))
    }

    #[inline]
    fn check_new_attribute(&self, id: NameId) -> Result<()> {
        let earlier = &self.tag.attributes;
        if earlier.len() <= FEW_ATTRIBUTES && earlier.iter().any(|other| other.id == id) {
            return Err(duplicate_attribute(self.draft.names.spelling(id)));
        }
        Ok(())
    }

    /// Ends the start tag, if one is open.
    #[inline(always)]
    pub(super) fn close_tag(&mut self) -> Result<()> {
        if self.tag.is_open { self.close_open_tag() } else { Ok(()) }
    }

    fn close_open_tag(&mut self) -> Result<()> {
        if self.tag.needs_check {
            self.check_tag()?;
        }
        let rows = self.tag.first_row..self.draft.attributes.len();
        if !rows.is_empty()
            && let Some(element) = self.draft.open_element()
        {
            element.attributes = Span::new(rows);
        }
        self.tag.is_open = false;
        Ok(())
    }

    /// Checks the prefixes of the tag being written, which otherwise waits until it ends.
    #[inline(never)]
    pub(crate) fn check_tag(&self) -> Result<()> {
        if !self.tag.is_open {
            return Ok(());
        }
        let expand = |spelled| {
            let name = <NameRef<'_> as From<&str>>::from(spelled);
            let uri =
                if name.prefix.is_empty() { Some("") } else { self.namespaces.uri(name.prefix) };
            let undeclared =
                || refusal(format!("the prefix of {} is not declared", quoted(spelled)));
            Ok((name.local, uri.ok_or_else(undeclared)?))
        };
        expand(self.open_name().unwrap_or_default())?;
        let spelled = self.tag.attributes.iter().map(|name| self.draft.names.spelling(name.id));
        let mut names = spelled.map(expand).collect::<Result<Vec<_>>>()?;
        names.sort_unstable();
        match names.windows(2).find(|pair| pair[0] == pair[1]) {
            Some(pair) => Err(duplicate_attribute(pair[0].0)),
            None => Ok(()),
        }
    }

    /// Closes the innermost open element.
    pub fn end(&mut self) -> Result<()> {
        let depth = self.open.len();
        if depth == 0 || depth == self.revisable_depth || depth == self.inherited_depth {
            return Err(refusal("there is no open element to end"));
        }
        let is_empty = self.tag.is_open;
        self.close_tag()?;
        if depth - 1 == self.revisable_depth {
            self.declare_hoisted();
        }
        let open = self.open[depth - 1];
        let closing = if is_empty && !self.options.expand_empty {
            Closing::EmptyTag
        } else if is_empty || open.is_inline || self.options.indent.is_none() {
            Closing::EndTag
        } else {
            self.line_is_used = true;
            Closing::EndTagOnNextLine
        };
        self.draft.close(open.name, closing);
        self.open.pop();
        self.namespaces.local.truncate(open.outer_bindings);
        self.render_if_full();
        Ok(())
    }
}

#[cold]
pub(super) fn duplicate_attribute(name: &str) -> Error {
    refusal(format!("duplicate attribute {}", quoted(name)))
}
