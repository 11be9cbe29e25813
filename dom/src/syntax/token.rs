//! XML as a sequence of tokens: what a stream reads and writes, and what a node can be read as.

use std::borrow::Cow;

use crate::base::NameRef;

/// One piece of XML. It borrows where it can; [`Token::into_owned`] lets it outlive its source.
///
/// ```
/// # use arborxml_dom::{Document, Token};
/// let doc = Document::parse("<a>1<![CDATA[<]]>2</a>")?;
/// let tokens: Vec<Token> = doc.root_element().tokens().collect();
/// assert_eq!(tokens[1], Token::Text("1<2".into()));
/// # Ok::<(), arborxml_dom::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Token<'a> {
    /// The start of an element. `<a/>` is a start and then an end.
    Start(StartTag<'a>),
    /// The end of an element.
    End(EndTag<'a>),
    /// Text, CDATA and references that touch, as their value.
    Text(Cow<'a, str>),
    /// What stands between `<!--` and `-->`.
    Comment(Cow<'a, str>),
    /// `<?target data?>`. The XML declaration has the target `xml`.
    ProcessingInstruction {
        /// The name behind `<?`.
        target: Cow<'a, str>,
        /// The rest, without the white space before it.
        data: Cow<'a, str>,
    },
    /// The DOCTYPE, between `<!` and `>`.
    Directive(Cow<'a, str>),
}

/// An element's name, attributes and namespace declarations.
///
/// ```
/// # use arborxml_dom::StartTag;
/// let tag = StartTag::new("link").with_attribute("rel", "next");
/// assert_eq!((tag.name().local(), tag.attribute("rel")), ("link", Some("next")));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StartTag<'a> {
    name: TokenName<'a>,
    /// Declarations too, under the names they are written with.
    attributes: Vec<TokenAttribute<'a>>,
}

/// The name of an element that ends.
///
/// ```
/// # use arborxml_dom::{EndTag, StartTag};
/// assert_eq!(StartTag::new("a").end(), EndTag::new("a"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EndTag<'a> {
    name: TokenName<'a>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct TokenName<'a> {
    local: Cow<'a, str>,
    prefix: Cow<'a, str>,
    uri: Option<Cow<'a, str>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TokenAttribute<'a> {
    name: TokenName<'a>,
    value: Cow<'a, str>,
}

impl<'a> TokenAttribute<'a> {
    #[inline(always)]
    pub fn new(name: NameRef<'a>, value: Cow<'a, str>) -> Self {
        Self { name: TokenName::new(name), value }
    }
}

fn owned(text: Cow<'_, str>) -> Cow<'static, str> {
    Cow::Owned(text.into_owned())
}

impl<'a> TokenName<'a> {
    #[inline(always)]
    fn new(name: NameRef<'a>) -> Self {
        Self { local: name.local.into(), prefix: name.prefix.into(), uri: name.uri.map(Cow::from) }
    }

    #[inline]
    fn get(&self) -> NameRef<'_> {
        NameRef { local: &self.local, prefix: &self.prefix, uri: self.uri.as_deref() }
    }

    fn into_owned(self) -> TokenName<'static> {
        TokenName { local: owned(self.local), prefix: owned(self.prefix), uri: self.uri.map(owned) }
    }
}

impl Token<'_> {
    /// A copy that borrows nothing.
    pub fn into_owned(self) -> Token<'static> {
        match self {
            Self::Start(tag) => Token::Start(tag.into_owned()),
            Self::End(tag) => Token::End(tag.into_owned()),
            Self::Text(text) => Token::Text(owned(text)),
            Self::Comment(text) => Token::Comment(owned(text)),
            Self::ProcessingInstruction { target, data } => {
                Token::ProcessingInstruction { target: owned(target), data: owned(data) }
            }
            Self::Directive(text) => Token::Directive(owned(text)),
        }
    }
}

impl<'a> StartTag<'a> {
    /// A tag without attributes.
    pub fn new(name: impl Into<NameRef<'a>>) -> Self {
        Self::with_attributes(name.into(), Vec::new())
    }

    #[inline(always)]
    pub(crate) fn with_attributes(name: NameRef<'a>, attributes: Vec<TokenAttribute<'a>>) -> Self {
        Self { name: TokenName::new(name), attributes }
    }

    /// The same tag with one more attribute. `xmlns` and `xmlns:p` declare a namespace.
    #[must_use]
    pub fn with_attribute(
        mut self,
        name: impl Into<NameRef<'a>>,
        value: impl Into<Cow<'a, str>>,
    ) -> Self {
        self.attributes.push(TokenAttribute::new(name.into(), value.into()));
        self
    }

    /// The element's name.
    #[inline]
    pub fn name(&self) -> NameRef<'_> {
        self.name.get()
    }

    /// Name and value of each attribute, without namespace declarations.
    pub fn attributes(&self) -> impl Iterator<Item = (NameRef<'_>, &str)> {
        let all = self.attributes.iter().map(|it| (it.name.get(), &*it.value));
        all.filter(|(name, _)| name.declared_prefix().is_none())
    }

    /// The value of an attribute.
    pub fn attribute<'n>(&self, name: impl Into<NameRef<'n>>) -> Option<&str> {
        let wanted = name.into();
        self.attributes().find(|(name, _)| wanted.selects(*name)).map(|found| found.1)
    }

    /// Prefix and URI of each declaration on this tag. The default namespace has an empty prefix.
    pub fn namespace_declarations(&self) -> impl Iterator<Item = (&str, &str)> {
        self.attributes.iter().filter_map(|it| Some((it.name.get().declared_prefix()?, &*it.value)))
    }

    /// The tag that closes this one.
    pub fn end(&self) -> EndTag<'a> {
        EndTag { name: self.name.clone() }
    }

    /// A copy that borrows nothing.
    pub fn into_owned(self) -> StartTag<'static> {
        let into_owned = |TokenAttribute { name, value }| TokenAttribute {
            name: name.into_owned(),
            value: owned(value),
        };
        let attributes = self.attributes.into_iter().map(into_owned).collect();
        StartTag { name: self.name.into_owned(), attributes }
    }
}

impl<'a> EndTag<'a> {
    /// The end of the element `name`.
    #[inline(always)]
    pub fn new(name: impl Into<NameRef<'a>>) -> Self {
        Self { name: TokenName::new(name.into()) }
    }

    /// The element's name.
    #[inline]
    pub fn name(&self) -> NameRef<'_> {
        self.name.get()
    }

    /// A copy that borrows nothing.
    pub fn into_owned(self) -> EndTag<'static> {
        EndTag { name: self.name.into_owned() }
    }
}
