//! The part as a draughtsperson draws it: its lines cut where faces hide them, each in its pen.

use super::{
    Body, BodyId, Colour, Curve, FaceStyle, Item, Mark, PartStyle, Primitive, Role, Stroke,
};
use crate::geometry::{Bounds, Camera, Path};
use crate::parallel::*;
use crate::solid::{LineKind, Obstacle, Remains, WholeLine, remove_hidden};

/// A dash and a gap of a hidden line, in widths of that line, as in ISO 128-2.
const DASH: [f64; 2] = [12.0, 3.0];
/// The edges of a shaded part are dark, and fainter where faces meet smoothly.
const SHARP_EDGE: Colour = Colour::rgb(48, 50, 56);
const TANGENT_EDGE: Colour = Colour::rgb(104, 108, 116);

/// The two widths of line of a drawing.
#[derive(Clone, Copy, Debug)]
pub struct Pens {
    /// The width of the thick line. The thin line is half as wide.
    pub thick: f64,
}

impl Pens {
    /// The usual widths on paper, in millimetres.
    pub const PAPER: Self = Self { thick: 0.5 };

    /// Widths in the model's millimetres that would be the usual ones if the part were scaled to
    /// suit a sheet of A3.
    pub fn for_part(bodies: &[Body]) -> Self {
        let size = bodies.iter().map(Body::bounds).fold(Bounds::EMPTY, Bounds::union).size();
        Self { thick: Self::PAPER.thick * size.length() / 250.0 }
    }

    /// The stroke for a kind of line. A hidden line's dashes are fitted to `length`, so that it
    /// begins and ends with a dash.
    pub fn stroke(self, kind: LineKind, length: f64) -> Stroke {
        let thin = self.thick / 2.0;
        match kind {
            LineKind::Edge | LineKind::Silhouette => Stroke::solid(self.thick),
            LineKind::Tangent | LineKind::Hatch => Stroke::solid(thin),
            LineKind::Hidden => {
                let [dash, gap] = DASH.map(|widths| widths * thin);
                let count = ((length + gap) / (dash + gap)).round().max(1.0);
                let stretch = length / (count * (dash + gap) - gap);
                // A line that is shorter than a dash is drawn as far as it goes.
                let stretch = if count > 1.0 { stretch } else { stretch.max(1.0) };
                Stroke::solid(thin).with_dashes(&[[dash * stretch, gap * stretch]])
            }
        }
    }
}

impl PartStyle {
    /// The colour of a body's line, where the file gives none.
    #[doc(hidden)]
    pub fn colour(self, kind: LineKind) -> Colour {
        match (self, kind) {
            (Self::Shaded, LineKind::Tangent) => TANGENT_EDGE,
            (Self::Shaded, _) => SHARP_EDGE,
            _ => Colour::BLACK,
        }
    }
}

impl Body {
    /// An item for the silhouette of each face that has one.
    #[doc(hidden)]
    pub fn silhouettes(
        &self,
        id: BodyId,
        camera: &Camera,
        colour: Colour,
        stroke: &Stroke,
    ) -> Vec<Item> {
        let silhouettes = self.mesh.silhouettes(&camera.within(&self.placement)).into_iter();
        let items = silhouettes.map(|(face, path)| {
            let path = path.transformed(&self.placement);
            self.item(id, face, LineKind::Silhouette, Mark::line(colour, path, stroke.clone()))
        });
        items.collect()
    }

    /// An item for a silhouette or a hatch on one of the body's faces.
    #[doc(hidden)]
    pub fn item(&self, id: BodyId, face: usize, kind: LineKind, mark: Mark) -> Item {
        let mut item = Item::new(Some(mark).filter(Mark::is_sound).into_iter().collect());
        let (style, face) = (&self.styles[face], &self.mesh.faces[face]);
        item.role = if kind == LineKind::Hatch { Role::Hatch } else { Role::Outline };
        item.set_ids(Some(face.id), None);
        (item.body, item.line) = (Some(id), Some(kind));
        item.set_geometry([&*face.names, &self.holders].concat().into());
        item.layers = style.layers.clone();
        item
    }
}

