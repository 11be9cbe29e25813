//! Generates the impls. Each sits in a `const _` block in which `__x` is the support module.

mod bounds;
pub mod read;
mod schema;
pub mod write;

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Ident;

/// Which of the two derives is being expanded.
#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Read,
    Write,
}

impl Direction {
    fn xml_trait(self) -> TokenStream {
        match self {
            Self::Read => quote!(::arborxml::FromXml<'__d>),
            Self::Write => quote!(::arborxml::ToXml),
        }
    }

    fn text_trait(self) -> TokenStream {
        match self {
            Self::Read => quote!(::arborxml::FromText<'__d>),
            Self::Write => quote!(::arborxml::ToText),
        }
    }

    fn fields_trait(self) -> TokenStream {
        match self {
            Self::Read => quote!(__x::ReadFields<'__d>),
            Self::Write => quote!(__x::WriteFields),
        }
    }

    fn naming_of(self, ty: &syn::Type) -> TokenStream {
        let xml_trait = self.xml_trait();
        match self {
            Self::Read => quote!(<#ty as #xml_trait>::read_naming),
            Self::Write => quote!(<#ty as #xml_trait>::write_naming),
        }
    }
}

/// A local variable that keeps its meaning inside code spanned at a user's field.
fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

/// Hides the impls' imports from the user's module, and the user's names from the impls.
fn in_own_scope(impls: &TokenStream) -> TokenStream {
    quote! {
        #[allow(unused_imports, unused_variables, unused_qualifications, clippy::all, clippy::pedantic)]
        const _: () = {
            use ::arborxml::__private as __x;
            use __x::{FitDecoder as _, FitEncoder as _, ProbeFallback as _};
            #impls
        };
    }
}
