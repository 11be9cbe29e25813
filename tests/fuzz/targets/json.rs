//! JSON becomes well-formed XML or an error, and that XML survives the ordered shape.

#![no_main]

use arborxml::Document;
use arborxml::convert::{FromJson, Shape, ToJson};
use arborxml_tests::meaning_of;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let ordered = FromJson::new().shape(Shape::Ordered);
    let records = FromJson::new().records("t>r").expect("a valid path");
    for converter in [&FromJson::new(), &ordered, &records] {
        let Ok(xml) = converter.convert(bytes) else { continue };
        let doc = Document::parse(&*xml).unwrap_or_else(|error| panic!("{error}: {xml:?}"));
        let mut json = Vec::new();
        ToJson::new(Shape::Ordered).write(doc.root(), &mut json).expect("any XML converts");
        let again = Document::parse(ordered.convert(&json).expect("our JSON converts"));
        assert_eq!(
            meaning_of(again.expect("well-formed").root_element()),
            meaning_of(doc.root_element())
        );
    }
});
