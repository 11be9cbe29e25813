//! The constants that describe a type to the runtime.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::Direction;
use crate::model::{Body, Codec, Content, Field, Place, Record, Role, Selection, Type, Variant};
use crate::tag::{Label, Path};

impl ToTokens for Label {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let (name, uri, prefix) = (&self.name, option(&self.space.uri), option(&self.space.prefix));
        tokens.extend(quote!(__x::Label { name: #name, namespace: #uri, prefix: #prefix }));
    }
}

pub(super) fn option(value: &Option<impl ToTokens>) -> TokenStream {
    match value {
        Some(value) => quote!(__x::Some(#value)),
        None => quote!(__x::None),
    }
}

/// The variants that are not skipped. The runtime knows each by its index among these.
pub(super) fn mapped<'v, 'a>(
    variants: &'v [Variant<'a>],
) -> impl Iterator<Item = (usize, &'v Variant<'a>)> {
    variants.iter().filter(|variant| variant.is_mapped()).enumerate()
}

/// The `&'static Schema` of a struct or, with no `name`, of a variant.
pub(super) fn of_record(
    record: &Record<'_>,
    name: &Option<Label>,
    fallback: &Label,
    direction: Direction,
) -> TokenStream {
    let fields = record.fields.iter().filter_map(|field| {
        Some(entry(&field.title(), &rule(field, direction)?, field.trim, field.omit_empty))
    });
    let (deny_unknown, ignore_case) = (record.settings.deny_unknown, record.settings.ignore_case);
    let head = head(&record.title, name, fallback, ignore_case);
    let space = record.space.clone();
    let scope = option(&space.uri.is_some().then_some(Label { name: String::new(), space }));
    quote!(const {
        &__x::Schema { #head, scope: #scope, fields: &[#(#fields),*], deny_unknown: #deny_unknown }
    })
}

/// The `&'static Schema` of an enum that is chosen by element name.
pub(super) fn of_choice(
    model: &Type<'_>,
    variants: &[Variant<'_>],
    direction: Direction,
) -> TokenStream {
    let fields = mapped(variants).map(|(_, variant)| {
        let Variant { label, is_explicit, .. } = variant;
        let naming = match &variant.content {
            Content::Newtype(field @ Field { codec: Codec::Native, .. }) if !is_explicit => {
                let naming = direction.naming_of(field);
                quote!(|| #naming().of_variant())
            }
            _ => quote!(__x::Default::default),
        };
        let rule = match variant.role {
            Role::CatchAll => quote!(AnyElement { parents: &[], name: #label, is_rest: false }),
            Role::Text { as_cdata } => quote!(Text { as_cdata: #as_cdata }),
            _ => quote!(Element { parents: &[], name: #label, is_explicit: #is_explicit, naming: #naming }),
        };
        entry(&variant.ident.to_string(), &rule, false, false)
    });
    let head = head_of_type(model);
    quote!(const {
        &__x::Schema { #head, scope: __x::None, fields: &[#(#fields),*], deny_unknown: false }
    })
}

/// The `&'static Variants` of an enum that is chosen by text or by an attribute.
pub(super) fn of_values(model: &Type<'_>, variants: &[Variant<'_>]) -> TokenStream {
    let labels = mapped(variants).map(|(_, variant)| &variant.label);
    let catch_all = mapped(variants).find(|(_, variant)| variant.role == Role::CatchAll);
    let (head, catch_all) = (head_of_type(model), option(&catch_all.map(|(index, _)| index)));
    quote!(const { &__x::Variants { #head, labels: &[#(#labels),*], catch_all: #catch_all } })
}

/// The `Naming` that a type gives the fields that hold it.
pub(super) fn naming(model: &Type<'_>, direction: Direction) -> TokenStream {
    let choice = match (&model.body, &model.name) {
        (Body::Newtype(field @ Field { codec: Codec::Native, .. }), None) => {
            let naming = direction.naming_of(field);
            return quote!(#naming());
        }
        (Body::Enum(Selection::ElementName, variants), None) => {
            Some(of_choice(model, variants, direction))
        }
        _ => None,
    };
    let (fixed, choice) = (option(&model.name), option(&choice));
    let queries = option(&matches!(direction, Direction::Read).then(|| queries(model)).flatten());
    quote!(__x::Naming { fixed: #fixed, choice: #choice, is_list: false, queries: #queries })
}

/// The function that reports the type's `query` fields, and the types that may have more.
fn queries(model: &Type<'_>) -> Option<TokenStream> {
    let of_field = |field: &Field<'_>, is_whole: bool| {
        let naming = Direction::Read.naming_of(field);
        let inner = |levels: usize| {
            matches!(field.codec, Codec::Native)
                .then(|| quote!(__queries.inner(#levels, #naming());))
        };
        match &field.place {
            _ if is_whole => inner(0),
            Place::Element(path) | Place::AnyElement(path) | Place::Mixed(path) => {
                inner(path.parents.len() + 1)
            }
            Place::Flatten => inner(0),
            Place::Query(expression) => Some(quote!(__queries.query(#expression);)),
            _ => None,
        }
    };
    let of_record =
        |record: &Record<'_>| record.fields.iter().filter_map(|it| of_field(it, false)).collect();
    let reports: Vec<TokenStream> = match &model.body {
        Body::Struct(record) => of_record(record),
        Body::Newtype(field) => of_field(field, true).into_iter().collect(),
        Body::Enum(Selection::Text, _) | Body::Text(_) => Vec::new(),
        Body::Enum(_, variants) => mapped(variants)
            .flat_map(|(_, variant)| match &variant.content {
                Content::Record(record) => of_record(record),
                Content::Newtype(field) if variant.role == Role::Named => {
                    of_field(field, true).into_iter().collect()
                }
                Content::Newtype(_) => Vec::new(),
            })
            .collect(),
    };
    (!reports.is_empty())
        .then(|| quote!(|__queries| if __queries.is_new::<Self>() { #(#reports)* }))
}

fn head_of_type(model: &Type<'_>) -> TokenStream {
    head(&model.ident.to_string(), &model.name, &model.fallback, model.ignore_case)
}

fn head(title: &str, name: &Option<Label>, fallback: &Label, ignore_case: bool) -> TokenStream {
    let name = option(name);
    quote!(type_name: #title, name: #name, fallback: #fallback, ignore_case: #ignore_case)
}

fn entry(ident: &str, rule: &TokenStream, trim: bool, omit_empty: bool) -> TokenStream {
    quote!(__x::Field { ident: #ident, rule: __x::Rule::#rule, trim: #trim, omit_empty: #omit_empty })
}

fn rule(field: &Field<'_>, direction: Direction) -> Option<TokenStream> {
    let located =
        |Path { parents, leaf, .. }: &Path| quote!(parents: &[#(#parents),*], name: #leaf);
    Some(match &field.place {
        Place::Element(path) => {
            let naming = match field.codec {
                Codec::Native => direction.naming_of(field),
                _ => quote!(__x::Default::default),
            };
            let (located, is_explicit) = (located(path), path.is_explicit);
            quote!(Element { #located, is_explicit: #is_explicit, naming: #naming })
        }
        Place::AnyElement(path) => {
            let (located, is_rest) = (located(path), field.is_rest);
            quote!(AnyElement { #located, is_rest: #is_rest })
        }
        Place::Attribute(path) => {
            let located = located(path);
            quote!(Attribute { #located })
        }
        Place::AnyAttribute => quote!(AnyAttribute),
        Place::Mixed(Path { leaf, .. }) => quote!(Mixed { name: #leaf }),
        Place::Text { as_cdata } => quote!(Text { as_cdata: #as_cdata }),
        Place::InnerXml => quote!(InnerXml),
        Place::Comment => quote!(Comment),
        Place::Name(_) => quote!(Name),
        Place::Order => quote!(Order),
        Place::Query(expression) if direction == Direction::Read => quote!(Query(#expression)),
        Place::Flatten => {
            let (ty, fields_trait) = (field.ty, direction.fields_trait());
            quote!(Flatten(<#ty as #fields_trait>::SCHEMA))
        }
        Place::Query(_) | Place::Skip | Place::Origin | Place::Whole => return None,
    })
}
