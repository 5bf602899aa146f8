use std::sync::Arc;

use glam::{DAffine3, DVec2, DVec3};

use super::{Draughter, Marker, Terminator, TextStyle, checked_size};
use crate::error::Error;
use crate::geometry::Path;
use crate::id::InstanceId;
use crate::scene::{Area, Colour, Curve, Hatch, Ink, Item, Mark, Primitive, Stroke, SymbolKind};

/// The thin line of ISO 128's usual line group, in millimetres.
const USUAL_WIDTH: f64 = 0.25;

/// What is wrong with an argument, as a sentence.
type Fault = String;

/// One item in the making, from [`Draughter::item`].
///
/// Things are painted in the order given, each with the plane, colour and stroke set before it.
/// Coordinates are millimetres on that plane, with z above it. The first argument that cannot be
/// used is reported by [`finish`](Self::finish).
///
/// ```
/// # mod callout_engine {
/// #     pub use callout_core::{draughter::*, error::*, geometry::*, id::*, scene::*};
/// #     pub use glam;
/// # }
/// use callout_engine::glam::{DVec3, dvec3};
/// use callout_engine::{Colour, Draughter, Marker, Path, Stroke};
///
/// let mut draughter = Draughter::new();
/// let pitch_circle = (draughter.item())
///     .plane(dvec3(0.0, 40.0, 0.0), DVec3::X, DVec3::Z)
///     .colour(Colour::rgb(200, 0, 0))
///     .stroke(Stroke::solid(0.18).with_dashes(&[[6.0, 1.0], [0.0, 1.0]]))
///     .curve(Path::ellipse(DVec3::ZERO, DVec3::X * 25.0, DVec3::Y * 25.0))
///     .marker(Marker::Plus, DVec3::ZERO, 4.0)
///     .finish()?;
/// assert!(pitch_circle.bounds().max.abs_diff_eq(dvec3(25.0, 40.0, 25.0), 1e-9));
///
/// assert!(draughter.item().marker(Marker::Dot, DVec3::NAN, 1.0).finish().is_err());
/// # Ok::<(), callout_engine::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "nothing is made until `finish` is called"]
pub struct ItemBuilder<'a> {
    draughter: &'a mut Draughter,
    id: Option<InstanceId>,
    layers: Vec<Arc<str>>,
    plane: DAffine3,
    colour: Colour,
    stroke: Stroke,
    marks: Vec<Mark>,
    fault: Option<Fault>,
}

impl<'a> ItemBuilder<'a> {
    pub(super) fn new(draughter: &'a mut Draughter) -> Self {
        Self {
            draughter,
            id: None,
            layers: Vec::new(),
            plane: DAffine3::IDENTITY,
            colour: Colour::BLACK,
            stroke: Stroke::solid(USUAL_WIDTH),
            marks: Vec::new(),
            fault: None,
        }
    }

    /// Gives the item an id of the host's choosing, which [`Item::id`], [`Item::annotation`] and
    /// meshes give back.
    pub fn id(self, id: InstanceId) -> Self {
        Self { id: Some(id), ..self }
    }

    /// Puts the whole item on a layer, as well as any named before.
    pub fn layer(mut self, name: &str) -> Self {
        self.layers.push(name.into());
        self
    }

    /// Draws on the plane through `origin` whose x axis is `right`, with its y axis towards `up`.
    /// The default is the scene's xy plane.
    pub fn plane(self, origin: DVec3, right: DVec3, up: DVec3) -> Self {
        self.attempt(|this| {
            let (x, y) = (right.normalize_or_zero(), up.normalize_or_zero());
            let normal = x.cross(y);
            if !origin.is_finite() || normal.length() < 1e-9 {
                return Err(format!("no plane passes through {origin} along {right} and {up}"));
            }
            let z = normal.normalize();
            this.plane = DAffine3::from_cols(x, z.cross(x), z, origin);
            Ok(())
        })
    }

    /// Draws in this colour. The default is black.
    pub fn colour(self, colour: Colour) -> Self {
        Self { colour, ..self }
    }

    /// Draws curves and hatches with this stroke, and symbols with its width. The default is solid
    /// and 0.25 mm wide.
    pub fn stroke(self, stroke: Stroke) -> Self {
        Self { stroke, ..self }
    }

    /// Draws a text whose first baseline passes through `at`. Line breaks begin new lines.
    pub fn text(self, string: &str, at: DVec3, style: &TextStyle) -> Self {
        self.attempt(|this| {
            let placed = this.plane * DAffine3::from_translation(at);
            for mut line in style.set(string, &mut this.draughter.typesetter)? {
                line.text.frame = placed * line.text.frame;
                this.paint("a text", Primitive::Text(line.text))?;
            }
            Ok(())
        })
    }

    /// Draws a curve, which may leave the plane.
    pub fn curve(self, path: Path) -> Self {
        self.attempt(|this| {
            let path = checked("a curve", path)?.transformed(&this.plane);
            this.paint("a curve", Primitive::Curve(Curve { path, stroke: this.stroke.clone() }))
        })
    }

    /// Draws a curve with a terminator, `size` long, at its last point. The terminator points the
    /// way that the curve runs.
    pub fn leader(self, path: Path, terminator: Terminator, size: f64) -> Self {
        let ends = path.segments().filter_map(|piece| Some((piece.end(), piece.tangents()?[1])));
        match ends.last() {
            Some((tip, direction)) => self.curve(path).terminator(terminator, tip, direction, size),
            None => self.curve(path).attempt(|_| Err("a leader has no length".to_owned())),
        }
    }

