use callout_core::error::Error;
use callout_core::limits::Limits;
use callout_core::scene::{Appearance, Scene, Viewport};

use super::Target;
use super::bucket::{Batch, Bucket};
use super::device::{Gpu, guarded};
use super::draws::DrawList;
use super::faces::{FaceRenderer, Meshes};
use super::frame::Frame;
use super::pages::Pages;
use super::pipelines::Pipelines;
use super::shapes::Shapes;
use super::store::{Request, Store};
use super::underlays::UnderlayTexture;
use crate::shading::{Pass, Projection, Shading, Underlays};

/// An atlas of more pages than this is started afresh, unless one frame needs half of them.
const LARGE_ATLAS: usize = 64;

/// How much of the smallest detail a frame must have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[doc(alias = "LevelOfDetail", alias = "Quality")]
pub enum Detail {
    /// Every detail, however small.
    #[default]
    Exact,
    /// For a view in motion: what is too small to make out may be simplified, keeping its tone.
    Moving,
}

/// Makes frames of any number of scenes, and keeps their geometry on the device between frames.
///
/// It needs no optional wgpu features, and no more than the limits of WebGL 2.
#[derive(Debug)]
pub struct Renderer {
    gpu: Gpu,
    limits: Limits,
    pipelines: Pipelines,
    /// The renderer of faces, made for the first scene that has any.
    faces: Option<FaceRenderer>,
    shapes: Shapes,
    underlays: UnderlayTexture,
    atlas_limit: usize,
    stores: Vec<Store>,
    /// The index buffer, for as many quads as any page has needed.
    indices: Option<wgpu::Buffer>,
}

impl Renderer {
    /// A renderer on the host's device.
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Result<Self, Error> {
        Ok(Self {
            gpu: Gpu { device: device.clone(), queue: queue.clone() },
            limits: Limits::default(),
            pipelines: guarded(device, || Ok(Pipelines::new(device)))?,
            faces: None,
            shapes: Shapes::default(),
            underlays: UnderlayTexture::default(),
            atlas_limit: LARGE_ATLAS,
            stores: Vec::new(),
            indices: None,
        })
    }

    /// Makes a frame, to be drawn in a pass that is submitted to the renderer's queue.
    ///
    /// Only what is new is sent to the device: items that have been edited, or that have not been
    /// seen at about this size. Fails with [`Error::Gpu`] if the target cannot be drawn into or the
    /// device is lost; a new renderer on a new device then carries on from the same scenes.
    pub fn prepare(
        &mut self,
        scene: &Scene,
        viewport: &Viewport,
        appearance: &Appearance,
        target: &Target,
        detail: Detail,
    ) -> Result<Frame, Error> {
        let crowded = self.shapes.atlas.page_count() > self.atlas_limit;
        if crowded {
            self.clear(self.limits);
        }

        let request = Request { scene, viewport, appearance, detail, limits: &self.limits.clone() };
        let frame = guarded(&self.gpu.device.clone(), || self.frame(&request, target));
        if crowded {
            self.atlas_limit = LARGE_ATLAS.max(2 * self.shapes.atlas.page_count());
        }
        if frame.is_err() {
            self.clear(self.limits);
            self.pipelines.clear();
            self.faces = None;
        }
        frame
    }

    /// Forgets every scene and shape, and works to these limits from now on.
    #[doc(hidden)]
    pub fn clear(&mut self, limits: Limits) {
        self.limits = limits;
        self.shapes = Shapes::default();
        self.underlays = UnderlayTexture::default();
        self.stores.clear();
    }

    fn frame(&mut self, request: &Request, target: &Target) -> Result<Frame, Error> {
        let Self { gpu, pipelines, faces, shapes, underlays, stores, indices, .. } = self;
        let Request { scene, viewport, appearance, detail, .. } = *request;
        stores.retain(|store| !store.is_orphan());
        let store = match stores.iter().position(|store| store.is_of(scene)) {
            Some(index) => &mut stores[index],
            None => stores.push_mut(Store::new(scene)),
        };
        store.catch_up(scene);

        let (mut meshes, mut uploaded, mut close_ups) = (store.meshes.take(), 0, Pages::default());
        let mut passes = <[Vec<Batch>; 3]>::default();
        let mut shaded = None;
        if Shading::applies(scene, appearance) {
            let (meshes, sent) = Meshes::update(&mut meshes, gpu, scene, appearance)?;
            let (colours, analyses) = (&meshes.colours, &meshes.analyses);
            let shading = Shading { scene, appearance, colours, analyses };
            let projection = Projection::new(viewport, shading.bounds(), target.depth_grows_away());
            let faces = faces.get_or_insert_with(|| FaceRenderer::new(&gpu.device));
            let images = faces.draw(gpu, (&shading, meshes), (viewport, &projection), detail)?;

            passes =
                Pass::DISTINCT.map(|pass| store.plan(request, Some(pass), shapes, &mut close_ups));
            let silhouettes = shading.silhouettes(viewport, &projection);
            store.close_up(&silhouettes, request, shapes, &mut close_ups, |_, records, anchor| {
                let bucket = Bucket::Solid;
                passes[0].push(Batch { bucket, stream: None, records, anchor, highlight: None });
            });
            (shaded, uploaded) = (Some((shading, projection, images)), sent);
        } else {
            passes[0] = store.plan(request, None, shapes, &mut close_ups);
        }
        shapes.paint_pending();
        let all_pages = store.streams.pages.iter_mut().chain([&mut close_ups]);
        uploaded += all_pages.map(|pages| pages.upload(gpu, &pipelines.page_layout)).sum::<usize>();

        let wanted = Underlays::new(scene, viewport, appearance);
        let mut frame_atlas = std::mem::take(&mut shapes.frame_atlas);
        let list = DrawList {
            frame_atlas: (frame_atlas.page_count() > 0).then(|| frame_atlas.texture(gpu)),
            scans: underlays.bind(gpu, &pipelines.scans_layout, viewport, wanted),
            gpu,
            pipelines,
            request,
            target: *target,
            streams: &store.streams,
            close_ups: &close_ups,
            textures: [store.palette.texture(gpu, appearance), shapes.atlas.texture(gpu)],
            indices,
            views: Vec::new(),
            draws: Vec::new(),
        };
        let frame = match shaded {
            Some((shading, projection, images)) => {
                list.shaded(&shading, &projection, &passes, &images, uploaded)
            }
            None => list.plain(&passes[0], uploaded),
        };
        store.meshes = meshes;
        frame
    }
}
