//! Generates `ToXml`, and `ToText` for the types that are text.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, WherePredicate, parse_quote};

use super::Direction::Write;
use super::bounds::header;
use super::{at_type_of, in_own_scope, local, schema};
use crate::model::{
    Absent, Body, Codec, Content, Field, Place, Record, Role, Selection, Type, Variant,
};

pub fn expand(model: &Type<'_>) -> TokenStream {
    in_own_scope(
        model,
        &match &model.body {
            Body::Struct(record) => expand_struct(model, record),
            Body::Newtype(field) => expand_newtype(model, field),
            Body::Enum(Selection::Text, variants) => expand_text_enum(model, variants),
            Body::Enum(selection, variants) => expand_enum(model, selection, variants),
            Body::Text(module) => {
                let (tag, type_name) = (newtype_tag(model), model.ident.to_string());
                let write = quote!(__x::write_text_element(self, __out, #tag, #type_name));
                let is_empty = quote! {
                    fn is_empty_xml(&self) -> bool {
                        __lib::ToText::is_empty_text(self)
                    }
                };
                let to_xml = impl_to_xml(model, &write, Some(is_empty));
                let to_text = module.as_ref().map(|module| {
                    impl_to_text(
                        model,
                        &quote!(__x::Ok(__x::Some(#module::to_text(self)?.into()))),
                        None,
                        None,
                    )
                });
                quote!(#to_xml #to_text)
            }
        },
    )
}

/// `write` sees `__out` and `__tag`.
fn impl_to_xml(model: &Type<'_>, write: &TokenStream, more: Option<TokenStream>) -> TokenStream {
    let (header, naming) =
        (header(model, Write, &Write.xml_trait(), None), schema::naming(model, Write));
    let inherit = model.inherit_ns.then(|| quote!(let __tag = &__x::inheriting(__tag);));
    quote! {
        #header {
            fn to_xml(&self, __out: &mut __lib::Output, __tag: &__lib::Tag<'_>) -> __x::Result<()> {
                #inherit
                #write
            }

            fn write_naming() -> __x::Naming {
                #naming
            }

            #more
        }
    }
}

fn impl_to_text(
    model: &Type<'_>,
    text: &TokenStream,
    more: Option<TokenStream>,
    bound: Option<WherePredicate>,
) -> TokenStream {
    let header = header(model, Write, &Write.text_trait(), bound);
    quote! {
        #header {
            fn to_text(&self) -> __x::Result<__x::Option<__x::Cow<'_, str>>> {
                #text
            }

            #more
        }
    }
}

fn newtype_tag(model: &Type<'_>) -> TokenStream {
    let (name, fallback) = (schema::option(&model.name), &model.fallback);
    quote!(&__x::newtype_tag(__tag, #name, #fallback))
}

fn expand_struct(model: &Type<'_>, record: &Record<'_>) -> TokenStream {
    let (fields, header) = (local("__fields"), header(model, Write, &Write.fields_trait(), None));
    let schema = schema::of_record(record, &model.name, &model.fallback, Write);
    let (pattern, calls) = (pattern(&quote!(Self), &record.fields), write_fields(record));
    let own = quote!(<Self as __x::WriteFields>);
    let write = quote!(__x::write_struct(__out, __tag, #own::SCHEMA, |#fields| #own::write_fields(self, #fields)));
    let to_xml = impl_to_xml(model, &write, None);
    quote! {
        #header {
            const SCHEMA: &'static __x::Schema = #schema;

            fn write_fields<'__v>(&'__v self, #fields: &mut __x::FieldWriter<'_, '__v>) -> __x::Result<()> {
                let #pattern = self;
                #calls
            }
        }

        #to_xml
    }
}

/// The variable that `pattern` binds to the field at `index`.
fn binding(index: usize, field: &Field<'_>) -> Ident {
    let name = local(&format!("__field{index}"));
    Ident::new(&name.to_string(), name.span().located_at(field.ty.span()))
}

fn pattern(path: &TokenStream, fields: &[Field<'_>]) -> TokenStream {
    let members = fields.iter().map(|field| &field.member);
    let bindings = fields.iter().enumerate().map(|(index, field)| binding(index, field));
    quote!(#path { #(#members: #bindings,)* .. })
}

/// Hands each field that `pattern` bound to `__fields`.
fn write_fields(record: &Record<'_>) -> TokenStream {
    let fields = local("__fields");
    let calls = record.fields.iter().enumerate().filter_map(|(index, field)| {
        let value = encoded(field, &binding(index, field));
        let key = field.is_key.then(|| match field.place {
            Place::Element(_) | Place::AnyElement(_) => quote!(#fields.key_element(#value)?;),
            Place::Name(_) => quote!(#fields.key_name(#value);),
            _ => quote!(#fields.key_text(#value)?;),
        });
        let keep = keep_if_not_default(record, field, &binding(index, field));
        let write = match field.place {
            Place::Order => quote!(#fields.order(#value)),
            Place::Origin => quote!(#fields.origin(#value)),
            Place::Element(_) | Place::AnyElement(_) | Place::Mixed(_) => {
                let (value, writer) = elements(field, value);
                quote!(#fields.element(#value, #writer))
            }
            Place::Attribute(_) => quote!(#fields.attribute(#value)),
            Place::AnyAttribute => quote!(#fields.attributes(#value)),
            Place::Text { .. } | Place::InnerXml | Place::Comment => quote!(#fields.text(#value)),
            Place::Name(_) => quote!(#fields.name(#value)),
            Place::Flatten => quote!(__x::WriteFields::write_fields(#value, #fields)),
            Place::Query(_) | Place::Skip | Place::Whole => return None,
        };
        Some(quote!(#key #keep #write))
    });
    quote!(#(#calls?;)* __x::Ok(()))
}

/// An empty value may be left out only if the field would read as empty without it.
fn keep_if_not_default(
    record: &Record<'_>,
    field: &Field<'_>,
    value: &Ident,
) -> Option<TokenStream> {
    let (ty, member) = (field.ty, &field.member);
    let (fields, default) = (local("__fields"), local("__default"));
    let is_empty = match field.place {
        Place::Flatten => {
            let preset = record.preset.as_ref()?;
            return Some(quote! {
                if #fields.needs_preset() {
                    #fields.preset(&__x::identity::<Self>(#preset()).#member)?;
                }
            });
        }
        _ if !field.omit_empty => return None,
        Place::Element(_) => quote!(__lib::ToXml::is_empty_xml),
        Place::Attribute(_) | Place::Text { .. } => quote!(__lib::ToText::is_empty_text),
        _ => return None,
    };
    let found = match (&record.preset, &field.absent) {
        (Some(preset), _) => quote!(__x::Some(&__x::identity::<Self>(#preset()).#member)),
        (None, Absent::Call(function)) => quote!(&__x::Some::<#ty>(#function())),
        // A type that is only written need not have a default.
        (None, _) => quote!(&<__x::Probe<#ty>>::zero()),
    };
    let (value, encoded_default) = (encoded(field, value), encoded(field, &default));
    Some(quote! {
        if #is_empty(#value) {
            if let __x::Some(#default) = #found {
                #fields.keep_next(!#is_empty(#encoded_default));
            }
        }
    })
}

/// A reference to something that writes the field's `value` through its codec.
fn encoded(field: &Field<'_>, value: &Ident) -> TokenStream {
    let (ty, span, variable) = (field.ty, at_type_of(field), local("__encoder"));
    let encoder = match &field.codec {
        Codec::Native => return quote!(#value),
        Codec::List(None) => {
            return quote_spanned!(span=> &__x::Words(#value, __x::word, __x::names_in));
        }
        Codec::List(Some(module)) => {
            return quote_spanned!(span=> &__x::Words(#value, |__item| #module::to_text(__item), |_| __x::None));
        }
        Codec::Text(module) => quote!(__x::Encoder::Text(#module::to_text)),
        Codec::Element(module) => quote!(__x::Encoder::Element(#module::to_xml)),
    };
    quote_spanned!(span=> &{
        let #variable = #encoder;
        (&&&&&&&&&__x::Unpack::<#ty, _>::new(#value, &#variable))
            .encoded(#variable, <__x::Probe<#ty>>::is_empty(#value))
    })
}

/// The function that writes what [`encoded`] gives as elements.
fn writer(field: &Field<'_>) -> TokenStream {
    let ty = field.ty;
    match field.codec {
        Codec::Native => quote_spanned!(at_type_of(field)=> <__x::Probe<#ty>>::write),
        _ => quote!(__lib::ToXml::to_xml),
    }
}

/// What [`encoded`] gave and its [`writer`], with the flags that change the elements applied.
fn elements(field: &Field<'_>, value: TokenStream) -> (TokenStream, TokenStream) {
    let (ty, writer, as_cdata) = (field.ty, writer(field), field.as_cdata);
    if !field.nillable && !as_cdata {
        return (value, writer);
    }
    let none_is_nil = match field.nillable {
        true => quote_spanned!(at_type_of(field)=> <__x::Nil<#ty>>::is_outermost()),
        false => quote!(false),
    };
    let styled = quote! {
        &__x::Styled { value: #value, write: #writer, none_is_nil: #none_is_nil, as_cdata: #as_cdata }
    };
    (styled, quote!(__lib::ToXml::to_xml))
}

fn expand_newtype(model: &Type<'_>, field: &Field<'_>) -> TokenStream {
    let (ty, tag, writer) = (field.ty, newtype_tag(model), writer(field));
    let (name, content) = (binding(0, field), encoded(field, &binding(0, field)));
    let bind = quote!(let #name = &self.0;);
    // A named newtype writes its element even around a `None`.
    let is_absent = model.name.is_none().then(
        || quote!(fn is_absent_xml(&self) -> bool { #bind __lib::ToXml::is_absent_xml(#content) }),
    );
    let to_xml = impl_to_xml(
        model,
        &quote!(#bind #writer(#content, __out, #tag)),
        Some(quote! {
            fn is_empty_xml(&self) -> bool { #bind __lib::ToXml::is_empty_xml(#content) }
            #is_absent
        }),
    );
    let text = quote!(__lib::ToText::to_text(#content));
    let (text, bound) = match field.codec {
        Codec::Element(_) => return to_xml,
        // The binder defers the bound, so the newtype is text only if what it holds is.
        Codec::Native => (text, Some(parse_quote!(for<'__b> #ty: __lib::ToText))),
        _ => (
            quote!(let __text = #text?.map(|__text| __text.into_owned().into()); __x::Ok(__text)),
            None,
        ),
    };
    let prefixed = match field.codec {
        Codec::Native => quote!(__lib::ToText::prefixed(&self.0)),
        Codec::List(None) => quote!(__x::names_in(&self.0)),
        _ => quote!(__x::None),
    };
    let more = quote! {
        fn is_empty_text(&self) -> bool { #bind __lib::ToText::is_empty_text(#content) }
        fn prefixed(&self) -> __x::Option<__x::Prefixed<'_>> { #prefixed }
    };
    let to_text = impl_to_text(model, &quote!(#bind #text), Some(more), bound);
    quote!(#to_xml #to_text)
}

/// A `match` over the variants, in which a skipped one is an error.
fn match_variants(
    model: &Type<'_>,
    variants: &[Variant<'_>],
    arm: impl Fn(usize, &Variant<'_>) -> TokenStream,
) -> TokenStream {
    if variants.is_empty() {
        return quote!(match *self {});
    }
    let mapped = schema::mapped(variants).map(|(index, variant)| {
        let ident = variant.ident;
        let (pattern, body) =
            (pattern(&quote!(Self::#ident), variant.fields()), arm(index, variant));
        quote!(#pattern => #body,)
    });
    let skipped =
        variants.iter().filter(|variant| !variant.is_mapped()).map(|Variant { ident, .. }| {
            let title = format!("{}::{ident}", model.ident);
            quote!(Self::#ident { .. } => __x::Err(__x::skipped_variant(#title)),)
        });
    quote!(match self { #(#mapped)* #(#skipped)* })
}

fn expand_enum(model: &Type<'_>, selection: &Selection, variants: &[Variant<'_>]) -> TokenStream {
    let (table, call) = match selection {
        Selection::Attribute(selector) => (
            schema::of_values(model, variants),
            quote!(__x::Selected::ByAttribute(__table, &#selector)),
        ),
        _ => (schema::of_choice(model, variants, Write), quote!(__x::Selected::ByName(__table))),
    };
    let arms = match_variants(model, variants, |index, variant| {
        let write = match (&variant.content, variant.role) {
            (Content::Newtype(field), Role::Text { as_cdata }) => {
                let content = encoded(field, &binding(0, field));
                quote!(__x::write_text_variant(#content, __out, #as_cdata))
            }
            (Content::Newtype(field), _) => {
                let (content, writer) = elements(field, encoded(field, &binding(0, field)));
                quote!(#writer(#content, __out, __tag))
            }
            (Content::Record(record), _) => {
                let (fields, calls) = (local("__fields"), write_fields(record));
                let schema = schema::of_record(record, &None, &variant.label, Write);
                quote!(__x::write_struct(__out, __tag, #schema, |#fields| { #calls }))
            }
        };
        quote!(__enum.write(__out, __tag, #index, &|__out, __tag| #write))
    });
    impl_to_xml(model, &quote!(let __table = #table; let __enum = #call; #arms), None)
}

fn expand_text_enum(model: &Type<'_>, variants: &[Variant<'_>]) -> TokenStream {
    let text = match_variants(model, variants, |_, variant| match &variant.content {
        Content::Newtype(field) => {
            let content = binding(0, field);
            quote!(__lib::ToText::to_text(#content))
        }
        Content::Record(_) => {
            let value = &variant.label.name;
            quote!(__x::Ok(__x::Some(__x::Cow::Borrowed(#value))))
        }
    });
    let (to_text, table) =
        (impl_to_text(model, &text, None, None), schema::of_values(model, variants));
    let to_xml =
        impl_to_xml(model, &quote!(__x::write_text_enum(self, __out, __tag, #table)), None);
    quote!(#to_xml #to_text)
}
