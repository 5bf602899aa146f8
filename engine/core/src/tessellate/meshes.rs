//! The scene as plain triangles, for hosts that have a renderer of their own.

use std::collections::HashMap;

use glam::{DAffine3, DVec3, Vec2};
use lyon::math::point;
use lyon::path::traits::{Build, PathBuilder};
use lyon::tessellation::{
    BuffersBuilder, LineCap, LineJoin, StrokeOptions, StrokeTessellator, StrokeVertex,
    VertexBuffers,
};

use super::{CurvePoint, Flattener, TOLERANCE, fill, for_each_dash, weight};
use crate::error::Error;
use crate::geometry::Camera;
use crate::geometry::Path;
use crate::id::InstanceId;
use crate::limits::Limits;
use crate::scene::{
    Appearance, Area, Colour, FillRule, Hatch, Ink, ItemId, Mark, Primitive, Scene, Shape, Stroke,
    Triangles,
};

/// Triangles of one item in one colour. They may wind either way, so do not cull back faces.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mesh {
    /// The item that the triangles draw.
    pub item: ItemId,
    /// The instance that the item was made from.
    pub id: Option<InstanceId>,
    /// The colour to paint with: less than opaque for a tint, and the paper's own for a mask.
    pub colour: Colour,
    /// The point of the scene from which positions are measured, so that `f32` holds them.
    pub origin: DVec3,
    /// The vertices, in millimetres from `origin`.
    pub positions: Vec<[f32; 3]>,
    /// Indices into `positions`, three for each triangle.
    pub indices: Vec<u32>,
}

impl Scene {
    /// What an appearance shows, as triangles in paint order. Highlights are left to the host.
    ///
    /// The meshes are smooth, and their thinnest lines are seen, when a millimetre covers
    /// `pixels_per_mm`, which must be positive. Curves are ribbons that face the scene's camera.
    pub fn meshes(&self, appearance: &Appearance, pixels_per_mm: f64) -> Result<Vec<Mesh>, Error> {
        self.meshes_facing(self.camera(), appearance, pixels_per_mm)
    }

    /// As [`meshes`](Self::meshes), with ribbons that face another camera, for a host that turns
    /// the model.
    pub fn meshes_facing(
        &self,
        camera: Camera,
        appearance: &Appearance,
        pixels_per_mm: f64,
    ) -> Result<Vec<Mesh>, Error> {
        if !(pixels_per_mm.is_normal() && pixels_per_mm > 0.0) {
            return Err(Error::Argument(format!("{pixels_per_mm} pixels per mm is not a scale")));
        }
        let mut mesher = Mesher {
            appearance,
            scale: pixels_per_mm,
            facing: camera.plane(),
            limits: Limits::default(),
            shapes: HashMap::new(),
            pieces: Vec::new(),
        };
        let mut meshes = Vec::new();
        for (id, item) in self.items().filter(|(_, item)| appearance.shows(item)) {
            item.marks().iter().for_each(|mark| mesher.mark(mark));
            mesher.pieces.retain(|(_, triangles)| !triangles.indices.is_empty());
            let origin = item.bounds().centre();
            for alike in mesher.pieces.chunk_by(|a, b| a.0 == b.0) {
                let (mut positions, mut indices) = (Vec::new(), Vec::new());
                for (_, piece) in alike {
                    let base = positions.len() as u32;
                    indices.extend(piece.indices.as_flattened().iter().map(|index| base + index));
                    positions
                        .extend(piece.points.iter().map(|p| (p - origin).as_vec3().to_array()));
                }
                let colour = alike[0].0;
                meshes.push(Mesh { item: id, id: item.id(), colour, origin, positions, indices });
            }
            mesher.pieces.clear();
        }
        Ok(meshes)
    }
}

struct Mesher<'a> {
    appearance: &'a Appearance,
    scale: f64,
    facing: DAffine3,
    limits: Limits,
    /// The triangles of each shape's blank, fill and stroke, keyed by the shape and by the bits of
    /// its size in pixels.
    shapes: HashMap<(u64, u32), [Triangles; 3]>,
    pieces: Vec<(Colour, Triangles)>,
}

