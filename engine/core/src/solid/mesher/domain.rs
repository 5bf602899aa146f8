//! The piece of a patch's parameters that a face covers, as loose segments in a rectangle.
//!
//! A face may go right round its surface with no seam, or close over a pole with no edge there, so
//! its border need not make closed loops in the parameters. It is therefore never joined up. Each
//! periodic parameter is cut at one value, chords are split where they cross the cut, and a chord
//! that reaches a pole ends on that side of the rectangle. Every segment then ends on another or on
//! a side, so two points are both in the face, or both out of it, if a path between them crosses
//! an even number of segments.
//!
//! ```text
//!   +----------- pole -----------+
//!   |############################|
//!   cut ####(hole)############# cut
//!   |\########################/  |      a cap with no seam
//!   |  ------------------------  |
//!   +----------- open -----------+
//! ```
//!
//! A border that goes round more than once without closing, as on a thread, is left uncut.

use glam::{DVec2, DVec3};

use super::border::{Ring, chords};
use super::failure::Failure;
use super::periods::{cut, cut_place, has_seam, is_anticlockwise, take_seams, unroll, wrap};
use super::segment::{Segment, segment};
use crate::geometry::{Patch, Rect};

/// The room left beside the border, as a share of its size.
const MARGIN: f64 = 0.1;
/// A point of the rectangle, as shares of its sides, through which no border is likely to pass.
const REFERENCE: DVec2 = DVec2::new(0.437_193, 0.611_347);
/// The most segments that vote on which side of the border the face is.
const VOTERS: usize = 15;

/// One side of the rectangle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Side {
    /// The face does not reach this side.
    Open,
    /// The face goes on at the opposite side.
    Cut,
    Pole(DVec3),
    /// The surface ends here.
    Limit,
}

pub(super) struct Domain {
    pub segments: Vec<Segment>,
    /// The bounds of the face in the parameters, with no margin.
    pub extent: Rect,
    /// The low and the high side of each parameter.
    pub sides: [[Side; 2]; 2],
    /// A point that is unlikely to be on a segment, and whether the face covers it.
    reference: (DVec2, bool),
}

impl Domain {
    /// `on_left` says on which side of the rings the face is meant to be, in the parameters. It
    /// is trusted only where the surface is closed, so that either side would make a face, and
    /// neither a seam nor one of the `tips` shows which. A tip counts if it is `near` a pole.
    pub fn covering(
        rings: &[Ring],
        patch: &Patch,
        on_left: bool,
        tips: &[DVec3],
        near: f64,
    ) -> Result<Self, Failure> {
        let covers_a_tip = |domain: &Self| {
            domain.sides.as_flattened().iter().any(|side| match side {
                Side::Pole(pole) => tips.iter().any(|&tip| pole.distance(tip) < near),
                _ => false,
            })
        };
        let stated = Self::laid_out(rings, patch, on_left, true)?;
        if tips.is_empty() || covers_a_tip(&stated) {
            return Ok(stated);
        }
        let other = Self::laid_out(rings, patch, !on_left, true).ok();
        Ok(other.filter(covers_a_tip).unwrap_or(stated))
    }

    fn laid_out(
        given: &[Ring],
        patch: &Patch,
        on_left: bool,
        may_unroll: bool,
    ) -> Result<Self, Failure> {
        let mut rings = given.to_vec();
        let periodic = [0, 1].map(|axis| {
            patch.axes[axis].is_periodic && !(may_unroll && unroll(&mut rings, patch, axis))
        });
        let mut segments: Vec<Segment> =
            rings.iter().flat_map(chords).filter_map(segment).collect();
        let periods = [0, 1].map(|axis| periodic[axis].then(|| patch.axes[axis].length()));
        let seams = take_seams(&mut segments, patch, periods);
        // On a ball or a torus, a border that spans a whole turn may enclose a hole and not the
        // face, and must then be cut instead of unrolled. The sign of that is a seam that unrolling
        // has not opened, or with no seam, the border's direction.
        let is_closed = patch.axes.iter().all(|it| it.is_periodic || !it.poles.contains(&None));
        let unrolled = (0..2).find(|&axis| patch.axes[axis].is_periodic && !periodic[axis]);
        if let Some(axis) = unrolled.filter(|_| is_closed)
            && (!seams.is_empty()
                || !has_seam(&segments) && is_anticlockwise(&segments, axis, periods) != on_left)
        {
            return Self::laid_out(given, patch, on_left, false);
        }

        let (mut rect, mut sides) = (around(&segments), [[Side::Open; 2]; 2]);
        for (index, axis) in patch.axes.iter().enumerate() {
            let mut range = [rect.min[index], rect.max[index]];
            if periodic[index] {
                let start =
                    cut_place(&segments, &rings, index, axis.length()).unwrap_or(axis.range[0]);
                (range, sides[index]) = ([start, start + axis.length()], [Side::Cut; 2]);
                let other = periods[1].filter(|_| index == 0);
                segments = segments
                    .iter()
                    .flat_map(|whole| cut(whole, index, range, other))
                    .flatten()
                    .collect();
            }
            for end in 0..2 {
                let side = match axis.poles[end] {
                    Some(pole) => Side::Pole(pole),
                    None if segments.is_empty() && !periodic[index] => Side::Limit,
                    None => continue,
                };
                (range[end], sides[index][end]) = (axis.range[end], side);
            }
            (rect.min[index], rect.max[index]) = (range[0], range[1]);
        }
        if !rect.size().is_finite() {
            return Err(Failure::Unbounded);
        }
        let reference = (rect.min + rect.size() * REFERENCE, true);
        let mut domain = Self { segments, extent: rect, sides, reference };
        domain.find_inside(patch, &seams, on_left)?;
        domain.shrink();
        Ok(domain)
    }

