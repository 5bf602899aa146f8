//! Turns marks into records, choosing for each the form that suits its size on the screen.

use glam::{DAffine3, DVec3, Vec3};

use super::Detail;
use super::atlas::Cell;
use super::band::Zoom;
use super::palette::{Paint, Palette};
use super::record::{PaintId, PlateHead, Record, Sampling};
use super::shapes::{Part, Shapes};
use crate::geometry::Segment;
use crate::scene::{FillRule, Glyph, Hatch, Ink, Mark, Primitive, Shape, Triangles};
use crate::tessellate::weight::{self, BOLDEST_PEN, FINEST_PATTERN};
use crate::tessellate::{Corner, Frustum, Lens, Plate, Station, fill, furthest, simplify};
use crate::{Item, Limits, Path, Stroke};

/// The densities of the atlas in texels to a shape's unit, each with the most pixels to that unit
/// for which it serves.
const DENSITIES: [(u32, f64); 3] = [(16, 6.5), (32, 13.0), (64, 40.0)];
/// The same for soft cells, which need three texels to a pixel.
const SOFT_DENSITIES: [(u32, f64); 2] = [(16, 5.4), (32, 10.8)];
/// The same for strips of text. In a moving view each serves for twice as many.
const STRIP_DENSITIES: [(u32, f64); 3] = [(1, 0.8), (2, 1.6), (4, LARGEST_SPECK)];
/// A shape with no more pixels than this to its unit cannot be read.
const LARGEST_SPECK: f64 = 3.2;
/// In glyphs.
const LONGEST_STRIP: usize = 40;
/// In a moving view, a terminator no longer than this many pixels is left out,
const BLURRED_TERMINATOR: f64 = 2.0;
/// and a few segments that stray no further than this from their chord become that chord.
const BLURRED_BEND: f64 = 0.75;
/// In a close-up, a shape with more pixels than this to its unit is cut to the picture.
const LARGEST_WHOLE_SHAPE: f64 = 4096.0;
/// A polyline with more corners than this may have some too slight to see.
const FEW_SEGMENTS: usize = 8;
/// Chords of a pen that turn by fewer radians than this meet in a mitre.
const GENTLE_TURN: f64 = 0.4;

pub(super) struct Encoder<'a> {
    pub records: &'a mut Vec<Record>,
    pub palette: &'a mut Palette,
    pub shapes: &'a mut Shapes,
    pub limits: &'a Limits,
    pub zoom: Zoom,
    /// For a close-up: what the one picture that the records are for can see.
    pub cut: Option<Frustum>,
    /// The point that records are measured from. The first point of all, unless it is given.
    pub anchor: Option<DVec3>,
}

