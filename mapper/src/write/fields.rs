//! Writes a derived struct.
//!
//! A derive generates one list of calls, a call for each field. It is run up to three times: for
//! the element's name, for its start tag and for its content.

use arborxml_dom::__private::OutputInternals;
use arborxml_dom::{NameRef, Output, Result};

use super::defaults::Defaults;
use super::encode::attribute_text;
use super::notes::{self, InnerXml};
use super::prefixed::markup_for_update;
use super::tag::beside;
use super::{Tag, ToXml, ignorable};
use crate::order::Order;
use crate::origin::Origin;
use crate::schema::plan::{Plan, PlannedField, TOP};
use crate::schema::{Label, Rule, Schema, rounds_for};
use crate::stack::StackGuard;
use crate::text::{NameValue, Prefixed, TextBuffer, ToText};
use crate::write::WriteAttributes;

/// The fields of a derived struct, which another struct may flatten into its own.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be flattened",
    note = "`flatten` needs a struct that derives `ToXml`, or an `Option` or `Box` of one"
)]
pub trait WriteFields {
    const SCHEMA: &'static Schema;

    /// Hands over each field of the schema, in order.
    fn write_fields<'v>(&'v self, fields: &mut FieldWriter<'_, 'v>) -> Result<()>;
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Pass {
    Name,
    StartTag,
    Content,
    /// Over a default value, to see which of its fields are filled. Nothing is written.
    Preset,
}

/// Takes one field after another and writes what belongs to the current pass.
#[derive(Debug)]
pub struct FieldWriter<'w, 'v> {
    out: &'w mut Output,
    plan: &'static Plan,
    tag: &'w Tag<'w>,
    pass: Pass,
    next: usize,
    defaults: Defaults,
    /// The value of an `mc:Ignorable` whose prefixes may be undeclared.
    ignorable: Option<String>,
    /// While fields are written in another order than declared, the round that is under way.
    round: Option<usize>,
    /// Each field's round, if an `order` field asks for another order.
    ordered_rounds: Option<Vec<usize>>,
    /// The element's number, if notes are taken for `update`.
    noted: Option<usize>,
    name: Option<NameRef<'v>>,
    /// The level of the innermost open element.
    level: usize,
    /// Attributes of elements along a path, by level, until those elements are opened.
    waiting: Vec<(usize, NameRef<'static>, String)>,
}

/// Writes one element with `write`, which must go through the fields of `schema`.
pub fn write_struct<'v>(
    out: &mut Output,
    tag: &Tag<'_>,
    schema: &'static Schema,
    write: impl Fn(&mut FieldWriter<'_, 'v>) -> Result<()>,
) -> Result<()> {
    run_passes(out, tag, schema, &write)
}

/// Not generic, so that it is compiled once and not for every struct.
fn run_passes<'v>(
    out: &mut Output,
    tag: &Tag<'_>,
    schema: &'static Schema,
    write: &dyn Fn(&mut FieldWriter<'_, 'v>) -> Result<()>,
) -> Result<()> {
    let _guard = StackGuard::enter()?;
    let plan = schema.plan()?;
    let noted = notes::are_taken(out).then(|| out.next_element_number());
    let mut fields = FieldWriter::new(out, plan, tag);
    fields.noted = noted;
    if plan.has_name_field {
        write(&mut fields)?;
    }
    fields.start()?;
    if noted.is_some() {
        fields.note_level(TOP);
    }
    if plan.has_start_tag_fields {
        write(fields.begin(Pass::StartTag))?;
    }
    let round_count = fields.round_count();
    for round in 0..round_count {
        fields.round = (round_count > 1).then_some(round);
        write(fields.begin(Pass::Content))?;
    }
    fields.enter(TOP)?;
    if let Some(list) = &fields.ignorable {
        ignorable::check_declared(list, fields.out)?;
    }
    fields.out.end()
}

impl<'w, 'v> FieldWriter<'w, 'v> {
    #[inline]
    fn new(out: &'w mut Output, plan: &'static Plan, tag: &'w Tag<'w>) -> Self {
        Self {
            out,
            plan,
            tag,
            pass: Pass::Name,
            next: 0,
            defaults: Defaults::default(),
            ignorable: None,
            round: None,
            ordered_rounds: None,
            noted: None,
            name: None,
            level: TOP,
            waiting: Vec::new(),
        }
    }

