//! The little that a derive must tell from how a field's type is spelled.

use syn::{GenericArgument, PathArguments, Type};

/// Whether `ty` is `Cow<'static, _>`, or standard containers around one.
pub fn holds_static_cow(ty: &Type) -> bool {
    let (name, arguments) = match without_groups(ty) {
        Type::Array(array) => return holds_static_cow(&array.elem),
        Type::Slice(slice) => return holds_static_cow(&slice.elem),
        other => name_and_arguments(other),
    };
    match (name.as_str(), &arguments[..]) {
        ("Cow", [GenericArgument::Lifetime(lifetime), ..]) => lifetime.ident == "static",
        (
            "Option" | "Box" | "Vec" | "VecDeque" | "BTreeSet" | "HashSet",
            [GenericArgument::Type(inner), ..],
        )
        | ("BTreeMap" | "HashMap", [_, GenericArgument::Type(inner), ..]) => {
            holds_static_cow(inner)
        }
        _ => false,
    }
}

/// Whether `ty` is `Option<Vec<_>>`, of anything but the bytes of one text.
pub fn is_optional_list(ty: &Type) -> bool {
    let item = argument_of("Option", ty).and_then(|list| argument_of("Vec", list));
    item.is_some_and(|item| name_and_arguments(item).0 != "u8")
}

/// The `T` of `wrapper<T>`.
fn argument_of<'t>(wrapper: &str, ty: &'t Type) -> Option<&'t Type> {
    let (name, arguments) = name_and_arguments(ty);
    match arguments[..] {
        [GenericArgument::Type(inner)] if name == wrapper => Some(inner),
        _ => None,
    }
}

/// The last segment of a path; nothing for any other type.
fn name_and_arguments(ty: &Type) -> (String, Vec<&GenericArgument>) {
    let Type::Path(path) = without_groups(ty) else { return Default::default() };
    let Some(last) = path.path.segments.last() else { return Default::default() };
    let arguments = match &last.arguments {
        PathArguments::AngleBracketed(list) => list.args.iter().collect(),
        _ => Vec::new(),
    };
    (last.ident.to_string(), arguments)
}

/// A type that went through `macro_rules` is inside an invisible group.
fn without_groups(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => without_groups(&group.elem),
        Type::Paren(paren) => without_groups(&paren.elem),
        _ => ty,
    }
}

/// Whether the type is spelled as a string, a number or a `bool`.
pub fn is_scalar(ty: &Type) -> bool {
    const SCALARS: &[&str] = &[
        "String", "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8",
        "u16", "u32", "u64", "u128", "usize",
    ];
    let Type::Path(named) = without_groups(ty) else { return false };
    SCALARS.iter().any(|scalar| named.path.is_ident(scalar))
}
