//! The rules that concern two fields or two variants. Each function is one rule.

use crate::mistakes::Mistakes;
use crate::model::{Body, Content, Field, Place, Record, Role, Type, Variant};
use crate::tag::{Label, Path};

pub fn check(model: &Type<'_>, mistakes: &mut Mistakes) {
    match &model.body {
        Body::Struct(record) => check_record(record, mistakes),
        Body::Enum(_, variants) => {
            each_pair(variants, |earlier, later| report_same_variant(earlier, later, mistakes));
            for variant in variants {
                if let Content::Record(record) = &variant.content {
                    check_record(record, mistakes);
                }
            }
        }
        Body::Newtype(_) | Body::Text(_) => {}
    }
}

fn check_record(record: &Record<'_>, mistakes: &mut Mistakes) {
    each_pair(&record.fields, |earlier, later| {
        let clash = same_name(earlier, later)
            .or_else(|| path_through_field(earlier, later))
            .or_else(|| path_through_field(later, earlier))
            .or_else(|| same_part(earlier, later));
        let span = path_of(later).map_or(later.span, |path| path.span);
        let (first, second) = (earlier.title(), later.title());
        clash.map(|clash| mistakes.add(span, format!("`{first}` and `{second}` {clash}"))).is_some()
    });
}

/// Compares each item with those before it, until `report` has found one mistake in it.
fn each_pair<T>(items: &[T], mut report: impl FnMut(&T, &T) -> bool) {
    for (index, later) in items.iter().enumerate() {
        let _ = items[..index].iter().any(|earlier| report(earlier, later));
    }
}

fn same_name(left: &Field<'_>, right: &Field<'_>) -> Option<String> {
    let (kind, left, right) = match (&left.place, &right.place) {
        (Place::Element(left), Place::Element(right)) => ("element", left, right),
        (Place::Attribute(left), Place::Attribute(right)) => ("attribute", left, right),
        _ => return None,
    };
    (same_steps(&left.parents, &right.parents) && left.leaf.is_same(&right.leaf))
        .then(|| format!("both take the {kind} `{}`", spell(left)))
}

/// `a` beside `a>b`. The attribute `a>b,attr` may stand beside `a`.
fn path_through_field(outer: &Field<'_>, inner: &Field<'_>) -> Option<String> {
    let (Place::Element(whole), path) = (&outer.place, path_of(inner)?) else { return None };
    let (shared, below) = path.parents.split_at_checked(whole.parents.len())?;
    let is_own_attribute = below.len() == 1 && matches!(inner.place, Place::Attribute(_));
    (same_steps(shared, &whole.parents) && below.first()?.is_same(&whole.leaf) && !is_own_attribute)
        .then(|| {
            format!("have conflicting paths: `{}` leads through `{}`", spell(path), spell(whole))
        })
}

fn same_part(left: &Field<'_>, right: &Field<'_>) -> Option<String> {
    use Place::*;
    let part = match (&left.place, &right.place) {
        (AnyElement(left) | Mixed(left), AnyElement(right) | Mixed(right))
            if same_steps(&left.parents, &right.parents) =>
        {
            "the remaining elements"
        }
        (Text { .. } | Mixed(_), Text { .. } | Mixed(_)) => "the text",
        (AnyAttribute, AnyAttribute) => "the remaining attributes",
        (InnerXml, InnerXml) => "the inner markup",
        (Name(_), Name(_)) => "the element's name",
        _ => return None,
    };
    Some(format!("both take {part}"))
}

fn report_same_variant(
    earlier: &Variant<'_>,
    later: &Variant<'_>,
    mistakes: &mut Mistakes,
) -> bool {
    let clash = match (earlier.role, later.role) {
        (Role::Named, Role::Named) if earlier.label.is_same(&later.label) => {
            format!("are both called `{}`", later.label.name)
        }
        (Role::CatchAll, Role::CatchAll) => "are both marked `any`".into(),
        (Role::Text { .. }, Role::Text { .. }) => "both take the text".into(),
        _ => return false,
    };
    mistakes.add(later.span, format!("`{}` and `{}` {clash}", earlier.ident, later.ident));
    true
}

fn path_of<'f>(field: &'f Field<'_>) -> Option<&'f Path> {
    match &field.place {
        Place::Element(path) | Place::AnyElement(path) | Place::Attribute(path) => Some(path),
        _ => None,
    }
}

fn same_steps(left: &[Label], right: &[Label]) -> bool {
    left.len() == right.len() && left.iter().zip(right).all(|(left, right)| left.is_same(right))
}

fn spell(path: &Path) -> String {
    let steps = path.parents.iter().chain([&path.leaf]);
    steps.map(|step| step.name.as_str()).collect::<Vec<_>>().join(">")
}
