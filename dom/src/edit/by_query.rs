//! Edits that find their nodes by a query.

use super::replace::Substitution;
use super::slips;
use crate::base::{Result, Warning};
use crate::query::Query;
use crate::tree::{Document, NodeId};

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
    pub(super) path: Query,
    pub(super) action: Action,
    pub(super) create: bool,
    pub(super) with_comments: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Action {
    Set(String),
    SetExpr(Query),
    Delete,
    Rename(String),
    Replace(Substitution),
    Append(String),
    Before(String),
    After(String),
    Move(Query),
}

impl Edit {
    fn new(path: Query, action: Action) -> Self {
        let path = path.for_targets().refusing_ordered_dates();
        Self { path, action, create: false, with_comments: false }
    }

    /// Sets the text, as [`Document::set_text`] does.
    pub fn set(path: Query, text: impl Into<String>) -> Self {
        Self::new(path, Action::Set(text.into()))
    }

    /// Sets the text of each match to the value that `expr` has there. All values are computed
    /// before any is set, and `position()` counts the matches.
    ///
    /// A value that is most likely a mistake is refused when the edit is applied: no nodes, NaN,
    /// an infinity, or a number too large to be exact. `string()` around `expr` lets it through.
    ///
    /// ```
    /// # use arborxml_dom::{Document, Edit, Query};
    /// let mut doc = Document::parse("<app build='41'/>")?;
    /// Edit::set_expr(Query::new("//@build")?, Query::new(". + 1")?).apply(&mut doc)?;
    /// assert_eq!(doc.to_string(), "<app build='42'/>");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn set_expr(path: Query, expr: Query) -> Self {
        Self::new(path, Action::SetExpr(expr.refusing_ordered_dates().planned_for_many()))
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
        Ok(Self::new(path, Action::Replace(Substitution::new(regex, with)?)))
    }

    /// Adds content at the end of the elements, as [`Document::insert_xml`] does.
    pub fn append(path: Query, xml: impl Into<String>) -> Self {
        Self::new(path, Action::Append(xml.into()))
    }

    /// Adds content before the nodes.
    pub fn before(path: Query, xml: impl Into<String>) -> Self {
        Self::new(path, Action::Before(xml.into()))
    }

    /// Adds content after the nodes, and after a comment that ends their line.
    pub fn after(path: Query, xml: impl Into<String>) -> Self {
        Self::new(path, Action::After(xml.into()))
    }

    /// Moves the nodes, in order, to the end of the one element that `to` matches.
    pub fn move_to(path: Query, to: Query) -> Self {
        Self::new(path, Action::Move(to.refusing_ordered_dates()))
    }

    /// Whether to make the missing steps of the path that is set, appended to or moved to. Steps
    /// by name can be made, with predicates like `[@k='v']`, `[k='v']` and `[2]`.
    #[must_use]
    pub fn create(self, create: bool) -> Self {
        Self { create, ..self }
    }

    /// Whether an element's [own comments](crate::tree::Node::own_comments) are part of it: deleted and moved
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

    /// Makes the edit and returns how many nodes matched.
    ///
    /// # Errors
    ///
    /// As [`Edit::check`], and if the edit cannot be made at some match. Nothing changes then.
    pub fn apply(&self, doc: &mut Document) -> Result<usize> {
        self.run(doc, None)
    }

    /// [`Edit::apply`] that adds to `warnings` if the regex of a `replace` matches in none of the
    /// matched nodes.
    ///
    /// ```
    /// # use arborxml_dom::{Document, Edit, Query};
    /// let mut doc = Document::parse("<v>BETA</v>")?;
    /// let (edit, mut warnings) = (Edit::replace(Query::new("v")?, "beta", "rc")?, Vec::new());
    /// edit.apply_with_warnings(&mut doc, &mut warnings)?;
    /// assert_eq!(warnings[0].message(), "the regex `beta` matches nowhere; `(?i)beta` would");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn apply_with_warnings(
        &self,
        doc: &mut Document,
        warnings: &mut Vec<Warning>,
    ) -> Result<usize> {
        self.run(doc, Some(warnings))
    }

    /// Looks for mistakes that show without a document, and returns the likely ones: `\1` for a
    /// group, or `$name` in text where the query has such a variable.
    ///
    /// # Errors
    ///
    /// If one of its queries has [warnings](Query::warnings). A comparison that is never true
    /// would, under `not()`, have the edit change every node.
    ///
    /// ```
    /// # use arborxml_dom::{Edit, Query};
    /// assert!(Edit::delete(Query::new("//e[not(@d >= '2023-01-01')]")?).check().is_err());
    /// assert_eq!(Edit::replace(Query::new("//v")?, "(a)", r"\1b")?.check()?.len(), 1);
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn check(&self) -> Result<Vec<Warning>> {
        self.refuse_doubts()?;
        let mut warnings = Vec::new();
        let text = match &self.action {
            Action::Set(text)
            | Action::Append(text)
            | Action::Before(text)
            | Action::After(text) => text,
            Action::Replace(substitution) => {
                warnings.extend(slips::backslash_group(substitution));
                &substitution.with
            }
            Action::SetExpr(_) | Action::Delete | Action::Rename(_) | Action::Move(_) => "",
        };
        warnings.extend(slips::variable_in_text(text, &self.path));
        Ok(warnings)
    }

    fn refuse_doubts(&self) -> Result<()> {
        self.path.refuse_doubts()?;
        match &self.action {
            Action::SetExpr(query) | Action::Move(query) => query.refuse_doubts(),
            _ => Ok(()),
        }
    }

    fn run(&self, doc: &mut Document, warnings: Option<&mut Vec<Warning>>) -> Result<usize> {
        self.refuse_doubts()?;
        doc.transaction(|doc| {
            let matches = self.find(doc)?;
            if matches.is_empty() {
                return Ok(0);
            }
            if let Some(warnings) = warnings {
                warnings.extend(self.warning_at(doc, &matches)?);
            }
            self.act(doc, &matches)?;
            Ok(matches.len())
        })
    }

    fn warning_at(&self, doc: &Document, matches: &[NodeId]) -> Result<Option<Warning>> {
        let Action::Replace(Substitution { regex, .. }) = &self.action else { return Ok(None) };
        let subjects = doc.subjects_in(matches)?;
        let texts = || subjects.iter().map(|&subject| doc.subject_text(subject));
        let is_fruitless = !texts().any(|text| regex.is_match(&text));
        Ok(is_fruitless.then(|| slips::fruitless_regex(regex, &Vec::from_iter(texts()))))
    }
}
