//! Turns marks into records, choosing for each the form that suits its size on the screen.

mod bridges;
mod shape;
mod tangle;

use callout_core::geometry::{Path, Segment};
use callout_core::limits::Limits;
use callout_core::scene::{Area, FillRule, Hatch, Ink, Item, Mark, Primitive, Stroke, Triangles};
use callout_core::tessellate::weight::{self, FINEST_PATTERN};
use callout_core::tessellate::{CurvePoint, Flattener, Frustum, fill};
use glam::{DAffine3, DVec3, Vec3};

use super::island::{Corner, Island};
use super::lod::LodSelector;
use super::palette::{Paint, Palette};
use super::record::{IslandHead, Record};
use super::shapes::Shapes;
use super::simplify::{furthest, simplify};
use bridges::Chords;

/// The most glyphs in one impostor.
const LONGEST_IMPOSTOR: usize = 40;
/// In a moving view, a terminator no longer than this many pixels is left out.
const NEGLIGIBLE_TERMINATOR: f64 = 2.0;
/// In a moving view, a short polyline that strays no more than this many pixels from its chord
/// becomes that chord.
const NEGLIGIBLE_BEND: f64 = 0.75;
/// A polyline with more corners than this may have some too slight to see.
const FEW_SEGMENTS: usize = 8;
/// Three lines side by side take more segments than this.
const FEWEST_IN_A_FILL: usize = 4;

pub(super) struct Encoder<'a> {
    pub records: &'a mut Vec<Record>,
    pub palette: &'a mut Palette,
    pub shapes: &'a mut Shapes,
    pub limits: &'a Limits,
    pub selector: LodSelector,
    /// For a close-up: what the one picture that the records are for can see.
    pub cut: Option<Frustum>,
    /// The point that records are measured from. The first point of all, unless it is given.
    pub anchor: Option<DVec3>,
    /// Whether the item is an annotation. Only those fill areas with lines, and so need bridges.
    pub is_annotation: bool,
    /// Whether the last mark was a tangled fill (see `tangle`). Only a close-up makes records for
    /// one.
    pub is_tangled: bool,
}

