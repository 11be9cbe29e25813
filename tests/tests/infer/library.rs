use arborxml::{FromXml, ToXml};

#[derive(Debug, Clone, PartialEq, FromXml, ToXml)]
#[xml("library", ns = "urn:library")]
pub struct Library {
    #[xml("version,attr")]
    pub version: String,
    #[xml("openingHours>from")]
    pub opening_hours_from: Option<i64>,
    #[xml("local", ns = "")]
    pub local: Option<Local>,
    #[xml("books>book,omitempty")]
    pub books: Vec<Book>,
    #[xml("box")]
    pub r#box: Option<BoxElement>,
}

#[derive(Debug, Clone, PartialEq, FromXml, ToXml)]
pub struct Local {
    #[xml("HTTPPort,attr")]
    pub http_port: i64,
    #[xml("a-b")]
    pub a_b: String,
    #[xml("a_b")]
    pub a_b_element: String,
}

#[derive(Debug, Clone, PartialEq, FromXml, ToXml)]
#[xml(ns = "urn:library")]
pub struct Book {
    #[xml("id,attr")]
    pub id_attr: i64,
    #[xml("id,attr", ns = "urn:dc", prefix = "dc")]
    pub dc_id: Option<String>,
    #[xml("type,attr")]
    pub r#type: String,
    #[xml("self,attr")]
    pub self_: Option<bool>,
    pub code: String,
    pub title: Title,
    #[xml("title", ns = "urn:dc", prefix = "dc")]
    pub dc_title: Option<String>,
    pub pages: Option<i64>,
    pub price: f64,
    pub id: Option<String>,
    pub blurb: Option<Blurb>,
}

#[derive(Debug, Clone, PartialEq, FromXml, ToXml)]
#[xml(ns = "urn:library")]
pub struct BoxElement {
    #[xml("label,attr")]
    pub label: String,
    pub string: Option<StringElement>,
    #[xml("box")]
    pub r#box: Option<Box<BoxElement>>,
}

#[derive(Debug, Clone, PartialEq, FromXml, ToXml)]
#[xml(ns = "urn:library")]
pub struct Title {
    #[xml("lang,attr", ns = "http://www.w3.org/XML/1998/namespace", prefix = "xml")]
    pub lang: Option<String>,
    #[xml(chardata)]
    pub text: String,
}

#[derive(Debug, Clone, PartialEq, FromXml, ToXml)]
#[xml(ns = "urn:library")]
pub struct Blurb {
    #[xml(mixed)]
    pub content: Vec<BlurbContent>,
}

#[derive(Debug, Clone, PartialEq, FromXml, ToXml)]
pub enum BlurbContent {
    #[xml(chardata)]
    Text(String),
    #[xml("b", ns = "urn:library")]
    B(String),
    #[xml("text", ns = "urn:library")]
    TextElement(String),
    #[xml("i", ns = "urn:library")]
    I(I),
}

#[derive(Debug, Clone, PartialEq, FromXml, ToXml)]
#[xml(ns = "urn:library")]
pub struct StringElement {
    #[xml("length,attr")]
    pub length: i64,
}

#[derive(Debug, Clone, PartialEq, FromXml, ToXml)]
#[xml(ns = "urn:library")]
pub struct I {
    #[xml(mixed)]
    pub content: Vec<IContent>,
}

#[derive(Debug, Clone, PartialEq, FromXml, ToXml)]
pub enum IContent {
    #[xml(chardata)]
    Text(String),
    #[xml("b", ns = "urn:library")]
    B(String),
}
