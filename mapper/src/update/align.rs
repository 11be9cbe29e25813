//! Which item of the old value became which of the new.

use std::collections::{BTreeSet, VecDeque};

use foldhash::HashMap;

use super::items::{Content, Contents, Item, Key};

/// A part that more items share says little about which is which.
const MOST_SHARERS: usize = 8;

pub(super) struct Alignment<'a, 'm> {
    old: &'a [Item<'m>],
    new: &'a [Item<'m>],
    /// By new item.
    pub sources: Vec<Option<usize>>,
    /// By old item.
    pub survives: Vec<bool>,
}

/// For each of `items`, the last paired old item at or before it.
fn anchors(
    items: &[usize],
    paired: impl Fn(usize) -> Option<usize>,
) -> HashMap<usize, Option<usize>> {
    let step = |anchor: &mut Option<usize>, &item: &usize| {
        *anchor = paired(item).or(*anchor);
        Some((item, *anchor))
    };
    items.iter().scan(None, step).collect()
}

impl<'a, 'm> Alignment<'a, 'm> {
    pub fn new(old: &'a [Item<'m>], new: &'a [Item<'m>], contents: &mut Contents<'m>) -> Self {
        let mut this =
            Self { old, new, sources: vec![None; new.len()], survives: vec![false; old.len()] };
        let mut lists: HashMap<Key<'m>, (Vec<usize>, Vec<usize>)> = HashMap::default();
        old.iter().enumerate().for_each(|(at, item)| lists.entry(item.key).or_default().0.push(at));
        new.iter().enumerate().for_each(|(at, item)| lists.entry(item.key).or_default().1.push(at));
        for (olds, news) in lists.into_values() {
            if let ([only], [successor]) = (&olds[..], &news[..]) {
                this.pair(*only, *successor);
                continue;
            }
            this.pair_equals(&olds, &news);
            this.pair_similars(&olds, &news, contents);
            this.pair_by_place(&olds, &news, contents);
        }
        this
    }

    fn pair(&mut self, old: usize, new: usize) {
        if !self.survives[old] && self.sources[new].is_none() {
            (self.sources[new], self.survives[old]) = (Some(old), true);
        }
    }

    /// Among equal items it pairs those that need not move.
    fn pair_equals(&mut self, olds: &[usize], news: &[usize]) {
        let (old, new) = (self.old, self.new);
        let is_equal = |&(&from, &to): &(&usize, &usize)| old[from].content == new[to].content;
        let front = olds.iter().zip(news).take_while(is_equal);
        let back = olds.iter().rev().zip(news.iter().rev()).take_while(is_equal);
        let in_place =
            olds.iter().zip(news).filter(|pair| olds.len() == news.len() && is_equal(pair));
        front.chain(back).chain(in_place).for_each(|(&from, &to)| self.pair(from, to));
        let mut free: HashMap<Content, BTreeSet<usize>> = HashMap::default();
        for &from in olds.iter().filter(|&&from| !self.survives[from]) {
            free.entry(old[from].content).or_default().insert(from);
        }
        let mut last = 0;
        for &to in news {
            if let (None, Some(equals)) = (self.sources[to], free.get_mut(&new[to].content))
                && let Some(&from) = equals.range(last..).next().or(equals.first())
            {
                equals.remove(&from);
                self.pair(from, to);
            }
            last = self.sources[to].unwrap_or(last);
        }
    }

    /// Pairs items that share most of their parts, one of them rare; the closest first. Half is
    /// enough for an item that has not moved past a paired one.
    fn pair_similars(&mut self, olds: &[usize], news: &[usize], contents: &mut Contents<'m>) {
        let mut parts_of = |item: &Item<'m>| BTreeSet::from_iter(contents.parts(item.nodes[0]));
        let left = olds.iter().filter(|&&from| !self.survives[from]);
        let old_parts: HashMap<_, _> =
            left.map(|&from| (from, parts_of(&self.old[from]))).collect();
        let mut holders: HashMap<Content, Vec<usize>> = HashMap::default();
        for (&from, parts) in &old_parts {
            parts.iter().for_each(|&part| holders.entry(part).or_default().push(from));
        }
        let old_anchors = anchors(olds, |from| self.survives[from].then_some(from));
        let new_anchors = anchors(news, |to| self.sources[to]);
        let mut candidates = Vec::new();
        for &to in news.iter().filter(|&&to| self.sources[to].is_none()) {
            let parts = parts_of(&self.new[to]);
            let rare = parts
                .iter()
                .filter_map(|part| holders.get(part))
                .filter(|h| h.len() <= MOST_SHARERS);
            let sharers: BTreeSet<_> =
                rare.flatten().copied().take(MOST_SHARERS * MOST_SHARERS).collect();
            for from in sharers {
                let shared = parts.intersection(&old_parts[&from]).count();
                let has_moved = old_anchors[&from] != new_anchors[&to];
                if 2 * shared >= parts.len().min(old_parts[&from].len()) + usize::from(has_moved) {
                    candidates.push((std::cmp::Reverse(shared), from.abs_diff(to), from, to));
                }
            }
        }
        candidates.sort_unstable();
        candidates.into_iter().for_each(|(.., from, to)| self.pair(from, to));
    }

    /// Pairs what is left behind the same paired item, unless it is plainly something else.
    fn pair_by_place(&mut self, olds: &[usize], news: &[usize], contents: &mut Contents<'m>) {
        let (mut behind, mut anchor): (HashMap<_, VecDeque<usize>>, _) = (HashMap::default(), None);
        for &from in olds {
            match self.survives[from] {
                true => anchor = Some(from),
                false => behind.entry(anchor).or_default().push_back(from),
            }
        }
        anchor = None;
        for &to in news {
            if self.sources[to].is_some() {
                anchor = self.sources[to];
            } else if let Some(from) = behind.get_mut(&anchor).and_then(VecDeque::pop_front) {
                let before = BTreeSet::from_iter(contents.parts(self.old[from].nodes[0]));
                let after = contents.parts(self.new[to].nodes[0]);
                if before.len().min(after.len()) < 2
                    || after.iter().any(|part| before.contains(part))
                {
                    self.pair(from, to);
                }
            }
        }
    }

    /// By new item, whether it is in the longest run that kept its order, and so need not move.
    pub fn stays(&self) -> Vec<bool> {
        let (mut ends, mut previous): (Vec<usize>, _) = (Vec::new(), vec![None; self.new.len()]);
        for (to, source) in self.sources.iter().enumerate().filter(|(_, source)| source.is_some()) {
            let length = ends.partition_point(|&end| self.sources[end] < *source);
            previous[to] = length.checked_sub(1).map(|before| ends[before]);
            match ends.get_mut(length) {
                Some(end) => *end = to,
                None => ends.push(to),
            }
        }
        let mut stays = vec![false; self.new.len()];
        std::iter::successors(ends.last().copied(), |&to| previous[to])
            .for_each(|to| stays[to] = true);
        stays
    }
}
