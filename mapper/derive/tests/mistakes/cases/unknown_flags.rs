#[derive(arborxml_derive::FromXml)]
#[xml(rename_all = "Title Case")]
struct Flags {
    #[xml("a,attribute")]
    in_tag: String,
    #[xml(omit_empty)]
    bare: String,
    #[xml(rename = "b")]
    from_serde: String,
    #[xml(ns)]
    no_value: String,
    #[xml(trim = "yes")]
    needless_value: String,
    #[xml("c,attr", attr)]
    twice: String,
}

fn main() {}