    /// The extent, with a margin at its open sides.
    pub fn rect(&self) -> Rect {
        let margin = |end: usize| {
            let is_open = self.sides.map(|sides| f64::from(sides[end] == Side::Open));
            self.extent.size() * MARGIN * DVec2::from_array(is_open)
        };
        Rect { min: self.extent.min - margin(0), max: self.extent.max + margin(1) }
    }

    pub fn contains(&self, uv: DVec2) -> bool {
        let (from, inside) = self.reference;
        let corner = from.with_x(uv.x);
        let crossings = self.crossings(from, 0, uv.x) + self.crossings(corner, 1, uv.y);
        crossings.is_multiple_of(2) == inside
    }

    /// Whether the face reaches a side, at some value of the other parameter.
    pub fn covers_side(&self, axis: usize, end: usize, along: f64) -> bool {
        let rect = self.rect();
        let mut uv = DVec2::splat(along);
        uv[axis] = rect.min[axis] + rect.size()[axis] * [1e-9, 1.0 - 1e-9][end];
        self.contains(uv)
    }

    /// How many segments a move along one parameter crosses.
    fn crossings(&self, from: DVec2, axis: usize, to: f64) -> usize {
        let (other, level) = (1 - axis, from[1 - axis]);
        let crosses = |&&Segment { ends: [a, b], .. }: &&Segment| {
            (a[other] > level) != (b[other] > level) && {
                let at = a[axis] + (b[axis] - a[axis]) * (level - a[other]) / (b[other] - a[other]);
                (at > from[axis]) != (at > to)
            }
        };
        self.segments.iter().filter(crosses).count()
    }

    fn find_inside(
        &mut self,
        patch: &Patch,
        seams: &[Segment],
        on_left: bool,
    ) -> Result<(), Failure> {
        let open = [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter();
        let open: Vec<_> =
            open.filter(|&(axis, end)| self.sides[axis][end] == Side::Open).collect();
        let covered = (open.iter())
            .filter(|&&(axis, end)| self.covers_side(axis, end, self.reference.0[1 - axis]));
        let covered = covered.count();
        let is_flat = self.extent.size().min_element() <= 0.0;
        let is_cut = self.sides.iter().any(|sides| sides[0] == Side::Cut);
        if !open.is_empty() && (covered == 0 || covered == open.len()) && !(is_flat && is_cut) {
            self.reference.1 = covered == 0;
            return Ok(());
        }
        // One ring round a tube: the face runs on to an end of the surface, if that has one.
        for (axis, end) in open {
            self.sides[axis][end] = Side::Limit;
            [&mut self.extent.min, &mut self.extent.max][end][axis] = patch.axes[axis].range[end];
        }
        let size = self.extent.size();
        if !size.is_finite() {
            return Err(Failure::Unbounded);
        }
        self.reference.0 = self.extent.min + size * REFERENCE;
        let voters = |segments: &[Segment]| -> Vec<[DVec2; 2]> {
            segments.iter().step_by(segments.len() / VOTERS + 1).map(|it| it.ends).collect()
        };
        let by_seam = |[a, b]: [DVec2; 2]| {
            let mut middle = a.midpoint(b);
            for axis in (0..2).filter(|&axis| self.sides[axis][0] == Side::Cut) {
                let step = wrap(b[axis] - a[axis], -size[axis] / 2.0, size[axis]);
                middle[axis] = wrap(a[axis] + step / 2.0, self.extent.min[axis], size[axis]);
            }
            if self.contains(middle) { 1.0 } else { -1.0 }
        };
        // The step aside is tiny, since a face may be far thinner than its chords are long.
        let by_sense = |[a, b]: [DVec2; 2]| {
            let along = (b - a) / size;
            let beside = a.midpoint(b) + along.perp() * size * if on_left { 1e-8 } else { -1e-8 };
            let weight = if self.extent.contains(beside) { along.length() } else { 0.0 };
            if self.contains(beside) { weight } else { -weight }
        };
        let votes: f64 = match seams {
            [] => voters(&self.segments).into_iter().map(by_sense).sum(),
            _ => voters(seams).into_iter().map(by_seam).sum(),
        };
        self.reference.1 = votes >= 0.0;
        Ok(())
    }

    /// Marks each side that the face does not reach as open, and moves it in to the border.
    fn shrink(&mut self) {
        let (rect, border) = (self.rect(), around(&self.segments));
        let is_reached = [0, 1].map(|axis| {
            let ends = [border.min[axis] <= rect.min[axis], border.max[axis] >= rect.max[axis]];
            let along = self.reference.0[1 - axis];
            let ends = [0, 1].map(|end| ends[end] || self.covers_side(axis, end, along));
            if self.sides[axis][0] == Side::Cut { [ends[0] || ends[1]; 2] } else { ends }
        });
        let mut inner = self.extent;
        for axis in 0..2 {
            for end in (0..2).filter(|&end| !is_reached[axis][end] && !border.is_empty()) {
                [&mut inner.min, &mut inner.max][end][axis] = [border.min, border.max][end][axis];
            }
        }
        let reference = inner.min + inner.size() * REFERENCE;
        self.reference = (reference, self.contains(reference));
        self.extent = inner;
        for (sides, is_reached) in self.sides.iter_mut().zip(is_reached) {
            for (side, is_reached) in sides.iter_mut().zip(is_reached) {
                if !is_reached {
                    *side = Side::Open;
                }
            }
        }
    }
}

fn around(segments: &[Segment]) -> Rect {
    Rect::around(segments.iter().flat_map(|segment| segment.ends))
}
