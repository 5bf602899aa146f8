use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use callout_core::scene::{Appearance, Colour, Viewport};
use callout_core::tessellate::weight::HIGHLIGHT;
use glam::{DMat4, DVec3, DVec4};

use super::palette::channels;
use crate::shading::{Projection, halo_width};

/// The corners of a quad's two triangles.
pub(super) const QUAD: [u32; 6] = [0, 1, 2, 2, 1, 3];

/// One picture of a scene, ready to be drawn.
///
/// It owns all that it needs. It can be drawn many times, and stays the same whatever the renderer
/// and the scene do next.
#[derive(Debug)]
pub struct Frame {
    /// The bind groups of the views: with the renderer's atlas, then with the frame's own if any.
    pub(super) views: Vec<wgpu::BindGroup>,
    /// The images of the faces, if there are any.
    pub(super) faces: Option<wgpu::BindGroup>,
    pub(super) indices: wgpu::Buffer,
    pub(super) draws: Vec<Draw>,
    pub(super) uploaded: usize,
}

#[derive(Debug)]
pub(super) struct Draw {
    pub pipeline: wgpu::RenderPipeline,
    /// The offset of the draw's [`View`] in the uniform buffer.
    pub view: u32,
    /// The index into the frame's `views`, which chooses the atlas.
    pub atlas: usize,
    /// The page of the draw's records, or the texture of the scans.
    pub page: Option<wgpu::BindGroup>,
    pub records: Range<u32>,
}

impl Frame {
    /// Draws over what is in the pass's viewport, which should have the size of the [`Viewport`].
    /// The paper is not painted.
    ///
    /// This sets the pass's pipeline, its index buffer and bind groups 0 and 1. If the scene has
    /// faces, it sets bind group 2 as well.
    pub fn draw(&self, pass: &mut wgpu::RenderPass<'_>) {
        pass.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint32);
        if let Some(faces) = &self.faces {
            pass.set_bind_group(2, faces, &[]);
        }
        // wgpu drops the calls that change nothing, except those with an offset.
        let mut bound = None;
        for Draw { pipeline, view, atlas, page, records } in &self.draws {
            pass.set_pipeline(pipeline);
            if bound.replace((view, atlas)) != Some((view, atlas)) {
                pass.set_bind_group(0, &self.views[*atlas], &[*view]);
            }
            if let Some(page) = page {
                pass.set_bind_group(1, page, &[]);
            }
            let corners = QUAD.len() as u32;
            pass.draw_indexed(records.start * corners..records.end * corners, 0, 0..1);
        }
    }

    /// The bytes of geometry that were sent to the device for this frame. The silhouettes of a
    /// shaded part are sent again for every frame, and are included.
    pub fn uploaded_bytes(&self) -> usize {
        self.uploaded
    }

    /// The number of draw calls that [`Self::draw`] makes.
    pub fn draw_calls(&self) -> usize {
        self.draws.len()
    }
}

/// The uniforms of a draw. Must match `View` in the shaders.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct View {
    to_pixels: [f32; 16],
    paper: [f32; 4],
    highlight: [f32; 4],
    pixels_to_clip: [f32; 2],
    width_scale: f32,
    thinnest_line: f32,
    extra_width: f32,
    square_on: u32,
    opacities: [f32; 2],
    to_nearness: [f32; 4],
    to_depth: [f32; 4],
    halo_width: f32,
    pub is_close: u32,
    padding: [f32; 2],
}

impl View {
    pub const SIZE: Option<wgpu::BufferSize> = wgpu::BufferSize::new(size_of::<Self>() as u64);

    pub fn new(
        viewport: &Viewport,
        appearance: &Appearance,
        paper: Colour,
        anchor: DVec3,
        highlight: Option<Colour>,
    ) -> Self {
        let half = viewport.rect().centre();
        // The large numbers cancel here, in `f64`.
        let to_pixels = DMat4::from_translation(-half.extend(0.0))
            * viewport.to_pixels()
            * DMat4::from_translation(anchor);
        Self {
            to_pixels: to_pixels.as_mat4().to_cols_array(),
            paper: channels(paper),
            highlight: channels(highlight.unwrap_or(Colour::TRANSPARENT)),
            pixels_to_clip: [1.0 / half.x as f32, -1.0 / half.y as f32],
            width_scale: if appearance.thin_lines { 0.0 } else { viewport.pixels_per_mm() as f32 },
            thinnest_line: appearance.thinnest_line as f32,
            extra_width: highlight.map_or(0.0, |_| (HIGHLIGHT * appearance.thinnest_line) as f32),
            square_on: viewport.is_square_on().into(),
            halo_width: halo_width(appearance) as f32,
            ..Self::zeroed()
        }
    }

    /// Adds the uniforms that are needed to test ink against faces.
    pub fn over_faces(
        self,
        viewport: &Viewport,
        projection: &Projection,
        anchor: DVec3,
        opacities: [f32; 2],
    ) -> Self {
        let from = |origin: DVec3, plane: DVec4| {
            plane.with_w(plane.dot(origin.extend(1.0))).as_vec4().to_array()
        };
        Self {
            to_nearness: from(anchor, projection.to_pixels.row(2)),
            to_depth: from(
                viewport.rect().centre().extend(0.0),
                projection.plane(projection.to_depth),
            ),
            opacities,
            ..self
        }
    }
}
