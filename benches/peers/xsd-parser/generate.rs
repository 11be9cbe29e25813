//! `xsd-parser-generate SCHEMA NAMESPACE ROOT` prints what xsd-parser generates for one root: types
//! that read and write, with the optimisations that make them fewer.

use xsd_parser::config::{GeneratorFlags, NamespaceIdent, OptimizerFlags, Resolver, Schema};
use xsd_parser::{Config, IdentType};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [schema, namespace, root] = &std::env::args().skip(1).collect::<Vec<_>>()[..] else {
        return Err("usage: xsd-parser-generate SCHEMA NAMESPACE ROOT".into());
    };
    let namespace = NamespaceIdent::namespace(namespace.clone().into_bytes());
    let mut config = Config::default()
        .with_schema(Schema::File(std::fs::canonicalize(schema)?))
        .with_optimizer_flags(OptimizerFlags::all())
        .with_generator_flags(GeneratorFlags::USE_MODULES | GeneratorFlags::FLATTEN_CONTENT)
        .without_generator_flags(GeneratorFlags::USE_SCHEMA_MODULES)
        .with_any_type_support()
        .with_quick_xml()
        .with_generate([(IdentType::Element, namespace, root.as_str())]);
    config.parser.resolver = vec![Resolver::File];
    println!("{}", xsd_parser::generate(config)?);
    Ok(())
}
