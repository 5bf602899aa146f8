//! Annotations and wireframes as lines and unlit triangles.
//!
//! Curves and the strokes of glyphs are lines, which look the same from every side. Blanking is
//! left out, since a model has no paper, and it would flicker against the text in its plane.

use std::collections::{BTreeMap, HashMap};

use callout_core::geometry::{Bounds, Path, Segment};
use callout_core::limits::Limits;
use callout_core::scene::{Area, Colour, Element, FillRule, Item, Stroke};
use callout_core::tessellate::{Flattener, fill, for_each_dash, weight};
use glam::{DAffine3, DVec3, Vec3};
use serde_json::{Value, json};

use super::file::{File, Material, Mode, NodeId};

/// Each element is as smooth as it would need to be if it were this many pixels across.
const ELEMENT_PIXELS: f64 = 200.0;
/// Dashes are cut where they would show with this many pixels to the millimetre.
const DASH_SCALE: f64 = 100.0;

/// What a node is called, and what else a reader is told about it.
pub struct Label {
    pub name: String,
    pub extras: Value,
}

impl File {
    /// Adds one node, with one mesh, for all the items.
    pub fn add_items(
        &mut self,
        parent: NodeId,
        label: Label,
        items: &[&Item],
        limits: &Limits,
    ) -> NodeId {
        let bounds = items.iter().map(|item| item.bounds()).fold(Bounds::EMPTY, Bounds::union);
        let origin = if bounds.is_empty() { DVec3::ZERO } else { bounds.centre() };
        let mut mesher = Mesher { origin, limits, primitives: BTreeMap::new() };
        items.iter().flat_map(|item| item.elements()).for_each(|element| mesher.element(element));

        let node = self.node(Some(parent), &label.name, &DAffine3::from_translation(origin));
        *self.field(node, "extras") = label.extras;
        let primitive = |((mode, colour), primitive): ((Mode, Colour), Primitive)| {
            json!({
                "attributes": { "POSITION": self.vectors(&primitive.positions) },
                "indices": self.indices(&primitive.indices),
                "mode": mode as u8, "material": self.material(Material::Ink(colour)),
            })
        };
        let primitives: Vec<Value> = mesher.primitives.into_iter().map(primitive).collect();
        if !primitives.is_empty() {
            let mesh = self.push("meshes", json!({ "name": label.name, "primitives": primitives }));
            *self.field(node, "mesh") = mesh.into();
        }
        node
    }
}

#[derive(Default)]
struct Primitive {
    positions: Vec<Vec3>,
    indices: Vec<u32>,
    known: HashMap<[u32; 3], u32>,
}

struct Mesher<'a> {
    origin: DVec3,
    limits: &'a Limits,
    primitives: BTreeMap<(Mode, Colour), Primitive>,
}

impl Mesher<'_> {
    fn element(&mut self, element: Element<'_>) {
        match element {
            Element::Text(text) => text.outlines().for_each(|outline| self.element(outline)),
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
            if weight::shows_dashes(stroke, run, DASH_SCALE, self.limits) {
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
            return self.add(Mode::Lines, ink, arms.iter().flat_map(|arm| [dot - arm, dot + arm]));
        }
        self.add(Mode::Lines, ink, points.array_windows::<2>().flatten().copied());
    }

    fn fill(&mut self, path: Path, rule: FillRule, ink: Colour) {
        // Tessellated PMI comes a triangle at a time.
        if let [Segment::Move(a), Segment::Line([_, b]), Segment::Line([_, c]), Segment::Close(_)] =
            Vec::from_iter(path.segments().take(5))[..]
        {
            return self.add(Mode::Triangles, ink, [a, b, c]);
        }
        let Area { frame, boundary } = Area::new(path);
        let flat = fill(&flattener(&boundary).polygons(&boundary), rule).unwrap_or_default();
        let corners = flat.indices.as_flattened().iter().map(|&index| flat.points[index as usize]);
        self.add(Mode::Triangles, ink, corners.map(|corner| frame.transform_point3(corner)));
    }

    fn add(&mut self, mode: Mode, ink: Colour, corners: impl IntoIterator<Item = DVec3>) {
        for corner in corners {
            let Primitive { positions, indices, known } =
                self.primitives.entry((mode, ink)).or_default();
            let position = (corner - self.origin).as_vec3();
            indices.push(*known.entry(position.to_array().map(f32::to_bits)).or_insert_with(
                || {
                    positions.push(position);
                    positions.len() as u32 - 1
                },
            ));
        }
    }
}

fn flattener(path: &Path) -> Flattener {
    Flattener::AtScale(ELEMENT_PIXELS / path.bounds().size().length().max(1e-6))
}
