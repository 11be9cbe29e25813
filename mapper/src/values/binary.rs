//! Bytes as hex or base64.

use std::borrow::Cow;
use std::ops::Deref;

use arborxml_dom::{Error, Result};

use super::text_type::element_of_text;
#[cfg(feature = "base64")]
use crate::base64;
use crate::hex;
use crate::text::{FromText, ToText};

macro_rules! binary {
    ($(#[$documentation:meta])* $type:ident, $codec:ident) => {
        $(#[$documentation])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $type<B = Vec<u8>>(pub B);

        impl<B> Deref for $type<B> {
            type Target = B;

            fn deref(&self) -> &B {
                &self.0
            }
        }

        impl<B> From<B> for $type<B> {
            fn from(bytes: B) -> Self {
                Self(bytes)
            }
        }

        impl<B: TryFrom<Vec<u8>>> FromText<'_> for $type<B> {
            fn from_text(text: Cow<'_, str>) -> Result<Self> {
                let bytes = $codec::from_text(&text)?;
                let count = bytes.len();
                let misfit = |_| Error::custom(format!("its length in bytes is {count}"));
                B::try_from(bytes).map(Self).map_err(misfit)
            }
        }

        impl<B: AsRef<[u8]>> ToText for $type<B> {
            fn to_text(&self) -> Result<Option<Cow<'_, str>>> {
                Ok(Some($codec::to_text(self.0.as_ref())?.into()))
            }

            fn is_empty_text(&self) -> bool {
                self.0.as_ref().is_empty()
            }
        }

        element_of_text!(stringify!($type), $type<B>, B);
    };
}

binary!(
    /// Bytes as `xs:hexBinary`, spelled as by [`hex`]. They are in a `Vec`, or in
    /// another holder such as an array.
    ///
    /// ```
    /// let color: arborxml::Hex<[u8; 3]> = arborxml::from_str("<color>ff8000</color>")?;
    /// assert_eq!(color.0, [255, 128, 0]);
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    Hex,
    hex
);

#[cfg(feature = "base64")]
binary!(
    /// Bytes as `xs:base64Binary`, spelled as by [`base64`]. They are in a `Vec`,
    /// or in another holder such as an array.
    ///
    /// ```
    /// let data: arborxml::Base64 = arborxml::from_str("<data>aGVs\nbG8=</data>")?;
    /// assert_eq!(data.0, b"hello");
    /// # Ok::<(), arborxml::Error>(())
    /// ```
    Base64,
    base64
);
