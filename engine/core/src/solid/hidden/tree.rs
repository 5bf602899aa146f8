//! A tree of rectangles in the picture, each with a priority such as its nearness to the eye.
//!
//! A search passes over whatever has too low a priority, takes the highest first and may stop
//! early. So a line at the back of a deep assembly costs little more than one at the front.

use std::ops::ControlFlow;

use crate::geometry::Rect;
use crate::parallel::join;

/// Branches with fewer leaves than this are built on one thread.
const PARALLEL: usize = 4096;

#[derive(Clone, Copy)]
struct Node {
    rect: Rect,
    /// The highest priority of any leaf below this node.
    priority: f64,
    /// The rectangle's index, if this node is a leaf.
    index: usize,
}

/// A branch over n leaves takes 2n − 1 nodes: its own, then its two halves.
pub(super) struct Tree(Vec<Node>);

impl Tree {
    pub fn new(leaves: impl Iterator<Item = (Rect, f64)>) -> Self {
        let leaves =
            leaves.enumerate().map(|(index, (rect, priority))| Node { rect, priority, index });
        let mut leaves: Vec<Node> = leaves.collect();
        let Some(&first) = leaves.first() else { return Self(Vec::new()) };
        let mut nodes = vec![first; 2 * leaves.len() - 1];
        build(&mut leaves, &mut nodes);
        Self(nodes)
    }

    /// Calls `found` with the index of each rectangle that meets `rect` and has a priority of at
    /// least `least`.
    pub fn search(&self, rect: Rect, least: f64, mut found: impl FnMut(usize) -> ControlFlow<()>) {
        if !self.0.is_empty() {
            _ = search(&self.0, rect, least, &mut found);
        }
    }
}

/// Where the second half of a branch of this many nodes begins.
fn second_half(nodes: usize) -> usize {
    nodes.div_ceil(2) / 2 * 2
}

fn build(leaves: &mut [Node], nodes: &mut [Node]) {
    if let [leaf] = leaves {
        nodes[0] = *leaf;
        return;
    }
    let (count, middle) = (leaves.len(), second_half(nodes.len()));
    let sample = leaves.iter().step_by(count / 16 + 1).map(|leaf| leaf.rect.centre());
    let axis = Rect::around(sample).size().max_position();
    let centre = |leaf: &Node| leaf.rect.min[axis] + leaf.rect.max[axis];
    leaves.select_nth_unstable_by(count / 2, |a, b| centre(a).total_cmp(&centre(b)));
    let ((low, high), (first, second)) =
        (leaves.split_at_mut(count / 2), nodes.split_at_mut(middle));
    if count < PARALLEL {
        build(low, &mut first[1..]);
        build(high, second);
    } else {
        join(|| build(low, &mut first[1..]), || build(high, second));
    }
    let [a, b] = [nodes[1], nodes[middle]];
    nodes[0] = Node { rect: a.rect.union(b.rect), priority: a.priority.max(b.priority), index: 0 };
}

fn search(
    nodes: &[Node],
    rect: Rect,
    least: f64,
    found: &mut impl FnMut(usize) -> ControlFlow<()>,
) -> ControlFlow<()> {
    match nodes {
        [node, ..] if node.priority < least || !node.rect.intersects(rect) => {
            ControlFlow::Continue(())
        }
        [leaf] => found(leaf.index),
        _ => {
            let (a, b) = nodes[1..].split_at(second_half(nodes.len()) - 1);
            let (first, second) = if a[0].priority < b[0].priority { (b, a) } else { (a, b) };
            search(first, rect, least, found)?;
            search(second, rect, least, found)
        }
    }
}
