//! What the attributes of a type mean.

mod field;
mod types;
mod variant;

pub use field::{Absent, Codec, Field, Place};
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, ExprPath, Fields, Generics, Ident};
pub use variant::{Content, Role, Selection, Variant};

use crate::mistakes::Mistakes;
use crate::names::Style;
use crate::options::Options;
use crate::tag::{Label, Path, Scope, Space};

/// The flags that every kind of type takes.
const TYPE_FLAGS: &[&str] = &["ns", "prefix", "xmlns", "inherit_ns", "ignore_case", "crate"];
const STRUCT_FLAGS: &[&str] = &["rename_all", "deny_unknown", "default"];
const ENUM_FLAGS: &[&str] = &["rename_all", "deny_unknown", "default", "tag"];

/// The type that is derived for.
pub struct Type<'a> {
    pub ident: &'a Ident,
    pub generics: &'a Generics,
    /// The name in the type's tag.
    pub name: Option<Label>,
    /// The element's name if nothing else gives one.
    pub fallback: Label,
    pub ignore_case: bool,
    pub deny_unknown: bool,
    /// Whether plain names inside, at any depth, take the namespace of the element around them.
    pub inherit_ns: bool,
    /// The path of `arborxml`, if the type gives it.
    pub library: Option<ExprPath>,
    pub body: Body<'a>,
}

pub enum Body<'a> {
    Struct(Record<'a>),
    /// A tuple struct of one field, which stands for that field.
    Newtype(Field<'a>),
    Enum(Selection, Vec<Variant<'a>>),
    /// A type that is text: through a `with` module, or else by its own text traits.
    Text(Option<ExprPath>),
}

/// The fields of a struct or of a variant.
pub struct Record<'a> {
    pub title: String,
    pub fields: Vec<Field<'a>>,
    pub settings: Settings,
    /// The namespace of the child elements.
    pub space: Space,
    /// The function that gives the value which the document is read over.
    pub preset: Option<ExprPath>,
}

/// The flags that an enum passes on to its variants.
#[derive(Clone, Copy, Default)]
pub struct Settings {
    pub deny_unknown: bool,
    pub ignore_case: bool,
    pub all_have_defaults: bool,
}

impl<'a> Type<'a> {
    pub fn new(input: &'a DeriveInput, mistakes: &mut Mistakes) -> Self {
        let ident = &input.ident;
        let mut options = Options::parse(&input.attrs, mistakes);
        options.split_tag(mistakes);
        let own =
            own_name(&options, &ident.unraw().to_string(), ident, &Scope::default(), mistakes);
        let scope = inner_scope(&options, &own.leaf, &Scope::default(), mistakes);
        let body = Body::new(input, &mut options, &scope, mistakes);
        let mut name = own.is_explicit.then(|| own.leaf.clone());
        // As on Go's XMLName, the name may stand in the tag of the `name` field.
        if let Body::Struct(record) = &body {
            for field in &record.fields {
                if let Place::Name(Some(path)) = &field.place
                    && name.replace(path.leaf.clone()).is_some()
                {
                    mistakes.add(path.span, "the type's tag already names the element");
                }
            }
        }
        Self {
            ident,
            generics: &input.generics,
            name,
            fallback: own.leaf,
            ignore_case: options.has("ignore_case"),
            deny_unknown: options.has("deny_unknown"),
            inherit_ns: options.has("inherit_ns"),
            library: options.path("crate"),
            body,
        }
    }

    /// Every field, those of variants included.
    pub fn fields(&self) -> Vec<&Field<'a>> {
        match &self.body {
            Body::Struct(record) => record.fields.iter().collect(),
            Body::Newtype(field) => vec![field],
            Body::Enum(_, variants) => variants.iter().flat_map(Variant::fields).collect(),
            Body::Text(_) => Vec::new(),
        }
    }
}

