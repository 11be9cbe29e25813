//! What the attributes of a field mean.

use proc_macro2::Span;
use syn::spanned::Spanned;
use syn::{ExprPath, Index, LitStr, Member};

use super::{Settings, types};
use crate::mistakes::Mistakes;
use crate::options::Options;
use crate::tag::{Path, Scope};

/// The flags that say where a value stands. They exclude each other, except for `any,attr`.
pub const PLACES: &[&str] = &[
    "skip", "flatten", "name", "query", "mixed", "attr", "any", "chardata", "cdata", "innerxml",
    "comment", "origin", "order",
];
/// The flags that say how a value is converted.
pub const CODEC_FLAGS: &[&str] = &["with", "element_with", "list", "trim"];

pub struct Field<'a> {
    pub member: Member,
    pub ty: &'a syn::Type,
    pub span: Span,
    pub place: Place,
    pub codec: Codec,
    pub absent: Absent,
    pub trim: bool,
    pub omit_empty: bool,
    pub nillable: bool,
    /// Whether the text of the field's elements is written as CDATA.
    pub as_cdata: bool,
    /// Whether the field tells the items of a list apart.
    pub is_key: bool,
    /// Whether a parent without items reads as an empty list rather than as `None`.
    pub keeps_empty: bool,
    /// Whether an `any` field also takes the children that come out of turn.
    pub is_rest: bool,
}

pub enum Place {
    Element(Path),
    AnyElement(Path),
    Attribute(Path),
    AnyAttribute,
    Mixed(Path),
    Text {
        as_cdata: bool,
    },
    InnerXml,
    Comment,
    /// With the element's name, if the field's tag gives it.
    Name(Option<Path>),
    Query(LitStr),
    Flatten,
    Skip,
    /// The `Origin` of the value, which is no part of its XML.
    Origin,
    /// The `Order` in which the other fields stood.
    Order,
    /// The content of a newtype or of a variant.
    Whole,
}

pub enum Codec {
    /// The type's own traits.
    Native,
    /// A `with` module.
    Text(ExprPath),
    /// An `element_with` module.
    Element(ExprPath),
    /// `list`, with the `with` module of its items.
    List(Option<ExprPath>),
}

pub enum Absent {
    Required,
    Default,
    Call(ExprPath),
}

impl<'a> Field<'a> {
    pub fn new(
        field: &'a syn::Field,
        index: usize,
        settings: Settings,
        scope: &Scope,
        mistakes: &mut Mistakes,
    ) -> Self {
        let mut options = Options::parse(&field.attrs, mistakes);
        options.split_tag(mistakes);
        let place = Place::new(field, &mut options, scope, mistakes);
        let has_default = settings.all_have_defaults
            || options.has("default")
            || options.has("omitempty")
            || matches!(place, Place::Skip | Place::Comment);
        let absent = match options.path("default") {
            Some(function) => Absent::Call(function),
            None if has_default && !matches!(place, Place::Name(_)) => Absent::Default,
            None => Absent::Required,
        };
        if let Some(flag) = options.flag("nillable")
            && types::is_optional_list(&field.ty)
            && !options.has("list")
        {
            mistakes.add(flag.span, "a list of elements cannot be nil; use `Vec<Option<T>>`");
        }
        if let Some(flag) = options.flag("keep_empty")
            && (options.has("list")
                || !matches!(&place, Place::Element(path) if !path.parents.is_empty()))
        {
            mistakes.add(flag.span, "`keep_empty` needs the items of a path, as in \"tags>tag\"");
        }
        let member = field.ident.clone().map_or(Member::Unnamed(Index::from(index)), Member::Named);
        Self { member, absent, ..Self::from_options(field, &options, place, mistakes) }
    }

    /// The one field of a newtype or a variant.
    pub fn content(
        field: &'a syn::Field,
        options: &mut Options,
        place: Place,
        mistakes: &mut Mistakes,
    ) -> Self {
        options.allow_only(CODEC_FLAGS, "on the content of a newtype or variant", mistakes);
        Self::from_options(field, options, place, mistakes)
    }

    pub fn from_options(
        field: &'a syn::Field,
        options: &Options,
        place: Place,
        mistakes: &mut Mistakes,
    ) -> Self {
        Self {
            member: Member::Unnamed(Index::from(0)),
            ty: &field.ty,
            span: span_of(field),
            place,
            codec: Codec::new(options, mistakes),
            absent: Absent::Required,
            trim: options.has("trim"),
            omit_empty: options.has("omitempty"),
            nillable: options.has("nillable"),
            as_cdata: options.is_named_cdata(),
            is_key: options.has("key"),
            keeps_empty: options.has("keep_empty"),
            is_rest: options.has("rest"),
        }
    }

    /// Whether the value is text rather than elements.
    pub fn is_text(&self) -> bool {
        use Place::*;
        matches!(self.place, Attribute(_) | Text { .. } | InnerXml | Comment)
    }

