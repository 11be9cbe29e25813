//! [`FromXml`] for options, pointers and collections.

use std::collections::{BTreeSet, HashSet, VecDeque};
use std::hash::{BuildHasher, Hash};
use std::rc::Rc;
use std::sync::Arc;

use arborxml_dom::__private::NodeInternals;
use arborxml_dom::{Error, Node, Result};

use super::FromXml;
use super::decode::{AsXml, Decode, Optional, Repeated};
use crate::read::from_one_node;
use crate::schema::Naming;
use crate::source::Source;
use crate::stack::StackGuard;
use crate::text::List;

/// Every recursive type passes through a pointer or a collection, and so through here.
#[inline]
pub(crate) fn guard(source: Source<'_, '_>) -> Result<StackGuard> {
    StackGuard::enter().map_err(|error| locate(error, source))
}

fn locate(error: Error, source: Source<'_, '_>) -> Error {
    source.nodes().take(1).fold(error, Error::at)
}

/// Finds the items of a list, and has `read_each` read them.
#[inline]
pub(super) fn read_items<'d, T>(
    source: Source<'_, 'd>,
    read_each: impl FnOnce(Source<'_, 'd>) -> Result<Vec<T>>,
) -> Result<Option<Vec<T>>> {
    let _guard = guard(source)?;
    let children: Vec<_>;
    let items = if source.reading.is_whole || source.reading.is_item {
        let Some(element) = source.node::<Vec<T>>()? else { return Ok(None) };
        children = element.child_elements().map(|child| child.key()).collect();
        source.inner(&children)
    } else {
        source
    };
    read_each(items).map(Some)
}

#[inline]
pub(crate) fn read_each<'d, T: FromXml<'d>>(source: Source<'_, 'd>) -> Result<Vec<T>> {
    Repeated(AsXml).decode(source).map(Option::unwrap_or_default)
}

impl<'d, T: FromXml<'d>> FromXml<'d> for Option<T> {
    fn from_xml(node: Node<'d>) -> Result<Self> {
        from_one_node(node)
    }

    fn read_naming() -> Naming {
        T::read_naming()
    }

    #[inline]
    fn from_source(source: Source<'_, 'd>) -> Result<Option<Self>> {
        Optional(AsXml).decode(source)
    }

    fn merge_source(&mut self, source: Source<'_, 'd>) -> Result<()> {
        let source = source.optional();
        match self {
            Some(value) if source.pick().is_some() => value.merge_source(source),
            _ => T::from_source(source).map(|value| *self = value),
        }
    }
}

macro_rules! pointer {
    ($pointer:ident $(, $merge:item)?) => {
        impl<'d, T: FromXml<'d>> FromXml<'d> for $pointer<T> {
            fn from_xml(node: Node<'d>) -> Result<Self> {
                from_one_node(node)
            }

            fn read_naming() -> Naming {
                T::read_naming()
            }

            fn from_source(source: Source<'_, 'd>) -> Result<Option<Self>> {
                let _guard = guard(source)?;
                Ok(T::from_source(source)?.map($pointer::new))
            }

            $($merge)?
        }
    };
}

pointer!(
    Box,
    fn merge_source(&mut self, source: Source<'_, 'd>) -> Result<()> {
        let _guard = guard(source)?;
        T::merge_source(self, source)
    }
);
pointer!(Rc);
pointer!(Arc);

macro_rules! collection {
    ([$($parameters:tt)*] $collection:ty, $convert:expr) => {
        impl<'d, T: FromXml<'d> $($parameters)*> FromXml<'d> for $collection {
            fn from_xml(node: Node<'d>) -> Result<Self> {
                from_one_node(node)
            }

            fn read_naming() -> Naming {
                T::read_naming().of_list()
            }

            #[inline]
            fn from_source(source: Source<'_, 'd>) -> Result<Option<Self>> {
                Ok(T::list_from_source(source, read_each)?.map($convert))
            }
        }
    };
}

collection!([] Vec<T>, std::convert::identity);
collection!([] VecDeque<T>, VecDeque::from);
collection!([] Box<[T]>, Vec::into_boxed_slice);
collection!([+ Ord] BTreeSet<T>, BTreeSet::from_iter);
collection!([+ Eq + Hash, S: BuildHasher + Default] HashSet<T, S>, HashSet::from_iter);

// On a module, unlike on a macro, the feature shows in the docs.
#[cfg(feature = "indexmap")]
mod indexed {
    use super::*;

    collection!([+ Eq + Hash, S: BuildHasher + Default] indexmap::IndexSet<T, S>, FromIterator::from_iter);
}

impl<'d, T: FromXml<'d>, const N: usize> FromXml<'d> for [T; N] {
    fn from_xml(node: Node<'d>) -> Result<Self> {
        from_one_node(node)
    }

    fn read_naming() -> Naming {
        T::read_naming().of_list()
    }

    fn from_source(source: Source<'_, 'd>) -> Result<Option<Self>> {
        if source.is_absent() && N > 0 {
            return Ok(None);
        }
        let array = T::list_from_source(source, read_each)?.map(Self::from_items);
        array.transpose().map_err(|error| locate(error, source))
    }
}

/// An element whose presence is all that matters, usually in an `Option`.
impl FromXml<'_> for () {
    fn from_xml(_node: Node<'_>) -> Result<Self> {
        Ok(())
    }
}
