#[derive(arborxml_derive::FromXml)]
struct Fields {
    #[xml(flatten, key)]
    flat_key: String,
    #[xml("name", origin)]
    named_origin: String,
    #[xml(attr, nillable)]
    nil_attribute: Option<String>,
    #[xml(nillable)]
    nil_list: Option<Vec<String>>,
    #[xml(xmlns = "urn:a")]
    no_list: String,
    #[xml(xmlns("1a" = "urn:a"))]
    bad_prefix: String,
    #[xml(inherit_ns)]
    inheriting: String,
    #[xml(crate = other)]
    library: String,
}

#[derive(arborxml_derive::FromXml)]
#[xml(key, nillable, crate, inherit_ns = "urn:a")]
struct Type {}

fn main() {}
