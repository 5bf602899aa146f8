//! Solid, hatched and tiled areas.
//!
//! A boundary is first put in a plane of its own, where patterns are laid out. A hatch stays a
//! description until it is drawn, but tiles are copied and cut here, so renderers need not know them. A
//! pattern that goes past a limit becomes a tint, so the area is never lost.

use std::f64::consts::FRAC_PI_4;

use callout_core::diagnostic::Code;
use callout_core::geometry::{Bounds, Path, Rect};
use callout_core::scene::{Area, Colour, Hatch, Ink, Mark, Overlap, Primitive, Region, Stroke};
use callout_core::sorting::Sorting;
use glam::{DAffine3, DMat2, DVec2, DVec3};

use super::state::frame_along;
use super::{Facing, GraphicsState, Resolver};
use crate::model::placement::{point, vector};
use crate::model::style::{CurveStyle, colour};
use crate::model::sxf;
use crate::part21::{Instance, Result, attr, entity};

/// The opacity of the tint that stands in for a pattern.
const TINT: u8 = 80;
/// A fill narrower than so many millimetres may be an arrowhead or a letter.
const BROAD: f64 = 10.0;

/// An area of the scene, and the plane in which its patterns are given.
struct PatternArea {
    area: Area,
    /// From the pattern's coordinates to the representation's.
    plane: DAffine3,
}

impl PatternArea {
    fn point(&self, point: DVec3) -> DVec2 {
        self.plane.inverse().transform_point3(point).truncate()
    }

    fn vector(&self, vector: DVec3) -> DVec2 {
        self.plane.inverse().transform_vector3(vector).truncate()
    }
}

impl<'a> Resolver<'a> {
    pub(super) fn fill(
        &mut self,
        fill_area: Instance<'a>,
        state: &GraphicsState<'a>,
    ) -> Result<()> {
        let curves =
            fill_area.members(attr!("annotation_fill_area.boundaries"), &mut self.diagnostics);
        let mut boundary = Path::new();
        let mut whole = true;
        for &curve in &curves {
            let path = self.path(curve, None, state);
            whole &= self.keep(state, path).map(|path| boundary.append(&path)).is_some();
        }
        if !whole {
            // A lost hole would be painted over, so only what is left of the outline is drawn.
            self.stroke(boundary.transformed(&state.to_scene), state);
        } else if state.hidden.is_none() && !boundary.is_empty() {
            let patterned = patterned(boundary, state);
            self.open.facing = self.open.facing.or(Facing::of(&(state.to_scene * patterned.plane)));
            self.fill_styles(&patterned, state);
        }
        curves.into_iter().for_each(|curve| self.attached(curve, state));
        Ok(())
    }

    fn fill_styles(&mut self, patterned: &PatternArea, state: &GraphicsState<'a>) {
        let Some(fill_style) = state.style.fill else {
            return self.paint(state.style.ink(None), Primitive::from(patterned.area.clone()));
        };
        let mut styles =
            fill_style.members(attr!("fill_area_style.fill_styles"), &mut self.diagnostics);
        styles.order_by_key(|style| !style.is(entity!("fill_area_style_colour")));
        for style in styles {
            let result = if style.is(entity!("fill_area_style_colour")) {
                let ink =
                    style.follow(attr!("fill_area_style_colour.fill_colour")).and_then(colour);
                let ink = state.style.ink(self.diagnostics.keep(ink).flatten());
                let is_broad = patterned.area.boundary.bounds().xy().size().min_element() >= BROAD;
                let ink =
                    if is_broad && !state.captured { Ink::Wash(ink) } else { Ink::Colour(ink) };
                self.open
                    .marks
                    .push(Mark { ink, primitive: Primitive::from(patterned.area.clone()) });
                Ok(())
            } else if style.is(entity!("fill_area_style_hatching")) {
                self.hatching(style, patterned, state)
            } else if style.is(entity!("fill_area_style_tiles")) {
                self.tiles(style, patterned, state)
            } else {
                self.named_pattern(style, patterned, state)
            };
            if self.keep(state, result).is_none() {
                let tint = Colour { a: TINT, ..state.style.ink(None) };
                self.paint(tint, Primitive::from(patterned.area.clone()));
            }
        }
    }

