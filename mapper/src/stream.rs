//! The streaming reader and writer, with values as well as tokens.

use std::cell::RefCell;
use std::fmt;
use std::io::{Read, Write};
use std::ops::{Deref, DerefMut};

use arborxml_dom::__private::{RecordPath, WriterInternals, placed_records};
use arborxml_dom::{Document, Error, ErrorKind, ParseOptions, QueryOptions, Result, WriteOptions};

use crate::read::FromXmlOwned;
use crate::schema::{Queries, short_type_name};
use crate::unmarshal::from_node;
use crate::write::{Tag, ToXml};

/// Reads XML of any size as tokens, elements or values, in bounded memory.
///
/// The methods for tokens and elements are those of [`arborxml_dom::Reader`], which this
/// dereferences to.
///
/// ```
/// let mut reader = arborxml::Reader::new("<log><n>1</n><n>2</n></log>".as_bytes());
/// let total: u32 = reader.values::<u32>("log>n")?.sum::<Result<_, _>>()?;
/// assert_eq!(total, 3);
/// # Ok::<(), arborxml::Error>(())
/// ```
pub struct Reader<R>(arborxml_dom::Reader<R>);

/// `depth` is the number of the element's ancestors, which are gone.
fn value_of<T: FromXmlOwned>(element: Document, depth: usize) -> Result<T> {
    if depth > 0 && needs_ancestors::<T>() {
        let message = format!(
            "a query of `{}` needs the element's ancestors, which were not kept",
            short_type_name::<T>()
        );
        return Err(Error::new(ErrorKind::Query, message).with_hint("`Reader::values` keeps them"));
    }
    from_node(element.root_element())
}

fn needs_ancestors<T: FromXmlOwned>() -> bool {
    thread_local! {
        /// By the address of the function that lists a type's queries.
        static KNOWN: RefCell<foldhash::HashMap<usize, bool>> = RefCell::default();
    }
    let naming = T::read_naming();
    let Some(list) = naming.queries else { return false };
    KNOWN.with_borrow_mut(|known| {
        *known.entry(list as usize).or_insert_with(|| Queries::reach(naming).climbs())
    })
}

impl<R: Read> Reader<R> {
    /// A reader with the default options.
    pub fn new(source: R) -> Self {
        Self(arborxml_dom::Reader::new(source))
    }

    /// A reader with options.
    pub fn with_options(source: R, options: &ParseOptions) -> Self {
        Self(arborxml_dom::Reader::with_options(source, options))
    }

    /// Reads the element whose start tag was the last token.
    ///
    /// ```
    /// let mut reader = arborxml::Reader::new("<n>7</n>".as_bytes());
    /// reader.next_token()?;
    /// assert_eq!(reader.read_value::<u8>()?, 7);
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn read_value<T: FromXmlOwned>(&mut self) -> Result<T> {
        value_of(self.read_element()?, self.depth())
    }

    /// Reads the next element to start. It is `None` if the open element or the input ends first.
    ///
    /// ```
    /// let mut reader = arborxml::Reader::new("<n>1</n> <n>2</n>".as_bytes());
    /// reader.set_multiple_documents(true);
    /// assert_eq!((reader.next_value()?, reader.next_value()?), (Some(1), Some(2)));
    /// assert_eq!(reader.next_value::<u8>()?, None);
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn next_value<T: FromXmlOwned>(&mut self) -> Result<Option<T>> {
        self.next_element()?.map(|element| value_of(element, self.depth())).transpose()
    }

    /// The remaining [records](arborxml_dom::Reader::records) at a path, as values. It goes on
    /// after a record that does not fit the type, and ends after an error in the XML.
    ///
    /// A `query` field sees the record's ancestors, with whatever they hold outside the records.
    /// If it needs more of one than its start tag, the records wait, in a temporary file if they
    /// are many, until that ancestor has ended. It is an error if it reaches other records.
    ///
    /// ```
    /// # #[cfg(feature = "derive")] {
    /// #[derive(arborxml::FromXml)]
    /// struct Entry {
    ///     #[xml(query = "../iban")]
    ///     account: String,
    /// }
    ///
    /// let mut reader = arborxml::Reader::new("<stmt><e/><iban>X</iban></stmt>".as_bytes());
    /// assert_eq!(reader.values::<Entry>("//e")?.next().unwrap()?.account, "X");
    /// # }
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    pub fn values<'r, T: FromXmlOwned>(
        &'r mut self,
        path: &str,
    ) -> Result<impl Iterator<Item = Result<T>> + use<'r, R, T>> {
        let mut path = RecordPath::new(path, &QueryOptions::new())?;
        path.serve(&Queries::reach(T::read_naming()))?;
        Ok(placed_records(&mut self.0, path)?.map(|record| from_node(record?.node())))
    }
}

impl<R> Reader<R> {
    /// The source. The reader reads ahead: to go on where it stopped, take
    /// [`unread_bytes`](arborxml_dom::Reader::unread_bytes) first.
    pub fn into_inner(self) -> R {
        self.0.into_inner()
    }
}

/// Writes XML of any size from tokens and values, mixed freely.
///
/// The methods for tokens are those of [`arborxml_dom::Writer`], which this dereferences to.
///
/// ```
/// use arborxml::{Tag, Writer};
///
/// let mut writer = Writer::new(Vec::new());
/// writer.start("log")?;
/// writer.value(&true)?;
/// writer.value_as(&Tag::new("n").with_attribute("unit", "s"), &2)?;
/// writer.end()?;
/// assert_eq!(writer.finish()?, br#"<log><bool>true</bool><n unit="s">2</n></log>"#);
/// # Ok::<(), arborxml::Error>(())
/// ```
pub struct Writer<W: Write>(arborxml_dom::Writer<W>);

impl<W: Write> Writer<W> {
    /// A writer of compact XML.
    pub fn new(sink: W) -> Self {
        Self(arborxml_dom::Writer::new(sink))
    }

    /// A writer with options.
    pub fn with_options(sink: W, options: &WriteOptions) -> Self {
        Self(arborxml_dom::Writer::with_options(sink, options))
    }

    /// Writes a value under its own name. If it is refused, nothing of it is written.
    pub fn value<T: ToXml + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.value_as(&Tag::default(), value)
    }

    /// Writes a value under the given start tag.
    pub fn value_as<T: ToXml + ?Sized>(&mut self, tag: &Tag<'_>, value: &T) -> Result<()> {
        self.0.whole(|out| tag.write(out, value))
    }

    /// Flushes and returns the sink. It is an error if an element is still open.
    pub fn finish(self) -> Result<W> {
        self.0.finish()
    }
}

// The tree's crate cannot name the mapping traits, so these types extend its own.
macro_rules! extend {
    ($name:ident<$parameter:ident $(: $bound:path)?>) => {
        impl<$parameter $(: $bound)?> Deref for $name<$parameter> {
            type Target = arborxml_dom::$name<$parameter>;

            fn deref(&self) -> &Self::Target {
                &self.0
            }
        }

        impl<$parameter $(: $bound)?> DerefMut for $name<$parameter> {
            fn deref_mut(&mut self) -> &mut Self::Target {
                &mut self.0
            }
        }

        impl<$parameter $(: $bound)?> fmt::Debug for $name<$parameter> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }
    };
}

extend!(Reader<R>);
extend!(Writer<W: Write>);
