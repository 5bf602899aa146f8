//! Lays one view out around the part.
//!
//! The layout is made on a plane just in front of the part, with the height of the capitals as its
//! unit. Lines run on that plane until they are over their feature, and then go straight back to
//! it. So square on, nothing is behind a face, and from any other side each line still ends where
//! it should.

use std::collections::BTreeMap;
use std::f64::consts::FRAC_PI_2;

use glam::{DAffine2, DAffine3, DVec2, DVec3, dvec2};

use super::label::{Label, Letterer, ROW};
use super::occlusion::is_hidden;
use super::pointer::{Pointer, Tip};
use super::views::{Callout, LINES_IN_A_COLUMN, Margin, Plan};
use crate::diagnostic::{Code, Diagnostic};
use crate::draughter::{Draughter, Marker, Terminator, TextStyle};
use crate::geometry::{Bounds, Path, Rect};
use crate::id::InstanceId;
use crate::pmi::{Feature, Statement, Unit};
use crate::scene::{Body, Colour, Item, Stroke};

/// This colour and the caption tell callout's drawing from the author's.
const INK: Colour = Colour::rgb(0, 70, 160);
const CAPTION: &str = "Drawn by callout from the semantic PMI, not by the author";
/// The longer side of the part, in heights of the capitals. This sets the size of the lettering.
const HEIGHTS: f64 = 44.0;
const PEN: f64 = 0.08;
const ARROW: f64 = 1.1;
/// `CLEARANCE` lies between the part and a column, and `GAP` between labels. `SHOULDER` is the
/// length of a leader's level end.
const CLEARANCE: f64 = 4.0;
const GAP: f64 = 1.6;
const SHOULDER: f64 = 1.5;

/// The items of a view, one for each statement and a caption. `edges` is the bounds of the part's
/// edges.
pub fn draw(
    plan: &Plan,
    statements: &BTreeMap<InstanceId, Statement>,
    edges: Bounds,
    bodies: &[Body],
    usual: Unit,
    draughter: &mut Draughter,
) -> (Vec<Item>, Vec<Diagnostic>) {
    let features = plan.statements().flat_map(|id| statements[&id].features());
    let part = bodies.iter().map(Body::bounds).fold(edges, Bounds::union);
    let all = part.union(Bounds::around(features.flat_map(Feature::points)));
    let all = if all.is_empty() { Bounds::around([DVec3::ZERO]) } else { all };
    let seen = all.transformed(&plan.camera.plane().inverse());
    let side = seen.xy().size().max_element();
    let height = if side > 1e-3 { side / HEIGHTS } else { 3.5 };
    let plane =
        plan.camera.plane() * DAffine3::from_translation(DVec3::Z * (seen.max.z + height / 10.0));
    let part = Rect { min: seen.min.truncate() / height, max: seen.max.truncate() / height };
    let into = (plane * DAffine3::from_scale(DVec3::splat(height))).inverse();
    let mut layout = Layout { into, part, bodies, figures: Vec::new() };

    let mut letterer = Letterer { draughter, usual };
    for margin in [Margin::LeftColumn, Margin::LeftTier, Margin::RightColumn, Margin::LowerTier] {
        let labelled = plan.callouts.iter().filter(|it| it.margin == margin).map(|callout| {
            let stack: Vec<_> = callout.rows.iter().map(|id| &statements[id]).collect();
            (callout, letterer.stack(&stack))
        });
        let has_lower_tiers = plan.callouts.iter().any(|it| it.margin == Margin::LowerTier);
        match margin {
            Margin::LeftColumn => layout.column(labelled.collect(), -1.0, has_lower_tiers),
            Margin::RightColumn => layout.column(labelled.collect(), 1.0, has_lower_tiers),
            Margin::LeftTier | Margin::LowerTier => layout.tiers(labelled.collect(), margin),
        }
    }
    layout.list(plan.list.iter().map(|id| letterer.entry(&statements[id])));
    layout.items(plane, height, draughter)
}

/// A label in its place, with the lines that tie it to the part.
struct Figure {
    label: Label,
    place: DAffine2,
    lines: Path,
    /// Leaders to what the part hides.
    dashed: Path,
    /// The tip of each arrow, and the direction in which it points.
    arrows: Vec<[DVec2; 2]>,
    markers: Vec<(Marker, DVec2, f64)>,
}

struct Layout<'a> {
    /// From the model to the plane.
    into: DAffine3,
    part: Rect,
    bodies: &'a [Body],
    figures: Vec<Figure>,
}

