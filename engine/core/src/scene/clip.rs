//! Cuts marks to a view's window or a tiled area once, so that no renderer has to clip.
//!
//! A mark that is wholly inside or outside is kept or dropped as it is. Only one that crosses the
//! border is flattened: curves are split at the crossings, and fills are cut against each convex
//! piece of the region, which needs no general polygon clipper.

use std::cell::OnceCell;
use std::sync::Arc;

use glam::{DAffine2, DAffine3, DVec2};
use lyon::math::point;
use lyon::tessellation::geometry_builder::{BuffersBuilder, Positions, VertexBuffers};
use lyon::tessellation::{FillOptions, FillTessellator};

use super::{Area, Curve, Hatch, Mark, Primitive, Shape, Triangles};
use crate::geometry::{Path, Rect};

/// How far chords may stray from curves that are cut, as a share of their size.
const FLATNESS: f64 = 1e-4;

type Ring = Vec<DVec2>;

/// A part of the xy plane, inside rings under the even-odd rule.
#[derive(Debug)]
pub struct Region {
    rings: Vec<Ring>,
    /// Convex pieces that make up the region, to cut fills with.
    pieces: OnceCell<Vec<Ring>>,
}

/// Where a box lies in relation to a [`Region`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overlap {
    Inside,
    Across,
    Outside,
}

impl Region {
    pub fn convex(corners: Ring) -> Self {
        Self { rings: vec![corners.clone()], pieces: OnceCell::from(vec![corners]) }
    }

    pub fn inside(boundary: &Path) -> Self {
        Self { rings: rings(boundary), pieces: OnceCell::new() }
    }

    fn edges(&self) -> impl Iterator<Item = [DVec2; 2]> {
        self.rings.iter().flat_map(|ring| edges(ring))
    }

    fn contains(&self, p: DVec2) -> bool {
        let crosses = |&[a, b]: &[DVec2; 2]| {
            (a.y <= p.y) != (b.y <= p.y) && p.x < a.x + (b.x - a.x) * (p.y - a.y) / (b.y - a.y)
        };
        self.edges().filter(crosses).count() % 2 == 1
    }

    pub fn overlap(&self, rect: Rect) -> Overlap {
        let touches = |[a, b]: [DVec2; 2]| {
            let sides = || rect.corners().map(|corner| (b - a).perp_dot(corner - a)).into_iter();
            Rect::around([a, b]).intersects(rect)
                && sides().any(|side| side <= 0.0)
                && sides().any(|side| side >= 0.0)
        };
        if self.edges().any(touches) {
            Overlap::Across
        } else if self.contains(rect.centre()) {
            Overlap::Inside
        } else {
            Overlap::Outside
        }
    }

    /// What is left of a mark that lies in the xy plane.
    pub fn clip(&self, mark: Mark) -> Option<Mark> {
        let bounds = mark.bounds().xy();
        match if bounds.is_empty() { Overlap::Inside } else { self.overlap(bounds) } {
            Overlap::Inside => return Some(mark),
            Overlap::Outside => return None,
            Overlap::Across => {}
        }
        let area =
            |area: &Area| Area::new(self.cut_fill(&area.boundary.clone().transformed(&area.frame)));
        let primitive = match mark.primitive {
            Primitive::Curve(curve) => {
                Primitive::Curve(Curve { path: self.cut_curves(&curve.path), ..curve })
            }
            Primitive::Text(text) => Primitive::Text(
                text.reshaped(|_, glyph| self.cut_shape(glyph.shape, &glyph.frame(&text.frame))),
            ),
            Primitive::Symbol(mut symbol) => {
                symbol.shape = self.cut_shape(&symbol.shape, &symbol.frame);
                Primitive::Symbol(symbol)
            }
            Primitive::Fill(fill) => area(&fill).into(),
            Primitive::Hatch(hatch) => {
                let pattern = [hatch.origin, hatch.direction, hatch.step];
                let cut = Hatch::new(area(&hatch.area), &hatch.area.frame, pattern, hatch.stroke);
                Primitive::Hatch(Box::new(Hatch { line_limit: hatch.line_limit, ..cut }))
            }
            Primitive::Triangles(triangles) => Primitive::Triangles(self.cut_triangles(&triangles)),
        };
        Some(Mark { primitive, ..mark }).filter(|mark| !mark.bounds().is_empty())
    }

    fn cut_curves(&self, path: &Path) -> Path {
        let mut kept = Path::new();
        for contour in path.flatten(path.bounds().size().length() * FLATNESS) {
            if let [dot] = contour.points[..]
                && self.contains(dot.truncate())
            {
                kept.move_to(dot);
            }
            let mut open = false;
            for chord in contour.points.windows(2) {
                let (from, along) = (chord[0].truncate(), (chord[1] - chord[0]).truncate());
                let crossing = |[a, b]: [DVec2; 2]| {
                    let across = along.perp_dot(b - a);
                    let (t, s) = ((a - from).perp_dot(b - a), (a - from).perp_dot(along));
                    let (t, s) = (t / across, s / across);
                    (t > 0.0 && t < 1.0 && (0.0..=1.0).contains(&s)).then_some(t)
                };
                let mut cuts: Vec<f64> =
                    self.edges().filter_map(crossing).chain([0.0, 1.0]).collect();
                cuts.sort_by(f64::total_cmp);
                for span in cuts.windows(2) {
                    let middle = from + along * (span[0] + span[1]) / 2.0;
                    // A curve along the boundary belongs to the region.
                    let aside = along.perp().normalize_or_zero() * 1e-6;
                    let inside = self.contains(middle + aside) || self.contains(middle - aside);
                    if inside && !open {
                        kept.move_to(chord[0].lerp(chord[1], span[0]));
                    }
                    if inside {
                        kept.line_to(chord[0].lerp(chord[1], span[1]));
                    }
                    open = inside;
                }
            }
        }
        kept
    }

