//! Prints designed structs as Rust source.

use arborxml_dom::Name;

use super::identifiers::{Case, Scope};
use super::types::{Field, Struct, Text, Value};

const DERIVES: &str = "#[derive(Debug, Clone, PartialEq, FromXml, ToXml)]";

pub(super) fn module(structs: &[Struct<'_>]) -> String {
    if structs.is_empty() {
        return String::new();
    }
    let mut types = Scope::new(Case::Type);
    let struct_names = structs.iter().map(|item| types.claim(item.name, "element")).collect();
    let mut printer = Printer { code: String::new(), struct_names, types };
    printer.line("use arborxml::{FromXml, ToXml};");
    for (index, item) in structs.iter().enumerate() {
        printer.print_struct(item, index);
    }
    printer.code
}

struct Printer {
    code: String,
    struct_names: Vec<String>,
    types: Scope,
}

impl Printer {
    fn print_struct(&mut self, item: &Struct<'_>, index: usize) {
        let tag = item.is_root.then(|| format!("{:?}", item.name.local()));
        self.type_heading(tag.into_iter().chain(namespace_rules(item.name, None)));
        let name = self.struct_names[index].clone();
        if item.attributes.is_empty() && item.children.is_empty() && item.text == Text::None {
            return self.line(&format!("pub struct {name} {{}}"));
        }
        self.line(&format!("pub struct {name} {{"));

        // Elements choose first: where an attribute has the same name, it gets the suffix.
        let mut fields = Scope::new(Case::Field);
        let children = if item.text == Text::Mixed { &[][..] } else { &item.children };
        let child_names: Vec<_> =
            children.iter().map(|child| fields.claim(&field_name(child), "element")).collect();
        for attribute in &item.attributes {
            let tag = format!("{},attr", attribute.name.local());
            let rules =
                [format!("{tag:?}")].into_iter().chain(namespace_rules(attribute.name, None));
            self.field(rules, &fields.claim(attribute.name, "attr"), &self.field_type(attribute));
        }
        for (child, identifier) in children.iter().zip(child_names) {
            let tag = element_tag(child);
            let namespace = namespace_rules(child.name, item.name.namespace());
            let tag = (tag != identifier || !namespace.is_empty()).then(|| format!("{tag:?}"));
            self.field(tag.into_iter().chain(namespace), &identifier, &self.field_type(child));
        }
        match item.text {
            Text::None => {}
            Text::Scalar(scalar) => {
                let identifier = fields.claim(&Name::new("text"), "content");
                self.field(["chardata".to_owned()], &identifier, scalar);
            }
            Text::Mixed => {
                let content = self.types.claim(&Name::new(format!("{name}Content")), "item");
                let identifier = fields.claim(&Name::new("content"), "items");
                self.field(["mixed".to_owned()], &identifier, &format!("Vec<{content}>"));
                self.line("}");
                self.open_content_enum(item, &content);
            }
        }
        self.line("}");
    }

    fn open_content_enum(&mut self, item: &Struct<'_>, name: &str) {
        self.type_heading([]);
        self.line(&format!("pub enum {name} {{"));
        let mut variants = Scope::new(Case::Variant);
        self.rules("    ", ["chardata".to_owned()]);
        self.line(&format!("    {}(String),", variants.claim(&Name::new("text"), "")));
        for child in &item.children {
            let tag = format!("{:?}", child.name.local());
            // A variant states its namespace, even that it has none where its holder has one.
            let assumed = item.name.namespace().filter(|_| child.name.namespace().is_none());
            self.rules("    ", [tag].into_iter().chain(namespace_rules(child.name, assumed)));
            let variant = variants.claim(child.name, "element");
            self.line(&format!("    {variant}({}),", self.value_type(child)));
        }
    }

    fn field_type(&self, field: &Field<'_>) -> String {
        let value = self.value_type(field);
        match field {
            Field { repeats: true, .. } => format!("Vec<{value}>"),
            Field { may_be_absent: true, nillable: false, .. } => format!("Option<{value}>"),
            _ => value,
        }
    }

    fn value_type(&self, field: &Field<'_>) -> String {
        let value = match field.value {
            Value::Scalar(scalar) => scalar.to_owned(),
            Value::Struct { index, boxed: false } => self.struct_names[index].clone(),
            Value::Struct { index, boxed: true } => format!("Box<{}>", self.struct_names[index]),
        };
        if field.nillable { format!("Option<{value}>") } else { value }
    }

    fn type_heading(&mut self, rules: impl IntoIterator<Item = String>) {
        self.line("");
        self.line(DERIVES);
        self.rules("", rules);
    }

    fn field(&mut self, rules: impl IntoIterator<Item = String>, name: &str, rust_type: &str) {
        self.rules("    ", rules);
        self.line(&format!("    pub {name}: {rust_type},"));
    }

    fn rules(&mut self, indent: &str, rules: impl IntoIterator<Item = String>) {
        let rules: Vec<_> = rules.into_iter().collect();
        if !rules.is_empty() {
            self.line(&format!("{indent}#[xml({})]", rules.join(", ")));
        }
    }

    fn line(&mut self, line: &str) {
        self.code.push_str(line);
        self.code.push('\n');
    }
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
