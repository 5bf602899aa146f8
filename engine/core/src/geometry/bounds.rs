use glam::{DAffine3, DVec2, DVec3, dvec2, dvec3};
use serde::{Serialize, Serializer};

/// An axis-aligned rectangle. In JSON it is `[x0, y0, x1, y1]`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    /// The corner with the least coordinates.
    pub min: DVec2,
    /// The opposite corner.
    pub max: DVec2,
}

impl Rect {
    /// The empty rectangle, which adds nothing to a union.
    pub const EMPTY: Self = Self { min: DVec2::INFINITY, max: DVec2::NEG_INFINITY };

    /// The rectangle between two opposite corners.
    pub fn new(x0: f64, y0: f64, x1: f64, y1: f64) -> Self {
        Self::around([dvec2(x0, y0), dvec2(x1, y1)])
    }

    /// The smallest rectangle that holds the points.
    pub fn around(points: impl IntoIterator<Item = DVec2>) -> Self {
        points.into_iter().fold(Self::EMPTY, |rect, p| rect.union(Self { min: p, max: p }))
    }

    /// Whether it holds no point at all.
    pub fn is_empty(self) -> bool {
        !self.min.cmple(self.max).all()
    }

    /// Width and height.
    pub fn size(self) -> DVec2 {
        (self.max - self.min).max(DVec2::ZERO)
    }

    /// The middle.
    pub fn centre(self) -> DVec2 {
        (self.min + self.max) / 2.0
    }

    /// The smallest rectangle that holds both.
    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// The rectangle that the two share, which may be empty.
    #[doc(hidden)]
    pub fn intersection(self, other: Self) -> Self {
        Self { min: self.min.max(other.min), max: self.max.min(other.max) }
    }

    /// The rectangle grown by `margin` on every side.
    pub fn inflated(self, margin: f64) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    /// Whether the point is inside or on the edge.
    pub fn contains(self, point: DVec2) -> bool {
        self.min.cmple(point).all() && point.cmple(self.max).all()
    }

    /// Whether the two share a point.
    pub fn intersects(self, other: Self) -> bool {
        self.min.cmple(other.max).all() && other.min.cmple(self.max).all()
    }

    /// The four corners, anticlockwise from `min` when y is up.
    pub fn corners(self) -> [DVec2; 4] {
        [self.min, dvec2(self.max.x, self.min.y), self.max, dvec2(self.min.x, self.max.y)]
    }
}

impl Serialize for Rect {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        [self.min.x, self.min.y, self.max.x, self.max.y].serialize(serializer)
    }
}

/// A box in space with its sides along the axes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(alias = "Aabb", alias = "BoundingBox")]
pub struct Bounds {
    /// The corner with the least coordinates.
    pub min: DVec3,
    /// The opposite corner.
    pub max: DVec3,
}

impl Bounds {
    /// The empty box, which adds nothing to a union.
    pub const EMPTY: Self = Self { min: DVec3::INFINITY, max: DVec3::NEG_INFINITY };

    /// The smallest box that holds the points.
    pub fn around(points: impl IntoIterator<Item = DVec3>) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, p| bounds.union(Self { min: p, max: p }))
    }

    /// Whether it holds no point at all.
    pub fn is_empty(self) -> bool {
        !self.min.cmple(self.max).all()
    }

    /// The lengths of the sides.
    pub fn size(self) -> DVec3 {
        (self.max - self.min).max(DVec3::ZERO)
    }

    /// The middle.
    pub fn centre(self) -> DVec3 {
        (self.min + self.max) / 2.0
    }

    /// The smallest box that holds both.
    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// The box grown by `margin` on every side.
    pub fn inflated(self, margin: f64) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    /// The eight corners.
    pub fn corners(self) -> [DVec3; 8] {
        let side = |corner: usize, axis: usize| [self.min, self.max][corner >> axis & 1][axis];
        std::array::from_fn(|corner| dvec3(side(corner, 0), side(corner, 1), side(corner, 2)))
    }

    /// The smallest axis-aligned box that holds this one after a transform.
    #[doc(hidden)]
    pub fn transformed(self, transform: &DAffine3) -> Self {
        match self.is_empty() {
            true => self,
            false => Self::around(self.corners().map(|corner| transform.transform_point3(corner))),
        }
    }

    /// The box seen along z.
    #[doc(hidden)]
    pub fn xy(self) -> Rect {
        Rect { min: self.min.truncate(), max: self.max.truncate() }
    }

    /// The bounds of a rectangle that lies in the xy plane of `frame`.
    #[doc(hidden)]
    pub fn of_rect(rect: Rect, frame: &DAffine3) -> Self {
        if rect.is_empty() {
            return Self::EMPTY;
        }
        Self::around(rect.corners().map(|corner| frame.transform_point3(corner.extend(0.0))))
    }
}
