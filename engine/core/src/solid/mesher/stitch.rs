//! Makes a face's triangles end exactly on its border, so that it meets its neighbours.
//!
//! The triangulation may have merged points, put one on another's chord, or gone round a crossing.
//! Whatever the cause, the difference between the triangles' open sides and the border is a set of
//! closed loops, and filling those mends it. They are slivers, unless the face is beyond mending.

use glam::{DVec3, Vec3};

use super::border::{Ring, chords};
use super::face_mesh::FaceMesh;
use super::failure::Failure;
use crate::id::NumberMap;
use crate::solid::weld::bits;

/// For each side: how often it is run from its lower-numbered vertex, minus how often from the
/// other. Sides that cancel are left out.
#[derive(Default)]
struct Balance(NumberMap<(u32, u32), i32>);

impl Balance {
    fn add(&mut self, [a, b]: [u32; 2], times: i32) {
        let key = (a.min(b), a.max(b));
        let total = self.0.remove(&key).unwrap_or(0) + if a < b { times } else { -times };
        if total != 0 && a != b {
            self.0.insert(key, total);
        }
    }

    fn get(&self, [a, b]: [u32; 2]) -> i32 {
        self.0.get(&(a.min(b), a.max(b))).map_or(0, |&total| if a < b { total } else { -total })
    }

    /// The sides that do not cancel, each in its net direction, sorted.
    fn sides(&self) -> Vec<[u32; 2]> {
        let repeated = |(&(a, b), &total): (&(u32, u32), &i32)| {
            std::iter::repeat_n(
                if total > 0 { [a, b] } else { [b, a] },
                total.unsigned_abs() as usize,
            )
        };
        let mut sides: Vec<_> = self.0.iter().flat_map(repeated).collect();
        sides.sort_unstable();
        sides
    }
}

/// The first vertex at each position.
type Welded = NumberMap<(u64, u64, u64), u32>;

impl FaceMesh {
    /// Finds the border of triangles that a file gives.
    pub(super) fn find_border(&mut self) {
        self.keep_border(&self.open_sides().1);
    }

    pub(super) fn stitch(&mut self, rings: &[Ring]) -> Result<(), Failure> {
        let (mut welded, open) = self.open_sides();
        if rings.is_empty() {
            self.keep_border(&open);
            return Ok(());
        }
        let own_vertices = self.positions.len();
        let (mut wanted, mut length) = (Balance::default(), 0.0);
        for ring in rings {
            let sides: Vec<[u32; 2]> = chords(ring)
                .map(|ends| ends.map(|end| self.vertex_at(end.position, &mut welded)))
                .collect();
            // The triangles know which side of a ring the face is on better than the file does.
            let sense =
                if sides.iter().map(|&side| open.get(side)).sum::<i32>() < 0 { -1 } else { 1 };
            sides.into_iter().for_each(|side| wanted.add(side, sense));
            length += chords(ring).map(|[a, b]| a.position.distance(b.position)).sum::<f64>();
        }
        self.keep_border(&wanted);
        let mut missing = wanted;
        open.0.iter().for_each(|(&(a, b), &times)| missing.add([a, b], -times));
        if missing.0.is_empty() {
            // Only a seam's points were added, and no triangle uses them.
            self.positions.truncate(own_vertices);
            self.normals.truncate(own_vertices);
            return Ok(());
        }
        let before = self.area();
        self.fill(missing.sides());
        let allowed = (0.1 * before).max(length * self.tolerance);
        if self.area() - before > allowed { Err(Failure::Tangled) } else { Ok(()) }
    }

    fn open_sides(&self) -> (Welded, Balance) {
        let (mut welded, mut open) = (Welded::default(), Balance::default());
        welded.reserve(self.positions.len());
        let first = (self.positions.iter().zip(0..))
            .map(|(&at, index)| *welded.entry(bits(at)).or_insert(index));
        let first: Vec<u32> = first.collect();
        for [a, b, c] in self.triangles.iter().map(|triangle| triangle.map(|i| first[i as usize])) {
            [[a, b], [b, c], [c, a]].into_iter().for_each(|side| open.add(side, 1));
        }
        (welded, open)
    }

    fn keep_border(&mut self, sides: &Balance) {
        let ends = |side: [u32; 2]| side.map(|vertex| self.positions[vertex as usize]);
        self.border = sides.sides().into_iter().map(ends).collect();
    }

    /// The vertex at a position. If no triangle has one there, it is added with the normal of a
    /// vertex near it.
    fn vertex_at(&mut self, position: DVec3, welded: &mut Welded) -> u32 {
        *welded.entry(bits(position)).or_insert_with(|| {
            let near = self.positions.iter().zip(&self.normals).rev().take(256);
            let nearest =
                near.min_by(|a, b| a.0.distance(position).total_cmp(&b.0.distance(position)));
            self.normals.push(nearest.map_or(Vec3::Z, |(_, &normal)| normal));
            self.positions.push(position);
            self.positions.len() as u32 - 1
        })
    }

    /// Follows the sides, which are in order of their starts, into loops, and fills each.
    fn fill(&mut self, sides: Vec<[u32; 2]>) {
        let mut is_used = vec![false; sides.len()];
        for first in 0..sides.len() {
            let (mut ring, mut next) = (Vec::new(), Some(first).filter(|&side| !is_used[side]));
            while let Some(side) = next {
                is_used[side] = true;
                let [from, to] = sides[side];
                ring.push(from);
                if let Some(start) = ring.iter().position(|&vertex| vertex == to) {
                    self.fill_loop(ring.split_off(start));
                }
                let onwards = sides.partition_point(|side| side[0] < to)
                    ..sides.partition_point(|side| side[0] <= to);
                next =
                    onwards.into_iter().find(|&side| !is_used[side]).filter(|_| !ring.is_empty());
            }
        }
    }

    /// Triangulates a loop by cutting off the corner whose neighbours are closest, until none is
    /// left.
    fn fill_loop(&mut self, mut ring: Vec<u32>) {
        const MOST_TRIED: usize = 256;
        while ring.len() > 2 {
            let corner = |index: usize| [0, 1, 2].map(|step| ring[(index + step) % ring.len()]);
            let span = |&index: &usize| {
                let [a, _, c] = self.corners(corner(index));
                a.distance(c)
            };
            let tried = 0..ring.len().min(MOST_TRIED);
            let index = tried.min_by(|a, b| span(a).total_cmp(&span(b))).unwrap_or(0);
            self.triangles.push(corner(index));
            ring.remove((index + 1) % ring.len());
        }
    }
}
