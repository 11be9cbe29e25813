//! Generates the impls. Each sits in a `const _` block in which `__lib` is the library and `__x`
//! its support module.

mod bounds;
pub mod read;
mod schema;
pub mod write;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::Ident;
use syn::spanned::Spanned;

use crate::library;
use crate::model::{Field, Type};

/// Which of the two derives is being expanded.
#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Read,
    Write,
}

impl Direction {
    fn xml_trait(self) -> TokenStream {
        match self {
            Self::Read => quote!(__lib::FromXml<'__d>),
            Self::Write => quote!(__lib::ToXml),
        }
    }

    fn text_trait(self) -> TokenStream {
        match self {
            Self::Read => quote!(__lib::FromText<'__d>),
            Self::Write => quote!(__lib::ToText),
        }
    }

    fn fields_trait(self) -> TokenStream {
        match self {
            Self::Read => quote!(__x::ReadFields<'__d>),
            Self::Write => quote!(__x::WriteFields),
        }
    }

    fn naming_of(self, field: &Field<'_>) -> TokenStream {
        let (xml_trait, ty, read) = (self.xml_trait(), field.ty, type_to_read(field));
        match self {
            Self::Read => quote!(<#read as #xml_trait>::read_naming),
            Self::Write => quote!(<#ty as #xml_trait>::write_naming),
        }
    }
}

/// The type whose traits read the field.
fn type_to_read(field: &Field<'_>) -> TokenStream {
    let ty = field.ty;
    if field.is_unborrowed() { quote!(<#ty as __x::Unborrowed>::Read) } else { quote!(#ty) }
}

/// For code whose errors should point at the field's type. It still counts as the derive's own,
/// so lints leave it alone.
fn at_type_of(field: &Field<'_>) -> Span {
    Span::call_site().located_at(field.ty.span())
}

/// A local variable that keeps its meaning inside code spanned at a user's field.
fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

/// Hides the impls' imports from the user's module, and the user's names from the impls.
///
/// It has no `allow`, which would be an error in a crate that forbids the lint.
fn in_own_scope(model: &Type<'_>, impls: &TokenStream) -> TokenStream {
    let library = model.library.as_ref().map(ToTokens::to_token_stream).unwrap_or_else(|| {
        let name = Ident::new(&library::name(), Span::call_site());
        quote!(::#name)
    });
    quote! {
        const _: () = {
            use #library as __lib;
            use __lib::__private as __x;
            use __x::{FitDecoder as _, FitEncoder as _, NilFallback as _, ProbeFallback as _};
            #impls
        };
    }
}
