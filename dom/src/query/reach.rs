//! What an expression that starts at a record can see outside of it.
//!
//! A stream holds one record at a time, and keeps of the rest only what lies on these routes. The
//! analysis errs on the side of seeing too much: it compares local names only, and takes every
//! predicate to pass.

use super::Query;
use super::syntax::ast::{Axis, Expr, Path, Predicates, Start, Step, Test};
use super::syntax::library::Function;
use crate::tree::Node;

/// What some expressions can see outside a record.
#[derive(Clone, Debug, Default)]
pub struct Reach {
    /// The ways to anything but the start tags of the record's ancestors.
    pub(crate) routes: Vec<Route>,
    /// Whether a step surely leads from the record to an ancestor.
    climbs: bool,
    /// Whether one may, or a path starts at the top of the document.
    may_leave: bool,
    /// The names that absolute paths start with.
    root_names: Vec<Box<str>>,
}

/// Up to an ancestor, and from there only down.
#[derive(Clone, Debug)]
pub(crate) struct Route {
    pub anchor: Anchor,
    pub steps: Vec<RouteStep>,
    pub goal: Goal,
    /// The expression that takes it.
    pub query: Query,
}

/// The ancestor at which a route turns down. A name of `None` is any name.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Anchor {
    Document,
    /// The document, for an axis that is meant to run through all records.
    WholeDocument,
    Root(Option<Box<str>>),
    /// So many levels above the record.
    Up(usize),
    Ancestor(Option<Box<str>>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RouteStep {
    pub at_any_depth: bool,
    pub wanted: Wanted,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Wanted {
    Element(Option<Box<str>>),
    /// Text, comments and instructions.
    Leaf,
}

/// What is used of the nodes at the end of a route.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Goal {
    /// That they are there, and their names.
    Node,
    Attributes,
    /// Everything inside them.
    Content,
}

impl Route {
    /// `//name` searches this record and what is outside all records, and so may enter a record.
    pub fn is_search(&self) -> bool {
        self.anchor == Anchor::Document && self.steps.first().is_some_and(|step| step.at_any_depth)
    }
}

impl Reach {
    /// Adds an expression whose context is the record or, with `levels` above 0, an element at
    /// least that far inside it.
    pub fn add(&mut self, query: &Query, levels: usize) {
        let context = Place::element(Spot::Inside { depth: levels, is_exact: levels == 0 });
        Analysis { reach: self, query }.uses(&query.0.expr, &[context], Goal::Content);
    }

    pub(crate) fn include(&mut self, other: &Self) {
        self.routes.extend_from_slice(&other.routes);
        self.root_names.extend_from_slice(&other.root_names);
        self.climbs |= other.climbs;
        self.may_leave |= other.may_leave;
    }

    /// Whether anything outside the record can be seen.
    pub fn leaves_record(&self) -> bool {
        self.may_leave
    }

    /// Whether a step surely leads from the record to one of its ancestors.
    pub fn climbs(&self) -> bool {
        self.climbs
    }

    /// Whether an absolute path starts with the name of `record` instead of that of the root, and
    /// so takes the record for a document of its own.
    pub fn takes_as_root(&self, record: Node<'_>) -> bool {
        let starts_with =
            |node: Node<'_>| self.root_names.iter().any(|it| **it == *node.local_name());
        starts_with(record) && !starts_with(record.document().root_element())
    }
}

/// Where a node may be.
#[derive(Clone, PartialEq)]
struct Place {
    spot: Spot,
    /// It is an attribute or a namespace of the element at `spot`.
    is_attribute: bool,
}

#[derive(Clone, PartialEq)]
enum Spot {
    /// So many levels below the record, or more unless `is_exact`.
    Inside {
        depth: usize,
        is_exact: bool,
    },
    Outside {
        anchor: Anchor,
        steps: Vec<RouteStep>,
    },
}

impl Place {
    fn element(spot: Spot) -> Self {
        Self { spot, is_attribute: false }
    }
}

impl Spot {
    const ANYWHERE_INSIDE: Self = Self::Inside { depth: 0, is_exact: false };

    fn at(anchor: Anchor) -> Self {
        Self::Outside { anchor, steps: Vec::new() }
    }

    fn below(&self, wanted: Wanted, at_any_depth: bool) -> Self {
        match (self, wanted) {
            (&Self::Inside { depth, is_exact }, _) => {
                Self::Inside { depth: depth + 1, is_exact: is_exact && !at_any_depth }
            }
            (Self::Outside { anchor: Anchor::Document, steps }, Wanted::Element(name))
                if steps.is_empty() && !at_any_depth =>
            {
                Self::at(Anchor::Root(name))
            }
            (Self::Outside { anchor, steps }, wanted) => {
                let steps = [steps, &[RouteStep { at_any_depth, wanted }][..]].concat();
                Self::Outside { anchor: anchor.clone(), steps }
            }
        }
    }

    fn children(&self, test: &Test, at_any_depth: bool) -> Vec<Self> {
        let mut found = Vec::new();
        if !matches!(test, Test::Text | Test::Comment | Test::ProcessingInstruction(_)) {
            found.push(self.below(Wanted::Element(local_name(test)), at_any_depth));
        }
        if !matches!(test, Test::Name(_) | Test::AnyName | Test::Container) {
            found.push(self.below(Wanted::Leaf, at_any_depth));
        }
        found
    }

    fn parents(&self) -> Vec<Self> {
        let (anchor, steps) = match self {
            Self::Inside { depth: 0, is_exact: true } => return vec![Self::at(Anchor::Up(1))],
            Self::Inside { depth: 0, .. } => return vec![Self::at(Anchor::Up(1)), self.clone()],
            &Self::Inside { depth, is_exact } => {
                return vec![Self::Inside { depth: depth - 1, is_exact }];
            }
            Self::Outside { anchor, steps } => (anchor, steps),
        };
        if let Some((last, before)) = steps.split_last() {
            let start = Self::Outside { anchor: anchor.clone(), steps: before.to_vec() };
            let between = last.at_any_depth.then(|| start.below(Wanted::Element(None), true));
            return between.into_iter().chain([start]).collect();
        }
        match anchor {
            Anchor::Document | Anchor::WholeDocument => Vec::new(),
            Anchor::Root(_) => vec![Self::at(Anchor::Document)],
            Anchor::Up(levels) => vec![Self::at(Anchor::Up(levels + 1))],
            Anchor::Ancestor(_) => {
                vec![Self::at(Anchor::Ancestor(None)), Self::at(Anchor::Document)]
            }
        }
    }

    fn ancestors(&self, test: &Test) -> Vec<Self> {
        let mut found = vec![Self::at(Anchor::Ancestor(local_name(test)))];
        if matches!(test, Test::Node) {
            found.push(Self::at(Anchor::Document));
        }
        match self {
            Self::Inside { depth: 0, is_exact: true } => {}
            Self::Inside { .. } => found.push(Self::ANYWHERE_INSIDE),
            Self::Outside { steps, .. } if steps.is_empty() => {}
            Self::Outside { anchor, .. } => {
                found.push(Self::at(anchor.clone()).below(Wanted::Element(local_name(test)), true));
            }
        }
        found
    }
}

fn local_name(test: &Test) -> Option<Box<str>> {
    if let Test::Name(name) = test { name.local.clone() } else { None }
}

/// Where a step along `axis` can lead from `place`.
fn places_after(place: &Place, axis: Axis, test: &Test) -> Vec<Place> {
    let Place { spot, is_attribute } = place;
    let spots = match axis {
        Axis::Itself => Vec::new(),
        Axis::Following | Axis::Preceding => Spot::at(Anchor::WholeDocument).children(test, true),
        Axis::Parent if *is_attribute => vec![spot.clone()],
        Axis::Parent => spot.parents(),
        Axis::Ancestor | Axis::AncestorOrSelf => {
            let owner = is_attribute.then(|| spot.clone());
            spot.ancestors(test).into_iter().chain(owner).collect()
        }
        _ if *is_attribute => Vec::new(),
        Axis::Attribute | Axis::Namespace => {
            return vec![Place { spot: spot.clone(), is_attribute: true }];
        }
        Axis::Child => spot.children(test, false),
        Axis::Descendant | Axis::DescendantOrSelf => spot.children(test, true),
        Axis::FollowingSibling | Axis::PrecedingSibling => {
            spot.parents().iter().flat_map(|parent| parent.children(test, false)).collect()
        }
    };
    let stays = matches!(axis, Axis::Itself | Axis::AncestorOrSelf | Axis::DescendantOrSelf);
    spots.into_iter().map(Place::element).chain(stays.then(|| place.clone())).collect()
}

struct Analysis<'a> {
    reach: &'a mut Reach,
    query: &'a Query,
}

