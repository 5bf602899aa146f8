//! Turns batches into the draws of a frame, each with its pipeline and its view.

use std::mem::{replace, take};

use callout_core::error::Error;
use callout_core::scene::Colour;
use glam::DVec3;
use wgpu::{BindingResource, BufferUsages};

use super::Target;
use super::bucket::{Batch, Bucket};
use super::device::Gpu;
use super::faces::{LAYER, draw_layer};
use super::frame::{Draw, Frame, QUAD, View};
use super::pages::Pages;
use super::pipelines::{Pipelines, Program};
use super::store::Request;
use super::streams::Streams;
use crate::shading::{HIDDEN_ANNOTATION, Pass, Projection, Shading};

pub(super) struct DrawList<'a> {
    pub gpu: &'a Gpu,
    pub pipelines: &'a mut Pipelines,
    pub request: &'a Request<'a>,
    pub target: Target,
    pub streams: &'a Streams,
    pub close_ups: &'a Pages,
    pub scans: Option<wgpu::BindGroup>,
    /// The palette and the atlas.
    pub textures: [&'a wgpu::TextureView; 2],
    pub frame_atlas: Option<&'a wgpu::TextureView>,
    pub indices: &'a mut Option<wgpu::Buffer>,
    /// The bytes of the [`View`]s, aligned as the device wants them.
    pub views: Vec<u8>,
    pub draws: Vec<Draw>,
}

