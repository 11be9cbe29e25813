//! Carrying out an [`Edit`] on the matches of its query.

use super::by_query::{Action, Edit};
use super::splice::Replacement;
use super::tag::Change;
use super::{Place, refusal};
use crate::base::error::quoted;
use crate::base::{NameRef, Result};
use crate::query::{Query, Value, is_in_tag};
use crate::tree::{Document, Index, Node, NodeId};

/// From here on, XPath's numbers no longer hold every integer.
const FIRST_INEXACT: f64 = (1_u64 << 53) as f64;

impl Edit {
    /// The matches of the path, made first if that is asked for. It needs a journal.
    pub(super) fn find(&self, doc: &mut Document) -> Result<Vec<NodeId>> {
        match &self.action {
            Action::Set(text) if self.create => doc.select_or_create(&self.path, text),
            Action::SetExpr(_) | Action::Append(_) if self.create => {
                doc.select_or_create(&self.path, "")
            }
            _ => doc.ids_of(&self.path),
        }
    }

    /// It needs a journal.
    pub(super) fn act(&self, doc: &mut Document, matches: &[NodeId]) -> Result<()> {
        match &self.action {
            Action::Set(text) => {
                let rest =
                    doc.change_matched_attributes(matches, |_, _| Change::Value(text.into()))?;
                doc.for_each_match(&rest, |doc, _, id| doc.set_text(id, text))
            }
            Action::SetExpr(expr) => doc.set_to_values(matches, expr),
            Action::Delete => {
                let rest = doc.change_matched_attributes(matches, |_, _| Change::Remove)?;
                doc.for_each_match(&rest, |doc, _, id| match self.with_comments {
                    true => doc.remove_with_comments(id),
                    false => doc.remove(id),
                })
            }
            Action::Replace(substitution) => {
                let rest = doc.change_matched_attributes(matches, |_, attribute| {
                    let old = attribute.text();
                    let parts = substitution.replacements(&old);
                    Change::Parts(Replacement::apply_all(&parts, &old), parts)
                })?;
                doc.substitute(&rest, substitution)
            }
            Action::Rename(name) => {
                doc.for_each_match(matches, |doc, _, id| self.rename_match(doc, id, name))
            }
            Action::Append(xml) => self.insert(doc, matches, Place::Last, xml),
            Action::Before(xml) if self.with_comments => {
                self.insert(doc, matches, Place::BeforeComments, xml)
            }
            Action::Before(xml) => self.insert(doc, matches, Place::Before, xml),
            Action::After(xml) => self.insert(doc, matches, Place::AfterComments, xml),
            Action::Move(to) => self.move_all(doc, matches, to),
        }
    }

    /// A prefix that the document lacks there means what the query binds it to.
    fn rename_match(&self, doc: &mut Document, id: NodeId, name: &str) -> Result<()> {
        let mut name = NameRef::from(name);
        let node = doc.live(id)?;
        if let Some(prefix) = name.prefix().filter(|it| node.lookup_namespace(it).is_none())
            && let Some((_, uri)) = self.path.bindings().find(|binding| binding.0 == prefix)
        {
            name = name.with_namespace(uri);
        }
        doc.rename(id, name)
    }

    fn insert(
        &self,
        doc: &mut Document,
        matches: &[NodeId],
        place_at: fn(NodeId) -> Place,
        xml: &str,
    ) -> Result<()> {
        let bindings = Vec::from_iter(self.path.bindings().filter(|binding| !binding.0.is_empty()));
        doc.for_each_match(matches, |doc, _, id| {
            let place = place_at(id);
            let Err(error) = doc.insert_xml(place, xml) else { return Ok(()) };
            // It may use a prefix that only the query binds.
            let declared = doc.with_missing_declarations(place, xml, &bindings).ok_or(error)?;
            doc.insert_xml(place, &declared).map(drop)
        })
    }

    fn move_all(&self, doc: &mut Document, matches: &[NodeId], to: &Query) -> Result<()> {
        let targets = if self.create { doc.select_or_create(to, "")? } else { doc.ids_of(to)? };
        let &[target] = &targets[..] else {
            let (path, count) = (quoted(to.as_str()), targets.len());
            return Err(refusal(format!("the target {path} must match one element, not {count}")));
        };
        // Text is lifted first: its id does not outlast the move of a neighbour.
        let mut texts = Vec::with_capacity(matches.len());
        for &id in matches {
            let gap = doc.get(id).and_then(Node::gap);
            texts.push(gap.map(|gap| doc.markup_of(doc.gap_piece(gap))));
            if gap.is_some() {
                doc.remove(id)?;
            }
        }
        let place = Place::Last(target);
        matches.iter().zip(texts).try_for_each(|(&id, text)| match text {
            Some(text) => doc.put_text(doc.spot(place)?, text),
            None if self.with_comments => doc.move_with_comments(id, place),
            None => doc.move_to(id, place),
        })
    }
}

