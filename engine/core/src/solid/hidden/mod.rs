//! Hidden-line removal, as vectors.
//!
//! Lines are exact curves, but what hides them is a mesh, whose outline is off by its chord error.
//! So the mesh only says roughly what is hidden, and the exact lines say where that changes:
//!
//! 1. Each line is projected as fine chords that remember their parameters (`track`).
//! 2. The triangles take from it what they cover. They allow for the depth by which a curved face
//!    bulges past them, or a face would hide its own edges (`occluders`).
//! 3. A line can only come into view where it meets another in the picture. So it is divided at
//!    those points, and each piece is visible or hidden as most of it is. That leaves no gaps,
//!    stubs or flicker (`junctions`).
//! 4. Of stretches that lie on one another in the picture, the foremost is kept (`overlaps`).
//!
//! What is left is cut from the exact curves by parameter. Every step runs in parallel over the
//! lines, and asks a tree (`tree`) only for what can still change its answer.

mod intervals;
mod junctions;
mod occluders;
mod overlaps;
mod track;
mod tree;

use glam::DAffine3;

use self::intervals::Intervals;
use self::junctions::Junctions;
use self::occluders::Occluders;
use self::overlaps::Stretch;
use self::track::{Projection, Track};
use super::BodyMesh;
use super::bulge::LINE_TOLERANCE;
use crate::geometry::{Bounds, Camera, Path};
use crate::id::InstanceId;
use crate::parallel::*;

/// What a line of the part stands for. Where lines coincide, the earliest kind is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum LineKind {
    /// A crease, a border or a curve of a wireframe.
    Edge,
    Silhouette,
    /// An edge at which faces meet smoothly.
    Tangent,
    /// An edge or a silhouette behind faces.
    Hidden,
    Hatch,
}

/// A mesh in the scene.
pub struct Obstacle<'o> {
    pub mesh: &'o BodyMesh,
    pub placement: DAffine3,
    /// Whether each face hides what is behind it.
    pub is_opaque: Vec<bool>,
}

/// A whole line in the scene.
pub struct WholeLine<'l> {
    pub path: &'l Path,
    pub kind: LineKind,
    /// An index into the obstacles, if it lies on one.
    pub body: Option<usize>,
    /// Instances that the line belongs to, among them the faces that it lies on.
    pub names: &'l [InstanceId],
}

/// What is drawn of one line.
#[derive(Clone, Default)]
pub struct Remains {
    pub visible: Path,
    /// Each hidden stretch, with its length in the picture.
    pub hidden: Vec<(Path, f64)>,
}

/// How exactly the lines of one body are treated, in millimetres of the scene.
#[derive(Clone, Copy)]
struct Precision {
    size: f64,
    /// How far chords may be from a line.
    line: f64,
    /// How far the mesh may be from the faces.
    mesh: f64,
}

impl Obstacle<'_> {
    fn scale(&self) -> f64 {
        self.placement.matrix3.x_axis.length()
    }

    fn precision(&self) -> Precision {
        let (size, line) = (self.mesh.bounds.size().length(), self.mesh.line_tolerance());
        let [size, line, mesh] = [size, line, self.mesh.tolerance].map(|it| it * self.scale());
        Precision { size, line, mesh: mesh.max(4.0 * line) }
    }
}

/// What is drawn of each line. Hidden stretches are found only if `keeps_hidden`.
pub(crate) fn remove_hidden(
    lines: &[WholeLine<'_>],
    obstacles: &[Obstacle<'_>],
    camera: &Camera,
    keeps_hidden: bool,
) -> Vec<Remains> {
    let projection = Projection::new(camera);
    let precisions: Vec<Precision> = obstacles.iter().map(Obstacle::precision).collect();
    let all = obstacles.iter().map(|it| it.mesh.bounds.transformed(&it.placement));
    let size = all.fold(Bounds::EMPTY, Bounds::union).size().length();
    let tracks_of = |(index, line): (usize, &WholeLine)| {
        let own_precision = || {
            let size = size.max(line.path.bounds().size().length());
            Precision { size, line: size * LINE_TOLERANCE, mesh: size * 1e-3 }
        };
        let precision = line.body.map_or_else(own_precision, |body| precisions[body]);
        let contours = line.path.contours().into_iter();
        let kind = line.kind;
        contours.filter_map(move |it| Track::new(it, index, kind, precision, &projection))
    };
    let (occluders, tracks) = join(
        || Occluders::new(obstacles, &projection),
        || lines.par_iter().enumerate().flat_map_iter(tracks_of).collect::<Vec<Track>>(),
    );

    let tracks = overlaps::without_copies(tracks);
    let (rough, piercings): (Vec<Intervals>, Vec<Vec<f64>>) =
        tracks.par_iter().map(|track| occluders.leave(track, lines[track.line].names)).unzip();
    let junctions = Junctions::new(&tracks, &rough);
    let stretches = tracks.par_iter().enumerate().flat_map_iter(|(index, track)| {
        let visible = junctions.settle(index, &rough[index], &piercings[index]);
        let has_hidden = keeps_hidden && track.kind <= LineKind::Silhouette;
        let hidden = if has_hidden { visible.gaps(track.whole()) } else { Intervals::default() };
        let of_kind = |intervals: Intervals, kind| {
            intervals.0.into_iter().map(move |range| Stretch { track: index, range, kind })
        };
        of_kind(visible, track.kind).chain(of_kind(hidden, LineKind::Hidden))
    });

    let mut remains = vec![Remains::default(); lines.len()];
    for Stretch { track, range, kind } in overlaps::each_once(stretches.collect(), &tracks) {
        let Remains { visible, hidden } = &mut remains[tracks[track].line];
        if kind == LineKind::Hidden {
            let mut path = Path::new();
            tracks[track].add_stretch(range, &mut path);
            hidden.push((path, range[1] - range[0]));
        } else {
            tracks[track].add_stretch(range, visible);
        }
    }
    remains
}
