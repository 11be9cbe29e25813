//! The generics of an impl.
//!
//! Type parameters are bounded by how the fields use them. Bounding the fields' own types
//! would never resolve for a recursive type.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Ident, WherePredicate, parse_quote};

use super::Direction;
use crate::model::{Absent, Body, Codec, Field, Place, Type};

/// The start of an impl of `implemented`, up to its opening brace.
pub(super) fn header(
    model: &Type<'_>,
    direction: Direction,
    implemented: &TokenStream,
    extra: Option<WherePredicate>,
) -> TokenStream {
    let mut generics = model.generics.clone();
    let mut predicates = Vec::from_iter(extra);
    for field in model.fields() {
        bound_field(model, field, direction, &mut predicates);
    }
    if let Body::Text(None) = model.body {
        let text_trait = direction.text_trait();
        predicates.push(parse_quote!(Self: #text_trait));
    }
    generics.make_where_clause().predicates.extend(predicates);
    if direction == Direction::Read {
        generics.params.insert(0, parse_quote!('__d));
    }
    let (parameters, _, where_clause) = generics.split_for_impl();
    let (ident, (_, arguments, _)) = (model.ident, model.generics.split_for_impl());
    quote! {
        #[automatically_derived]
        impl #parameters #implemented for #ident #arguments #where_clause
    }
}

fn bound_field(
    model: &Type<'_>,
    field: &Field<'_>,
    direction: Direction,
    predicates: &mut Vec<WherePredicate>,
) {
    let ty = field.ty;
    let is_used = |ident: &Ident| mentions(ty.to_token_stream(), ident);
    let parameters: Vec<_> = model
        .generics
        .type_params()
        .map(|parameter| &parameter.ident)
        .filter(|p| is_used(p))
        .collect();
    if direction == Direction::Read {
        if field.is_mapped() {
            let lifetimes = model.generics.lifetimes().map(|parameter| &parameter.lifetime);
            for lifetime in lifetimes.filter(|lifetime| is_used(&lifetime.ident)) {
                predicates.push(parse_quote!('__d: #lifetime));
            }
        }
        let needs_default =
            matches!(field.absent, Absent::Default) && !matches!(field.place, Place::Flatten);
        if needs_default && !parameters.is_empty() {
            predicates.push(parse_quote!(#ty: ::core::default::Default));
        }
    }
    if parameters.is_empty() {
        return;
    }
    let of_field_type = match (&field.place, direction) {
        (Place::Flatten, _) => Some(direction.fields_trait()),
        (Place::Name(_), _) => Some(quote!(__x::NameValue)),
        (Place::AnyAttribute, Direction::Read) => Some(quote!(__x::ReadAttributes<'__d>)),
        (Place::AnyAttribute, Direction::Write) => Some(quote!(__x::WriteAttributes)),
        (Place::Skip | Place::Origin | Place::Order, _) | (Place::Query(_), Direction::Write) => {
            return;
        }
        _ => None,
    };
    let bound = match (of_field_type, &field.codec) {
        (Some(bound), _) => return predicates.push(parse_quote!(#ty: #bound)),
        (_, Codec::Native) if !field.is_text() => direction.xml_trait(),
        (_, Codec::Native | Codec::List(None)) => direction.text_trait(),
        _ => return,
    };
    for parameter in parameters {
        if is_projected(ty.to_token_stream(), parameter) {
            predicates.push(parse_quote!(#ty: #bound));
        } else {
            predicates.push(parse_quote!(#parameter: #bound));
        }
    }
}

fn mentions(tokens: TokenStream, wanted: &Ident) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == *wanted,
        TokenTree::Group(group) => mentions(group.stream(), wanted),
        _ => false,
    })
}

/// Whether the type uses an associated type of `parameter`, as in `T::Id` or `<T as Key>::Id`.
fn is_projected(tokens: TokenStream, parameter: &Ident) -> bool {
    let tokens: Vec<_> = tokens.into_iter().collect();
    tokens.windows(2).any(|pair| match pair {
        [TokenTree::Ident(ident), TokenTree::Punct(next)] => {
            ident == parameter && next.as_char() == ':'
        }
        [TokenTree::Ident(ident), TokenTree::Ident(next)] => ident == parameter && next == "as",
        _ => false,
    })
}
