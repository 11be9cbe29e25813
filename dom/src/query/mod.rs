//! XPath 1.0 and tag paths.
//!
//! `syntax` turns an expression into a tree, `rewrite` and `plan` prepare the tree, and `eval` runs
//! it.

mod doubts;
mod eval;
mod explain;
mod options;
mod parts;
mod pattern;
mod plan;
pub(crate) mod reach;
mod rewrite;
mod simple;
mod strings;
mod syntax;
mod value;

use std::fmt;
use std::rc::Rc;
use std::str::FromStr;
use std::sync::Arc;

use crate::base::{Error, ErrorKind, Result};
use crate::tree::{Document, Node};
use eval::{Evaluator, Focus};
use syntax::ast::{Expr, Prefix};

pub(crate) use eval::is_in_tag;
pub use options::{QueryOptions, Variables};
pub use parts::PathStart;
pub(crate) use pattern::regex_fault;
pub(crate) use simple::{SimpleName, SimpleStep};
pub use value::Value;

/// A compiled XPath 1.0 expression or tag path.
///
/// A query belongs to no document: compile it once and run it on any number of them, from any
/// thread. Cloning is cheap.
///
/// ```
/// use arborxml_dom::{Document, Query};
///
/// let doc = Document::parse("<shelf><book year='1965'>Dune</book><book year='1815'>Emma</book></shelf>")?;
/// let old = Query::new("//book[@year < 1900]")?;
/// assert_eq!(old.select(doc.root())?[0].text(), "Emma");
/// # Ok::<(), arborxml_dom::Error>(())
/// ```
#[derive(Clone)]
pub struct Query(Arc<Compiled>);

struct Compiled {
    source: Box<str>,
    expr: Expr,
    prefixes: Vec<Prefix>,
    slots: plan::Slots,
    options: QueryOptions,
    text_orderings: Vec<doubts::TextOrdering>,
}

impl Query {
    /// Compiles an expression.
    ///
    /// # Errors
    ///
    /// If it is ill-formed, nests more than 100 deep, calls an unknown function or holds a bad
    /// regular expression. The error's position and excerpt are in the expression.
    ///
    /// ```
    /// let error = arborxml_dom::Query::new("//a[size(b) > 1]").unwrap_err();
    /// assert_eq!(error.column(), Some(5));
    /// ```
    pub fn new(expression: &str) -> Result<Self> {
        Self::with_options(expression, &QueryOptions::new())
    }

    /// Compiles an expression with namespace bindings and variables.
    ///
    /// # Errors
    ///
    /// As [`Query::new`]; with strict namespaces, also if a prefix is not bound.
    ///
    /// ```
    /// use arborxml_dom::{Document, Query, QueryOptions};
    ///
    /// let doc = Document::parse("<feed xmlns='urn:atom'><id>7</id></feed>")?;
    /// let query = Query::with_options("/a:feed/a:id", &QueryOptions::new().namespace("a", "urn:atom"))?;
    /// assert_eq!(query.evaluate(doc.root())?.to_number(), 7.0);
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn with_options(expression: &str, options: &QueryOptions) -> Result<Self> {
        Self::compile(expression, options, false)
    }

    fn compile(expression: &str, options: &QueryOptions, repeats: bool) -> Result<Self> {
        let mut parsed = syntax::parse(expression, options)?;
        Ok(Self(Arc::new(Compiled {
            source: expression.into(),
            slots: plan::prepare(&mut parsed.expr, repeats),
            expr: parsed.expr,
            prefixes: parsed.prefixes,
            options: options.clone(),
            text_orderings: parsed.text_orderings,
        })))
    }

