//! Edits that find their nodes by a query.

use foldhash::HashSet;
use regex::Regex;

use super::splice::replacements;
use super::tag::Change;
use super::{Place, cannot, refusal};
use crate::base::chars::is_blank;
use crate::base::error::quoted;
use crate::base::{Error, ErrorKind, Result};
use crate::query::Query;
use crate::tree::{DOCUMENT, Document, Gap, Index, Node, NodeId, NodeKind, Part};

/// An operation on every match of a query. One `Edit` can be applied to many documents.
///
/// ```
/// # use arborxml_dom::{Document, Edit, Query};
/// let mut doc = Document::parse("<c>\n  <host>a</host>\n</c>")?;
/// Edit::set(Query::new("/c/host")?, "b").apply(&mut doc)?;
/// Edit::set(Query::new("/c/port")?, "80").create(true).apply(&mut doc)?;
/// assert_eq!(doc.to_string(), "<c>\n  <host>b</host>\n  <port>80</port>\n</c>");
/// # Ok::<(), arborxml_dom::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Edit {
    path: Query,
    action: Action,
    create: bool,
    with_comments: bool,
}

#[derive(Clone, Debug)]
enum Action {
    Set(String),
    Delete,
    Rename(String),
    Replace(Regex, String),
    Append(String),
    Before(String),
    After(String),
    Move(Query),
}

impl Edit {
    fn new(path: Query, action: Action) -> Self {
        Self { path, action, create: false, with_comments: false }
    }

    /// Sets the text, as [`Document::set_text`] does.
    pub fn set(path: Query, text: impl Into<String>) -> Self {
        Self::new(path, Action::Set(text.into()))
    }

    /// Removes the nodes, as [`Document::remove`] does.
    pub fn delete(path: Query) -> Self {
        Self::new(path, Action::Delete)
    }

    /// Renames the nodes, as [`Document::rename`] does.
    pub fn rename(path: Query, name: impl Into<String>) -> Self {
        Self::new(path, Action::Rename(name.into()))
    }

