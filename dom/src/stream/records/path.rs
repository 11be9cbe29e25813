//! Which elements are records.

use std::collections::BTreeMap;

use crate::base::error::quoted;
use crate::base::name_path::{NamePath, NameStep};
use crate::base::{Error, ErrorKind, NameRef, Result};
use crate::query::reach::{Anchor, Goal, Reach, Route, Wanted};
use crate::query::{Query, QueryOptions, Variables};
use crate::tree::Node;

/// Bit `n` says that the first `n` steps have matched.
pub(super) type Progress = u64;

/// Bit `n` says that step `n` matches a name.
type Matches = u64;

/// A path that can be matched without looking ahead, with predicates on its last step.
///
/// An element that the steps match is a *candidate*, and a record if it passes the predicates.
#[derive(Clone, Debug)]
pub struct RecordPath {
    source: String,
    options: QueryOptions,
    steps: Vec<Step>,
    /// The steps that follow `//`.
    at_any_depth: Matches,
    filter: Option<Query>,
    takes_nested: bool,
    /// That of the predicates, and of the expressions that will be evaluated on the records.
    pub(super) reach: Reach,
}

#[derive(Clone, Debug)]
struct Step {
    name: NameStep,
    /// What the options bind its prefix to. It is then matched by that, not as it is written.
    namespace: Option<String>,
}

impl Step {
    fn matches(&self, name: NameRef<'_>) -> bool {
        match &self.namespace {
            Some(uri) => self.name.matches_local(name) && name.namespace().unwrap_or("") == uri,
            None => self.name.matches(name),
        }
    }
}

/// What a search of a tree has found.
#[derive(Debug, Default)]
pub struct Found<'d> {
    /// In document order.
    pub records: Vec<Node<'d>>,
    /// The first record that is not among them because it is inside another.
    pub nested: Option<Node<'d>>,
    /// The first element that a step would match but for its prefix.
    pub near_miss: Option<Node<'d>>,
}

impl RecordPath {
    pub(super) const START: Progress = 1;

    /// Compiles a path. `options` bind its prefixes, and the variables of its predicates.
    pub fn new(path: &str, options: &QueryOptions) -> Result<Self> {
        let NamePath { steps, predicates, .. } = NamePath::parse(path)?;
        if steps.len() >= Progress::BITS as usize {
            let error = Error::new(ErrorKind::Query, "a record path has at most 63 steps");
            return Err(error.in_text(path, 0));
        }
        let at_any_depth = bits(steps.iter().map(|step| step.at_any_depth));
        let bind = |name: NameStep| {
            let namespace = name.prefix.as_ref().and_then(|it| options.element_namespace(it));
            Step { namespace: namespace.map(String::from), name }
        };
        let mut compiled = Self {
            source: path.to_owned(),
            options: options.clone(),
            steps: steps.into_iter().map(bind).collect(),
            at_any_depth,
            filter: None,
            takes_nested: false,
            reach: Reach::default(),
        };
        if !predicates.is_empty() {
            let filter = Query::of_predicates(&predicates, options)?;
            let mut reach = Reach::default();
            reach.add(&filter, 0);
            compiled.serve(&reach)?;
            compiled.filter = Some(filter);
        }
        Ok(compiled)
    }

    /// The path as it was written.
    pub fn as_str(&self) -> &str {
        &self.source
    }

    /// The namespaces of those of its prefixes that the options bind.
    pub fn namespaces(&self) -> BTreeMap<String, String> {
        let is_used =
            |prefix: &str| prefix.is_empty() || self.source.contains(&format!("{prefix}:"));
        let used = self.options.bindings().filter(|(prefix, _)| is_used(prefix));
        used.map(|(prefix, uri)| (prefix.clone(), uri.clone())).collect()
    }

    /// The same path with more prefixes bound. Those that are bound already stay as they are.
    pub fn with_namespaces(self, namespaces: &BTreeMap<String, String>) -> Result<Self> {
        let mut options = self.options.clone();
        for (prefix, uri) in namespaces.iter().chain(self.options.bindings()) {
            options = options.namespace(prefix, uri);
        }
        let bound = Self::new(&self.source, &options)?;
        Ok(Self { takes_nested: self.takes_nested, reach: self.reach, ..bound })
    }

    /// The predicates, as an expression.
    pub fn filter(&self) -> Option<&Query> {
        self.filter.as_ref()
    }

    /// Whether a record inside a record is found too.
    pub fn set_nested(&mut self, takes_nested: bool) {
        self.takes_nested = takes_nested;
    }

    /// Makes sure that each record comes with what lies within `reach` of it.
    ///
    /// # Errors
    ///
    /// If that plainly includes other records. The less plain cases show in the input.
    pub fn serve(&mut self, reach: &Reach) -> Result<()> {
        if let Some(route) = reach.routes.iter().find(|route| self.leads_to_siblings(route)) {
            return Err(reaches_other_records(route));
        }
        self.reach.include(reach);
        Ok(())
    }

