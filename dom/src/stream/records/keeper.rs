//! Keeps of each open element what the routes of some expressions lead to.

use super::path::RecordPath;
use crate::query::reach::{Anchor, Goal, Route, Wanted};
use crate::tree::STAND_IN;

/// The most that is kept of one element.
pub(super) const MOST_KEPT: usize = 16 << 20;

/// A way along one route, from one element as its anchor.
#[derive(Clone, Copy)]
pub(super) struct Walk {
    pub route: usize,
    /// The depth of the anchor; that of the document is 0.
    pub anchor: usize,
    /// How many steps have matched. After the last, it is inside the content that was asked for.
    step: usize,
}

/// Where the walks that were in a parent stand inside one of its child elements.
#[derive(Default)]
pub(super) struct Entered {
    pub walks: Vec<Walk>,
    /// The walks that need the element itself.
    pub arrived: Vec<Walk>,
}

pub(super) fn enter(routes: &[Route], around: &[Walk], local_name: &str) -> Entered {
    let mut entered = Entered::default();
    for &walk in around {
        let route = &routes[walk.route];
        let Some(step) = route.steps.get(walk.step) else {
            entered.arrived.push(walk);
            entered.add(walk);
            continue;
        };
        if step.at_any_depth {
            entered.add(walk);
        }
        let Wanted::Element(name) = &step.wanted else { continue };
        if name.as_deref().is_none_or(|name| name == local_name) {
            let next = Walk { step: walk.step + 1, ..walk };
            let has_arrived = next.step == route.steps.len();
            entered.arrived.extend(has_arrived.then_some(next));
            if !has_arrived || route.goal == Goal::Content {
                entered.add(next);
            }
        }
    }
    entered
}

/// The same for a record. A search such as `//a` sees only its own record, and so ends here.
pub(super) fn enter_record(routes: &[Route], around: &[Walk], local_name: &str) -> Entered {
    let (searches, others): (Vec<_>, Vec<_>) =
        around.iter().copied().partition(|walk| walk.is_searching(routes));
    let mut entered = enter(routes, &others, local_name);
    // But a search for the records themselves means all of them.
    let found = enter(routes, &searches, local_name).arrived.into_iter();
    entered.arrived.extend(found.filter(|walk| routes[walk.route].goal != Goal::Attributes));
    entered
}

impl Entered {
    fn add(&mut self, walk: Walk) {
        let is_same =
            |it: &Walk| (it.route, it.step, it.anchor) == (walk.route, walk.step, walk.anchor);
        if !self.walks.iter().any(is_same) {
            self.walks.push(walk);
        }
    }
}

impl Walk {
    pub fn start(route: usize, anchor: usize) -> Self {
        Self { route, anchor, step: 0 }
    }

    /// Whether it is a search that has not yet matched a name. Once `//group/a` has found a group
    /// outside the records, it means all that the group holds.
    fn is_searching(self, routes: &[Route]) -> bool {
        let route = &routes[self.route];
        let mut matched = route.steps[..self.step].iter();
        route.is_search() && matched.all(|step| step.wanted == Wanted::Element(None))
    }

    /// Whether it needs the text, comments and instructions directly in the element it is in.
    pub fn wants_leaves(self, routes: &[Route]) -> bool {
        routes[self.route].steps.get(self.step).is_none_or(|step| step.wanted == Wanted::Leaf)
    }
}

/// Whether the element at `depth` is where `route` turns down for a record. `record_depth` is
/// `None` while that is not known.
pub(super) fn is_anchor(
    route: &Route,
    path: &RecordPath,
    (depth, local_name): (usize, &str),
    record_depth: Option<usize>,
) -> bool {
    let is_named = |name: &Option<Box<str>>| name.as_deref().is_none_or(|name| name == local_name);
    match &route.anchor {
        Anchor::Document | Anchor::WholeDocument => depth == 0,
        Anchor::Root(name) => depth == 1 && is_named(name),
        Anchor::Ancestor(name) => depth > 0 && is_named(name),
        // A record inside the candidate is further from the candidate's ancestors.
        Anchor::Up(levels) if path.looks_inside() => {
            record_depth.is_none_or(|it| depth + levels >= it)
        }
        Anchor::Up(levels) => record_depth.is_none_or(|it| depth + levels == it),
    }
}

/// The content that is kept of one element, as markup.
#[derive(Default)]
pub(super) struct Kept {
    pub text: String,
    pieces: Vec<Piece>,
    /// It passed [`MOST_KEPT`], and `text` is not all.
    pub is_incomplete: bool,
    ends_in_text: bool,
}

struct Piece {
    end: usize,
    /// The depth of the outermost anchor that needs it. No element further out keeps it.
    anchor: usize,
}

impl Kept {
    fn push(&mut self, markup: &str, anchor: usize) {
        self.is_incomplete |= self.text.len() + markup.len() > MOST_KEPT;
        if self.is_incomplete {
            return;
        }
        self.text += markup;
        self.pieces.pop_if(|last| last.anchor == anchor);
        self.pieces.push(Piece { end: self.text.len(), anchor });
    }

    /// Adds text, a comment or an instruction.
    pub fn push_leaf(&mut self, markup: &str, is_text: bool, anchor: usize) {
        if is_text && self.ends_in_text {
            self.push(STAND_IN, anchor);
        }
        self.push(markup, anchor);
        self.ends_in_text = is_text;
    }

    /// Adds the child element at `depth`, with as much of its content as is needed further out.
    /// `needed_by` is the outermost anchor that needs the element even if nothing is in it.
    pub fn push_element(
        &mut self,
        tags: [&str; 2],
        content: &Self,
        depth: usize,
        needed_by: Option<usize>,
    ) {
        let anchors = content.pieces.iter().map(|piece| piece.anchor);
        let Some(outermost) = anchors.filter(|&it| it < depth).chain(needed_by).min() else {
            return;
        };
        self.push(tags[0], outermost);
        let mut start = 0;
        for piece in &content.pieces {
            if piece.anchor < depth {
                self.push(&content.text[start..piece.end], piece.anchor);
            }
            start = piece.end;
        }
        self.push(tags[1], outermost);
        self.ends_in_text = false;
    }
}
