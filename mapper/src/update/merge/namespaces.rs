//! The namespace of a new element whose type gives it none. A plain name reads in any namespace,
//! so the document has to say which is meant.

use foldhash::HashMap;

use super::{Job, Merger};
use crate::update::tree::{Item, ItemName};

#[derive(Default)]
pub(super) struct Adoption<'m> {
    /// The namespace that the elements of each plain name have here.
    of_namesakes: HashMap<ItemName<'m>, String>,
    /// That for the other names.
    usual: String,
}

impl<'m> Adoption<'m> {
    pub fn of(&self, item: &Item<'m>) -> Option<&str> {
        Some(&**self.of_namesakes.get(&item.name).unwrap_or(&self.usual))
            .filter(|it| !it.is_empty())
    }
}

impl<'m> Merger<'_, 'm> {
    pub(super) fn adoption(&self, job: &Job) -> Adoption<'m> {
        let parent = job.actual.last().and_then(|&id| self.doc.get(id));
        let Some(parent) = parent.filter(|_| self.choices.adopts_namespace) else {
            return Adoption::default();
        };
        let mut of_namesakes: HashMap<_, String> = HashMap::default();
        for old in self.old(job.old).map_or(0..0, |old| old.children.clone()) {
            let Some(name) = self.old(Some(old)).map(|item| item.name) else { continue };
            if name.is_element
                && name.name.namespace().is_none()
                && !of_namesakes.contains_key(&name)
            {
                let source = self.sources(old, job.copy).pop().and_then(|id| self.doc.get(id));
                of_namesakes
                    .extend(source.map(|it| (name, it.namespace().unwrap_or_default().into())));
            }
        }
        // A sibling from a third namespace is a guest, and says nothing about the others.
        let own = parent.namespace().filter(|&own| of_namesakes.values().any(|uri| uri == own));
        let has_unqualified =
            parent.prefix().is_some() && of_namesakes.values().any(String::is_empty);
        let default = parent.lookup_namespace("").filter(|_| !has_unqualified);
        Adoption { usual: own.or(default).unwrap_or_default().into(), of_namesakes }
    }
}
