//! A scene with all that a writer of any format needs beside it.

use std::sync::Arc;

use callout_core::geometry::{Camera, Rect};
use callout_core::id::InstanceId;
use callout_core::limits::Limits;
use callout_core::scene::{Appearance, Colour, Scene, Viewport};
use callout_core::solid::FaceSurface;
use callout_render::export::{Page, PaperSize, Strip};
use glam::{DVec2, DVec3};
use serde::Serialize;

use super::MM_PER_INCH;

/// How much of a face's own colour gives way to a highlight, out of 255.
const TINT: u8 = 150;

/// One picture, described for any format.
#[allow(missing_docs, reason = "only callout's own front-ends use it")]
pub struct Figure {
    pub scene: Arc<Scene>,
    pub appearance: Appearance,
    pub camera: Camera,
    /// The rectangle of the camera's picture plane that a vector format covers.
    pub window: Rect,
    /// What a raster format covers, and in how many pixels.
    pub viewport: Viewport,
    pub title: String,
    /// The paper that a vector format puts it on, instead of giving it its real size.
    pub paper: Option<(PaperSize, Strip)>,
}

/// What is drawn at a pixel, as Python and JavaScript give it.
#[derive(Serialize)]
pub struct Pick {
    key: Option<usize>,
    id: Option<InstanceId>,
    annotation: Option<InstanceId>,
    face: Option<InstanceId>,
    body: Option<usize>,
    point: Option<DVec3>,
    normal: Option<DVec3>,
    radius: Option<f64>,
}

impl Figure {
    /// The pixels that an inch of the view covers.
    pub fn dpi(&self) -> f64 {
        self.viewport.pixels_per_mm() * MM_PER_INCH
    }

    /// What SVG and PDF are written from.
    pub fn page(&self, limits: Limits) -> Page<'_> {
        let page = Page::new(&self.scene, &self.appearance)
            .with_camera(self.camera)
            .with_window(self.window)
            .with_title(&self.title)
            .with_limits(limits);
        match self.paper.clone() {
            Some((size, strip)) => page.on_paper(size, strip),
            None => page,
        }
    }

    /// Lights up an annotation, an edge or a face.
    pub fn highlight(&mut self, id: InstanceId, colour: Colour) {
        let Self { scene, appearance, .. } = self;
        let lit = scene.items().filter(|(_, item)| {
            [item.annotation(), item.id()].contains(&Some(id)) || item.geometry().contains(&id)
        });
        appearance.highlights.extend(lit.map(|(item, _)| (item, colour)));
        for (place, body) in scene.bodies() {
            let faces = body.mesh().faces().iter().enumerate().filter(|(_, face)| face.id() == id);
            let tinted = faces.map(|(face, _)| ((place, face), Colour { a: TINT, ..colour }));
            appearance.tinted_faces.extend(tinted);
        }
    }

    /// The ink within `radius` of a pixel, and the face at it.
    pub fn pick(&self, pixel: DVec2, radius: f64) -> Option<Pick> {
        let Self { scene, viewport, appearance, .. } = self;
        let key = scene.pick(viewport, appearance, pixel, radius);
        let item = key.and_then(|key| scene.item(key));
        let hit = scene.pick_face(viewport, appearance, pixel);
        let (hit, snap) = (hit.as_ref(), scene.snap(viewport, appearance, pixel, radius));
        (item.is_some() || hit.is_some()).then(|| Pick {
            key: key.map(|key| key.index()),
            id: item.and_then(|item| item.id()),
            annotation: item.and_then(|item| item.annotation()),
            face: hit.map(|hit| hit.id),
            body: hit.map(|hit| hit.body.index()),
            point: snap.map(|snap| snap.point).or(hit.map(|hit| hit.point)),
            normal: hit.map(|hit| hit.normal),
            radius: match hit.and_then(|hit| scene.body(hit.body)?.surface(hit.face)) {
                Some(FaceSurface::Cylinder { radius, .. } | FaceSurface::Sphere { radius, .. }) => {
                    Some(radius)
                }
                _ => None,
            },
        })
    }
}
