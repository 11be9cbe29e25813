//! Finds out which types stand inside `flatten` and tagged or untagged enums.
//!
//! serde copies such content to a buffer without saying what it is for, and then will not read a
//! number from a string, nor a string from a number. Guessing from the text would spoil a postcode
//! like `01234`. But its error says what it wanted. So the element is read again with a *marker*
//! in place of each node that the error may be about, and the marker in the next error tells
//! which it was. The shape is kept as a *hint* for all elements of that type, so the rest of a
//! list is read in one go. Another element may be another variant, though, so it gets the hint only
//! where a wrong one could not pass unnoticed. A value that was read with markers is never returned.

use std::borrow::Cow;
use std::hash::BuildHasher;

use arborxml_dom::{Error, ErrorKind, Node, NodeId, Result};
use foldhash::fast::FixedState;
use foldhash::{HashMap, HashSet};

use super::hidden_names::HiddenNames;
use super::shape::{Complaint, Found, Shape};

/// A private-use plane.
pub(super) const MARKERS: std::ops::Range<char> = '\u{F0000}'..'\u{FFFFE}';
/// After so many siblings with one shape the rest get it too, since they may be a map's values.
const STREAK: usize = 16;
/// Further attempts may go over this many nodes, and this many times those of the input.
const FREE_WORK: usize = 4 << 20;
const WORK_FACTOR: usize = 256;

/// Where a node is, by the names that lead to it from the nearest value whose type is known.
#[derive(Clone, Copy)]
pub(super) struct Route {
    /// The node of that value.
    pub owner: NodeId,
    /// That value did not say what it wanted either, which is how an enum behaves.
    pub may_be_enum: bool,
    of_type: u64,
    pub parent: u64,
    pub own: u64,
}

impl Route {
    /// Two types that share a number would only share hints, which are checked.
    #[inline]
    pub fn of<T>(node: Node<'_>) -> Self {
        let of_type = std::any::type_name::<T>().as_ptr().addr() as u64;
        Self { owner: node.id(), may_be_enum: false, of_type, parent: 0, own: of_type }
    }

    /// For the content of a node that is shown to a type.
    pub fn untyped(self) -> Self {
        Self { may_be_enum: self.may_be_enum || self.own == self.of_type, ..self }
    }

    /// What was learned from a plain element must not cost another its attributes.
    pub fn with_attributes(self, has_attributes: bool) -> Self {
        Self { own: self.own ^ u64::from(has_attributes) << 63, ..self }
    }

    pub fn child(self, name: &str, is_attribute: bool) -> Self {
        let own = FixedState::default().hash_one((self.own, name, is_attribute));
        Self { parent: self.own, own, ..self }
    }
}

/// A node that was shown to a type which did not say what it wanted.
pub(super) struct Shown<'d> {
    pub node: Node<'d>,
    pub route: Route,
    pub shape: Shape,
    pub has_attributes: bool,
    /// It is the value of a key, and no item of a list.
    pub is_entry: bool,
    /// `None` if it has child elements.
    pub text: Option<Cow<'d, str>>,
}

impl Shown<'_> {
    fn may_be(&self, found: &Found) -> bool {
        match found {
            Found::Text(text) => self.shape == Shape::Text && self.text.as_deref() == Some(text),
            Found::Other(shape) => self.shape == *shape,
            Found::Marker(_) => false,
        }
    }

    fn could_become(&self, shape: Shape, may_drop_attributes: bool) -> bool {
        let drops_attributes = self.has_attributes && !matches!(shape, Shape::List | Shape::Map);
        shape != self.shape
            && shape.fits(self.text.as_deref())
            && (may_drop_attributes || !drops_attributes)
    }
}

/// What one reading of a document has found out.
#[derive(Default)]
pub(super) struct Hints<'d> {
    /// By the attempts under way, the innermost last.
    pub shown: Vec<Shown<'d>>,
    /// Empty nodes that are `None`, because the type inside the `Option` refused them.
    pub absent: HashSet<Node<'d>>,
    pub names: HiddenNames<'d>,
    by_route: Shapes,
    by_parent: Shapes,
    /// The types that failed with each element shown as a map, which is what quick-xml does.
    searched_types: HashSet<u64>,
    markers: Markers,
    work_left: Option<usize>,
}

/// By the owner that a shape was learned from, and under `None` if others may have it too.
type Shapes = HashMap<(Option<NodeId>, u64), Shape>;

pub(super) type Markers = HashMap<(NodeId, u64), char>;

impl<'d> Hints<'d> {
    pub fn marker(&self, node: Node<'d>, route: Route) -> Option<char> {
        self.markers.get(&(node.id(), route.own)).copied()
    }

    pub fn replace_markers(&mut self, markers: Markers) -> Markers {
        std::mem::replace(&mut self.markers, markers)
    }

    pub fn shape(&self, route: Route, text: Option<&str>) -> Option<Shape> {
        let is_safe = |shape: &&Shape| shape.is_safe_guess(text, route.may_be_enum);
        let find = |shapes: &Shapes, key| {
            let shared = || shapes.get(&(None, key)).filter(is_safe);
            shapes.get(&(Some(route.owner), key)).or_else(shared).copied()
        };
        find(&self.by_route, route.own).or_else(|| find(&self.by_parent, route.parent))
    }

