//! The triangles that hide lines.

use std::ops::ControlFlow;

use glam::{DVec2, DVec3};

use super::Obstacle;
use super::intervals::{Intervals, Range, narrow};
use super::track::{Chord, NEAR, Projection, Track};
use super::tree::Tree;
use crate::geometry::Rect;
use crate::id::InstanceId;
use crate::parallel::*;
use crate::solid::bulge::sides;

/// A triangle that is turned towards the eye by less than this covers nothing.
const EDGE_ON: f64 = 1e-7;
/// The middle of a triangle is farther from the surface than the middles of its sides.
const BULGE_OF_A_TRIANGLE: f64 = 1.5;
/// A triangle is beside a silhouette if it is turned towards the eye by less than this many times
/// the angle through which the face turns across it.
const GRAZING: f64 = 3.0;

struct Occluder {
    /// The corners in the picture, anticlockwise.
    corners: [DVec2; 3],
    /// The unit normal, on the side of the eye.
    normal: DVec3,
    /// A point whose dot product with `normal` is below this lies behind the exact face, and not
    /// only behind the triangle.
    level: f64,
    nearness: f64,
    /// The triangle's face, if that is flat.
    flat_face: Option<InstanceId>,
    /// Whether the triangle lies exactly on its face, and does not only approximate it.
    is_exact: bool,
}

pub(super) struct Occluders {
    all: Vec<Occluder>,
    tree: Tree,
}

