//! A picture, with the scene and the viewport that it was drawn from.

use std::sync::Arc;

use callout_commands::bindings::{self, Format};
use callout_engine::glam::dvec2;
use callout_engine::{Figure, Picture, Rect};
use pyo3::prelude::*;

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
        self.figure.dpi()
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
        py.detach(|| self.figure.pick(dvec2(x, y), radius).as_ref().map(json))
    }
}
