//! The lines along which curved faces turn away from the eye.
//!
//! They are the folds of the mesh between a triangle that faces the eye and one that does not, so
//! they lie exactly on the border of what is painted, and pass the depth test. The curve on which
//! the exact normal is square to the view would be smoother, but dips behind the triangles and
//! breaks up.

use callout_core::geometry::Path;
use callout_core::parallel::*;
use callout_core::scene::{
    Body, Colour, Curve, Ink, Item, Mark, Primitive, Role, Stroke, Viewport,
};
use glam::{DMat4, DVec3, Vec4Swizzles};

use super::analysis::Fold;
use super::{BodyColours, Projection, Shading};

/// A triangle that is edge on to within this cosine does not face the eye, whatever the rounding.
const EDGE_ON: f32 = 1e-4;
/// A sliver may face away in the middle of a face. So a fold is a silhouette only if the exact
/// normal's cosine with the view is below this.
const NEARLY_EDGE_ON: f32 = 0.4;
/// The colour of silhouettes, which is that of a shaded part's sharp edges.
const INK: Colour = Colour::rgb(48, 50, 56);

impl Shading<'_> {
    /// The silhouettes of all bodies as one item, in the pen of the part's edges. It is empty if
    /// the scene has exact lines, which include their own.
    pub fn silhouettes(&self, viewport: &Viewport, projection: &Projection) -> Item {
        let bodies = if self.scene.has_exact_lines() {
            Vec::new()
        } else {
            self.bodies_where(viewport, |it| it.has_outline)
        };
        let of_body = |&(body, colours): &_| self.silhouette(body, colours, projection);
        let mut path = Path::new();
        for own in bodies.par_iter().map(of_body).collect::<Vec<_>>() {
            path.append(&own);
        }

        let edges = self
            .scene
            .items()
            .filter(|(_, item)| item.role() == Role::Edge && item.body().is_some());
        let pen = edges.flat_map(|(_, item)| item.marks()).find_map(|mark| match &mark.primitive {
            Primitive::Curve(curve) if self.is_lit() => {
                Some((Ink::Colour(INK), curve.stroke.width()))
            }
            Primitive::Curve(curve) => Some((mark.ink, curve.stroke.width())),
            _ => None,
        });
        let (ink, width) = pen.unwrap_or((Ink::Colour(INK), 0.0));
        let primitive = Primitive::Curve(Curve { path, stroke: Stroke::solid(width) });
        let mut item = Item::new(vec![Mark { ink, primitive }]);
        item.role = Role::Edge;
        item
    }

    fn silhouette(&self, body: &Body, colours: &BodyColours, projection: &Projection) -> Path {
        let positions = body.mesh().positions();
        let eye = DMat4::from(body.placement().inverse()) * projection.eye;
        let towards = |point: DVec3| (eye.xyz() - point * eye.w).normalize_or_zero().as_vec3();
        let parallel = (eye.w == 0.0).then(|| towards(DVec3::ZERO));
        let is_silhouette = |fold: &&Fold| {
            let view = parallel.unwrap_or_else(|| towards(positions[fold.ends[0] as usize]));
            let [a, b] = fold.facet_normals.map(|normal| normal.dot(view) > EDGE_ON);
            a != b
                && fold.normal.dot(view).abs() < NEARLY_EDGE_ON
                && self.colours.is_outlined(colours, fold.face as usize)
        };
        let folds = self.analyses.of(body.mesh()).folds.iter().filter(is_silhouette);
        let mut path = Path::new();
        for chain in chains(&folds.map(|fold| fold.ends).collect::<Vec<_>>()) {
            let placed =
                |vertex: u32| body.placement().transform_point3(positions[vertex as usize]);
            path.append(&Path::polyline(chain.into_iter().map(placed)));
        }
        path
    }
}

/// Joins edges end to end, since separate lines would overlap in a dark bead at every vertex.
fn chains(edges: &[[u32; 2]]) -> Vec<Vec<u32>> {
    let ends = edges.iter().enumerate().flat_map(|(edge, &[a, b])| [(a, b, edge), (b, a, edge)]);
    let mut ends: Vec<_> = ends.collect();
    ends.sort_unstable();
    let mut is_used = vec![false; edges.len()];
    let mut chains = Vec::new();
    for &[start, _] in edges {
        let mut chain = vec![start];
        for _direction in 0..2 {
            chain.reverse();
            while let Some(&(_, next, edge)) = chain.last().and_then(|&last| {
                let from_last = ends[ends.partition_point(|end| end.0 < last)..].iter();
                from_last.take_while(|end| end.0 == last).find(|end| !is_used[end.2])
            }) {
                is_used[edge] = true;
                chain.push(next);
            }
        }
        chains.extend((chain.len() > 1).then_some(chain));
    }
    chains
}

#[cfg(test)]
mod tests {
    #[test]
    fn edges_join_whichever_way_they_run() {
        let chains = super::chains(&[[2, 3], [7, 8], [1, 2], [4, 3]]);
        assert_eq!(chains, [vec![1, 2, 3, 4], vec![8, 7]]);
    }
}
