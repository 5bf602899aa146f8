//! The texture that holds a sheet's scans, as one picture shows them.

use callout_core::scene::Viewport;

use super::device::Gpu;
use crate::shading::Underlays;

/// The resampled scans on the device, kept until the viewport, the scans or their ink change.
#[derive(Debug, Default)]
pub(super) struct UnderlayTexture(Option<(Underlays, wgpu::BindGroup)>);

impl UnderlayTexture {
    pub fn bind(
        &mut self,
        gpu: &Gpu,
        layout: &wgpu::BindGroupLayout,
        viewport: &Viewport,
        wanted: Option<Underlays>,
    ) -> Option<wgpu::BindGroup> {
        self.0.take_if(|(kept, _)| Some(&*kept) != wanted.as_ref());
        let ([width, height], wanted) = (viewport.size(), wanted?);
        let largest = gpu.device.limits().max_texture_dimension_2d;
        if width.min(height) == 0 || width.max(height) > largest {
            return None;
        }
        let upload = || {
            let mut pixels = vec![[0; 4]; width as usize * height as usize];
            wanted.lay_under(&mut pixels);
            let texture =
                gpu.texture("callout scans", wgpu::TextureFormat::Rgba8Unorm, [width, height, 1]);
            gpu.write(&texture, [0; 3], height, pixels.as_flattened());
            let view = texture.create_view(&Default::default());
            (wanted, gpu.bind_group(layout, [wgpu::BindingResource::TextureView(&view)]))
        };
        Some(self.0.get_or_insert_with(upload).1.clone())
    }
}
