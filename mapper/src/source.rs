//! What a field matched, and how it is to be read.

use std::borrow::Cow;
use std::ops::Range;

use arborxml_dom::__private::{ErrorInternals, NodeInternals, NodeKey, quoted};
use arborxml_dom::{Document, Error, Node, NodeKind, Result};

use crate::schema::{Denial, Label, Part, Reading, XSI, short_type_name};
use crate::space;

/// The nodes that a value is read from.
#[derive(Clone, Copy, Debug)]
pub struct Source<'s, 'd> {
    document: &'d Document,
    keys: &'s [NodeKey],
    /// Text that is no single node's, such as a query's number; `keys` then gives its place.
    scalar: Option<&'s str>,
    /// The attribute that chose an enum's variant, which the variant's fields need not take.
    pub(crate) selector: Option<&'s NodeKey>,
    pub(crate) reading: Reading,
}

impl<'s, 'd> Source<'s, 'd> {
    #[inline]
    pub(crate) fn new(document: &'d Document, keys: &'s [NodeKey]) -> Self {
        Self { document, keys, scalar: None, selector: None, reading: Reading::default() }
    }

    #[inline]
    pub(crate) fn with_reading(self, reading: Reading) -> Self {
        Self { reading, ..self }
    }

    pub(crate) fn queried(self, scalar: Option<&'s str>) -> Self {
        self.with_text(scalar).with_reading(Reading { first_wins: true, ..self.reading })
    }

    pub(crate) fn with_text(self, scalar: Option<&'s str>) -> Self {
        Self { scalar, ..self }
    }

    #[inline]
    pub(crate) fn optional(self) -> Self {
        self.with_reading(Reading { is_optional: true, ..self.reading })
    }

    pub(crate) fn required(self) -> Self {
        self.with_reading(Reading { is_optional: false, ..self.reading })
    }

    #[inline]
    pub(crate) fn whole(self) -> Self {
        Self { reading: Reading { is_whole: true, is_open: false, ..self.reading }, ..self }
            .renamed()
    }

    #[inline]
    pub(crate) fn renamed(self) -> Self {
        self.with_reading(Reading { is_renamed: true, ..self.reading })
    }

    /// This source, for a field with `trim`.
    pub fn trimmed(self) -> Self {
        self.with_reading(Reading { trim: true, ..self.reading })
    }

    /// This source, for a type with `inherit_ns`.
    pub fn inheriting(self) -> Self {
        self.with_reading(Reading { inherits: true, ..self.reading })
    }

    /// This source, for an enum with `deny_unknown`.
    pub fn denying_unknown(self) -> Self {
        let denial = match self.reading.denial {
            Denial::Nothing => Denial::ChildrenAndAttributes,
            of_holder => of_holder,
        };
        self.with_reading(Reading { denial, ..self.reading })
    }

