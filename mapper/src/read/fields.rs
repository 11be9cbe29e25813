//! Reads a derived struct: sorts its element's nodes, then hands each field its own.

use arborxml_dom::__private::{NodeInternals, NodeKey};
use arborxml_dom::{Error, Node, Result};

use super::decode::Decode;
use super::slots::Slots;
use crate::order::Order;
use crate::origin::Origin;
use crate::read::query::Matches;
use crate::schema::plan::{Plan, PlannedField, TOP};
use crate::schema::{Part, Reading, Rule, Schema, short_type_name};
use crate::source::Source;
use crate::stack::StackGuard;

/// The fields of a derived struct, which another struct may flatten into its own.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be flattened",
    note = "`flatten` needs a struct that derives `FromXml`, or an `Option` or `Box` of one"
)]
pub trait ReadFields<'d>: Sized {
    const SCHEMA: &'static Schema;

    /// Reads each field of the schema, in order.
    fn read_fields(fields: &mut FieldReader<'_, 'd>) -> Result<Self>;

    /// Merges each field of the schema, in order.
    fn merge_fields(&mut self, fields: &mut FieldReader<'_, 'd>) -> Result<()>;
}

/// Hands out the nodes of one field after another.
#[derive(Debug)]
pub struct FieldReader<'s, 'd> {
    plan: &'static Plan,
    element: Node<'d>,
    element_key: [NodeKey; 1],
    slots: &'s Slots,
    next: usize,
    all_have_defaults: bool,
    inherits: bool,
}

/// Reads the element of `source` with `read`, which must go through the fields of `schema`.
#[inline]
pub fn read_struct<'d, T>(
    source: Source<'_, 'd>,
    schema: &'static Schema,
    read: impl FnOnce(&mut FieldReader<'_, 'd>) -> Result<T>,
) -> Result<Option<T>> {
    let Some(element) = source.named_node::<T>(&schema.name, schema.ignore_case)? else {
        return Ok(None);
    };
    let inherits = source.reading.inherits;
    let (_guard, plan, slots) = prepare(element, schema, source.selector.copied(), inherits)?;
    let value = read(&mut FieldReader {
        plan,
        element,
        element_key: [element.key()],
        slots: &slots,
        next: 0,
        all_have_defaults: false,
        inherits,
    });
    slots.recycle(plan);
    value.map(Some)
}

/// Reads the element of `source` over `value`.
pub fn merge_struct<'d, T: ReadFields<'d>>(source: Source<'_, 'd>, value: &mut T) -> Result<()> {
    read_struct(source, T::SCHEMA, |fields| value.merge_fields(fields)).map(drop)
}

fn prepare(
    element: Node<'_>,
    schema: &'static Schema,
    selector: Option<NodeKey>,
    inherits: bool,
) -> Result<(StackGuard, &'static Plan, Box<Slots>)> {
    let guard = StackGuard::enter().map_err(|error| error.at(element))?;
    if !element.is_element() {
        let message = format!("`{}` can only be read from an element", schema.type_name);
        return Err(Error::custom(message).at(element));
    }
    let plan = schema.plan()?;
    Ok((guard, plan, Slots::sort(plan, element, selector, inherits)?))
}

