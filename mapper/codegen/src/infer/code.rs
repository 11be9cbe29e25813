//! Turns designed structs into items to print.

use arborxml_dom::Name;

use super::types::{Field, Struct, Text, Value};
use crate::code::identifiers::{Case, Scope};
use crate::code::{self, CodeOptions, Item, Kind, LongLines, Member, Type, boxing, literal};

pub(super) fn module(structs: &[Struct<'_>], options: &CodeOptions) -> String {
    let mut types = Scope::new(Case::Type);
    let names: Vec<_> = structs.iter().map(|item| types.claim(item.name, "element")).collect();
    // The enum of a struct's mixed content is the item after it.
    let mut positions = vec![0];
    for item in structs {
        positions.push(positions[positions.len() - 1] + 1 + usize::from(item.text == Text::Mixed));
    }
    let mut items = Vec::new();
    for (item, name) in structs.iter().zip(names) {
        let content = (item.text == Text::Mixed).then(|| Item {
            name: types.claim(&Name::new(format!("{name}Content")), "item"),
            kind: Kind::Enum,
            members: variants(item, &positions),
            ..Item::default()
        });
        let tag = item.is_root.then(|| literal(item.name.local()));
        let rules = tag.into_iter().chain(namespace_rules(item.name, None)).collect();
        let members = fields(item, &positions, Type::Item(items.len() + 1));
        items.push(Item { name, rules, members, ..Item::default() });
        items.extend(content);
    }
    boxing::box_cycles(&mut items);
    let body = code::print(&items, options, LongLines::Kept, |_| String::new());
    if code::other_crates(&items, options).is_empty() {
        body
    } else {
        format!("{}\n{body}", code::needs(&items, options))
    }
}

/// `content` is the enum of the struct's mixed content, if it has such.
fn fields(item: &Struct<'_>, positions: &[usize], content: Type) -> Vec<Member> {
    // Elements choose first: where an attribute has the same name, it gets the suffix.
    let mut names = Scope::new(Case::Field);
    let children = if item.text == Text::Mixed { &[][..] } else { &item.children };
    let child_names: Vec<_> =
        children.iter().map(|child| names.claim(&field_name(child), "element")).collect();
    let mut fields = Vec::new();
    for attribute in &item.attributes {
        let tag = literal(&format!("{},attr", attribute.name.local()));
        let rules = [tag].into_iter().chain(namespace_rules(attribute.name, None));
        let identifier = names.claim(attribute.name, "attr");
        fields.push(Member::new(identifier, rules, field_type(attribute, positions)));
    }
    for (child, identifier) in children.iter().zip(child_names) {
        let tag = element_tag(child);
        let namespace = namespace_rules(child.name, item.name.namespace());
        let tag = (tag != identifier || !namespace.is_empty()).then(|| literal(&tag));
        let rules = tag.into_iter().chain(namespace);
        fields.push(Member::new(identifier, rules, field_type(child, positions)));
    }
    match item.text {
        Text::None => {}
        Text::Scalar(scalar) => {
            let identifier = names.claim(&Name::new("text"), "content");
            fields.push(Member::new(identifier, ["chardata".to_owned()], Type::Path(scalar)));
        }
        Text::Mixed => {
            let identifier = names.claim(&Name::new("content"), "items");
            fields.push(Member::new(identifier, ["mixed".to_owned()], content.inside("Vec")));
        }
    }
    fields
}

fn variants(item: &Struct<'_>, positions: &[usize]) -> Vec<Member> {
    let mut names = Scope::new(Case::Variant);
    let text = names.claim(&Name::new("text"), "");
    let mut variants = vec![Member::new(text, ["chardata".to_owned()], Type::Path("String"))];
    for child in &item.children {
        // A variant states its namespace, even that it has none where its holder has one.
        let assumed = item.name.namespace().filter(|_| child.name.namespace().is_none());
        let rules =
            [literal(child.name.local())].into_iter().chain(namespace_rules(child.name, assumed));
        variants.push(Member::new(
            names.claim(child.name, "element"),
            rules,
            value_type(child, positions),
        ));
    }
    variants
}

fn field_type(field: &Field<'_>, positions: &[usize]) -> Type {
    let value = value_type(field, positions);
    match field {
        Field { repeats: true, .. } => value.inside("Vec"),
        Field { may_be_absent: true, nillable: false, .. } => value.inside("Option"),
        _ => value,
    }
}

fn value_type(field: &Field<'_>, positions: &[usize]) -> Type {
    let value = match field.value {
        Value::Scalar(scalar) => Type::Path(scalar),
        Value::Struct(index) => Type::Item(positions[index]),
    };
    if field.nillable { value.inside("Option") } else { value }
}

/// A list is named for its wrapper (`addresses`), and a single value for its whole path.
fn field_name(field: &Field<'_>) -> Name {
    let mut steps: Vec<_> = field.wrappers.iter().map(|name| name.local()).collect();
    if steps.is_empty() {
        return field.name.clone();
    }
    steps.extend((!field.repeats).then_some(field.name.local()));
    Name::new(steps.join("_"))
}

fn element_tag(field: &Field<'_>) -> String {
    let steps: Vec<_> =
        field.wrappers.iter().chain([&field.name]).map(|name| name.local()).collect();
    // Without this, an empty list would gain a wrapper that some samples do not have.
    let omit = !field.wrappers.is_empty() && field.may_be_absent && field.repeats;
    steps.join(">") + if omit { ",omitempty" } else { "" }
}

/// The `ns` and `prefix` rules of a name, unless it inherits its namespace.
fn namespace_rules(name: &Name, inherited: Option<&str>) -> Vec<String> {
    if name.namespace() == inherited {
        return Vec::new();
    }
    let prefix = name.prefix().map(|prefix| format!("prefix = {prefix:?}"));
    [format!("ns = {:?}", name.namespace().unwrap_or(""))].into_iter().chain(prefix).collect()
}
