//! The part on a page: its lines with the hidden ones removed, and its faces as an image.
//!
//! A page has no depth buffer. A scene's lines are used if they were cut for the page's camera and
//! for the faces that it shows. Otherwise they are cut here.

use callout_core::error::Error;
use callout_core::geometry::{Camera, Path, Rect, Segment, fit};
use callout_core::parallel::*;
use callout_core::scene::{
    Item, LineDrawing, Mark, PartStyle, Pens, Primitive, Role, Stroke, Viewport,
};
use callout_core::solid::LineKind;
use glam::{DAffine3, DVec3, dvec3};

use super::Page;
use super::layout::Layout;
use super::plot::Image;
use crate::raster::faces_picture;

/// The resolution of the image of the faces: 300 pixels to the inch of paper.
const PIXELS_PER_MM: f64 = 300.0 / 25.4;
/// The fewest and the most pixels on the image's longer side, which overrule its resolution.
const IMAGE_SIDE: [f64; 2] = [1200.0, 3000.0];
/// The thick pen, in millimetres, of the finest pair that can be told apart on paper.
const FINEST_PENS: f64 = 0.26;

impl Page<'_> {
    /// Whether the part's items give way to those of [`Self::part_lines`]. A sheet's never do.
    pub(super) fn redraws_part(&self) -> bool {
        let scene = self.scene;
        scene.bodies().len() > 0 && (!scene.exact_lines || scene.whole_lines.is_some())
    }

    /// The part's lines in the camera's picture plane, with pens that suit the page.
    pub(super) fn part_lines(&self, layout: &Layout) -> Vec<Item> {
        let Self { scene, appearance, camera, .. } = self;
        let (style, bodies) = (scene.part_style(), scene.body_list());
        let thick = match (&self.paper, style) {
            (None, PartStyle::Shaded) => 0.0,
            (Some(_), PartStyle::Shaded) => FINEST_PENS,
            (None, _) => (Pens::for_part(bodies).thick * layout.scale).max(FINEST_PENS),
            (Some(_), _) => Pens::PAPER.thick,
        };
        let pens = Pens { thick: thick / layout.scale };
        let is_shown = |item: &&Item| item.role() != Role::Annotation && appearance.shows(item);
        let mut lines: Vec<&Item> = scene.items().map(|(_, item)| item).filter(is_shown).collect();
        let (cut, silhouettes): (Vec<Item>, Vec<Item>);
        if !scene.exact_lines || *camera != scene.camera() || !appearance.shows_all() {
            if let Some(whole) = &scene.whole_lines {
                lines = whole.iter().collect();
            }
            let colour = style.colour(LineKind::Silhouette);
            silhouettes = (Vec::from_iter(scene.bodies()).into_par_iter())
                .flat_map_iter(|(id, body)| {
                    body.silhouettes(id, camera, colour, &Stroke::default())
                })
                .collect();
            lines.extend(&silhouettes);
            lines.retain(is_shown);
            let drawing = LineDrawing { bodies, first: 0, camera, style, pens: Some(pens) };
            cut = drawing.draw(&lines, |body, face| appearance.shows_face(body, face));
            lines = cut.iter().collect();
        }
        lines.into_par_iter().map(|item| flattened(item, camera, pens)).collect()
    }

    /// The faces of a shaded part, or the tinted ones of a line drawing.
    pub(super) fn faces(&self, layout: &Layout) -> Result<Option<Image>, Error> {
        let Self { scene, appearance, camera, .. } = self;
        if scene.part_style() != PartStyle::Shaded && appearance.tinted_faces.is_empty() {
            return Ok(None);
        }
        let seen = scene.bodies().map(|(_, body)| camera.seen_body(body));
        let seen = seen.fold(Rect::EMPTY, Rect::union).intersection(layout.window);
        if !appearance.part || seen.size().min_element() <= 0.0 {
            return Ok(None);
        }
        let side = seen.size().max_element();
        let pixels = (side * layout.scale * PIXELS_PER_MM).clamp(IMAGE_SIDE[0], IMAGE_SIDE[1]);
        let density = pixels.min((self.limits.pixels as f64).sqrt() - 1.0).max(1.0) / side;
        let size = (seen.size() * density).ceil();
        let counts = size.to_array().map(|side| side as u32);
        let viewport = Viewport::centred(*camera, seen.centre(), density, counts);
        let picture = faces_picture(scene, &viewport, appearance, &self.limits)?;
        let (middle, half) = (layout.place(seen.centre()), size / density * layout.scale / 2.0);
        Ok(Some(Image { picture, place: Rect { min: middle - half, max: middle + half } }))
    }
}

/// An item's curves projected into the picture plane. Nothing is foreshortened there, so SVG and
/// PDF readers can cut the dashes themselves.
fn flattened(item: &Item, camera: &Camera, pens: Pens) -> Item {
    let (kind, colour) = (item.line.unwrap_or(LineKind::Edge), item.colour());
    let marks = item.marks().iter().filter_map(|mark| {
        let Primitive::Curve(curve) = &mark.primitive else { return None };
        let path = projected(&curve.path, camera);
        let stroke = pens.stroke(kind, if kind == LineKind::Hidden { path.length() } else { 0.0 });
        Some(Mark::line(colour?, path, stroke))
    });
    item.with_marks(marks.collect())
}

fn projected(path: &Path, camera: &Camera) -> Path {
    if camera.eye_distance().is_none() {
        let flatten = DAffine3::from_scale(dvec3(1.0, 1.0, 0.0));
        return path.clone().transformed(&(flatten * camera.plane().inverse()));
    }
    let (mut flat, project) = (Path::new(), |point: DVec3| camera.project(point).extend(0.0));
    for segment in path.segments() {
        match segment {
            Segment::Move(point) => _ = flat.move_to(project(point)),
            Segment::Line([_, end]) => _ = flat.line_to(project(end)),
            Segment::Close(_) => _ = flat.close(),
            _ => fit(&|t| project(segment.at(t)), [0.0, 1.0], &mut flat),
        }
    }
    flat
}
