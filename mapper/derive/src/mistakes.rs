//! Collects errors, so that all of a type's are reported at once.

use std::fmt::Display;

use proc_macro2::Span;

#[derive(Default)]
pub struct Mistakes(Option<syn::Error>);

impl Mistakes {
    pub fn add(&mut self, span: Span, message: impl Display) {
        self.push(syn::Error::new(span, message));
    }

    pub fn push(&mut self, error: syn::Error) {
        match &mut self.0 {
            Some(earlier) => earlier.combine(error),
            None => self.0 = Some(error),
        }
    }

    pub fn into_error(self) -> Option<syn::Error> {
        self.0
    }
}