    /// A field of child elements.
    #[inline]
    pub fn element<T: ToXml>(
        &mut self,
        value: &T,
        write: impl FnOnce(&T, &mut Output, &Tag<'_>) -> Result<()>,
    ) -> Result<()> {
        let Some(planned) = self.advance() else { return Ok(()) };
        if self.pass != Pass::Content {
            // Indentation would become part of mixed content.
            if self.pass == Pass::StartTag && matches!(planned.field.rule, Rule::Mixed { .. }) {
                self.out.keep_inline();
            } else if self.pass == Pass::Preset {
                self.defaults.set_preset(self.next - 1, !value.is_empty_xml());
            }
            return Ok(());
        }
        if value.is_absent_xml() || (self.omits_empty(planned) && value.is_empty_xml()) {
            return planned.own_level.map_or(Ok(()), |level| self.enter_if_waiting(level));
        }
        self.enter(planned.level)?;
        match planned.own_level {
            None if self.noted.is_none() => {
                let tag = self.tag_of(planned);
                write(value, self.out, &tag)
            }
            _ => self.unusual_element(value, planned),
        }
    }

    /// An attribute.
    #[inline]
    pub fn attribute<T: ToText>(&mut self, value: &T) -> Result<()> {
        let Some(planned) = self.advance() else { return Ok(()) };
        match self.pass {
            Pass::StartTag if !(self.omits_empty(planned) && value.is_empty_text()) => {
                let mut buffer = TextBuffer::default();
                let text = attribute_text(value, self.out, &mut buffer);
                match text.inspect_err(|_| notes::text_failed(self.out, planned))? {
                    Some(text) => self.write_attribute(planned, &text),
                    None => Ok(()),
                }
            }
            Pass::Preset => {
                self.defaults.set_preset(self.next - 1, !value.is_empty_text());
                Ok(())
            }
            // A field further on may write the element that the attribute belongs to.
            Pass::Content if planned.level != TOP => match self.plan.holder_of(planned.level) {
                Some(holder) if holder >= self.next => Ok(()),
                _ => self.enter_if_waiting(planned.level),
            },
            _ => Ok(()),
        }
    }

    /// Character data, a comment or inner markup.
    pub fn text<T: ToText>(&mut self, value: &T) -> Result<()> {
        let Some(planned) = self.advance() else { return Ok(()) };
        let field = planned.field;
        if self.pass == Pass::Preset {
            self.defaults.set_preset(self.next - 1, !value.is_empty_text());
            return Ok(());
        }
        if let Some(prefixed) = value.prefixed()
            && !(self.omits_empty(planned) && value.is_empty_text())
        {
            return self.write_prefixed(&field.rule, &prefixed);
        }
        // Even an empty text would read back with the children's indentation in it.
        if self.pass == Pass::StartTag && matches!(field.rule, Rule::Text { .. }) && !field.trim {
            self.out.keep_inline();
            return Ok(());
        }
        if self.pass == Pass::Name || (self.omits_empty(planned) && value.is_empty_text()) {
            return Ok(());
        }
        let mut buffer = TextBuffer::default();
        let text = value.to_text_in(&mut buffer);
        match text.inspect_err(|_| notes::text_failed(self.out, planned))? {
            Some(text) if !text.is_empty() => self.write_text(&field.rule, &text),
            _ => Ok(()),
        }
    }

    /// The attributes of an `any,attr` field.
    pub fn attributes<T: WriteAttributes>(&mut self, value: &T) -> Result<()> {
        if self.advance().is_none() || self.pass != Pass::StartTag {
            return Ok(());
        }
        value.write_attributes(self.out, self.tag)?;
        // `update` writes into a document, which has the declarations.
        if self.noted.is_none() {
            self.ignorable = value.ignorable(self.out)?;
        }
        Ok(())
    }

    /// The `name` field.
    pub fn name<T: NameValue>(&mut self, value: &'v T) -> Result<()> {
        if self.advance().is_some() && self.pass == Pass::Name {
            self.name = value.as_name();
        }
        Ok(())
    }

    /// An `order` field.
    pub fn order(&mut self, order: &Order) -> Result<()> {
        if self.advance().is_some() && self.pass == Pass::StartTag {
            let count = self.plan.fields.len();
            self.ordered_rounds = order.arrange(count).map(|order| rounds_for(order, count));
        }
        Ok(())
    }

    /// An `origin` field, which is not among the schema's.
    #[inline]
    pub fn origin(&mut self, origin: &Origin) -> Result<()> {
        if let Some(note) = self.own_note() {
            note.origin = Some(origin.0);
        }
        Ok(())
    }

    /// Comes before the call for a `key` field that is text.
    #[inline]
    pub fn key_text<T: ToText>(&mut self, value: &T) -> Result<()> {
        if let Some(note) = self.own_note() {
            note.key.push(match value.prefixed() {
                Some(prefixed) => Some(prefixed.identity()),
                None => value.to_text()?.map(Into::into),
            });
        }
        Ok(())
    }

    /// Comes before the call for a `key` field of child elements.
    #[inline]
    pub fn key_element<T: ToXml>(&mut self, value: &T) -> Result<()> {
        if let Some(note) = self.own_note() {
            note.key.push(notes::key_markup(value)?);
        }
        Ok(())
    }

    /// Comes before the call for a `key` field that is the element's name.
    #[inline]
    pub fn key_name<T: NameValue>(&mut self, value: &T) {
        if let Some(note) = self.own_note() {
            let spell = |name: NameRef<'_>| format!("{:?} {}", name.namespace(), name.local());
            note.key.push(value.as_name().map(spell));
        }
    }

    /// Comes before the call for a field that is empty, and says whether its default is not.
    #[inline]
    pub fn keep_next(&mut self, is_kept: bool) {
        self.defaults.own = is_kept.then_some(self.next);
    }

    /// Whether [`Self::preset`] is still to be called for the flattened struct that comes next.
    #[inline]
    pub fn needs_preset(&self) -> bool {
        self.pass != Pass::Preset && self.defaults.in_preset(self.next).is_none()
    }

    /// Comes before the calls for a flattened struct, with the value that it is read over.
    pub fn preset<T: WriteFields>(&mut self, preset: &T) -> Result<()> {
        let mut survey = FieldWriter::new(self.out, self.plan, self.tag);
        (survey.pass, survey.next) = (Pass::Preset, self.next);
        survey.defaults = std::mem::take(&mut self.defaults);
        preset.write_fields(&mut survey)?;
        self.defaults = survey.defaults;
        Ok(())
    }

    /// Whether the current field, `planned`, is left out if it is empty.
    #[inline]
    fn omits_empty(&self, planned: &PlannedField) -> bool {
        planned.field.omit_empty && !self.defaults.is_filled(self.next - 1)
    }

    /// The next field, unless it is shadowed or belongs to another round.
    #[inline]
    fn advance(&mut self) -> Option<&'static PlannedField> {
        self.next += 1;
        let planned = &self.plan.fields[self.next - 1];
        let is_due = self.round.is_none_or(|round| match &self.ordered_rounds {
            Some(rounds) => round == rounds[self.next - 1],
            None => round == planned.grouped_round,
        });
        (is_due && !planned.is_shadowed).then_some(planned)
    }

