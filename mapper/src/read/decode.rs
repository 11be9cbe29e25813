//! The ways in which a field's nodes become its value. A derive picks one for each field.

use std::borrow::Cow;
use std::fmt::Display;
use std::marker::PhantomData;

use arborxml_dom::{Error, Node, Result};

use super::FromXml;
use super::parallel;
use crate::read::ReadAttributes;
use crate::schema::short_type_name;
use crate::source::{Source, unreadable};
use crate::space;
use crate::text::{FromText, List, NameValue};

/// Turns a source into a `T`.
pub trait Decode<'d, T>: Sized {
    /// The value, or `None` if the source holds none.
    fn decode(&self, source: Source<'_, 'd>) -> Result<Option<T>>;

    /// Reads text that is in no document, for a newtype's [`FromText`].
    fn decode_text(&self, _text: Cow<'d, str>) -> Result<T> {
        Err(Error::custom("an element is needed"))
    }

    /// Like [`Self::decode_text`], for one word of a list in `node`.
    fn decode_text_at(&self, text: Cow<'d, str>, _node: Node<'d>) -> Result<T> {
        self.decode_text(text)
    }

    /// Reads over an existing value.
    fn merge(&self, source: Source<'_, 'd>, value: &mut T) -> Result<()> {
        if let Some(new) = self.decode(source)? {
            *value = new;
        }
        Ok(())
    }
}

/// Through [`FromXml`].
#[derive(Debug)]
pub struct AsXml;

impl<'d, T: FromXml<'d>> Decode<'d, T> for AsXml {
    #[inline]
    fn decode(&self, source: Source<'_, 'd>) -> Result<Option<T>> {
        T::from_source(source)
    }

    fn merge(&self, source: Source<'_, 'd>, value: &mut T) -> Result<()> {
        value.merge_source(source)
    }
}

/// Like [`AsXml`], for a `Vec` whose items can be read on other threads.
#[derive(Debug)]
pub struct AsSendList;

impl<'d, T: FromXml<'d> + Send> Decode<'d, Vec<T>> for AsSendList {
    #[inline]
    fn decode(&self, source: Source<'_, 'd>) -> Result<Option<Vec<T>>> {
        T::list_from_source(source, parallel::read)
    }
}

/// Through [`FromText`].
#[derive(Debug)]
pub struct AsText;

impl<'d, T: FromText<'d>> Decode<'d, T> for AsText {
    #[inline]
    fn decode(&self, source: Source<'_, 'd>) -> Result<Option<T>> {
        T::from_text_source(source)
    }

    fn decode_text(&self, text: Cow<'d, str>) -> Result<T> {
        T::from_text(text)
    }

    fn decode_text_at(&self, text: Cow<'d, str>, node: Node<'d>) -> Result<T> {
        T::from_text_at(text, node)
    }
}

/// The element's name.
#[derive(Debug)]
pub struct AsName;

impl<'d, T: NameValue> Decode<'d, T> for AsName {
    fn decode(&self, source: Source<'_, 'd>) -> Result<Option<T>> {
        Ok(source.nodes().next().map(T::from_element))
    }
}

/// The attributes that no other field took.
#[derive(Debug)]
pub struct AsAttributes;

impl<'d, T: ReadAttributes<'d>> Decode<'d, T> for AsAttributes {
    fn decode(&self, source: Source<'_, 'd>) -> Result<Option<T>> {
        let mut attributes = T::default();
        attributes.merge_attributes(source)?;
        Ok(Some(attributes))
    }

    fn merge(&self, source: Source<'_, 'd>, value: &mut T) -> Result<()> {
        value.merge_attributes(source)
    }
}

/// Words separated by white space, each read by the function.
#[derive(Debug)]
pub struct AsList<F>(pub F);

impl<'d, L: List, F: Fn(Cow<'d, str>) -> Result<L::Item>> Decode<'d, L> for AsList<F> {
    fn decode(&self, source: Source<'_, 'd>) -> Result<Option<L>> {
        read_words(source, |word, _| (self.0)(word))
    }

    fn decode_text(&self, text: Cow<'d, str>) -> Result<L> {
        parse_words(text, &self.0)
    }
}

/// Words separated by white space, each read through [`FromText`].
#[derive(Debug)]
pub struct AsWords;

impl<'d, L: List<Item: FromText<'d>>> Decode<'d, L> for AsWords {
    fn decode(&self, source: Source<'_, 'd>) -> Result<Option<L>> {
        read_words(source, L::Item::from_text_at)
    }

    fn decode_text(&self, text: Cow<'d, str>) -> Result<L> {
        parse_words(text, L::Item::from_text)
    }
}

fn read_words<'d, L: List>(
    source: Source<'_, 'd>,
    parse: impl Fn(Cow<'d, str>, Node<'d>) -> Result<L::Item>,
) -> Result<Option<L>> {
    let source = if L::IS_OPTIONAL { source.optional() } else { source };
    let list = source.parse_at(|text, node| parse_words(text, |word| parse(word, node)))?;
    Ok(list.or_else(L::absent))
}