impl DrawList<'_> {
    /// Makes the frame of a scene with no faces.
    pub fn plain(mut self, batches: &[Batch], uploaded: usize) -> Result<Frame, Error> {
        let background = self.request.appearance.background;
        let erasing = self.target.erasable && background.a == 0;
        let paper = if erasing { Colour::WHITE } else { background };
        self.lay_scans();
        let is_square_on = self.request.viewport.is_square_on();
        self.add(
            batches,
            paper,
            erasing,
            |view, _| view,
            |batch, erase| Program::Ink { shader: batch.bucket.shader(is_square_on), erase },
        );
        self.frame(None, uploaded)
    }

    /// Makes the frame of a scene with faces: their images, and over them the batches of each of
    /// [`Pass::DISTINCT`].
    pub fn shaded(
        mut self,
        shading: &Shading,
        projection: &Projection,
        [part, annotations, highlights]: &[Vec<Batch>; 3],
        [colours, depths]: &[wgpu::TextureView; 2],
        uploaded: usize,
    ) -> Result<Frame, Error> {
        let Request { viewport, appearance, .. } = *self.request;
        let annotate = |list: &mut Self| {
            list.pass(shading, projection, Pass::Annotations, annotations);
            list.pass(shading, projection, Pass::Highlights, highlights);
        };
        let has_hidden = shading.is_lit() && !annotations.is_empty();
        let has_halos = shading.needs_halos();
        // A layer that is not drawn is not read either, so any image can fill its place.
        let (mut hidden, mut in_sight) = (colours.clone(), colours.clone());
        let unread = Some([colours, depths, colours, colours]);
        let target = replace(&mut self.target, Target::new(LAYER).erasable());
        if has_hidden {
            self.pass(shading, projection, Pass::Hidden, annotations);
            hidden = draw_layer(self.gpu, viewport, &self.frame(unread, 0)?);
        }
        if has_halos {
            annotate(&mut self);
            in_sight = draw_layer(self.gpu, viewport, &self.frame(unread, 0)?);
        }
        self.target = target;
        self.lay_scans();

        let opacities = [f32::from(has_halos), HIDDEN_ANNOTATION * f32::from(has_hidden)];
        let whole = View::new(viewport, appearance, appearance.opaque_paper(), DVec3::ZERO, None);
        let whole = self.view(whole.over_faces(viewport, projection, DVec3::ZERO, opacities));
        self.quad(Program::Faces, whole);
        self.pass(shading, projection, Pass::Part, part);
        if has_hidden || has_halos {
            self.quad(Program::Underlay, whole);
        }
        annotate(&mut self);
        // Depth is written last, or the host's depth test would hide a highlight behind the part.
        if self.target.depth_grows_away().is_some() {
            self.quad(Program::FaceDepth, whole);
        }
        self.frame(Some([colours, depths, &in_sight, &hidden]), uploaded)
    }

    fn pass(&mut self, shading: &Shading, projection: &Projection, pass: Pass, batches: &[Batch]) {
        let Request { viewport, appearance, .. } = *self.request;
        // Blanking cannot erase the faces beneath it, so on transparent paper it is white.
        let paper =
            if self.target.erasable { appearance.opaque_paper() } else { appearance.background };
        let opacities = shading.opacities(pass);
        let adjust = |view: View, anchor| {
            let mut view =
                view.over_faces(viewport, projection, anchor, opacities.unwrap_or([1.0; 2]));
            view.is_close = shading.is_tested_closely(pass).into();
            view
        };
        self.add(batches, paper, false, adjust, |batch, erase| match opacities.is_some() {
            true => Program::TestedInk { shader: batch.bucket.tested_shader() },
            false => Program::Ink { shader: batch.bucket.shader(viewport.is_square_on()), erase },
        });
    }

    /// Makes a frame of the draws so far, with the images that `occlusion.wgsl` reads if there are
    /// faces.
    fn frame(
        &mut self,
        images: Option<[&wgpu::TextureView; 4]>,
        uploaded: usize,
    ) -> Result<Frame, Error> {
        let (mut views, draws) = (take(&mut self.views), take(&mut self.draws));
        views.resize(views.len().max(size_of::<View>()), 0);
        let buffer = &self.gpu.buffer(BufferUsages::UNIFORM, &views)?;
        let views = [self.textures[1]].into_iter().chain(self.frame_atlas).map(|atlas| {
            let resources = [
                BindingResource::Buffer(wgpu::BufferBinding {
                    buffer,
                    offset: 0,
                    size: View::SIZE,
                }),
                BindingResource::TextureView(self.textures[0]),
                BindingResource::TextureView(atlas),
                BindingResource::Sampler(&self.pipelines.sampler),
            ];
            self.gpu.bind_group(&self.pipelines.view_layout, resources)
        });
        let views = views.collect();
        let faces = images.map(|images| {
            self.gpu
                .bind_group(&self.pipelines.faces_layout, images.map(BindingResource::TextureView))
        });
        Ok(Frame {
            views,
            faces,
            indices: quad_indices(self.gpu, self.indices, &draws)?,
            draws,
            uploaded,
        })
    }

    fn add(
        &mut self,
        batches: &[Batch],
        paper: Colour,
        erasing: bool,
        adjust: impl Fn(View, DVec3) -> View,
        program: impl Fn(&Batch, bool) -> Program,
    ) {
        let Request { viewport, appearance, .. } = *self.request;
        for alike in batches.chunk_by(|a, b| (a.anchor, a.highlight) == (b.anchor, b.highlight)) {
            let Batch { anchor, highlight, .. } = alike[0];
            let view = self
                .view(adjust(View::new(viewport, appearance, paper, anchor, highlight), anchor));
            for batch in alike {
                let stream = batch.stream.map(|stream| &self.streams.pages[stream as usize]);
                for stretch in
                    stream.unwrap_or(self.close_ups).stretches(batch.records.clone(), erasing)
                {
                    let program = program(batch, stretch.erase);
                    let pipeline = self.pipelines.get(&self.gpu.device, &self.target, program);
                    self.draws.push(Draw {
                        pipeline,
                        view,
                        atlas: usize::from(batch.bucket == Bucket::Rasterised),
                        page: Some(stretch.page),
                        records: stretch.records,
                    });
                }
            }
        }
    }

    fn lay_scans(&mut self) {
        let Some(scans) = self.scans.take() else { return };
        let Request { viewport, appearance, .. } = *self.request;
        let view =
            self.view(View::new(viewport, appearance, appearance.background, DVec3::ZERO, None));
        let pipeline = self.pipelines.get(&self.gpu.device, &self.target, Program::Scans);
        self.draws.push(Draw { pipeline, view, atlas: 0, page: Some(scans), records: 0..1 });
    }

    /// Adds a draw of one quad that covers the picture.
    fn quad(&mut self, program: Program, view: u32) {
        let pipeline = self.pipelines.get(&self.gpu.device, &self.target, program);
        self.draws.push(Draw { pipeline, view, atlas: 0, page: None, records: 0..1 });
    }

    /// Adds a view to the uniform buffer, and gives its offset.
    fn view(&mut self, view: View) -> u32 {
        let alignment = self.gpu.device.limits().min_uniform_buffer_offset_alignment as usize;
        let offset = self.views.len().next_multiple_of(alignment);
        self.views.resize(offset, 0);
        self.views.extend_from_slice(bytemuck::bytes_of(&view));
        offset as u32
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
