#[derive(arborxml_derive::FromXml)]
struct Fields {
    #[xml(attr, chardata)]
    two_places: String,
    #[xml("name,innerxml")]
    named_markup: String,
    #[xml(flatten, omitempty)]
    flat: String,
    #[xml(list, element_with = codec)]
    two_codecs: String,
    #[xml(prefix = "p")]
    no_namespace: String,
    #[xml(deny_unknown)]
    for_types: String,
}

#[derive(arborxml_derive::FromXml)]
#[xml(tag = "kind")]
struct NotAnEnum {}

fn main() {}