    fn leads_to_siblings(&self, route: &Route) -> bool {
        let own_name = self.steps.last().and_then(|step| step.name.local.as_deref());
        let may_be_root = self.steps.len() == 1 && self.at_any_depth == 0;
        let takes_records = match route.steps.first().map(|step| &step.wanted) {
            None => route.goal == Goal::Content,
            Some(Wanted::Element(None)) => route.steps.len() == 1,
            Some(Wanted::Element(Some(name))) => own_name == Some(&**name),
            Some(Wanted::Leaf) => false,
        };
        route.anchor == Anchor::Up(1) && takes_records && !may_be_root
    }

    /// How deep every record is, unless the path has `//`.
    pub(super) fn fixed_depth(&self) -> Option<usize> {
        (self.at_any_depth == 0).then_some(self.steps.len())
    }

    /// Whether a candidate inside a candidate can be a record.
    pub(super) fn looks_inside(&self) -> bool {
        self.at_any_depth != 0 && (self.takes_nested || self.filter.is_some())
    }

    fn matches(&self, name: NameRef<'_>) -> Matches {
        bits(self.steps.iter().map(|step| step.matches(name)))
    }

    fn advance(&self, around: Progress, matches: Matches) -> Progress {
        around & self.at_any_depth | (around & matches) << 1
    }

    /// The progress inside an element, from that around it.
    pub(super) fn enter(&self, around: Progress, name: NameRef<'_>) -> Progress {
        self.advance(around, self.matches(name))
    }

    /// Whether the element with this progress is a candidate.
    pub(super) fn is_complete(&self, progress: Progress) -> bool {
        progress >> self.steps.len() & 1 == 1
    }

    /// Whether the element with this progress can hold a candidate.
    pub(super) fn goes_on(&self, progress: Progress) -> bool {
        progress & !(1 << self.steps.len()) != 0
    }

    /// Whether a step that could come next has this name with another prefix.
    pub(super) fn nearly_matches(&self, around: Progress, name: NameRef<'_>) -> bool {
        let differs = |step: &Step| step.name.matches_local(name) && !step.matches(name);
        around & bits(self.steps.iter().map(differs)) != 0
    }

    /// The records in the document of `root`. `variables` are for the predicates.
    pub fn find<'d>(&self, root: Node<'d>, variables: &Variables<'d>) -> Result<Found<'d>> {
        self.find_from(root, Self::START, variables)
    }

    /// The records among the descendants of a node that has the progress `around`.
    pub(super) fn find_from<'d>(
        &self,
        top: Node<'d>,
        around: Progress,
        variables: &Variables<'d>,
    ) -> Result<Found<'d>> {
        let doc = top.document();
        // Each name is compared once, however many elements have it.
        let by_name: Vec<_> =
            (0..doc.name_count()).map(|key| self.matches(doc.name_at(key))).collect();
        let matches = |element: Node<'_>| by_name[element.name_key() as usize];
        let last_step = 1 << (self.steps.len() - 1);

        let mut found = Found::default();
        let mut open = vec![(top.child_elements(), around, false)];
        while let Some((children, around, is_in_record)) = open.last_mut() {
            let (around, is_in_record) = (*around, *is_in_record);
            let Some(element) = children.next() else {
                open.pop();
                continue;
            };
            let progress = self.advance(around, matches(element));
            let is_record = self.is_complete(progress) && self.passes(element, variables)?;
            if is_record && is_in_record && !self.takes_nested {
                found.nested.get_or_insert(element);
            } else if is_record {
                element.check_record_size()?;
                found.records.push(element);
            } else if found.near_miss.is_none() && found.records.is_empty() {
                let is_near = element.name().is_some_and(|name| self.nearly_matches(around, name));
                found.near_miss = is_near.then_some(element);
            }
            // A run over the slots tells faster than a walk that a record holds no other.
            let is_worth_entering = !is_record
                || is_in_record
                || (self.goes_on(progress)
                    && element.descendant_elements().any(|inner| matches(inner) & last_step != 0));
            if is_worth_entering && self.goes_on(progress) {
                open.push((element.child_elements(), progress, is_in_record || is_record));
            }
        }
        Ok(found)
    }

    fn passes<'d>(&self, candidate: Node<'d>, variables: &Variables<'d>) -> Result<bool> {
        let Some(filter) = &self.filter else { return Ok(true) };
        Ok(filter.first_with(candidate, variables)?.is_some())
    }
}

fn bits(flags: impl DoubleEndedIterator<Item = bool>) -> Matches {
    flags.rev().fold(0, |bits, flag| bits << 1 | Matches::from(flag))
}

pub(super) fn reaches_other_records(route: &Route) -> Error {
    let message = format!(
        "{} reaches into other records, which are not kept",
        quoted(route.query.as_str().trim_start_matches("self::*"))
    );
    Error::new(ErrorKind::Query, message).with_hint(
        "an expression sees its record, and what the ancestors hold outside the records; \
         choose other records, or query a whole `Document`",
    )
}
