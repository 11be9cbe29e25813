//! Parses the `#[xml(..)]` attributes of one type, variant or field.

use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, ExprPath, Ident, LitStr, Token, parenthesized};

use crate::mistakes::Mistakes;

const BARE_FLAGS: &[&str] = &[
    "any",
    "attr",
    "cdata",
    "chardata",
    "comment",
    "default",
    "deny_unknown",
    "flatten",
    "ignore_case",
    "inherit_ns",
    "innerxml",
    "keep_empty",
    "key",
    "list",
    "mixed",
    "name",
    "nillable",
    "omitempty",
    "order",
    "origin",
    "rest",
    "skip",
    "trim",
];
const STRING_FLAGS: &[&str] = &["ns", "prefix", "query", "rename_all", "tag"];
const PATH_FLAGS: &[&str] = &["crate", "default", "element_with", "with"];

/// The tag string and the flags, wherever they were written.
#[derive(Default)]
pub struct Options {
    /// The tag string; after `split_tag`, only its part before the flags.
    pub tag: Option<LitStr>,
    pub flags: Vec<Flag>,
}

pub struct Flag {
    pub name: String,
    pub span: Span,
    value: Value,
}

enum Value {
    None,
    String(LitStr),
    Path(ExprPath),
    Prefixes(Vec<Prefix>),
}

/// One entry of `xmlns(..)`.
#[derive(Clone)]
pub struct Prefix {
    pub name: String,
    pub uri: String,
    pub span: Span,
}

impl Prefix {
    /// prefix := (word | string) "=" string
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let span = input.span();
        let name = match input.parse::<Option<LitStr>>()? {
            Some(name) => name.value(),
            None => Ident::parse_any(input)?.unraw().to_string(),
        };
        input.parse::<Token![=]>()?;
        Ok(Self { name, uri: input.parse::<LitStr>()?.value(), span })
    }
}

