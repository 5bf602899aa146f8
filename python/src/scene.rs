//! One view, resolved, and all that can be made of it.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use callout_commands::bindings::{self, Encoder, Format, Remark};
use callout_engine::glam::DMat4;
use callout_engine::{self as engine, Backend, Colour, Error, InstanceId, ItemId, Limits};
use callout_engine::{Figure, Look, PaperSize, Rasteriser, Strip};
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use serde_json::json as object;

use crate::draughting::Draughter;
use crate::error::{Result, argument};
use crate::image::Image;
use crate::{json, options, worker};

#[pyclass(frozen, module = "callout._native")]
pub struct Scene {
    scene: Mutex<Arc<engine::Scene>>,
    remarks: Vec<Remark>,
    limits: Limits,
    title: String,
    strip: Option<Strip>,
}

/// Each id with its colour.
type Highlights = Vec<(u64, String)>;
/// Some facts as JSON, and arrays.
type Arrays<'py, const N: usize> = (String, [Bound<'py, PyBytes>; N]);

impl Scene {
    pub fn of(scene: engine::Scene, remarks: Vec<Remark>, limits: Limits) -> Self {
        Self { scene: Mutex::new(scene.into()), remarks, limits, title: String::new(), strip: None }
    }

    pub fn titled(self, title: &str, strip: Strip) -> Self {
        Self { title: title.to_owned(), strip: Some(strip), ..self }
    }

    fn lock(&self) -> MutexGuard<'_, Arc<engine::Scene>> {
        self.scene.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn shared(&self) -> Arc<engine::Scene> {
        self.lock().clone()
    }

    /// An image keeps the scene that it shows, so one that is shared is copied first.
    fn edit<T>(&self, change: impl FnOnce(&mut engine::Scene) -> Result<T>) -> Result<T> {
        change(Arc::make_mut(&mut self.lock()))
    }

    fn figure(&self, request: &str, highlights: &Highlights) -> Result<Figure> {
        let mut figure = options::request(request)?.figure(self.shared(), self.title.clone());
        for (id, colour) in highlights {
            let colour: Colour = colour.parse().map_err(|cause| argument(format!("{cause}")))?;
            figure.highlight(InstanceId(*id), colour);
        }
        Ok(figure)
    }
}

fn item_id(scene: &engine::Scene, key: usize) -> Result<ItemId> {
    Ok(scene.item_id(key).ok_or_else(|| argument(format!("there is no item {key}")))?)
}

/// Opening a GPU takes time, so each renderer is kept, unless it has limits of its own.
fn rasteriser(name: &str, limits: Limits) -> std::result::Result<Arc<Rasteriser>, Error> {
    static KEPT: [OnceLock<Arc<Rasteriser>>; 3] = [const { OnceLock::new() }; 3];
    let backends = [("auto", Backend::Auto), ("gpu", Backend::Gpu), ("cpu", Backend::Cpu)];
    let found = backends.into_iter().zip(&KEPT).find(|((own, _), _)| *own == name);
    let ((_, backend), kept) =
        found.ok_or_else(|| argument("the backends are auto, gpu and cpu"))?;
    let open = || Ok::<_, Error>(Arc::new(Rasteriser::new(backend)?.with_limits(limits)));
    match kept.get() {
        _ if limits != Limits::default() => open(),
        Some(rasteriser) => Ok(rasteriser.clone()),
        None => open().map(|new| kept.get_or_init(|| new).clone()),
    }
}

fn bytes<const N: usize>(
    py: Python<'_>,
    numbers: impl IntoIterator<Item = [u8; N]>,
) -> Bound<'_, PyBytes> {
    PyBytes::new(py, Vec::from_iter(numbers).as_flattened())
}

#[pymethods]
impl Scene {
    #[new]
    fn new() -> Self {
        Self::of(engine::Scene::default(), Vec::new(), Limits::default())
    }

    fn diagnostics(&self) -> String {
        json(&self.remarks)
    }

    fn bounds(&self) -> (f64, f64, f64, f64) {
        let engine::Rect { min, max } = self.shared().bounds();
        (min.x, min.y, max.x, max.y)
    }

    fn items(&self) -> String {
        let scene = self.shared();
        let items = scene.items().map(|(key, item)| {
            object!({
                "key": key.index(),
                "id": item.id(),
                "annotation": item.annotation(),
                "role": format!("{:?}", item.role()).to_lowercase(),
                "layers": Vec::from_iter(item.layers()),
                "texts": Vec::from_iter(item.texts()),
                "colour": item.colour().map(|colour| colour.to_string()),
                "min_mm": item.bounds().min.to_array(),
                "max_mm": item.bounds().max.to_array(),
            })
        });
        json(&Vec::from_iter(items))
    }

