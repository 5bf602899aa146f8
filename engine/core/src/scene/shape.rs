use std::hash::{DefaultHasher, Hash, Hasher};

use crate::geometry::{Path, Rect};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum FillRule {
    #[default]
    NonZero,
    EvenOdd,
}

/// A flat figure that is defined once and placed many times: a glyph, a terminator or a marker.
///
/// It is about one unit in size. Its three paths are painted in order: `blank` in the colour of
/// the paper, then `fill` and `stroke` in the mark's ink.
#[derive(Debug)]
pub struct Shape {
    blank: Path,
    fill: Path,
    fill_rule: FillRule,
    stroke: Path,
    pen: f64,
    advance: f64,
    bounds: Rect,
    key: u64,
}

impl Shape {
    /// `pen` is the width of `stroke` in the shape's own units, with round ends and joins.
    pub fn new(blank: Path, fill: Path, fill_rule: FillRule, stroke: Path, pen: f64) -> Self {
        let stroked = stroke.bounds().xy().inflated(pen / 2.0);
        let bounds = blank.bounds().xy().union(fill.bounds().xy()).union(stroked);
        let mut hasher = DefaultHasher::new();
        (fill_rule, pen.to_bits()).hash(&mut hasher);
        for path in [&blank, &fill, &stroke] {
            path.numbers().chain([f64::MAX]).for_each(|number| hasher.write_u64(number.to_bits()));
        }
        Self { blank, fill, fill_rule, stroke, pen, advance: 1.0, bounds, key: hasher.finish() }
    }

    pub fn with_advance(self, advance: f64) -> Self {
        Self { advance, ..self }
    }

    /// For a glyph: the width of its character's cell.
    pub fn advance(&self) -> f64 {
        self.advance
    }

    pub fn filled(outline: Path, rule: FillRule) -> Self {
        Self::new(Path::new(), outline, rule, Path::new(), 0.0)
    }

    pub fn stroked(centre_line: Path, pen: f64) -> Self {
        Self::new(Path::new(), Path::new(), FillRule::NonZero, centre_line, pen)
    }

    pub fn blank(&self) -> &Path {
        &self.blank
    }

    pub fn fill(&self) -> &Path {
        &self.fill
    }

    pub fn fill_rule(&self) -> FillRule {
        self.fill_rule
    }

    /// The centre lines to stroke. A contour of one point, or of no length, is a dot as wide as the
    /// pen.
    pub fn stroke(&self) -> &Path {
        &self.stroke
    }

    pub fn pen(&self) -> f64 {
        self.pen
    }

    /// The bounds of all the ink, the pen's width included. Empty for a space.
    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    /// A hash that is equal for equal shapes, so that scenes share meshes and atlas entries.
    pub fn key(&self) -> u64 {
        self.key
    }
}