impl Mark {
    pub fn line(colour: Colour, path: Path, stroke: Stroke) -> Self {
        Self::new(colour, Primitive::Curve(Curve { path, stroke }))
    }
}

/// Some bodies as one camera sees them.
pub struct LineDrawing<'d> {
    pub bodies: &'d [Body],
    /// The index in the scene of the first of `bodies`.
    pub first: usize,
    pub camera: &'d Camera,
    pub style: PartStyle,
    /// The widths to draw with. `None` on a sheet, where a line has a pen of its own and is
    /// flattened afterwards.
    pub pens: Option<Pens>,
}

impl LineDrawing<'_> {
    /// Cuts whole lines where faces hide them. Only the faces that pass `shows` hide anything. The
    /// hidden stretches come first, to lie beneath the rest.
    pub fn draw(&self, whole: &[&Item], shows: impl Fn(BodyId, &FaceStyle) -> bool) -> Vec<Item> {
        let obstacles = self.bodies.iter().zip(self.first..).map(|(body, index)| {
            let is_opaque = |face: &FaceStyle| {
                let least = if self.style == PartStyle::Shaded { u8::MAX } else { 1 };
                face.front.a.max(face.back.a) >= least && shows(BodyId::new(index), face)
            };
            let is_opaque = body.styles.iter().map(is_opaque).collect();
            Obstacle { mesh: &body.mesh, placement: body.placement, is_opaque }
        });
        let curves = whole.iter().filter_map(|item| match &item.marks().first()?.primitive {
            Primitive::Curve(curve) => Some((*item, curve)),
            _ => None,
        });
        let curves: Vec<(&Item, &Curve)> = curves.collect();
        let lines = curves.iter().map(|(item, curve)| WholeLine {
            path: &curve.path,
            kind: item.line.unwrap_or(LineKind::Edge),
            body: item.body.map(|body| body.index() - self.first),
            names: item.geometry(),
        });
        let (lines, obstacles): (Vec<_>, Vec<_>) = (lines.collect(), obstacles.collect());
        let remains =
            remove_hidden(&lines, &obstacles, self.camera, self.style == PartStyle::Dashed);
        let items = curves.into_par_iter().zip(remains).map(|(line, left)| self.items(line, left));
        let (hidden, visible): (Vec<_>, Vec<_>) = items.unzip();
        hidden.into_iter().chain(visible).flatten().collect()
    }

    /// The hidden and the visible part of one line.
    fn items(&self, (item, own): (&Item, &Curve), left: Remains) -> (Option<Item>, Option<Item>) {
        let kind = item.line.unwrap_or(LineKind::Edge);
        let colour = item.colour().filter(|_| self.pens.is_none());
        let colour = colour.unwrap_or(self.style.colour(kind));
        let width = Some(own.stroke.width()).filter(|&width| width > 0.0);
        let pens = self.pens.or(width.map(|thick| Pens { thick })).unwrap_or(Pens::PAPER);
        let of_kind = |kind, marks: Vec<Mark>| {
            let mut item = (!marks.is_empty()).then(|| item.with_marks(marks))?;
            item.line = Some(kind);
            Some(item)
        };
        let hidden = left.hidden.into_iter().map(|(path, seen)| {
            let stroke = pens.stroke(LineKind::Hidden, seen);
            // Renderers measure dashes along the line in space.
            let stretch = if self.pens.is_some() { path.length() / seen } else { 1.0 };
            let dashes: Vec<f64> = stroke.dashes().iter().map(|it| it * stretch).collect();
            Mark::line(colour, path, stroke.with_dashes(dashes.as_chunks().0))
        });
        let is_own = self.pens.is_none() && kind <= LineKind::Silhouette;
        let stroke = if is_own { own.stroke.clone() } else { pens.stroke(kind, 0.0) };
        let visible = Some(left.visible).filter(|path| !path.is_empty());
        let visible = visible.map(|path| Mark::line(colour, path, stroke));
        (of_kind(LineKind::Hidden, hidden.collect()), of_kind(kind, Vec::from_iter(visible)))
    }
}