impl Encoder<'_> {
    pub fn item(&mut self, item: &Item) {
        let has_curve =
            item.stroke().is_some() || item.annotation().is_some_and(|a| Some(a) != item.id());
        for mark in item.marks() {
            // So small, a symbol on a curve or in a callout is lost in the end of the line.
            let lost = matches!(&mark.primitive, Primitive::Symbol(symbol)
                if has_curve && self.zoom.blurs(unit_of(&symbol.frame), BLURRED_TERMINATOR));
            if !lost {
                self.mark(mark);
            }
        }
    }

    pub fn mark(&mut self, mark: &Mark) {
        let ink = mark.ink;
        match &mark.primitive {
            Primitive::Curve(curve) => self.curve(ink, &curve.path, &curve.stroke),
            Primitive::Text(text) => {
                for glyphs in text.glyphs.chunks(LONGEST_STRIP) {
                    if self.strip(ink, glyphs, &text.frame).is_none() {
                        glyphs
                            .iter()
                            .for_each(|g| self.shape(ink, &g.shape, &g.frame(&text.frame)));
                    }
                }
            }
            Primitive::Symbol(symbol) => self.shape(ink, &symbol.shape, &symbol.frame),
            Primitive::Fill(area) => {
                self.region(Paint::plain(ink), &area.boundary, FillRule::EvenOdd, &area.frame);
            }
            Primitive::Hatch(hatch) => self.hatch(ink, hatch),
            Primitive::Triangles(mesh) => match self.cut {
                Some(frustum) => self.plates(Paint::plain(ink), &frustum.clip_mesh(mesh)),
                None => self.plates(Paint::plain(ink), mesh),
            },
        }
    }

    fn local(&mut self, point: DVec3) -> Vec3 {
        (point - *self.anchor.get_or_insert(point)).as_vec3()
    }

    /// A lens for the path. A few straight lines are the same at every zoom, and ask for no step.
    fn lens(&mut self, path: &Path) -> Lens {
        let plain = |(count, segment)| {
            count <= FEW_SEGMENTS && !matches!(segment, Segment::Arc(_) | Segment::Cubic(_))
        };
        match self.cut {
            Some(frustum) => Lens::Cut(frustum),
            None if path.segments().enumerate().all(plain) => Lens::Whole(f64::INFINITY),
            None => Lens::Whole(self.zoom.step()),
        }
    }

    fn curve(&mut self, ink: Ink, path: &Path, stroke: &Stroke) {
        let lens = self.lens(path);
        lens.for_each_run(path, |run| {
            let scale = lens.scale(run.iter().map(|station| station.point));
            let mut run = simplify(run, scale);
            if scale.is_infinite()
                && run.len() > 2
                && self.zoom.blurs(furthest(&run).1, BLURRED_BEND)
            {
                run.drain(1..run.len() - 1);
            }
            self.run(ink, &run, stroke);
        });
    }

    /// Lays the run once for each dash of the pattern, so that a pattern can have any length.
    fn run(&mut self, ink: Ink, run: &[Station], stroke: &Stroke) {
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
            // The first dash alone carries the tone of them all.
            paint.tone = 0.0;
        }
    }

    fn hatch(&mut self, ink: Ink, hatch: &Hatch) {
        let lens = match self.cut {
            Some(frustum) => Some(Lens::Cut(frustum)),
            None if self
                .zoom
                .is_within((FINEST_PATTERN * (1.0 - 1e-6) / hatch.spacing()) as f32) =>
            {
                None
            }
            None => Some(Lens::Whole(self.zoom.step())),
        };
        let lines = lens.and_then(|lens| lens.hatch_lines(hatch, self.limits.hatch_lines));
        let (Some(lens), Some(lines)) = (lens, lines) else {
            let tint = Paint { tone: weight::tint(hatch) as f32, ..Paint::plain(ink) };
            return self.region(tint, &hatch.area.boundary, FillRule::EvenOdd, &hatch.area.frame);
        };
        for line in lines {
            let ends = Station::of_hatch_line(&line, &hatch.area.frame);
            lens.clip(&ends, |run| self.run(ink, run, &hatch.stroke));
        }
    }

    fn region(&mut self, paint: Paint, path: &Path, rule: FillRule, frame: &DAffine3) {
        match fill(&self.lens(path).within(frame).polygons(path), rule) {
            Some(mesh) => self.plates(paint, &mesh.transformed(frame)),
            None => self.curve(paint.ink, &path.clone().transformed(frame), &Stroke::default()),
        }
    }

    fn plates(&mut self, paint: Paint, mesh: &Triangles) {
        let paint = self.palette.id(paint);
        for plate in Plate::all_of(mesh) {
            let head = PlateHead::new(paint, plate.thickness, plate.axes);
            for triangle in plate.triangles {
                let corners = triangle.map(|Corner { point, mitre }| (self.local(point), mitre));
                self.records.push(Record::triangle(head, corners));
            }
            for edge in plate.rim {
                let corners = edge.map(|Corner { point, mitre }| (self.local(point), mitre));
                self.records.push(Record::fringe(head, corners));
            }
        }
    }

    fn shape(&mut self, ink: Ink, shape: &Shape, frame: &DAffine3) {
        if shape.bounds().is_empty() {
            return;
        }
        let unit = unit_of(frame);
        if let Some(frustum) = self.cut {
            let corners = shape.bounds().inflated(BOLDEST_PEN).corners();
            let corners = corners.map(|corner| frame.transform_point3(corner.extend(0.0)));
            if frustum.misses(&corners) {
                return;
            }
            self.zoom = Zoom::new(frustum.scale(corners) as f32, Detail::Exact);
        }
        if !shape.blank().is_empty() {
            self.part(Ink::Paper, shape, Part::Blank, frame, unit);
        }
        self.part(ink, shape, Part::Ink, frame, unit);
    }

    /// Sets glyphs as one stamp, if they are tiny.
    fn strip(&mut self, ink: Ink, glyphs: &[Glyph], frame: &DAffine3) -> Option<()> {
        if glyphs.len() < 2 || self.cut.is_some() {
            return None;
        }
        let axes = glyphs.iter().flat_map(|g| [g.transform().x_axis, g.transform().y_axis]);
        let size = axes.map(|axis| axis.length_squared()).fold(0.0, f32::max).sqrt();
        let frame = *frame * DAffine3::from_scale(DVec3::splat(size.into()));
        let unit = unit_of(&frame);
        let coarser = if self.zoom.blurs(unit, LARGEST_SPECK) { 2.0 } else { 1.0 };
        let mut serves = |most: f64| self.zoom.fits(unit, (most * coarser).min(LARGEST_SPECK));
        let (density, _) = STRIP_DENSITIES.into_iter().find(|&(_, most)| serves(most))?;
        let cell = self.shapes.strip(glyphs, size, density)?;
        self.stamp(ink, &cell, &frame, Sampling::Speck);
        Some(())
    }

    fn stamp(&mut self, ink: Ink, cell: &Cell, frame: &DAffine3, sampling: Sampling) {
        let paint = self.palette.id(Paint::plain(ink));
        let corner = self.local(frame.transform_point3(cell.grid.corner.as_dvec2().extend(0.0)));
        let axes = [frame.x_axis, frame.y_axis].map(|axis| axis.as_vec3() / cell.grid.density);
        self.records.push(Record::stamp(paint, cell, corner, axes, sampling));
    }

    /// `unit` is the length of the shape's unit in the scene.
    fn part(&mut self, ink: Ink, shape: &Shape, part: Part, frame: &DAffine3, unit: f64) {
        let stroked = part == Part::Ink && !shape.stroke().is_empty();
        if let Some((density, sampling)) = self.sampling(shape, stroked, frame, unit)
            && let Some(cell) = self.shapes.cell(shape, part, density, sampling == Sampling::Even)
        {
            return self.stamp(ink, &cell, frame, sampling);
        }

        let (path, rule) = part.region(shape);
        if self.cut.is_some() && !self.zoom.fits(unit, LARGEST_WHOLE_SHAPE) {
            self.region(Paint::plain(ink), path, rule, frame);
            if stroked && shape.pen() > 0.0 {
                let region = self.lens(path).within(frame).pen_region(shape.stroke(), shape.pen());
                self.region(Paint::plain(ink), &region, FillRule::NonZero, frame);
            } else if stroked {
                self.curve(ink, &shape.stroke().clone().transformed(frame), &Stroke::default());
            }
            return;
        }
        let pixels = unit * self.zoom.step();
        match self.shapes.mesh(shape, part, pixels).cloned() {
            Some(mesh) => self.plates(Paint::plain(ink), &mesh.transformed(frame)),
            None => self.region(Paint::plain(ink), path, rule, frame),
        }
        if stroked {
            let paint = self.palette.id(Paint::plain(ink));
            Lens::Whole(pixels)
                .for_each_run(shape.stroke(), |run| self.pen(paint, run, shape, frame));
        }
    }

    /// The density and the taps for a shape, if it is small enough for the atlas.
    fn sampling(
        &mut self,
        shape: &Shape,
        stroked: bool,
        frame: &DAffine3,
        unit: f64,
    ) -> Option<(u32, Sampling)> {
        let mut first = |densities: &[(u32, f64)]| {
            densities
                .iter()
                .find(|(_, most)| self.zoom.fits(unit, *most))
                .map(|&(density, _)| density)
        };
        if let Some(density) = first(&[(DENSITIES[0].0, LARGEST_SPECK)]) {
            return Some((density, Sampling::Speck));
        }
        if is_even(frame)
            && let Some(density) = first(&SOFT_DENSITIES)
        {
            return Some((density, Sampling::Even));
        }
        // A stamp widens a pen by blending in the boldest one, which must not look a wide smear.
        let hairline = stroked && shape.pen() < BOLDEST_PEN / 2.0;
        Some((first(&DENSITIES[..DENSITIES.len() - usize::from(hairline)])?, Sampling::Askew))
    }

    fn pen(&mut self, paint: PaintId, run: &[Station], shape: &Shape, frame: &DAffine3) {
        let mut points: Vec<DVec3> = run.iter().map(|station| station.point).collect();
        points.dedup();
        let bend = |index: usize| {
            let &[a, b, c] = points.get(index.checked_sub(1)?..)?.first_chunk()?;
            let turn = (b - a).truncate().angle_to((c - b).truncate());
            (turn.abs() < GENTLE_TURN).then(|| (turn / 2.0).tan() as f32)
        };
        for (i, (&a, &b)) in points.iter().zip(&points[usize::from(points.len() > 1)..]).enumerate()
        {
            let along = (b - a).normalize_or(DVec3::X);
            let axes = [along, DVec3::Z.cross(along)].map(|v| frame.transform_vector3(v).as_vec3());
            let ends = [a, b].map(|end| self.local(frame.transform_point3(end)));
            let sizes = [shape.pen() as f32, a.distance(b) as f32];
            self.records.push(Record::pen(paint, ends, axes, sizes, [bend(i), bend(i + 1)]));
        }
    }
}

/// The longer of the lengths that a frame gives to a unit along x and along y.
fn unit_of(frame: &DAffine3) -> f64 {
    frame.x_axis.length_squared().max(frame.y_axis.length_squared()).sqrt()
}

/// Whether a frame lies as a sheet does, and stretches about as much one way as any other.
fn is_even(frame: &DAffine3) -> bool {
    let [x, y] = [frame.x_axis, frame.y_axis];
    x.length_squared() + y.length_squared() <= 2.1 * x.cross(y).z.abs()
}