impl Options {
    pub fn parse<'a>(
        attributes: impl IntoIterator<Item = &'a Attribute>,
        mistakes: &mut Mistakes,
    ) -> Self {
        let mut options = Self::default();
        for attribute in attributes.into_iter().filter(|attribute| attribute.path().is_ident("xml"))
        {
            let parse = |input: ParseStream<'_>| options.parse_list(input, mistakes);
            if let Err(error) = attribute.parse_args_with(parse) {
                mistakes.push(error);
            }
        }
        options
    }

    /// list := (item ("," item)* ","?)?
    /// item := string | word | word "=" (string | path) | word "(" prefix ("," prefix)* ")"
    fn parse_list(&mut self, input: ParseStream<'_>, mistakes: &mut Mistakes) -> syn::Result<()> {
        while !input.is_empty() {
            if input.peek(LitStr) {
                let tag: LitStr = input.parse()?;
                if self.tag.is_some() {
                    mistakes.add(tag.span(), "only one tag string is allowed");
                }
                self.tag.get_or_insert(tag);
            } else {
                let word = Ident::parse_any(input)
                    .map_err(|_| input.error("expected a tag string or a flag"))?;
                let value = match input.parse::<Option<Token![=]>>()? {
                    None if input.peek(syn::token::Paren) => {
                        let list;
                        parenthesized!(list in input);
                        let prefixes = list.parse_terminated(Prefix::parse, Token![,])?;
                        Value::Prefixes(prefixes.into_iter().collect())
                    }
                    None => Value::None,
                    Some(_) if input.peek(LitStr) => Value::String(input.parse()?),
                    Some(_) => Value::Path(input.parse()?),
                };
                self.add(Flag { name: word.to_string(), span: word.span(), value }, mistakes);
            }
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(())
    }

    /// Moves the flags of the tag string, as in `"id,attr"`, to the others.
    pub fn split_tag(&mut self, mistakes: &mut Mistakes) {
        let Some(tag) = self.tag.take() else { return };
        let (text, span) = (tag.value(), tag.span());
        let text = if text == "-" { ",skip" } else { &text };
        let mut pieces = text.split(',');
        self.tag =
            pieces.next().filter(|name| !name.is_empty()).map(|name| LitStr::new(name, span));
        for name in pieces.map(str::trim).filter(|name| !name.is_empty()) {
            self.add(Flag { name: name.to_owned(), span, value: Value::None }, mistakes);
        }
    }

    fn add(&mut self, mut flag: Flag, mistakes: &mut Mistakes) {
        let name = flag.name.as_str();
        // A path may be quoted, as serde has it.
        if let (Value::String(text), true) = (&flag.value, PATH_FLAGS.contains(&name)) {
            match text.parse() {
                Ok(path) => flag.value = Value::Path(path),
                Err(_) => return mistakes.add(text.span(), format!("`{name}` needs a path")),
            }
        }
        let fitting = match flag.value {
            Value::None => BARE_FLAGS,
            Value::String(_) => STRING_FLAGS,
            Value::Path(_) => PATH_FLAGS,
            Value::Prefixes(_) => &["xmlns"],
        };
        let mistake = if self.has(name) {
            format!("`{name}` is given twice")
        } else if fitting.contains(&name) {
            return self.flags.push(flag);
        } else if STRING_FLAGS.contains(&name) {
            format!("`{name}` needs a string: `{name} = \"...\"`")
        } else if PATH_FLAGS.contains(&name) {
            format!("`{name}` needs a path: `{name} = path`")
        } else if name == "xmlns" {
            "`xmlns` needs a list: `xmlns(prefix = \"uri\")`".into()
        } else if BARE_FLAGS.contains(&name) {
            format!("`{name}` takes no value")
        } else {
            unknown_flag(name)
        };
        mistakes.add(flag.span, mistake);
    }

    /// Reports and drops each flag that is not `allowed`.
    pub fn allow_only(&mut self, allowed: &[&str], place: &str, mistakes: &mut Mistakes) {
        self.flags.retain(|flag| {
            let is_allowed = allowed.contains(&flag.name.as_str());
            if !is_allowed {
                mistakes.add(flag.span, format!("`{}` cannot be used {place}", flag.name));
            }
            is_allowed
        });
    }

    pub fn flag(&self, name: &str) -> Option<&Flag> {
        self.flags.iter().find(|flag| flag.name == name)
    }

    pub fn has(&self, name: &str) -> bool {
        self.flag(name).is_some()
    }

    /// Whether this is an element whose text is CDATA, as in `"name,cdata"`.
    pub fn is_named_cdata(&self) -> bool {
        self.tag.is_some() && self.has("cdata")
    }

    pub fn string(&self, name: &str) -> Option<&LitStr> {
        match &self.flag(name)?.value {
            Value::String(text) => Some(text),
            _ => None,
        }
    }

    pub fn prefixes(&self) -> &[Prefix] {
        match self.flag("xmlns").map(|flag| &flag.value) {
            Some(Value::Prefixes(prefixes)) => prefixes,
            _ => &[],
        }
    }

    pub fn path(&self, name: &str) -> Option<ExprPath> {
        match &self.flag(name)?.value {
            Value::Path(path) => Some(path.clone()),
            _ => None,
        }
    }
}

fn unknown_flag(name: &str) -> String {
    let meant = match name {
        "rename" => {
            return "unknown flag `rename`; write the name as a string: `#[xml(\"name\")]`".into();
        }
        "text" => Some("chardata"),
        "namespace" => Some("ns"),
        "other" => Some("any"),
        _ => {
            let simplified = name.to_lowercase().replace('_', "");
            let start = simplified.get(..4).unwrap_or(&simplified);
            let mut known = BARE_FLAGS.iter().chain(STRING_FLAGS).chain(PATH_FLAGS).copied();
            known.find(|known| known.starts_with(start))
        }
    };
    match meant {
        Some(meant) => format!("unknown flag `{name}`; did you mean `{meant}`?"),
        None => format!("unknown flag `{name}`"),
    }
}
