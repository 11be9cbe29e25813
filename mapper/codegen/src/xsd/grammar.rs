//! Refuses whatever XML Schema 1.0 does not have, so that nothing is passed over in silence.

use arborxml_dom::Result;

use super::{Definition, XSD};

const ATTRIBUTES: &str = "attribute attributeGroup anyAttribute";
const GROUPS: &str = "group all choice sequence";
const FACETS: &str = "enumeration fractionDigits length maxExclusive maxInclusive maxLength \
    minExclusive minInclusive minLength pattern totalDigits whiteSpace";
const REDEFINABLE: &str = "simpleType complexType group attributeGroup";

const ELEMENTS_OF_1_1: &str =
    "alternative assert assertion defaultOpenContent explicitTimezone openContent override";

/// The kinds of children that an element may have, as lists of words.
fn allowed_children(parent: Definition<'_>) -> &'static [&'static str] {
    let grandparent = parent.parent().map_or("", Definition::kind);
    match (parent.kind(), grandparent) {
        ("schema", _) => &[REDEFINABLE, "include import redefine element attribute notation"],
        ("redefine", _) => &[REDEFINABLE],
        ("element", _) => &["simpleType complexType unique key keyref"],
        ("attribute" | "list" | "union", _) => &["simpleType"],
        ("simpleType", _) => &["restriction list union"],
        ("complexType", _) => &[GROUPS, ATTRIBUTES, "simpleContent complexContent"],
        ("simpleContent" | "complexContent", _) => &["restriction extension"],
        ("restriction", "simpleType") => &[FACETS, "simpleType"],
        ("restriction", "simpleContent") => &[FACETS, ATTRIBUTES, "simpleType"],
        ("extension", "simpleContent") | ("attributeGroup", _) => &[ATTRIBUTES],
        ("restriction" | "extension", _) => &[GROUPS, ATTRIBUTES],
        ("group", _) => &["all choice sequence"],
        ("all", _) => &["element"],
        ("choice" | "sequence", _) => &["element group choice sequence any"],
        ("unique" | "key" | "keyref", _) => &["selector field"],
        _ => &[],
    }
}

/// The attributes by which version 1.1 changes what an element of this kind means.
fn attributes_of_1_1(kind: &str) -> &'static [&'static str] {
    match kind {
        "schema" => &["defaultAttributes"],
        "element" | "attribute" => &["targetNamespace"],
        "any" | "anyAttribute" => &["notNamespace", "notQName"],
        _ => &[],
    }
}

pub(super) fn check(schema: Definition<'_>) -> Result<()> {
    for parent in schema.walk() {
        let mut newer = attributes_of_1_1(parent.kind()).iter();
        if let Some(name) = newer.find(|name| parent.get(name).is_some()) {
            let message = format!("`{name}` on {parent} is XML Schema 1.1, which is not supported");
            return Err(parent.error(message));
        }
        let mut has_group = false;
        for child in parent.children() {
            let is_in = |words: &str| {
                child.node.namespace() == Some(XSD)
                    && words.split_ascii_whitespace().any(|word| word == child.kind())
            };
            if is_in(ELEMENTS_OF_1_1) {
                return Err(
                    child.error(format!("{child} is XML Schema 1.1, which is not supported"))
                );
            }
            let takes_one_group =
                matches!(parent.kind(), "complexType" | "extension" | "restriction" | "group");
            let is_content =
                takes_one_group && (is_in(GROUPS) || child.kind().ends_with("Content"));
            if !allowed_children(parent).iter().copied().any(is_in) || (is_content && has_group) {
                return Err(child.error(format!("{child} is not allowed here, in {parent}")));
            }
            has_group |= is_content;
        }
    }
    Ok(())
}