    fn hatching(
        &mut self,
        style: Instance<'a>,
        patterned: &PatternArea,
        state: &GraphicsState<'a>,
    ) -> Result<()> {
        let lines = style.follow(attr!("fill_area_style_hatching.hatch_line_appearance"))?;
        let lines = CurveStyle::read(lines, &mut self.style_context(state));
        let repeat = style.follow(attr!("fill_area_style_hatching.start_of_next_hatch_line"))?;
        let step = patterned
            .vector(vector(repeat.follow(attr!("one_direction_repeat_factor.repeat_factor"))?)?);
        let on_line =
            point(style.follow(attr!("fill_area_style_hatching.point_of_reference_hatch_line"))?)?;
        let start = point(style.follow(attr!("fill_area_style_hatching.pattern_start"))?)?;
        let angle = style.get(attr!("fill_area_style_hatching.hatch_line_angle"))?.real()?;
        let direction = DVec2::from_angle(angle * state.units.radians);
        let origin = patterned.point(on_line)
            + patterned.vector(start - on_line).project_onto_normalized(direction);

        let (stroke, motif) = self.curve_font(&lines, state);
        if !motif.is_empty() {
            let message = "hatch lines are drawn without the shape of their curve font";
            self.diagnostics.push(style.warning(Code::Unsupported, message));
        }
        let plane = state.to_scene * patterned.plane;
        let hatch = Hatch::new(patterned.area.clone(), &plane, [origin, direction, step], stroke);
        self.hatch(style, hatch, state.style.ink(lines.colour));
        Ok(())
    }

    fn hatch(&mut self, style: Instance<'a>, hatch: Hatch, ink: Colour) {
        let (count, limit) = (hatch.line_count(), self.resources.limits.hatch_lines);
        if count <= limit as f64 {
            return self
                .paint(ink, Primitive::Hatch(Box::new(Hatch { line_limit: limit, ..hatch })));
        }
        let message =
            format!("its lines go past the hatch-lines limit of {limit}; a tint stands in");
        self.diagnostics.push(style.warning(Code::Limit, message));
        self.paint(Colour { a: TINT, ..ink }, Primitive::from(hatch.area));
    }

    fn tiles(
        &mut self,
        style: Instance<'a>,
        patterned: &PatternArea,
        state: &GraphicsState<'a>,
    ) -> Result<()> {
        let pattern = style.follow(attr!("fill_area_style_tiles.tiling_pattern"))?;
        let first = vector(pattern.follow(attr!("one_direction_repeat_factor.repeat_factor"))?)?;
        let second =
            vector(pattern.follow(attr!("two_direction_repeat_factor.second_repeat_factor"))?)?;
        let scale = style.get(attr!("fill_area_style_tiles.tiling_scale"))?.real()?;

        let into_area = patterned.area.frame.inverse() * state.to_scene;
        let mut inner = self.tile_state(patterned, state);
        inner.to_scene *= DAffine3::from_scale(DVec3::splat(scale));
        let tiles = style.members(attr!("fill_area_style_tiles.tiles"), &mut self.diagnostics);
        let tile = self.capture(&inner, |resolver, inner| {
            for tile in tiles {
                let result = resolver.tile(tile, inner);
                resolver.keep(inner, result);
            }
        });
        let steps = [first, second].map(|step| into_area.transform_vector3(step).truncate());
        self.lay(style, &tile, steps, &patterned.area)
    }

