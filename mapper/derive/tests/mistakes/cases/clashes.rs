#[derive(arborxml_derive::FromXml)]
struct Paths {
    a: String,
    #[xml("a>b")]
    through: String,
    #[xml("x>y>z")]
    deep: String,
    #[xml("x>y")]
    shallow: String,
}

#[derive(arborxml_derive::ToXml)]
struct Duplicates {
    name: String,
    #[xml("name")]
    title: String,
    #[xml(attr)]
    id: u8,
    #[xml("id,attr")]
    key: u8,
    #[xml(chardata)]
    text: String,
    #[xml(cdata)]
    more_text: String,
}

#[derive(arborxml_derive::FromXml)]
enum Variants {
    One,
    #[xml("One")]
    Two,
}

fn main() {}