    /// How often the fields must be gone through to write the content.
    #[inline]
    fn round_count(&self) -> usize {
        match &self.ordered_rounds {
            Some(rounds) => rounds.iter().max().map_or(1, |last| last + 1),
            None if self.plan.grouped_rounds > 1 && self.out.groups_paths() => {
                self.plan.grouped_rounds
            }
            None => 1,
        }
    }

    #[inline]
    fn begin(&mut self, pass: Pass) -> &mut Self {
        (self.pass, self.next) = (pass, 0);
        self
    }

    fn start(&mut self) -> Result<()> {
        let schema = self.plan.schema;
        let name = self.tag.choose_name(schema.name, self.name);
        self.out.start(name.unwrap_or_else(|| schema.fallback.to_name()))?;
        self.tag.write_attributes(self.out)
    }

    fn write_attribute(&mut self, planned: &PlannedField, text: &str) -> Result<()> {
        match planned.written_name {
            Some(name) if planned.level != TOP => {
                self.waiting.push((planned.level, name, text.to_owned()));
                Ok(())
            }
            Some(name) if !self.tag.has_attribute(name) => self.out.attribute(name, text),
            _ => Ok(()),
        }
    }

    fn write_prefixed(&mut self, rule: &Rule, prefixed: &Prefixed<'_>) -> Result<()> {
        match (self.pass, prefixed) {
            (Pass::Name | Pass::Preset, _) => Ok(()),
            (_, Prefixed::Markup("", _)) => Ok(()),
            (Pass::StartTag, _) => {
                self.out.keep_inline();
                prefixed.declare(self.out)
            }
            (Pass::Content, Prefixed::Markup(markup, bindings)) if self.noted.is_some() => {
                let markup = markup_for_update(markup, bindings, self.out)?;
                self.write_text(&Rule::InnerXml, &markup)
            }
            (Pass::Content, Prefixed::Markup(..)) => {
                self.enter(TOP)?;
                prefixed.write_content(self.out)
            }
            (Pass::Content, Prefixed::Names(_)) => {
                self.enter(TOP)?;
                let text = prefixed.text(self.out)?;
                self.write_text(rule, &text)
            }
        }
    }

