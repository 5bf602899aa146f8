//! Pairs the points of two sets, the nearest pair first, however many there are.
//!
//! It follows a chain from each point to its nearest in the other set, until two points are each
//! other's nearest. That gives the pairs that sorting all distances would, in a few look-ups each.

use std::collections::{BTreeMap, VecDeque};

use glam::DVec3;
use rstar::primitives::GeomWithData;
use rstar::{PointDistance, RTree};

/// The things at one point that have no partner yet. Many equal points would slow the index.
pub(super) struct Site {
    point: [f64; 3],
    pub waiting: VecDeque<usize>,
    /// Whether it has met another site before.
    pub has_met: bool,
}

struct Set {
    sites: Vec<Site>,
    index: RTree<GeomWithData<[f64; 3], usize>>,
}

impl Set {
    fn new(things: Vec<(usize, DVec3)>) -> Self {
        let mut sites = BTreeMap::new();
        for (thing, point) in things {
            let point = point.to_array();
            let empty = Site { point, waiting: VecDeque::new(), has_met: false };
            sites.entry(point.map(f64::to_bits)).or_insert(empty).waiting.push_back(thing);
        }
        let sites = Vec::from_iter(sites.into_values());
        let points = sites.iter().zip(0..).map(|(it, place)| GeomWithData::new(it.point, place));
        Self { index: RTree::bulk_load(points.collect()), sites }
    }

    fn remove_if_empty(&mut self, place: usize) {
        let site = &self.sites[place];
        if site.waiting.is_empty() {
            self.index.remove(&GeomWithData::new(site.point, place));
        }
    }
}

/// Has the sites of the two sets meet that are within `reach`. `meet` must empty one of the two.
pub(super) fn join(
    sets: [Vec<(usize, DVec3)>; 2],
    reach: f64,
    mut meet: impl FnMut([&mut Site; 2]),
) {
    let mut sets = sets.map(Set::new);
    for start in 0..sets[0].sites.len() {
        // Sites of the two sets by turns, each with its squared distance from the one before.
        let mut chain: Vec<(usize, f64)> = Vec::new();
        while !sets[0].sites[start].waiting.is_empty() {
            if chain.is_empty() {
                chain.push((start, f64::INFINITY));
            }
            let (side, (place, link)) = ((chain.len() - 1) % 2, chain[chain.len() - 1]);
            let point = sets[side].sites[place].point;
            let nearest = sets[1 - side].index.nearest_neighbor(point);
            match (nearest.map(|it| (it.data, it.distance_2(&point))), &chain[..]) {
                (Some(next), _) if next.1 < link && next.1 <= reach * reach => chain.push(next),
                (_, &[.., (before, _), _]) => {
                    let places = if side == 0 { [place, before] } else { [before, place] };
                    let [old, new] = &mut sets;
                    meet([&mut old.sites[places[0]], &mut new.sites[places[1]]]);
                    for (set, place) in sets.iter_mut().zip(places) {
                        set.sites[place].has_met = true;
                        set.remove_if_empty(place);
                    }
                    chain.truncate(chain.len() - 2);
                }
                _ => {
                    sets[0].sites[start].waiting.clear();
                    sets[0].remove_if_empty(start);
                }
            }
        }
    }
}
