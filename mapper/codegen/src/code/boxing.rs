//! Puts a value in a `Box` where its type would contain itself, or would make its holder huge.

use super::{Item, Kind, Type};

/// Clippy objects to a variant that is this much larger than the others.
const LARGEST_VARIANT: usize = 200;
/// An absent value takes its room too. Without a limit the root of a schema such as UBL's would
/// not fit on the stack.
const LARGEST_OPTIONAL_FIELD: usize = 512;
const LARGEST_FIELD: usize = 1024;

/// Boxes the members that lead back to an item on the current path of a depth-first search.
/// Returns the items in an order in which each comes after all that it holds by value.
pub(crate) fn box_cycles(items: &mut [Item]) -> Vec<usize> {
    let (mut seen, mut on_path) = (vec![false; items.len()], vec![false; items.len()]);
    let mut finished = Vec::new();
    let mut starts: Vec<_> = (0..items.len()).collect();
    starts.sort_by_key(|&index| items[index].kind != Kind::Struct);
    for start in starts {
        let mut path = if seen[start] { Vec::new() } else { vec![(start, 0)] };
        while let Some((current, next_member)) = path.pop() {
            let member = items[current].members.get_mut(next_member);
            (seen[current], on_path[current]) = (true, member.is_some());
            let Some(member) = member else {
                finished.push(current);
                continue;
            };
            path.push((current, next_member + 1));
            let Some((index, value)) = member.value.as_mut().and_then(held_by_value) else {
                continue;
            };
            if on_path[index] {
                *value = Type::Item(index).inside("Box");
            } else if !seen[index] {
                path.push((index, 0));
            }
        }
    }
    finished
}

/// Does what [`box_cycles`] does, and boxes large values too.
pub(crate) fn box_cycles_and_large_values(items: &mut [Item]) {
    let mut sizes = vec![0; items.len()];
    for current in box_cycles(items) {
        let Item { kind, members, .. } = &mut items[current];
        for value in members.iter_mut().filter_map(|member| member.value.as_mut()) {
            let limit = match (*kind, &value) {
                (Kind::Enum, _) => LARGEST_VARIANT,
                (_, Type::Generic("Option", _)) => LARGEST_OPTIONAL_FIELD,
                _ => LARGEST_FIELD,
            };
            if size_of(value, &sizes) > limit
                && let Some((index, value)) = held_by_value(value)
            {
                *value = Type::Item(index).inside("Box");
            }
        }
        let values = members.iter().filter_map(|member| member.value.as_ref());
        let member_sizes = values.map(|value| size_of(value, &sizes));
        sizes[current] = match kind {
            Kind::Enum => member_sizes.max().unwrap_or(0) + 8,
            // With room for an `origin` field, which is added later.
            Kind::Struct => member_sizes.sum::<usize>() + 32,
            Kind::List | Kind::Alias => member_sizes.sum(),
        };
    }
}

/// The item that a type holds, and its place in the type, unless it is on the heap already.
fn held_by_value(value: &mut Type) -> Option<(usize, &mut Type)> {
    match value {
        Type::Item(index) => Some((*index, value)),
        Type::Path(_) | Type::Generic("Vec" | "Box", _) => None,
        Type::Generic(_, inner) => held_by_value(inner),
    }
}

/// A generous estimate, in bytes.
fn size_of(value: &Type, sizes: &[usize]) -> usize {
    match value {
        Type::Item(index) => sizes[*index],
        Type::Path("arborxml::QName") => 96,
        Type::Path(path) if path.contains("::") => 40,
        Type::Generic("Box", _) => 8,
        Type::Generic("Option", inner) => size_of(inner, sizes),
        Type::Path(_) | Type::Generic("Vec", _) => 24,
        Type::Generic(_, inner) => size_of(inner, sizes).max(24) + 8,
    }
}