    fn write_text(&mut self, rule: &Rule, text: &str) -> Result<()> {
        if self.pass == Pass::StartTag {
            // Indenting the children that come before the text would add to it.
            if !matches!(rule, Rule::Comment) {
                self.out.keep_inline();
            }
            return Ok(());
        }
        self.enter(TOP)?;
        match rule {
            Rule::Comment => self.out.comment(text),
            Rule::InnerXml if self.noted.is_some() => {
                let before = self.out.next_element_number();
                if let Some(note) = self.own_note() {
                    note.inner_xml = Some(InnerXml { markup: text.to_owned(), before });
                }
                Ok(())
            }
            Rule::InnerXml => self.out.raw(text),
            Rule::Text { as_cdata: true } => self.out.cdata(text),
            _ => self.out.text(text),
        }
    }

    /// Writes a field whose element has attributes waiting for it, that is to be noted, or that
    /// must not vanish.
    #[inline(never)]
    fn unusual_element(&mut self, value: &dyn ToXml, planned: &'static PlannedField) -> Result<()> {
        let tag = self.tag_of(planned);
        let attributes =
            self.waiting.extract_if(.., |waiting| Some(waiting.0) == planned.own_level);
        let tag = attributes.fold(tag, |tag, (_, name, text)| tag.with_attribute(name, text));
        notes::field(self.out, planned, |out| value.to_xml(out, &tag))
    }

    /// Notes that the element just opened is that of `level`.
    #[cold]
    fn note_level(&mut self, level: usize) {
        if let Some(note) = notes::on_open(self.out) {
            note.level = Some((self.plan, level));
        }
    }

    /// The note on the struct's own element, in the one pass that fills it in.
    #[inline]
    fn own_note(&mut self) -> Option<&mut notes::Note> {
        let number = self.noted.filter(|_| self.pass == Pass::Content)?;
        notes::on(self.out, number)
    }

    fn enter_if_waiting(&mut self, level: usize) -> Result<()> {
        if self.waiting.iter().any(|waiting| waiting.0 == level) {
            self.enter(level)
        } else {
            Ok(())
        }
    }

    /// Closes and opens elements until that of `level` is the innermost. Those that the last
    /// field shares with this one stay open.
    #[inline]
    fn enter(&mut self, level: usize) -> Result<()> {
        if self.level == level { Ok(()) } else { self.move_to(level) }
    }

    fn move_to(&mut self, level: usize) -> Result<()> {
        let levels = &self.plan.levels;
        while self.level != level && levels[self.level].path.len() >= levels[level].path.len() {
            self.out.end()?;
            self.level = levels[self.level].parent;
        }
        let Some(name) = levels[level].path.last().filter(|_| self.level != level) else {
            return Ok(());
        };
        self.enter(levels[level].parent)?;
        self.out.start(self.name_of(name))?;
        if self.noted.is_some() {
            self.note_level(level);
        }
        self.level = level;
        if !self.waiting.is_empty() {
            for (_, name, text) in self.waiting.extract_if(.., |waiting| waiting.0 == level) {
                self.out.attribute(name, &text)?;
            }
        }
        Ok(())
    }
}

/// Names under `inherit_ns`. They may borrow from the tag or from the value.
impl<'n, 'w: 'n, 'v: 'n> FieldWriter<'w, 'v> {
    #[inline]
    fn tag_of(&self, planned: &PlannedField) -> Tag<'n> {
        let tag = Tag::of_field(planned);
        match &planned.name {
            Some(label) if self.tag.inherits => tag.passing_on(self.name_of(label)),
            _ => tag,
        }
    }

    fn name_of(&self, child: &Label) -> NameRef<'n> {
        if !self.tag.inherits || !child.is_plain() {
            return child.to_name();
        }
        let schema = self.plan.schema;
        let own = self.tag.choose_name(schema.name, self.name);
        let parent = schema.scope.map(Label::to_name).or(own);
        beside(parent.unwrap_or(schema.fallback.to_name()), child.name)
    }
}

impl<T: WriteFields> WriteFields for Box<T> {
    const SCHEMA: &'static Schema = T::SCHEMA;

    fn write_fields<'v>(&'v self, fields: &mut FieldWriter<'_, 'v>) -> Result<()> {
        T::write_fields(self, fields)
    }
}

impl<T: WriteFields> WriteFields for &T {
    const SCHEMA: &'static Schema = T::SCHEMA;

    fn write_fields<'v>(&'v self, fields: &mut FieldWriter<'_, 'v>) -> Result<()> {
        T::write_fields(self, fields)
    }
}

impl<T: WriteFields> WriteFields for Option<T> {
    const SCHEMA: &'static Schema = T::SCHEMA;

    fn write_fields<'v>(&'v self, fields: &mut FieldWriter<'_, 'v>) -> Result<()> {
        if let Some(value) = self {
            return value.write_fields(fields);
        }
        fields.next += T::SCHEMA.field_count();
        Ok(())
    }
}
