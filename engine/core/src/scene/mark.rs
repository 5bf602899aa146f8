//! The six primitives that every renderer draws.

use std::sync::Arc;

use glam::{DAffine3, DVec3};

use super::{Area, Colour, Hatch, Shape, Stroke, Text};
use crate::geometry::{Bounds, Path};

/// One primitive in one ink.
#[derive(Clone, Debug)]
pub struct Mark {
    pub ink: Ink,
    pub primitive: Primitive,
}

/// What a mark is painted with. [`Appearance::ink`](super::Appearance::ink) gives the colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ink {
    Colour(Colour),
    /// A colour over a broad area, where it needs less contrast with the paper than a line does.
    Wash(Colour),
    /// The colour of the paper, which hides what lies beneath.
    Paper,
}

#[derive(Clone, Debug)]
pub enum Primitive {
    Curve(Curve),
    Text(Text),
    Symbol(Symbol),
    Fill(Box<Area>),
    Hatch(Box<Hatch>),
    Triangles(Triangles),
}

#[derive(Clone, Debug)]
pub struct Curve {
    pub path: Path,
    pub stroke: Stroke,
}

/// A terminator, a marker or another named symbol.
#[derive(Clone, Debug)]
pub struct Symbol {
    /// Takes the shape's xy plane into the scene.
    pub frame: DAffine3,
    pub shape: Arc<Shape>,
}

/// The filled parts of tessellated PMI. Neighbours share edges, and winding means nothing.
#[derive(Clone, Debug, Default)]
pub struct Triangles {
    pub points: Vec<DVec3>,
    pub indices: Vec<[u32; 3]>,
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

    /// The bounds of the geometry. The width of a curve lies outside them: see [`Self::reach`].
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
        self.sound_bounds().is_some()
    }

    /// Its [`bounds`](Self::bounds), if it [is sound](Self::is_sound).
    pub fn sound_bounds(&self) -> Option<Bounds> {
        const FARTHEST: f64 = 1e15;
        let finite = match &self.primitive {
            Primitive::Curve(curve) => curve.path.is_finite(),
            Primitive::Text(text) => {
                text.frame.is_finite() && text.glyphs().all(|glyph| glyph.transform.is_finite())
            }
            Primitive::Symbol(symbol) => symbol.frame.is_finite(),
            Primitive::Fill(area) => area.frame.is_finite() && area.boundary.is_finite(),
            Primitive::Hatch(hatch) => {
                hatch.area.boundary.is_finite() && (hatch.origin + hatch.step).is_finite()
            }
            Primitive::Triangles(triangles) => triangles.points.iter().all(|p| p.is_finite()),
        };
        let bounds = finite.then(|| self.bounds())?;
        let ink = bounds.inflated(self.reach());
        (ink.is_empty() || ink.max.max(-ink.min).max_element() < FARTHEST).then_some(bounds)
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