    /// A source for nodes inside this one's, to which only the user's flags carry over.
    #[inline]
    pub(crate) fn inner<'i>(self, keys: &'i [NodeKey]) -> Source<'i, 'd> {
        let Reading { trim, inherits, denial, .. } = self.reading;
        let reading = Reading { trim, inherits, denial, ..Reading::default() };
        Source::new(self.document, keys).with_reading(reading)
    }

    /// One source for each node.
    #[inline]
    pub(crate) fn items(self) -> impl ExactSizeIterator<Item = Self> {
        let reading = Reading { is_optional: false, is_item: true, ..self.reading };
        self.keys.chunks(1).enumerate().map(move |(index, keys)| {
            if let Some(&[ahead, next]) = self.keys.get(index + 2..index + 4) {
                ahead.prefetch_until(next, self.document);
            }
            Self { keys, reading, ..self }
        })
    }

    pub(crate) fn nodes(self) -> impl Iterator<Item = Node<'d>> {
        self.keys.iter().map(move |key| key.node(self.document))
    }

    #[inline]
    pub(crate) fn len(self) -> usize {
        self.keys.len()
    }

    pub(crate) fn slice(self, range: Range<usize>) -> Self {
        Self { keys: &self.keys[range], ..self }
    }

    #[inline]
    pub(crate) fn is_absent(self) -> bool {
        match self.reading.part {
            Part::Nodes | Part::Name => self.keys.is_empty(),
            _ => self.pick().is_none_or(|node| self.text_of(node).is_empty()),
        }
    }

    /// The node that a single value is read from.
    #[inline]
    pub(crate) fn pick(self) -> Option<Node<'d>> {
        let key = if self.reading.first_wins { self.keys.first() } else { self.keys.last() };
        let node = key?.node(self.document);
        if self.reading.is_optional && self.scalar.is_none() && is_nil(node) {
            return None;
        }
        Some(node)
    }

    /// Like [`Self::pick`], for a type `T` that cannot be read from a scalar.
    #[inline]
    pub(crate) fn node<T>(self) -> Result<Option<Node<'d>>> {
        self.node_for(short_type_name::<T>, &None, false)
    }

    /// Not generic, so that it is compiled once and not for every type that is `wanted`.
    #[inline(always)]
    fn node_for(
        self,
        wanted: fn() -> String,
        name: &Option<Label>,
        ignore_case: bool,
    ) -> Result<Option<Node<'d>>> {
        let Some(node) = self.pick() else { return Ok(None) };
        if let Some(scalar) = self.scalar {
            let cause = Error::custom("the query must select nodes");
            return Err(unreadable(scalar, wanted(), &cause).at(node));
        }
        if let (Some(name), false) = (name, self.reading.is_renamed) {
            name.check(node, ignore_case)?;
        }
        Ok(Some(node))
    }

    /// Like [`Self::node`], for a type whose tag may name its element.
    #[inline]
    pub(crate) fn named_node<T>(
        self,
        name: &Option<Label>,
        ignore_case: bool,
    ) -> Result<Option<Node<'d>>> {
        self.node_for(short_type_name::<T>, name, ignore_case)
    }

    /// Checks the name in a type's tag, and gives the source of what the type wraps.
    pub fn named(self, name: &Label, ignore_case: bool) -> Result<Self> {
        if let (Some(node), None, false) = (self.pick(), self.scalar, self.reading.is_renamed) {
            name.check(node, ignore_case)?;
        }
        Ok(self.whole())
    }

    /// Reads the text with `parse`, and says in an error what was wanted and where.
    #[inline]
    pub(crate) fn parse<T>(
        self,
        parse: impl FnOnce(Cow<'d, str>) -> Result<T>,
    ) -> Result<Option<T>> {
        self.parse_at(|text, _| parse(text))
    }

    /// Like [`Self::parse`], and gives `parse` the node too.
    #[inline]
    pub(crate) fn parse_at<T>(
        self,
        parse: impl FnOnce(Cow<'d, str>, Node<'d>) -> Result<T>,
    ) -> Result<Option<T>> {
        let Some(node) = self.pick() else { return Ok(None) };
        if self.reading.denial != Denial::Nothing {
            refuse_all_but_text(node, self.reading.denial, self.selector, short_type_name::<T>)?;
        }
        let text = self.text_of(node);
        let may_be_absent = self.reading.is_optional && space::is_blank(&text);
        if may_be_absent && text.is_empty() && self.reading.part != Part::Nodes {
            return Ok(None);
        }
        match parse(text, node) {
            Ok(value) => Ok(Some(value)),
            Err(_) if may_be_absent => Ok(None),
            Err(cause) => {
                Err(unreadable(&self.text_of(node), short_type_name::<T>(), &cause).at(node))
            }
        }
    }

    #[inline(always)]
    pub(crate) fn text_of(self, node: Node<'d>) -> Cow<'d, str> {
        match (self.scalar, self.reading.part) {
            (None, Part::Nodes | Part::Text) if !self.reading.trim => node.own_text(),
            _ => self.special_text_of(node),
        }
    }

    #[inline(never)]
    fn special_text_of(self, node: Node<'d>) -> Cow<'d, str> {
        let text = match (self.scalar, self.reading.part) {
            (Some(scalar), _) => Cow::Owned(scalar.to_owned()),
            (_, Part::Comments) => comments_of(node),
            (_, Part::InnerXml) => node.inner_xml(),
            _ => node.own_text(),
        };
        if self.reading.trim { space::trimmed(text) } else { text }
    }
}

/// `selector` is the attribute that chose the variant, and so is known.
#[inline(never)]
fn refuse_all_but_text(
    node: Node<'_>,
    denial: Denial,
    selector: Option<&NodeKey>,
    wanted: fn() -> String,
) -> Result<()> {
    let is_unknown = |attribute: &Node<'_>| {
        denial == Denial::ChildrenAndAttributes
            && attribute.namespace() != Some(XSI)
            // `xml:lang` and `xml:space` are at home on any text.
            && attribute.prefix() != Some("xml")
            && selector != Some(&attribute.key())
    };
    let stranger = node.attributes().find(is_unknown).or_else(|| node.child_elements().next());
    let Some(stranger) = stranger else { return Ok(()) };
    let what = match stranger.qualified_name() {
        name if stranger.is_element() => format!("element <{name}>"),
        name => format!("attribute `{name}`"),
    };
    Err(Error::custom(format!("unknown {what} for `{}`, which is only text", wanted()))
        .with_hint("use a struct, or `arborxml::Element` to keep everything")
        .at(stranger))
}

fn comments_of(element: Node<'_>) -> Cow<'_, str> {
    let comments = element.children().filter(|child| child.kind() == NodeKind::Comment);
    comments.fold(Cow::Borrowed(""), |joined, comment| joined + comment.text())
}

pub(crate) fn is_nil(node: Node<'_>) -> bool {
    node.attributes().any(|attribute| {
        attribute.local_name() == "nil"
            && attribute.namespace() == Some(XSI)
            && matches!(space::trim(&attribute.text()), "true" | "1")
    })
}

#[cold]
pub(crate) fn unreadable(text: &str, wanted: String, cause: &Error) -> Error {
    let message = format!("cannot read {} as {wanted}: {}", quoted(text), cause.message());
    let error = Error::custom(message).with_source_of(cause);
    cause.hint().into_iter().fold(error, Error::with_hint)
}
