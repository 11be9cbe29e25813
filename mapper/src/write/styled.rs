//! The flags that change how a field's elements are written: `nillable`, and `cdata` with a name.

use std::marker::PhantomData;

use arborxml_dom::{Output, Result};

use super::{Tag, ToXml};

/// A field's value, with those flags.
#[derive(Debug)]
pub struct Styled<'v, T> {
    pub value: &'v T,
    /// What would write the value without them.
    pub write: fn(&T, &mut Output, &Tag<'_>) -> Result<()>,
    pub none_is_nil: bool,
    pub as_cdata: bool,
}

impl<T: ToXml> ToXml for Styled<'_, T> {
    fn to_xml(&self, out: &mut Output, tag: &Tag<'_>) -> Result<()> {
        if self.none_is_nil && self.value.is_absent_xml() {
            return tag.write_nil(out);
        }
        (self.write)(self.value, out, &tag.clone().with_cdata(self.as_cdata))
    }

    fn is_empty_xml(&self) -> bool {
        self.value.is_empty_xml()
    }

    fn is_absent_xml(&self) -> bool {
        !self.none_is_nil && self.value.is_absent_xml()
    }
}

/// A type that a `nillable` field can have.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be `nillable`",
    note = "use `Option<T>`, `Option<Option<T>>` or `Vec<Option<T>>`"
)]
pub trait MayBeNil {}

impl<T> MayBeNil for Option<T> {}
impl<T> MayBeNil for Vec<Option<T>> {}

/// Asks whether the outermost `None` of a `nillable` field of type `T` is nil, or absent.
///
/// As with `Probe`, an inherent function is preferred to the trait's where its type fits.
#[derive(Debug)]
pub struct Nil<T>(PhantomData<T>);

impl<T> Nil<Option<Option<T>>> {
    pub fn is_outermost() -> bool {
        false
    }
}

/// See [`Nil`].
pub trait NilFallback<T> {
    fn is_outermost() -> bool
    where
        T: MayBeNil,
    {
        true
    }
}

impl<T> NilFallback<T> for Nil<T> {}