    pub fn forget_own(&mut self, route: Route) {
        self.by_route.remove(&(Some(route.owner), route.own));
    }

    pub fn is_searched(&self, route: Route) -> bool {
        self.searched_types.contains(&route.of_type)
    }

    /// From now on an element with only text is shown to this type as text.
    pub fn begin_search(&mut self, route: Route) {
        self.searched_types.insert(route.of_type);
    }

    /// Pays for another attempt at `size` nodes, which keeps the time linear in those of `root`.
    pub fn charge(&mut self, size: usize, root: Node<'_>) -> Result<()> {
        let budget = || FREE_WORK.saturating_add(size_of_tree(root).saturating_mul(WORK_FACTOR));
        let left = self.work_left.get_or_insert_with(budget);
        *left = left.checked_sub(size).ok_or_else(|| {
            let message = "finding the types inside `flatten` or a tagged enum takes too long here";
            Error::new(ErrorKind::Limit, message).with_hint("name the fields in the struct itself")
        })?;
        Ok(())
    }
}

pub(super) fn marker_index(marker: char) -> Option<usize> {
    (marker as usize).checked_sub(MARKERS.start as usize)
}

pub(super) fn size_of_tree(root: Node<'_>) -> usize {
    let elements = std::iter::once(root).chain(root.descendant_elements());
    elements.map(|element| 1 + element.attributes().count()).sum()
}

/// The search for the shapes of one value's nodes. Each round of markers settles a route, so it ends.
#[derive(Default)]
pub(super) struct Search {
    settled: HashSet<u64>,
    /// The parent and shape of the last routes settled, and how many in a row had them.
    streak: Option<(u64, Shape)>,
    streak_length: usize,
}

/// The nodes that a complaint may be about, one for each route, in the order of their markers.
pub(super) struct Suspects<'d> {
    nodes: Vec<Shown<'d>>,
    may_drop_attributes: bool,
}

impl Suspects<'_> {
    pub fn markers(&self) -> Markers {
        self.nodes.iter().map(|shown| (shown.node.id(), shown.route.own)).zip(MARKERS).collect()
    }
}

impl Search {
    /// Those of the first complaint that has any. Dropping attributes is the last resort.
    pub fn suspects<'d>(
        &self,
        mut shown: Vec<Shown<'d>>,
        complaints: &[Complaint],
        may_drop_attributes: bool,
    ) -> Option<Suspects<'d>> {
        let is_suspect = |shown: &Shown<'_>, complaint: &Complaint, may_drop: bool| {
            shown.may_be(&complaint.found)
                && shown.could_become(complaint.wanted, may_drop)
                && !self.settled.contains(&shown.route.own)
        };
        let first_complaint = |may_drop| {
            let has_suspects = |complaint: &&Complaint| {
                shown.iter().any(|shown| is_suspect(shown, complaint, may_drop))
            };
            complaints.iter().find(has_suspects).map(|complaint| (complaint, may_drop))
        };
        let (complaint, may_drop) =
            first_complaint(false).or_else(|| first_complaint(may_drop_attributes))?;
        let mut routes = HashSet::default();
        shown.retain(|one| is_suspect(one, complaint, may_drop) && routes.insert(one.route.own));
        Some(Suspects { nodes: shown, may_drop_attributes: may_drop })
    }

    /// Learns from the complaints that the markers drew.
    pub fn conclude(
        &mut self,
        hints: &mut Hints<'_>,
        suspects: &Suspects<'_>,
        complaints: &[Complaint],
    ) {
        let answers = complaints.iter().filter_map(|complaint| {
            let Found::Marker(marker) = complaint.found else { return None };
            Some((suspects.nodes.get(marker_index(marker)?)?, complaint.wanted))
        });
        // An untagged enum complains once for each variant.
        let useful = answers
            .clone()
            .find(|(suspect, wanted)| suspect.could_become(*wanted, suspects.may_drop_attributes));
        match (useful, answers.clone().next()) {
            (Some((suspect, wanted)), _) => {
                let is_only_choice = answers.clone().all(|(_, other)| other == wanted);
                self.settle(hints, suspect.route, wanted, is_only_choice);
            }
            (None, Some((suspect, _))) => _ = self.settled.insert(suspect.route.own),
            // A type took its marker for text and failed in its own way, so it was content before.
            (None, None) => _ = self.settled.insert(suspects.nodes[0].route.own),
        }
    }

    fn settle(&mut self, hints: &mut Hints<'_>, route: Route, shape: Shape, is_shared: bool) {
        let keep = |shapes: &mut Shapes, key| {
            shapes.insert((Some(route.owner), key), shape);
            if is_shared {
                shapes.insert((None, key), shape);
            }
        };
        self.settled.insert(route.own);
        keep(&mut hints.by_route, route.own);
        let streak = Some((route.parent, shape));
        self.streak_length = if self.streak == streak { self.streak_length + 1 } else { 1 };
        self.streak = streak;
        if self.streak_length == STREAK {
            keep(&mut hints.by_parent, route.parent);
        }
    }
}

/// The node that a complaint is about, if only one can be meant.
pub(super) fn culprit<'d>(shown: &[Shown<'d>], complaint: &Complaint) -> Option<Node<'d>> {
    let mut candidates = shown.iter().filter(|shown| shown.may_be(&complaint.found));
    candidates.next().filter(|_| candidates.next().is_none()).map(|shown| shown.node)
}
