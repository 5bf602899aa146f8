//! Terminators, markers and named symbols as shapes, each made once.

use std::collections::HashMap;
use std::sync::Arc;

use glam::{DAffine3, dvec3};

use super::{FillRule, Shape, Symbol};
use crate::id::NumberMap;
use crate::lettering::{self, Figure, LetteringType};

/// The kind of a built-in symbol. A name may have several: `square` is a marker and a dimension
/// symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SymbolKind {
    Terminator,
    Marker,
    /// A dimension, tolerance or surface-condition symbol, which is lettered like a character.
    Sign,
}

impl SymbolKind {
    /// The kind of a built-in name, trying this one first.
    pub fn of(self, name: &str) -> Option<Self> {
        let kinds = [self, Self::Terminator, Self::Marker, Self::Sign];
        kinds.into_iter().find(|kind| match kind {
            Self::Terminator => lettering::TERMINATORS.contains(&name),
            Self::Marker => lettering::MARKERS.contains(&name),
            Self::Sign => kind.figure(name).is_some(),
        })
    }

    fn figure(self, name: &str) -> Option<Figure> {
        match self {
            Self::Terminator => lettering::terminator(name),
            Self::Marker => lettering::marker(name),
            Self::Sign => lettering::symbol(name, LetteringType::B).map(|letter| letter.figure),
        }
    }
}

#[derive(Debug, Default)]
pub struct SymbolCache {
    shapes: HashMap<String, NumberMap<Variant, Arc<Shape>>>,
}

/// What tells apart the shapes of one name: the kind, and the stretch and the pen width, each
/// rounded to a step.
type Variant = (SymbolKind, i32, i32);

impl SymbolCache {
    /// A built-in symbol placed and sized by `frame`. `pen` is in millimetres; without one, the
    /// symbol is stroked like lettering.
    pub fn symbol(
        &mut self,
        kind: SymbolKind,
        name: &str,
        frame: DAffine3,
        pen: Option<f64>,
    ) -> Option<Symbol> {
        // Steps of 1% share shapes among sizes that differ by rounding.
        const STEPS: f64 = 64.0;
        let step = |value: f64| (value.log2() * STEPS).round().clamp(-1024.0, 1024.0) as i32;
        let value = |step: i32| (f64::from(step) / STEPS).exp2();
        let (width, height) = (frame.matrix3.x_axis.length(), frame.matrix3.y_axis.length());
        let pen = pen.map_or(LetteringType::B.pen(), |pen| pen / height);
        let key = (kind, step(width / height), step(pen));
        let stretch = dvec3(value(key.1), 1.0, 1.0);

        let shape = match self.shapes.get(name).and_then(|shapes| shapes.get(&key)) {
            Some(shape) => shape.clone(),
            None => {
                let Figure { blank, fill, stroke } = kind.figure(name)?;
                let [blank, fill, stroke] = [blank, fill, stroke]
                    .map(|path| path.transformed(&DAffine3::from_scale(stretch)));
                let pen = if stroke.is_empty() { 0.0 } else { value(key.2) };
                let shape = Arc::new(Shape::new(blank, fill, FillRule::NonZero, stroke, pen));
                self.shapes.entry(name.to_owned()).or_default().insert(key, shape.clone());
                shape
            }
        };
        Some(Symbol { frame: frame * DAffine3::from_scale(stretch.recip()), shape })
    }
}