impl<'d> FieldReader<'_, 'd> {
    /// Reads the next field, which has no default of its own.
    ///
    /// `zero` gives its type's default, if there is one, for when the field is shadowed or is
    /// flattened into a struct whose fields all have defaults.
    #[inline]
    pub fn read<T>(&mut self, decoder: impl Decode<'d, T>, zero: fn() -> Option<T>) -> Result<T> {
        let planned = &self.plan.fields[self.next];
        let value = if planned.is_shadowed || self.all_have_defaults || planned.query.is_some() {
            self.read_unusual(decoder, zero)
        } else {
            self.next += 1;
            decoder.decode(self.source(self.next - 1))
        };
        // This is compiled anew for each type of field, and a `match` brings no helpers along.
        match value {
            Ok(Some(value)) => Ok(value),
            Ok(None) => Err(self.missing(planned, short_type_name::<T>)),
            Err(error) => Err(error),
        }
    }

    #[inline(never)]
    fn read_unusual<T>(
        &mut self,
        decoder: impl Decode<'d, T>,
        zero: fn() -> Option<T>,
    ) -> Result<Option<T>> {
        let takes_zero = self.plan.fields[self.next].is_shadowed || self.all_have_defaults;
        let zero = if takes_zero { zero() } else { None };
        let matches = self.advance()?;
        let source = self.current(&matches);
        match decoder.decode(if zero.is_some() { source.optional() } else { source }) {
            Ok(None) => Ok(zero),
            value => value,
        }
    }

    /// Reads the next field, or calls `default` if it is absent.
    #[inline]
    pub fn read_or<T>(&mut self, decoder: impl Decode<'d, T>, default: fn() -> T) -> Result<T> {
        let value = self.with_next(|source| match source.is_absent() {
            true => Ok(None),
            false => decoder.decode(source.optional()),
        })?;
        Ok(value.unwrap_or_else(default))
    }

    /// Reads the next field over `value`, unless the element has nothing for it.
    pub fn merge<T>(
        &mut self,
        decoder: impl Decode<'d, T>,
        has_default: bool,
        value: &mut T,
    ) -> Result<()> {
        let is_optional = has_default || self.all_have_defaults;
        self.with_next(|source| match source.is_absent() {
            true => Ok(()),
            false => decoder.merge(if is_optional { source.optional() } else { source }, value),
        })
    }

    /// The value of an `origin` field, which is not among the schema's.
    pub fn origin(&self) -> Origin {
        Origin::of(self.element)
    }

    /// Like [`Self::origin`], over an existing value.
    pub fn merge_origin(&self, origin: &mut Origin) -> Result<()> {
        *origin = self.origin();
        Ok(())
    }

    /// Reads the next field, which is an `order` field.
    pub fn order(&mut self) -> Order {
        self.next += 1;
        let fields = 0..self.plan.fields.len();
        let mut present: Vec<_> = fields.filter_map(|it| Some((self.place_of(it)?, it))).collect();
        present.sort();
        Order::new(present.into_iter().map(|(_, field)| field).collect())
    }

    /// Like [`Self::order`], over an existing value.
    pub fn merge_order(&mut self, order: &mut Order) -> Result<()> {
        *order = self.order();
        Ok(())
    }

    /// A field's first element, or else the first of the innermost parents along its path.
    fn place_of(&self, index: usize) -> Option<Node<'d>> {
        let (planned, levels) = (&self.plan.fields[index], &self.plan.levels);
        let has_elements =
            matches!(planned.field.rule, Rule::Element { .. } | Rule::AnyElement { .. });
        let outwards =
            std::iter::successors(Some(planned.level), |&level| Some(levels[level].parent));
        let parents = outwards.take_while(|&level| level != TOP).map(|level| levels[level].slot);
        let mut slots = has_elements.then_some(index).into_iter().chain(parents);
        let first = slots.find_map(|slot| self.slots.keys(slot).first());
        first.map(|key| key.node(self.element.document()))
    }

    /// For `keep_empty`: passes over the next field if its parent is there without any item.
    pub fn empty_list<T>(&mut self) -> Option<Vec<T>> {
        let parent = self.plan.levels[self.plan.fields[self.next].level].slot;
        let is_empty = self.slots.keys(self.next).is_empty() && !self.slots.keys(parent).is_empty();
        self.next += usize::from(is_empty);
        is_empty.then(Vec::new)
    }

    /// Like [`Self::merge`], for a field with `keep_empty`.
    pub fn merge_keeping_empty<T>(
        &mut self,
        decoder: impl Decode<'d, Option<Vec<T>>>,
        has_default: bool,
        value: &mut Option<Vec<T>>,
    ) -> Result<()> {
        let Some(empty) = self.empty_list() else { return self.merge(decoder, has_default, value) };
        *value = Some(empty);
        Ok(())
    }

    /// Goes through the fields of a flattened struct with `read`.
    pub fn flatten<T>(
        &mut self,
        has_default: bool,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let outer = self.all_have_defaults;
        self.all_have_defaults |= has_default;
        let value = read(self);
        self.all_have_defaults = outer;
        value
    }

    #[inline]
    fn with_next<T>(&mut self, read: impl FnOnce(Source<'_, 'd>) -> Result<T>) -> Result<T> {
        let matches = self.advance()?;
        read(self.current(&matches))
    }

    /// Moves on by one field, and runs its query if it has one.
    #[inline]
    fn advance(&mut self) -> Result<Option<Matches<'d>>> {
        self.next += 1;
        let query = self.plan.fields[self.next - 1].query.as_ref();
        query.map(|query| Matches::find(self.element, query)).transpose()
    }

    /// The source of the field that [`Self::advance`] has just passed.
    #[inline]
    fn current<'a>(&'a self, matches: &'a Option<Matches<'d>>) -> Source<'a, 'd> {
        match matches {
            None => self.source(self.next - 1),
            Some(matches) if self.plan.fields[self.next - 1].field.trim => {
                matches.source().trimmed()
            }
            Some(matches) => matches.source(),
        }
    }

    #[inline]
    fn source(&self, index: usize) -> Source<'_, 'd> {
        let planned = &self.plan.fields[index];
        let keys = if planned.reading.part == Part::Nodes || planned.is_shadowed {
            self.slots.keys(index)
        } else {
            &self.element_key
        };
        let reading = Reading { inherits: self.inherits, ..planned.reading };
        Source::new(self.element.document(), keys).with_reading(reading)
    }

    /// Passes over the fields of `schema` if the element has nothing for any of them.
    fn skip_if_absent(&mut self, schema: &Schema) -> bool {
        let end = self.next + schema.field_count();
        let is_absent = (self.next..end).all(|index| {
            let source = self.source(index);
            match source.reading.part {
                Part::Name => true,
                Part::Text => source.trimmed().is_absent(),
                _ => source.is_absent(),
            }
        });
        if is_absent {
            self.next = end;
        }
        is_absent
    }

    #[cold]
    fn missing(&self, planned: &PlannedField, wanted: fn() -> String) -> Error {
        let title = format!("`{}.{}` ({})", planned.owner, planned.field.ident, wanted());
        if planned.is_shadowed {
            let message = format!("{title} is shadowed by a shallower field and has no default");
            return Error::custom(message).at(self.element);
        }
        let steps = self.plan.levels[planned.level].path.iter();
        let path: String = steps.map(|step| format!("{}/", step.name)).collect();
        let what = match (&planned.field.rule, planned.name) {
            (Rule::Query(expression), _) => format!("match of `{expression}`"),
            (Rule::Attribute { .. }, Some(name)) => {
                name.describe(format!("attribute `{path}@"), "`")
            }
            (Rule::Element { naming, .. }, Some(name)) if naming().choice.is_none() => {
                name.describe(format!("element `{path}"), "`")
            }
            _ => format!("element `{path}*`"),
        };
        Error::custom(format!("missing {what} for {title}"))
            .with_hint("if it may be absent, use an `Option` or `default`")
            .at(self.element)
    }
}

impl<'d, T: ReadFields<'d>> ReadFields<'d> for Box<T> {
    const SCHEMA: &'static Schema = T::SCHEMA;

    fn read_fields(fields: &mut FieldReader<'_, 'd>) -> Result<Self> {
        T::read_fields(fields).map(Box::new)
    }

    fn merge_fields(&mut self, fields: &mut FieldReader<'_, 'd>) -> Result<()> {
        T::merge_fields(self, fields)
    }
}

impl<'d, T: ReadFields<'d>> ReadFields<'d> for Option<T> {
    const SCHEMA: &'static Schema = T::SCHEMA;

    fn read_fields(fields: &mut FieldReader<'_, 'd>) -> Result<Self> {
        if fields.skip_if_absent(T::SCHEMA) { Ok(None) } else { T::read_fields(fields).map(Some) }
    }

    fn merge_fields(&mut self, fields: &mut FieldReader<'_, 'd>) -> Result<()> {
        match self {
            Some(value) => value.merge_fields(fields),
            None => Self::read_fields(fields).map(|value| *self = value),
        }
    }
}