impl Occluders {
    pub fn new(obstacles: &[Obstacle<'_>], projection: &Projection) -> Self {
        let all: Vec<Occluder> =
            obstacles.par_iter().flat_map_iter(|it| occluders(it, projection)).collect();
        let tree = Tree::new(all.iter().map(|it| (Rect::around(it.corners), it.nearness)));
        Self { all, tree }
    }

    /// The stretches of a track that no triangle hides, and the distances along it at which it goes
    /// through a flat face. `names` holds the faces that the line lies on.
    pub fn leave(&self, track: &Track, names: &[InstanceId]) -> (Intervals, Vec<f64>) {
        let mut piercings = Vec::new();
        let tolerance = track.precision.line;
        let crumb = tolerance * 1e-2;
        let (mut visible, mut left, mut chords) = <(Intervals, Intervals, Vec<Chord>)>::default();
        for run in track.runs(track.whole()) {
            left.0.push(run.range);
            chords.clear();
            chords.extend(track.chords(&run));
            self.tree.search(run.rect.inflated(crumb), run.nearness + tolerance, |index| {
                for chord in &chords {
                    if let Some((shares, piercing)) = self.all[index].covers(chord, track, names) {
                        piercings.extend(piercing.map(|share| chord.along(share)));
                        left.remove(shares.map(|share| chord.along(share)), crumb);
                    }
                }
                if left.0.is_empty() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
            left.0.drain(..).for_each(|range| visible.push(range, crumb));
        }
        (visible, piercings)
    }
}

impl Occluder {
    /// The range of a chord, as shares, that lies behind the triangle, and the share at which the
    /// chord goes through it, if the face is flat.
    fn covers(
        &self,
        chord: &Chord,
        track: &Track,
        names: &[InstanceId],
    ) -> Option<(Range, Option<f64>)> {
        let (precision, [a, b]) = (track.precision, chord.flat());
        let depth = |end: DVec3| self.level - self.normal.dot(end) - 1.5 * precision.line;
        let (start, end) = (depth(chord.ends[0]), depth(chord.ends[1]));
        let mut shares = narrow([0.0, 1.0], start, end)?;
        for [from, to] in sides(self.corners) {
            // A little wider, so that a line along the side between two triangles is covered.
            let side = to - from;
            let margin = side.abs().element_sum() * precision.line * 1e-4;
            let inside = |point: DVec2| side.perp_dot(point - from) + margin;
            shares = narrow(shares, inside(a), inside(b))?;
        }
        // In real files an edge may sink a little into its own face.
        let is_own = |face| start.max(end) < precision.mesh && names.contains(&face);
        let may_pierce = self.is_exact && (start - end).abs() > precision.mesh;
        let piercing = Some(start / (start - end)).filter(|it| may_pierce && shares.contains(it));
        Some((shares, piercing)).filter(|_| !self.flat_face.is_some_and(is_own))
    }
}

fn occluders(obstacle: &Obstacle<'_>, projection: &Projection) -> Vec<Occluder> {
    let (mesh, projection) = (obstacle.mesh, projection.after(obstacle.placement));
    let points: Vec<DVec3> = mesh.positions.iter().map(|&it| projection.apply(it)).collect();
    let is_mirrored = obstacle.placement.matrix3.determinant() < 0.0;
    let nearest = mesh.bounds.corners().map(|corner| projection.reduction(corner));
    let reaches_eye = nearest.into_iter().any(|reduction| reduction < NEAR);
    let mut occluders = Vec::new();
    for (face, _) in mesh.faces.iter().zip(&obstacle.is_opaque).filter(|it| *it.1) {
        let triangles = &mesh.triangles[face.triangles()];
        let curved = triangles.iter().filter(|_| face.is_curved()).flat_map(|&it| sides(it));
        // How far the exact face may lie behind the triangles, seen from the front and the back.
        // A face that only bulges towards the eye needs none, and hides what is just inside it.
        let bulges = curved
            .map(|side| mesh.sagitta(side) * BULGE_OF_A_TRIANGLE * obstacle.scale())
            .fold([0.0_f64; 2], |[front, back], sagitta| [front.max(-sagitta), back.max(sagitta)]);
        let flat_face = Some(face.id).filter(|_| face.surface.is_some() && !face.is_curved());
        // The back of a solid is behind its front, unless a face is missing or the eye is inside.
        let is_closed = face.solid.is_some() && !reaches_eye;
        let has_back = !is_closed || obstacle.is_opaque.contains(&false);
        let mut add = |[a, b, c]: [DVec3; 3], reduction: f64, turn: f64| {
            let normal = (b - a).cross(c - a).normalize_or_zero();
            let is_clockwise = normal.z < 0.0;
            if normal.z.abs() > EDGE_ON && (has_back || is_clockwise == is_mirrored) {
                let (corners, normal) =
                    if is_clockwise { ([a, c, b], -normal) } else { ([a, b, c], normal) };
                // Beside a silhouette, the face's own lines go round to the other side.
                let bulge = match normal.z < GRAZING * turn {
                    true => bulges[0].max(bulges[1]),
                    false => bulges[usize::from(is_clockwise != is_mirrored)],
                };
                occluders.push(Occluder {
                    corners: corners.map(DVec3::truncate),
                    normal,
                    level: normal.dot(a) - bulge / reduction,
                    nearness: a.z.max(b.z).max(c.z),
                    flat_face,
                    is_exact: !face.is_curved(),
                });
            }
        };
        for &triangle in triangles {
            let normals = sides(triangle.map(|vertex| mesh.normals[vertex as usize]));
            let turn =
                f64::from(normals.map(|[a, b]| a.distance(b)).into_iter().fold(0.0, f32::max));
            if reaches_eye {
                let seen = before_the_eye(mesh.corners(triangle), &projection);
                (2..seen.len()).for_each(|i| add([seen[0], seen[i - 1], seen[i]], 1.0, turn));
            } else {
                let reduction = projection.reduction(mesh.positions[triangle[0] as usize]);
                add(triangle.map(|vertex| points[vertex as usize]), reduction, turn);
            }
        }
    }
    occluders
}

/// The projected corners of the part of a triangle that is in front of the eye.
fn before_the_eye(corners: [DVec3; 3], projection: &Projection) -> Vec<DVec3> {
    let stretches = sides(corners).into_iter().filter_map(|[a, b]| {
        let [start, end] = [a, b].map(|point| projection.reduction(point) - NEAR);
        Some(narrow([0.0, 1.0], start, end)?.map(|share| projection.apply(a.lerp(b, share))))
    });
    stretches.flatten().collect()
}
