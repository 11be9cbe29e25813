//! The contender that reads a file with xsd-parser's types. `model` is generated beside it.

#![allow(warnings)]

mod serve;

include!("model.rs");

fn main() -> serve::Outcome {
    use xsd_parser_types::quick_xml::{DeserializeSync, SerializeSync, SliceReader, Writer};

    let text = std::fs::read_to_string(std::env::args().nth(1).ok_or("a file is needed")?)?;
    serve::serve(
        || Root::deserialize(&mut SliceReader::new(&text)),
        |value| {
            let mut writer = Writer::new(Vec::new());
            value.serialize("Root", &mut writer)?;
            Ok(String::from_utf8(writer.into_inner())?)
        },
    )
}
