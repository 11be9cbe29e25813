//! Generates `FromXml`, and `FromText` for the types that are text.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{WherePredicate, parse_quote};

use super::Direction::Read;
use super::bounds::header;
use super::{at_type_of, in_own_scope, local, schema, type_to_read};
use crate::model::{Absent, Body, Codec, Content, Field, Place, Record, Selection, Type, Variant};

pub fn expand(model: &Type<'_>) -> TokenStream {
    in_own_scope(
        model,
        &match &model.body {
            Body::Struct(record) => expand_struct(model, record),
            Body::Newtype(field) => expand_newtype(model, field),
            Body::Enum(Selection::Text, variants) => expand_text_enum(model, variants),
            Body::Enum(selection, variants) => expand_enum(model, selection, variants),
            Body::Text(module) => {
                let check = check_name(model);
                let read =
                    quote!(#check <Self as __lib::FromText<'__d>>::from_text_source(__source));
                let from_xml = impl_from_xml(model, &read, None);
                let from_text = module.as_ref().map(|module| {
                    impl_from_text(
                        model,
                        &quote!(__x::with_text(#module::from_text)(__text)),
                        None,
                        None,
                    )
                });
                quote!(#from_xml #from_text)
            }
        },
    )
}

/// The bodies see `__source`.
fn impl_from_xml(model: &Type<'_>, read: &TokenStream, merge: Option<TokenStream>) -> TokenStream {
    let (header, naming) =
        (header(model, Read, &Read.xml_trait(), None), schema::naming(model, Read));
    let inherit = model.inherit_ns.then(|| quote!(let __source = __source.inheriting();));
    let is_strict_enum = model.deny_unknown && matches!(model.body, Body::Enum(..));
    let deny = is_strict_enum.then(|| quote!(let __source = __source.denying_unknown();));
    let merge = merge.map(|merge| {
        quote!(fn merge_source(&mut self, __source: __x::Source<'_, '__d>) -> __x::Result<()> { #inherit #merge })
    });
    quote! {
        #header {
            fn from_xml(__node: __lib::Node<'__d>) -> __x::Result<Self> {
                __x::from_one_node(__node)
            }

            fn read_naming() -> __x::Naming {
                #naming
            }

            fn from_source(__source: __x::Source<'_, '__d>) -> __x::Result<__x::Option<Self>> {
                #inherit
                #deny
                #read
            }

            #merge
        }
    }
}

/// `parse` sees `__text`; `more` are further methods.
fn impl_from_text(
    model: &Type<'_>,
    parse: &TokenStream,
    more: Option<TokenStream>,
    bound: Option<WherePredicate>,
) -> TokenStream {
    let header = header(model, Read, &Read.text_trait(), bound);
    quote! {
        #header {
            fn from_text(__text: __x::Cow<'__d, str>) -> __x::Result<Self> {
                #parse
            }

            #more
        }
    }
}

fn check_name(model: &Type<'_>) -> Option<TokenStream> {
    let ignore_case = model.ignore_case;
    model.name.as_ref().map(|name| quote!(let __source = __source.named(&#name, #ignore_case)?;))
}

fn expand_struct(model: &Type<'_>, record: &Record<'_>) -> TokenStream {
    let (fields, fields_trait) = (local("__fields"), Read.fields_trait());
    let own = quote!(<Self as #fields_trait>);
    let read = match &record.preset {
        None => construct(&quote!(Self), record),
        Some(preset) => quote! {
            let mut __value: Self = #preset();
            #fields.flatten(true, |#fields| #own::merge_fields(&mut __value, #fields))?;
            __x::Ok(__value)
        },
    };
    let merges = record.fields.iter().filter(|field| field.is_mapped()).map(merge_field);
    let this = local("__this");
    let header = header(model, Read, &fields_trait, None);
    let schema = schema::of_record(record, &model.name, &model.fallback, Read);
    let from_xml = impl_from_xml(
        model,
        &quote!(__x::read_struct(__source, #own::SCHEMA, #own::read_fields)),
        Some(quote!(__x::merge_struct(__source, self))),
    );
    quote! {
        #header {
            const SCHEMA: &'static __x::Schema = #schema;

            fn read_fields(#fields: &mut __x::FieldReader<'_, '__d>) -> __x::Result<Self> {
                #read
            }

            fn merge_fields(&mut self, #fields: &mut __x::FieldReader<'_, '__d>) -> __x::Result<()> {
                let #this = self;
                #(#merges?;)*
                __x::Ok(())
            }
        }

        #from_xml
    }
}

/// Builds the struct or variant at `path` from `__fields`.
fn construct(path: &TokenStream, record: &Record<'_>) -> TokenStream {
    let members = record.fields.iter().map(|field| &field.member);
    let values = record.fields.iter().map(read_field);
    quote!(__x::Ok(#path { #(#members: #values),* }))
}

fn read_field(field: &Field<'_>) -> TokenStream {
    let (fields, ty, span) = (local("__fields"), field.ty, at_type_of(field));
    let default = match &field.absent {
        Absent::Call(function) => quote!(#function),
        _ => quote_spanned!(span=> <#ty as __x::Default>::default),
    };
    let has_default = !matches!(field.absent, Absent::Required);
    let (decoder, fields_trait) = (decoder(field), Read.fields_trait());
    let read = match field.place {
        Place::Skip => quote!(#default()),
        Place::Order => quote_spanned!(span=> #fields.order()),
        Place::Origin => quote_spanned!(span=> #fields.origin()),
        Place::Flatten => {
            quote!(#fields.flatten(#has_default, <#ty as #fields_trait>::read_fields)?)
        }
        _ if has_default => quote!(#fields.read_or::<#ty>(#decoder, #default)?),
        _ => quote!(#fields.read::<#ty>(#decoder, <__x::Probe<#ty>>::zero)?),
    };
    if !field.keeps_empty {
        return read;
    }
    let empty = quote_spanned!(span=> #fields.empty_list());
    quote!(match #empty { __x::None => #read, __empty => __empty })
}

fn merge_field(field: &Field<'_>) -> TokenStream {
    let (fields, this, ty, member) = (local("__fields"), local("__this"), field.ty, &field.member);
    let has_default = !matches!(field.absent, Absent::Required);
    let (decoder, fields_trait) = (decoder(field), Read.fields_trait());
    match field.place {
        Place::Origin => quote!(#fields.merge_origin(&mut #this.#member)),
        Place::Order => quote!(#fields.merge_order(&mut #this.#member)),
        Place::Flatten => quote! {
            #fields.flatten(#has_default, |#fields| {
                <#ty as #fields_trait>::merge_fields(&mut #this.#member, #fields)
            })
        },
        _ if field.keeps_empty => quote! {
            #fields.merge_keeping_empty(#decoder, #has_default, &mut #this.#member)
        },
        _ => quote!(#fields.merge::<#ty>(#decoder, #has_default, &mut #this.#member)),
    }
}

/// A value that implements `Decode` for the field's type.
fn decoder(field: &Field<'_>) -> TokenStream {
    let (ty, span) = (type_to_read(field), at_type_of(field));
    let fitted = |item: TokenStream| {
        let decoder = local("__decoder");
        quote_spanned!(span=> {
            let #decoder = #item;
            (&&&&&&__x::Fit::<#ty, _>::new(&#decoder)).fit(#decoder)
        })
    };
    let decoder = match (&field.codec, &field.place) {
        (Codec::Text(module), _) => {
            fitted(quote!(__x::TextWith(__x::with_text(#module::from_text))))
        }
        (Codec::Element(module), _) => fitted(quote!(__x::ElementWith(#module::from_xml))),
        (Codec::List(Some(module)), _) => quote!(__x::AsList(__x::with_text(#module::from_text))),
        (Codec::List(None), _) => quote_spanned!(span=> __x::AsWords),
        (_, Place::Name(_)) => quote_spanned!(span=> __x::AsName),
        (_, Place::AnyAttribute) => quote_spanned!(span=> __x::AsAttributes),
        _ if field.is_text() => quote_spanned!(span=> __x::AsText),
        _ => quote_spanned!(span=> <__x::Probe<#ty>>::decoder()),
    };
    converted(field, decoder)
}

/// Makes a decoder of [`type_to_read`] one of the field's own type.
fn converted(field: &Field<'_>, decoder: TokenStream) -> TokenStream {
    if field.is_unborrowed() { quote!(__x::AsUnborrowed(#decoder)) } else { decoder }
}

/// The arguments that `Decode`'s methods take for the content of a newtype or variant.
fn content_call(field: &Field<'_>, decoder: &TokenStream, method: &str) -> TokenStream {
    let (ty, method) = (field.ty, local(method));
    let source = if field.trim { quote!(__source.trimmed()) } else { quote!(__source) };
    let value = (method == "merge").then(|| quote!(, &mut self.0));
    quote!(<_ as __x::Decode<'__d, #ty>>::#method(&#decoder, #source #value))
}

fn expand_newtype(model: &Type<'_>, field: &Field<'_>) -> TokenStream {
    let (ty, check, of_element) = (field.ty, check_name(model), decoder(field));
    let read = content_call(field, &of_element, "decode");
    let merge = content_call(field, &of_element, "merge");
    let from_xml = impl_from_xml(
        model,
        &quote!(#check __x::Ok(#read?.map(Self))),
        Some(quote!(#check #merge)),
    );
    // The newtype is text if what it holds is.
    let (of_text, bound) = match field.codec {
        Codec::Element(_) => return from_xml,
        Codec::Native => {
            let read = type_to_read(field);
            (
                converted(field, quote!(__x::AsText)),
                Some(parse_quote!(#read: __lib::FromText<'__d>)),
            )
        }
        _ => (of_element, None),
    };
    let read = content_call(field, &of_text, "decode");
    let text = if field.trim { quote!(__x::trimmed(__text)) } else { quote!(__text) };
    let parse = quote!(<_ as __x::Decode<'__d, #ty>>::decode_text(&#of_text, #text).map(Self));
    let more = quote! {
        fn from_text_at(__text: __x::Cow<'__d, str>, __node: __lib::Node<'__d>) -> __x::Result<Self> {
            <_ as __x::Decode<'__d, #ty>>::decode_text_at(&#of_text, #text, __node).map(Self)
        }

        fn from_text_source(__source: __x::Source<'_, '__d>) -> __x::Result<__x::Option<Self>> {
            __x::Ok(#read?.map(Self))
        }
    };
    let from_text = impl_from_text(model, &parse, Some(more), bound);
    quote!(#from_xml #from_text)
}

fn expand_enum(model: &Type<'_>, selection: &Selection, variants: &[Variant<'_>]) -> TokenStream {
    let arms = schema::mapped(variants).map(|(index, Variant { ident, label, content, .. })| {
        let read = match content {
            Content::Newtype(field) => {
                let read = content_call(field, &decoder(field), "decode");
                quote!(#read.map(|__content| __content.map(Self::#ident)))
            }
            Content::Record(record) => {
                let (fields, value) = (local("__fields"), construct(&quote!(Self::#ident), record));
                let schema = schema::of_record(record, &None, label, Read);
                quote!(__x::read_struct(__source, #schema, |#fields| #value))
            }
        };
        quote!(#index => #read,)
    });
    let read = quote!(|__variant, __source| match __variant { #(#arms)* _ => __x::Ok(__x::None) });
    let read = if let Selection::Attribute(selector) = selection {
        let variants = schema::of_values(model, variants);
        quote!(__x::read_tagged(__source, #variants, &#selector, #read))
    } else {
        let schema = schema::of_choice(model, variants, Read);
        quote!(__x::read_choice(__source, #schema, #read))
    };
    impl_from_xml(model, &read, None)
}

fn expand_text_enum(model: &Type<'_>, variants: &[Variant<'_>]) -> TokenStream {
    let table = schema::of_values(model, variants);
    let arms = schema::mapped(variants).map(|(index, Variant { ident, content, .. })| match content {
        Content::Newtype(field) => {
            let (ty, decoder) = (field.ty, decoder(field));
            quote!(#index => <_ as __x::Decode<'__d, #ty>>::decode_text(&#decoder, __text).map(Self::#ident),)
        }
        Content::Record(_) => quote!(#index => __x::Ok(Self::#ident),),
    });
    let parse = quote!(match #table.choose(&__text) { #(#arms)* _ => __x::Err(#table.expected()) });
    let from_text = impl_from_text(model, &parse, None, None);
    let from_xml = impl_from_xml(model, &quote!(__x::read_text_enum(__source, #table)), None);
    quote!(#from_xml #from_text)
}