    /// Replaces each match of `regex` in the nodes' text; in an element, in each text node at any
    /// depth that is more than layout. In `with`, `$1` or `${name}` is a group and `$$` a dollar.
    ///
    /// ```
    /// # use arborxml_dom::{Document, Edit, Query};
    /// let mut doc = Document::parse("<v>caf&#xE9; 1.2</v>")?;
    /// Edit::replace(Query::new("v")?, r"(\d)\.\d", "$1.9")?.apply(&mut doc)?;
    /// assert_eq!(doc.to_string(), "<v>caf&#xE9; 1.9</v>");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn replace(path: Query, regex: &str, with: &str) -> Result<Self> {
        let regex = Regex::new(regex).map_err(|error| {
            let text = error.to_string();
            let cause = text.lines().last().unwrap_or_default().trim_start_matches("error: ");
            Error::new(
                ErrorKind::Query,
                format!("the regex {} is not valid: {cause}", quoted(regex)),
            )
        })?;
        let with = template(with, &regex)?;
        Ok(Self::new(path, Action::Replace(regex, with)))
    }

    /// Adds content at the end of the elements, as [`Document::insert_xml`] does.
    pub fn append(path: Query, xml: impl Into<String>) -> Self {
        Self::new(path, Action::Append(xml.into()))
    }

    /// Adds content in front of the nodes.
    pub fn before(path: Query, xml: impl Into<String>) -> Self {
        Self::new(path, Action::Before(xml.into()))
    }

    /// Adds content behind the nodes, and behind a comment that ends their line.
    pub fn after(path: Query, xml: impl Into<String>) -> Self {
        Self::new(path, Action::After(xml.into()))
    }

    /// Moves the nodes, in order, to the end of the one element that `to` matches.
    pub fn move_to(path: Query, to: Query) -> Self {
        Self::new(path, Action::Move(to))
    }

    /// Whether to make the missing steps of the path that is set, appended to or moved to. Steps
    /// by name can be made, with predicates like `[@k='v']`, `[k='v']` and `[2]`.
    #[must_use]
    pub fn create(self, create: bool) -> Self {
        Self { create, ..self }
    }

    /// Whether an element's [own comments](Node::own_comments) are part of it: deleted and moved
    /// with it, and never parted from it by what is added before it.
    ///
    /// ```
    /// # use arborxml_dom::{Document, Edit, Query};
    /// let mut doc = Document::parse("<r>\n <!-- A -->\n <a/>\n <b/>\n</r>")?;
    /// Edit::delete(Query::new("//a")?).with_comments(true).apply(&mut doc)?;
    /// assert_eq!(doc.to_string(), "<r>\n <b/>\n</r>");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    #[must_use]
    pub fn with_comments(self, with_comments: bool) -> Self {
        Self { with_comments, ..self }
    }

    /// Makes the edit and returns how many nodes matched. If it fails, nothing changes.
    pub fn apply(&self, doc: &mut Document) -> Result<usize> {
        doc.transaction(|doc| {
            let creates = self.create && matches!(self.action, Action::Set(_) | Action::Append(_));
            let matches = doc.matches(&self.path, creates)?;
            if !matches.is_empty() {
                self.act(doc, &matches)?;
            }
            Ok(matches.len())
        })
    }

    fn act(&self, doc: &mut Document, matches: &[NodeId]) -> Result<()> {
        let mut rest = doc.change_matched_attributes(matches, |node| self.change_for(node))?;
        match &self.action {
            // Text first, because its id does not outlast what happens to its neighbours.
            Action::Set(_) | Action::Delete | Action::Before(_) | Action::After(_) => {
                rest.sort_by_key(|&id| !doc.get(id).is_some_and(Node::is_text));
            }
            Action::Replace(regex, with) => return doc.replace_in(&rest, regex, with),
            Action::Move(to) => return doc.move_all(&rest, to, self),
            Action::Rename(_) | Action::Append(_) => {}
        }
        for id in rest {
            // A node may have gone with an earlier match.
            if doc.get(id).is_none() {
                continue;
            }
            match &self.action {
                Action::Set(text) => doc.set_text(id, text)?,
                Action::Delete if self.with_comments => doc.remove_with_comments(id)?,
                Action::Delete => doc.remove(id)?,
                Action::Rename(name) => doc.rename(id, name)?,
                Action::Append(xml) => drop(doc.insert_xml(Place::Last(id), xml)?),
                Action::Before(xml) if self.with_comments => {
                    drop(doc.insert_xml(Place::BeforeComments(id), xml)?)
                }
                Action::Before(xml) => drop(doc.insert_xml(Place::Before(id), xml)?),
                Action::After(xml) => drop(doc.insert_xml(Place::AfterComments(id), xml)?),
                Action::Replace(..) | Action::Move(_) => {}
            }
        }
        Ok(())
    }

    fn change_for(&self, attribute: Node<'_>) -> Option<Change<'_>> {
        match &self.action {
            Action::Set(text) => Some(Change::Value(text.into())),
            Action::Delete => Some(Change::Remove),
            Action::Replace(regex, with) => {
                Some(match replacements(&attribute.text(), regex, with) {
                    (parts, value) if parts.is_empty() => Change::Value(value.into()),
                    (parts, value) => Change::Parts(value, parts),
                })
            }
            _ => None,
        }
    }
}

/// `with` in the regex crate's syntax. There `$1x` names a group `1x`, and an unknown group is
/// silently empty; here a number ends at its last digit, and an unknown group is an error.
fn template(with: &str, regex: &Regex) -> Result<String> {
    let (mut result, mut rest) = (String::new(), with);
    while let Some((before, behind)) = rest.split_once('$') {
        result += before;
        let digits = behind.len() - behind.trim_start_matches(|c: char| c.is_ascii_digit()).len();
        let (group, behind) = match behind.strip_prefix('{').and_then(|inner| inner.split_once('}'))
        {
            Some(braced) => braced,
            None if digits > 0 => behind.split_at(digits),
            None => {
                result += "$$";
                rest = behind.strip_prefix('$').unwrap_or(behind);
                continue;
            }
        };
        let is_numbered = group.parse().is_ok_and(|number: usize| number < regex.captures_len());
        if !is_numbered && !regex.capture_names().any(|name| name == Some(group)) {
            let message = format!("the regex has no group {}", quoted(group));
            return Err(
                Error::new(ErrorKind::Query, message).with_hint("write `$$` for a dollar sign")
            );
        }
        result.extend(["${", group, "}"]);
        rest = behind;
    }
    Ok(result + rest)
}

