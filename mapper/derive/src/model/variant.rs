//! What the attributes of an enum's variants mean.

use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::{DataEnum, Fields, Ident, LitStr};

use super::field::CODEC_FLAGS;
use super::{Field, Place, Record, Settings};
use super::{inner_scope, own_name, refuse_preset, transparent_field};
use crate::mistakes::Mistakes;
use crate::options::Options;
use crate::tag::{Label, Scope};

/// What tells an enum's variants apart.
pub enum Selection {
    ElementName,
    Attribute(Label),
    Text,
}

pub struct Variant<'a> {
    pub ident: &'a Ident,
    /// The element name or the value that chooses the variant.
    pub label: Label,
    pub is_explicit: bool,
    pub span: Span,
    pub role: Role,
    pub content: Content<'a>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Named,
    CatchAll,
    Text { as_cdata: bool },
    Skip,
}

pub enum Content<'a> {
    /// Named fields, several tuple fields, or none.
    Record(Record<'a>),
    Newtype(Field<'a>),
}

pub fn parse_all<'a>(
    enum_name: &str,
    data: &'a DataEnum,
    options: &Options,
    scope: &Scope,
    mistakes: &mut Mistakes,
) -> (Selection, Vec<Variant<'a>>) {
    let own_options: Vec<_> =
        data.variants.iter().map(|variant| options_of(variant, mistakes)).collect();
    let selection = match options.string("tag") {
        Some(name) => {
            Selection::Attribute(Label::of_attribute(&name.value(), name.span(), scope, mistakes))
        }
        None if data.variants.iter().zip(&own_options).all(can_be_text) => Selection::Text,
        None => Selection::ElementName,
    };
    let parent =
        Parent { enum_name, selection, settings: Settings::default().with(options), scope };
    let variants = data.variants.iter().zip(own_options);
    let variants = variants.map(|(variant, options)| parent.variant(variant, options, mistakes));
    let variants = variants.collect();
    (parent.selection, variants)
}

/// The options of a variant, with those of its content if it is a newtype.
fn options_of(variant: &syn::Variant, mistakes: &mut Mistakes) -> Options {
    let content = transparent_field(&variant.fields).into_iter().flat_map(|field| &field.attrs);
    let mut options = Options::parse(variant.attrs.iter().chain(content), mistakes);
    // Otherwise the string may be a value, in which a comma is only a comma.
    if options.tag.as_ref().is_some_and(|tag| tag.value().starts_with(',') && tag.value() != ",") {
        options.split_tag(mistakes);
    }
    options
}

/// An enum is text if all its variants are units, but for a catch-all that holds the text.
fn can_be_text((variant, options): (&syn::Variant, &Options)) -> bool {
    let holds_text = |field: &syn::Field| match &field.ty {
        syn::Type::Path(ty) => ty.path.segments.last().is_some_and(|last| last.ident != "Element"),
        _ => true,
    };
    matches!(variant.fields, Fields::Unit)
        || options.has("skip")
        || (options.has("any") && transparent_field(&variant.fields).is_some_and(holds_text))
}

/// What an enum passes on to its variants.
struct Parent<'p> {
    enum_name: &'p str,
    selection: Selection,
    settings: Settings,
    scope: &'p Scope,
}

impl Parent<'_> {
    fn variant<'a>(
        &self,
        variant: &'a syn::Variant,
        mut options: Options,
        mistakes: &mut Mistakes,
    ) -> Variant<'a> {
        let ident = &variant.ident;
        if matches!(self.selection, Selection::ElementName) {
            options.split_tag(mistakes);
        }
        let newtype = transparent_field(&variant.fields);
        let role = self.role(&mut options, newtype.is_some(), mistakes);
        let label = self.label(ident, &options, mistakes);
        let content = match newtype {
            Some(field) => {
                let place = match (role, &self.selection) {
                    (Role::Skip, _) => Place::Skip,
                    (Role::Text { as_cdata }, _) => Place::Text { as_cdata },
                    (_, Selection::Text) => Place::Text { as_cdata: false },
                    _ => Place::Whole,
                };
                Content::Newtype(Field::from_options(field, &options, place, mistakes))
            }
            None => {
                refuse_preset(&options, mistakes);
                let scope = inner_scope(&options, &label, self.scope, mistakes);
                let mut settings = self.settings.with(&options);
                settings.deny_unknown &= role != Role::CatchAll;
                let title = format!("{}::{}", self.enum_name, ident.unraw());
                Content::Record(Record::new(title, &variant.fields, settings, &scope, mistakes))
            }
        };
        let span = options.tag.as_ref().map_or(ident.span(), LitStr::span);
        Variant { ident, label, is_explicit: options.tag.is_some(), span, role, content }
    }

    /// Reports the flags that the variant's role rules out.
    fn role(&self, options: &mut Options, is_newtype: bool, mistakes: &mut Mistakes) -> Role {
        let may_be_text = is_newtype && matches!(self.selection, Selection::ElementName);
        let roles = [
            ("skip", Role::Skip),
            ("any", Role::CatchAll),
            ("chardata", Role::Text { as_cdata: false }),
            ("cdata", Role::Text { as_cdata: true }),
        ];
        // With a name, `cdata` only says how the text of that element is written.
        let is_named_cdata = is_newtype && options.is_named_cdata();
        let roles = &roles[..if may_be_text && !is_named_cdata { 4 } else { 2 }];
        let (flag, role) =
            roles.iter().copied().find(|(flag, _)| options.has(flag)).unwrap_or(("", Role::Named));
        if let Some(tag) = options.tag.as_ref().filter(|_| role != Role::Named) {
            mistakes.add(tag.span(), format!("a variant with `{flag}` takes no name"));
        }
        let mut allowed = vec![flag];
        allowed.extend(is_named_cdata.then_some("cdata"));
        match self.selection {
            Selection::Text => {}
            _ if is_newtype => allowed.extend(CODEC_FLAGS),
            _ => allowed.extend(["rename_all", "deny_unknown", "ignore_case", "default"]),
        }
        if self.has_names() {
            allowed.extend(["ns", "prefix"]);
        }
        allowed.push("xmlns");
        options.allow_only(&allowed, "on this variant", mistakes);
        role
    }

    /// Whether the variants' labels are XML names rather than arbitrary values.
    fn has_names(&self) -> bool {
        match &self.selection {
            Selection::ElementName => true,
            Selection::Attribute(selector) => selector.is_xsi_type(),
            Selection::Text => false,
        }
    }

    fn label(&self, ident: &Ident, options: &Options, mistakes: &mut Mistakes) -> Label {
        let default = self.scope.name_of(ident);
        if self.has_names() {
            own_name(options, &default, ident, self.scope, mistakes).leaf
        } else {
            Label::plain(options.tag.as_ref().map_or(default, LitStr::value))
        }
    }
}

impl<'a> Variant<'a> {
    pub fn is_mapped(&self) -> bool {
        self.role != Role::Skip
    }

    pub fn fields(&self) -> &[Field<'a>] {
        match &self.content {
            _ if !self.is_mapped() => &[],
            Content::Record(record) => &record.fields,
            Content::Newtype(field) => std::slice::from_ref(field),
        }
    }
}
