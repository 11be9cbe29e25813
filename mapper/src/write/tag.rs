//! The start tag that a value is asked to use.

use std::borrow::Cow;

use arborxml_dom::{NameRef, Output, Result};

use super::ToXml;
use crate::schema::plan::PlannedField;
use crate::schema::{Label, XSI};
use crate::stack::StackGuard;

/// A name and attributes for the element that a value writes.
///
/// The default tag has neither, and leaves the name to the value.
///
/// ```
/// use arborxml::{Output, Result, Tag, ToXml};
///
/// struct Euros(f64);
///
/// impl ToXml for Euros {
///     fn to_xml(&self, out: &mut Output, _tag: &Tag<'_>) -> Result<()> {
///         Tag::new("price").with_attribute("currency", "EUR").write(out, &self.0)
///     }
/// }
///
/// assert_eq!(arborxml::to_string(&Euros(2.5))?, r#"<price currency="EUR">2.5</price>"#);
/// # Ok::<(), arborxml::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Tag<'a> {
    name: Option<NameRef<'a>>,
    attributes: Vec<(NameRef<'a>, AttributeValue<'a>)>,
    /// The name wins over the value's own. A field's name does not.
    is_binding: bool,
    /// The tag of an `any` field: a map's entries get no parent, and a unit variant is a name.
    pub(crate) is_open: bool,
    /// The tag of a variant or newtype: a list or a choice of elements goes inside it.
    pub(crate) is_whole: bool,
    /// The tag of a list's items: another list goes inside it.
    pub(crate) is_item: bool,
    /// Text is written as CDATA.
    pub(crate) as_cdata: bool,
    /// Under `inherit_ns`: plain names inside the element are in its namespace.
    pub(crate) inherits: bool,
}