impl Mesher<'_> {
    fn mark(&mut self, mark: &Mark) {
        let colour = self.appearance.ink(mark.ink);
        match &mark.primitive {
            Primitive::Curve(curve) => Flattener::AtScale(self.scale)
                .for_each_run(&curve.path, |run| self.run(colour, run, &curve.stroke)),
            Primitive::Text(text) => {
                for glyph in text.glyphs() {
                    self.shape(colour, glyph.shape, &glyph.frame(&text.frame));
                }
            }
            Primitive::Symbol(symbol) => self.shape(colour, &symbol.shape, &symbol.frame),
            Primitive::Fill(area) => self.area(colour, area),
            Primitive::Hatch(hatch) => self.hatch(colour, hatch),
            Primitive::Triangles(triangles) => self.pieces.push((colour, triangles.clone())),
        }
    }

    fn area(&mut self, colour: Colour, area: &Area) {
        let triangles = region(&area.boundary, FillRule::EvenOdd, self.scale);
        self.pieces.push((colour, triangles.transformed(&area.frame)));
    }

    fn hatch(&mut self, colour: Colour, hatch: &Hatch) {
        let Some(lines) =
            Flattener::AtScale(self.scale).hatch_lines(hatch, self.limits.hatch_lines)
        else {
            return self.area(toned(colour, weight::tint(hatch)), &hatch.area);
        };
        for line in lines {
            self.run(colour, &CurvePoint::of_hatch_line(&line, &hatch.area.frame), &hatch.stroke);
        }
    }

    fn run(&mut self, colour: Colour, run: &[CurvePoint], stroke: &Stroke) {
        let width = self.appearance.line_width(stroke, self.scale);
        let to_pixels = DAffine3::from_scale(DVec3::splat(self.scale))
            * DAffine3::from_mat3(self.facing.matrix3.transpose());
        let mut add = |colour: Colour, points: &[DVec3], cap: LineCap| {
            let to_pixels = to_pixels * DAffine3::from_translation(-points[0]);
            let ribbon = ribbon(points.iter().map(|&p| to_pixels.transform_point3(p)), width, cap);
            self.pieces.push((colour, ribbon.transformed(&to_pixels.inverse())));
        };
        if weight::shows_dashes(stroke, run, self.scale, &self.limits) {
            for_each_dash(run, stroke, |dash| {
                add(colour, dash, if dash.len() == 1 { LineCap::Round } else { LineCap::Butt });
            });
        } else {
            let points: Vec<DVec3> = run.iter().map(|vertex| vertex.point).collect();
            add(toned(colour, stroke.duty()), &points, LineCap::Round);
        }
    }

    fn shape(&mut self, colour: Colour, shape: &Shape, frame: &DAffine3) {
        let size = (frame.x_axis.cross(frame.y_axis).length().sqrt() * self.scale) as f32;
        if !size.is_normal() {
            return;
        }
        let parts = self.shapes.entry((shape.key(), size.to_bits())).or_insert_with(|| {
            let unit = f64::from(size);
            let width = weight::pen(shape, unit, self.appearance.thinnest_line) * unit;
            let mut stroke = Triangles::default();
            Flattener::AtScale(unit).for_each_run(shape.stroke(), |run| {
                stroke.append(&ribbon(run.iter().map(|s| s.point * unit), width, LineCap::Round));
            });
            [
                region(shape.blank(), FillRule::NonZero, unit),
                region(shape.fill(), shape.fill_rule(), unit),
                stroke.transformed(&DAffine3::from_scale(DVec3::splat(unit.recip()))),
            ]
        });
        let colours = [self.appearance.ink(Ink::Paper), colour, colour];
        let placed = parts.iter().map(|part| part.clone().transformed(frame));
        self.pieces.extend(colours.into_iter().zip(placed));
    }
}

fn toned(colour: Colour, tone: f64) -> Colour {
    Colour { a: (f64::from(colour.a) * tone).round() as u8, ..colour }
}

fn region(path: &Path, rule: FillRule, scale: f64) -> Triangles {
    fill(&Flattener::AtScale(scale).polygons(path), rule).unwrap_or_default()
}

/// A polyline in pixels, widened in x and y.
fn ribbon(points: impl Iterator<Item = DVec3>, width: f64, cap: LineCap) -> Triangles {
    let options = StrokeOptions::tolerance(TOLERANCE as f32)
        .with_line_width(width as f32)
        .with_line_cap(cap)
        .with_line_join(LineJoin::Round);
    let mut buffers = VertexBuffers::<DVec3, u32>::new();
    let mut output = BuffersBuilder::new(&mut buffers, |mut vertex: StrokeVertex<'_, '_>| {
        let depth = vertex.interpolated_attributes()[0];
        Vec2::from(vertex.position().to_array()).extend(depth).as_dvec3()
    });
    let mut points = points.map(|p| p.as_vec3()).filter(|p| p.is_finite()).peekable();
    let Some(&first) = points.peek() else { return Triangles::default() };
    let mut tessellator = StrokeTessellator::new();
    let mut builder = tessellator.builder_with_attributes(1, &options, &mut output);
    // The first point comes twice, which gives a lone one its caps.
    builder.begin(point(first.x, first.y), &[first.z]);
    points.for_each(|p| _ = builder.line_to(point(p.x, p.y), &[p.z]));
    builder.end(false);
    // Building fails only with more vertices than 32 bits can count.
    _ = builder.build();
    Triangles { points: buffers.vertices, indices: buffers.indices.as_chunks().0.to_vec() }
}
