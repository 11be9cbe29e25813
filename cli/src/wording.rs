//! The library's messages name its options. This puts the command line's flags in their place.

/// What the library says, and what the command line says for it.
const PHRASES: &[(&str, &str)] = &[
    ("`Conversion::column_type`", "--type"),
    ("`Conversion::column`", "--column"),
    ("`Conversion::drop_misfits`", "--drop-misfits"),
    ("`Conversion::nested`", "--nested"),
    ("`Conversion::of_records`", "--records"),
    ("`Conversion::tables`", "--tables"),
    ("`Edit::set_expr` with the expression", "--set-expr PATH"),
    ("`FromJson::encoding`", "--encoding"),
    ("`FromJson::max_depth`", "--max-depth"),
    ("`FromJson::mend_names`", "--mend-names"),
    ("`Mode::Lenient`", "--lenient"),
    ("`ParseOptions::dtd`", "--dtd"),
    ("`ParseOptions::encoding`", "--encoding"),
    ("`ParseOptions::max_depth`", "--max-depth"),
    ("`ParseOptions::max_expansion`", "--max-expansion"),
    ("`ParseOptions::max_input`", "--max-input"),
    ("`ParseOptions::max_token`", "--max-token"),
    ("`QueryOptions::namespace`", "--ns P=URI"),
    ("`QueryOptions::variable`", "--var NAME=VALUE"),
    ("`Reader::set_multiple_documents`", "--multiple, in check, query, convert and infer"),
    ("`Shape::Ordered`", "--shape ordered"),
    ("open it with `arborxml::unpack::Archive`", "name the archive's own file as a FILE"),
    ("query a whole `Document`", "use `query`, which holds the whole document"),
    ("with a `Reader`", "with `convert --records`"),
    // No flag does what these do.
    (", as `arborxml::unpack::Unpacked` does", ""),
    (", or supply it with `ParseOptions::custom_encoding`", ""),
];

pub fn in_flags(message: &str) -> String {
    PHRASES.iter().fold(message.to_owned(), |text, (option, flag)| text.replace(option, flag))
}
