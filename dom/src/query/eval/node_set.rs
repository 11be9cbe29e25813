//! Sets of nodes that are computed once and then used for many nodes of a predicate.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::index::Meter;
use super::lists::Summary;
use super::{Evaluator, Focus, collect, sorted};
use crate::query::syntax::ast::{Anchor, Comparison, Expr, Path};
use crate::query::value::parse_number;
use crate::tree::Node;

/// Nodes in document order, with digests of their values that answer any comparison in constant
/// time.
pub(super) struct NodeSet<'d> {
    pub nodes: Vec<Node<'d>>,
    strings: OnceCell<HashSet<Cow<'d, str>>>,
    numbers: OnceCell<Numbers>,
    pub summary: OnceCell<Summary>,
}

struct Numbers {
    bits: HashSet<u64>,
    /// Of those that are not NaN, or NaN if there are none.
    least: f64,
    greatest: f64,
    has_nan: bool,
    sum: f64,
}

/// Adding zero gives both zeros the same bits.
fn bits_of(number: f64) -> u64 {
    (number + 0.0).to_bits()
}

impl<'d> NodeSet<'d> {
    pub(super) fn new(nodes: Vec<Node<'d>>) -> Self {
        Self { nodes, strings: OnceCell::new(), numbers: OnceCell::new(), summary: OnceCell::new() }
    }

    /// Whether `value how text` holds for some node's value.
    pub(super) fn has_string(&self, how: Comparison, text: &str) -> bool {
        let strings =
            || self.strings.get_or_init(|| self.nodes.iter().map(|node| node.text()).collect());
        match how {
            Comparison::Equal => strings().contains(text),
            Comparison::NotEqual => strings().len() > usize::from(strings().contains(text)),
            _ => self.has_number(how, parse_number(text)),
        }
    }

    /// Whether `value how number` holds for some node's value.
    pub(super) fn has_number(&self, how: Comparison, number: f64) -> bool {
        let Numbers { bits, least, greatest, has_nan, .. } = self.numbers();
        match how {
            _ if self.nodes.is_empty() => false,
            Comparison::Equal => !number.is_nan() && bits.contains(&bits_of(number)),
            Comparison::NotEqual if *has_nan => true,
            _ => how.holds(*least, number) || how.holds(*greatest, number),
        }
    }

    pub(super) fn sum(&self) -> f64 {
        self.numbers().sum
    }

    fn numbers(&self) -> &Numbers {
        self.numbers.get_or_init(|| {
            let (least, greatest) = (f64::NAN, f64::NAN);
            let mut all =
                Numbers { bits: HashSet::default(), least, greatest, has_nan: false, sum: 0.0 };
            for number in self.nodes.iter().map(|node| parse_number(&node.text())) {
                all.bits.insert(bits_of(number));
                all.least = all.least.min(number);
                all.greatest = all.greatest.max(number);
                all.has_nan |= number.is_nan();
                all.sum += number;
            }
            all
        })
    }
}

/// The results of one anchored path, by the nodes it climbed to.
#[derive(Default)]
pub(super) struct AnchoredSets<'d> {
    meter: Meter,
    sets: RefCell<HashMap<Vec<Node<'d>>, Rc<NodeSet<'d>>>>,
    nodes_held: Cell<usize>,
}

/// Results for nested anchors overlap, so without a bound they could outgrow the document.
const MOST_NODES_HELD: usize = 1 << 22;

impl<'d> Evaluator<'_, 'd> {
    /// The expression's nodes, if other evaluations of it share them.
    #[inline]
    pub(super) fn shared(&self, expr: &Expr, focus: Focus<'d>) -> Option<Rc<NodeSet<'d>>> {
        match expr {
            Expr::Once(slot, inner) => {
                let set = &self.remembered[*slot].nodes;
                Some(Rc::clone(set.get_or_init(|| Rc::new(NodeSet::new(self.nodes(inner, focus))))))
            }
            Expr::Path(path) => {
                let anchor = path.anchor.filter(|it| self.anchored[it.slot].meter.is_hot())?;
                Some(self.anchored_set(path, anchor, focus))
            }
            _ => None,
        }
    }

    /// Runs a job on a path, noting whether an anchored one would gain from sharing.
    #[inline]
    pub(super) fn metered<T>(&self, path: &Path, job: impl FnOnce() -> T) -> T {
        match path.anchor {
            Some(anchor) => self.anchored[anchor.slot].meter.measure(&self.visited, job),
            None => job(),
        }
    }

    fn anchored_set(&self, path: &Path, anchor: Anchor, focus: Focus<'d>) -> Rc<NodeSet<'d>> {
        let known = &self.anchored[anchor.slot];
        let reached = sorted(collect(|sink| self.walk(path, anchor.climbing_steps, focus, sink)));
        if let Some(set) = known.sets.borrow().get(&reached) {
            return Rc::clone(set);
        }
        let before = self.visited.get();
        let nodes =
            collect(|sink| self.walk_from(&reached, &path.steps[anchor.climbing_steps..], sink));
        let set = Rc::new(NodeSet::new(sorted(nodes)));
        if self.visited.get() - before > Meter::LONG_RUN {
            let mut sets = known.sets.borrow_mut();
            let size = reached.len() + set.nodes.len();
            if known.nodes_held.get() > MOST_NODES_HELD.max(2 * size) {
                sets.clear();
                known.nodes_held.set(0);
            }
            known.nodes_held.set(known.nodes_held.get() + size);
            sets.insert(reached, Rc::clone(&set));
        }
        set
    }
}