    /// Draws into the area's own coordinates, with its origin at the fill's target.
    fn tile_state(
        &mut self,
        patterned: &PatternArea,
        state: &GraphicsState<'a>,
    ) -> GraphicsState<'a> {
        let owner = state.owner.and_then(|owner| self.model.exchange.get(owner));
        let target = owner.and_then(|o| {
            o.follow(attr!("annotation_fill_area_occurrence.fill_style_target")).ok()
        });
        let target =
            target.and_then(|target| self.diagnostics.keep(point(target))).unwrap_or_default();
        let start =
            patterned.plane * DAffine3::from_translation(patterned.point(target).extend(0.0));
        let mut inner = GraphicsState {
            to_scene: patterned.area.frame.inverse() * state.to_scene * start,
            ..state.clone()
        };
        (inner.style.fill, inner.in_space, inner.facing) = (None, false, None);
        inner
    }

    fn tile(&mut self, tile: Instance<'a>, state: &GraphicsState<'a>) -> Result<()> {
        if tile.is(entity!("fill_area_style_tile_symbol_with_style")) {
            self.item(tile.follow(attr!("fill_area_style_tile_symbol_with_style.symbol"))?, state);
        } else if tile.is(entity!("fill_area_style_tile_curve_with_style")) {
            self.item(
                tile.follow(attr!("fill_area_style_tile_curve_with_style.styled_curve"))?,
                state,
            );
        } else if tile.is(entity!("fill_area_style_tile_coloured_region")) {
            let outline =
                tile.follow(attr!("fill_area_style_tile_coloured_region.closed_curve"))?;
            let curve = outline.follow(attr!("styled_item.item")).unwrap_or(outline);
            let ink =
                colour(tile.follow(attr!("fill_area_style_tile_coloured_region.region_colour"))?)?;
            let area = Area::new(self.path(curve, None, state)?.transformed(&state.to_scene));
            self.paint(state.style.ink(ink), Primitive::from(area));
            if outline != curve {
                self.item(outline, state);
            }
        } else {
            self.symbol(tile, state.to_scene, None, state)?;
        }
        Ok(())
    }

    /// Copies a tile, given in the area's coordinates, to every point of a lattice in the area.
    fn lay(
        &mut self,
        style: Instance<'a>,
        tile: &[Mark],
        steps: [DVec2; 2],
        area: &Area,
    ) -> Result<()> {
        let own = tile.iter().map(Mark::bounds).fold(Bounds::EMPTY, Bounds::union).xy();
        if own.is_empty() {
            return Err(
                style.warning(Code::Geometry, "its tile has nothing to draw; a tint stands in")
            );
        }
        let (lattice, bounds) = (DMat2::from_cols(steps[0], steps[1]), area.boundary.bounds().xy());
        let reach = Rect { min: bounds.min - own.max, max: bounds.max - own.min };
        let range = Rect::around(reach.corners().map(|corner| lattice.inverse() * corner));
        let (least, most) = (range.min.ceil(), range.max.floor());
        let (count, limit) = ((most - least + 1.0).element_product(), self.resources.limits.tiles);
        if lattice.determinant() == 0.0 || count.is_nan() || count > limit as f64 {
            let message = format!("its tiles go past the tiles limit of {limit}; a tint stands in");
            return Err(style.warning(Code::Limit, message));
        }
        self.spend(style, (count as usize + 1).saturating_mul(tile.len()))?;

        let region = Region::inside(&area.boundary);
        let columns = least.x as i64..=most.x as i64;
        for (row, column) in
            (least.y as i64..=most.y as i64).flat_map(|r| columns.clone().map(move |c| (r, c)))
        {
            let shift = lattice * DVec2::new(column as f64, row as f64);
            let overlap = region.overlap(Rect { min: own.min + shift, max: own.max + shift });
            let shift = DAffine3::from_translation(shift.extend(0.0));
            let copies = tile.iter().filter(|_| overlap != Overlap::Outside).filter_map(|mark| {
                let copy = mark.clone().transformed(&shift);
                if overlap == Overlap::Inside { Some(copy) } else { region.clip(copy) }
            });
            self.open.marks.extend(copies.map(|copy| copy.transformed(&area.frame)));
        }
        Ok(())
    }

    /// An external or pre-defined hatch or tile style: its hatches, or else itself as a tile.
    fn named_pattern(
        &mut self,
        style: Instance<'a>,
        patterned: &PatternArea,
        state: &GraphicsState<'a>,
    ) -> Result<()> {
        let name = style.defined_name()?;
        if sxf::is_data_carrier(&name) {
            state.owner.inspect(|&owner| self.observer.hidden(owner, "it only carries data"));
            return Ok(());
        }
        let inner = self.tile_state(patterned, state);
        let Some(sample) = self.external(style, &name, &inner) else {
            self.unknown(style, "pattern", &name, "plain hatching");
            let direction = DVec2::from_angle(FRAC_PI_4);
            let pattern = [DVec2::ZERO, direction, direction.perp() * 3.0];
            let hatch = Hatch::new(
                patterned.area.clone(),
                &patterned.area.frame,
                pattern,
                Stroke::default(),
            );
            self.hatch(style, hatch, state.style.ink(None));
            return Ok(());
        };
        let mut hatched = false;
        for mark in &sample {
            if let (Primitive::Hatch(own), Ink::Colour(ink)) = (&mark.primitive, mark.ink) {
                let (plane, pattern) =
                    (patterned.area.frame * own.area.frame, [own.origin, own.direction, own.step]);
                self.hatch(
                    style,
                    Hatch::new(patterned.area.clone(), &plane, pattern, own.stroke.clone()),
                    ink,
                );
                hatched = true;
            }
        }
        if hatched {
            return Ok(());
        }
        let size = sample.iter().map(Mark::bounds).fold(Bounds::EMPTY, Bounds::union).xy().size();
        let size = DVec2::select(size.cmpgt(DVec2::ZERO), size, DVec2::splat(size.max_element()));
        self.lay(style, &sample, [DVec2::X * size.x, DVec2::Y * size.y], &patterned.area)
    }
}

fn patterned(boundary: Path, state: &GraphicsState<'_>) -> PatternArea {
    let own = Area::new(boundary.clone()).frame;
    let (normal, origin) = (own.matrix3.z_axis, own.translation);
    // Angles count from x, or from y in a plane that x is square to, seen from the positive side.
    let normal = normal * normal.dot(DVec3::new(1e-3, -1e-6, 1.0)).signum();
    let right = DVec3::X.reject_from(normal).try_normalize().filter(|_| normal.x.abs() < 0.999);
    let plane = frame_along(origin.project_onto(normal), right.unwrap_or(DVec3::Y), normal);
    PatternArea { area: Area::new(boundary.transformed(&state.to_scene)), plane }
}