    /// The expression as it was written.
    ///
    /// ```
    /// assert_eq!(arborxml_dom::Query::new("a>b")?.as_str(), "a>b");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn as_str(&self) -> &str {
        &self.0.source
    }

    /// Every match, in document order.
    ///
    /// # Errors
    ///
    /// As [`Query::evaluate`], and if the expression gives a string, number or boolean.
    ///
    /// ```
    /// use arborxml_dom::{Document, Query};
    ///
    /// let doc = Document::parse("<a><b/><c><b/></c></a>")?;
    /// assert_eq!(Query::new(".//b")?.select(doc.root_element())?.len(), 2);
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn select<'d>(&self, context: Node<'d>) -> Result<Vec<Node<'d>>> {
        self.select_with(context, &Variables::new())
    }

    /// The first match in document order, without looking for the others.
    ///
    /// # Errors
    ///
    /// As [`Query::select`].
    ///
    /// ```
    /// use arborxml_dom::{Document, Query};
    ///
    /// let doc = Document::parse("<a><b>1</b><b>2</b></a>")?;
    /// assert_eq!(Query::new("//b")?.first(doc.root())?.unwrap().text(), "1");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn first<'d>(&self, context: Node<'d>) -> Result<Option<Node<'d>>> {
        self.first_with(context, &Variables::new())
    }

    /// The expression's value, of whichever type it has. A list from `tokenize()` comes joined by
    /// spaces; [`Query::strings`] keeps it apart.
    ///
    /// # Errors
    ///
    /// If neither the options nor the document bind a prefix, or if evaluation reaches a variable
    /// that has no value.
    ///
    /// ```
    /// use arborxml_dom::{Document, Query, Value};
    ///
    /// let doc = Document::parse("<a><b>1</b><b>2</b></a>")?;
    /// assert_eq!(Query::new("sum(//b)")?.evaluate(doc.root())?, Value::Number(3.0));
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn evaluate<'d>(&self, context: Node<'d>) -> Result<Value<'d>> {
        self.evaluate_with(context, &Variables::new())
    }

    /// [`Query::select`] with [`Variables`] for this evaluation, which hide those of the options.
    ///
    /// ```
    /// # use arborxml_dom::{Document, Query, Variables};
    /// let doc = Document::parse("<a><b>1</b><b>2</b></a>")?;
    /// let above = Variables::new().with("n", 1);
    /// assert_eq!(Query::new("//b[. > $n]")?.select_with(doc.root(), &above)?.len(), 1);
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn select_with<'d>(
        &self,
        context: Node<'d>,
        variables: &Variables<'d>,
    ) -> Result<Vec<Node<'d>>> {
        self.run(context, variables, |evaluator, focus| {
            evaluator.expect_nodes();
            evaluator.nodes(&self.0.expr, focus)
        })
    }

    /// [`Query::first`] with [`Variables`] for this evaluation, which hide those of the options.
    ///
    /// ```
    /// # use arborxml_dom::{Document, Query, Variables};
    /// let doc = Document::parse("<a><b>1</b><b>2</b></a>")?;
    /// let second = Query::new("//b[$n]")?.first_with(doc.root(), &Variables::new().with("n", 2))?;
    /// assert_eq!(second.unwrap().text(), "2");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn first_with<'d>(
        &self,
        context: Node<'d>,
        variables: &Variables<'d>,
    ) -> Result<Option<Node<'d>>> {
        self.run(context, variables, |evaluator, focus| {
            evaluator.expect_nodes();
            evaluator.first(&self.0.expr, focus)
        })
    }

    /// [`Query::evaluate`] with [`Variables`] for this evaluation, which hide those of the options.
    ///
    /// ```
    /// # use arborxml_dom::{Document, Query, Variables};
    /// let doc = Document::parse("<a><b>1</b><b>2</b></a>")?;
    /// let found = Variables::new().with("found", doc.select("//b")?);
    /// assert_eq!(Query::new("sum($found)")?.evaluate_with(doc.root(), &found)?.to_number(), 3.0);
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn evaluate_with<'d>(
        &self,
        context: Node<'d>,
        variables: &Variables<'d>,
    ) -> Result<Value<'d>> {
        self.run(context, variables, |evaluator, focus| evaluator.value(&self.0.expr, focus))
    }

    /// The result as strings: each of a list from `tokenize()`, the value of each node, or the one
    /// string of a scalar.
    ///
    /// # Errors
    ///
    /// As [`Query::evaluate`].
    ///
    /// ```
    /// # use arborxml_dom::{Document, Query};
    /// let doc = Document::parse("<a tags='red, dark blue'/>")?;
    /// let tags = Query::new("tokenize(/a/@tags, ', *')")?;
    /// assert!(tags.gives_list());
    /// assert_eq!(tags.strings(doc.root())?, ["red", "dark blue"]);
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn strings(&self, context: Node<'_>) -> Result<Vec<String>> {
        let list = self.run(context, &Variables::new(), |evaluator, focus| {
            evaluator.strings(&self.0.expr, focus)
        });
        list.map(Rc::unwrap_or_clone)
    }

    /// Whether the result is a list of strings, which no [`Value`] can hold. See
    /// [`Query::strings`] for an example.
    pub fn gives_list(&self) -> bool {
        self.0.expr.static_type() == Some(value::Type::Strings)
    }

    /// The same query as the path of an edit, where a final `@xmlns` is that declaration.
    pub(crate) fn for_targets(self) -> Self {
        if !self.as_str().contains("xmlns") {
            return self;
        }
        let mut options = self.0.options.clone();
        options.names_targets = true;
        Self::with_options(self.as_str(), &options).unwrap_or(self)
    }

    /// Each prefix that the options bind, with its namespace.
    pub(crate) fn bindings(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.options.namespaces.iter().map(|(prefix, uri)| (&**prefix, &**uri))
    }

    /// The same query, planned for [`Query::evaluate_at_each`].
    pub(crate) fn planned_for_many(self) -> Self {
        Self::compile(self.as_str(), &self.0.options, true).unwrap_or(self)
    }

    /// What `take` makes of the value at each of `nodes`, whose order gives `position()`. The parts
    /// that are the same for all are computed once.
    pub(crate) fn evaluate_at_each<'d, T>(
        &self,
        nodes: &[Node<'d>],
        take: impl Fn(Node<'d>, Value<'d>) -> Result<T>,
    ) -> Result<Vec<T>> {
        let Some(&first) = nodes.first() else { return Ok(Vec::new()) };
        self.run(first, &Variables::new(), |evaluator, _| {
            let take_at = |index| {
                let value = evaluator.value(&self.0.expr, Focus::among(nodes, index));
                evaluator.check()?;
                take(nodes[index], value)
            };
            (0..nodes.len()).map(take_at).collect()
        })?
    }

    /// Why a path matches nothing: the step that fails and what is there instead.
    ///
    /// `None` if it matches something, fails with an error, or is no path.
    ///
    /// ```
    /// use arborxml_dom::{Document, Query};
    ///
    /// let doc = Document::parse("<person><address/></person>")?;
    /// let reason = Query::new("/person/adress/city")?.explain_empty(doc.root());
    /// assert_eq!(reason.unwrap(), "no `adress` under /person; it has: address");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn explain_empty(&self, context: Node<'_>) -> Option<String> {
        let explained = self.run(context, &Variables::new(), |evaluator, focus| {
            explain::why_empty(evaluator, &self.0.expr, focus)
        });
        explained.ok().flatten()
    }

    fn run<'d, T>(
        &self,
        context: Node<'d>,
        variables: &Variables<'d>,
        job: impl FnOnce(&Evaluator<'_, 'd>, Focus<'d>) -> T,
    ) -> Result<T> {
        let evaluator = Evaluator::new(&self.0, context.document(), variables);
        evaluator.check()?;
        let result = job(&evaluator, Focus::on(context));
        evaluator.check().map(|()| result)
    }
}