fn parse_words<'d, L: List>(
    text: Cow<'d, str>,
    parse: impl Fn(Cow<'d, str>) -> Result<L::Item>,
) -> Result<L> {
    let item = |word: Cow<'d, str>| {
        parse(word.clone()).map_err(|cause| unreadable(&word, short_type_name::<L::Item>(), &cause))
    };
    let items: Result<_> = match text {
        Cow::Borrowed(text) => space::words(text).map(Cow::Borrowed).map(item).collect(),
        Cow::Owned(text) => space::words(&text).map(|word| item(word.to_owned().into())).collect(),
    };
    L::from_items(items?)
}

/// Adapts the `from_text` of a `with` module.
pub fn with_text<'d, T, E: Display>(
    from_text: impl Fn(&str) -> std::result::Result<T, E>,
) -> impl Fn(Cow<'d, str>) -> Result<T> {
    move |text| from_text(&text).map_err(Error::custom)
}

/// Text, read by the function.
#[derive(Debug)]
pub struct TextWith<F>(pub F);

impl<'d, T, F: Fn(Cow<'d, str>) -> Result<T>> Decode<'d, T> for TextWith<F> {
    fn decode(&self, source: Source<'_, 'd>) -> Result<Option<T>> {
        source.parse(&self.0)
    }

    fn decode_text(&self, text: Cow<'d, str>) -> Result<T> {
        (self.0)(text)
    }
}

/// An element, read by the function.
#[derive(Debug)]
pub struct ElementWith<F>(pub F);

impl<'d, T, F: Fn(Node<'d>) -> Result<T>> Decode<'d, T> for ElementWith<F> {
    fn decode(&self, source: Source<'_, 'd>) -> Result<Option<T>> {
        source.node::<T>()?.map(|node| (self.0)(node).map_err(|error| error.at(node))).transpose()
    }
}

/// An `Option` of what the inner decoder reads.
#[derive(Debug)]
pub struct Optional<D>(pub D);

impl<'d, T, D: Decode<'d, T>> Decode<'d, Option<T>> for Optional<D> {
    #[inline]
    fn decode(&self, source: Source<'_, 'd>) -> Result<Option<Option<T>>> {
        if source.is_absent() { Ok(Some(None)) } else { self.0.decode(source.optional()).map(Some) }
    }

    fn decode_text(&self, text: Cow<'d, str>) -> Result<Option<T>> {
        self.0.decode_text(text).map(Some)
    }
}

/// A `Vec` of what the inner decoder reads from each node.
#[derive(Debug)]
pub struct Repeated<D>(pub D);

impl<'d, T, D: Decode<'d, T>> Decode<'d, Vec<T>> for Repeated<D> {
    #[inline]
    fn decode(&self, source: Source<'_, 'd>) -> Result<Option<Vec<T>>> {
        let sources = source.items();
        let mut items = Vec::with_capacity(sources.len());
        for source in sources {
            if let Some(item) = self.0.decode(source)? {
                items.push(item);
            }
        }
        Ok(Some(items))
    }

    fn decode_text(&self, text: Cow<'d, str>) -> Result<Vec<T>> {
        Ok(vec![self.0.decode_text(text)?])
    }
}

/// Fits a codec for `Item` to a field of type `Field`, which may be an `Option` or a `Vec` of it.
///
/// Called as `(&&&&&&Fit::new(..)).fit(..)`: method lookup takes the impl with the most references
/// whose types agree, so this works through type aliases and for generic codecs.
#[derive(Debug)]
pub struct Fit<Field, Item>(PhantomData<(Field, Item)>);

impl<Field, Item> Fit<Field, Item> {
    pub fn new<'d>(_decoder: &impl Decode<'d, Item>) -> Self {
        Self(PhantomData)
    }
}

/// See [`Fit`].
pub trait FitDecoder {
    type Fitted<D>;

    fn fit<D>(&self, decoder: D) -> Self::Fitted<D>;
}

macro_rules! fit {
    ($probe:ty, $fitted:ty, $wrap:expr) => {
        impl<T> FitDecoder for $probe {
            type Fitted<D> = $fitted;

            fn fit<D>(&self, decoder: D) -> $fitted {
                $wrap(decoder)
            }
        }
    };
}

fit!(&&&&&Fit<Option<Option<T>>, T>, Optional<Optional<D>>, |inner| Optional(Optional(inner)));
fit!(&&&&Fit<Vec<Option<T>>, T>, Repeated<Optional<D>>, |inner| Repeated(Optional(inner)));
fit!(&&&Fit<Option<Vec<T>>, T>, Optional<Repeated<D>>, |decoder| Optional(Repeated(decoder)));
fit!(&&Fit<Vec<T>, T>, Repeated<D>, Repeated);
fit!(&Fit<Option<T>, T>, Optional<D>, Optional);
fit!(Fit<T, T>, D, std::convert::identity);
