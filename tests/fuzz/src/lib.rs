//! What several fuzz targets share.

#![forbid(unsafe_code)]

mod dice;
pub mod marks;
mod mutation;

pub use dice::Dice;
pub use mutation::{Vocabulary, mutate};