impl Document {
    fn matches(&mut self, query: &Query, create: bool) -> Result<Vec<NodeId>> {
        match create {
            true => self.select_or_create(query),
            false => Ok(query.select(self.root())?.into_iter().map(Node::id).collect()),
        }
    }

    /// Rewrites each tag once for all of its attributes that get a change. Returns the other ids.
    fn change_matched_attributes<'a>(
        &mut self,
        matches: &[NodeId],
        change_for: impl Fn(Node<'_>) -> Option<Change<'a>>,
    ) -> Result<Vec<NodeId>> {
        let mut tags: Vec<(Index, Vec<_>)> = Vec::new();
        let mut rest = Vec::new();
        for &id in matches {
            let node = self.live(id)?;
            let is_row = matches!(node.kind(), NodeKind::Attribute | NodeKind::Namespace);
            let Some(change) = is_row.then(|| change_for(node)).flatten() else {
                rest.push(id);
                continue;
            };
            let change = (self.place_of(node)?, change);
            match tags.last_mut() {
                Some((element, changes)) if *element == node.index() => changes.push(change),
                _ => tags.push((node.index(), vec![change])),
            }
        }
        tags.iter().try_for_each(|(element, changes)| self.change_attributes(*element, changes))?;
        Ok(rest)
    }

    fn replace_in(&mut self, matches: &[NodeId], regex: &Regex, with: &str) -> Result<()> {
        let (mut seen, mut gaps) = (HashSet::default(), Vec::new());
        for &id in matches {
            let node = self.live(id)?;
            match (node.gap(), node.container()) {
                (Some(gap), _) => gaps.push(gap),
                (_, Some(index)) if seen.contains(&index) => {}
                (_, Some(index)) if node.first_child().is_none() => gaps.push(Gap::Lead(index)),
                (_, Some(index)) => {
                    seen.extend(node.descendant_elements().map(Node::index).chain([index]));
                    let texts = node.descendants().filter_map(Node::gap);
                    gaps.extend(texts.filter(|&gap| self.is_content(gap)));
                }
                _ if node.part() == Part::Item && node.index() != DOCUMENT => {
                    let text = regex.replace_all(&node.text(), with).into_owned();
                    self.set_text(id, &text)?;
                }
                _ => return Err(cannot("replace text in", node)),
            }
        }
        let mut done = HashSet::default();
        gaps.retain(|&gap| done.insert(gap));
        gaps.into_iter().try_for_each(|gap| self.replace_in_gap(gap, regex, with))
    }

    fn is_content(&self, gap: Gap) -> bool {
        !is_blank(self.gap_source(gap)) || self.first_child(self.gap_parent(gap)).is_none()
    }

    fn move_all(&mut self, matches: &[NodeId], to: &Query, edit: &Edit) -> Result<()> {
        let targets = self.matches(to, edit.create)?;
        let &[target] = &targets[..] else {
            let (path, count) = (quoted(to.as_str()), targets.len());
            return Err(refusal(format!("the target {path} must match one element, not {count}")));
        };
        // Text is lifted first: its id does not outlast the move of a neighbour.
        let mut texts = Vec::with_capacity(matches.len());
        for &id in matches {
            let text =
                self.get(id).and_then(Node::gap).map(|gap| self.markup_of(self.gap_piece(gap)));
            text.iter().try_for_each(|_| self.remove(id))?;
            texts.push(text);
        }
        matches.iter().zip(texts).try_for_each(|(&id, text)| match text {
            Some(text) => self.put_text(self.spot(Place::Last(target))?, text),
            None if edit.with_comments => self.move_with_comments(id, Place::Last(target)),
            None => self.move_to(id, Place::Last(target)),
        })
    }
}
