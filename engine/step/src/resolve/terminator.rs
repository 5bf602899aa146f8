//! Which way a terminator points. Writers agree on where it is, and on little else.

use callout_core::geometry::{Path, Segment};
use callout_core::scene::{Colour, SymbolKind};
use glam::{DAffine3, DVec3};

use super::state::frame_along;
use super::{GraphicsState, Resolver};
use crate::model::placement::placement;
use crate::part21::{Instance, Result, attr, entity};

/// A terminator is at a point of its curve when it is within this share of its own length.
const NEAR: f64 = 0.05;
/// Two arrows fit between their points when those are this many arrow lengths apart.
const ROOM: f64 = 2.5;

impl<'a> Resolver<'a> {
    pub(super) fn terminator(
        &mut self,
        occurrence: Instance<'a>,
        symbol: Instance<'a>,
        state: &GraphicsState<'a>,
    ) -> Result<()> {
        let is_defined = symbol.is(entity!("defined_symbol"));
        if state.hidden.is_some() || !is_defined && !symbol.is(entity!("annotation_symbol")) {
            self.item(symbol, state);
            return Ok(());
        }
        let target = target(symbol)?;
        let stated = match is_defined {
            true => self.sized(target, self.quirks().terminator_unit, state),
            false => state.to_scene * target,
        };
        // A terminator whose curve is missing is drawn as a plain symbol.
        let curve = occurrence.follow(attr!("terminator_symbol.annotated_curve"));
        let curve = self.diagnostics.keep(curve);
        let direction = curve.and_then(|curve| self.direction(occurrence, curve, &stated, state));
        let frame = direction.map_or(stated, |direction| {
            let axes = stated.matrix3;
            let text = state
                .in_space
                .then(|| state.facing.map(|f| f.normal).or(self.first_text(state).normal));
            let planes = text.flatten().into_iter().chain([axes.z_axis, axes.x_axis]);
            let mut planes =
                planes.filter(|normal| normal.normalize_or_zero().dot(direction).abs() < 0.9);
            let scales = DVec3::new(axes.x_axis.length(), axes.y_axis.length(), 1.0);
            frame_along(stated.translation, direction, planes.next().unwrap_or(axes.z_axis))
                * DAffine3::from_scale(scales)
        });

        if !is_defined {
            let turn = frame * stated.inverse();
            let turn = if turn.is_finite() { turn } else { DAffine3::IDENTITY };
            self.item(symbol, &GraphicsState { to_scene: turn * state.to_scene, ..state.clone() });
            return Ok(());
        }
        let style = curve.and_then(|curve| self.style_of(curve, state).curve);
        let mut state = state.clone();
        state.style.curve = style.or(state.style.curve);
        let pen = state.style.curve.as_ref().map_or(0.0, |style| style.width);
        self.symbol(symbol.follow(attr!("defined_symbol.definition"))?, frame, Some(pen), &state)
    }

    /// The direction in which the terminator points, or `None` to keep its own axis.
    fn direction(
        &mut self,
        terminator: Instance<'a>,
        curve: Instance<'a>,
        stated: &DAffine3,
        state: &GraphicsState<'a>,
    ) -> Option<DVec3> {
        let geometry = curve.follow(attr!("styled_item.item")).ok()?;
        let mut path = Path::new();
        for piece in geometry.sound_members(attr!("geometric_set.elements")).chain([geometry]) {
            path.append(&self.path(piece, Some(curve), state).unwrap_or_default());
        }
        let path = path.transformed(&state.to_scene);
        let (tip, (axis, length)) =
            (stated.translation, stated.matrix3.x_axis.normalize_and_length());
        let axis_is_constant = self.quirks().terminator_axis_is_constant;
        let on_dimension = curve.is(entity!("dimension_curve"));

        let nearer = |a: &(DVec3, DVec3), b: &(DVec3, DVec3)| {
            a.0.distance(tip).total_cmp(&b.0.distance(tip))
        };
        let (end, outward) = ends(&path).min_by(nearer)?;
        if end.distance(tip) <= length * NEAR {
            let turned = on_dimension && !axis_is_constant && axis.dot(outward) < -0.5;
            return Some(if turned { -outward } else { outward });
        }
        if !axis_is_constant {
            return None;
        }

        // In the middle of a line, an arrow points away from its partner, or towards a close one.
        let contours = path.flatten(length * 1e-3);
        let chords = contours.iter().flat_map(|contour| contour.points.windows(2));
        let feet = chords.filter_map(|chord| {
            let along = (chord[1] - chord[0]).try_normalize()?;
            let travel = (tip - chord[0]).dot(along).clamp(0.0, chord[0].distance(chord[1]));
            Some((chord[0] + along * travel, along))
        });
        let (_, along) = feet.min_by(nearer)?;
        let Some(partner) = self.partner(terminator, curve, state).filter(|_| on_dimension) else {
            return Some(along * along.dot(outward).signum());
        };
        let away = along * along.dot(tip - partner).signum();
        Some(if tip.distance(partner) < length * ROOM { -away } else { away })
    }

    /// Where the other terminator of the same curve is.
    fn partner(
        &self,
        terminator: Instance<'a>,
        curve: Instance<'a>,
        state: &GraphicsState<'a>,
    ) -> Option<DVec3> {
        let model = self.model;
        let mut others = model.all(model.grouping.siblings(terminator.id())).filter(|&other| {
            other != terminator
                && other.follow(attr!("terminator_symbol.annotated_curve")) == Ok(curve)
        });
        let symbol = others.next()?.follow(attr!("styled_item.item")).ok()?;
        Some(state.to_scene.transform_point3(target(symbol).ok()?.translation))
    }

    /// The terminator of a `vector_style`, at the last point of a path of the scene.
    pub(super) fn vector_head(
        &mut self,
        style: Instance<'a>,
        name: &str,
        path: &Path,
        width: f64,
        colour: Colour,
        state: &GraphicsState<'a>,
    ) {
        let Some((tip, outward)) = ends(path).last() else { return };
        let frame = frame_along(tip, outward, self.normal(state))
            * DAffine3::from_scale(DVec3::splat((width * 10.0).max(2.5)));
        self.built_in(style, SymbolKind::Terminator, name, frame, Some(width), colour);
    }
}

fn target(symbol: Instance<'_>) -> Result<DAffine3> {
    let is_defined = symbol.is(entity!("defined_symbol"));
    let target = if is_defined {
        attr!("defined_symbol.target")
    } else {
        attr!("mapped_item.mapping_target")
    };
    placement(symbol.follow(target)?)
}

/// Both ends of each contour, with the direction out of it.
fn ends(path: &Path) -> impl Iterator<Item = (DVec3, DVec3)> {
    let mut ends = Vec::new();
    let (mut start, mut begun) = (DVec3::ZERO, false);
    for segment in path.segments() {
        match (segment, segment.tangents()) {
            (Segment::Move(point), _) => (start, begun) = (point, false),
            (_, Some([first, last])) => {
                if begun {
                    ends.pop();
                } else {
                    ends.push((start, -first));
                }
                ends.push((segment.end(), last));
                begun = true;
            }
            (_, None) => {}
        }
    }
    ends.into_iter()
}