    /// Cuts a filled path to the region. Each ring keeps its winding, so that both fill rules hold.
    fn cut_fill(&self, path: &Path) -> Path {
        let mut kept = Path::new();
        for cut in rings(path).iter().flat_map(|ring| self.cut_ring(ring)) {
            kept.append(&Path::polygon(cut.into_iter().map(|p| p.extend(0.0))));
        }
        kept
    }

    fn cut_triangles(&self, triangles: &Triangles) -> Triangles {
        let mut kept = Triangles::default();
        for corners in &triangles.indices {
            for cut in self.cut_ring(&corners.map(|i| triangles.points[i as usize].truncate())) {
                let first = kept.points.len() as u32;
                kept.indices
                    .extend((2..cut.len() as u32).map(|i| [first, first + i - 1, first + i]));
                kept.points.extend(cut.into_iter().map(|p| p.extend(0.0)));
            }
        }
        kept
    }

    fn cut_shape(&self, shape: &Arc<Shape>, frame: &DAffine3) -> Arc<Shape> {
        let (x, y) = (frame.matrix3.x_axis.truncate(), frame.matrix3.y_axis.truncate());
        let to_shape = DAffine2::from_cols(x, y, frame.translation.truncate()).inverse();
        let placed = crate::geometry::Bounds::of_rect(shape.bounds(), frame).xy();
        if placed.is_empty() || !to_shape.is_finite() || self.overlap(placed) == Overlap::Inside {
            return shape.clone();
        }
        let moved = |rings: &[Ring]| {
            let ring = |ring: &Ring| ring.iter().map(|&p| to_shape.transform_point2(p)).collect();
            rings.iter().map(ring).collect::<Vec<Ring>>()
        };
        let own = Self { rings: moved(&self.rings), pieces: moved(self.pieces()).into() };
        let (blank, fill) = (own.cut_fill(shape.blank()), own.cut_fill(shape.fill()));
        let stroke = own.cut_curves(shape.stroke());
        Arc::new(
            Shape::new(blank, fill, shape.fill_rule(), stroke, shape.pen())
                .with_advance(shape.advance()),
        )
    }

    /// Sutherland and Hodgman's method, once for each convex piece.
    fn cut_ring(&self, ring: &[DVec2]) -> Vec<Ring> {
        let bounds = Rect::around(ring.iter().copied());
        let near = |piece: &&Ring| Rect::around(piece.iter().copied()).intersects(bounds);
        let cut = |piece: &Ring| {
            let turn: f64 = edges(piece).map(|[a, b]| (a - piece[0]).perp_dot(b - a)).sum();
            edges(piece).fold(ring.to_vec(), |ring, [a, b]| {
                let depth = |p: DVec2| (b - a).perp_dot(p - a) * turn.signum();
                let mut kept = Vec::new();
                for [p, q] in edges(&ring) {
                    kept.extend((depth(p) >= 0.0).then_some(p));
                    if (depth(p) >= 0.0) != (depth(q) >= 0.0) {
                        kept.push(p.lerp(q, depth(p) / (depth(p) - depth(q))));
                    }
                }
                kept
            })
        };
        self.pieces().iter().filter(near).map(cut).filter(|ring| ring.len() > 2).collect()
    }

    fn pieces(&self) -> &[Ring] {
        self.pieces.get_or_init(|| {
            let origin = Rect::around(self.rings.iter().flatten().copied()).centre();
            let mut path = lyon::path::Path::builder();
            for ring in &self.rings {
                let local = ring.iter().map(|&p| (p - origin).as_vec2());
                let points: Vec<_> =
                    local.filter(|p| p.is_finite()).map(|p| point(p.x, p.y)).collect();
                path.add_polygon(lyon::path::Polygon { points: &points, closed: true });
            }
            let mut mesh: VertexBuffers<lyon::math::Point, u32> = VertexBuffers::new();
            let mut output = BuffersBuilder::new(&mut mesh, Positions);
            // A boundary that cannot be filled leaves no pieces, and so no fills at the border.
            _ = FillTessellator::new().tessellate(
                &path.build(),
                &FillOptions::even_odd(),
                &mut output,
            );
            let corner = |&i: &u32| {
                let p = mesh.vertices[i as usize];
                origin + DVec2::new(p.x.into(), p.y.into())
            };
            mesh.indices
                .chunks_exact(3)
                .map(|corners| corners.iter().map(corner).collect())
                .collect()
        })
    }
}

fn rings(path: &Path) -> Vec<Ring> {
    let contours = path.flatten(path.bounds().size().length() * FLATNESS);
    contours.iter().map(|contour| contour.points.iter().map(|p| p.truncate()).collect()).collect()
}

fn edges(ring: &[DVec2]) -> impl Iterator<Item = [DVec2; 2]> {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&a, &b)| [a, b])
}
