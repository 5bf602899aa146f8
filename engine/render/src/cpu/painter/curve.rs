//! Curves and hatches, as thin lines or as the outlines of strokes.

use callout_core::scene::{Curve, FillRule, Hatch, Ink, Stroke};
use callout_core::tessellate::{CurvePoint, Flattener, Frustum, TOLERANCE, for_each_dash, weight};
use glam::{DVec2, DVec3, Vec2};
use vello_cpu::kurbo::{self, Affine, BezPath, Cap, Point, StrokeOpts};

use super::{MARGIN, Painter};
use crate::cpu::canvas::Occluder;
use crate::cpu::outlines::{add_polyline, flattened};
use crate::cpu::thin_lines;

/// A length in pixels that cannot be seen.
const DOT_LENGTH: f64 = 0.01;

/// Polylines in pixels that are painted as one.
#[derive(Default)]
pub(super) struct Polylines {
    points: Vec<DVec2>,
    /// The index in `points` at which each polyline ends.
    ends: Vec<usize>,
}

impl Polylines {
    fn add(&mut self, points: impl Iterator<Item = DVec2>) {
        self.points.extend(points);
        self.ends.push(self.points.len());
    }

    fn iter(&self) -> impl Iterator<Item = &[DVec2]> {
        let starts = [0].into_iter().chain(self.ends.iter().copied());
        starts.zip(&self.ends).map(|(start, &end)| &self.points[start..end])
    }

    fn clear(&mut self) {
        self.points.clear();
        self.ends.clear();
    }
}

impl Painter<'_> {
    pub(super) fn curve(&mut self, ink: Ink, Curve { path, stroke }: &Curve) {
        let width = self.width(stroke);
        // Most curves are thin, solid polylines, which need no flattening and no clipping.
        if let Some((flat, points)) = self.untested_flat().zip(path.as_polyline())
            && width <= thin_lines::WIDEST
            && stroke.dashes().is_empty()
        {
            self.points.clear();
            self.points.extend(points.iter().map(|&point| flat.project(point).as_vec2()));
            let is_near = |point: &Vec2| point.abs().max_element() < thin_lines::FARTHEST;
            if self.points.iter().all(is_near) {
                let brush = self.brush(ink, 1.0);
                self.canvas.add_thin_line(&self.points, width, [true; 2]);
                return self.canvas.paint_thin_lines(brush);
            }
        }
        self.runs(ink, stroke, |flattener, run| match stroke.dashes() {
            [] => flattener.for_each_solid_run(path, run),
            _ => flattener.for_each_run(path, run),
        });
    }

    pub(super) fn hatch(&mut self, ink: Ink, hatch: &Hatch) {
        let window = self.viewport.rect().inflated(self.width(&hatch.stroke) + MARGIN);
        let flattener = Flattener::Clipped(Frustum::new(&self.viewport, window));
        let Some(lines) = flattener.hatch_lines(hatch, self.limits.hatch_lines) else {
            let brush = self.brush(ink, weight::tint(hatch));
            return self.fill(&hatch.area.boundary, FillRule::EvenOdd, &hatch.area.frame, brush);
        };
        self.runs(ink, &hatch.stroke, |flattener, run| {
            for line in &lines {
                flattener.clip(&CurvePoint::of_hatch_line(line, &hatch.area.frame), &mut *run);
            }
        });
    }

    /// The width of a stroke in pixels, with the extra weight of a highlight.
    fn width(&self, stroke: &Stroke) -> f64 {
        let bolder = self.highlight.map_or(0.0, |_| weight::HIGHLIGHT);
        self.appearance.line_width(stroke, self.viewport.pixels_per_mm())
            + bolder * self.appearance.thinnest_line
    }

    /// Strokes the runs that `trace` finds through a flattener.
    fn runs(
        &mut self,
        ink: Ink,
        stroke: &Stroke,
        trace: impl FnOnce(&Flattener, &mut dyn FnMut(&[CurvePoint])),
    ) {
        let width = self.width(stroke);
        let window = self.viewport.rect().inflated(width / 2.0 + MARGIN);
        let frustum = Frustum::new(&self.viewport, window);

        let occluder = self.canvas.occluder;
        // Unbroken runs, dashes and dots, each with its cap and its tone.
        let kinds = [(Cap::Round, stroke.duty()), (Cap::Butt, 1.0), (Cap::Round, 1.0)];
        let (mut uncut, mut pieces) = (std::mem::take(&mut self.polylines), Vec::new());
        let mut add = |kind: usize, points: &mut dyn Iterator<Item = DVec3>| {
            let Some(Occluder { depth, opacities, is_close }) = occluder else {
                return uncut[kind].add(points.map(|point| frustum.project(point)));
            };
            depth.split(points, is_close, |piece| {
                let opacity = f64::from(opacities[usize::from(piece.is_hidden)]);
                if opacity == 1.0 && piece.is_cut == [false; 2] {
                    uncut[kind].add(piece.points.iter().copied());
                } else if opacity > 0.0 {
                    let ((cap, tone), mut own) = (kinds[kind], Polylines::default());
                    own.add(piece.points.iter().copied());
                    let caps = piece.is_cut.map(|is_cut| if is_cut { Cap::Butt } else { cap });
                    pieces.push((own, caps, tone * opacity));
                }
            });
        };
        trace(&Flattener::Clipped(frustum), &mut |run| {
            let mut points = run.iter().map(|vertex| vertex.point);
            let dashed = !stroke.dashes().is_empty()
                && weight::shows_dashes(stroke, run, frustum.scale(points.clone()), self.limits);
            if !dashed {
                return add(0, &mut points);
            }
            for_each_dash(run, stroke, |dash| {
                add(if dash.len() == 1 { 2 } else { 1 }, &mut dash.iter().copied());
            });
        });
        let whole = uncut.iter().zip(kinds).map(|(own, (cap, tone))| (own, [cap; 2], tone));
        let pieces = pieces.iter().map(|(own, caps, tone)| (own, *caps, *tone));
        self.canvas.plane = None;
        for (polylines, caps, tone) in whole.chain(pieces).filter(|own| !own.0.ends.is_empty()) {
            self.stroke(ink, tone, polylines, width, caps);
        }
        uncut.iter_mut().for_each(Polylines::clear);
        self.polylines = uncut;
    }

    fn stroke(&mut self, ink: Ink, tone: f64, polylines: &Polylines, width: f64, caps: [Cap; 2]) {
        let brush = self.brush(ink, tone);
        if width <= thin_lines::WIDEST {
            for points in polylines.iter() {
                self.points.clear();
                self.points.extend(points.iter().map(|point| point.as_vec2()));
                self.canvas.add_thin_line(&self.points, width, caps.map(|cap| cap == Cap::Round));
            }
            return self.canvas.paint_thin_lines(brush);
        }
        let mut path = BezPath::new();
        for points in polylines.iter() {
            add_polyline(&mut path, points.iter().map(|at| Point::new(at.x, at.y)), DOT_LENGTH);
        }
        let style = kurbo::Stroke::new(width).with_start_cap(caps[0]).with_end_cap(caps[1]);
        kurbo::stroke_with(&path, &style, &StrokeOpts::default(), TOLERANCE, &mut self.stroker);
        let outline = flattened(self.stroker.output(), TOLERANCE.min(width / 32.0));
        self.canvas.fill(&outline, FillRule::NonZero, Affine::IDENTITY, brush);
    }
}
