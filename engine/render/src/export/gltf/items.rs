//! Annotations and wireframes as lines and unlit triangles.
//!
//! Curves and the strokes of glyphs are lines, or tubes for renderers that draw no lines. Both look
//! the same from every side. Blanking is left out, since a model has no paper, and it would flicker
//! against the text in its plane.

use callout_core::geometry::{Bounds, Path, Segment};
use callout_core::limits::Limits;
use callout_core::scene::{Appearance, Area, Colour, Element, FillRule, Ink, Item, Mark, Stroke};
use callout_core::tessellate::{Flattener, fill, for_each_dash, weight};
use glam::{DAffine3, DVec3};
use serde_json::Value;

use super::file::{File, Mode, NodeId};
use super::primitives::{Primitives, TRIANGLES_IN_A_TUBE};

/// Each element is as smooth as it would need to be if it were this many pixels across.
const ELEMENT_PIXELS: f64 = 200.0;
/// Dashes are cut where they would show with this many pixels to the millimetre.
const DASH_SCALE: f64 = 100.0;

/// What a node is called, and what else a reader is told about it.
pub struct Label {
    pub name: String,
    pub extras: Value,
}

/// How items are drawn.
pub struct Inking {
    /// Corrects the inks that would vanish.
    pub appearance: Appearance,
    pub limits: Limits,
    /// If lines are to be tubes, the width of the thinnest.
    pub thinnest_tube: Option<f64>,
    /// The triangles of all the tubes that have been asked for. Those past the `triangles` limit stay
    /// lines.
    pub tube_triangles: usize,
}

impl File {
    /// Adds one node, with one mesh, for all the items.
    pub fn add_items(
        &mut self,
        parent: NodeId,
        label: Label,
        items: &[&Item],
        inking: &mut Inking,
    ) -> NodeId {
        let bounds = items.iter().map(|item| item.bounds()).fold(Bounds::EMPTY, Bounds::union);
        let origin = if bounds.is_empty() { DVec3::ZERO } else { bounds.centre() };
        let mut mesher = Mesher { inking, primitives: Primitives::new(origin), is_in_text: false };
        for item in items {
            let corrected = |mark: &Mark| {
                let ink = Ink::Colour(mesher.inking.appearance.ink(mark.ink));
                (mark.ink != Ink::Paper).then(|| Mark { ink, primitive: mark.primitive.clone() })
            };
            let item = item.with_marks(item.marks().iter().filter_map(corrected).collect());
            item.elements().for_each(|element| mesher.element(element));
        }

        let node = self.node(Some(parent), &label.name, &DAffine3::from_translation(origin));
        *self.field(node, "extras") = label.extras;
        if let Some(mesh) = mesher.primitives.into_mesh(self, &label.name) {
            *self.field(node, "mesh") = mesh.into();
        }
        node
    }
}

struct Mesher<'a> {
    inking: &'a mut Inking,
    primitives: Primitives,
    is_in_text: bool,
}

impl Mesher<'_> {
    fn element(&mut self, element: Element<'_>) {
        match element {
            Element::Text(text) => {
                self.is_in_text = true;
                text.outlines().for_each(|outline| self.element(outline));
                self.is_in_text = false;
            }
            Element::Curve { path, stroke, colour: Some(ink), .. } => {
                self.curve(&path, &stroke, ink)
            }
            Element::Fill { path, even_odd, colour: Some(ink), .. } => {
                self.fill(path, if even_odd { FillRule::EvenOdd } else { FillRule::NonZero }, ink)
            }
            Element::Curve { colour: None, .. } | Element::Fill { colour: None, .. } => {}
            _ => unreachable!("glTF has no form for {element:?}"),
        }
    }

    fn curve(&mut self, path: &Path, stroke: &Stroke, ink: Colour) {
        flattener(path).for_each_run(path, |run| {
            if weight::shows_dashes(stroke, run, DASH_SCALE, &self.inking.limits) {
                for_each_dash(run, stroke, |dash| self.polyline(dash, stroke, ink));
            } else {
                self.polyline(&Vec::from_iter(run.iter().map(|it| it.point)), stroke, ink);
            }
        });
    }

    /// Adds a polyline. One of no length would draw nothing, so it becomes a cross as wide as the
    /// pen.
    fn polyline(&mut self, points: &[DVec3], stroke: &Stroke, ink: Colour) {
        if let [dot, rest @ ..] = points
            && rest.iter().all(|point| point == dot)
        {
            let arms = DVec3::AXES.map(|axis| axis * stroke.width().max(0.1) / 2.0);
            return arms.iter().for_each(|arm| self.line([dot - arm, dot + arm], stroke, ink));
        }
        points.array_windows().for_each(|&ends| self.line(ends, stroke, ink));
    }

    fn line(&mut self, ends: [DVec3; 2], stroke: &Stroke, ink: Colour) {
        if let Some(thinnest) = self.inking.thinnest_tube {
            self.inking.tube_triangles += TRIANGLES_IN_A_TUBE;
            if self.inking.tube_triangles <= self.inking.limits.triangles {
                // Small letters would clog with a wider pen than their own.
                let has_own = self.is_in_text && stroke.width() > 0.0;
                let width = if has_own { stroke.width() } else { stroke.width().max(thinnest) };
                return self.primitives.add_tube(ink, ends, width);
            }
        }
        self.primitives.add(Mode::Lines, ink, ends);
    }

    fn fill(&mut self, path: Path, rule: FillRule, ink: Colour) {
        // Tessellated PMI comes a triangle at a time.
        if let [Segment::Move(a), Segment::Line([_, b]), Segment::Line([_, c]), Segment::Close(_)] =
            Vec::from_iter(path.segments().take(5))[..]
        {
            return self.primitives.add(Mode::Triangles, ink, [a, b, c]);
        }
        let Area { frame, boundary } = Area::new(path);
        let flat = fill(&flattener(&boundary).polygons(&boundary), rule).unwrap_or_default();
        let corners = flat.indices.as_flattened().iter().map(|&index| flat.points[index as usize]);
        self.primitives.add(
            Mode::Triangles,
            ink,
            corners.map(|corner| frame.transform_point3(corner)),
        );
    }
}

fn flattener(path: &Path) -> Flattener {
    Flattener::AtScale(ELEMENT_PIXELS / path.bounds().size().length().max(1e-6))
}
