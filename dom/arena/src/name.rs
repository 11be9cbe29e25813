//! The number of a name.

/// A spelling together with a namespace. Ids are dense, from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct NameId(pub u32);
