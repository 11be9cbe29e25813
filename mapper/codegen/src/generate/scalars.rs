//! The Rust types of simple types.

use arborxml_dom::Result;
use foldhash::HashSet;

use super::design::{Designer, Subject, docs_of};
use crate::code::identifiers::{Case, Scope};
use crate::code::{CodeOptions, Dates, Decimals, Kind, Member, Temporal, Type, literal};
use crate::xsd::{Definition, SimpleType, TypeRef};

impl<'s> Designer<'_, 's> {
    /// The type of an attribute, or of the text of an element. `restricted` is the type with any
    /// further facets. If the element has a default, it `may_be_empty` whatever its type.
    pub fn text_value(
        &mut self,
        type_ref: TypeRef<'s>,
        restricted: Option<&SimpleType<'s>>,
        user: Definition<'s>,
        may_be_empty: bool,
    ) -> Result<Type> {
        let declared = self.index.simple_type(type_ref, user)?;
        let simple = restricted.unwrap_or(&declared);
        let path = path_of(simple, self.options);
        let is_enum = is_enum(simple);
        let value = match (simple.source, simple.item, type_ref) {
            (Some(source), Some(item), _) => self.list(source, item)?,
            (Some(source), _, _) if is_enum => self.enumeration(source, simple)?,
            (_, _, TypeRef::Simple(named)) if named.is_global() && restricted.is_none() => self
                .item_of(Subject::Alias(named), named, Kind::Alias, |this, position| {
                    this.items[position].members.push(Member::new(
                        String::new(),
                        [],
                        Type::Path(path),
                    ));
                    Ok(())
                })?,
            _ => Type::Path(path),
        };
        let takes_empty = if is_enum { simple.has_other_values } else { path == "String" };
        Ok(if may_be_empty && !takes_empty { value.inside("xsd::OrEmpty") } else { value })
    }

    fn list(&mut self, source: Definition<'s>, item: TypeRef<'s>) -> Result<Type> {
        self.item_of(Subject::Simple(source), source, Kind::List, |this, position| {
            let words = this.text_value(item, None, source, false)?.inside("Vec");
            this.items[position].members.push(Member::new(String::new(), [], words));
            Ok(())
        })
    }

    fn enumeration(&mut self, source: Definition<'s>, simple: &SimpleType<'s>) -> Result<Type> {
        self.item_of(Subject::Simple(source), source, Kind::Enum, |this, position| {
            let mut names = Scope::new(Case::Value);
            let mut seen = HashSet::default();
            let members = &mut this.items[position].members;
            for &facet in simple.values.iter() {
                facet.require("value")?;
                let value = value_of(facet, simple);
                if seen.insert(value.clone()) {
                    let name = names.claim_text("", &value, "");
                    let rules = Vec::from_iter((name != value).then(|| literal(&value)));
                    members.push(Member { name, docs: docs_of([facet], None), rules, value: None });
                }
            }
            if simple.has_other_values {
                let name = names.claim_text("", "other", "value");
                members.push(Member::new(name, ["any".to_owned()], Type::Path("String")));
            }
            Ok(())
        })
    }
}

/// A value that starts with a comma would be read as the flags of its variant.
fn is_enum(simple: &SimpleType<'_>) -> bool {
    let can_be_variant = |&facet: &Definition<'_>| {
        let value = value_of(facet, simple);
        value == "," || !value.starts_with(',')
    };
    !simple.values.is_empty() && simple.values.iter().all(can_be_variant)
}

fn value_of(facet: Definition<'_>, simple: &SimpleType<'_>) -> String {
    let value = facet.verbatim("value").unwrap_or_default();
    match simple.built_in {
        "string" | "normalizedString" => value,
        _ => value.split_ascii_whitespace().collect::<Vec<_>>().join(" "),
    }
}

/// The type for an atomic value. One that has a pattern must keep its spelling, since `007` may be
/// valid where `7` is not.
fn path_of(simple: &SimpleType<'_>, options: &CodeOptions) -> &'static str {
    let dates = options.dates.unwrap_or(Dates::Exact);
    match simple.built_in {
        "decimal" => options.decimals.unwrap_or(Decimals::Exact).path(),
        "boolean" if !simple.has_pattern => "bool",
        // An `f32` would shorten the digits that people write for a float.
        "float" | "double" if !simple.has_pattern => "f64",
        "date" => dates.path(Temporal::Date),
        "dateTime" if options.has_local_times => dates.path(Temporal::LocalDateTime),
        "dateTime" => dates.path(Temporal::ZonedDateTime),
        "time" if options.has_local_times => dates.path(Temporal::LocalTime),
        // No other crate has a type for a time of day with a zone.
        "time" => "xsd::Time",
        "duration" => "xsd::Duration",
        "QName" | "NOTATION" => "arborxml::QName",
        _ => match integer_path(simple) {
            Some(_) if simple.has_pattern => "xsd::Integer",
            path => path.unwrap_or("String"),
        },
    }
}

fn integer_path(simple: &SimpleType<'_>) -> Option<&'static str> {
    // Below the limits of the types by more than an `f64` can be off.
    const SIGNED_LIMIT: f64 = 9.2e18;
    const UNSIGNED_LIMIT: f64 = 1.8e19;
    let (minimum, maximum) = match simple.built_in {
        "byte" => return Some("i8"),
        "short" => return Some("i16"),
        "int" => return Some("i32"),
        "long" => return Some("i64"),
        // Not `u8`, because the mapper takes a list of those for the bytes of one text.
        "unsignedByte" | "unsignedShort" => return Some("u16"),
        "unsignedInt" => return Some("u32"),
        "unsignedLong" => return Some("u64"),
        "nonNegativeInteger" | "positiveInteger" => (Some(0.0), simple.maximum.or(Some(0.0))),
        "nonPositiveInteger" | "negativeInteger" => (simple.minimum.or(Some(-1.0)), Some(0.0)),
        "integer" => (simple.minimum, simple.maximum),
        _ => return None,
    };
    let is_count = simple.built_in != "integer" && minimum == Some(0.0);
    Some(match minimum.zip(maximum) {
        Some((_, maximum)) if is_count && maximum < UNSIGNED_LIMIT => "u64",
        Some((minimum, maximum)) if minimum.abs().max(maximum.abs()) < SIGNED_LIMIT => "i64",
        // Such as the serial number of a certificate.
        _ => "xsd::Integer",
    })
}