impl Encoder<'_> {
    pub fn item(&mut self, item: &Item) {
        let has_curve =
            item.stroke().is_some() || item.annotation().is_some_and(|a| Some(a) != item.id());
        for mark in item.marks() {
            // A tiny symbol on a curve or in a callout cannot be told from the end of the line.
            let lost = matches!(&mark.primitive, Primitive::Symbol(symbol)
                if has_curve && self.selector.is_negligible(unit_of(&symbol.frame), NEGLIGIBLE_TERMINATOR));
            if !lost && !self.is_tangled {
                self.mark(mark);
            }
        }
    }

    pub fn mark(&mut self, mark: &Mark) {
        let ink = mark.ink;
        match &mark.primitive {
            Primitive::Curve(curve) => self.curve(ink, &curve.path, &curve.stroke),
            Primitive::Text(text) => {
                for first in (0..text.glyphs().len()).step_by(LONGEST_IMPOSTOR) {
                    let glyphs = text.glyphs_from(first).take(LONGEST_IMPOSTOR);
                    if self.impostor(ink, glyphs.clone(), &text.frame).is_none() {
                        glyphs.for_each(|g| self.shape(ink, g.shape, &g.frame(&text.frame)));
                    }
                }
            }
            Primitive::Symbol(symbol) => self.shape(ink, &symbol.shape, &symbol.frame),
            Primitive::Fill(area) => self.area(Paint::plain(ink), area),
            Primitive::Hatch(hatch) => self.hatch(ink, hatch),
            Primitive::Triangles(mesh) => match self.cut {
                Some(frustum) => self.islands(Paint::plain(ink), &frustum.clip_mesh(mesh)),
                None => self.islands(Paint::plain(ink), mesh),
            },
        }
    }

    fn local(&mut self, point: DVec3) -> Vec3 {
        (point - *self.anchor.get_or_insert(point)).as_vec3()
    }

    /// A flattener for the path. A few straight lines are the same at every zoom, so they leave the
    /// level of detail alone.
    fn flattener(&mut self, path: &Path) -> Flattener {
        let plain = |(count, segment)| {
            count <= FEW_SEGMENTS && !matches!(segment, Segment::Arc(_) | Segment::Cubic(_))
        };
        match self.cut {
            Some(frustum) => Flattener::Clipped(frustum),
            None if path.segments().enumerate().all(plain) => Flattener::AtScale(f64::INFINITY),
            None => Flattener::AtScale(self.selector.step()),
        }
    }

    fn curve(&mut self, ink: Ink, path: &Path, stroke: &Stroke) {
        let flattener = self.flattener(path);
        let may_fill = self.is_annotation
            && stroke.dashes().is_empty()
            && path.segment_count() > FEWEST_IN_A_FILL;
        let mut chords = Chords::default();
        flattener.for_each_run(path, |run| {
            if may_fill {
                chords.add_contour(run);
            }
            let scale = flattener.scale(run.iter().map(|vertex| vertex.point));
            let mut run = simplify(run, scale);
            if scale.is_infinite()
                && run.len() > 2
                && self.selector.is_negligible(furthest(&run).1, NEGLIGIBLE_BEND)
            {
                run.drain(1..run.len() - 1);
            }
            match self.across_dot(&run, stroke) {
                Some(chord) => self.run(ink, &chord, stroke),
                None => self.run(ink, &run, stroke),
            }
        });
        self.bridges(ink, &chords, stroke);
    }

    /// One chord to stand for a loop that is smaller than its pen and than a pixel, as a decimal
    /// point is. The loop's own chords would lay their soft edges over each other, and be too dark.
    fn across_dot(&mut self, run: &[CurvePoint], stroke: &Stroke) -> Option<[CurvePoint; 2]> {
        let [first, .., last] = run else { return None };
        if first.point != last.point || !stroke.dashes().is_empty() {
            return None;
        }
        let away = |it: &CurvePoint| it.point.distance(first.point);
        let opposite = run.iter().max_by(|a, b| away(a).total_cmp(&away(b)))?;
        let size = away(opposite);
        let is_dot =
            0.0 < size && size < stroke.width() && self.selector.is_within(size.recip() as f32);
        is_dot.then_some([*first, *opposite])
    }

    fn bridges(&mut self, ink: Ink, chords: &Chords, stroke: &Stroke) {
        for corners in chords.bridges() {
            let paint =
                self.palette.id(Paint { width: stroke.width() as f32, ..Paint::plain(ink) });
            let corners = corners.map(|corner| self.local(corner));
            self.records.push(Record::bridge(paint, corners));
        }
    }

    /// Lays the run once for each dash of the pattern, so that a pattern can have any length.
    fn run(&mut self, ink: Ink, run: &[CurvePoint], stroke: &Stroke) {
        let (period, width) = (stroke.period(), stroke.width() as f32);
        let mut paint =
            Paint { ink, width, period: period as f32, dash: 0.0, tone: stroke.duty() as f32 };
        let pattern = if period > 0.0 { stroke.dashes().as_chunks().0 } else { &[[0.0; 2]] };
        let last = run.len() - 1;
        let closed = last > 2 && run[0].point == run[last].point;
        let mut offset = 0.0;
        for &[dash, gap] in pattern {
            let id = self.palette.id(Paint { dash: dash as f32, ..paint });

            for i in 0..last.max(1) {
                let (a, b) = (run[i], run[last.min(i + 1)]);
                let before = i.checked_sub(1).or(closed.then(|| last - 1));
                let after = if i + 1 < last { Some(i + 2) } else { closed.then_some(1) };
                let joins = [before, after].map(|join| Some(self.local(run[join?].point)));
                let phase = if period > 0.0 { (a.along - offset).rem_euclid(period) } else { 0.0 };
                let along = [phase as f32, (phase + b.along - a.along) as f32];
                let ends = [self.local(a.point), self.local(b.point)];
                self.records.push(Record::line(id, ends, along, joins));
            }
            offset += dash + gap;
            // Where the dashes are too fine to draw, the first one's records carry the whole tone.
            paint.tone = 0.0;
        }
    }

    fn hatch(&mut self, ink: Ink, hatch: &Hatch) {
        let flattener = match self.cut {
            Some(frustum) => Some(Flattener::Clipped(frustum)),
            None if self
                .selector
                .is_within((FINEST_PATTERN * (1.0 - 1e-6) / hatch.spacing()) as f32) =>
            {
                None
            }
            None => Some(Flattener::AtScale(self.selector.step())),
        };
        let lines =
            flattener.and_then(|flattener| flattener.hatch_lines(hatch, self.limits.hatch_lines));
        let (Some(flattener), Some(lines)) = (flattener, lines) else {
            let tint = Paint { tone: weight::tint(hatch) as f32, ..Paint::plain(ink) };
            return self.area(tint, &hatch.area);
        };
        let may_fill =
            hatch.stroke.dashes().is_empty() && hatch.stroke.width() > hatch.spacing() / 2.0;
        let mut chords = Chords::default();
        for line in lines {
            let ends = CurvePoint::of_hatch_line(&line, &hatch.area.frame);
            flattener.clip(&ends, |run| {
                if may_fill {
                    chords.add_contour(run);
                }
                self.run(ink, run, &hatch.stroke);
            });
        }
        self.bridges(ink, &chords, &hatch.stroke);
    }

    /// Encodes an area, as a fill or as the tint of a hatch.
    fn area(&mut self, paint: Paint, Area { boundary, frame }: &Area) {
        let polygons = self.flattener(boundary).within(frame).polygons(boundary);
        self.is_tangled = tangle::is_tangled(&polygons)
            && self.cut.is_none_or(|cut| self.rasterised(paint, &polygons, frame, &cut).is_some());
        if !self.is_tangled {
            self.polygons(paint, (boundary, &polygons), FillRule::EvenOdd, frame);
        }
    }

    fn region(&mut self, paint: Paint, path: &Path, rule: FillRule, frame: &DAffine3) {
        let polygons = self.flattener(path).within(frame).polygons(path);
        self.polygons(paint, (path, &polygons), rule, frame);
    }

    fn polygons(
        &mut self,
        paint: Paint,
        (path, polygons): (&Path, &[Vec<DVec3>]),
        rule: FillRule,
        frame: &DAffine3,
    ) {
        match fill(polygons, rule) {
            Some(mesh) => self.islands(paint, &mesh.transformed(frame)),
            None => self.curve(paint.ink, &path.clone().transformed(frame), &Stroke::default()),
        }
    }

    fn islands(&mut self, paint: Paint, mesh: &Triangles) {
        let paint = self.palette.id(paint);
        for island in Island::all_of(mesh) {
            let head = IslandHead::new(paint, island.thickness, island.axes);
            for triangle in island.triangles {
                let corners = triangle.map(|Corner { point, mitre }| (self.local(point), mitre));
                self.records.push(Record::triangle(head, corners));
            }
            for edge in island.boundary {
                let corners = edge.map(|Corner { point, mitre }| (self.local(point), mitre));
                self.records.push(Record::fringe(head, corners));
            }
        }
    }
}

/// The longer of the lengths that a frame gives to a unit along x and along y.
fn unit_of(frame: &DAffine3) -> f64 {
    frame.x_axis.length_squared().max(frame.y_axis.length_squared()).sqrt()
}