impl Figure {
    fn new(label: Label, place: DAffine2) -> Self {
        Self {
            label,
            place,
            lines: Path::new(),
            dashed: Path::new(),
            arrows: Vec::new(),
            markers: Vec::new(),
        }
    }

    /// A line through some points of the plane, and then back to a feature.
    fn line(&mut self, points: &[DVec2], feature: Option<DVec3>) {
        let points = points.iter().map(|point| point.extend(0.0));
        let back = feature.into_iter().flat_map(|it| [it.with_z(0.0), it]);
        self.lines.append(&Path::polyline(points.chain(back)));
    }

    fn room(&self) -> Rect {
        let corners = Rect::new(0.0, 0.0, self.label.size.x, -self.label.size.y).corners();
        Rect::around(corners.map(|it| self.place.transform_point2(it)))
            .union(self.lines.bounds().xy())
    }
}

impl Layout<'_> {
    /// The point with the least `distance`, in the plane's coordinates. Of equals, the one at the
    /// front is taken.
    fn nearest(&self, points: &[DVec3], distance: impl Fn(DVec2) -> f64) -> DVec3 {
        let points = points.iter().map(|&point| self.into.transform_point3(point));
        let key = |point: &DVec3| distance(point.truncate()) - point.z * 1e-3;
        points.min_by(|a, b| key(a).total_cmp(&key(b))).unwrap_or_default()
    }

    /// Where the first leader from a point would end.
    fn tip(&self, pointer: &Pointer, from: DVec2) -> DVec2 {
        match pointer {
            Pointer::Leaders(tips) => {
                self.nearest(tips[0].points(), |it| it.distance(from)).truncate()
            }
            Pointer::Angle { vertex, arms } => {
                let (vertex, [start, sweep, radius]) = self.arc(*vertex, *arms);
                vertex + DVec2::from_angle(start + sweep / 2.0) * radius
            }
            Pointer::Span { .. } => from,
        }
    }

    /// The arc of an angle dimension: its centre, and its start angle, sweep and radius.
    fn arc(&self, vertex: DVec3, arms: [DVec3; 2]) -> (DVec2, [f64; 3]) {
        let vertex = self.into.transform_point3(vertex).truncate();
        let [a, b] = arms.map(|arm| self.into.transform_point3(arm).truncate() - vertex);
        (vertex, [a.to_angle(), a.angle_to(b), a.length().min(b.length())])
    }

    /// Places labels one above the other: right of the part if `side` is positive, and otherwise
    /// left.
    fn column(&mut self, mut labelled: Vec<(&Callout, Label)>, side: f64, has_lower_tiers: bool) {
        let edge = if side > 0.0 { self.part.max.x } else { self.part.min.x } + side * CLEARANCE;
        let total: f64 = labelled.iter().map(|(_, label)| label.size.y).sum();
        let gap = ((self.part.size().y - total) / labelled.len() as f64).max(GAP);
        let half = (total + gap * (labelled.len() as f64 - 1.0)) / 2.0;
        let lowest = if has_lower_tiers { self.part.min.y } else { f64::NEG_INFINITY };
        let top = (self.part.centre().y + half).max(lowest + 2.0 * half);
        let knees = |labelled: &[(&Callout, Label)]| -> Vec<DVec2> {
            let tops = labelled.iter().scan(top, |next, (_, label)| {
                *next -= label.size.y + gap;
                Some(dvec2(edge, *next + label.size.y + gap - label.shoulder.y))
            });
            tops.collect()
        };
        // Two leaders that cross get shorter when their labels change places.
        for _ in 0..labelled.len().pow(2) {
            let knees = knees(&labelled);
            let leader = |at: usize| [knees[at], self.tip(&labelled[at].0.pointer, knees[at])];
            let mut pairs = (0..labelled.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
            let Some((a, b)) = pairs.find(|&(a, b)| cross(leader(a), leader(b))) else { break };
            labelled.swap(a, b);
        }

        for (knee, (callout, label)) in knees(&labelled).into_iter().zip(labelled) {
            let left = if side > 0.0 { edge + SHOULDER } else { edge - SHOULDER - label.size.x };
            let start = dvec2(if side > 0.0 { left } else { left + label.shoulder.x }, knee.y);
            let is_bare_text = label.rows[0].lines.is_empty();
            let start = start - DVec2::X * side * if is_bare_text { 0.4 } else { 0.0 };
            let place = DAffine2::from_translation(dvec2(left, knee.y + label.shoulder.y));
            let mut figure = Figure::new(label, place);
            figure.line(&[start, knee], None);
            self.point(&mut figure, &callout.pointer, knee);
            self.figures.push(figure);
        }
    }

    fn point(&self, figure: &mut Figure, pointer: &Pointer, knee: DVec2) {
        if let Pointer::Angle { vertex, arms } = pointer {
            let (centre, [start, sweep, radius]) = self.arc(*vertex, *arms);
            let (u, v) = (DVec3::X * radius, DVec3::Y * radius);
            let ends = [start, start + sweep].map(DVec2::from_angle);
            figure.lines.move_to((centre + ends[0] * radius).extend(0.0));
            figure.lines.arc(centre.extend(0.0), u, v, start, sweep);
            for ((end, arm), turn) in ends.into_iter().zip(arms).zip([-sweep, sweep]) {
                figure.arrows.push([centre + end * radius, end.perp() * turn]);
                figure.line(&[centre + end * radius], Some(self.into.transform_point3(*arm)));
            }
            figure.line(&[knee, self.tip(pointer, knee)], None);
        }
        let Pointer::Leaders(tips) = pointer else { return };
        for tip in tips {
            let end = self.nearest(tip.points(), |it| it.distance(knee));
            let is_hidden = is_hidden(end, self.bodies, &self.into);
            let lines = if is_hidden { &mut figure.dashed } else { &mut figure.lines };
            lines.append(&Path::polyline([knee.extend(0.0), end.with_z(0.0), end]));
            match tip {
                Tip::Edge(_) => figure.arrows.push([end.truncate(), end.truncate() - knee]),
                Tip::Face(_) => figure.markers.push((Marker::Dot, end.truncate(), 0.55)),
                Tip::Target(_) => figure.markers.push((Marker::X, end.truncate(), 1.4)),
            }
        }
    }

    /// Places dimension lines, one outside the other. A label stands where no extension line
    /// passes.
    fn tiers(&mut self, labelled: Vec<(&Callout, Label)>, margin: Margin) {
        // The left tiers are laid out like the lower ones and given a quarter turn, so that their
        // text is read from the right.
        let is_left = margin == Margin::LeftTier;
        let turn = DAffine2::from_angle(if is_left { FRAC_PI_2 } else { 0.0 });
        let (back, outwards) = (turn.inverse(), if is_left { 1.0 } else { -1.0 });
        let part = Rect::around(self.part.corners().map(|corner| back.transform_point2(corner)));
        let feet = labelled.iter().map(|(callout, _)| {
            let Pointer::Span { ends, .. } = &callout.pointer else { return [DVec3::ZERO; 2] };
            ends.each_ref()
                .map(|end| self.nearest(end, |it| -outwards * back.transform_point2(it).y))
        });
        let feet: Vec<[DVec3; 2]> = feet.collect();
        let along = |foot: DVec3| back.transform_point2(foot.truncate()).x;

        let mut reached = if is_left { part.max.y + CLEARANCE - GAP } else { part.min.y };
        for (tier, (_, label)) in labelled.into_iter().enumerate() {
            let depth = label.size.y + GAP;
            let level = reached + outwards * if is_left { GAP } else { depth };
            reached += outwards * depth;
            let [a, b] = feet[tier].map(along);
            let (low, high, width) = (a.min(b), a.max(b), label.size.x);
            let passing: Vec<f64> =
                feet[tier..].iter().flatten().map(|&foot| along(foot)).collect();
            let middle = (low + high - width) / 2.0;
            let candidates =
                passing.iter().flat_map(|x| [x + 0.7, x - 0.7 - width]).chain([middle]);
            let is_clear = |left: &f64| {
                *left >= part.min.x
                    && passing.iter().all(|x| !(left - 0.5..left + width + 0.5).contains(x))
            };
            let nearest = |a: &f64, b: &f64| (a - middle).abs().total_cmp(&(b - middle).abs());
            let left = candidates.filter(is_clear).min_by(nearest).unwrap_or(part.max.x + 1.0);

            let corner = DAffine2::from_translation(dvec2(left, level + 0.35 + label.size.y));
            let mut figure = Figure::new(label, turn * corner);
            let at = |x: f64, y: f64| turn.transform_point2(dvec2(x, y));
            // Arrows go outside where there is no room between the extension lines.
            let (stub, inwards) =
                if high - low < 2.5 * ARROW { (1.6 * ARROW, 1.0) } else { (0.0, -1.0) };
            figure.line(
                &[at((low - stub).min(left), level), at((high + stub).max(left + width), level)],
                None,
            );
            figure
                .arrows
                .extend([[at(low, level), at(inwards, 0.0)], [at(high, level), at(-inwards, 0.0)]]);
            for foot in feet[tier] {
                figure.line(&[at(along(foot), level + outwards * 0.3)], Some(foot));
            }
            self.figures.push(figure);
        }
    }

    fn list(&mut self, entries: impl Iterator<Item = Label>) {
        let length = ROW * LINES_IN_A_COLUMN as f64;
        let top = self.part.max.y.max(self.part.min.y + length / 2.0);
        let (mut corner, mut right) = (dvec2(self.part.max.x + CLEARANCE, top), 0.0);
        for label in entries {
            if corner.y < top - length - GAP * 8.0 {
                corner = dvec2(corner.x + right + CLEARANCE, top);
            }
            let size = label.size;
            self.figures.push(Figure::new(label, DAffine2::from_translation(corner)));
            (corner.y, right) = (corner.y - size.y - 0.4, size.x.max(right));
        }
    }

    fn items(
        self,
        plane: DAffine3,
        height: f64,
        draughter: &mut Draughter,
    ) -> (Vec<Item>, Vec<Diagnostic>) {
        let (scale, axes) = (DAffine3::from_scale(DVec3::splat(height)), plane.matrix3);
        let placed = |point: DVec2| (point * height).extend(0.0);
        let room = self.figures.iter().map(Figure::room).fold(self.part, Rect::union);
        let mut items = Vec::new();
        for Figure { label, place, lines, dashed, arrows, markers } in self.figures {
            let angle = place.matrix2.x_axis.to_angle();
            let style = TextStyle::new(height).angle(angle);
            let to_plane = DAffine3::from_translation(placed(place.translation))
                * DAffine3::from_rotation_z(angle)
                * scale;
            for (index, row) in label.rows.into_iter().enumerate() {
                let mut item = (draughter.item().id(row.id).plane(
                    plane.translation,
                    axes.x_axis,
                    axes.y_axis,
                ))
                .colour(INK)
                .stroke(Stroke::solid(PEN * height));
                let mut curves = row.lines.transformed(&to_plane);
                if index == 0 {
                    curves.append(&lines.clone().transformed(&scale));
                    for &[tip, direction] in arrows.iter().filter(|[_, it]| it.length() > 1e-9) {
                        item = item.terminator(
                            Terminator::FilledArrow,
                            placed(tip),
                            direction.extend(0.0),
                            ARROW * height,
                        );
                    }
                    for &(marker, at, size) in &markers {
                        item = item.marker(marker, placed(at), size * height);
                    }
                }
                if !curves.is_empty() {
                    item = item.curve(curves);
                }
                for fill in row.fills {
                    item = item.fill(fill.transformed(&to_plane));
                }
                for (text, at) in &row.texts {
                    item = item.text(text, placed(place.transform_point2(*at)), &style);
                }
                if index == 0 && !dashed.is_empty() {
                    let stroke =
                        Stroke::solid(PEN * height).with_dashes(&[[0.8 * height, 0.4 * height]]);
                    item = item.stroke(stroke).curve(dashed.clone().transformed(&scale));
                }
                items.push(item.finish());
            }
        }
        let caption =
            draughter.item().plane(plane.translation, axes.x_axis, axes.y_axis).colour(INK);
        let at = placed(room.min - DVec2::Y * (GAP + 1.0));
        items.push(caption.text(CAPTION, at, &TextStyle::new(0.7 * height)).finish());

        let mut faults = Vec::new();
        let mut keep = |item: Result<Item, crate::error::Error>| {
            item.map_err(|error| {
                faults.push(Diagnostic::warning(Code::Geometry, error.to_string()))
            })
            .ok()
        };
        (items.into_iter().filter_map(&mut keep).collect(), faults)
    }
}

fn cross([a, b]: [DVec2; 2], [c, d]: [DVec2; 2]) -> bool {
    let parts = |from: DVec2, to: DVec2, p: DVec2, q: DVec2| {
        (to - from).perp_dot(p - from) * (to - from).perp_dot(q - from) < -1e-9
    };
    parts(a, b, c, d) && parts(c, d, a, b)
}