    /// Draws a terminator, `size` long, for a curve that arrives at `tip` along `direction`.
    pub fn terminator(self, kind: Terminator, tip: DVec3, direction: DVec3, size: f64) -> Self {
        self.attempt(|this| {
            let x = direction.try_normalize();
            let x = x.ok_or_else(|| format!("a terminator cannot point along {direction}"))?;
            let y = DVec3::Z.cross(x).try_normalize().unwrap_or(DVec3::Y);
            let frame = DAffine3::from_cols(x, y, x.cross(y), tip);
            this.symbol("a terminator", SymbolKind::Terminator, kind.name(), frame, size)
        })
    }

    /// Draws a marker, `size` wide.
    pub fn marker(self, kind: Marker, at: DVec3, size: f64) -> Self {
        let frame = DAffine3::from_translation(at);
        self.attempt(|this| this.symbol("a marker", SymbolKind::Marker, kind.name(), frame, size))
    }

    /// Fills a boundary that has one z throughout. A contour inside another is a hole.
    pub fn fill(self, boundary: Path) -> Self {
        self.attempt(|this| this.paint("a fill", Primitive::from(this.area("a fill", boundary)?)))
    }

    /// Fills a boundary as [`fill`](Self::fill) does, but in the colour of the paper, to hide what
    /// lies beneath.
    pub fn mask(self, boundary: Path) -> Self {
        self.attempt(|this| {
            let primitive = Primitive::from(this.area("a mask", boundary)?);
            this.add("a mask", Mark { ink: Ink::Paper, primitive })
        })
    }

    /// Fills a boundary as [`fill`](Self::fill) does, but with parallel lines, `spacing` apart and
    /// `angle` radians from the x axis. One of them passes through the plane's origin.
    pub fn hatch(self, boundary: Path, angle: f64, spacing: f64) -> Self {
        self.attempt(|this| {
            let spacing = checked_size("the spacing of a hatch", spacing)?;
            if !angle.is_finite() {
                return Err(format!("a hatch cannot have an angle of {angle}"));
            }
            let direction = DVec2::from_angle(angle);
            let pattern = [DVec2::ZERO, direction, direction.perp() * spacing];
            let area = this.area("a hatch", boundary)?;
            let hatch = Hatch::new(area, &this.plane, pattern, this.stroke.clone());
            this.paint("a hatch", Primitive::Hatch(Box::new(hatch)))
        })
    }

    /// Finishes the item, for [`Scene::add`](crate::scene::Scene::add) or
    /// [`Scene::replace`](crate::scene::Scene::replace).
    ///
    /// Fails with [`Error::Argument`] if any part of it could not be drawn as given. A character
    /// that no font has is drawn as a box, and listed in [`Draughter::diagnostics`].
    pub fn finish(self) -> Result<Item, Error> {
        self.draughter.report_remarks(self.id);
        if let Some(fault) = self.fault {
            let whose = self.id.map(|id| format!("{id}: ")).unwrap_or_default();
            return Err(Error::Argument(whose + &fault));
        }
        let mut item = Item::new(self.marks);
        item.set_ids(self.id, self.id);
        item.layers = self.layers.into();
        Ok(item)
    }

    fn attempt(mut self, step: impl FnOnce(&mut Self) -> Result<(), Fault>) -> Self {
        if self.fault.is_none() {
            self.fault = step(&mut self).err();
        }
        self
    }

    fn symbol(
        &mut self,
        what: &str,
        kind: SymbolKind,
        name: &str,
        frame: DAffine3,
        size: f64,
    ) -> Result<(), Fault> {
        let size = checked_size(&format!("the size of {what}"), size)?;
        let frame = self.plane * frame * DAffine3::from_scale(DVec3::splat(size));
        let symbol =
            self.draughter.symbol_cache.symbol(kind, name, frame, Some(self.stroke.width()));
        let symbol = symbol.ok_or_else(|| format!("there is no shape called '{name}'"))?;
        self.paint(what, Primitive::Symbol(symbol))
    }

    fn area(&self, what: &str, boundary: Path) -> Result<Area, Fault> {
        let boundary = checked(what, boundary)?;
        let size = boundary.bounds().size();
        if size.z > size.length() * 1e-6 {
            return Err(format!("the boundary of {what} leaves its plane by {:?} mm", size.z));
        }
        let area = Area::new(boundary);
        Ok(Area { frame: self.plane * area.frame, ..area })
    }

    fn paint(&mut self, what: &str, primitive: Primitive) -> Result<(), Fault> {
        self.add(what, Mark::new(self.colour, primitive))
    }

    fn add(&mut self, what: &str, mark: Mark) -> Result<(), Fault> {
        if !mark.is_sound() {
            return Err(unsound(what));
        }
        self.marks.push(mark);
        Ok(())
    }
}

/// Rejects a path that is empty, or whose numbers are too large or not finite.
fn checked(what: &str, path: Path) -> Result<Path, Fault> {
    if path.is_empty() {
        return Err(format!("{what} has no points"));
    }
    let sound = path.numbers().all(|number| number.abs() < 1e15);
    sound.then_some(path).ok_or_else(|| unsound(what))
}

fn unsound(what: &str) -> Fault {
    format!("{what} has a coordinate that is not a number, or is past 1e15 mm")
}
