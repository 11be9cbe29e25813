//! Puts the nodes of a directed graph in order, and groups those that lie on a common circle.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

#[derive(Default)]
pub(super) struct Graph {
    successors: Vec<Vec<usize>>,
    predecessors: Vec<Vec<usize>>,
}

impl Graph {
    pub fn add_node(&mut self) -> usize {
        self.successors.push(Vec::new());
        self.predecessors.push(Vec::new());
        self.successors.len() - 1
    }

    pub fn add_edge(&mut self, from: usize, to: usize) {
        self.successors[from].push(to);
        self.predecessors[to].push(from);
    }

    /// Puts two nodes into one group.
    pub fn join(&mut self, left: usize, right: usize) {
        self.add_edge(left, right);
        self.add_edge(right, left);
    }

    /// For each node, the position of its group in an order in which every edge leads forward.
    /// Where the edges leave a choice, the group with the oldest node comes first.
    pub fn positions(&self) -> Vec<usize> {
        let leaders = self.leaders();
        let mut waiting_for = vec![0_usize; leaders.len()];
        let mut followers = vec![Vec::new(); leaders.len()];
        for (from, successors) in self.successors.iter().enumerate() {
            for &to in successors.iter().filter(|&&to| leaders[to] != leaders[from]) {
                waiting_for[leaders[to]] += 1;
                followers[leaders[from]].push(leaders[to]);
            }
        }
        let is_ready = |&node: &usize| leaders[node] == node && waiting_for[node] == 0;
        let mut ready: BinaryHeap<_> = (0..leaders.len()).filter(is_ready).map(Reverse).collect();
        let mut positions = vec![0; leaders.len()];
        let mut next_position = 0;
        while let Some(Reverse(leader)) = ready.pop() {
            positions[leader] = next_position;
            next_position += 1;
            for &follower in &followers[leader] {
                waiting_for[follower] -= 1;
                ready.extend((waiting_for[follower] == 0).then_some(Reverse(follower)));
            }
        }
        leaders.iter().map(|&leader| positions[leader]).collect()
    }

    /// For each node, the oldest of its strongly connected component (Kosaraju's algorithm).
    fn leaders(&self) -> Vec<usize> {
        let count = self.successors.len();
        let mut seen = vec![false; count];
        let finished: Vec<_> =
            (0..count).flat_map(|start| post_order(&self.successors, start, &mut seen)).collect();
        seen.fill(false);
        let mut leaders = vec![0; count];
        for start in finished.into_iter().rev() {
            let component = post_order(&self.predecessors, start, &mut seen);
            let oldest = component.iter().copied().min().unwrap_or(start);
            component.into_iter().for_each(|node| leaders[node] = oldest);
        }
        leaders
    }
}

/// The nodes not yet `seen` that `start` leads to, each after those that it leads to.
fn post_order(edges: &[Vec<usize>], start: usize, seen: &mut [bool]) -> Vec<usize> {
    let mut finished = Vec::new();
    let mut path = if seen[start] { Vec::new() } else { vec![(start, 0)] };
    while let Some((node, next_edge)) = path.pop() {
        seen[node] = true;
        let Some(&next) = edges[node].get(next_edge) else {
            finished.push(node);
            continue;
        };
        path.push((node, next_edge + 1));
        path.extend((!seen[next]).then_some((next, 0)));
    }
    finished
}
