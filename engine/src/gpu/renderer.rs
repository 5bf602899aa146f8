use wgpu::{BindingResource, BufferUsages};

use super::Target;
use super::device::{Gpu, guarded};
use super::frame::{Draw, Frame, QUAD, View};
use super::pages::Pages;
use super::pipelines::Pipelines;

use super::shapes::Shapes;
use super::store::{Request, Store};
use crate::error::Error;
use crate::limits::Limits;
use crate::scene::{Appearance, Colour, Scene, Viewport};

/// An atlas of more pages than this is started afresh, unless one frame needs half of them.
const LARGE_ATLAS: usize = 64;

/// How much of the smallest detail a frame must have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Detail {
    /// Every glyph.
    #[default]
    Exact,
    /// For a view in motion: what is too small to make out may be simplified, keeping its tone.
    Moving,
}

/// Makes frames of any number of scenes, and keeps their geometry on the device between frames.
///
/// It needs no features, and no more than the limits of WebGL 2.
#[derive(Debug)]
pub struct Renderer {
    gpu: Gpu,
    limits: Limits,
    pipelines: Pipelines,
    shapes: Shapes,
    atlas_limit: usize,
    stores: Vec<Store>,
    /// The corners of as many quads as any page has needed.
    indices: Option<wgpu::Buffer>,
}

impl Renderer {
    /// A renderer on the host's device.
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Result<Self, Error> {
        Ok(Self {
            gpu: Gpu { device: device.clone(), queue: queue.clone() },
            limits: Limits::default(),
            pipelines: guarded(device, || Ok(Pipelines::new(device)))?,
            shapes: Shapes::default(),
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
        }
        frame
    }

    /// Forgets every scene and shape, and works to these limits from now on.
    pub(crate) fn clear(&mut self, limits: Limits) {
        self.limits = limits;
        self.shapes = Shapes::default();
        self.stores.clear();
    }

    fn frame(&mut self, request: &Request, target: &Target) -> Result<Frame, Error> {
        let Self { gpu, pipelines, shapes, stores, indices, .. } = self;
        let Request { scene, viewport, appearance, .. } = *request;
        stores.retain(|store| !store.is_orphan());
        let store = match stores.iter().position(|store| store.is_of(scene)) {
            Some(index) => &mut stores[index],
            None => stores.push_mut(Store::new(scene)),
        };
        store.catch_up(scene);
        let mut close_ups = Pages::default();
        let batches = store.plan(request, shapes, &mut close_ups);
        let all_pages = store.streams.pages.iter_mut().chain([&mut close_ups]);
        let uploaded = all_pages.map(|pages| pages.upload(gpu, &pipelines.page_layout)).sum();

        let erasing = target.erasable && appearance.background.a == 0;
        let paper = if erasing { Colour::WHITE } else { appearance.background };
        let alignment = gpu.device.limits().min_uniform_buffer_offset_alignment as usize;
        let stride = size_of::<View>().next_multiple_of(alignment);
        let is_square_on = viewport.is_square_on();
        let (mut views, mut draws) = (Vec::new(), Vec::new());
        for alike in batches.chunk_by(|a, b| (a.anchor, a.highlight) == (b.anchor, b.highlight)) {
            let offset = views.len();
            let view = View::new(viewport, appearance, paper, alike[0].anchor, alike[0].highlight);
            views.extend_from_slice(bytemuck::bytes_of(&view));
            views.resize(offset + stride, 0);
            for batch in alike {
                let pages =
                    batch.stream.map_or(&close_ups, |stream| &store.streams.pages[stream as usize]);
                draws.extend(pages.stretches(batch.records.clone(), erasing).map(|stretch| Draw {
                    pipeline: pipelines.get(
                        &gpu.device,
                        target,
                        batch.bucket.shader(is_square_on),
                        stretch.erase,
                    ),
                    view: offset as u32,
                    page: stretch.page,
                    records: stretch.records,
                }));
            }
        }
        views.resize(views.len().max(stride), 0);

        let buffer = &gpu.buffer(BufferUsages::UNIFORM, &views)?;
        let resources = [
            BindingResource::Buffer(wgpu::BufferBinding { buffer, offset: 0, size: View::SIZE }),
            BindingResource::TextureView(store.palette.texture(gpu, appearance)),
            BindingResource::TextureView(shapes.atlas.texture(gpu)),
            BindingResource::Sampler(&pipelines.sampler),
        ];
        let entry = |(binding, resource)| wgpu::BindGroupEntry { binding, resource };
        let views = gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &pipelines.view_layout,
            entries: &(0..).zip(resources).map(entry).collect::<Vec<_>>(),
        });

        Ok(Frame { views, indices: quad_indices(gpu, indices, &draws)?, draws, uploaded })
    }
}

/// An index buffer long enough for the draws: the one kept, or a longer one in its place.
fn quad_indices(
    gpu: &Gpu,
    kept: &mut Option<wgpu::Buffer>,
    draws: &[Draw],
) -> Result<wgpu::Buffer, Error> {
    let quads = draws.iter().map(|draw| draw.records.end).max().unwrap_or(1);
    let needed = u64::from(quads) * size_of_val(&QUAD) as u64;
    if let Some(buffer) = kept.as_ref().filter(|buffer| buffer.size() >= needed) {
        return Ok(buffer.clone());
    }
    let corners = (0..quads.next_power_of_two()).map(|quad| QUAD.map(|corner| 4 * quad + corner));
    let buffer = gpu.buffer(BufferUsages::INDEX, bytemuck::cast_slice(&Vec::from_iter(corners)))?;
    Ok(kept.insert(buffer).clone())
}
