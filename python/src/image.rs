//! A picture, with the scene and the viewport that it was drawn from.

use std::sync::Arc;

use callout_commands::bindings::{self, Format};
use callout_engine::glam::dvec2;
use callout_engine::{FaceSurface, Figure, MM_PER_INCH, Picture, Rect};
use pyo3::prelude::*;
use serde_json::json as object;

use crate::error::Result;
use crate::{json, worker};

#[pyclass(frozen, module = "callout._native")]
pub struct Image {
    picture: Arc<Picture>,
    figure: Figure,
}

impl Image {
    pub fn new(picture: Picture, figure: Figure) -> Self {
        Self { picture: picture.into(), figure }
    }
}

#[pymethods]
impl Image {
    fn size(&self) -> (u32, u32) {
        self.picture.size().into()
    }

    fn dpi(&self) -> f64 {
        self.figure.viewport.pixels_per_mm() * MM_PER_INCH
    }

    fn pixels(&self) -> &[u8] {
        self.picture.pixels()
    }

    fn encode(&self, py: Python<'_>, format: &str) -> Result<Vec<u8>> {
        let (format, picture, dpi) =
            (bindings::format::<Format>(format)?, self.picture.clone(), self.dpi());
        worker::run(py, move || format.encode(&picture, Some(dpi)))
    }

    fn changes_from(&self, py: Python<'_>, before: &Self) -> Result<Vec<(f64, f64, f64, f64)>> {
        let (own, before) = (self.picture.clone(), before.picture.clone());
        let regions = worker::run(py, move || Ok(own.changes_from(&before)))?;
        Ok(regions.into_iter().map(|Rect { min, max }| (min.x, min.y, max.x, max.y)).collect())
    }

    fn project(&self, point: [f64; 3]) -> Option<(f64, f64)> {
        self.figure.viewport.project(point.into()).map(Into::into)
    }

    fn pick(&self, py: Python<'_>, x: f64, y: f64, radius: f64) -> Option<String> {
        let (Figure { scene, viewport, appearance, .. }, pixel) = (&self.figure, dvec2(x, y));
        py.detach(|| {
            let key = scene.pick(viewport, appearance, pixel, radius);
            let (item, hit) =
                (key.and_then(|key| scene.item(key)), scene.pick_face(viewport, appearance, pixel));
            let snap = scene.snap(viewport, appearance, pixel, radius);
            let point = snap.map(|snap| snap.point).or(hit.as_ref().map(|hit| hit.point));
            let radius = match hit.as_ref().and_then(|hit| scene.body(hit.body)?.surface(hit.face))
            {
                Some(FaceSurface::Cylinder { radius, .. } | FaceSurface::Sphere { radius, .. }) => {
                    Some(radius)
                }
                _ => None,
            };
            (item.is_some() || hit.is_some()).then(|| {
                json(&object!({
                    "key": key.map(|key| key.index()),
                    "id": item.and_then(|item| item.id()),
                    "annotation": item.and_then(|item| item.annotation()),
                    "face": hit.as_ref().map(|hit| hit.id),
                    "body": hit.as_ref().map(|hit| hit.body.index()),
                    "point": point.map(|point| point.to_array()),
                    "normal": hit.as_ref().map(|hit| hit.normal.to_array()),
                    "radius": radius,
                }))
            })
        })
    }
}
