//! The six primitives that every renderer draws.

use std::sync::Arc;

use glam::{Affine2, DAffine3, DMat3, DVec3, Vec2};

use super::{Area, Colour, Hatch, Shape, Stroke};
use crate::geometry::{Bounds, Path, Rect};

/// One primitive in one ink.
#[derive(Clone, Debug)]
pub(crate) struct Mark {
    pub ink: Ink,
    pub primitive: Primitive,
}

/// What a mark is painted with. [`Appearance::ink`](super::Appearance::ink) gives the colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Ink {
    Colour(Colour),
    /// Over a broad area, where a colour can be seen that a line would be lost in.
    Wash(Colour),
    /// Hides what lies beneath.
    Paper,
}

#[derive(Clone, Debug)]
pub(crate) enum Primitive {
    Curve(Curve),
    Text(Text),
    Symbol(Symbol),
    Fill(Box<Area>),
    Hatch(Box<Hatch>),
    Triangles(Triangles),
}

#[derive(Clone, Debug)]
pub(crate) struct Curve {
    pub path: Path,
    pub stroke: Stroke,
}

/// One line of text.
#[derive(Clone, Debug)]
pub(crate) struct Text {
    /// Takes the xy plane, where the glyphs are set, into the scene. It may scale, shear or mirror.
    pub frame: DAffine3,
    pub string: Box<str>,
    /// One for each character of the string, spaces too, in its order. The first of a cluster has
    /// all the ink and all the advance.
    pub glyphs: Box<[Glyph]>,
}

#[derive(Clone, Debug)]
pub(crate) struct Glyph {
    /// Has its origin on the baseline, at the left, and capitals about one unit high.
    pub shape: Arc<Shape>,
    /// Not an `Affine2`, whose alignment would make a glyph half as large again.
    transform: [f32; 6],
}

/// A terminator, a marker or another named symbol.
#[derive(Clone, Debug)]
pub(crate) struct Symbol {
    /// Takes the shape's xy plane into the scene.
    pub frame: DAffine3,
    pub shape: Arc<Shape>,
}

/// The filled parts of tessellated PMI. Neighbours share edges, and winding means nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Triangles {
    pub points: Vec<DVec3>,
    pub indices: Vec<[u32; 3]>,
}

impl Glyph {
    pub fn new(shape: Arc<Shape>, transform: Affine2) -> Self {
        Self { shape, transform: transform.to_cols_array() }
    }

    /// From the shape's coordinates to the plane of the text.
    pub fn transform(&self) -> Affine2 {
        Affine2::from_cols_array(&self.transform)
    }

    /// Takes the shape's xy plane into the scene, given the frame of its text.
    pub fn frame(&self, text: &DAffine3) -> DAffine3 {
        let Affine2 { matrix2, translation } = self.transform();
        let linear = DMat3::from_mat2(matrix2.as_dmat2());
        *text * DAffine3::from_mat3_translation(linear, translation.as_dvec2().extend(0.0))
    }
}

impl Text {
    /// The bounds of the ink in the plane of the text.
    pub fn ink_box(&self) -> Rect {
        let (mut min, mut max) = (Vec2::INFINITY, Vec2::NEG_INFINITY);
        for glyph in self.glyphs.iter().filter(|glyph| !glyph.shape.bounds().is_empty()) {
            let transform = glyph.transform();
            for corner in glyph.shape.bounds().corners() {
                let point = transform.transform_point2(corner.as_vec2());
                (min, max) = (min.min(point), max.max(point));
            }
        }
        Rect { min: min.as_dvec2(), max: max.as_dvec2() }
    }

    /// The height of the capitals in millimetres.
    pub fn height(&self) -> f64 {
        self.glyphs.first().map_or(0.0, |glyph| {
            let axes = glyph.frame(&self.frame).matrix3;
            axes.y_axis.reject_from(axes.x_axis).length()
        })
    }
}

impl Triangles {
    pub fn transformed(mut self, transform: &DAffine3) -> Self {
        self.points.iter_mut().for_each(|point| *point = transform.transform_point3(*point));
        self
    }

    pub fn append(&mut self, other: &Self) {
        let base = self.points.len() as u32;
        self.indices.extend(other.indices.iter().map(|triangle| triangle.map(|i| base + i)));
        self.points.extend(&other.points);
    }
}

impl From<Area> for Primitive {
    fn from(area: Area) -> Self {
        Self::Fill(Box::new(area))
    }
}

impl Mark {
    pub fn new(colour: Colour, primitive: Primitive) -> Self {
        Self { ink: Ink::Colour(colour), primitive }
    }

    /// Holds the geometry. The width of a curve lies outside it: see [`Self::reach`].
    pub fn bounds(&self) -> Bounds {
        match &self.primitive {
            Primitive::Curve(curve) => curve.path.bounds(),
            Primitive::Text(text) => Bounds::of_rect(text.ink_box(), &text.frame),
            Primitive::Symbol(symbol) => Bounds::of_rect(symbol.shape.bounds(), &symbol.frame),
            Primitive::Fill(area) => area.bounds(),
            Primitive::Hatch(hatch) => hatch.area.bounds(),
            Primitive::Triangles(triangles) => Bounds::around(triangles.points.iter().copied()),
        }
    }

    /// Whether every coordinate is a number that a renderer can work with.
    pub fn is_sound(&self) -> bool {
        const FARTHEST: f64 = 1e15;
        let finite = match &self.primitive {
            Primitive::Curve(curve) => curve.path.is_finite(),
            Primitive::Text(text) => {
                text.frame.is_finite()
                    && text.glyphs.iter().all(|glyph| glyph.transform().is_finite())
            }
            Primitive::Symbol(symbol) => symbol.frame.is_finite(),
            Primitive::Fill(area) => area.frame.is_finite() && area.boundary.is_finite(),
            Primitive::Hatch(hatch) => {
                hatch.area.boundary.is_finite() && (hatch.origin + hatch.step).is_finite()
            }
            Primitive::Triangles(triangles) => triangles.points.iter().all(|p| p.is_finite()),
        };
        let bounds = self.bounds().inflated(self.reach());
        finite && (bounds.is_empty() || bounds.max.max(-bounds.min).max_element() < FARTHEST)
    }

    /// How far ink may lie outside the bounds, in millimetres.
    pub fn reach(&self) -> f64 {
        match &self.primitive {
            Primitive::Curve(curve) => curve.stroke.width() / 2.0,
            Primitive::Hatch(hatch) => hatch.stroke.width() / 2.0,
            _ => 0.0,
        }
    }
}
