//! The `FromXml` and `ToXml` derives of `arborxml`. Depend on that crate, which re-exports them.
//!
//! A derive parses the attributes, builds a model, checks it, and generates a table of the fields
//! with one call for each. The logic behind those calls lives in `arborxml`.

#![forbid(unsafe_code)]

mod check;
mod expand;
mod library;
mod mistakes;
mod model;
mod names;
mod options;
mod tag;

use proc_macro::TokenStream;
use syn::{DeriveInput, parse_macro_input};

use crate::mistakes::Mistakes;
use crate::model::Type;

/// Implements `arborxml::FromXml` by the rules in `#[xml(..)]` attributes.
#[proc_macro_derive(FromXml, attributes(xml))]
pub fn derive_from_xml(input: TokenStream) -> TokenStream {
    derive(&parse_macro_input!(input), expand::read::expand)
}

/// Implements `arborxml::ToXml` by the rules in `#[xml(..)]` attributes.
#[proc_macro_derive(ToXml, attributes(xml))]
pub fn derive_to_xml(input: TokenStream) -> TokenStream {
    derive(&parse_macro_input!(input), expand::write::expand)
}

fn derive(input: &DeriveInput, expand: fn(&Type<'_>) -> proc_macro2::TokenStream) -> TokenStream {
    let mut mistakes = Mistakes::default();
    let model = Type::new(input, &mut mistakes);
    check::check(&model, &mut mistakes);
    match mistakes.into_error() {
        Some(error) => error.into_compile_error().into(),
        None => expand(&model).into(),
    }
}
