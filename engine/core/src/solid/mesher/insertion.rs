//! Builds the Delaunay triangulation of a border's points, before it has any constraints.

use spade::handles::FixedVertexHandle;
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation as _};

use super::failure::Failure;

pub(super) type Cdt = ConstrainedDelaunayTriangulation<Point2<f64>>;

/// Triangulates distinct points that follow a border, and gives the vertex of each.
///
/// spade's bulk loading sweeps outwards, which takes quadratic time on a finely sampled circle or
/// line. So if the border `has_long_runs`, every other point is inserted between two that are there
/// already, from coarse to fine, and after the `corners` that enclose them all.
pub(super) fn triangulate(
    points: Vec<Point2<f64>>,
    corners: &[usize],
    has_long_runs: bool,
) -> Result<(Cdt, Vec<FixedVertexHandle>), Failure> {
    let count = points.len();
    let (cdt, handles) = if has_long_runs {
        let (mut cdt, mut handles) = (Cdt::new(), vec![FixedVertexHandle::from_index(0); count]);
        for &index in corners.iter().chain(&[0]) {
            handles[index] = cdt.insert(points[index]).map_err(|_| Failure::NotFinite)?;
        }
        for stride in (0..=count.ilog2()).rev().map(|level| 1 << level) {
            for index in (stride..count).step_by(2 * stride) {
                let inserted = cdt.insert_with_hint(points[index], handles[index - stride]);
                handles[index] = inserted.map_err(|_| Failure::NotFinite)?;
            }
        }
        (cdt, handles)
    } else {
        let cdt = Cdt::bulk_load_cdt(points, Vec::new()).map_err(|_| Failure::NotFinite)?;
        (cdt, (0..count).map(FixedVertexHandle::from_index).collect())
    };
    if cdt.num_vertices() == count { Ok((cdt, handles)) } else { Err(Failure::NotFinite) }
}
