//! A step's candidates in document order, in which each context finds its own by binary search.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::rc::Rc;

use foldhash::HashMap;

use crate::query::syntax::ast::Axis;
use crate::tree::Node;

pub(super) struct Listing<'d> {
    nodes: Vec<Node<'d>>,
    /// Places in `nodes`, grouped by how many listed nodes lie around each.
    levels: OnceCell<Vec<Vec<usize>>>,
    /// For each value, the node that leads to it and is on the axis of the most contexts.
    holders: OnceCell<HashMap<Cow<'d, str>, Node<'d>>>,
}

/// The candidates of one context, nearest first.
pub(super) struct Stretch<'d> {
    listing: Rc<Listing<'d>>,
    pub len: usize,
    shape: Shape,
}

#[derive(Clone, Copy)]
enum Shape {
    Forwards {
        start: usize,
    },
    /// The nodes before `end`, except the `depth` of them that lie around the context.
    Backwards {
        end: usize,
        depth: usize,
    },
    /// The nodes before `end` that lie around the context.
    Upwards {
        end: usize,
    },
}

impl<'d> Listing<'d> {
    pub(super) fn new(nodes: Vec<Node<'d>>) -> Self {
        Self { nodes, levels: OnceCell::new(), holders: OnceCell::new() }
    }

    /// For a sibling axis the listing must be of the context's siblings, otherwise of the document.
    pub(super) fn stretch(self: Rc<Self>, axis: Axis, context: Node<'d>) -> Stretch<'d> {
        let before = || self.nodes.partition_point(|&node| node < context);
        let up_to = || self.nodes.partition_point(|&node| node <= context);
        let past = || self.nodes.partition_point(|node| !node.is_past(context));
        let forwards = |start: usize, end: usize| (end - start, Shape::Forwards { start });
        let backwards = |end: usize, depth: usize| (end - depth, Shape::Backwards { end, depth });
        let upwards = |end: usize| (self.depth(end, context), Shape::Upwards { end });
        let (len, shape) = match axis {
            Axis::Descendant => forwards(up_to(), past()),
            Axis::DescendantOrSelf => forwards(before(), past()),
            Axis::Following | Axis::FollowingSibling => forwards(past(), self.nodes.len()),
            Axis::PrecedingSibling => backwards(before(), 0),
            Axis::Preceding => backwards(before(), self.depth(before(), context)),
            Axis::Ancestor => upwards(before()),
            Axis::AncestorOrSelf => upwards(up_to()),
            _ => unreachable!("{axis:?} is never indexed"),
        };
        Stretch { listing: self, len, shape }
    }

    /// Whether a node on a sideways axis of the context has `values` that include the text.
    pub(super) fn has_value(
        &self,
        axis: Axis,
        context: Node<'d>,
        text: &str,
        values: impl Fn(Node<'d>) -> Vec<Node<'d>>,
    ) -> bool {
        let holders = self.holders.get_or_init(|| {
            let mut holders = HashMap::default();
            for &node in &self.nodes {
                for value in values(node) {
                    // Looking back, the node that ends first counts; looking ahead, the last.
                    let holder = holders.entry(value.text()).or_insert(node);
                    if !(axis.is_reverse() && node.is_past(*holder)) {
                        *holder = node;
                    }
                }
            }
            holders
        });
        holders.get(text).is_some_and(|&holder| match axis.is_reverse() {
            true => context.is_past(holder),
            false => holder.is_past(context),
        })
    }

    fn levels(&self) -> &[Vec<usize>] {
        self.levels.get_or_init(|| {
            let (mut levels, mut open) = (Vec::<Vec<usize>>::new(), Vec::new());
            for (place, &node) in self.nodes.iter().enumerate() {
                while open.pop_if(|outer| node.is_past(*outer)).is_some() {}
                match levels.get_mut(open.len()) {
                    Some(level) => level.push(place),
                    None => levels.push(vec![place]),
                }
                open.push(node);
            }
            levels
        })
    }

    /// How many of the nodes before `end` lie around the context or are it.
    fn depth(&self, end: usize, context: Node<'d>) -> usize {
        self.levels().partition_point(|level| {
            last_before(level, end).is_some_and(|place| !context.is_past(self.nodes[place]))
        })
    }

    /// The place of one of the nodes that [`Self::depth`] counts, the outermost being at level 0.
    fn around(&self, level: usize, end: usize) -> usize {
        last_before(&self.levels()[level], end).expect("a level below the depth")
    }
}

fn last_before(places: &[usize], end: usize) -> Option<usize> {
    places[..places.partition_point(|&place| place < end)].last().copied()
}

impl<'d> Stretch<'d> {
    pub(super) fn get(&self, index: usize) -> Node<'d> {
        let from_far_end = self.len - 1 - index;
        let place = match self.shape {
            Shape::Forwards { start } => start + index,
            Shape::Upwards { end } => self.listing.around(from_far_end, end),
            Shape::Backwards { end, depth } => {
                // Finds how many of the nodes left out come before the one wanted.
                let mut skipped = 0..depth;
                while !skipped.is_empty() {
                    let level = skipped.start.midpoint(skipped.end);
                    match self.listing.around(level, end) - level <= from_far_end {
                        true => skipped.start = level + 1,
                        false => skipped.end = level,
                    }
                }
                from_far_end + skipped.start
            }
        };
        self.listing.nodes[place]
    }
}
