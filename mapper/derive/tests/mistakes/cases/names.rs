#[derive(arborxml_derive::ToXml)]
#[xml("a>b")]
struct Names {
    #[xml("2nd")]
    digit: String,
    #[xml("a<b,attr")]
    bracket: String,
    #[xml("p>>q")]
    gap: String,
    #[xml("*>c")]
    star: String,
    #[xml(ns = "urn:x", prefix = "xmlns")]
    reserved: String,
}

#[derive(arborxml_derive::ToXml)]
struct Tuple(u8, #[xml("b")] u8);

fn main() {}