impl FromStr for Query {
    type Err = Error;

    fn from_str(expression: &str) -> Result<Self> {
        Self::new(expression)
    }
}

impl fmt::Display for Query {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.as_str())
    }
}

impl fmt::Debug for Query {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Query").field(&self.as_str()).finish()
    }
}

impl Document {
    /// The nodes that an expression matches, starting from the document node.
    ///
    /// # Errors
    ///
    /// As [`Query::new`] and [`Query::select`].
    ///
    /// ```
    /// let doc = arborxml_dom::Document::parse("<a><b>1</b><b>2</b></a>")?;
    /// assert_eq!(doc.select("/a/b[last()]")?[0].text(), "2");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn select(&self, expression: &str) -> Result<Vec<Node<'_>>> {
        self.root().select(expression)
    }
}

impl<'d> Node<'d> {
    /// The nodes that an expression matches, starting from this one. In a loop, prefer a [`Query`].
    ///
    /// # Errors
    ///
    /// As [`Query::new`] and [`Query::select`].
    ///
    /// ```
    /// let doc = arborxml_dom::Document::parse("<a><b k='v'/></a>")?;
    /// assert_eq!(doc.root_element().select("b>@k")?[0].text(), "v");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn select(self, expression: &str) -> Result<Vec<Node<'d>>> {
        Query::new(expression)?.select(self)
    }
}

const BIND_HINT: &str = "bind it with `QueryOptions::namespace`";

/// An error whose caret is at `offset` in the expression.
fn error_at(source: &str, offset: usize, message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Query, message.into()).in_text(source, offset)
}
