//! A schema made ready for use: flattened, checked, and with its paths merged into one tree.
//!
//! Reading sorts an element's nodes into *slots*. Slot `i` belongs to field `i`; the slots after
//! the fields' hold the elements along the paths.

use std::sync::atomic::{AtomicU32, Ordering};

use arborxml_dom::{Error, NameRef, Query, Result};

use super::claims::{self, Claim, Claimant};
use super::grouping::assign_rounds;
use super::{Denial, Field, Label, Part, Reading, Rule, Schema};

/// The index of the level that stands for the mapped element itself.
pub(crate) const TOP: usize = 0;

#[derive(Debug)]
pub(crate) struct Plan {
    pub schema: &'static Schema,
    pub fields: Vec<PlannedField>,
    /// The mapped element, then each element along a path; a parent comes before its children.
    pub levels: Vec<Level>,
    pub slot_count: usize,
    /// How many rounds it takes to write the fields grouped by their parents.
    pub grouped_rounds: usize,
    pub has_name_field: bool,
    /// Whether some field must be looked at before the content is written.
    pub has_start_tag_fields: bool,
    pub text_field: Option<usize>,
    /// The field that takes text node by node, among the remaining elements.
    pub mixed_field: Option<usize>,
    /// The `any` field that also takes the children which come out of turn.
    pub rest_field: Option<usize>,
    /// Whether content that no field takes is an error.
    pub denies_unknown_content: bool,
}

#[derive(Debug)]
pub(crate) struct PlannedField {
    pub field: &'static Field,
    pub owner: &'static str,
    /// The level whose element holds the field's value.
    pub level: usize,
    /// The name of the field's element or attribute.
    pub name: Option<Label>,
    /// `name` as it is written.
    pub written_name: Option<NameRef<'static>>,
    pub reading: Reading,
    pub query: Option<Query>,
    /// The level of the field's own element, if other fields map that element's attributes.
    pub own_level: Option<usize>,
    pub is_shadowed: bool,
    pub grouped_round: usize,
}

#[derive(Debug)]
pub(crate) struct Level {
    /// The names that lead here from the mapped element.
    pub path: &'static [Label],
    pub parent: usize,
    /// The slot that collects this level's elements.
    pub slot: usize,
    pub elements: Table,
    pub attributes: Table,
    /// The prefix and slot of each field that maps an `xmlns` attribute.
    pub declarations: Vec<(&'static str, usize)>,
}

/// The names that one level's elements, or attributes, are matched against.
#[derive(Debug)]
pub(crate) struct Table {
    /// Unique in the process, so that lookups can be remembered.
    pub id: u32,
    pub entries: Vec<Entry>,
    /// The slot for whatever matches no entry.
    pub rest: Option<usize>,
}

#[derive(Debug)]
pub(crate) struct Entry {
    pub name: Label,
    pub ignore_case: bool,
    pub slot: usize,
}

impl Plan {
    pub(super) fn new(schema: &'static Schema) -> Result<Self> {
        let claimants = claims::settle(schema)?;
        let mut plan = Self {
            schema,
            fields: Vec::new(),
            levels: vec![Level::new(&[], TOP, 0)],
            slot_count: claimants.len(),
            grouped_rounds: 1,
            has_name_field: false,
            has_start_tag_fields: false,
            text_field: None,
            mixed_field: None,
            rest_field: None,
            denies_unknown_content: schema.deny_unknown,
        };
        for claimant in &claimants {
            plan.add_field(claimant)?;
        }
        plan.share_levels_with_fields();
        plan.extend_denial_to_leaves();
        plan.grouped_rounds = assign_rounds(&mut plan.fields, &plan.levels);
        Ok(plan)
    }

    fn add_field(&mut self, claimant: &Claimant) -> Result<()> {
        let slot = self.fields.len();
        let ignore_case = self.schema.ignore_case || claimant.owner.ignore_case;
        let mut planned = PlannedField::new(claimant, ignore_case)?;
        // Several fields may write a comment, but only the first reads them.
        let reads_comments = |field: &PlannedField| field.reading.part == Part::Comments;
        if reads_comments(&planned) && self.fields.iter().any(reads_comments) {
            planned.reading.part = Part::Nodes;
        }
        if !claimant.is_shadowed {
            planned.level = self.level_at(claimant.parents(), ignore_case);
            for &claim in &claimant.claims {
                self.add_claim(claim, planned.level, slot, ignore_case);
            }
            match claimant.field.rule {
                Rule::Mixed { .. } => self.mixed_field = Some(slot),
                Rule::AnyElement { is_rest: true, .. } => self.rest_field = Some(slot),
                Rule::Order => self.has_start_tag_fields = true,
                _ => {}
            }
        }
        self.fields.push(planned);
        Ok(())
    }

