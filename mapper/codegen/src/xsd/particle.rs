//! Content models: which children an element may have, with named groups expanded.

use arborxml_dom::__private::quoted;
use arborxml_dom::Result;

use super::{Definition, ElementDeclaration, Index};

/// How often something occurs, as far as a Rust type can say it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Occurs {
    pub is_required: bool,
    pub repeats: bool,
}

impl Occurs {
    pub const ONCE: Self = Self { is_required: true, repeats: false };
    pub const ANY_NUMBER: Self = Self { is_required: false, repeats: true };
}

#[derive(Clone)]
pub(crate) struct Particle<'s> {
    pub definition: Definition<'s>,
    pub occurs: Occurs,
    pub term: Term<'s>,
}

#[derive(Clone)]
pub(crate) enum Term<'s> {
    /// A declared element, and all that may stand in its place. These may be none.
    Element {
        head: Definition<'s>,
        substitutes: Vec<ElementDeclaration<'s>>,
    },
    Wildcard(Wildcard),
    Sequence(Vec<Particle<'s>>),
    Choice(Vec<Particle<'s>>),
    All(Vec<Particle<'s>>),
    /// A reference to a named group, and that group's content.
    Group(Definition<'s>, Box<Particle<'s>>),
}

/// The namespaces that an `xs:any` takes. The empty string stands for none.
#[derive(Clone)]
pub(crate) enum Wildcard {
    Only(Vec<String>),
    Except(Vec<String>),
}

impl Wildcard {
    fn of(any: Definition<'_>) -> Self {
        let target = &any.file.namespace;
        let namespace_of = |word: &str| match word {
            "##targetNamespace" => target.clone(),
            "##local" => String::new(),
            uri => uri.to_owned(),
        };
        match any.get("namespace").as_deref() {
            None | Some("##any") => Self::Except(Vec::new()),
            Some("##other") => Self::Except(vec![target.clone(), String::new()]),
            Some(list) => Self::Only(list.split_ascii_whitespace().map(namespace_of).collect()),
        }
    }

    pub fn admits(&self, namespace: &str) -> bool {
        match self {
            Self::Only(listed) => listed.iter().any(|uri| uri == namespace),
            Self::Except(listed) => listed.iter().all(|uri| uri != namespace),
        }
    }
}

impl<'s> Particle<'s> {
    /// The particles directly inside this one.
    pub fn parts(&self) -> &[Self] {
        match &self.term {
            Term::Sequence(parts) | Term::Choice(parts) | Term::All(parts) => parts,
            Term::Group(_, content) => std::slice::from_ref(content),
            Term::Element { .. } | Term::Wildcard(_) => &[],
        }
    }

    /// This particle and all inside it, in the schema's order.
    pub fn walk(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.parts().iter().rev());
            Some(next)
        })
    }

    /// The elements that this very particle matches.
    pub fn elements(&self) -> &[ElementDeclaration<'s>] {
        match &self.term {
            Term::Element { substitutes, .. } => substitutes,
            _ => &[],
        }
    }

    /// Whether this is a wildcard that takes elements named like `element`, whatever they hold.
    pub fn rivals(&self, element: &ElementDeclaration<'s>) -> bool {
        let Term::Wildcard(wildcard) = &self.term else { return false };
        let skips = || self.definition.get("processContents").as_deref() == Some("skip");
        wildcard.admits(element.name.namespace) && (!element.definition.is_global() || skips())
    }

    /// Whether this very particle matches an element.
    pub fn is_leaf(&self) -> bool {
        matches!(self.term, Term::Wildcard(_)) || !self.elements().is_empty()
    }
}

impl<'s> Index<'s> {
    /// The content model of a type, a derivation or a named group.
    pub(super) fn content_of(&self, parent: Definition<'s>) -> Result<Option<Particle<'s>>> {
        let group = parent.child(&["group", "all", "choice", "sequence"]);
        group.map_or(Ok(None), |group| self.particle(group))
    }

    /// `None` for one that may not occur.
    fn particle(&self, definition: Definition<'s>) -> Result<Option<Particle<'s>>> {
        let (least, most) = (bound(definition, "minOccurs")?, bound(definition, "maxOccurs")?);
        if most == 0 {
            return Ok(None);
        }
        self.count_expansion(definition, 1)?;
        let term = match definition.kind() {
            "element" => {
                let head = self.referent(definition)?;
                Term::Element { head, substitutes: self.substitutes(head)? }
            }
            "any" => Term::Wildcard(Wildcard::of(definition)),
            "group" => {
                let group = self.referent(definition)?;
                match self.within(group, || self.content_of(group))? {
                    Some(content) => Term::Group(group, Box::new(content)),
                    None => Term::Sequence(Vec::new()),
                }
            }
            kind => {
                let parts =
                    definition.children().filter_map(|part| self.particle(part).transpose());
                let mut parts: Vec<_> = self.within(definition, || parts.collect())?;
                match kind {
                    "all" => Term::All(parts),
                    "sequence" => Term::Sequence(parts),
                    _ => {
                        // Validators differ on a branch that may not occur. For some it is empty.
                        if parts.len() < definition.children().count() {
                            let term = Term::Sequence(Vec::new());
                            parts.push(Particle { definition, occurs: Occurs::ONCE, term });
                        }
                        Term::Choice(parts)
                    }
                }
            }
        };
        let occurs = Occurs { is_required: least > 0, repeats: most > 1 };
        Ok(Some(Particle { definition, occurs, term }))
    }
}

/// `minOccurs` or `maxOccurs`, where 2 stands for any greater number too.
fn bound(particle: Definition<'_>, attribute: &str) -> Result<u8> {
    let Some(value) = particle.get(attribute) else { return Ok(1) };
    let digits = value.strip_prefix('+').unwrap_or(&value);
    let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    match digits.trim_start_matches('0') {
        "unbounded" if attribute == "maxOccurs" => Ok(2),
        _ if !is_number => {
            Err(particle.error(format!("{} is no valid `{attribute}`", quoted(&value))))
        }
        "" => Ok(0),
        "1" => Ok(1),
        _ => Ok(2),
    }
}