impl Analysis<'_> {
    /// Notes that `expr` is evaluated at `context`, and that `goal` is used of the nodes it gives.
    fn uses(&mut self, expr: &Expr, context: &[Place], goal: Goal) {
        let places = self.places(expr, context);
        self.keep(&places, goal);
    }

    /// Where the nodes that `expr` gives may be.
    fn places(&mut self, expr: &Expr, context: &[Place]) -> Vec<Place> {
        let goal = match expr {
            Expr::Path(path) => return self.path(path, context),
            Expr::Once(_, inner) => return self.places(inner, context),
            Expr::Union(parts) => {
                return parts.iter().flat_map(|part| self.places(part, context)).collect();
            }
            Expr::Or(_) | Expr::And(_) => Goal::Node,
            Expr::Call(call) if ignores_content(call.function) => Goal::Node,
            _ => Goal::Content,
        };
        for operand in expr.operands() {
            self.uses(operand, context, goal);
        }
        if !expr.is_call_to(Function::Id) {
            return Vec::new();
        }
        vec![Place::element(Spot::at(Anchor::WholeDocument).below(Wanted::Element(None), true))]
    }

    fn path(&mut self, path: &Path, context: &[Place]) -> Vec<Place> {
        let mut places = match &path.start {
            Start::Context => context.to_vec(),
            Start::Root => vec![Place::element(Spot::at(Anchor::Document))],
            Start::Filter(inner, predicates) => {
                let places = self.places(inner, context);
                self.predicates(predicates, &places);
                places
            }
        };
        let mut steps = path.steps.iter().peekable();
        while let Some(step) = steps.next() {
            // The `//` of `//a[1]` is a step of its own, whose many matches need not be kept.
            let is_slashes = matches!(step.test, Test::Container);
            let (step, axis) = match steps.next_if(|next| is_slashes && next.axis == Axis::Child) {
                Some(next) => (next, Axis::Descendant),
                None => (step, step.axis),
            };
            places = self.step(step, axis, &places);
        }
        places
    }

    fn step(&mut self, step: &Step, axis: Axis, from: &[Place]) -> Vec<Place> {
        if axis.climbs() || axis.goes_sideways() {
            // The route to here is not part of those that follow.
            self.keep(from, Goal::Node);
        }
        let record = Place::element(Spot::Inside { depth: 0, is_exact: true });
        self.reach.climbs |= axis == Axis::Ancestor && from.contains(&record);
        let mut places = Vec::new();
        for place in from.iter().flat_map(|place| places_after(place, axis, &step.test)) {
            if !places.contains(&place) {
                places.push(place);
            }
        }
        self.predicates(&step.predicates, &places);
        places
    }

    fn predicates(&mut self, predicates: &Predicates, context: &[Place]) {
        if !predicates.positional.is_empty() {
            // Positions count every match, also those from which the path leads nowhere.
            self.keep(context, Goal::Node);
        }
        let Predicates { leading, positional, trailing } = predicates;
        for predicate in leading.iter().chain(positional).chain(trailing) {
            self.uses(predicate, context, Goal::Node);
        }
    }

    fn keep(&mut self, places: &[Place], goal: Goal) {
        for place in places {
            let Spot::Outside { anchor, steps } = &place.spot else { continue };
            self.reach.may_leave = true;
            self.reach.climbs |= matches!(anchor, Anchor::Up(_));
            if let Anchor::Root(Some(name)) = anchor {
                self.reach.root_names.push(name.clone());
            }
            let goal = if place.is_attribute { Goal::Attributes } else { goal };
            let is_known =
                |it: &Route| it.anchor == *anchor && it.steps == *steps && it.goal == goal;
            if (goal == Goal::Content || !steps.is_empty())
                && !self.reach.routes.iter().any(is_known)
            {
                let (anchor, steps, query) = (anchor.clone(), steps.clone(), self.query.clone());
                self.reach.routes.push(Route { anchor, steps, goal, query });
            }
        }
    }
}

fn ignores_content(function: Function) -> bool {
    use Function::{Boolean, Count, LocalName, Name, NamespaceUri, Not};
    matches!(function, Boolean | Count | LocalName | Name | NamespaceUri | Not)
}