/// The text for a computed value, unless writing it would most likely destroy data.
fn text_of(value: &Value<'_>, expr: &Query, target: Node<'_>) -> Result<String> {
    // A result below the bound is still wrong if the number that it started from was rounded.
    let starts_inexact = || {
        !target.has_child_elements()
            && target.text().trim().parse::<i128>().is_ok_and(|old| old.unsigned_abs() > 1 << 53)
    };
    let problem = match value {
        Value::Nodes(nodes) if nodes.is_empty() => "matches nothing".to_owned(),
        Value::Number(number) if !number.is_finite() => format!("gives {value}"),
        Value::Number(number) if number.abs() >= FIRST_INEXACT => {
            format!("gives {value}, which is too large to be exact")
        }
        Value::Number(_) if starts_inexact() => {
            "would replace a number that is too large to be exact".to_owned()
        }
        _ => return Ok(value.to_string()),
    };
    let error = refusal(format!("{} {problem}", quoted(expr.as_str())));
    Err(error.with_hint("narrow the path with a predicate, or wrap the expression in `string()`"))
}

impl Document {
    fn ids_of(&self, query: &Query) -> Result<Vec<NodeId>> {
        Ok(query.select(self.root())?.into_iter().map(Node::id).collect())
    }

    /// Calls `edit` with each of `matches` that is still there, and its number among them.
    fn for_each_match(
        &mut self,
        matches: &[NodeId],
        mut edit: impl FnMut(&mut Self, usize, NodeId) -> Result<()>,
    ) -> Result<()> {
        // Text first, because its id does not outlast what happens to its neighbours.
        let is_text = |(_, id): &(usize, NodeId)| self.get(*id).is_some_and(Node::is_text);
        let (texts, others): (Vec<_>, Vec<_>) =
            matches.iter().copied().enumerate().partition(is_text);
        for (number, id) in texts.into_iter().chain(others) {
            // A node may have gone with an earlier match.
            if self.get(id).is_some() {
                edit(self, number, id)?;
            }
        }
        Ok(())
    }

    /// Rewrites each tag once for all of its attributes among `matches`, and returns the other ids.
    /// `change_for` is given an attribute and its number in `matches`.
    fn change_matched_attributes<'a>(
        &mut self,
        matches: &[NodeId],
        change_for: impl Fn(usize, Node<'_>) -> Change<'a>,
    ) -> Result<Vec<NodeId>> {
        let mut tags: Vec<(Index, Vec<_>)> = Vec::new();
        let mut rest = Vec::new();
        for (number, &id) in matches.iter().enumerate() {
            let node = self.live(id)?;
            if !is_in_tag(node) {
                rest.push(id);
                continue;
            }
            let change = (self.place_of(node)?, change_for(number, node));
            match tags.last_mut() {
                Some((element, changes)) if *element == node.index() => changes.push(change),
                _ => tags.push((node.index(), vec![change])),
            }
        }
        tags.iter().try_for_each(|(element, changes)| self.change_attributes(*element, changes))?;
        Ok(rest)
    }

    fn set_to_values(&mut self, matches: &[NodeId], expr: &Query) -> Result<()> {
        // Every value is computed first, so that none depends on the order of the changes.
        let nodes = matches.iter().map(|&id| self.live(id)).collect::<Result<Vec<_>>>()?;
        let texts = expr.evaluate_at_each(&nodes, |node, value| {
            text_of(&value, expr, node).map_err(|e| e.at(node))
        })?;
        let others = nodes.iter().zip(&texts).filter(|(node, _)| !is_in_tag(**node));
        let other_texts = Vec::from_iter(others.map(|(_, text)| text));
        let rest = self.change_matched_attributes(matches, |number, attribute| {
            attribute.revision_to(&texts[number])
        })?;
        self.for_each_match(&rest, |doc, number, id| doc.revise_text(id, other_texts[number]))
    }
}
