//! Element declarations.

use arborxml_dom::Result;

use super::{Definition, ExpandedName, Index, TypeRef};

#[derive(Clone)]
pub(crate) struct ElementDeclaration<'s> {
    pub definition: Definition<'s>,
    pub name: ExpandedName<'s>,
    pub type_ref: TypeRef<'s>,
    pub is_nillable: bool,
    pub constraint: Option<ValueConstraint>,
}

/// The value of an absent attribute or an empty element.
#[derive(Clone)]
pub(crate) enum ValueConstraint {
    Default(String),
    Fixed(String),
}

impl ValueConstraint {
    pub(super) fn of(definition: Definition<'_>) -> Option<Self> {
        let fixed = definition.verbatim("fixed").map(Self::Fixed);
        fixed.or_else(|| definition.verbatim("default").map(Self::Default))
    }
}

impl<'s> Index<'s> {
    pub fn element(&self, definition: Definition<'s>) -> Result<ElementDeclaration<'s>> {
        Ok(ElementDeclaration {
            definition,
            name: definition.declared_name("elementFormDefault")?,
            type_ref: self.type_of_element(definition)?,
            is_nillable: definition.is_set("nillable"),
            constraint: ValueConstraint::of(definition),
        })
    }

    /// The elements that may stand where `head` is expected, which it is among unless abstract.
    pub(super) fn substitutes(&self, head: Definition<'s>) -> Result<Vec<ElementDeclaration<'s>>> {
        let blocked = head.blocked();
        let is_blocked = blocked.contains("#all") || blocked.contains("substitution");
        let members = if is_blocked { Vec::new() } else { self.successors_of(head) };
        self.count_expansion(head, members.len())?;
        let concrete = [head].into_iter().chain(members).filter(|it| !it.is_set("abstract"));
        concrete.map(|member| self.element(member)).collect()
    }

    /// An element that gives no type has that of its substitution group's head.
    fn type_of_element(&self, element: Definition<'s>) -> Result<TypeRef<'s>> {
        let of_head = match self.head_of(element)? {
            Some(head) => self.within(element, || self.type_of_element(head))?,
            None => TypeRef::Any,
        };
        Ok(self.own_type(element, "type")?.unwrap_or(of_head))
    }

    /// The type that `user` names in an attribute or defines in a child.
    pub(super) fn own_type(
        &self,
        user: Definition<'s>,
        attribute: &str,
    ) -> Result<Option<TypeRef<'s>>> {
        let anonymous = user.child(&["simpleType", "complexType"]).map(TypeRef::of);
        Ok(self.type_in(user, attribute)?.or(anonymous))
    }
}
