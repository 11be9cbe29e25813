//! Settles which field gets which part of an element, once flattened structs and the names of
//! the fields' types are known.

use arborxml_dom::{Error, Result};

use super::{Field, Label, Rule, Schema};

/// A field of a struct, or of one flattened into it.
pub(super) struct Claimant {
    pub field: &'static Field,
    pub owner: &'static Schema,
    /// The number of `flatten`s between the outermost struct and the field.
    pub depth: usize,
    pub claims: Vec<Claim>,
    /// Whether a shallower field took what this one asks for.
    pub is_shadowed: bool,
}

/// One thing that a field takes from the element at the end of its path.
#[derive(Clone, Copy)]
pub(super) enum Claim {
    Element { name: Label, ignore_case: bool },
    Attribute(Label),
    AnyElement,
    AnyAttribute,
    Text,
    InnerXml,
    Name,
}

/// The fields of `schema` in order, with flattened structs expanded.
pub(super) fn settle(schema: &'static Schema) -> Result<Vec<Claimant>> {
    let mut claimants = Vec::new();
    expand(schema, None, 0, &mut claimants)?;
    let mut by_depth: Vec<_> = (0..claimants.len()).collect();
    by_depth.sort_by_key(|&index| claimants[index].depth);
    let mut winners: Vec<usize> = Vec::new();
    for index in by_depth {
        let claimant = &claimants[index];
        let rival = winners.iter().find_map(|&winner| {
            claimant.overlap(&claimants[winner]).map(|claim| (&claimants[winner], claim))
        });
        match rival {
            None => winners.push(index),
            Some((rival, _)) if rival.depth < claimant.depth => claimants[index].is_shadowed = true,
            Some((rival, claim)) => {
                let (first, second, what) = (rival.title(), claimant.title(), claim.describe());
                let message = format!(
                    "`{}` cannot be mapped: {first} and {second} both take {what}",
                    schema.type_name
                );
                return Err(Error::custom(message));
            }
        }
    }
    Ok(claimants)
}

/// `outer` is the scope of the struct that `owner` is flattened into.
fn expand(
    owner: &'static Schema,
    outer: Option<Label>,
    depth: usize,
    claimants: &mut Vec<Claimant>,
) -> Result<()> {
    for field in owner.fields {
        if let Rule::Flatten(inner) = field.rule {
            expand(inner, owner.scope.or(outer), depth + 1, claimants)?;
        } else {
            let field = outer.map_or(field, |scope| field.within(&scope));
            let claims = claims_of(field, owner)?;
            claimants.push(Claimant { field, owner, depth, claims, is_shadowed: false });
        }
    }
    Ok(())
}

fn claims_of(field: &Field, owner: &Schema) -> Result<Vec<Claim>> {
    Ok(match field.rule {
        Rule::Element { name, is_explicit, naming, .. } => {
            let element = |name| Claim::Element { name, ignore_case: owner.ignore_case };
            let naming = naming();
            match (naming.choice, naming.fixed.map(|own| own.within(&name))) {
                (Some(choice), _) => claims_of_choice(field, owner, choice)?,
                // The type's name wins. An element with the field's name is still taken, so that
                // reading reports the mismatch instead of passing over it.
                (_, Some(own)) if is_explicit && own.name != name.name => {
                    vec![element(own), element(name)]
                }
                (_, Some(own)) => vec![element(own)],
                (None, None) => vec![element(name)],
            }
        }
        Rule::Attribute { name, .. } => vec![Claim::Attribute(name)],
        Rule::AnyElement { .. } => vec![Claim::AnyElement],
        Rule::Mixed { .. } => vec![Claim::AnyElement, Claim::Text],
        Rule::AnyAttribute => vec![Claim::AnyAttribute],
        Rule::Text { .. } => vec![Claim::Text],
        Rule::InnerXml => vec![Claim::InnerXml],
        Rule::Name => vec![Claim::Name],
        Rule::Comment | Rule::Order | Rule::Query(_) | Rule::Flatten(_) => Vec::new(),
    })
}

/// A field that holds an enum chosen by element name takes the names of all its variants.
fn claims_of_choice(field: &Field, owner: &Schema, choice: &Schema) -> Result<Vec<Claim>> {
    if let Rule::Element { name, is_explicit: true, .. } = field.rule {
        let message = format!(
            "`{}.{}` cannot be named <{}>: the variants of `{}` name its elements",
            owner.type_name, field.ident, name.name, choice.type_name
        );
        let hint = format!("leave the name out, or write \"{}>*\" for its children", name.name);
        return Err(Error::custom(message).with_hint(hint));
    }
    let mut claims = Vec::new();
    for variant in choice.fields {
        claims.extend(claims_of(variant, choice)?);
    }
    claims.retain(|claim| !matches!(claim, Claim::Text));
    Ok(claims)
}

impl Claimant {
    pub(super) fn parents(&self) -> &'static [Label] {
        match self.field.rule {
            Rule::Element { parents, .. }
            | Rule::AnyElement { parents, .. }
            | Rule::Attribute { parents, .. } => parents,
            _ => &[],
        }
    }

    fn title(&self) -> String {
        format!("`{}.{}`", self.owner.type_name, self.field.ident)
    }

    /// Something that both fields ask for.
    fn overlap(&self, other: &Self) -> Option<Claim> {
        let (outer, inner) = if self.parents().len() <= other.parents().len() {
            (self, other)
        } else {
            (other, self)
        };
        let (shared, below) = inner.parents().split_at(outer.parents().len());
        if !shared.iter().zip(outer.parents()).all(|(left, right)| left.is_same(right)) {
            return None;
        }
        outer.claims.iter().copied().find(|claim| match (below, claim) {
            ([], _) => inner.claims.iter().any(|rival| claim.is_same(rival)),
            // One field may take an element and another that element's attribute.
            ([_], _) if matches!(inner.field.rule, Rule::Attribute { .. }) => false,
            ([step, ..], Claim::Element { name, .. }) => step.is_same(name),
            _ => false,
        })
    }
}

impl Claim {
    fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Element { name: left, .. }, Self::Element { name: right, .. })
            | (Self::Attribute(left), Self::Attribute(right)) => left.is_same(right),
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }

    fn describe(&self) -> String {
        match self {
            Self::Element { name, .. } => name.describe("the element <", ">"),
            Self::Attribute(name) => name.describe("the attribute `", "`"),
            Self::AnyElement => "the remaining elements".into(),
            Self::AnyAttribute => "the remaining attributes".into(),
            Self::Text => "the text".into(),
            Self::InnerXml => "the inner markup".into(),
            Self::Name => "the element's name".into(),
        }
    }
}