    fn render(
        &self,
        py: Python<'_>,
        request: &str,
        highlights: Highlights,
        backend: String,
    ) -> Result<Image> {
        let (figure, limits) = (self.figure(request, &highlights)?, self.limits);
        worker::run(py, move || {
            let Figure { scene, viewport, appearance, .. } = &figure;
            Ok(Image::new(
                rasteriser(&backend, limits)?.render(scene, viewport, appearance)?,
                figure,
            ))
        })
    }

    /// Positions and indices for each mesh.
    fn meshes<'py>(
        &self,
        py: Python<'py>,
        request: &str,
        pixels_per_mm: f64,
        to_eye: Option<&str>,
    ) -> Result<Vec<Arrays<'py, 2>>> {
        let Figure { scene, appearance, camera, .. } = self.figure(request, &Vec::new())?;
        let camera = to_eye.map(str::parse::<Look>).transpose()?.map_or(camera, Look::camera);
        let own = scene.clone();
        let meshes =
            worker::run(py, move || own.meshes_facing(camera, &appearance, pixels_per_mm))?;
        let arrays = meshes.iter().map(|mesh| {
            let facts = object!({
                "id": mesh.id,
                "annotation": scene.item(mesh.item).and_then(|item| item.annotation()),
                "colour": mesh.colour.to_string(),
                "origin": mesh.origin.to_array(),
            });
            let positions =
                bytes(py, mesh.positions.as_flattened().iter().map(|it| it.to_ne_bytes()));
            (json(&facts), [positions, bytes(py, mesh.indices.iter().map(|it| it.to_ne_bytes()))])
        });
        Ok(arrays.collect())
    }

    /// Positions, normals and indices for each body. Those of one component are the same objects.
    fn bodies<'py>(&self, py: Python<'py>) -> Vec<Arrays<'py, 3>> {
        let (scene, mut shared) = (self.shared(), HashMap::new());
        let arrays = scene.bodies().map(|(_, body)| {
            let mesh = body.mesh();
            let faces = mesh.faces().iter().zip(body.styles()).map(|(face, style)| {
                let (id, range, colour) = (face.id(), face.triangles(), style.front.to_string());
                object!({ "id": id, "colour": colour, "start": range.start, "stop": range.end })
            });
            let facts = object!({
                "path": Vec::from_iter(body.path().iter().map(|step| &*step.name)),
                "product": body.path().last().and_then(|step| step.product),
                "placement": DMat4::from(body.placement()).transpose().to_cols_array_2d(),
                "faces": Vec::from_iter(faces),
            });
            let arrays = shared.entry(Arc::as_ptr(mesh)).or_insert_with(|| {
                [
                    bytes(
                        py,
                        mesh.positions().iter().flat_map(|it| it.to_array()).map(f64::to_ne_bytes),
                    ),
                    bytes(
                        py,
                        mesh.normals().iter().flat_map(|it| it.to_array()).map(f32::to_ne_bytes),
                    ),
                    bytes(py, mesh.triangles().as_flattened().iter().map(|it| it.to_ne_bytes())),
                ]
            });
            (json(&facts), arrays.clone())
        });
        arrays.collect()
    }

    fn add(&self, draughter: &Draughter, steps: &str) -> Result<usize> {
        let item = draughter.item(steps)?;
        self.edit(|scene| Ok(scene.add(item).index()))
    }

    fn replace(&self, key: usize, draughter: &Draughter, steps: &str) -> Result<()> {
        let item = draughter.item(steps)?;
        self.edit(|scene| item_id(scene, key).map(|id| _ = scene.replace(id, item)))
    }

    fn remove(&self, key: usize) -> Result<()> {
        self.edit(|scene| item_id(scene, key).map(|id| _ = scene.remove(id)))
    }
}

/// Scenes as SVG or PDF, and what the format loses of them.
#[pyfunction]
pub fn encode(
    py: Python<'_>,
    scenes: Vec<Py<Scene>>,
    format: &str,
    request: &str,
    highlights: Highlights,
    page: Option<&str>,
) -> Result<(Vec<u8>, String)> {
    let (format, page) =
        (bindings::format::<Format>(format)?, page.map(str::parse::<PaperSize>).transpose()?);
    let limits = scenes.first().map(|scene| scene.get().limits).unwrap_or_default();
    let mut figures = Vec::new();
    for scene in scenes.iter().map(Py::get) {
        let strip =
            || scene.strip.clone().ok_or_else(|| argument("only a document's view goes on a page"));
        let paper = page.map(|size| strip().map(|strip| (size, strip))).transpose()?;
        figures.push(Figure { paper, ..scene.figure(request, &highlights)? });
    }
    worker::run(py, move || {
        let encoder = Encoder::new(format, limits, || Rasteriser::new(Backend::Auto))?;
        let losses = Vec::from_iter(figures.iter().flat_map(|figure| encoder.diagnostics(figure)));
        Ok((encoder.encode(&Vec::from_iter(&figures))?, json(&losses)))
    })
}