#[derive(Clone, Debug)]
enum AttributeValue<'a> {
    Text(Cow<'a, str>),
    /// A name, as in `xsi:type`, whose prefix can only be settled once the element is open.
    Name(&'static Label),
}

impl<'a> Tag<'a> {
    /// A tag with `name`, which wins over the name that a type gives itself.
    ///
    /// ```
    /// # use arborxml::{Tag, Writer};
    /// let mut writer = Writer::new(Vec::new());
    /// writer.value_as(&Tag::new("n"), &1)?;
    /// assert_eq!(writer.finish()?, b"<n>1</n>");
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn new(name: impl Into<NameRef<'a>>) -> Self {
        Self::default().with_name(name)
    }

    /// The same attributes under another name.
    ///
    /// ```
    /// # use arborxml::{Tag, Writer};
    /// let mut writer = Writer::new(Vec::new());
    /// writer.value_as(&Tag::new("a").with_attribute("k", "v").with_name("b"), &1)?;
    /// assert_eq!(writer.finish()?, br#"<b k="v">1</b>"#);
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    #[must_use]
    pub fn with_name(self, name: impl Into<NameRef<'a>>) -> Self {
        Self { name: Some(name.into()), is_binding: true, is_open: false, ..self }
    }

    /// Adds an attribute. It takes the place of a field's attribute of the same name.
    ///
    /// ```
    /// # use arborxml::{Tag, Writer};
    /// let mut writer = Writer::new(Vec::new());
    /// writer.value_as(&Tag::default().with_attribute("k", "v"), &1)?;
    /// assert_eq!(writer.finish()?, br#"<i32 k="v">1</i32>"#);
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    #[must_use]
    pub fn with_attribute(
        mut self,
        name: impl Into<NameRef<'a>>,
        value: impl Into<Cow<'a, str>>,
    ) -> Self {
        self.attributes.push((name.into(), AttributeValue::Text(value.into())));
        self
    }

    /// Adds the attribute that records an enum's variant.
    pub(crate) fn with_selector(mut self, selector: &Label, variant: &'static Label) -> Self {
        self.attributes.push((selector.to_name(), AttributeValue::Name(variant)));
        self
    }

    /// The proposed name. A value at the top of a document has none.
    ///
    /// ```
    /// assert_eq!(arborxml::Tag::new("n").name().unwrap().local(), "n");
    /// ```
    pub fn name(&self) -> Option<NameRef<'a>> {
        self.name
    }

    /// Opens an element with this tag's attributes, named `fallback` if the tag has no name.
    ///
    /// ```
    /// # use arborxml::{Output, Result, Tag, ToXml};
    /// struct Mark;
    ///
    /// impl ToXml for Mark {
    ///     fn to_xml(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
    ///         tag.start(out, "mark")?;
    ///         out.end()
    ///     }
    /// }
    /// assert_eq!(arborxml::to_string(&Mark)?, "<mark/>");
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    #[inline]
    pub fn start<'n>(&self, out: &mut Output, fallback: impl Into<NameRef<'n>>) -> Result<()> {
        match self.name {
            Some(name) => out.start(name)?,
            None => out.start(fallback)?,
        }
        self.write_attributes(out)
    }

    /// Writes `value` under this tag, and guards against deep recursion.
    ///
    /// ```
    /// # use arborxml::{Output, Result, Tag, ToXml};
    /// struct Mark;
    ///
    /// impl ToXml for Mark {
    ///     fn to_xml(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
    ///         tag.write(out, &true)
    ///     }
    /// }
    /// assert_eq!(arborxml::to_string(&Mark)?, "<bool>true</bool>");
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn write<T: ToXml + ?Sized>(&self, out: &mut Output, value: &T) -> Result<()> {
        let _guard = StackGuard::enter()?;
        value.to_xml(out, self)
    }

    /// A tag whose name gives way to the value's own.
    #[inline]
    pub(crate) fn suggest(name: NameRef<'a>) -> Self {
        Self { name: Some(name), ..Self::default() }
    }

    #[inline]
    pub(crate) fn for_items(self) -> Self {
        Self { is_item: true, ..self }
    }

    pub(crate) fn with_cdata(self, as_cdata: bool) -> Self {
        Self { as_cdata, ..self }
    }

    pub(crate) fn inheriting(self, inherits: bool) -> Self {
        Self { inherits, ..self }
    }

    /// A field's tag under `inherit_ns`, with the field's `name` in its namespace.
    pub(crate) fn passing_on(self, name: NameRef<'a>) -> Self {
        Self { name: Some(name), inherits: true, ..self }
    }

    /// The tag for a child of this tag's element, which suggests the plain name `local`.
    pub(crate) fn for_child(&self, local: &'a str) -> Self {
        let name = match self.name.filter(|_| self.inherits) {
            Some(parent) => beside(parent, local),
            None => local.into(),
        };
        Self::suggest(name).inheriting(self.inherits).with_cdata(self.as_cdata)
    }

    /// The tag that a field proposes to its value.
    #[inline]
    pub(crate) fn of_field(field: &PlannedField) -> Self {
        Self { name: field.written_name, is_open: field.reading.is_open, ..Self::default() }
    }

    /// This tag with a name that the value may still replace with its own.
    pub(crate) fn suggesting(&self, name: NameRef<'a>) -> Self {
        Self { name: Some(name), is_binding: false, is_open: false, ..self.clone() }
    }

    /// This tag for what a type wraps, once the type has settled the name.
    pub(crate) fn settled(&self, own: Option<Label>, fallback: Label) -> Self {
        let name = self.choose_name(own, None).unwrap_or_else(|| fallback.to_name());
        self.clone().with_name(name).whole()
    }

    pub(crate) fn whole(self) -> Self {
        Self { is_whole: true, is_open: false, ..self }
    }

    /// The element's name, given the one in its type's tag and the one in its value.
    #[inline]
    pub(crate) fn choose_name(
        &self,
        of_type: Option<Label>,
        of_value: Option<NameRef<'a>>,
    ) -> Option<NameRef<'a>> {
        match (of_type, self.name) {
            _ if self.is_binding => self.name,
            (Some(own), _) => Some(self.qualify(own)),
            (None, held) => of_value.or(held),
        }
    }

    /// A type's own name, in the holder's namespace unless it has one itself.
    #[inline]
    pub(crate) fn qualify(&self, own: Label) -> NameRef<'a> {
        let Some(held) = self.name.filter(|_| own.namespace.is_none()) else {
            return own.to_name();
        };
        if held.local() == own.name {
            return held;
        }
        if held.namespace().is_some() && own.is_plain() {
            beside(held, own.name)
        } else {
            own.to_name()
        }
    }

    #[inline]
    pub(crate) fn has_attributes(&self) -> bool {
        !self.attributes.is_empty()
    }

    #[inline]
    pub(crate) fn has_attribute(&self, name: NameRef<'_>) -> bool {
        let is_same =
            |own: &NameRef<'_>| own.local() == name.local() && own.namespace() == name.namespace();
        self.attributes.iter().any(|(own, _)| is_same(own))
    }

    #[inline]
    pub(crate) fn write_attributes(&self, out: &mut Output) -> Result<()> {
        self.attributes.iter().try_for_each(|(name, value)| value.write(out, *name))
    }

    /// Writes the element that stands for a `None` which must keep its place.
    pub(crate) fn write_nil(&self, out: &mut Output) -> Result<()> {
        let Some(name) = self.name else { return Ok(()) };
        self.start(out, name)?;
        end_as_nil(out)
    }
}

/// Marks the element that has just been opened as nil, and closes it.
pub(crate) fn end_as_nil(out: &mut Output) -> Result<()> {
    out.attribute(NameRef::new("nil").with_namespace(XSI).with_prefix("xsi"), "true")?;
    out.end()
}

/// The name `local`, with the namespace and the prefix of `other`.
pub(super) fn beside<'a>(other: NameRef<'a>, local: &'a str) -> NameRef<'a> {
    let name = NameRef::from(local).with_prefix(other.prefix().unwrap_or(""));
    other.namespace().map_or(name, |uri| name.with_namespace(uri))
}

impl AttributeValue<'_> {
    fn write(&self, out: &mut Output, name: NameRef<'_>) -> Result<()> {
        match self {
            Self::Text(text) => out.attribute(name, text),
            Self::Name(label) => match label.namespace {
                None | Some("") => out.attribute(name, label.name),
                Some(uri) => {
                    let prefix = out.prefix_for(uri, label.prefix.unwrap_or("ns"))?;
                    out.attribute(name, &format!("{prefix}:{}", label.name))
                }
            },
        }
    }
}