    /// Whether it holds a `Cow<'static, str>` that the type's own traits would have to read.
    pub fn is_unborrowed(&self) -> bool {
        matches!(self.codec, Codec::Native | Codec::List(None))
            && !matches!(self.place, Place::Name(_))
            && types::holds_static_cow(self.ty)
    }

    pub fn is_mapped(&self) -> bool {
        !matches!(self.place, Place::Skip)
    }

    /// The field's name as messages give it.
    pub fn title(&self) -> String {
        match &self.member {
            Member::Named(ident) => syn::ext::IdentExt::unraw(ident).to_string(),
            Member::Unnamed(index) => index.index.to_string(),
        }
    }
}

impl Place {
    fn new(
        field: &syn::Field,
        options: &mut Options,
        scope: &Scope,
        mistakes: &mut Mistakes,
    ) -> Self {
        let flag = place_flag(options, mistakes);
        let takes_name = matches!(flag, "" | "attr" | "name");
        if let Some(tag) = options.tag.as_ref().filter(|_| !takes_name) {
            let hint =
                if flag == "any" { "; \"parent>*\" takes the children of a parent" } else { "" };
            mistakes.add(tag.span(), format!("a field with `{flag}` takes no name{hint}"));
            options.tag = None;
        }
        let needs_name = options.tag.as_ref().is_none_or(|tag| tag.value().starts_with('>'));
        if field.ident.is_none() && needs_name && matches!(flag, "" | "attr") {
            mistakes.add(span_of(field), "a tuple field needs a name: `#[xml(\"name\")]`");
        }
        let default = field.ident.as_ref().map_or("item".into(), |ident| scope.name_of(ident));
        let mut path = || Path::new(options, &default, span_of(field), scope, mistakes);
        match flag {
            "attr" => Self::Attribute(path()),
            "any" => Self::AnyElement(path()),
            "any,attr" => Self::AnyAttribute,
            "mixed" => Self::Mixed(path()),
            "chardata" | "cdata" => Self::Text { as_cdata: flag == "cdata" },
            "innerxml" => Self::InnerXml,
            "comment" => Self::Comment,
            "name" => Self::Name(Some(path()).filter(|path| path.is_explicit)),
            "flatten" => Self::Flatten,
            "query" => options.string("query").cloned().map_or(Self::Skip, Self::Query),
            "skip" => Self::Skip,
            "origin" => Self::Origin,
            "order" => Self::Order,
            _ => match path() {
                mut path if path.leaf.name == "*" => {
                    path.leaf.name = default;
                    Self::AnyElement(path)
                }
                path => Self::Element(path),
            },
        }
    }
}

/// The flag that places a field, or `""` for a child element. Reports the flags it rules out.
fn place_flag(options: &mut Options, mistakes: &mut Mistakes) -> &'static str {
    let is_place =
        |flag: &&str| options.has(flag) && !(*flag == "cdata" && options.is_named_cdata());
    let flag = match PLACES.iter().copied().find(is_place) {
        Some("attr") if options.has("any") => "any,attr",
        flag => flag.unwrap_or(""),
    };
    let companions: &[&str] = match flag {
        "skip" => &["default"],
        "flatten" | "name" | "origin" | "order" => &[],
        "query" => &["default", "with", "element_with", "list", "trim"],
        "mixed" => &["default", "omitempty"],
        "any,attr" => &["default", "omitempty", "trim"],
        "attr" => &["default", "omitempty", "with", "list", "trim", "ns", "prefix", "xmlns"],
        "chardata" | "cdata" => &["default", "omitempty", "with", "list", "trim"],
        "innerxml" | "comment" => &["default", "omitempty", "with", "trim"],
        _ => &["default", "omitempty", "with", "element_with", "list", "trim", "ns", "prefix"],
    };
    let mut allowed: Vec<_> = flag.split(',').chain(companions.iter().copied()).collect();
    if matches!(flag, "" | "attr" | "chardata" | "cdata" | "name") {
        allowed.push("key");
    }
    if flag.is_empty() {
        allowed.extend(["xmlns", "nillable", "cdata", "keep_empty"]);
    }
    if flag == "any" {
        allowed.push("rest");
    }
    let place = if flag.is_empty() { "on a field".into() } else { format!("with `{flag}`") };
    options.allow_only(&allowed, &place, mistakes);
    flag
}

impl Codec {
    fn new(options: &Options, mistakes: &mut Mistakes) -> Self {
        if let Some(module) = options.path("element_with") {
            for flag in ["with", "list", "trim"].into_iter().filter_map(|name| options.flag(name)) {
                mistakes
                    .add(flag.span, format!("`{}` cannot be used with `element_with`", flag.name));
            }
            return Self::Element(module);
        }
        match options.path("with") {
            module if options.has("list") => Self::List(module),
            Some(module) => Self::Text(module),
            None => Self::Native,
        }
    }
}

fn span_of(field: &syn::Field) -> Span {
    field.ident.as_ref().map_or_else(|| field.ty.span(), syn::Ident::span)
}