impl<'a> Body<'a> {
    fn new(
        input: &'a DeriveInput,
        options: &mut Options,
        scope: &Scope,
        mistakes: &mut Mistakes,
    ) -> Self {
        if let Some(flag) = ["with", "chardata"].into_iter().find(|flag| options.has(flag)) {
            let allowed = [TYPE_FLAGS, &[flag]].concat();
            options.allow_only(&allowed, &format!("with `{flag}` on a type"), mistakes);
            return Self::Text(options.path("with"));
        }
        let title = input.ident.unraw().to_string();
        match &input.data {
            Data::Struct(data) => match transparent_field(&data.fields) {
                Some(field) => {
                    options.allow_only(TYPE_FLAGS, "on a newtype", mistakes);
                    let mut own = Options::parse(&field.attrs, mistakes);
                    Self::Newtype(Field::content(field, &mut own, Place::Whole, mistakes))
                }
                None => {
                    options.allow_only(
                        &[TYPE_FLAGS, STRUCT_FLAGS].concat(),
                        "on a struct",
                        mistakes,
                    );
                    let settings = Settings::default().with(options);
                    let record = Record::new(title, &data.fields, settings, scope, mistakes);
                    Self::Struct(Record { preset: options.path("default"), ..record })
                }
            },
            Data::Enum(data) => {
                options.allow_only(&[TYPE_FLAGS, ENUM_FLAGS].concat(), "on an enum", mistakes);
                refuse_preset(options, mistakes);
                let (selection, variants) =
                    variant::parse_all(&title, data, options, scope, mistakes);
                Self::Enum(selection, variants)
            }
            Data::Union(data) => {
                mistakes.add(data.union_token.span, "a union cannot be mapped to XML");
                Self::Text(None)
            }
        }
    }
}

impl<'a> Record<'a> {
    fn new(
        title: String,
        fields: &'a Fields,
        settings: Settings,
        scope: &Scope,
        mistakes: &mut Mistakes,
    ) -> Self {
        let fields = fields.iter().enumerate();
        let fields =
            fields.map(|(index, field)| Field::new(field, index, settings, scope, mistakes));
        Self { title, fields: fields.collect(), settings, space: scope.space.clone(), preset: None }
    }
}

impl Settings {
    fn with(self, options: &Options) -> Self {
        Self {
            deny_unknown: self.deny_unknown || options.has("deny_unknown"),
            ignore_case: self.ignore_case || options.has("ignore_case"),
            all_have_defaults: self.all_have_defaults
                || (options.has("default") && options.path("default").is_none()),
        }
    }
}

/// The only field of a tuple, unless its attributes give it a place inside the element.
fn transparent_field(fields: &Fields) -> Option<&syn::Field> {
    let Fields::Unnamed(tuple) = fields else { return None };
    let field = tuple.unnamed.first().filter(|_| tuple.unnamed.len() == 1)?;
    // The mistakes are reported when the field is parsed for good.
    let options = Options::parse(&field.attrs, &mut Mistakes::default());
    let is_placed = options.tag.is_some() || field::PLACES.iter().any(|place| options.has(place));
    (!is_placed).then_some(field)
}

/// The name of a type's or a variant's own element, which cannot be a path.
fn own_name(
    options: &Options,
    default: &str,
    ident: &Ident,
    scope: &Scope,
    mistakes: &mut Mistakes,
) -> Path {
    let path = Path::new(options, default, ident.span(), scope, mistakes);
    if !path.parents.is_empty() || path.leaf.name == "*" {
        mistakes.add(path.span, "expected one name: a path can only stand on a field");
    }
    path
}

/// The scope of the fields or variants inside a type or variant whose own name is `own`.
fn inner_scope(options: &Options, own: &Label, outer: &Scope, mistakes: &mut Mistakes) -> Scope {
    Scope {
        space: if options.has("ns") { own.space.clone() } else { outer.space.clone() },
        style: options.string("rename_all").and_then(|name| Style::parse(name, mistakes)),
        ..outer.with_prefixes(options)
    }
}

fn refuse_preset(options: &Options, mistakes: &mut Mistakes) {
    if let (Some(flag), Some(_)) = (options.flag("default"), options.path("default")) {
        mistakes.add(flag.span, "`default = path` can only stand on a struct or a field");
    }
}
