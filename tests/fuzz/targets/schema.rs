//! The schemas `a.xsd` and `b.xsd`, with a NUL between them. They give an error that names a file,
//! or a module of Rust in which every name is declared once and every type is found.

#![no_main]

use std::collections::BTreeSet;
use std::sync::LazyLock;

use arborxml::Document;
use arborxml::generate::{CodeOptions, Schemas};
use arborxml_fuzz::{Vocabulary, mutate};
use syn::{Fields, GenericArgument, Item, PathArguments, Type};

const WORDS: Vocabulary = Vocabulary {
    elements: "x:element x:attribute x:complexType x:simpleType x:sequence x:choice x:all x:group \
        x:attributeGroup x:any x:anyAttribute x:simpleContent x:complexContent x:extension \
        x:restriction x:list x:union x:enumeration x:pattern x:maxInclusive x:minInclusive \
        x:totalDigits x:annotation x:documentation x:include x:import x:redefine",
    attributes: "name name type type ref base value minOccurs maxOccurs mixed abstract nillable \
        default fixed use form substitutionGroup itemType memberTypes namespace targetNamespace \
        elementFormDefault xmlns",
    values: "0 1 2 -1 unbounded true required prohibited qualified unqualified ##other ##any \
        x:string x:int x:integer x:decimal x:date x:QName x:anyType x:anySimpleType x:NMTOKENS \
        x:boolean xml:lang a A T a-b a_b é _ self Self type String Option Vec Box AnyRoot xsd \
        arborxml FromXml other_attributes content value Other u */ \" \\",
};
/// What generated code may name without declaring it.
const KNOWN: &str = "arborxml xsd Option Vec Box String bool f64 i8 i16 i32 i64 u16 u32 u64";

static FOLDER: LazyLock<tempfile::TempDir> =
    LazyLock::new(|| tempfile::tempdir().expect("a temporary folder"));

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
    mutate(data, size, most, seed, &WORDS)
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut parts = bytes.split(|&byte| byte == 0);
    let files = ["a.xsd", "b.xsd"].map(|name| (name, parts.next().unwrap_or_default()));
    if !files.iter().all(|(_, schema)| schema.is_empty() || stays_in_its_folder(schema)) {
        return;
    }
    for (name, schema) in files {
        std::fs::write(FOLDER.path().join(name), schema).expect("the schema is saved");
    }
    let options =
        CodeOptions::new().origin(bytes.len() % 3 == 1).deny_unknown(bytes.len() % 4 == 1);
    let schemas = Schemas::open([FOLDER.path().join("a.xsd")]);
    match schemas.and_then(|schemas| schemas.to_rust_with(&options)) {
        Ok(code) => {
            let file = syn::parse_file(&code).unwrap_or_else(|error| panic!("{error}\n{code}"));
            assert_declared_once_and_found(&file.items, &[], &code);
        }
        Err(error) => {
            let is_about_all = error.message().contains("global element");
            assert!(is_about_all || error.file().is_some(), "no file is named: {error}");
        }
    }
});

/// Whether it is well-formed, and keeps the reader away from the machine's other files.
fn stays_in_its_folder(schema: &[u8]) -> bool {
    let Ok(doc) = Document::from_bytes(schema) else { return false };
    let mut places = doc.root().descendants().filter_map(|node| node.attribute("schemaLocation"));
    places.all(|place| !place.contains(['/', '\\', '%']))
}

/// `outer` is the module around this one, if there is any.
fn assert_declared_once_and_found(items: &[Item], outer: &[Item], code: &str) {
    let names = items.iter().filter_map(name_of);
    assert_distinct(names.chain(KNOWN.split(' ').map(String::from)), code);
    let assert_sound = |fields: &Fields| {
        assert_distinct(fields.iter().flat_map(|it| &it.ident).map(ToString::to_string), code);
        fields.iter().for_each(|field| assert_found(&field.ty, items, outer, code));
    };
    for item in items {
        match item {
            Item::Struct(it) => assert_sound(&it.fields),
            Item::Enum(it) => {
                assert_distinct(it.variants.iter().map(|variant| variant.ident.to_string()), code);
                it.variants.iter().for_each(|variant| assert_sound(&variant.fields));
            }
            Item::Type(it) => assert_found(&it.ty, items, outer, code),
            Item::Mod(_) => assert_declared_once_and_found(content_of(item), items, code),
            _ => {}
        }
    }
}

fn assert_distinct(names: impl Iterator<Item = String>, code: &str) {
    let mut seen = BTreeSet::new();
    for name in names {
        assert!(seen.insert(name.clone()), "{name} is declared twice\n{code}");
    }
}

fn assert_found(used: &Type, items: &[Item], outer: &[Item], code: &str) {
    let Type::Path(used) = used else { return };
    let segments = &used.path.segments;
    if !KNOWN.split(' ').any(|known| segments[0].ident == known) {
        segments.iter().fold(items, |module, segment| match &*segment.ident.to_string() {
            "super" => outer,
            name => {
                let found = module.iter().find(|item| name_of(item).as_deref() == Some(name));
                content_of(found.unwrap_or_else(|| panic!("{name} is not declared\n{code}")))
            }
        });
    }
    for segment in segments {
        if let PathArguments::AngleBracketed(list) = &segment.arguments
            && let Some(GenericArgument::Type(inner)) = list.args.first()
        {
            assert_found(inner, items, outer, code);
        }
    }
}

fn name_of(item: &Item) -> Option<String> {
    match item {
        Item::Struct(it) => Some(it.ident.to_string()),
        Item::Enum(it) => Some(it.ident.to_string()),
        Item::Type(it) => Some(it.ident.to_string()),
        Item::Mod(it) => Some(it.ident.to_string()),
        _ => None,
    }
}

fn content_of(item: &Item) -> &[Item] {
    match item {
        Item::Mod(module) => module.content.as_ref().map_or(&[], |(_, items)| items),
        _ => &[],
    }
}
