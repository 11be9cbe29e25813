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