    fn add_claim(&mut self, claim: Claim, level: usize, slot: usize, ignore_case: bool) {
        let level = &mut self.levels[level];
        match claim {
            Claim::Element { name, ignore_case: own } => {
                level.elements.entries.push(Entry { name, ignore_case: ignore_case || own, slot });
            }
            Claim::Attribute(name) => match name.name.split_once(':').unwrap_or((name.name, "")) {
                ("xmlns", prefix) => level.declarations.push((prefix, slot)),
                _ => level.attributes.entries.push(Entry { name, ignore_case, slot }),
            },
            Claim::AnyElement => level.elements.rest = Some(slot),
            Claim::AnyAttribute => level.attributes.rest = Some(slot),
            Claim::Text => self.text_field = Some(slot),
            Claim::InnerXml => self.denies_unknown_content = false,
            Claim::Name => self.has_name_field = true,
        }
        self.has_start_tag_fields |=
            !matches!(claim, Claim::Element { .. } | Claim::AnyElement | Claim::Name);
    }

    /// The level at the end of `path`, made if need be.
    fn level_at(&mut self, path: &'static [Label], ignore_case: bool) -> usize {
        let mut parent = TOP;
        for (depth, &name) in path.iter().enumerate() {
            let existing = self.levels.iter().position(|level| {
                level.parent == parent && level.path.last().is_some_and(|last| last.is_same(&name))
            });
            parent = existing.unwrap_or_else(|| {
                let slot = self.slot_count;
                self.slot_count += 1;
                self.levels[parent].elements.entries.push(Entry { name, ignore_case, slot });
                self.levels.push(Level::new(&path[..=depth], parent, slot));
                self.levels.len() - 1
            });
        }
        parent
    }

    /// Where one field takes an element and another only its attribute, both use one slot.
    fn share_levels_with_fields(&mut self) {
        for index in 1..self.levels.len() {
            let Level { path, parent, slot, .. } = self.levels[index];
            let entries = &mut self.levels[parent].elements.entries;
            let holder = entries.iter().find(|entry| {
                entry.slot < self.fields.len() && entry.name.is_same(&path[path.len() - 1])
            });
            if let Some(holder) = holder.map(|entry| entry.slot) {
                entries.retain(|entry| entry.slot != slot);
                self.levels[index].slot = holder;
                self.fields[holder].own_level = Some(index);
            }
        }
    }

    /// A string or a number has no `deny_unknown` of its own, so it follows its holder's.
    fn extend_denial_to_leaves(&mut self) {
        let has_query = self.fields.iter().any(|it| matches!(it.field.rule, Rule::Query(_)));
        for field in self.fields.iter_mut().filter(|field| field.reading.part == Part::Nodes) {
            field.reading.denial = match field.own_level {
                _ if !self.denies_unknown_content => Denial::Nothing,
                Some(_) => Denial::Children,
                // A query may take the attributes, as `title/@lang` does.
                None if has_query => Denial::Children,
                None => Denial::ChildrenAndAttributes,
            };
        }
    }

    /// The field that takes the element of `level` whole.
    pub(crate) fn holder_of(&self, level: usize) -> Option<usize> {
        Some(self.levels[level].slot).filter(|&slot| level != TOP && slot < self.fields.len())
    }
}

impl PlannedField {
    fn new(claimant: &Claimant, ignore_case: bool) -> Result<Self> {
        let Claimant { field, owner, is_shadowed, .. } = *claimant;
        let name = match (&field.rule, claimant.claims.first()) {
            (Rule::Element { .. }, Some(Claim::Element { name, .. })) => Some(*name),
            (
                Rule::Element { name, .. }
                | Rule::AnyElement { name, .. }
                | Rule::Attribute { name, .. }
                | Rule::Mixed { name },
                _,
            ) => Some(*name),
            _ => None,
        };
        let part = match field.rule {
            Rule::Text { .. } => Part::Text,
            Rule::InnerXml => Part::InnerXml,
            Rule::Comment => Part::Comments,
            Rule::Name => Part::Name,
            _ => Part::Nodes,
        };
        let query = match field.rule {
            Rule::Query(expression) => Some(Query::new(expression).map_err(|error| {
                let (owner, ident, cause) = (owner.type_name, field.ident, error.message());
                let message = format!("the query `{expression}` of `{owner}.{ident}`: {cause}");
                Error::new(error.kind(), message)
            })?),
            _ => None,
        };
        let is_open = matches!(field.rule, Rule::AnyElement { .. } | Rule::Mixed { .. });
        // What matched a type's own name, and that alone, need not be checked against it again.
        let is_renamed = match (&field.rule, &claimant.claims[..]) {
            (Rule::Element { naming, .. }, [Claim::Element { name, .. }]) if !ignore_case => {
                naming().fixed.is_some_and(|own| own.within(name).is_same(name))
            }
            _ => false,
        };
        Ok(Self {
            field,
            owner: owner.type_name,
            level: TOP,
            name,
            written_name: name.map(|name| name.to_name()),
            reading: Reading { part, is_open, is_renamed, trim: field.trim, ..Reading::default() },
            query,
            own_level: None,
            grouped_round: 0,
            is_shadowed,
        })
    }
}

impl Level {
    fn new(path: &'static [Label], parent: usize, slot: usize) -> Self {
        let (elements, attributes) = (Table::new(), Table::new());
        Self { path, parent, slot, elements, attributes, declarations: Vec::new() }
    }
}

impl Table {
    fn new() -> Self {
        static NEXT_ID: AtomicU32 = AtomicU32::new(1);
        Self { id: NEXT_ID.fetch_add(1, Ordering::Relaxed), entries: Vec::new(), rest: None }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.entries.is_empty() && self.rest.is_none()
    }
}
