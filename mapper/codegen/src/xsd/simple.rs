//! Simple types, reduced to what decides their Rust type.

use std::rc::Rc;

use arborxml_dom::Result;
use foldhash::HashSet;

use super::{Definition, Index, TypeRef};

/// The built-in types whose values are equal only if their texts are, white space aside.
const TEXT_TYPES: &str = "string normalizedString token language Name NCName NMTOKEN ID IDREF \
    ENTITY anyURI anySimpleType";
const OTHER_TYPES: &str = "boolean decimal float double duration dateTime time date gYearMonth \
    gYear gMonthDay gDay gMonth hexBinary base64Binary QName NOTATION NMTOKENS IDREFS ENTITIES";
const INTEGER_TYPES: &str = "integer nonPositiveInteger negativeInteger long int short byte \
    nonNegativeInteger unsignedLong unsignedInt unsignedShort unsignedByte positiveInteger";

/// The name of a built-in simple type, if `name` is one.
pub(super) fn built_in(name: &str) -> Option<&'static str> {
    [TEXT_TYPES, OTHER_TYPES, INTEGER_TYPES]
        .iter()
        .flat_map(|names| names.split(' '))
        .find(|known| *known == name)
}

#[derive(Clone, Default)]
pub(crate) struct SimpleType<'s> {
    /// The nearest built-in type. For a list, or a union of several, it is `string`.
    pub built_in: &'static str,
    /// The definition that gave the enumeration or made the list.
    pub source: Option<Definition<'s>>,
    /// The `xs:enumeration` facets, if the type is text.
    pub values: Rc<[Definition<'s>]>,
    /// Whether there are values beside those, as in a union with a number.
    pub has_other_values: bool,
    /// The type of a list's items.
    pub item: Option<TypeRef<'s>>,
    /// With a pattern, another spelling of the same value may be invalid.
    pub has_pattern: bool,
    /// Whether this is a union of qualified names and other values, which no Rust type can hold.
    pub mixes_names: bool,
    pub minimum: Option<f64>,
    pub maximum: Option<f64>,
}

impl<'s> SimpleType<'s> {
    pub fn of_built_in(built_in: &'static str) -> Self {
        Self { built_in, ..Self::default() }
    }

    /// Whether each value is a qualified name.
    pub fn is_name(&self) -> bool {
        matches!(self.built_in, "QName" | "NOTATION")
    }

    /// Whether this is a boolean, a float or an integer that no pattern binds to one spelling.
    pub fn may_be_respelled(&self) -> bool {
        let is_number = matches!(self.built_in, "boolean" | "float" | "double")
            || INTEGER_TYPES.split(' ').any(|name| name == self.built_in);
        is_number && !self.has_pattern
    }

    /// Applies the facets of an `xs:restriction` that stands in the type `owner`.
    pub(super) fn restricted(mut self, restriction: Definition<'s>, owner: Definition<'s>) -> Self {
        let mut values = Vec::new();
        for facet in restriction.children() {
            let number = facet.get("value").and_then(|value| value.parse::<f64>().ok());
            match facet.kind() {
                "enumeration" => values.push(facet),
                "pattern" => self.has_pattern = true,
                "minInclusive" | "minExclusive" => self.minimum = number,
                "maxInclusive" | "maxExclusive" => self.maximum = number,
                "totalDigits" => {
                    let limit = number.map(|digits| 10_f64.powf(digits));
                    self.minimum = self.minimum.or(limit.map(|limit| -limit));
                    self.maximum = self.maximum.or(limit);
                }
                _ => {}
            }
        }
        let is_text = TEXT_TYPES.split(' ').any(|name| name == self.built_in);
        if values.is_empty() || !is_text || self.item.is_some() {
            return self;
        }
        Self { source: Some(owner), values: values.into(), has_other_values: false, ..self }
    }

    fn union_of(members: &[Self], source: Definition<'s>) -> Self {
        if let [only] = members {
            return only.clone();
        }
        let mut seen = HashSet::default();
        let values = members.iter().flat_map(|member| member.values.iter().copied());
        let values: Rc<[_]> = values.filter(|&value| seen.insert(value)).collect();
        let is_alike = |member: &Self| member.built_in == members[0].built_in;
        let is_uniform = values.is_empty() && members.iter().all(is_alike);
        Self {
            source: (!values.is_empty()).then_some(source),
            has_other_values: members.iter().any(|it| it.values.is_empty() || it.has_other_values),
            has_pattern: members.iter().any(|member| member.has_pattern),
            mixes_names: members.iter().any(|it| it.mixes_names || (it.is_name() && !is_uniform)),
            values,
            ..Self::of_built_in(if is_uniform { members[0].built_in } else { "string" })
        }
    }
}

impl<'s> Index<'s> {
    /// `user` is blamed if the type is not simple.
    pub fn simple_type(
        &self,
        type_ref: TypeRef<'s>,
        user: Definition<'s>,
    ) -> Result<SimpleType<'s>> {
        let definition = match type_ref {
            TypeRef::BuiltIn(name) => return Ok(SimpleType::of_built_in(name)),
            TypeRef::Simple(definition) => definition,
            _ => return Err(user.error(format!("{user} needs a simple type, not a complex one"))),
        };
        if let Some(known) = self.simple_types.borrow().get(&definition) {
            return Ok(known.clone());
        }
        let simple = self.within(definition, || self.read_simple_type(definition))?;
        self.simple_types.borrow_mut().insert(definition, simple.clone());
        Ok(simple)
    }

    fn read_simple_type(&self, definition: Definition<'s>) -> Result<SimpleType<'s>> {
        let incomplete = |part: Definition<'s>| part.error(format!("{part} names no type"));
        let variety = definition.children().next().ok_or_else(|| incomplete(definition))?;
        let inner =
            |attribute| self.own_type(variety, attribute)?.ok_or_else(|| incomplete(variety));
        match variety.kind() {
            "restriction" => {
                Ok(self.simple_type(inner("base")?, variety)?.restricted(variety, definition))
            }
            "list" => {
                let item = inner("itemType")?;
                let SimpleType { item: item_of_item, mixes_names, .. } =
                    self.simple_type(item, variety)?;
                if item_of_item.is_some() {
                    return Err(variety.error(format!("the items of {variety} cannot be lists")));
                }
                let text = SimpleType::of_built_in("string");
                Ok(SimpleType { source: Some(definition), item: Some(item), mixes_names, ..text })
            }
            _ => {
                let names = variety.get("memberTypes").unwrap_or_default();
                let named =
                    names.split_ascii_whitespace().map(|name| self.type_named(variety, name));
                let anonymous = variety.children().map(|member| Ok(TypeRef::of(member)));
                let members =
                    named.chain(anonymous).map(|member| self.simple_type(member?, variety));
                match &members.collect::<Result<Vec<_>>>()?[..] {
                    [] => Err(incomplete(variety)),
                    members => Ok(SimpleType::union_of(members, definition)),
                }
            }
        }
    }
}
